"""The ring that protects a place."""

from __future__ import annotations

import math

import numpy as np
import shapely

from wetline._arrays import Floats
from wetline.model.state import Cell

_CLEARANCE_M = 60.0
_NEIGHBOURHOOD_M = 600.0


def ring(worth: Floats, centre: Cell, cell_m: float, threat: Cell, clockwise: bool) -> list[Cell]:
    """Corners of a closed line round all that has `worth` near `centre`.

    It begins a quarter turn before the side that faces `threat`, which is thus built first.
    """
    reach = math.ceil(_NEIGHBOURHOOD_M / cell_m)
    top, left = max(centre[0] - reach, 0), max(centre[1] - reach, 0)
    near = np.argwhere(worth[top : centre[0] + reach + 1, left : centre[1] + reach + 1] > 0)
    points = np.vstack([near + np.array([top, left]), centre])
    clearance = max(_CLEARANCE_M / cell_m, 1.5)
    outline = shapely.MultiPoint(points).convex_hull.buffer(clearance, quad_segs=2).exterior
    corners = shapely.get_coordinates(outline.segmentize(max(outline.length / 16, 2.0)))[:-1]
    middle = corners.mean(axis=0)
    facing = math.atan2(threat[0] - middle[0], threat[1] - middle[1])
    bearings = np.arctan2(corners[:, 0] - middle[0], corners[:, 1] - middle[1]) - facing
    order = np.argsort(((bearings if clockwise else -bearings) + math.pi / 2) % math.tau)
    cells = np.clip(np.rint(corners[[*order, order[0]]]), 0, np.subtract(worth.shape, 1))
    return [(int(row), int(col)) for row, col in cells]
