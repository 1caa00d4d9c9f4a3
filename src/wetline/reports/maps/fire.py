"""The fire on a map: where it is, and where it may get to."""

from __future__ import annotations

import math

import numpy as np
import shapely

from wetline._arrays import Floats
from wetline.incident.burn_map import BurnMap
from wetline.incident.forecast import LIKELY, PLAUSIBLE_WORST
from wetline.incident.plans import Plan
from wetline.reports.maps.canvas import Canvas, MapText
from wetline.reports.maps.symbols import path_of
from wetline.reports.maps.window import MapWindow
from wetline.reports.palette import CHANCES, FIRE_EDGE
from wetline.reports.wording import clock, percent
from wetline.scenario.edge import stretches_of

_OPACITY = 0.5
_SMALLEST_MM2 = 8
_OUTER_HOLE_MM2 = 150  # Rock and lakes inside an outline would only clutter it.
_SIGN_BELOW_MM = 3
_MOST_HOURS = 3
_MOST_SIGNS = 6


def draw_chances(canvas: Canvas, plan: Plan) -> None:
    """The chance of burning with the plan, in bands."""
    window, burn = canvas.window, plan.with_plan.burn
    chance, _ = window.sampled(burn)
    edges = [path_of(window.rings(chance, least, hole_mm2=1)) for least, _ in CHANCES]
    for (least, colour), edge, inner in zip(CHANCES, edges, [*edges[1:], ""], strict=True):
        fill = f'fill="{colour}" fill-opacity="{_OPACITY}"'
        if edge:
            canvas.add(f'<path d="{edge}{inner}" {fill}/>')
        swatch = f'<path d="M-3,-1.3h6v2.6h-6z" {fill} stroke="#999" stroke-width="0.1"/>'
        canvas.explain(f"Chance from {percent(least)}", swatch)


def draw_extents(canvas: Canvas, plan: Plan, pen: str = "worst") -> None:
    """The fire by the end of the run, at its plausible worst and with no suppression.

    These stay the same in every period: nobody should plan an escape by a fire that is on time.
    """
    window, until = canvas.window, clock(plan.scenario, plan.with_plan.until_minute)
    name = f"Likely by {until} with no suppression"
    canvas.trace("unfought", _edge(window, plan.without_plan.burn, LIKELY), name=name)
    name = f"Plausible worst by {until}"
    canvas.trace(pen, _edge(window, plan.with_plan.burn, PLAUSIBLE_WORST), name=name)


def draw_present(canvas: Canvas, plan: Plan) -> None:
    """The fire now. What is known of its edge holds only at the start."""
    window = canvas.window
    rings = window.rings(window.scatter(plan.state.cells), hole_mm2=_SMALLEST_MM2)
    canvas.trace("fire", rings)
    stretches = () if plan.state.minute else stretches_of(plan.scenario)
    quiet = shapely.get_parts([each.geometry for each in stretches if each.chance < LIKELY])
    canvas.trace("quiet edge", [window.points(line) for line in quiet])
    if len(rings) <= _MOST_SIGNS:  # A new start is too small to see.
        for ring in rings:
            x, y = middle = ring.mean(axis=0)
            if np.ptp(ring, axis=0).max() < _SIGN_BELOW_MM and window.shows(middle):
                canvas.sign("Fire Now", (float(x), float(y)))


def draw_likely(canvas: Canvas, plan: Plan, minute: float, pen: str = "likely") -> None:
    edge = _edge(canvas.window, plan.with_plan.burn, LIKELY, minute)
    canvas.trace(pen, edge, name=f"Likely by {clock(plan.scenario, minute)}")


def draw_hours(canvas: Canvas, plan: Plan, start: float, end: float) -> list[MapText]:
    """The likely edge at a few whole hours. Returns their labels, for wherever room is left."""
    window, burn, past = canvas.window, plan.with_plan.burn, plan.scenario.start.minute
    hours = max(math.ceil((end - start) / 60 / (_MOST_HOURS + 1)), 1)
    (chances, arrivals), labels = window.sampled(burn), []
    for minute in np.arange(60 * ((start + past) // 60 + hours) - past, end, 60 * hours).tolist():
        ago = minute - arrivals
        front = window.place_samples(
            *np.nonzero((chances >= LIKELY) & (ago >= 0) & (ago < 15 * hours))
        )
        front, edge = front[window.shows(front)], _edge(window, burn, LIKELY, minute)
        if len(front) and edge:  # The label goes where the fire then advances most.
            canvas.trace("hour", edge)
            points = np.concatenate(edge)
            x, y = points[np.hypot(*(points - np.median(front, axis=0)).T).argmin()].tolist()
            labels.append(MapText(clock(plan.scenario, minute), x, y, 2.2, FIRE_EDGE))
    return labels


def _edge(window: MapWindow, burn: BurnMap, chance: float, by: float = math.inf) -> list[Floats]:
    chances, arrivals = window.sampled(burn)
    field = np.where((chances < LIKELY) | (arrivals <= by + 0.01), chances, 0)
    return window.rings(field, chance, _OUTER_HOLE_MM2, patch_mm2=1)
