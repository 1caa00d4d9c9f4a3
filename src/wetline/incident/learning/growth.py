"""How a fire grew between two times, in a few numbers that a run can be held to.

A fire's reach in a direction is how far out its farthest cell lies (its support function). By
Huygens' principle, even growth adds the reach of one ellipse to it, whatever shape the fire had.
So the gain in reach tells the heading, length and width of that ellipse, and neither unburned
islands nor gaps between detections disturb it.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.scenario.grid import Grid

_AZIMUTHS = np.linspace(0, math.tau, 72, endpoint=False)  # clockwise from the grid's up
_RIGHT, _UP = np.sin(_AZIMUTHS), np.cos(_AZIMUTHS)

# Assumptions: what the model gets wrong even in the right weather, as standard deviations.
HEADING_ERROR_RAD = math.radians(3)
SIZE_ERROR = 0.05


class Growth(NamedTuple):
    heading_rad: float  # clockwise from the grid's up
    drift_m: float  # how far the middle moved that way
    head_m: float
    width_m: float  # of both flanks together
    area_m2: float


def reach_m(grid: Grid, cells: Ints) -> Floats:
    """How far flat `cells` extend in each direction, from the grid's corner."""
    if not len(cells):
        return np.full(len(_AZIMUTHS), -np.inf)
    rows, cols = np.divmod(cells.astype(np.intp), grid.cols)
    left, right = np.full(grid.rows, grid.cols), np.full(grid.rows, -1)
    np.minimum.at(left, rows, cols)
    np.maximum.at(right, rows, cols)
    used = np.flatnonzero(right >= 0)[:, None]
    sideways = np.maximum(left[used] * _RIGHT, right[used] * _RIGHT)
    return np.asarray((sideways - used * _UP).max(axis=0) * grid.cell_size_m)


def growth(grid: Grid, before_m: Floats, added: Ints) -> Growth:
    """What the cells `added` make of a fire whose reach was `before_m`."""
    gain = np.maximum(reach_m(grid, added) - before_m, 0)
    right, up = 2 * float((gain * _RIGHT).mean()), 2 * float((gain * _UP).mean())
    heading = math.atan2(right, up)
    sides = heading - math.pi / 2, heading + math.pi / 2
    width = float(np.interp(sides, _AZIMUTHS, gain, period=math.tau).sum())
    area = len(added) * grid.cell_size_m**2
    return Growth(heading, math.hypot(right, up), float(gain.max()), width, area)


class ObservedGrowth:
    """An observed growth whose edge is placed to within `error_m`.

    `edge_m` is the length of that edge, or None where the area inside it was not seen.
    """

    def __init__(self, seen: Growth, error_m: float, edge_m: float | None) -> None:
        self.seen, self.error_m = seen, error_m
        # Adding what cannot be resolved keeps the logarithm of no growth finite.
        floors = [error_m, 2 * error_m] + ([] if edge_m is None else [error_m * edge_m / 4])
        self._floors = np.array(floors)
        self._sizes = self._sizes_of(seen)
        vague = math.atan2(math.hypot(error_m, SIZE_ERROR * seen.width_m), 2 * seen.drift_m)
        self.survey_errors = np.array([vague, *floors / self._sizes])
        self.model_errors = np.array([HEADING_ERROR_RAD, *[SIZE_ERROR] * len(floors)])

    def misfit(self, run: Growth) -> Floats:
        """Beside the errors: the turn in radians, then the logarithms of ratios of size."""
        turn = math.remainder(run.heading_rad - self.seen.heading_rad, math.tau)
        return np.array([turn, *np.log(self._sizes_of(run) / self._sizes)])

    def _sizes_of(self, one: Growth) -> Floats:
        sizes = (one.head_m, one.width_m, one.area_m2)[: len(self._floors)]
        return np.asarray(self._floors + sizes)
