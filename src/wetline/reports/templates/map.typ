// Maps, from what `maps.printing.Plates` gives. Lengths arrive as millimetres.
#import "type.typ": haloed, one-line

#let map-text(label) = {
  set text(size: label.size * 1mm, fill: rgb(label.colour), weight: if label.bold { 600 } else { 400 })
  let words = one-line(label.words)
  let body = if label.halo { haloed(words, 0.6mm) } else { words }
  if label.turn_deg != 0 { body = rotate(label.turn_deg * 1deg, body) }
  place(dx: (label.x - 60) * 1mm, dy: (label.y - 5) * 1mm, box(width: 120mm, height: 10mm, align(center + horizon, body)))
}

#let map-panel(map) = box(width: map.width * 1mm, height: map.height * 1mm, clip: true, {
  for layer in map.layers { place(image(layer, width: 100%, height: 100%)) }
  for label in map.texts { map-text(label) }
  place(rect(width: 100%, height: 100%, stroke: 0.5mm))
})

#let map-legend(figure, sources) = {
  set text(size: 6.8pt)
  set par(leading: 0.45em)
  for (name, sample) in figure.legend {
    box(box(image(sample, width: 8mm), height: 2.6mm, baseline: 0.4mm, inset: (y: -0.9mm)) + h(0.6mm) + name)
    h(2.2mm, weak: true)
  }
  linebreak()
  [#figure.scale #figure.notes #sources]
}

#let map-figure(figure, sources) = block(breakable: false, {
  stack(dir: ltr, spacing: 1fr, ..figure.maps.map(map-panel))
  v(1.6mm, weak: true)
  map-legend(figure, sources)
})
