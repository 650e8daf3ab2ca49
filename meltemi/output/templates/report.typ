// A report on A4, from the data that pdf.py hands in. page.html is its twin for the screen.
#let report = json(bytes(sys.inputs.report))
#let (ink, muted, rule, blue) = ("#1b2a3a", "#52606d", "#d9dee3", "#0b6aa8").map(rgb)
#let fills = (pass: rgb("#e6f4ec"), fail: rgb("#fbe7e3"), note: rgb("#fdf3dc"))
#let edges = (pass: rgb("#2e8b57"), fail: rgb("#c23b22"), note: rgb("#e69f00"))
#let small(body) = text(size: 7.5pt, fill: muted, body)

#set document(title: report.title, date: none)
#set text(font: "DejaVu Sans", size: 8.8pt, fill: ink, lang: "en", ligatures: false)
#set par(leading: 0.62em, spacing: 1.1em)
#set page(
  paper: "a4",
  margin: (x: 15mm, top: 18mm, bottom: 20mm),
  header: context if here().page() > 1 { small(report.running_title) },
  footer: context small[
    #report.footer #h(1fr) Page #here().page() of #counter(page).final().first()
  ],
)
#show heading: it => block(
  width: 100%, above: 1.5em, below: 0.9em, sticky: true, inset: (bottom: 4pt), stroke: (bottom: 1.2pt + blue),
  text(size: 11pt, it.body),
)

#let strip(pairs) = if pairs.len() > 0 {
  block(spacing: 0pt, table(
    columns: pairs.map(pair => if pair.first() in ("Date", "Version") { auto } else {
      calc.clamp(calc.max(..pair.map(str.len)) + 3, 9, 30) * 1fr
    }),
    stroke: 0.5pt + muted, inset: 5pt,
    ..pairs.map(((name, value)) => [#text(size: 6.5pt, fill: muted, name) \ #text(size: 8.3pt, value)]),
  ))
}

#let figures(it) = block(width: it.width * 1pt, breakable: it.breakable, above: 1.4em, below: 1.4em, {
  if it.caption != "" { block(sticky: true, below: 0.5em, small(it.caption)) }
  set text(size: it.size * 1pt)
  set par(leading: 0.45em)
  set table.cell(breakable: false)
  table(
    columns: it.shares.map(share => share * 1fr),
    inset: (x, y) => (left: if x > 0 and x in it.left and x - 1 not in it.left { 1.3em } else { 0.45em }, right: 0.45em, y: 0.4em),
    align: (x, y) => (if x in it.left { left } else { right }) + (if y == 0 { bottom } else { top }),
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt + muted } else { 0.4pt + rule }),
    table.header(..it.header.map(strong)),
    ..it.cells.map(((body, tone)) => table.cell(fill: fills.at(tone, default: none), body)),
  )
})

#let shown(it) = if it.kind == "text" {
  par(it.text)
} else if it.kind == "verdict" {
  block(
    width: 100%, inset: 8pt, fill: fills.at(it.tone), stroke: (left: 3.5pt + edges.at(it.tone)),
    text(size: 9.8pt, it.text),
  )
} else if it.kind == "bullets" and it.warning {
  block(width: 100%, inset: 7pt, fill: fills.note, text(size: 8.3pt)[*Warnings* #list(..it.items)])
} else if it.kind == "bullets" {
  list(..it.items)
} else if it.kind == "picture" {
  block(width: 100%, breakable: false, above: 1.2em, below: 1.2em, {
    align(center, image(bytes(it.svg), format: "svg", width: it.width * 1pt, alt: it.caption))
    block(above: 0.5em, small(it.caption))
  })
} else {
  figures(it)
}

// The first picture shrinks a little, rather than leave half of the first page blank.
#let fitted(it) = {
  [#block(spacing: 0pt)<words>]
  context {
    let room = (277mm - locate(<words>).position().y).pt() - 32 - 10 * calc.ceil(it.caption.len() / 120)
    let width = calc.min(it.width, room / it.aspect)
    shown(if width >= 0.72 * it.width { (..it, width: width) } else { it })
  }
}

#block(below: 12pt, text(size: 16pt, weight: "bold", report.title))
#strip(report.fields)
#strip(report.particulars)
#if report.remarks != "" { block(above: 8pt, text(fill: muted, report.remarks)) }
#for (place, section) in report.sections.enumerate() {
  heading(section.title)
  let opening = if place == 0 { section.blocks.position(each => each.kind == "picture") }
  for (at, each) in section.blocks.enumerate() {
    if at == opening and at > 0 { fitted(each) } else { shown(each) }
  }
}
