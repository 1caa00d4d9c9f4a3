"""Streams as records. Their wind directions −1 and −2 mean up and down each cell's own slope."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.tables.numbers import parse_number
from wetline.formats.weather.record import ReadingContext, TimedWind, WeatherRecord
from wetline.formats.weather.tabular import zones
from wetline.formats.weather.tabular.stamps import read_stamps
from wetline.formats.weather.tabular.station import to_records
from wetline.scenario.weather import WindGrid

_TURN_DEG = {-1.0: 0, -2.0: 180}  # from the aspect to where the wind comes from


def stream_record(table: Table, context: ReadingContext) -> WeatherRecord:
    column = table.find("WindDir")
    codes = [] if column is None else list(map(parse_number, table.texts(column)))
    if column is None or not _TURN_DEG.keys() & codes:
        return to_records(table, context, instants=False)[0]
    aspect = _aspect_deg(table, context)
    mean = np.nansum(np.exp(1j * np.radians(aspect)))
    general = {
        code: round(np.degrees(np.angle(mean)) + turn) % 360 for code, turn in _TURN_DEG.items()
    }
    rows = (
        (*row[:column], str(general[code]), *row[column + 1 :]) if code in general else row
        for row, code in zip(table.rows, codes, strict=True)
    )
    table = replace(table, rows=tuple(rows))
    record = to_records(table, context, instants=False)[0]
    makers = {
        code: partial(_grid, aspect + turn, general[code]) for code, turn in _TURN_DEG.items()
    }
    seconds = zones.place(table, read_stamps(table, None), None, context).seconds
    direction = record.series["direction"]
    ends = np.append(direction.seconds, direction.seconds[-1] + direction.step_s)
    untils = ends[np.searchsorted(direction.seconds, seconds, "right")]
    for code, since, until in zip(codes, seconds.tolist(), untils.tolist(), strict=True):
        if code in makers:
            record.timed.append(TimedWind(since, until, makers[code]))
    record.understood.append(
        f"{Path(table.source).name}: in {len(record.timed):,} rows the wind blows up (-1) or down "
        "(-2) the slope of each cell."
    )
    return record


def _aspect_deg(table: Table, context: ReadingContext) -> Floats:
    """Downslope from true north, and NaN where it is flat."""
    grid, terrain = context.grid, context.terrain
    if grid is None:
        return np.zeros(1)
    if terrain and terrain.aspect_deg is not None and terrain.slope_pct is not None:
        aspect = np.where(terrain.slope_pct > 0, terrain.aspect_deg, np.nan)
    elif terrain and terrain.elevation_m is not None and min(grid.shape) > 1:
        down, right = (np.gradient(terrain.elevation_m, axis=axis) for axis in (0, 1))
        aspect = np.where(np.hypot(down, right) > 0, np.degrees(np.arctan2(-right, down)), np.nan)
    else:
        cause = "its wind blows up or down the slope (direction -1 or -2), and the map is flat"
        raise InputError(cause, "Give --elevation, or directions in degrees.", table.source)
    return np.asarray(aspect + grid.up_azimuth_deg)


def _grid(from_deg: Floats, general_deg: float) -> WindGrid:
    turn = np.nan_to_num((from_deg - general_deg + 180) % 360 - 180).astype(np.float32)
    return WindGrid(general_deg, turn, np.ones_like(turn), timed=True)
