"""The edge of an observed fire on the grid: which cells are its rim, and how likely they burn."""

from __future__ import annotations

import numpy as np
import shapely

from wetline._arrays import Floats, Ints
from wetline.scenario.edge import chance_of, zone_of
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Ignition, Scenario


def interior(scenario: Scenario) -> Ints:
    """The flat cells that lie behind the rim of what was observed, and have burned out."""
    seen = [one for one in scenario.ignitions if one.edge and one.minute <= 0]
    parts = [_split(scenario.grid, one)[1] for one in seen]
    return np.unique(np.concatenate([np.empty(0, np.intp), *parts]))


def layers(scenario: Scenario) -> list[Floats]:
    """The chance of being active, and the minute by which a cell must have burned to have it."""
    grid, seen = scenario.grid, [one for one in scenario.ignitions if one.edge]
    if not seen and not scenario.edge_marks:
        return []
    chance, minute = np.ones((2, grid.rows * grid.cols), np.float32)
    minute *= max([0.0, *(mark.minute for mark in scenario.edge_marks)])
    for ignition in seen:
        rim = _split(grid, ignition)[0]
        lines, stretch = shapely.get_parts(
            [grid.project(one.geometry) for one in ignition.edge], return_index=True
        )
        rows, cols = np.divmod(rim, grid.cols)
        centres = shapely.points(*(grid.transform @ (cols + 0.5, rows + 0.5)))
        nearest = shapely.STRtree(lines).nearest(centres)
        chance[rim] = np.array([one.chance for one in ignition.edge])[stretch[nearest]]
        minute[rim] = max(ignition.minute, 0.0)
    for mark in scenario.edge_marks:
        cells = grid.cells_under(zone_of(grid, mark))
        chance[cells], minute[cells] = chance_of(mark), max(mark.minute, 0.0)
    return [chance, minute]


def _split(grid: Grid, ignition: Ignition) -> tuple[Ints, Ints]:
    """The cells that have a neighbour outside the area or off the map, and the others."""
    cells = grid.cells_under(ignition.geometry)
    if not len(cells):
        return cells, cells
    rows, cols = np.divmod(cells, grid.cols)
    rows, cols = rows - rows.min() + 1, cols - cols.min() + 1
    inside = np.zeros((rows.max() + 2, cols.max() + 2), bool)
    inside[rows, cols] = True
    around = [inside[rows + down, cols + right] for down in (-1, 0, 1) for right in (-1, 0, 1)]
    deep = np.logical_and.reduce(around)
    return cells[~deep], cells[deep]
