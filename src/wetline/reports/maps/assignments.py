"""Orders on a map, with their routes, points and places."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats
from wetline.incident.plans import Plan
from wetline.model.state import Cell
from wetline.reports.fieldwork.waypoints import ON_ROAD, Waypoint
from wetline.reports.fieldwork.work import Work
from wetline.reports.labels import Point, shorten
from wetline.reports.maps.canvas import Canvas
from wetline.reports.maps.symbols import ARROWHEAD, placed
from wetline.reports.maps.window import simplified
from wetline.reports.orders import OrderRow
from wetline.reports.outcomes import urgency
from wetline.reports.teams import teams_of

_MM2_PER_PLACE = 1200
_ALONG_WORK_MM = 2.5  # between the spots that labels keep off
_ALONG_ESCAPE_MM = 4.5  # between arrowheads


def draw_routes(canvas: Canvas, rows: Sequence[OrderRow]) -> None:
    on_ground = [team.first for team in teams_of(rows) if team.first.work.is_on_ground]
    canvas.trace("access", [way for row in on_ground if len(way := _off_road(canvas, row)) > 1])
    ways_out = [_line(canvas, row.escape) for row in on_ground if row.escape]
    canvas.trace("escape", ways_out := [way for way in ways_out if len(way) > 1])
    for way in ways_out:
        for spot, turn_deg in zip(*_along(way, _ALONG_ESCAPE_MM), strict=True):
            canvas.add(placed(ARROWHEAD, spot, turn_deg))


def draw_work(canvas: Canvas, rows: Sequence[OrderRow], others: Sequence[OrderRow] = ()) -> None:
    """Drops lie on top, since their dots let the line below show through."""
    only_air = all(row.work.is_air for row in rows)
    on_ground = (team.first.work for team in teams_of(others) if not team.first.work.is_air)
    canvas.trace("other", [_placed(canvas, line) for work in on_ground for line in shown(work)])
    for row in sorted((team.first for team in teams_of(rows)), key=_height):
        work, pen = row.work, "drop" if row.work.is_air else row.work.order.task
        lines = [_placed(canvas, line) for line in shown(work, only_air)]
        canvas.trace(pen, lines, row.colour)
        canvas.room.block(_along(lines[0], _ALONG_WORK_MM)[0], (0.8, 0.8))


def shown(work: Work, only_air: bool = False) -> list[Sequence[Cell]]:
    """What would clutter a map is left out: an attack after a line, and drops among other work.

    Houses that are defended are dots.
    """
    if work.order.task == "defend":
        return [work.cells, *([cell] for cell in work.assignment.path)]
    if work.order.roving and work.is_air and not only_air:
        return [work.cells[:1]]
    is_whole = only_air if work.is_air else not work.order.then_attack
    return [work.cells, *(work.further if is_whole else ())]


def draw_points(canvas: Canvas, points: Iterable[Waypoint], plan: Plan) -> None:
    """And places, of which those that the fire may reach first are named first.

    All signs go down before any label, so that no label hides one.
    """
    window, places = canvas.window, sorted(plan.without_plan.places, key=urgency)
    spots = window.points(
        shapely.MultiPoint([t.place.geometry.representative_point() for t in places])
    )
    named = [
        (shorten(threat.place.name, 28), (x, y))
        for threat, (x, y), is_shown in zip(
            places, spots.tolist(), window.shows(spots), strict=True
        )
        if is_shown
    ]
    shown = [(point, at) for point in points if (at := _spot(canvas, point.cell))]
    named = named[: int(window.width * window.height / _MM2_PER_PLACE)]
    for _, at in named:
        canvas.sign("Place", at)
    for point, at in shown:
        canvas.sign(point.kind, at, point.turn_deg + 90 * (point.kind == "Division Break"))
    for point, at in shown:
        canvas.name(point.label, at, 2.3)
    for name, at in named:
        canvas.name(name, at, 2.7)


def draw_numbers(canvas: Canvas, rows: Sequence[OrderRow]) -> None:
    """Each at the start of its work."""
    for team in teams_of(rows):
        if at := _spot(canvas, team.first.work.cells[0]):
            canvas.mark(team.numbers, at, team.first.colour)


def draw_divisions(canvas: Canvas, divisions: dict[str, list[OrderRow]]) -> None:
    """Each title beside the middle of its longest line."""
    for title, rows in divisions.items():
        if on_ground := [row.work for row in rows if not row.work.is_air]:
            line = max(on_ground, key=lambda work: work.length_m).cells
            middle = line[len(line) // 2] if len(line) > 2 else tuple(np.mean(line, axis=0))
            if at := _spot(canvas, (middle[0], middle[1])):
                canvas.name(title.replace("Division", "DIV").upper(), at, 3.2)


def _along(line: Floats, every_mm: float) -> tuple[Floats, Floats]:
    """Evenly spaced spots, and the line's heading at each in degrees clockwise from the right."""
    steps = np.diff(line, axis=0)
    gone = np.append(0, np.hypot(*steps.T).cumsum())
    spots = np.arange(every_mm / 2, gone[-1], every_mm)
    points = np.column_stack([np.interp(spots, gone, axis) for axis in line.T])
    across, down = steps[np.searchsorted(gone, spots) - 1].T
    return points, np.degrees(np.arctan2(down, across))


def _line(canvas: Canvas, geometry: BaseGeometry) -> Floats:
    return _smoothed(canvas, canvas.window.points(geometry))


def _height(row: OrderRow) -> tuple[bool, bool]:
    return row.work.is_air, row.work.order.task != "hold"


def _placed(canvas: Canvas, line: Sequence[Cell]) -> Floats:
    return _smoothed(canvas, canvas.window.place(*np.transpose(line)))


def _off_road(canvas: Canvas, row: OrderRow) -> Floats:
    """The way in from the drop point. Up to there, it is the road."""
    route, start = np.array(row.work.assignment.route).reshape(-1, 2), row.stations.drop_point
    if start is None or len(route) < 2:
        return np.empty((0, 2))
    route = route[np.hypot(*(route - start.cell).T).argmin() :] if start.note == ON_ROAD else route
    return _smoothed(canvas, canvas.window.place(*route.T))


def _smoothed(canvas: Canvas, points: Floats) -> Floats:
    """Without the stair steps of cells."""
    return simplified([points], 0.5 * canvas.window.cell_mm)[0] if len(points) > 2 else points


def _spot(canvas: Canvas, cell: tuple[float, float]) -> Point | None:
    at = canvas.window.place(*cell)
    return (float(at[0]), float(at[1])) if canvas.window.shows(at) else None
