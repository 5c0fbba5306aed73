// What every page does. Pages work without it, only less smoothly.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function showLocalTimes(root) {
  const format = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
  for (const time of all("time[datetime$='Z']", root)) time.textContent = format.format(new Date(time.dateTime));
}

function revealFirstError(root) {
  const invalid = all("[aria-invalid='true']", root);
  for (const fold of all("details", root)) fold.open ||= invalid.some((field) => fold.contains(field));
  if (root === document.body) invalid[0]?.focus();
}

document.addEventListener("htmx:load", ({ target }) => {
  showLocalTimes(target);
  revealFirstError(target);
});

// On a narrow screen, the current tab may lie beyond the edge.
for (const tab of all(".tabs [aria-current]")) {
  tab.parentElement.scrollLeft = tab.getBoundingClientRect().right - tab.parentElement.getBoundingClientRect().right;
}

// A form that is on its way shows so, and is not sent twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post" || "download" in form.dataset) return;
  if (form.querySelector("[aria-busy]")) event.preventDefault();
  else event.submitter?.setAttribute("aria-busy", "true");
});
addEventListener("pageshow", () => all("button[aria-busy]").forEach((button) => button.removeAttribute("aria-busy")));

document.addEventListener("click", ({ target }) => {
  for (const menu of all(".menu[open]")) menu.open = menu.contains(target) && !target.closest("a");
  if (target.closest("[data-back]")) history.back();
});

document.addEventListener("keydown", ({ key }) => {
  const menu = document.querySelector(".menu[open]");
  if (key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// A menu opens toward the side that has room. `toggle` does not bubble, hence the capture.
document.addEventListener("toggle", ({ target }) => {
  if (target.matches(".menu")) target.classList.toggle("rightward", target.getBoundingClientRect().left < innerWidth / 3);
}, true);

function showFailure(text) {
  const notice = document.getElementById("failure");
  notice.textContent = text.charAt(0).toUpperCase() + text.slice(1);
  notice.hidden = !text;
}

document.addEventListener("htmx:sendError", () => showFailure("Muster did not answer. Check your connection, and try again."));

document.addEventListener("htmx:beforeOnLoad", (event) => {
  const { xhr, elt } = event.detail;
  if (!xhr.getResponseHeader("Muster-Notice")) return showFailure("");
  showFailure(xhr.responseText);
  // A notice replaces nothing. It may reload the page, but not from under a form that someone is filling in.
  if (!xhr.getResponseHeader("HX-Refresh") || elt.closest("form[method=post]")) event.preventDefault();
});

// What is left comes from a proxy, and not from Muster.
document.addEventListener("htmx:responseError", ({ detail: { xhr } }) => {
  showFailure(xhr.status >= 500 ? "Muster is not answering just now. Try again in a moment." : `That was refused before it reached Muster (error ${xhr.status}).`);
});
