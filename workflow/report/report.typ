// All text arrives as JSON strings, which Typst sets as they are.
#let report = json(bytes(sys.inputs.contents))
#let papers = report.papers.filter(paper => paper.has_claims)
#let blue = rgb("#0072b2")

#set document(title: report.title, date: none)
#set page(paper: "a4", margin: (x: 16mm, y: 18mm), numbering: "1")
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, lang: "en", region: "gb")
#set table(stroke: (_, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(210) }), inset: (x: 4pt, y: 3.5pt))
#show table: set text(size: 8.5pt)
#show table.cell.where(y: 0): strong
#show heading.where(level: 1): set text(fill: blue)
#show heading: set block(above: 1.5em, below: 0.8em)
#show link: set text(fill: blue)

#let quiet(body) = text(size: 8pt, fill: luma(80), body)
#let below(words) = if words == "" { [] } else { linebreak(); quiet(words) }
#let shades = (
  reproduced: (blue, white),
  close: (rgb("#d3e9f7"), rgb("#00436a")),
  differs: (rgb("#fbdcc4"), rgb("#7d3600")),
  calibrated: (luma(230), luma(60)),
)
#let badge(verdict) = {
  let (back, front) = shades.at(verdict)
  box(fill: back, radius: 2pt, inset: (x: 3pt), outset: (y: 2pt), text(fill: front, weight: "bold", verdict))
}

#let claims(rows, remarks) = table(
  columns: (1fr, 17mm, 26mm, 21mm, 22mm),
  align: (left, right, right, left, left),
  table.header[Claim][Published][Ours][Unit][Verdict],
  ..rows.map(claim => (
    table.cell(breakable: false, {
      claim.text
      quiet(" (" + claim.section + if claim.kind == "exact" { "; exact" } + ")")
      if remarks { below(claim.remark) }
    }),
    claim.published, claim.ours + below(claim.interval), claim.unit, badge(claim.verdict) + below(claim.held),
  )).flatten(),
)

#let caption(item) = text(size: 9pt)[#strong(item.label + ".") #item.caption]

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
  let body = table(
    columns: columns.map(column => column.least + share * (column.most - column.least)),
    align: item.numeric.map(numeric => if numeric { right } else { left }),
    table.header(..item.header),
    ..item.rows.flatten(),
  )
  if least <= size.width { body } else { scale(size.width / least * 100%, reflow: true, box(width: least, body)) }
})

#let exhibits(chapter) = {
  for item in chapter.figures {
    block(breakable: false, above: 1.6em, width: 100%, { align(center, image("/" + item.file + ".pdf")); caption(item) })
  }
  for item in chapter.tables {
    block(breakable: item.rows.len() > 30, above: 1.6em, width: 100%, {
      caption(item)
      quiet(" " + item.inputs)
      if item.rows.len() < item.row_count { quiet[ All #item.row_count rows are in #link("../" + item.file, item.file).] }
      if item.rows.len() > 0 { fitted(item) }
    })
  }
  par[Executed notebooks: #chapter.notebooks.map(notebook => link("../" + notebook.file, notebook.name)).join(", ").]
}

#text(size: 17pt, weight: "bold", report.title)

#quiet(report.run)

#for caveat in report.caveats { block(fill: rgb("#fdf3dc"), inset: 6pt, width: 100%, caveat) }

= Verdicts
#table(
  columns: (1fr, auto, auto, auto, auto),
  align: (left, right, right, right, right),
  table.header([Paper], ..report.verdicts.map(badge)),
  ..papers.map(paper => (link(label(paper.id), paper.title), ..paper.counts.map(str))).flatten(),
)
#quiet(report.key.map(entry => [#strong(entry.verdict + ":") #entry.text]).join(" "))

#for paper in papers {
  heading(level: 2, outlined: false, paper.title)
  claims(paper.headlines, false)
}

#let chapter(paper) = {
  pagebreak(weak: true)
  [#heading(paper.title) #label(paper.id)]
  par(quiet(paper.citation))
  par(paper.summary)
  heading(level: 2)[Figures and tables]
  if paper.has_claims { par(quiet[Numbered as in the paper. Those without a number go beyond it.]) }
  exhibits(paper)
  heading(level: 2)[Readings adopted]
  for reading in paper.readings { par[#strong(reading.topic + ".") #reading.text] }
  if paper.has_claims {
    heading(level: 2)[Every claim]
    claims(paper.claims, true)
  }
  if paper.not_assessed.len() > 0 {
    quiet[Not assessed, because this run leaves out their cases: #paper.not_assessed.join(", ").]
  }
}

#for paper in papers { chapter(paper) }

#pagebreak(weak: true)
= Data and credits
#table(
  columns: (auto, auto, 1fr),
  table.header[Data set][Origin][Source],
  ..report.data.sources.map(source => (source.name, source.origin, source.credit)).flatten(),
)
#exhibits(report.data)

#for paper in report.papers.filter(paper => not paper.has_claims) { chapter(paper) }
