"""Cells as small images that the page lays on the map."""

from __future__ import annotations

import base64
import io
from dataclasses import replace

import numpy as np
from PIL import Image

from wetline._arrays import Floats, Ints
from wetline.incident.timeline.records import Checked, LonLat
from wetline.incident.timeline.shapes import corners
from wetline.landscape.state import FireState
from wetline.reports.palette import CHANCES, FIRE_EDGE, MARKS, RAMPS, rgb
from wetline.scenario.grid import Grid

_SHADES = 64
_BURNED, _LINE, _DROP, _RIM = range(_SHADES + 1, _SHADES + 5)
_RIMMED_PX = 900  # A small fire is enlarged up to this, to give it a fine rim.
_LONGEST_SIDE = 4096  # which every graphics card takes as one texture


class Picture(Checked):
    url: str  # a data: URL
    corners: tuple[LonLat, ...]


def fire_picture(grid: Grid, state: FireState, fuel: Floats) -> Picture | None:
    """Burning cells from yellow (full fuel) to red (nearly none), burnt ones, line and drops."""
    shades = np.full(len(fuel), _BURNED, np.uint8)
    burning = np.flatnonzero(fuel > 0)
    shades[burning] = _shade(1 - fuel[burning])
    layers: list[tuple[Ints, Ints | int]]
    layers = [(state.cells, shades), (state.line_cells, _LINE), (state.drop_cells, _DROP)]
    return _picture(grid, layers, "fire", 255)


def ramp_picture(grid: Grid, cells: Ints, shares: Floats, ramp: str) -> Picture | None:
    """`shares` run from 0 to 1 along the ramp."""
    return _picture(grid, [(cells, _shade(shares))], ramp, 205)


def chance_picture(grid: Grid, cells: Ints, chances: Floats) -> Picture | None:
    """In the briefing's bands. Ground below the lowest is left clear."""
    bands = np.searchsorted([least - 1e-6 for least, _ in CHANCES], chances)
    return _picture(grid, [(cells, bands)], "probability", 175)


def png(image: Image.Image) -> bytes:
    image.save(buffer := io.BytesIO(), "png", compress_level=1)
    return buffer.getvalue()


def _shade(shares: Floats) -> Ints:
    return np.asarray(1.5 + shares.clip(0, 1) * (_SHADES - 1), np.uint8)


def _picture(
    grid: Grid, layers: list[tuple[Ints, Ints | int]], ramp: str, opacity: int
) -> Picture | None:
    shades = np.zeros(grid.shape, np.uint8)
    for cells, shade in layers:
        shades.reshape(-1)[cells] = shade
    if not (rows := np.flatnonzero(shades.max(axis=1))).size:
        return None
    band = shades[rows[0] : rows[-1] + 1]
    cols = np.flatnonzero(band.max(axis=0))
    window = np.pad(band[:, cols[0] : cols[-1] + 1], 1)
    stride = -(-max(window.shape) // _LONGEST_SIDE)
    image = Image.fromarray(
        _rimmed(window) if ramp == "fire" and stride == 1 else window[::stride, ::stride]
    )
    image.putpalette(_palette(ramp, opacity), "RGBA")
    extent = replace(
        grid,
        west_m=grid.west_m + (int(cols[0]) - 1) * grid.cell_size_m,
        north_m=grid.north_m - (int(rows[0]) - 1) * grid.cell_size_m,
        rows=window.shape[0],
        cols=window.shape[1],
    )
    url = "data:image/png;base64," + base64.b64encode(png(image)).decode()
    return Picture(url=url, corners=corners(extent))


def _rimmed(shades: Ints) -> Ints:
    """Yellow flames would be lost on pale grass without a dark edge."""
    if (scale := min(_RIMMED_PX // max(shades.shape), 5)) > 1:
        shades = shades.repeat(scale, axis=0).repeat(scale, axis=1)
    alight = (shades > 0) & (shades < _BURNED)
    near = alight[2:, 1:-1] | alight[:-2, 1:-1] | alight[1:-1, 2:] | alight[1:-1, :-2]
    inner = shades[1:-1, 1:-1]
    inner[near & (inner == 0)] = _RIM
    return shades


def _palette(ramp: str, opacity: int) -> bytes:
    if ramp == "probability":
        return bytes(4) + b"".join(bytes.fromhex(f"{own[1:]}{opacity:02x}") for _, own in CHANCES)
    stops = np.array([rgb(colour) for colour in RAMPS[ramp]])
    along = np.linspace(0, len(stops) - 1, _SHADES)
    palette = np.zeros((_RIM + 1, 4))
    for channel in range(3):
        palette[1:_BURNED, channel] = np.interp(along, range(len(stops)), stops[:, channel])
    palette[_BURNED:, :3] = [rgb(colour) for colour in (*MARKS.values(), FIRE_EDGE)]
    palette[1:, 3], palette[_BURNED, 3] = opacity, 190
    if ramp == "flare":  # A small chance is also faint.
        palette[1:_BURNED, 3] *= np.interp(range(_SHADES), [0, _SHADES / 5], [0.4, 1])
    return palette.round().astype(np.uint8).tobytes()
