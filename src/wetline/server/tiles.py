"""A scenario's ground as Web Mercator tiles, so that the map needs no network."""

from __future__ import annotations

import numpy as np
from PIL import Image
from scipy import ndimage

from wetline._arrays import Floats, Ints
from wetline.behavior.fuels import FuelClass
from wetline.reports.basemap import BURNED, ROAD, SETTLED, WATER
from wetline.reports.palette import rgb
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario
from wetline.server.pictures import png

SIZE = 256
HEAVY_LOAD = "#3d2f14"

_PAPER, _PALENESS = "#e6e8d8", 0.48
_SHORE = "#2f5d8a"
_KNOTS = 17  # Positions are exact on this mesh, and linear between.
_SKIRT = 0.15  # of the map's width, over which the relief sinks to the plain around it


def ground_colour(fuel: FuelClass) -> str:
    """Pale, so that red fire differs from green forest in lightness as well as in hue."""
    paled = rgb(fuel.colour) + _PALENESS * fuel.burns * (rgb(_PAPER) - rgb(fuel.colour))
    return "#" + paled.round().astype(np.uint8).tobytes().hex()


def ground_tile(scenario: Scenario, z: int, x: int, y: int) -> bytes:
    """Fuel, its level, water, old burns, roads and settlement, shaded by relief."""
    grid, terrain, values = scenario.grid, scenario.terrain, scenario.values
    rows, cols = _positions(grid, z, x, y)
    inside = (rows > -0.5) & (rows < grid.rows - 0.5) & (cols > -0.5) & (cols < grid.cols - 0.5)
    at, weights = _neighbours(grid, rows[inside], cols[inside])
    fuels = terrain.fuel[at]
    votes = np.stack([((fuels == own) * weights).sum(axis=0) for own in fuels])
    fuel = np.take_along_axis(fuels, votes.argmax(axis=0)[None], axis=0)[0]
    colours = np.array([rgb(ground_colour(kind)) for kind in terrain.classes])[fuel]
    if terrain.load is not None:
        load = (terrain.load[at] * weights).sum(axis=0)[:, None]
        towards = np.where(load > 1, rgb(HEAVY_LOAD), np.float32(255))
        colours += (0.35 * np.abs(np.log2(load.clip(0.3, 3)))) * (towards - colours)
    for layer, colour, opacity in (
        (terrain.water, WATER, 1.0),
        (scenario.burned, BURNED, 0.8),
        (values.people, SETTLED, 0.3),
        (values.buildings, SETTLED, 0.45),
        (terrain.roads, ROAD, 0.9),
    ):
        if layer is not None:
            covered = ((layer[at] > 0) * weights).sum(axis=0)
            share = opacity * (6 * covered - 2.2).clip(0, 1)
            colours += share[:, None] * (rgb(colour) - colours)
    wet = np.array([kind.model == "water" for kind in terrain.classes])[fuels]
    wet |= False if terrain.water is None else terrain.water[at]
    shore = (1 - 6 * np.abs((wet * weights).sum(axis=0) - 0.4)).clip(0)  # tells water apart in grey
    colours += shore[:, None] * (rgb(_SHORE) - colours)
    if terrain.elevation_m is not None:
        colours *= _light(terrain.elevation_m, grid, rows, cols)[inside][:, None]
    tile = np.zeros((SIZE, SIZE, 4), np.uint8)
    tile[inside, :3], tile[inside, 3] = colours.clip(0, 255), 255
    return png(Image.fromarray(tile))


def height_tile(scenario: Scenario, z: int, x: int, y: int) -> bytes:
    """Metres above the map's lowest point, in the Terrarium encoding."""
    grid, elevation_m = scenario.grid, scenario.terrain.elevation_m
    height = np.zeros((SIZE, SIZE), np.float32)
    if elevation_m is not None:
        rows, cols = _positions(grid, z, x, y)
        beyond = np.max([-rows, rows - grid.rows, -cols, cols - grid.cols], axis=0)
        skirt = 1 - (beyond / (_SKIRT * max(grid.shape))).clip(0, 1)
        height = (_sample(elevation_m, rows, cols) - elevation_m[::4, ::4].min()) * skirt
    code = ((height.astype(float) + 32768) * 256).astype(np.uint32)
    return png(Image.fromarray(np.stack([code >> 16, code >> 8, code], axis=-1).astype(np.uint8)))


def _positions(grid: Grid, z: int, x: int, y: int) -> tuple[Floats, Floats]:
    """The row and column under the centre of each pixel."""
    along = np.linspace(0, 1, _KNOTS)
    lon = (x + along) / 2**z * 360 - 180
    lat = np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * (y + along) / 2**z))))
    pixels = (np.arange(SIZE) + 0.5) / SIZE
    weights = (1 - np.abs(pixels[:, None] - along) * (_KNOTS - 1)).clip(0)
    rows, cols = (
        np.einsum("ij,kj->ik", np.einsum("ij,jk->ik", weights, knots), weights)
        for knots in np.nan_to_num(grid.to_rowcol(*np.meshgrid(lon, lat)), True, 1e9, 1e9, -1e9)
    )
    return rows, cols


def _neighbours(grid: Grid, rows: Floats, cols: Floats) -> tuple[tuple[Ints, Ints], Floats]:
    """The four cells around each pixel, and their bilinear weights, which round off corners."""
    down, right = np.array([[0, 0, 1, 1], [0, 1, 0, 1]])[:, :, None]
    near_rows, near_cols = np.floor(rows).astype(int) + down, np.floor(cols).astype(int) + right
    weights = (1 - np.abs(near_rows - rows)) * (1 - np.abs(near_cols - cols))
    at = near_rows.clip(0, grid.rows - 1), near_cols.clip(0, grid.cols - 1)
    return at, weights.astype(np.float32)


def _sample(layer: Floats, rows: Floats, cols: Floats) -> Floats:
    found: Floats = ndimage.map_coordinates(layer, [rows, cols], order=1, mode="nearest")
    return found


def _light(elevation_m: Floats, grid: Grid, rows: Floats, cols: Floats) -> Floats:
    """From the upper left: 1 on level ground."""
    reach = max(1.0, float(np.hypot(rows[0, 1] - rows[0, 0], cols[0, 1] - cols[0, 0])))
    rise = _sample(elevation_m, rows + reach, cols + reach)
    rise -= _sample(elevation_m, rows - reach, cols - reach)
    light: Floats = 0.97 + 0.2 * np.tanh(1.5 * rise / (2 * reach * grid.cell_size_m))
    return light
