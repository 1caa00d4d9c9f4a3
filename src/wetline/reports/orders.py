"""Each unit's order in words and coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from wetline.model.state import Cell
from wetline.reports.reasons import reason
from wetline.reports.wording import METRIC, Units
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

if TYPE_CHECKING:
    from wetline.landscape.assignments import Assignment

LonLat = tuple[float, float]

_LONGEST_STEP_CELLS = 3

# Dark and cool, so that they stand out from the fire's reds and yellows.
_COLOURS = {
    "airplane": "#a3199b",
    "helicopter": "#0b5fd0",
    "uav": "#00808f",
    "engine": "#5b34b8",
    "hotshot": "#08662f",
    "bulldozer": "#1c1c1c",
}


@dataclass(frozen=True, slots=True)
class OrderRow:
    """An assigned unit. Geometries are in WGS 84."""

    number: int  # its mark on the map
    resource: str
    type: str
    task: str
    order: str
    reason: str
    start_minute: float | None  # when it begins work
    length_m: float
    geometry: BaseGeometry  # where it works: a point, or a line from where it starts
    route: BaseGeometry | None
    escape: BaseGeometry | None

    @property
    def colour(self) -> str:
        return colour_of(self.type)

    @property
    def at(self) -> LonLat:
        return _vertex(self.geometry, 0)

    @property
    def to(self) -> LonLat | None:
        return _vertex(self.geometry, -1) if self.length_m else None

    @property
    def refuge(self) -> LonLat | None:
        """Where its escape route ends."""
        return None if self.escape is None else _vertex(self.escape, -1)


def colour_of(unit_type: str) -> str:
    return _COLOURS.get(unit_type, "#37474f")


def order_rows(
    scenario: Scenario, assignments: Sequence[Assignment], units: Units = METRIC
) -> list[OrderRow]:
    """A row for each unit that has an order."""
    grid, rows = scenario.grid, list[OrderRow]()
    for assignment in assignments:
        if (order := assignment.order) is None:
            continue
        path = worked_cells(assignment)
        length_m = float(np.hypot(*np.diff(np.array(path), axis=0).T).sum() * grid.cell_size_m)
        if order.task == "direct":
            words = f"Direct attack, {'clockwise' if order.clockwise else 'anticlockwise'}"
        elif order.task == "line":
            words = f"Indirect line, {units.length(length_m)}"
        else:
            words = f"Protect {_place_at(scenario, order.cells[0])}"
        if order.then_attack and order.task != "direct":
            words += ", then attack"
        start = assignment.start_minute
        rows.append(
            OrderRow(
                number=len(rows) + 1,
                resource=assignment.unit.name,
                type=assignment.unit.type,
                task=order.task,
                order=words,
                reason=reason(assignment.rationale, units),
                start_minute=start if start is not None and np.isfinite(start) else None,
                length_m=length_m,
                geometry=_trace(grid, path),
                route=_trace(grid, assignment.route) if assignment.route else None,
                escape=_trace(grid, assignment.escape) if assignment.escape else None,
            )
        )
    return rows


def worked_cells(assignment: Assignment) -> Sequence[Cell]:
    """The line that a unit is told to build, or else the first stretch of its work.

    Beyond that stretch, its way depends on the fire and on the others, and is no use as an order.
    """
    order = assignment.order
    if order is None or order.task == "line" or not assignment.path:
        return order.cells if order else ()
    steps = np.hypot(*np.diff(np.array(assignment.path), axis=0).T)
    return assignment.path[: 1 + int(np.append(steps > _LONGEST_STEP_CELLS, True).argmax())]


def idle_rows(assignments: Sequence[Assignment]) -> list[tuple[str, str]]:
    """The names of the units without an order, gathered by reason."""
    names: dict[str, list[str]] = {}
    for assignment in assignments:
        if assignment.order is None:
            names.setdefault(reason(assignment.rationale), []).append(assignment.unit.name)
    return [(", ".join(group), why) for why, group in names.items()]


def _trace(grid: Grid, cells: Sequence[Cell]) -> BaseGeometry:
    """Cells as a line, without the vertices that lie straight between their neighbours."""
    if len(set(cells)) == 1:
        return shapely.Point(np.array(grid.to_lonlat(*cells[0])))
    corners = shapely.get_coordinates(shapely.LineString(cells).simplify(0))
    return shapely.LineString(np.column_stack(grid.to_lonlat(*corners.T)))


def _vertex(geometry: BaseGeometry, index: int) -> LonLat:
    lon, lat = shapely.get_coordinates(geometry)[index].round(5).tolist()
    return lon, lat


def _place_at(scenario: Scenario, cell: Cell) -> str:
    grid = scenario.grid
    here = grid.project(_trace(grid, [cell]))
    near = [(grid.project(p.geometry).distance(here), p.name) for p in scenario.values.places]
    distance_m, name = min(near, default=(np.inf, ""))
    return name if distance_m <= 2 * grid.cell_size_m else "this position"
