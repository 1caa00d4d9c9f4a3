#import "type.typ": fonts, one-line
#import "forms.typ": *
#import "map.typ": map-figure
#import "sheet.typ": assignment-sheet
#let data = json("data.json")
#let overview = data.overview

#set document(title: one-line(overview.incident) + ": action plan", date: none)
#set text(font: fonts, size: 8.3pt)
#set par(leading: 0.55em, spacing: 0.9em)
#set block(spacing: 2mm)
#set table(inset: (left: 0mm, right: 2.6mm, y: 1.1mm))
#set list(spacing: 0.7em)
#show heading.where(level: 1): it => { pagebreak(weak: true); block(below: 3mm, text(15pt, it.body)) }
#show heading.where(level: 2): it => block(above: 3.6mm, below: 1.6mm, sticky: true, text(10pt, it.body))

#let letters = one-line(overview.incident).clusters()
#let short-name = if letters.len() > 45 { letters.slice(0, 44).join() + "…" } else { letters.join() }

// Pages are handed out one by one, so each says what it belongs to.
#let footer = context {
  set text(6.8pt)
  let part = query(heading.where(level: 1).before(here())).last().body
  grid(
    columns: (1fr, auto), column-gutter: 4mm, row-gutter: 1.4mm,
    [#strong(part) · #overview.start · #short-name],
    counter(page).display("1 / 1", both: true),
    grid.cell(colspan: 2, overview.notice),
  )
}
#set page(paper: data.paper, footer: footer, footer-descent: 2.5mm)
#set page(margin: (x: if data.paper == "a4" { 10mm } else { 12.95mm }, top: 11mm, bottom: 17mm))

= Action plan: briefing
#boxes(
  (1fr, auto, 42mm),
  ("Incident", overview.incident), ("Covers", overview.start + " to " + overview.until), ("Approved by, time", ""),
)
#callout(strong(overview.notice), rgb("#fdecea"), rgb("#b3261e"))
#for alarm in overview.alarms { callout(strong(alarm), rgb("#fdecea"), rgb("#b3261e")) }
#for warning in overview.warnings { callout(warning, rgb("#fff6dd"), rgb("#c98a00")) }
#map-figure(data.figure, overview.credits)

#section("Outlook")
#overview.outlook #overview.track_record

#block(breakable: false, above: 3.6mm, {
  section("What the plan buys", note: "by " + overview.until + ": means, with 95 % intervals")
  par(overview.verdict)
  listing(overview.effects, (1fr,) * 4, bold: (2,))
})

#if overview.choices.at(1) != () {
  block(breakable: false, above: 3.6mm, {
    section("The choice of strategy", note: overview.choices_note)
    listing(overview.choices, (1fr,) * overview.choices.first().len(), bold: (1,))
  })
}

#if data.orders.at(1) != () {
  section("Orders", note: "“saves” is about the loss added if that order alone is dropped, so savings do not add up")
  listing(data.orders, (11mm, 24mm, auto, 1fr, auto, auto), bold: (1,), numbers: (5,))
}
#for roster in data.roster {
  section("Orders by operational period", note: "number, work and division; a dash means that no work is expected")
  text(7.3pt, listing(roster, (24mm,) + (1fr,) * (roster.first().len() - 1), bold: (0,)))
}
#if overview.idle != () { section("Units without an order") }
#for (names, why) in overview.idle { par[#strong(names): #why] }

#if overview.places.at(1) != () {
  section("When the fire may reach each place", note: "chance, and times if it does: one run in ten is sooner than “early”")
  listing(overview.places, (2fr, 1fr, 1fr, 1fr, 1fr))
}
#if overview.spared != "" [No run reaches #overview.spared.]

#section("Assumptions")
#text(7.5pt, list(..overview.assumptions))

#if data.sheets != () {
  section("Sheets that follow", note: "and their pages")
  context query(heading.where(level: 1).after(<end-of-briefing>))
    .map(part => link(part.location(), box[#part.body: *#part.location().page()*]))
    .join([ · ])
}
#metadata(none) <end-of-briefing>

#for (sheet, figure) in data.sheets { assignment-sheet(sheet, figure, overview) }

= Resources: required, have and need
In the manner of ICS 215. Each cell gives *required / have / need*. The plan requires the units that
it gives orders to. You have those that are due by the end of the period's first hour. You still need
the others, by the time that they are due.
#for (period, needs) in data.needs {
  block(breakable: false, above: 3.6mm, {
    section(period)
    listing(needs, (auto,) + (1fr,) * (needs.first().len() - 1), bold: (0,))
  })
}
#if data.points.at(1) != () {
  section("All points", note: overview.conventions)
  listing(data.points, (auto, auto, auto, 1fr), bold: (0,))
}

= Air summary
In the manner of ICS 220. Times are local, and the sun's are for level ground.
#boxes((1fr,) * 4, ..("Air to ground", "Air to air", "Flight restriction", "Hazards to flight").map(label => (label, "")))
#listing(data.air.daylight, (30mm,) * 3)
#if data.air.types.at(1) == () [The incident has no aircraft.] else {
  section("Aircraft")
  listing(data.air.types, (30mm, 45mm, 40mm, 30mm))
  section("Missions", note: overview.conventions)
  listing(data.air.missions, (7mm, 26mm, auto, 1fr, auto, auto), bold: (1,))
}
