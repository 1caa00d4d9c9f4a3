// One line of text on nothing. A point is a pixel.
#import "type.typ": fonts, haloed, one-line
#let data = json("data.json")
#set page(width: auto, height: auto, margin: data.margin * 1pt, fill: none)
#set text(font: fonts, size: data.size * 1pt, fill: rgb(data.colour))
#if data.halo { haloed(one-line(data.text), 3.5pt) } else { box(one-line(data.text)) }
