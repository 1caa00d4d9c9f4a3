"""The ground as a picture, under the briefing's map and the video."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from wetline._arrays import Floats, Ints
from wetline.reports.palette import rgb as rgb
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

OFF_MAP = "#f1f1ef"
BURNED = "#77706b"
ROAD = "#fffdf5"
SETTLED = "#7d6bb0"
WATER = "#9cc4e0"

_FEWEST_CELLS = 24
_MARGIN = 1.25


@dataclass(frozen=True, slots=True)
class Viewport:
    """A part of a grid, in cells from its upper left corner. It may reach past the edges."""

    top: float
    left: float
    rows: float
    cols: float

    @classmethod
    def around(cls, grid: Grid, cells: Ints, aspect: float) -> Viewport:
        """A window `aspect` times as wide as high, with room around the flat indices `cells`."""
        rows, cols = np.divmod(cells if len(cells) else [0, math.prod(grid.shape) - 1], grid.cols)
        tall = min(_MARGIN * (np.ptp(rows) + 1), grid.rows)
        wide = min(_MARGIN * (np.ptp(cols) + 1), grid.cols)
        height = float(max(tall, wide / aspect, _FEWEST_CELLS))
        width = height * aspect
        return cls(_start(rows, height, grid.rows), _start(cols, width, grid.cols), height, width)

    def place(self, row: ArrayLike, col: ArrayLike, width: float) -> Floats:
        """The (x, y) of cells' centres in a picture of the window, with the shape (..., 2)."""
        offsets = np.asarray(col) + 0.5 - self.left, np.asarray(row) + 0.5 - self.top
        return np.asarray(np.stack(offsets, axis=-1) * (width / self.cols))

    def size(self, width_px: int) -> tuple[int, int]:
        return width_px, round(width_px * self.rows / self.cols)

    def under(self, width_px: int) -> tuple[Ints, Ints]:
        """The grid's row under each row of pixels, and its column under each column."""
        width, height = self.size(width_px)
        rows = self.top + (np.arange(height) + 0.5) * self.rows / height
        cols = self.left + (np.arange(width) + 0.5) * self.cols / width
        return np.floor(rows).astype(np.intp), np.floor(cols).astype(np.intp)

    def sample(self, layer: NDArray[Any], width_px: int, outside: float = 0) -> NDArray[Any]:
        """A layer's value at each pixel."""
        rows, cols = self.under(width_px)
        found = layer[rows.clip(0, len(layer) - 1)].take(cols, axis=1, mode="clip")
        found[(rows < 0) | (rows >= len(layer))] = outside
        found[:, (cols < 0) | (cols >= layer.shape[1])] = outside
        return np.asarray(found)


def basemap(scenario: Scenario, window: Viewport, width_px: int) -> Image.Image:
    """Fuel, relief, water, roads, settlement and old burns."""
    terrain, values = scenario.terrain, scenario.values
    palette = np.array([rgb(fuel.colour) for fuel in terrain.classes])
    picture = (0.72 * palette + 0.28 * 255).take(window.sample(terrain.fuel, width_px), axis=0)
    for layer, colour, opacity in (
        (terrain.water, WATER, 1.0),
        (scenario.burned, BURNED, 0.8),
        (terrain.roads, ROAD, 0.9),
        (values.people, SETTLED, 0.25),
        (values.buildings, SETTLED, 0.6),
    ):
        if layer is not None:
            covered = window.sample(layer, width_px) > 0
            picture[covered] += opacity * (rgb(colour) - picture[covered])
    if terrain.elevation_m is not None:
        picture *= _shade(terrain.elevation_m, scenario.grid, window, width_px)[..., None]
    picture[~window.sample(np.broadcast_to(True, scenario.grid.shape), width_px)] = rgb(OFF_MAP)
    return Image.fromarray(picture.clip(0, 255).astype(np.uint8))


def _shade(elevation_m: Floats, grid: Grid, window: Viewport, width_px: int) -> Floats:
    """Light from the upper left: 1 on level ground. Worked out by cell and then smoothed."""
    coarse_px = max(min(width_px, math.floor(window.cols)), 2)
    rows, cols = window.under(coarse_px)

    def height(down: int, right: int) -> Floats:
        at = np.ix_((rows + down).clip(0, grid.rows - 1), (cols + right).clip(0, grid.cols - 1))
        return np.asarray(elevation_m[at])

    rise = (height(1, 0) - height(-1, 0) + height(0, 1) - height(0, -1)) / (2 * grid.cell_size_m)
    light = Image.fromarray((0.98 + 0.2 * np.tanh(1.3 * rise)).astype(np.float32))
    return np.asarray(light.resize(window.size(width_px), Image.Resampling.BILINEAR))


def _start(cells: Ints, span: float, limit: int) -> float:
    """Centred on the cells, but moved onto the map as far as it fits."""
    if span >= limit:
        return (limit - span) / 2
    return float(np.clip((cells.min() + cells.max() + 1 - span) / 2, 0, limit - span))
