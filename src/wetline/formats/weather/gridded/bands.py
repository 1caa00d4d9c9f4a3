"""Bands of rasters, one for each time, as a field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import UTC, datetime

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.gis.align import resample, turn_deg
from wetline.formats.gis.raster import Raster
from wetline.formats.weather import clocks
from wetline.formats.weather.record import ReadingContext
from wetline.scenario.grid import Grid


def reader(
    bands: Sequence[Callable[[], Raster]], convert: Callable[[Floats], Floats]
) -> Callable[[Grid, slice], Floats]:
    def read(grid: Grid, times: slice) -> Floats:
        # Directions cannot be averaged across north, so each cell takes the nearest value.
        layers = [resample(placed(band()), grid, "nearest") for band in bands[times]]
        return convert(np.array(layers))

    return read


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
