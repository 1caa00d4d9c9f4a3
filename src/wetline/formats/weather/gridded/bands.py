"""Bands of rasters, one for each time, as a field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from itertools import groupby
from typing import Any

import numpy as np
from rasterio.windows import Window

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.gis.align import pixel_size_m, resample, turn_deg, warp_onto, window_under
from wetline.formats.gis.raster import Raster
from wetline.formats.weather import clocks
from wetline.formats.weather.record import ReadingContext
from wetline.scenario.grid import Grid

_NO_DATA = -9999, -32768, -32767


def reader(
    bands: Sequence[Callable[[], Raster]], convert: Callable[[Floats], Floats]
) -> Callable[[Grid, slice], Floats]:
    def read(grid: Grid, times: slice) -> Floats:
        files = groupby((placed(band()) for band in bands[times]), key=lambda one: one.source.path)
        return convert(np.concatenate([_layers(list(group), grid) for _, group in files]))

    return read


def _layers(bands: list[Raster], grid: Grid) -> Floats:
    """Bands of one file. Directions cannot be averaged across north, so cells take the nearest."""
    first = bands[0]
    if len(bands) > 1:  # Opening a file costs as much as it has bands, so it is done once.
        every = max(int(grid.cell_size_m / pixel_size_m(first, *grid.centre) / 1.5), 1)
        part, transform = window_under(first, grid, every)
        (left, top), (right, bottom) = (
            np.round(~first.transform @ (transform @ at)) for at in ((0, 0), part.shape[::-1])
        )
        if right <= first.shape[1]:  # It does not run over the edge of a map of the world.
            numbers = np.arange(part.size, dtype=float).reshape(part.shape)
            cells = warp_onto(grid, numbers, transform, first.crs, "nearest")
            values = _read(bands, Window(left, top, right - left, bottom - top), part.shape)
            return np.where(np.isnan(cells), np.nan, values[:, np.nan_to_num(cells).astype(int)])
    return np.array([resample(band, grid, "nearest") for band in bands])


def _read(bands: list[Raster], window: Any, shape: tuple[int, ...]) -> Floats:
    """In the shape (bands, cells)."""
    with bands[0].opened() as file:
        numbers = [one.band.number for one in bands]
        raw = file.read(numbers, window=window, out_shape=(len(bands), *shape))
        gaps = (raw == file.nodata) | np.isin(raw, _NO_DATA) | (raw > 1e30)
    scales, offsets = np.array([(one.band.scale, one.band.offset) for one in bands]).T[:, :, None]
    return np.asarray(np.where(gaps, np.nan, raw).reshape(len(bands), -1) * scales + offsets)


def placed(raster: Raster) -> Raster:
    if raster.crs is None:
        raise InputError("it has no CRS", "Put its .prj file beside it.", raster.source)
    return raster


def north_deg(raster: Raster, grid: Grid) -> float:
    """Where the raster's up points at the map, clockwise from true north."""
    return turn_deg(placed(raster), grid) + grid.up_azimuth_deg


def seconds_of(times: Sequence[datetime], context: ReadingContext) -> Floats:
    """Naive times are in the zone that the options give, or else local."""
    naive = [time for time in times if not time.tzinfo]
    zone = context.options.zone() or (clocks.local_zone(naive, context) if context.start else UTC)
    return np.array([time.replace(tzinfo=time.tzinfo or zone).timestamp() for time in times])
