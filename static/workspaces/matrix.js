// Editing the competence matrix in place, as in a spreadsheet. The table is one stop for the Tab key.

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const cellOf = (element) => element.closest?.(".matrix tbody td");

function focusCell(cell) {
  document.querySelector(".matrix td[tabindex]")?.removeAttribute("tabindex");
  cell.tabIndex = 0;
  cell.focus();
}

function move(cell, [down, right]) {
  const next = cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + down]?.cells[cell.cellIndex + right];
  focusCell(next?.matches("td") ? next : cell);
}

function startEditing(cell, typed) {
  const existing = cell.querySelector("input");
  if (existing) return existing.focus();
  const input = Object.assign(document.createElement("input"), { defaultValue: cell.textContent, autocomplete: "off" });
  const person = cell.parentElement.cells[0].querySelector("a").textContent;
  input.ariaLabel = `${person}, ${cell.closest("table").rows[0].cells[cell.cellIndex].textContent}`;
  cell.append(input);
  input.focus();
  if (typed === undefined) input.select();
  else input.value = typed;
}

function stopEditing(cell, text) {
  const hadFocus = cell.contains(document.activeElement);
  if (hadFocus) focusCell(cell);
  cell.textContent = text;
}

function showError(cell, input, message) {
  const error = Object.assign(document.createElement("p"), { className: "notice bad cell-error", role: "alert", popover: "manual", textContent: message });
  input.ariaInvalid = "true";
  cell.append(error);
  error.showPopover();
  placeErrors();
}

function placeErrors() {
  for (const error of document.querySelectorAll(".cell-error")) {
    const { left, top, bottom } = error.parentElement.getBoundingClientRect();
    error.style.left = `${Math.max(8, Math.min(left, innerWidth - error.offsetWidth - 8))}px`;
    error.style.top = `${bottom + error.offsetHeight + 8 < innerHeight ? bottom + 4 : top - error.offsetHeight - 4}px`;
  }
}

async function send(cell, text) {
  const form = document.getElementById("cell-form");
  const body = new URLSearchParams(new FormData(form));
  const skill = JSON.parse(cell.closest("tbody").dataset.skills)[cell.cellIndex - 1];
  for (const field of Object.entries({ person: cell.parentElement.dataset.person, skill, text, seen: cell.dataset.seen })) body.set(...field);
  try {
    const answer = await (await fetch(form.action, { method: "POST", body })).json();
    if ("seen" in answer || answer.error) return answer;
  } catch {
    // No answer, or one that is not a cell: the message below covers both.
  }
  return { error: "This was not saved. Check your connection, or reload the page." };
}

async function save(cell, input) {
  if (cell.ariaBusy) return;
  if (input.value.trim() === input.defaultValue) return stopEditing(cell, input.defaultValue);
  cell.querySelector(".cell-error")?.remove();
  cell.ariaBusy = "true";
  input.readOnly = true;
  const answer = await send(cell, input.value);
  if ("seen" in answer) {
    cell.dataset.seen = answer.seen;
    cell.className = `heat-${answer.heat}`;
    input.defaultValue = answer.text;
  }
  if (answer.error) showError(cell, input, answer.error);
  else {
    document.getElementById("cell-status").textContent = `Saved: ${input.ariaLabel}, ${answer.text || "none"}`;
    stopEditing(cell, answer.text);
  }
  cell.ariaBusy = null;
  input.readOnly = false;
}

function keyInInput(event, cell, input) {
  const step = { Enter: MOVES.ArrowDown, ArrowDown: MOVES.ArrowDown, ArrowUp: MOVES.ArrowUp, Tab: [0, event.shiftKey ? -1 : 1] }[event.key];
  if (!step && event.key !== "Escape") return;
  event.preventDefault();
  input.ariaInvalid = null;
  if (step) return move(cell, step); // leaving the field saves it
  input.value = input.defaultValue;
  focusCell(cell);
}

function keyInCell(event, cell) {
  const { key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (key in MOVES) move(cell, MOVES[key]);
  else if (key === "Enter" || key === "F2") startEditing(cell);
  else if (key === "Delete" || key === "Backspace") startEditing(cell, "");
  else if (key.length === 1) startEditing(cell, key);
  else return;
  event.preventDefault();
}

document.addEventListener("keydown", (event) => {
  const cell = cellOf(event.target);
  if (cell === event.target) keyInCell(event, cell);
  else if (cell) keyInInput(event, cell, event.target);
});

document.addEventListener("click", ({ target }) => cellOf(target) && startEditing(cellOf(target)));

// A refused value is sent again only once it is changed or confirmed with a key.
document.addEventListener("input", ({ target }) => cellOf(target) && target.removeAttribute("aria-invalid"));
document.addEventListener("focusout", ({ target }) => {
  if (target.matches(".matrix input") && !target.ariaInvalid) setTimeout(() => target.isConnected && save(cellOf(target), target));
});

document.addEventListener("scroll", placeErrors, true);
document.addEventListener("htmx:load", () => document.querySelector(".matrix:not(:has(td[tabindex])) tbody td")?.setAttribute("tabindex", "0"));
