// The parts that the action plan's pages are made of.
#let grey = luma(70)

#let section(title, note: "") = heading(level: 2, outlined: false, {
  title
  if note != "" { h(0.7em); text(7.5pt, grey, weight: 400, note) }
})

#let callout(body, fill, edge) = block(
  width: 100%, fill: fill, stroke: (left: 1.2mm + edge), inset: (x: 3mm, y: 1.5mm), spacing: 1.5mm, body,
)

// A table from (headers, rows). `bold` and `numbers` hold the indices of such columns.
#let listing(data, columns, bold: (), numbers: ()) = {
  let (headers, rows) = data
  table(
    columns: columns,
    align: (x, _) => if x in numbers { right } else { left },
    stroke: (_, y) => (bottom: if y == 0 { 0.3mm } else { 0.1mm + luma(170) }),
    table.header(..headers.map(text.with(fill: grey))),
    ..rows.map(row => row.enumerate().map(((x, cell)) => if x in bold { strong(cell) } else { cell })).flatten(),
  )
}

// A row of boxes from (label, value) pairs. An empty value is for the team to write in.
#let boxes(columns, ..fields) = block(spacing: 1.8mm, breakable: false, table(
  columns: columns, stroke: 0.25mm, inset: 1.4mm,
  ..fields.pos().map(((label, value)) => stack(
    spacing: 1.5mm, text(6.5pt, grey, label), if value == "" { v(3mm) } else { strong(value) },
  )),
))

#let number-mark(numbers, colour) = box(
  inset: (x: 1.3mm, y: 1.2mm), radius: 2.1mm, fill: rgb(colour), text(7pt, white, strong(numbers)),
)
