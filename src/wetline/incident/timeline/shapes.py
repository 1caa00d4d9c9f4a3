"""From what is drawn on a map to cells, and back."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Ints
from wetline.errors import InputError
from wetline.incident.timeline.records import LonLat
from wetline.model.state import Cell
from wetline.scenario.grid import Grid


def wrapped(points: Sequence[LonLat]) -> list[LonLat]:
    """The same points, moved by whole turns so that the first lies between ±180°."""
    shift = 360 * round(points[0][0] / 360)
    return [(lon - shift, lat) for lon, lat in points]


def drawn(points: Sequence[LonLat]) -> BaseGeometry:
    """A point, a line between two, or the area inside an outline, which may cross itself."""
    points = wrapped(points)
    if len(points) < 3:
        return line_through(points)
    area = shapely.make_valid(shapely.Polygon(points), method="structure", keep_collapsed=False)
    return line_through(points) if area.is_empty else area


def line_through(points: Sequence[LonLat]) -> BaseGeometry:
    return shapely.LineString(points) if len(set(points)) > 1 else shapely.Point(points[0])


def cell_of(grid: Grid, point: LonLat) -> Cell:
    if (cell := grid.cell_at(*point)) is None:
        raise InputError("that is off the map", "Choose a place inside the map's outline.")
    return cell


def lonlats(grid: Grid, cells: ArrayLike) -> tuple[LonLat, ...]:
    """The centres of (row, column) pairs, with no jump at the antimeridian."""
    lon, lat = grid.to_lonlat(*np.reshape(cells, (-1, 2)).T)
    lon = lon - 360 * np.round((lon - grid.centre[0]) / 360)
    return tuple(zip(lon.round(6).tolist(), lat.round(6).tolist(), strict=True))


def smoothed(grid: Grid, cells: ArrayLike, by_cells: float = 0.72) -> tuple[LonLat, ...]:
    """A line of (row, column) pairs, without the stair steps of cells."""
    points = np.reshape(cells, (-1, 2))
    if len(points) > 2:
        points = shapely.get_coordinates(shapely.LineString(points).simplify(by_cells))
    return lonlats(grid, points)


def lines_of(grid: Grid, geometry: BaseGeometry) -> list[tuple[LonLat, ...]]:
    """The lines and outlines of a geometry in WGS 84, smoothed."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    lines = [*parts[shapely.get_dimensions(parts) == 1], *shapely.get_rings(parts)]
    return [
        smoothed(grid, np.column_stack(grid.to_rowcol(*shapely.get_coordinates(line).T)), 1.01)
        for line in lines
    ]


def corners(grid: Grid) -> tuple[LonLat, ...]:
    """Clockwise from the top left."""
    bottom, right = grid.rows - 0.5, grid.cols - 0.5
    return lonlats(grid, [(-0.5, -0.5), (-0.5, right), (bottom, right), (bottom, -0.5)])


def overhang_cells(grid: Grid, points: ArrayLike) -> float:
    """How far the outermost of some (longitude, latitude) pairs lies beyond the grid."""
    rows, cols = grid.to_rowcol(*np.reshape(points, (-1, 2)).T)
    beyond = np.max([-rows, rows - grid.rows + 1, -cols, cols - grid.cols + 1]) - 0.5
    return max(float(beyond), 0.0) if np.isfinite(beyond) else math.inf


def perimeter_m(grid: Grid, cells: Ints) -> float:
    """The outer edge of flat `cells`, by Crofton's formula over four directions.

    Adding up the sides of cells would overstate a circle by 27 %.
    """
    if not len(cells):
        return 0.0
    rows, cols = np.divmod(cells, grid.cols)
    free = np.ones((np.ptp(rows) + 3, np.ptp(cols) + 3), bool)
    free[rows - rows.min() + 1, cols - cols.min() + 1] = False
    patches, _ = ndimage.label(free)
    out = patches == patches[0, 0]
    straight = np.count_nonzero(out[1:] != out[:-1]) + np.count_nonzero(out[:, 1:] != out[:, :-1])
    slanted = np.count_nonzero(out[1:, 1:] != out[:-1, :-1])
    slanted += np.count_nonzero(out[1:, :-1] != out[:-1, 1:])
    return float(math.pi / 8 * grid.cell_size_m * (straight + slanted / math.sqrt(2)))
