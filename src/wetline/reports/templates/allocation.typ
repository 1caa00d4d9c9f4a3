// Which unit goes to which fire. The type shrinks until all fits on one page.
#import "type.typ": fonts
#import "forms.typ": *
#let data = json("data.json")

#set document(title: "Allocation of resources, " + data.time, date: none)
#set page(paper: data.paper, margin: 12mm)
#set text(font: fonts)
#set par(leading: 0.55em, spacing: 0.9em)
#set block(spacing: 0.7em)
#set table(inset: (left: 0mm, right: 0.9em, y: 0.4em))
#show regex("\\d %|(\\d\\d:\\d\\d )?\\p{L}+ \\d{1,3}[;,]"): box
#show heading.where(level: 2): it => block(above: 1.1em, below: 0.5em, sticky: true, it.body)

#let sheet(size) = {
  set text(size)
  show heading.where(level: 2): set text(1.2 * size)
  block(below: 3mm, text(15pt, strong[Which unit goes to which fire]))
  boxes((1fr, 50mm), ("Decided at, local time", data.time), ("Approved by, time", ""))
  callout(strong(data.notice), rgb("#fdecea"), rgb("#b3261e"))
  for warning in data.warnings { callout(warning, rgb("#fff6dd"), rgb("#c98a00")) }

  section("Moves", note: "to the fire for aircraft, and to its staging area for ground units")
  listing(data.moves, (auto, 22%, 1fr), bold: (0, 1))
  for (names, why) in data.unsent { par[#strong(names): #why] }

  section("What each fire's share buys", note: data.runs)
  listing(data.fires, (auto, 22%) + (auto,) + (1.5fr,) * 2 + (1fr,) * 2, bold: (0, 1, 4), numbers: range(2, 7))

  if data.one_more.at(1) != () {
    let count = data.one_more.at(0).len()
    section("What one more unit would buy", note: "this ranks the fires")
    listing(data.one_more, (auto, 22%) + (1fr,) * (count - 2), bold: (0, 1))
    par(text(grey, data.one_more_note))
  }

  section("Against rules of thumb")
  par(data.verdict)
  listing(data.rules, (1fr,) * 3)
  for note in data.notes { par(text(grey, note)) }
}

#layout(room => {
  let sizes = (9.5pt, 9pt, 8.5pt, 8pt, 7.5pt, 7pt, 6.5pt, 6pt)
  let fits(size) = measure(sheet(size), width: room.width).height <= room.height
  let size = sizes.find(fits)
  sheet(if size == none { 8pt } else { size })
})
