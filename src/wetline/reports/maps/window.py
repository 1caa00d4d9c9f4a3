"""The piece of ground that one map shows, and where on the paper each cell falls."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import contourpy
import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats, Ints
from wetline.incident.burn_map import BurnMap
from wetline.incident.forecast import LIKELY
from wetline.reports.wording import Notation
from wetline.scenario.grid import Grid

# The scales of printed maps, in thousands, so that a navigator's ruler fits.
_METRIC_SCALES = (2.5, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200, 250)
_US_SCALES = (3, 6, 9, 12, 18, 24, 30, 36, 48, 63.36, 80, 100, 126.72, 150, 200, 250)
_MARGIN_MM = 10
_LARGEST_CELL_MM = 6  # Any larger would promise a precision that the model lacks.
_SMALLEST_SAMPLE_MM = 0.5
_TOLERANCE_MM = 0.08


@dataclass(frozen=True)
class MapWindow:
    """`top` and `left` count cells from the grid's corner, and may lie outside it."""

    grid: Grid
    top: float
    left: float
    width: float
    height: float
    scale: float  # 24,000 for 1:24,000

    @classmethod
    def around(
        cls, grid: Grid, cells: Ints, size: tuple[float, float], units: Notation
    ) -> MapWindow:
        """The largest usual scale at which the flat indices `cells` fit on paper of `size`."""
        rows, cols = np.divmod(cells if len(cells) else [0, grid.rows * grid.cols - 1], grid.cols)
        cell_mm = min(
            (size[0] - 2 * _MARGIN_MM) / (np.ptp(cols) + 1),
            (size[1] - 2 * _MARGIN_MM) / (np.ptp(rows) + 1),
            _LARGEST_CELL_MM,
        )
        whole_mm = min(size[0] / grid.cols, size[1] / grid.rows, _LARGEST_CELL_MM)
        least = grid.cell_size_m / max(cell_mm, whole_mm)  # The grid's edge needs no margin.
        usual = _US_SCALES if units.chains else _METRIC_SCALES
        thousands = next((each for each in usual if each >= least), 50 * math.ceil(least / 50))
        across, down = (side * thousands / grid.cell_size_m for side in size)
        top, left = _start(rows, down, grid.rows), _start(cols, across, grid.cols)
        return cls(grid, top, left, *size, 1000 * thousands)

    @property
    def metres_per_mm(self) -> float:
        return self.scale / 1000

    @property
    def cell_mm(self) -> float:
        return self.grid.cell_size_m / self.metres_per_mm

    def place(self, row: ArrayLike, col: ArrayLike) -> Floats:
        """The (x, y) of cells' centres, with the shape (..., 2)."""
        offsets = np.asarray(col) + 0.5 - self.left, np.asarray(row) + 0.5 - self.top
        return np.asarray(np.stack(offsets, axis=-1) * self.cell_mm)

    def points(self, geometry: BaseGeometry) -> Floats:
        """The (x, y) of the vertices of a WGS 84 geometry."""
        return self.place(*self.grid.to_rowcol(*shapely.get_coordinates(geometry).T))

    def lonlat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        row, col = y / self.cell_mm + self.top - 0.5, x / self.cell_mm + self.left - 0.5
        return self.grid.to_lonlat(row, col)

    def shows(self, points: Floats) -> NDArray[np.bool_]:
        return np.asarray(((points > 0) & (points < (self.width, self.height))).all(axis=-1))

    def meets(self, lines: Sequence[Floats]) -> bool:
        """Whether the box round any of the lines overlaps the paper."""
        size = self.width, self.height
        return any((line.max(0) > 0).all() and (line.min(0) < size).all() for line in lines)

    @cached_property
    def samples(self) -> tuple[slice, slice]:
        """The rows and columns to draw. Where cells are too small to see, only every few."""
        stride = math.ceil(_SMALLEST_SAMPLE_MM / self.cell_mm)

        def span(start: float, side_mm: float, limit: int) -> slice:
            stop = math.ceil(start + side_mm / self.cell_mm) + 2 * stride
            return slice(max(math.floor(start) - 2 * stride, 0), min(stop, limit), stride)

        rows, cols = self.grid.shape
        return span(self.top, self.height, rows), span(self.left, self.width, cols)

    def place_samples(self, row: ArrayLike, col: ArrayLike) -> Floats:
        """`place`, for indices into `layer[self.samples]`."""
        down, across = self.samples
        row, col = np.asarray(row), np.asarray(col)
        return self.place(down.start + row * down.step, across.start + col * across.step)

    def scatter(self, cells: Ints, values: Floats | float = 1.0) -> Floats:
        """Values at flat indices as an array of samples, each the greatest of its cells."""
        down, across = self.samples
        near = (cells >= down.start * self.grid.cols) & (cells < down.stop * self.grid.cols)
        rows, cols = np.divmod(cells[near], self.grid.cols)
        rows, cols = (rows - down.start) // down.step, (cols - across.start) // across.step
        shape = [len(range(each.start, each.stop, each.step)) for each in self.samples]
        inside = (cols >= 0) & (cols < shape[1])
        field, kept = (
            np.zeros(shape, np.float32),
            np.broadcast_to(values, cells.shape)[near][inside],
        )
        np.maximum.at(field, (rows[inside], cols[inside]), kept.astype(np.float32))
        return field

    def sampled(self, burn: BurnMap) -> tuple[Floats, Floats]:
        """Each sample's greatest chance, and when fire first comes to a likely cell of it."""
        if burn not in self._burns:
            chance = self.scatter(burn.cells, burn.probability)
            last = float(burn.arrival_minutes.max(initial=0)) + 1
            early = np.where(burn.probability >= LIKELY, last - burn.arrival_minutes, 0)
            self._burns[burn] = chance, last - self.scatter(burn.cells, early)
        return self._burns[burn]

    @cached_property
    def _burns(self) -> dict[BurnMap, tuple[Floats, Floats]]:
        return {}

    def marked(self, layer: NDArray[Any]) -> NDArray[np.bool_]:
        """The samples with any cell set, so that no thin road or lone house is lost."""
        down, across = self.samples
        rows, cols = np.nonzero(layer[down.start : down.stop, across.start : across.stop])
        return self.scatter((rows + down.start) * self.grid.cols + cols + across.start) > 0

    def rings(
        self, field: NDArray[Any], level: float = 0.5, hole_mm2: float = 0, patch_mm2: float = 0
    ) -> list[Floats]:
        """The outlines of the samples at or above `level`, but for smaller holes and patches."""
        heights = np.pad(field.astype(np.float32), 1)
        tracer = contourpy.contour_generator(z=heights, line_type="ChunkCombinedOffset")
        (corners,), (starts,) = cast("tuple[list[Any], list[Any]]", tracer.lines(level - 1e-4))
        if corners is None:
            return []
        points = self.place_samples(corners[:, 1] - 1, corners[:, 0] - 1)
        x, y = points.T
        swept = np.append(0, np.cumsum(x[:-1] * y[1:] - x[1:] * y[:-1])) / 2
        areas = swept[starts[1:] - 1] - swept[starts[:-1]]  # Those of holes are negative.
        kept = np.flatnonzero((areas >= patch_mm2) | (areas <= -hole_mm2))
        return simplified([points[starts[at] : starts[at + 1]] for at in kept])


def simplified(lines: list[Floats], tolerance_mm: float = _TOLERANCE_MM) -> list[Floats]:
    if not lines:
        return []
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    shapes = shapely.linestrings(np.concatenate(lines), indices=owners)
    return vertices(shapely.simplify(shapes, tolerance_mm, preserve_topology=False))


def vertices(shapes: Any) -> list[Floats]:
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    return np.split(points, np.flatnonzero(np.diff(owners)) + 1) if len(points) else []


def _start(cells: Ints, span: float, limit: int) -> float:
    """Centred on the cells, but moved onto the grid as far as it fits."""
    if span >= limit:
        return (limit - span) / 2
    return float(np.clip((cells.min() + cells.max() + 1 - span) / 2, 0, limit - span))
