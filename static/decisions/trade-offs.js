// Draws the trade-off explorer. The server filters and ranks; this shows its ranking, and previews a plan.

const byId = (id) => document.getElementById(id);
const { measures, projects, plans, own } = JSON.parse(byId("explorer").dataset.front);
const outlook = byId("outlook");
const scatter = echarts.init(byId("scatter"));
const parallel = byId("parallel") && echarts.init(byId("parallel"));
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

const ranking = () => JSON.parse(byId("results").dataset.ranking);
const slider = (measure) => byId(`limit-${measure.name}`);

// A canvas cannot read the style sheet's colours, so an element is asked what they come to.
function palette() {
  const probe = document.body.appendChild(document.createElement("span"));
  const colour = (token) => {
    probe.style.color = `var(--${token})`;
    return getComputedStyle(probe).color;
  };
  const tokens = { best: "text", within: "heat-4", outside: "line-strong", own: "warn", line: "line", label: "muted", paper: "surface" };
  const colours = Object.fromEntries(Object.entries(tokens).map(([use, token]) => [use, colour(token)]));
  probe.remove();
  return colours;
}

// Every plan with its standing, in the order of drawing: what matters most lies on top.
function points() {
  const [best, ...others] = ranking();
  const within = new Set(others);
  const standing = (place) => (place === best ? "best" : within.has(place) ? "within" : "outside");
  const all = [...plans.map((plan, place) => [standing(place), plan]), ...own.map((plan) => ["own", plan])];
  return ["outside", "within", "best", "own"].flatMap((wanted) => all.filter(([each]) => each === wanted));
}

function axis(measure, colours) {
  return {
    type: "value",
    scale: true,
    name: measure.title,
    nameTextStyle: { color: colours.label },
    axisLabel: { color: colours.label, formatter: (figure) => compact.format(figure), hideOverlap: true },
    axisLine: { onZero: false, lineStyle: { color: colours.outside } },
    axisTick: { show: false },
  };
}

function drawScatter(shown, colours) {
  const chosen = (id, usual) => measures.find(({ name }) => name === byId(id)?.value) ?? usual;
  // Cost and time read best from left to right.
  const [up, across] = measures.toSorted((a, b) => b.rising - a.rising);
  const [x, y] = [chosen("axis-x", across), chosen("axis-y", up)];
  const side = (measure, nameGap) => ({ ...axis(measure, colours), nameLocation: "middle", nameGap, splitLine: { lineStyle: { color: colours.line } } });
  scatter.setOption({
    grid: { left: 64, right: 20, top: 14, bottom: 48 },
    xAxis: side(x, 30),
    yAxis: side(y, 48),
    series: {
      type: "scatter",
      emphasis: { scale: 1.5 },
      data: shown.map(([standing, plan]) => ({
        value: [plan.figures[x.name], plan.figures[y.name]],
        symbol: standing === "own" ? "diamond" : "circle",
        symbolSize: { outside: 8, within: 11, best: 17, own: 18 }[standing],
        itemStyle: { color: colours[standing], opacity: 1, borderColor: colours.paper, borderWidth: 1 },
      })),
    },
  });
}

function drawParallel(shown, colours) {
  const range = (measure) => {
    const figures = shown.map(([, plan]) => plan.figures[measure.name]);
    return { min: Math.min(slider(measure).min, ...figures), max: Math.max(slider(measure).max, ...figures) };
  };
  parallel.setOption({
    parallel: { left: 64, right: 56, top: 36, bottom: 12 },
    parallelAxis: measures.map((measure, dim) => ({
      ...axis(measure, colours),
      ...range(measure),
      id: measure.name,
      dim,
      inverse: !measure.rising,
      nameLocation: measure.rising ? "end" : "start",
      realtime: false,
      areaSelectStyle: { color: colours.within, borderColor: colours.within, opacity: 0.25 },
    })),
    series: {
      type: "parallel",
      progressive: 0,
      emphasis: { lineStyle: { width: 4, opacity: 1 } },
      data: shown.map(([standing, plan]) => ({
        value: measures.map(({ name }) => plan.figures[name]),
        lineStyle: { color: colours[standing], width: { best: 3, own: 2.5 }[standing] ?? 1.5, opacity: { outside: 0.25, within: 0.45 }[standing] ?? 1 },
      })),
    },
  });
}

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function preview(plan) {
  Object.assign(byId("preview-name"), { textContent: plan.name, href: plan.url });
  byId("preview-best").hidden = plan !== plans[ranking()[0]];
  byId("preview-figures").replaceChildren(...plan.texts.flatMap(([name, text]) => [element("dt", name), element("dd", text)]));
  byId("preview-count").textContent = `${plan.projects.length} of ${projects.length} proposals`;
  byId("preview-projects").replaceChildren(...plan.projects.map((index) => {
    const [name, colour, path] = projects[index];
    const item = element("li", "", "named");
    const link = Object.assign(element("a", name), { href: plan.url + path });
    item.append(element("span", "", `swatch colour-${colour}`), link);
    return item;
  }));
}

let shown = [];

function draw() {
  const colours = palette();
  shown = points();
  for (const chart of [scatter, parallel]) chart?.setOption({ animation: false, textStyle: { fontFamily: getComputedStyle(document.body).fontFamily } });
  drawScatter(shown, colours);
  if (parallel) drawParallel(shown, colours);
  preview(plans[ranking()[0] ?? 0]);
}

for (const chart of [scatter, parallel].filter(Boolean)) {
  chart.on("mouseover", "series", ({ dataIndex }) => preview(shown[dataIndex][1]));
  chart.on("click", "series", ({ dataIndex }) => location.assign(shown[dataIndex][1].url));
  new ResizeObserver(() => chart.resize()).observe(chart.getDom());
}

// A drag along an axis sets that measure's slider, which then holds the limit.
parallel?.on("axisareaselected", ({ parallelAxisId, intervals }) => {
  if (!intervals.length) return;
  const measure = measures.find(({ name }) => name === parallelAxisId);
  slider(measure).value = measure.rising ? Math.min(...intervals.at(-1)) : Math.max(...intervals.at(-1));
  parallel.dispatchAction({ type: "axisAreaSelect", parallelAxisId, intervals: [] });
  htmx.trigger(outlook, "input");
});

// The lists of axes belong to the form, but stand outside it.
for (const list of document.querySelectorAll(".axes select")) list.addEventListener("change", () => htmx.trigger(outlook, "input"));

for (const name of ["mouseover", "focusin"]) {
  document.addEventListener(name, ({ target }) => {
    const row = target.closest?.("[data-place]");
    if (row) preview(plans[row.dataset.place]);
  });
}

outlook.addEventListener("htmx:afterRequest", draw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
document.fonts.ready.then(draw);
