// What all templates share.
#let fonts = ("Noto Sans", "Noto Sans CJK SC")

// Text on one line, whatever breaks and control characters a name holds.
#let one-line(words) = words.replace(regex("[\\p{Cc}\\p{Zl}\\p{Zp}]+"), " ")

// Text with a white rim, to stand on a map.
#let haloed(body, rim) = box({
  place(text(fill: white, stroke: (paint: white, thickness: rim, join: "round"), body))
  body
})
