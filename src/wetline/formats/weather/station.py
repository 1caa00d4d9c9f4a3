"""A table of observations or forecasts, as series through time."""

from __future__ import annotations

from datetime import tzinfo
from pathlib import Path

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.formats.atomic import StrPath
from wetline.formats.tables import Table, read_table
from wetline.formats.weather.columns import read_columns
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.quantities import parse_name
from wetline.formats.weather.series import BRIDGED_S, DAY_S, HOUR_S, Series, WeatherRecord, shown
from wetline.formats.weather.stamps import is_stamp, read_stamps


def read_weather_table(path: StrPath) -> Table:
    return read_table(path, lambda name: is_stamp(name) or parse_name(name) is not None)


def to_record(
    table: Table, options: WeatherOptions, local: tzinfo | None, instants: bool
) -> WeatherRecord:
    columns = read_columns(table, options)
    if not columns:
        remedy = "Name them like time, wind speed (km/h), wind direction, temperature, humidity."
        raise table.lacks("of weather", remedy)
    stamps = read_stamps(table, options, local)
    values = _derived({key: column.values for key, column in columns.items()})
    rows = _in_order(table, stamps.seconds, values)
    seconds = stamps.seconds[rows]
    step_s = min(float(np.median(np.diff(seconds))), DAY_S) if len(rows) > 1 else HOUR_S

    record, name = WeatherRecord(), Path(table.source).name
    for key, numbers in values.items():
        if (read := ~np.isnan(numbers[rows])).any():
            found = numbers[rows][read]
            record.series[key] = Series(seconds[read], found, step_s, table.source, instants)
    record.understood += [
        f"{name}: {len(rows):,} times from {shown(seconds[0], stamps.zone)} to "
        f"{shown(seconds[-1], stamps.zone)}, {stamps.account}.",
        *(f"{name}: {note}" for note in table.notes),
        f"{name}: {'; '.join(column.account for column in columns.values())}.",
    ]
    if instants and (np.diff(seconds) <= BRIDGED_S).any():
        record.understood.append(f"{name}: the weather changes evenly from one row to the next.")
    if unused := table.unused([*stamps.columns, *(column.index for column in columns.values())]):
        record.understood.append(f"{name}: not used: {', '.join(unused)}.")
    for column in columns.values():
        if (empty := np.flatnonzero(np.isnan(column.values))).size:
            record.understood.append(
                f"{name}: {table.header[column.index]} has no reading in {empty.size:,} of "
                f"{len(table):,} rows, first on line {table.lines[empty[0]]}."
            )
    return record


def _derived(values: dict[str, Floats]) -> dict[str, Floats]:
    if "east" in values:
        east, north = values.pop("east"), values.pop("north")
        values["wind"] = np.hypot(east, north)
        values["direction"] = np.degrees(np.arctan2(-east, -north)) % 360
    if "dew_point" in values:
        ratio = _saturation(values.pop("dew_point")) / _saturation(values["temperature"])
        values["humidity"] = np.minimum(100 * ratio, 100)
    if "wind" in values and "direction" in values:  # A calm needs no direction.
        values["direction"][np.isnan(values["direction"]) & (values["wind"] == 0)] = 0
    return values


def _saturation(celsius: Floats) -> Floats:
    """Vapour pressure but for a factor, by Magnus's formula (Alduchov and Eskridge 1996)."""
    return np.exp(17.625 * celsius / (243.04 + celsius))


def _in_order(table: Table, seconds: Floats, values: dict[str, Floats]) -> Ints:
    """The rows from the earliest on. A row may be repeated, but not contradicted."""
    rows = np.argsort(seconds, kind="stable")
    repeats = np.diff(seconds[rows]) == 0
    readings = np.nan_to_num(np.column_stack(list(values.values())), nan=-1e9)[rows]
    for at in np.flatnonzero(repeats & np.diff(readings, axis=0).any(axis=1))[:1].tolist():
        cause = f"it has the same time as line {table.lines[rows[at]]}, but other weather"
        raise table.error(int(rows[at + 1]), cause, "Keep one station, and give each row its hour.")
    return np.delete(rows, np.flatnonzero(repeats) + 1)
