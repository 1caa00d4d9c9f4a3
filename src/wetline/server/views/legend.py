"""The lines and signs of the printed maps, for the page to draw alike."""

from __future__ import annotations

from typing import get_args
from urllib.parse import quote

from wetline.incident.timeline.records import Checked
from wetline.reports.fieldwork.waypoints import WaypointKind
from wetline.reports.maps.symbols import INK, PAPER, PENS, SIGNS, Pen, Stroke
from wetline.reports.palette import FIRE_EDGE, RAMPS
from wetline.scenario.orders import Task

_PX_PER_MM = 4.2
_RIM = Stroke(PAPER, 1.2, cap="round")
_ONLY_HERE = {
    "control": Pen("Your control line", (Stroke(INK, 2.0), Stroke(PAPER, 1.6))),
    "move": Pen("Proposed move", (_RIM, Stroke("", 0.7, cap="round"))),
    "contained": Pen("Contained edge", (_RIM, Stroke(INK, 0.8, cap="round"))),
    "quiet": Pen("Edge that may wake", (_RIM, Stroke(INK, 0.7, "0.7 0.7"))),
    "active": Pen("Active edge", (Stroke(FIRE_EDGE, 1.1), Stroke(RAMPS["fire"][0], 0.45))),
}


class StrokeView(Checked):
    colour: str  # blank for that of the unit
    width_px: float
    dashes_px: list[float]
    is_round: bool


class PenView(Checked):
    name: str
    strokes: list[StrokeView]


def pens() -> dict[str, PenView]:
    """From the bottom up."""
    shared = ("likely edge", "worst", "access", "escape", *get_args(Task), "drop")
    return {
        key: PenView(name=pen.name, strokes=list(map(_stroke, pen.strokes)))
        for key, pen in (_ONLY_HERE | {key: PENS[key] for key in shared}).items()
    }


def signs() -> dict[str, str]:
    """As data: URLs."""
    start = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-2.6 -2.6 5.2 5.2" fill="none">'
    return {
        kind: "data:image/svg+xml," + quote(f"{start}{SIGNS[kind]}</svg>")
        for kind in get_args(WaypointKind)
    }


def _stroke(stroke: Stroke) -> StrokeView:
    dashes = [] if stroke.dashes == "none" else stroke.dashes.split()
    return StrokeView(
        colour=stroke.colour,
        width_px=stroke.width * _PX_PER_MM,
        dashes_px=[float(dash) * _PX_PER_MM for dash in dashes],
        is_round=stroke.cap == "round",
    )
