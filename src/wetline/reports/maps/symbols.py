"""How each thing is drawn, as SVG. No two differ by colour alone."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from wetline._arrays import Floats
from wetline.reports import palette

INK, PAPER = "#111111", "#ffffff"
CONTOUR, WATER_EDGE = "#8a6a45", "#2f6690"
ARROWHEAD = f'<path d="M1,0 -0.8,0.9V-0.9z" fill="{palette.ESCAPE}"/>'
_OWN = ""  # stands for the colour of the unit


class Stroke(NamedTuple):
    colour: str
    width: float
    dashes: str = "none"
    cap: str = "butt"


class Pen(NamedTuple):
    """A kind of line: its name in the legend, and its strokes from the bottom up."""

    name: str
    strokes: tuple[Stroke, ...]
    fill: str = "none"
    opacity: float = 1.0
    ornament: str = ""  # a sign that is repeated along the line, pointing right

    def draw(self, path: str, colour: str = INK) -> str:
        area = f'<path d="{path}" fill="{self.fill}" fill-opacity="{self.opacity}"/>'
        return area * (self.fill != "none") + "".join(
            f'<path d="{path}" stroke="{own or colour}" stroke-width="{width}" '
            f'stroke-dasharray="{dashes}" stroke-linecap="{cap}"/>'
            for own, width, dashes, cap in self.strokes
        )


def _work(name: str, *strokes: Stroke) -> Pen:
    rim = Stroke(PAPER, max(stroke.width for stroke in strokes) + 0.4, cap="round")
    return Pen(name, (rim, *strokes))


_DASHED = Stroke(palette.FIRE_EDGE, 0.35, "2 1")

PENS = {
    "contour": Pen("", (Stroke("#b09a7e", 0.08),)),
    "index contour": Pen("Contour", (Stroke(CONTOUR, 0.16),)),
    "graticule": Pen("", (Stroke("#44505c", 0.1),)),
    "water": Pen("Water", (Stroke(WATER_EDGE, 0.2),), "#bcd9ee"),
    "road": Pen("Road", (Stroke("#333333", 0.8, cap="round"), Stroke(PAPER, 0.45, cap="round"))),
    "burned": Pen("Already burned", (Stroke("#574b45", 0.2),), palette.MARKS["burned"], 0.3),
    "closed": Pen("Closed area", (Stroke("#444444", 0.4, "2 0.6 0.4 0.6"),), "#555555", 0.18),
    "fire": Pen("Fire now", (Stroke(palette.FIRE_EDGE, 0.5),), palette.RAMPS["fire"][3], 0.42),
    "quiet edge": Pen("Edge that is probably out", (Stroke(PAPER, 0.9), Stroke(INK, 0.45))),
    "likely": Pen("Likely", (Stroke(palette.FIRE_EDGE, 0.35),), palette.RAMPS["fire"][1], 0.25),
    "likely edge": Pen("Likely", (Stroke(palette.FIRE_EDGE, 0.35),)),
    "worst": Pen("Plausible worst", (_DASHED,), palette.RAMPS["fire"][0], 0.16),
    "worst edge": Pen("Plausible worst", (_DASHED,)),
    "unfought": Pen("Likely with no suppression", (Stroke("#333333", 0.4, "0 0.9", "round"),)),
    "hour": Pen("Likely edge by the time shown", (Stroke(palette.FIRE_EDGE, 0.15),)),
    "inset": Pen("Close-up", (Stroke(INK, 0.3),)),
    "leader": Pen("", (Stroke(_OWN, 0.2),)),
    "access": Pen("Way in", (Stroke(INK, 0.25, "0.8 0.6"),)),
    "escape": _work("Escape route", Stroke(palette.ESCAPE, 0.4))._replace(ornament=ARROWHEAD),
    "other": Pen("Work of other divisions", (Stroke("#666666", 0.55, cap="round"),)),
    "drop": _work("Air drops", Stroke(_OWN, 1.0, "0 1.35", "round")),
    "direct": _work("Direct attack", Stroke(_OWN, 0.85, cap="round")),
    "line": _work("Indirect line", Stroke(_OWN, 0.45), Stroke(_OWN, 1.6, "0.35 1.1")),
    "improve": _work("Road as line", Stroke(_OWN, 1.4), Stroke(PAPER, 0.7, "1.2 1.2")),
    "burnout": _work(
        "Burnout", Stroke(_OWN, 1.7, "1.7 0.7"), Stroke(palette.SAFETY_ZONE, 0.8, "0 0.45 0.8 1.15")
    ),
    "hold": _work("Hold and mop up", Stroke(_OWN, 1.3), Stroke(PAPER, 0.45)),
    "protect": _work("Line round a place", Stroke(_OWN, 0.9, "0.9 0.5")),
    "defend": _work("Defend houses", Stroke(_OWN, 0.3), Stroke(_OWN, 1.5, "0 2.4", "round")),
}

_RIM = f'stroke="{INK}" stroke-width="0.25"'
_BLUE = palette.LOGISTICS
_BREAK = "M-2,-1.7Q0,0.2 2,-1.7M-2,1.7Q0,-0.2 2,1.7"

# Each is about 3 mm across, and centred on the origin.
SIGNS = {
    "Drop Point": f'<circle r="1.3" fill="{_BLUE}" stroke="{PAPER}" stroke-width="0.35"/>',
    "Division Break": f'<path d="{_BREAK}" stroke="{PAPER}" stroke-width="1.2"/>'
    f'<path d="{_BREAK}" stroke="{INK}" stroke-width="0.55"/>',
    "Safety Zone": f'<path d="M0,-2 2,0 0,2 -2,0z" fill="{palette.SAFETY_ZONE}" {_RIM}/>'
    f'<path d="M0.5,-0.65C-0.9,-1.3 -0.9,-0.1 0,0S0.9,1.3 -0.5,0.65" {_RIM}/>',
    "Trigger Point": f'<path d="M0,-1.9 1.8,1.3H-1.8z" fill="{palette.TRIGGER}" {_RIM}/>'
    f'<path d="M0,-0.8V0.3M0,0.55V0.95" stroke="{INK}" stroke-width="0.35"/>',
    "Dip Site": f'<circle r="1.5" fill="{PAPER}" stroke="{_BLUE}" stroke-width="0.35"/>'
    f'<path d="M-0.9,-0.5 -0.45,0.7 0,-0.3 0.45,0.7 0.9,-0.5" {_RIM}/>',
    "Staging Area": f'<path d="M-1.3,-1.3h2.6v2.6h-2.6z" fill="{PAPER}" stroke="{_BLUE}" '
    'stroke-width="0.6"/>',
    "Place": f'<circle r="0.9" fill="{PAPER}" {_RIM}/><circle r="0.4" fill="{INK}"/>',
    "Fire Now": f'<path d="M0,-2.2C2.6,0.4 1.6,1.8 0,1.8S-2.2,0.6 -1,-1L-0.4,0z" {_RIM} '
    f'fill="{palette.RAMPS["fire"][3]}"/>',
    "Buildings": '<path d="M-1.5,-1h.8v.8h-.8zM0,0h.8v.8h-.8zM.6,-1.2h.8v.8h-.8z" fill="#333"/>',
}
ARROW = f'<path d="M0,-3.4 2,2.8 0,1.4 -2,2.8z" fill="{INK}" stroke="{PAPER}" stroke-width="0.3"/>'


def path_of(lines: Iterable[Floats]) -> str:
    """A single point becomes a line of no length, which round caps draw as a dot."""
    return "".join(
        "M" + ("%.2f,%.2f " * len(line)) % tuple(line.ravel().tolist()) + "h0" * (len(line) == 1)
        for line in lines
    )


def placed(sign: str, at: Iterable[float], turn_deg: float = 0) -> str:
    x, y = at
    return f'<g transform="translate({x:.2f},{y:.2f}) rotate({turn_deg:.0f})">{sign}</g>'


def svg(width: float, height: float, shapes: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" '
        f'fill="none" fill-rule="evenodd" stroke-linejoin="round">{shapes}</svg>'
    )
