"""Every order of every unit, in one numbered list."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from wetline.landscape.assignments import Assignment
from wetline.model.state import Cell
from wetline.scenario.grid import Grid
from wetline.scenario.orders import Order
from wetline.scenario.resource_types import STANDARD_TYPES, ResourceType
from wetline.scenario.scenario import Scenario

Means = Literal["hand", "dozer", "hose", "water", "retardant", "abstract"]

_LONGEST_STEP_CELLS = 3
_AIR_GROUP, _ONLY_DIVISION = "Air", "A"


@dataclass(frozen=True, slots=True, eq=False)
class Work:
    number: int  # its mark on the map
    turn: int  # 1 for a unit's first order, 2 for its next
    assignment: Assignment
    order: Order
    means: Means
    division: str
    cells: Sequence[Cell]
    length_m: float
    start_minute: float | None
    end_minute: float | None

    @property
    def is_air(self) -> bool:
        return self.means in ("water", "retardant")

    @property
    def is_on_ground(self) -> bool:
        return self.means in ("hand", "dozer", "hose")

    @property
    def is_at_a_place(self) -> bool:
        return self.order.task in ("protect", "defend")


def list_work(scenario: Scenario, assignments: Sequence[Assignment]) -> list[Work]:
    """In the order of the fleet, and each unit's in the order of time."""
    found: list[Work] = []
    for first in assignments:
        kind = scenario.fleet.type_named(first.unit.type)
        ordered = [(own, own.order) for own in first.sequence() if own.order]
        for turn, (own, order) in enumerate(ordered, 1):
            cells = _worked_cells(own, order)
            steps = np.hypot(*np.diff(np.array(cells), axis=0).T)
            division = own.division or (_AIR_GROUP if kind.moves == "air" else _ONLY_DIVISION)
            length_m = float(steps.sum() * scenario.grid.cell_size_m)
            times = _finite(own.start_minute), _finite(own.end_minute)
            found.append(
                Work(
                    len(found) + 1,
                    turn,
                    own,
                    order,
                    _means(kind),
                    division,
                    cells,
                    length_m,
                    *times,
                )
            )
    return found


def division_title(name: str) -> str:
    """Divisions have letters, and groups have words."""
    if len(name) <= 3 and name.upper() == name:
        return f"Division {name}"
    return name if any(word in name.lower() for word in ("division", "group")) else f"{name} Group"


def trace(grid: Grid, cells: Sequence[Cell]) -> BaseGeometry:
    """Cells as a point or line in WGS 84, without vertices that lie straight between others."""
    if len(set(cells)) == 1:
        return shapely.Point(np.array(grid.to_lonlat(*cells[0])))
    corners = shapely.get_coordinates(shapely.LineString(cells).simplify(0))
    return shapely.LineString(np.column_stack(grid.to_lonlat(*corners.T)))


def _worked_cells(assignment: Assignment, order: Order) -> Sequence[Cell]:
    """The line that a unit is told to work, or else the first stretch of its work.

    Beyond that stretch, its way depends on the fire and on the others, and is no use as an order.
    """
    if order.task not in ("direct", "protect", "defend") or not assignment.path:
        return order.cells
    steps = np.hypot(*np.diff(np.array(assignment.path), axis=0).T)
    return assignment.path[: 1 + int(np.append(steps > _LONGEST_STEP_CELLS, True).argmax())]


def _means(kind: ResourceType) -> Means:
    """Users name their own types, so this goes by what a type can do."""
    if kind.moves != "ground":
        return kind.agent if kind.moves == "air" else "abstract"
    if kind.road_reach_m is not None:
        return "hose"
    return "dozer" if kind.max_sidehill_pct < STANDARD_TYPES["hotshot"].max_sidehill_pct else "hand"


def _finite(minute: float | None) -> float | None:
    return minute if minute is not None and math.isfinite(minute) else None
