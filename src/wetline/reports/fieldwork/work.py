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
from wetline.landscape.divisions import AIR_GROUP
from wetline.landscape.stretches import gap_cells, length_cells, stretches
from wetline.model.state import Cell
from wetline.scenario.grid import Grid
from wetline.scenario.lines import rasterise
from wetline.scenario.orders import Order, course
from wetline.scenario.resource_types import STANDARD_TYPES, ResourceType
from wetline.scenario.scenario import Scenario

Means = Literal["hand", "dozer", "hose", "water", "retardant", "abstract"]

_ONLY_DIVISION = "A"
_UNFINISHED = 0.8  # of a line


@dataclass(frozen=True, slots=True, eq=False)
class Work:
    number: int  # its mark on the map
    turn: int  # 1 for a unit's first order, 2 for its next
    assignment: Assignment
    order: Order
    means: Means
    division: str
    cells: Sequence[Cell]  # the corners of its line, or of its leading stretch of the fire's edge
    length_m: float
    further: Sequence[Sequence[Cell]]  # other stretches of the edge that it works
    further_m: float
    shape: shapely.MultiLineString  # all of that, in rows and columns
    done_m: float | None  # of a line that it does not get through in the stated weather
    start_minute: float | None
    end_minute: float | None
    done_minute: float | None  # when its last work on the line itself is done
    has_moved_on: bool = False  # from where it was ordered, in a later period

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
    """In the order of the fleet, and each unit's in the order of time.

    Units that do the same work get numbers that follow each other.
    """
    found, ranks = list[tuple[int, int, Assignment, Order]](), dict[object, int]()
    for first in assignments:
        ordered = [(own, own.order) for own in first.sequence() if own.order]
        doings = tuple(
            (own.division, order.task, own.path or order.cells) for own, order in ordered
        )
        rank = ranks.setdefault((first.unit.type, doings), len(ranks))
        found += [(rank, turn, own, order) for turn, (own, order) in enumerate(ordered, 1)]
    in_turn = sorted(range(len(found)), key=lambda at: found[at][:2])
    numbers = {at: number for number, at in enumerate(in_turn, 1)}
    return [work_of(scenario, numbers[at], *one[1:]) for at, one in enumerate(found)]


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


def work_of(scenario: Scenario, number: int, turn: int, own: Assignment, order: Order) -> Work:
    kind, cell_m = scenario.fleet.type_named(own.unit.type), scenario.grid.cell_size_m
    flies, terrain = kind.moves == "air", scenario.terrain

    def is_barred(start: Cell, end: Cell) -> bool:
        between = () if flies else rasterise([start, end])
        return any(terrain.classes[terrain.fuel[cell]].model == "water" for cell in between)

    def joined(path: Sequence[Cell]) -> list[list[Cell]]:
        return stretches(path, gap_cells(cell_m, flies), is_barred, flies) if path else []

    cells: Sequence[Cell] = course(order)
    further, done, done_minute = [], None, None
    if order.task in ("direct", "protect") and own.path:
        cells, *further = joined(own.path)
    elif order.task not in ("defend", "hold") and len(own.path) > 1:
        done, built = _progress(order, own.path)
        done_minute, beyond = (own.path_minutes or [None] * built)[built - 1], own.path[built:]
        further = [line for line in joined(beyond) if len(line) > 1] if order.then_attack else []
    length_m = length_cells(cells) * cell_m
    return Work(
        number,
        turn,
        own,
        order,
        _means(kind),
        own.division or (AIR_GROUP if flies else _ONLY_DIVISION),
        cells,
        length_m,
        further,
        sum(map(length_cells, further)) * cell_m,
        shapely.MultiLineString([[line[0], *line] for line in (cells, *further)]),
        done * length_m if done and done < _UNFINISHED else None,
        _finite(own.start_minute),
        _finite(own.end_minute),
        done_minute,
    )


def _progress(order: Order, path: Sequence[Cell]) -> tuple[float, int]:
    """The share of its line that a unit gets through, and in how many cells of its path."""
    if len(set(order.cells)) < 2:
        return 1.0, 1
    line, spots = shapely.LineString(order.cells), shapely.points(np.array(path, float))
    is_on = shapely.dwithin(line, spots, 1.5)
    if not is_on.any():
        return 0.0, 1
    last = int(np.where(is_on, shapely.line_locate_point(line, spots), -1).argmax())
    return float((line.project(shapely.Point(path[last])) + 1) / line.length), last + 1


def _means(kind: ResourceType) -> Means:
    """Users name their own types, so this goes by what a type can do."""
    if kind.moves != "ground":
        return kind.agent if kind.moves == "air" else "abstract"
    if kind.road_reach_m is not None:
        return "hose"
    return "dozer" if kind.max_sidehill_pct < STANDARD_TYPES["hotshot"].max_sidehill_pct else "hand"


def _finite(minute: float | None) -> float | None:
    return minute if minute is not None and math.isfinite(minute) else None
