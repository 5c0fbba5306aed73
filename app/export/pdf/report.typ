// The look of the PDF report. What it says comes from content.py, as strings that are never evaluated.
#let report = json(bytes(sys.inputs.report))
#let (ink, muted, rule, band, accent) = ("#182225", "#566468", "#e1e5e6", "#f3f5f5", "#0d5c55").map(rgb)
#let heat = report.heat.map(step => step.map(rgb))

#set document(title: report.name, description: report.headline)
#set text(font: ("Inter", "Noto Sans", "Noto Sans CJK SC", "Noto Sans Arabic"), size: 9pt, fill: ink)
#set page(
  paper: "a4",
  flipped: true,
  margin: (x: 15mm, top: 14mm, bottom: 16mm),
  footer: context {
    set text(7.5pt, fill: muted)
    grid(columns: (1fr, auto), gutter: 12pt, report.name, counter(page).display("1 / 1", both: true))
  },
)
#show heading: set text(weight: 600)
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 1): set block(above: 28pt, below: 10pt)
#show heading.where(level: 2): set text(10.5pt)
#show heading.where(level: 2): set block(above: 18pt, below: 7pt)

#let quiet(body) = text(8pt, fill: muted, body)
#let swatch(colour) = box(width: 7pt, height: 7pt, radius: 1.5pt, fill: colour)

#let figures(items) = grid(
  columns: (1fr,) * calc.max(items.len(), 3),
  gutter: 8pt,
  inset: 11pt,
  fill: (x, _) => if x < items.len() { band },
  ..items.map(item => stack(spacing: 8pt, quiet(item.label), text(16pt, weight: 600, item.text), quiet(item.note))),
)

#let listing(part) = {
  let named(place, name) = if part.colours == () { name } else {
    grid(columns: 2, gutter: 5pt, swatch(rgb(part.colours.at(place))), name)
  }
  heading(level: 2, part.title)
  set text(number-width: "tabular")
  block(width: if part.headings.len() > 3 { 100% } else { 66% }, breakable: part.rows.len() > 8, table(
    columns: part.textual.enumerate().map(((x, textual)) => if x == 0 { 2fr } else if textual { 1.4fr } else { 108pt }),
    align: (x, _) => if part.textual.at(x) { left } else { right },
    inset: (x: 5pt, y: 4.6pt),
    stroke: (_, y) => (bottom: 0.5pt + if y == 0 { muted } else { rule }),
    table.header(..part.headings.map(quiet)),
    ..part.rows.enumerate().map(((y, row)) => (named(y, row.first()), ..row.slice(1))).flatten(),
    ..part.total.map(cell => text(weight: 600, cell)),
  ))
}

#let load(part) = {
  let shaded((words, step, marked)) = {
    let (fill, ink) = heat.at(step)
    table.cell(fill: fill, text(6.5pt, fill: ink, if marked { underline(text(weight: 600, words)) } else { words }))
  }
  let groups = part.groups.map(((name, span)) => table.cell(colspan: span, align: left, quiet(name)))
  heading(level: 2, part.title)
  block(sticky: true, below: 7pt, quiet({
    part.note
    linebreak()
    for (step, name) in report.scale.enumerate(start: 1) [#swatch(heat.at(step).first()) #name #h(8pt)]
    if part.mark != none [#underline(text(weight: 600)[Underlined]) includes #part.mark.]
  }))
  set text(8pt)
  block(width: calc.min(100%, 30% + part.columns.len() * 7%), breakable: part.rows.len() > 14, table(
    columns: (130pt, 38pt) + (1fr,) * part.columns.len(),
    align: (x, _) => horizon + if x == 0 { left } else if x == 1 { right } else { center },
    inset: (x, _) => (y: 3.6pt, x: if x < 2 { 4pt } else { 0pt }),
    stroke: (x, _) => (bottom: 0.5pt + rule, left: if x > 1 { 0.5pt + white }),
    table.header(
      ..if groups != () { (table.cell(colspan: 2)[], ..groups) },
      ..(part.subject, "Overall", ..part.columns).map(quiet),
    ),
    ..part.rows.map(row => (row.name, row.overall, ..row.cells.map(shaded))).flatten(),
  ))
}

#let chart(part) = block(above: 16pt, breakable: false, {
  let pixel = 267mm / part.width
  image(bytes(part.svg), format: "svg", width: pixel * part.width, alt: part.label)
  for name in part.names {
    let words = text(pixel * name.size, weight: name.weight, top-edge: "baseline", name.text)
    place(top + left, dx: pixel * name.x, dy: pixel * name.y, words)
  }
})

#let kinds = (
  text: part => block(sticky: true, text(10.5pt, part.text)),
  title: part => heading(level: 2, part.text),
  note: part => block(quiet(part.text)),
  chart: chart,
  table: listing,
  grid: load,
)

#stack(
  spacing: 11pt,
  [#text(10.5pt, weight: 600, fill: accent, report.name) #h(8pt) #text(fill: muted, report.horizon)],
  text(21pt, weight: 600, report.headline),
  text(10.5pt, fill: muted, report.certainty),
)
#if report.conditions != () {
  block(width: 100%, inset: 9pt, stroke: (left: 2pt + accent), {
    text(weight: 600)[Made under these conditions]
    list(..report.conditions)
  })
}
#v(4pt)
#figures(report.figures)

#for (place, section) in report.sections.enumerate() {
  // The first section follows the headline, and needs no title of its own.
  if place > 0 { heading(level: 1, section.title) }
  for part in section.blocks { kinds.at(part.kind)(part) }
}
