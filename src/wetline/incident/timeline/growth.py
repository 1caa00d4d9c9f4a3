"""Maps that are made for a fire, and that grow with it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike

from wetline._arrays import Ints
from wetline.errors import InputError
from wetline.incident.timeline.records import LonLat
from wetline.incident.timeline.shapes import drawn, overhang_cells
from wetline.model.state import Action, Cell
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.scenario.grid import Grid
from wetline.scenario.orders import Order, Orders
from wetline.scenario.regrid import PLAIN, plain, regrid
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.zone import with_fixed_offset, zone_at

MOST_CELLS = 9_000_000  # Beyond this, a map is neither grown nor made finer from the page.
_ROOM_CELLS = 20
_MOST_ACROSS = 400  # cells, beyond which a new plain landscape gets larger ones
_WIDEST_FIRE_M = 300_000


def plain_under(points: Sequence[LonLat]) -> Scenario:
    """A fire at a point or inside an outline, on a plain landscape with room around it."""
    fire = drawn(points)
    lon, lat = fire.centroid.x, fire.centroid.y
    small = plain(lon, lat).grid
    across_m = small.cell_size_m * (small.cols + 2 * overhang_cells(small, points))
    if across_m > _WIDEST_FIRE_M:
        cause = f"that fire is more than {_WIDEST_FIRE_M / 1000:.0f} km across"
        raise InputError(cause, "Zoom in and draw it again.")
    size = small.cell_size_m * math.ceil(across_m / small.cell_size_m / _MOST_ACROSS)
    scenario = covering(plain(lon, lat, size), points)
    noon = datetime.now(zone_at(lon, lat)).replace(hour=12, minute=0, second=0, microsecond=0)
    lit = (Ignition(fire),)
    return replace(scenario, start=with_fixed_offset(noon), ignitions=lit, assumptions=(PLAIN,))


def touches_edge(grid: Grid, cells: Ints) -> bool:
    rows, cols = np.divmod(cells, grid.cols)
    return bool(((rows % max(grid.rows - 1, 1) == 0) | (cols % max(grid.cols - 1, 1) == 0)).any())


def grown(scenario: Scenario) -> Scenario | None:
    """The scenario on a map half as wide again, or None if that would be too large."""
    pad = max(max(scenario.grid.shape) // 4, _ROOM_CELLS)
    return regrid(scenario, pad_cells=pad) if _fits(scenario.grid, pad) else None


def covering(scenario: Scenario, points: ArrayLike) -> Scenario:
    """The scenario on a map that holds all of some (longitude, latitude) pairs."""
    if (overhang := overhang_cells(scenario.grid, points)) < 0.01:
        return scenario
    if not _fits(scenario.grid, overhang + _ROOM_CELLS):
        raise InputError("that is too far from the map", "Start a new incident there.")
    return regrid(scenario, pad_cells=math.ceil(overhang) + _ROOM_CELLS)


def carried(action: Action, old: Grid, new: Grid) -> Action:
    """The same orders on a grid that holds the old one."""

    def carry(cell: Cell) -> Cell:
        row, col = new.to_rowcol(*old.to_lonlat(*cell))
        return round(float(row)), round(float(col))

    def moved(order: Order | None) -> Order | None:
        return order and replace(
            order, cells=tuple(map(carry, order.cells)), then=moved(order.then)
        )

    if not isinstance(action, Orders):
        return Action(cell and carry(cell) for cell in action.cells)
    if not isinstance(action, AdvisedOrders):
        return Orders(map(moved, action.orders))
    others = {name: Orders(map(moved, own.orders)) for name, own in action.others.items()}
    return AdvisedOrders(
        map(moved, action.orders), action.strategy, others, action.teams, action.final
    )


def _fits(grid: Grid, pad: float) -> bool:
    return (grid.rows + 2 * pad) * (grid.cols + 2 * pad) <= MOST_CELLS
