// A form comes back from the server whenever a row is added or removed. This keeps the user's place in it.

const editor = () => document.getElementById("editor");
let folds = new Map();

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target === editor()) folds = new Map([...editor().querySelectorAll("details")].map((fold) => [fold.id, fold.open]));
});

document.addEventListener("htmx:afterSwap", ({ target, detail }) => {
  if (target !== editor()) return;
  for (const fold of target.querySelectorAll("details")) fold.open = folds.get(fold.id) ?? (fold.open || fold.matches(".task"));
  const list = detail.requestConfig.elt.value.replace(/\.\d+$/, "");
  const added = document.getElementById(`row-${target.dataset.added}`);
  (added?.querySelector("select, input:not([type=hidden])") ?? document.getElementById(`add-${list}`))?.focus();
});

// Leaving by any way but Save or Cancel asks first.
document.addEventListener("input", ({ target }) => target.closest("#editor")?.setAttribute("data-unsaved", ""));
document.addEventListener("submit", ({ target }) => target.removeAttribute("data-unsaved"));
document.addEventListener("click", ({ target }) => target.closest("[data-discard]") && editor().removeAttribute("data-unsaved"));
addEventListener("beforeunload", (event) => editor().hasAttribute("data-unsaved") && event.preventDefault());

// Another length of period keeps the length of the horizon, until the user types another number.
const PERIODS_IN_A_YEAR = { day: 260, week: 52, month: 12, quarter: 4, year: 1 };
let years;
document.addEventListener("input", ({ target }) => {
  const { "calendar.period": period, "calendar.periods": count } = target.form?.elements ?? {};
  if (!period || !count) return;
  const typed = (text, kind) => Number(text.replaceAll(",", "")) / PERIODS_IN_A_YEAR[kind];
  if (target === count) years = typed(count.value, period.value);
  if (target !== period) return;
  years ??= typed(count.defaultValue, period.querySelector("[selected]").value);
  if (years > 0) count.value = Math.ceil(years * PERIODS_IN_A_YEAR[period.value] - 1e-9);
});

// Picking a team size fills in its figures, and typing one of those figures makes them the user's own.
document.addEventListener("input", ({ target }) => {
  const sizes = target.form?.elements.team_size;
  if (!sizes) return;
  if (target.name === "team_size") {
    for (const [name, text] of Object.entries(JSON.parse(target.dataset.texts))) {
      if (target.form.elements[name]) target.form.elements[name].value = text;
    }
  } else if (target.name in JSON.parse(sizes[0].dataset.texts)) sizes.value = "own";
});
