// All text arrives as JSON strings, which Typst sets as they are.
#let report = json(bytes(sys.inputs.contents))
#let blue = rgb("#005a8c")

#set document(title: report.title, date: none)
#set page(paper: "a4", margin: (x: 18mm, top: 16mm, bottom: 18mm), numbering: "1")
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.56em, spacing: 0.95em)
#set table(stroke: (_, y) => (bottom: if y == 0 { 0.5pt } else { 0.2pt + luma(215) }), inset: (x: 4pt, y: 3.2pt))
#show table: set text(size: 8.5pt, hyphenate: false)
#show table: set par(justify: false)
#show table.cell.where(y: 0): strong
#show heading: set text(fill: blue)
#show heading: set par(justify: false)
#show heading: set block(above: 1.4em, below: 0.7em)
#show heading.where(level: 1): set text(size: 13.5pt)
#show heading.where(level: 2): set text(size: 11.5pt)
#show link: set text(fill: blue)

#let quiet(body) = text(size: 8pt, fill: luma(80), body)
#let below(words) = if words == "" { [] } else { linebreak(); quiet(words) }
#let styled(run) = {
  let body = if "code" in run.styles { raw(run.text) } else { run.text }
  if "emphasis" in run.styles { body = emph(body) }
  if "strong" in run.styles { body = strong(body) }
  if run.url != "" { link(run.url, body) } else if run.anchor != "" { link(label(run.anchor), body) } else { body }
}
#let words(runs) = runs.map(styled).join()
#let led(item) = { if item.lead != "" { strong(item.lead + " ") }; words(item.runs) }
#let anchor(name) = [#metadata(none)#label(name)]
#let shades = (
  reproduced: (rgb("#0072b2"), white),
  close: (rgb("#d3e9f7"), rgb("#00436a")),
  differs: (rgb("#fbdcc4"), rgb("#7d3600")),
  calibrated: (luma(230), luma(60)),
)
#let badge(verdict) = {
  let (back, front) = shades.at(verdict)
  box(fill: back, radius: 2pt, inset: (x: 3pt), outset: (y: 2pt), text(fill: front, weight: "bold", verdict))
}

#let claims(paper) = {
  heading(level: 3, outlined: false, paper.authors)
  table(
    columns: (1fr, 16mm, 17mm, 20mm, 25mm),
    align: (left, right, right, right, left),
    table.header[Claim][Published][As described][Matched][Verdict],
    ..paper.rows.map(claim => (
      table.cell(breakable: false, claim.text + below(claim.section + "; " + claim.id + ". " + claim.remark)),
      claim.published, claim.ours, claim.matched, badge(claim.verdict) + below(claim.explanation),
    )).flatten(),
  )
}

// Typst would overprint the columns of a table that is too wide. Here none is narrower than its longest word.
#let fitted(item) = layout(size => {
  let width(words) = measure(text(size: 8.5pt, words)).width + 8.1pt
  let columns = item.header.enumerate().map(((k, name)) => {
    let cells = item.rows.map(row => row.at(k)).dedup()
    let words = name.split().map(strong) + cells.map(cell => cell.split()).flatten().dedup()
    (least: calc.max(8pt, ..words.map(width)), most: calc.max(..(strong(name), ..cells).map(width)))
  })
  let (least, most) = (columns.map(column => column.least).sum(), columns.map(column => column.most).sum())
  let share = calc.clamp((size.width - least) / (most - least + 0.01pt), 0, 1)
  let targets = item.at("anchors", default: ()).flatten()
  let body = table(
    columns: columns.map(column => column.least + share * (column.most - column.least)),
    align: item.numeric.map(numeric => if numeric { right } else { left }),
    table.hline(stroke: 0.7pt),
    table.header(..item.header),
    ..item.rows.flatten().enumerate().map(((k, cell)) => {
      let target = targets.at(k, default: "")
      table.cell(breakable: false, if target == "" { cell } else { link(label(target), cell) })
    }),
    table.hline(stroke: 0.7pt),
  )
  if least <= size.width { body } else { scale(size.width / least * 100%, reflow: true, box(width: least, body)) }
})

#let caption(item) = align(left, block(width: 100%, sticky: item.kind == "table" and item.rows.len() > 0, text(size: 9pt, {
  strong(item.label + ". ")
  words(item.caption)
  if item.kind == "table" and item.rows.len() < item.row_count [ All #item.row_count rows are in #link(item.data, item.data).]
})))

#let picture(item, zoom: 100%) = block(breakable: false, above: 1.2em, below: 1.2em, width: 100%, {
  anchor(item.anchor)
  align(center, scale(zoom, reflow: true, image("/" + item.file + ".pdf", alt: item.alt)))
  v(-0.5em)
  caption(item)
})

// Figures float to the top or bottom of a page, and the text runs on, so that no page is left half empty.
#let lay-out(blocks, in-appendix: false) = for (item, next) in blocks.zip(blocks.slice(calc.min(1, blocks.len())) + ((kind: ""),)) {
  if item.kind == "heading" {
    if item.anchor == "references" or (in-appendix and item.level == 2) { place.flush() }
    let title = if item.label == "" { item.title } else { item.label + "\u{2002}" + item.title }
    [#heading(level: item.level, outlined: item.level == 1 or in-appendix, title)#label(item.anchor)]
  } else if item.kind == "paragraph" {
    let body = par(if item.quiet { quiet(led(item)) } else { led(item) })
    if next.kind == "list" { block(sticky: true, body) } else { body }
  } else if item.kind == "list" and item.anchors.len() > 0 {
    enum(numbering: "[1]", ..item.entries.zip(item.anchors).map(((entry, name)) => anchor(name) + led(entry)))
  } else if item.kind == "list" {
    list(..item.entries.map(led))
  } else if item.kind == "figure" {
    place(auto, float: true, clearance: 1.2em, picture(item))
  } else if item.kind == "table" {
    block(breakable: item.rows.len() > 14, above: 1.3em, below: 1.3em, width: 100%, {
      anchor(item.anchor)
      caption(item)
      if item.rows.len() > 0 { v(-0.4em); align(center, fitted(item)) }
    })
  } else if item.kind == "notebooks" {
    par(quiet[Executed notebooks: #item.pages.map(each => link(each.page, each.name)).join(", ").])
  } else if item.kind == "claims" {
    item.papers.map(claims).join()
  }
}

#let front(size, zoom) = block(width: 100%, {
  set text(size: size)
  set par(leading: 0.48em, spacing: 0.7em)
  block(par(justify: false, text(size: 15pt, weight: "bold", fill: blue, report.title)))
  par(quiet(report.run + "."))
  if report.caveats.len() > 0 { block(fill: rgb("#fdf3dc"), inset: 5pt, width: 100%, report.caveats.join(" ")) }
  lay-out(report.front.filter(item => item.kind != "figure"))
  for item in report.front.filter(item => item.kind == "figure") { picture(item, zoom: zoom) }
})

// The first page is set at the largest size at which it is one page.
#layout(page => {
  let settings = ((10.5pt, 100%), (10pt, 100%), (9.5pt, 100%), (9pt, 100%), (9pt, 90%), (8.5pt, 85%), (8pt, 80%))
  let fits(setting) = measure(front(..setting), width: page.width).height <= page.height
  let chosen = settings.find(fits)
  front(..if chosen == none { settings.last() } else { chosen })
})

#block(breakable: false, text(size: 9.5pt, outline(title: [Contents], depth: 2, indent: 1em)))
#lay-out(report.article)
#place.flush()
#lay-out(report.appendix, in-appendix: true)
