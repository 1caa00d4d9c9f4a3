// One division's assignments in one period, in the manner of ICS 204.
#import "forms.typ": *
#import "map.typ": map-figure

#let columns = (12mm, 1fr, 34mm, 50mm, 38mm, 12mm)
#let leader = box(width: 100%, height: 2.6mm, stroke: (bottom: 0.1mm + grey))

// It stays in one piece, so that no order is parted from its way out.
#let entry-block(entry) = block(breakable: false, spacing: 0mm, stroke: (bottom: 0.2mm), inset: (y: 0.7mm), table(
  columns: columns, stroke: none, inset: (left: 0mm, right: 1.8mm, y: 0.9mm),
  table.cell(rowspan: 2, inset: (y: 0mm, left: 0mm, right: 1mm), number-mark(entry.numbers, entry.colour)),
  [#strong(entry.unit) #text(grey, entry.type)],
  leader,
  entry.report,
  entry.when,
  entry.flames,
  table.cell(colspan: 5, {
    [#strong(entry.order) #entry.afterwards]
    linebreak()
    text(7.3pt)[#box(entry.ends). #entry.members #text(grey, entry.reason)]
    if entry.safety != "" {
      block(above: 1.9mm, stroke: (left: 0.7mm), inset: (left: 1.6mm), outset: (y: 0.5mm), entry.safety)
    }
  }),
))

#let assignment-sheet(sheet, figure, overview) = {
  heading(sheet.title)
  boxes(
    (1fr, auto, 42mm),
    ("Incident", overview.incident), ("Operational period, local time", sheet.period), ("Supervisor, contact", ""),
  )
  boxes(
    (1fr,) * 4 + (42mm,),
    ..("Command channel", "Tactical channel", "Air to ground", "Medical", "Approved by, time").map(label => (label, "")),
  )
  map-figure(figure, overview.credits)
  section("Resources and work", note: overview.conventions)
  block(sticky: true, below: 0.6mm, listing((("", "Unit", "Leader, radio", "Report to", "When", "Flames"), ()), columns))
  for entry in sheet.entries { entry-block(entry) }
  block(breakable: false, above: 3.6mm, {
    section("Special instructions")
    list(..sheet.instructions)
  })
  let count = sheet.points.at(1).len()
  if count > 0 {
    block(breakable: count > 20, above: 3.6mm, {
      section("Points")
      set table(inset: (left: 0mm, right: 2.6mm, y: 0.75mm))
      text(7.2pt, listing(sheet.points, (auto, auto, auto, 1fr), bold: (0,)))
    })
  }
}
