// Moves a Gantt chart's bars, by pointer or keyboard. The form in templates/editing/gantt.html sends the edit.

function layHandles(form) {
  const { edges, periods, rows } = JSON.parse(form.dataset.bars);
  const layer = Object.assign(document.createElement("div"), { className: "handles" });
  const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
  const isBusy = () => layer.hasAttribute("aria-busy");

  function words({ first, last }) {
    const [from, to] = [first, last].map((period) => periods[clamp(period, 1, periods.length) - 1]);
    return last > first ? `${from} to ${to}` : last === first ? from : `${last ? "the end" : "the start"} of ${to}`;
  }

  // `end` is "first" or "last" to move only that end.
  function shifted({ first, last }, by, end) {
    if (end === "first") return { first: clamp(first + by, 1, last), last };
    if (end === "last") return { first, last: clamp(last + by, first, periods.length) };
    const step = clamp(by, 1 - first, periods.length - last);
    return { first: first + step, last: last + step };
  }

  function nearestEdge(x) {
    const box = layer.getBoundingClientRect();
    const distances = edges.map((edge) => Math.abs(box.left + edge * box.width - x));
    return distances.indexOf(Math.min(...distances));
  }

  function makeHandle(bar, row) {
    const handle = Object.assign(document.createElement("button"), { type: "button", className: "handle", tabIndex: -1 });
    let span = bar;
    const hasMoved = () => span.first !== bar.first || span.last !== bar.last;

    function show(next) {
      span = next;
      handle.style.setProperty("--left", edges[span.first - 1]);
      handle.style.setProperty("--width", edges[span.last] - edges[span.first - 1]);
      handle.classList.toggle("moved", hasMoved());
      handle.classList.toggle("late", edges[span.last] > 0.75);
      handle.dataset.when = words(span);
    }

    function send() {
      if (!hasMoved() || isBusy()) return;
      const isStretched = span.last - span.first !== bar.last - bar.first;
      const values = { project: bar.project, task: bar.task ?? "", first: span.first, last: isStretched ? span.last : "" };
      for (const [name, value] of Object.entries(values)) form.elements[name].value = value;
      layer.setAttribute("aria-busy", "true");
      form.addEventListener("htmx:afterRequest", ({ detail }) => {
        if (detail.xhr.status === 204) return; // the browser is on its way to the new plan
        layer.removeAttribute("aria-busy");
        show(bar);
      }, { once: true });
      form.requestSubmit();
    }

    function drag(down) {
      if (down.button !== 0 || isBusy()) return;
      const { end } = down.target.dataset;
      const grabbed = end === "last" ? bar.last : bar.first - 1;
      const box = layer.getBoundingClientRect();
      const offset = box.left + edges[grabbed] * box.width - down.clientX;
      handle.focus({ preventScroll: true });
      handle.setPointerCapture(down.pointerId);
      handle.onpointermove = ({ clientX }) => show(shifted(bar, nearestEdge(clientX + offset) - grabbed, end));
      handle.onpointerup = send;
    }

    function letGo() {
      handle.onpointermove = handle.onpointerup = null;
      if (!isBusy()) show(bar);
    }

    function press(event) {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const next = { ArrowUp: handle.previousElementSibling, ArrowDown: handle.nextElementSibling }[event.key];
      if (isBusy() || event.altKey || event.ctrlKey || event.metaKey) return;
      if (next !== undefined) next?.focus();
      else if (event.key === "Escape") letGo();
      else if (event.key === "Enter" || event.key === " ") send();
      else if (!by) return;
      else if (!bar.locked && (bar.stretches || !event.shiftKey)) {
        show(shifted(span, by, event.shiftKey ? "last" : undefined));
        handle.scrollIntoView({ block: "nearest", inline: "nearest" });
        form.querySelector("[aria-live]").textContent = words(span);
      }
      event.preventDefault();
    }

    handle.title = `${bar.label}: ${words(bar)}${bar.locked ? ". Its dates are locked" : ""}`;
    handle.setAttribute("aria-label", bar.locked ? handle.title : `Move ${handle.title}`);
    handle.setAttribute("aria-describedby", "gantt-help");
    handle.classList.toggle("locked", bar.locked);
    handle.style.setProperty("--row", row);
    for (const end of bar.stretches && !bar.locked ? ["first", "last"] : []) {
      handle.appendChild(document.createElement("span")).dataset.end = end;
    }
    if (!bar.locked) handle.addEventListener("pointerdown", drag);
    handle.addEventListener("keydown", press);
    for (const type of ["lostpointercapture", "blur"]) handle.addEventListener(type, letGo);
    show(bar);
    return handle;
  }

  layer.append(...rows.flatMap((bar, row) => (bar ? [makeHandle(bar, row)] : [])));
  // The chart is one stop for the Tab key.
  layer.firstElementChild.tabIndex = 0;
  layer.addEventListener("focusin", ({ target }) => {
    for (const handle of layer.children) handle.tabIndex = handle === target ? 0 : -1;
  });
  form.parentElement.querySelector(".gantt").append(layer);
  form.querySelector("#gantt-help").hidden = false;
}

document.addEventListener("htmx:load", ({ target }) => target.querySelectorAll(".gantt-editor").forEach(layHandles));
// Going back would show the page as it was left, in the middle of an edit.
addEventListener("pageshow", ({ persisted }) => persisted && document.querySelector(".handles[aria-busy]") && location.reload());
