// The map for a phone. It starts at the page's corner, which is the picture's known point.
#import "type.typ": fonts, one-line
#import "map.typ": map-legend, map-panel
#let data = json("data.json")
#let map = data.figure.maps.first()
#set page(width: map.width * 1mm, height: auto, margin: 0mm)
#set text(font: fonts, size: 8.5pt)
#set block(spacing: 0mm)
#block(map-panel(map))
#block(inset: 3mm, {
  set par(spacing: 2.5mm)
  par[#text(12pt, strong(one-line(data.incident))) #h(2mm) Plan for #data.span. #strong(data.notice)]
  map-legend(data.figure, data.credits)
})
