// Lays out the JSON that to_pdf.py makes. Nothing in it is evaluated as markup.
#let data = json(bytes(sys.inputs.data))
#let colours = (good: rgb("#1a6b38"), bad: rgb("#b3261e"), quiet: luma(85), head: rgb("#17365d"), rule: rgb("#b6bec7"))
#let fills = (good: rgb("#edf7f0"), bad: rgb("#fdeeed"), head: rgb("#eef1f5"))

#let maths(pieces) = pieces.map(piece => {
  let (kind, parts) = (piece.kind, piece.parts.map(maths))
  if kind == "fraction" { math.frac(..parts) }
  else if kind == "root" { math.sqrt(parts.at(0)) }
  else if kind == "script" { math.attach(parts.at(0), br: parts.at(1), tr: parts.at(2)) }
  else if kind == "fence" {
    let (left, right) = piece.text.clusters().map(symbol)
    math.lr(math.class("opening", left) + parts.at(0) + math.class("closing", right))
  }
  else if kind == "space" { h(0.2em) }
  else if kind == "letter" { piece.text.clusters().map(letter => math.italic(symbol(letter))).join() }
  else if kind == "operator" { math.class("binary", symbol(piece.text.replace("·", "⋅"))) }
  else if kind == "relation" { math.class("relation", symbol(piece.text)) }
  else if kind == "comma" { math.class("normal", symbol(piece.text)) + h(0.3em) }
  else if kind == "sign" { math.class("normal", symbol(piece.text)) }
  else { math.class("normal", math.upright(piece.text)) }
}).join()

// Only a word too wide for its room may break anywhere.
#let breakable(words, room) = context words.replace(regex("\S{7,}"), found => {
  if measure(found.text).width > room { found.text.clusters().join("\u{200b}") } else { found.text }
})

#let spans(parts, room: 130mm) = parts.map(part => {
  if "maths" in part { return math.equation(maths(part.maths)) }
  set text(weight: "bold") if part.tone in ("strong", "good", "bad")
  set text(fill: colours.at(part.tone, default: black)) if part.tone in colours
  breakable(part.text, room)
}).join()

#set document(title: data.title)
#set text(font: "Libertinus Serif", size: 9.5pt, lang: data.language, hyphenate: false)
#set par(leading: 0.5em, spacing: 0.7em)
#set block(spacing: 0.7em)
#set page(
  paper: "a4",
  margin: (left: 20mm, right: 15mm, top: 15mm, bottom: 18mm),
  footer: context text(size: 8.5pt, grid(
    columns: (1fr, auto), gutter: 1em, spans(data.footer), counter(page).display("1 / 1", both: true),
  )),
)
#show heading: set text(fill: colours.head)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show heading: set block(above: 1.3em, below: 0.7em)

// The lines are broken to fit by an estimate; one that is still too wide is made smaller.
#let equation(pieces) = layout(size => {
  let line = box(math.equation(block: true, maths(pieces)))
  let width = measure(line).width
  if width > size.width { scale(size.width / width * 100%, reflow: true, box(width: width, line)) } else { line }
})

#for item in data.blocks {
  let kind = item.kind
  if kind == "heading" and item.level == 0 {
    block(below: 1em, text(size: 17pt, weight: "bold", fill: colours.head, spans(item.text)))
  } else if kind == "heading" {
    heading(level: item.level, spans(item.text))
  } else if kind == "equation" {
    block(inset: (left: 1.2em), below: 0.9em, breakable: item.lines.len() > 6, stack(spacing: 0.6em, ..item.lines.map(equation)))
  } else if kind == "picture" {
    block(width: 100%, breakable: false, align(center, {
      image(bytes(item.svg), format: "svg", width: 60%)
      spans(item.text)
    }))
  } else if kind == "table" {
    set text(size: 8.5pt)
    block(below: 1em, breakable: not item.roomy, table(
      columns: item.widths.map(width => width * 1fr),
      align: item.right.map(side => if side { right } else { left } + if item.roomy { horizon } else { top }),
      stroke: 0.4pt + colours.rule,
      inset: (_, y) => (x: 4pt, y: if item.roomy and y > 0 { 10pt } else { 3.2pt }),
      fill: (_, y) => if y == 0 and item.head != () { fills.head },
      ..if item.head != () { (table.header(..item.head.map(cell => strong([#spans(cell)]))),) },
      ..item.cells.enumerate().map(((index, cell)) => {
        [#spans(cell, room: item.widths.at(calc.rem(index, item.widths.len())) * 175mm - 8pt)]
      }),
    ))
  } else if kind in fills {
    block(width: 100%, inset: 7pt, spacing: 1em, fill: fills.at(kind), stroke: 1.2pt + colours.at(kind), spans(item.text))
  } else {
    block(sticky: kind == "lead", inset: (left: if kind == "item" { 1.2em } else { 0pt }), spans(item.text))
  }
}
