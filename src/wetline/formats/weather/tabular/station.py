"""A table of observations or forecasts, as series through time."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.tables import Table, read_table
from wetline.formats.weather.derived import derived
from wetline.formats.weather.names import parse_name
from wetline.formats.weather.quantities import DRYNESS
from wetline.formats.weather.rain import read_rain
from wetline.formats.weather.record import ReadingContext, WeatherRecord
from wetline.formats.weather.series import BRIDGED_S, DAY_S, Series, shown, usual_step_s
from wetline.formats.weather.tabular import daily, groups, repeats, zones
from wetline.formats.weather.tabular.columns import WeatherColumn, find_names, read_columns
from wetline.formats.weather.tabular.stamps import Stamps, is_stamp, read_stamps

Columns = dict[str, WeatherColumn]


def read_weather_table(path: StrPath) -> Table:
    """Open-Meteo puts a table of days below that of hours."""
    table = read_table(path, lambda name: is_stamp(name) or parse_name(name) is not None)
    firsts = table.texts(0)
    if not is_stamp(table.header[0]) or table.header[0] not in firsts[1:]:
        return table
    end = firsts.index(table.header[0], 1)
    note = f"The table that begins on line {table.lines[end]} is not read."
    return replace(
        table, rows=table.rows[:end], lines=table.lines[:end], notes=(*table.notes, note)
    )


def to_records(table: Table, context: ReadingContext, instants: bool = True) -> list[WeatherRecord]:
    """One record, or one for each member of an ensemble."""
    if not find_names(table)[0]:
        remedy = "Name them like time, wind speed (km/h), wind direction, temperature, humidity."
        raise table.lacks("of weather", remedy)
    order = context.options.date_order
    stamps = read_stamps(table, order)
    if (station := groups.one_station(table, stamps.times, context)) is not table:
        table, stamps = station, read_stamps(station, order)
    records = []
    for part in groups.members(table, stamps.times):
        own = stamps if part is table else read_stamps(part, order)
        every = [read_columns(part, names, context.options) for names in find_names(part)]
        placed = zones.place(part, own, _warmth(every[0]), context)
        used = {column.index for columns in every for column in columns.values()}
        for columns in every:
            record = _record(part, columns, placed, context, instants)
            records.append(record)
        _note_unused(records[-len(every)], part, own, used)
    return records


def _warmth(columns: Columns) -> Floats | None:
    if "temperature" in columns:
        return columns["temperature"].values
    return -columns["humidity"].values / 3 if "humidity" in columns else None


def _record(
    table: Table, columns: Columns, placed: zones.Placed, context: ReadingContext, instants: bool
) -> WeatherRecord:
    given = derived({key: column.values for key, column in columns.items()})
    seconds, values, repeated = repeats.merge(
        table, placed.seconds, given, context.options.repeated_rows
    )
    record, step_s = WeatherRecord(), usual_step_s(seconds)
    if len(seconds) == 1 and shown(seconds[0], placed.zone).endswith(" 00:00"):
        step_s = DAY_S  # a date alone
    for key, numbers in values.items():
        if (read := ~np.isnan(numbers)).any():
            series = Series(seconds[read], numbers[read], step_s, table.source, instants)
            record.series[key] = (
                daily.with_own_step(series, len(seconds)) if key in DRYNESS else series
            )
    notes = [
        f"{len(seconds):,} times from {shown(seconds[0], placed.zone)} to "
        f"{shown(seconds[-1], placed.zone)}, {placed.account}.",
        *table.notes,
        f"{'; '.join(column.account for column in columns.values())}.",
        repeated,
        "the weather changes evenly from one row to the next."
        * bool(instants and (np.diff(seconds) <= BRIDGED_S).any()),
        *(_gaps(table, column) for column in columns.values()),
    ]
    doubts = [placed.doubt, _tens_of_degrees(table, columns), _daily_ffmc(record, columns, placed)]
    if rain := record.series.get("rain"):
        air, column = record.series.get("humidity"), columns["rain"]
        humidity = air.at(rain.seconds) if air else None
        title, stated = table.header[column.index], context.options.rain
        try:
            found = read_rain(title, column.name, rain.seconds, rain.values, humidity, stated)
        except InputError as error:
            raise error.about(table.source) from None
        record.series["rain"] = replace(rain, values=found.mm)
        notes.append(
            found.account and f"{found.account}, and gives {found.mm.sum():.1f} mm in all."
        )
        doubts.append(found.doubt)
    name = Path(table.source).name
    record.understood += [f"{name}: {note}" for note in notes if note]
    record.warnings += [f"{name}: {doubt}" for doubt in doubts if doubt]
    return record


def _daily_ffmc(record: WeatherRecord, columns: Columns, placed: zones.Placed) -> str:
    """Replaces a daily code that the rows repeat, and gives the doubt that is left."""
    if "ffmc" not in record.series or columns["ffmc"].name.rank[1] == 0:
        return ""
    ffmc = daily.repeated_daily(record.series["ffmc"], record.series.get("humidity"), placed.zone)
    if ffmc is None:
        return ""
    record.series["ffmc"] = ffmc
    if np.ptp(ffmc.values):
        return ""
    return (
        f"its FFMC is {ffmc.values[0]:g} day and night, so it is read as the daily code. If it "
        "is meant to hold at all hours, give --hourly-ffmc van-wagner."
    )


def _tens_of_degrees(table: Table, columns: Columns) -> str:
    column = columns.get("direction")
    found = np.unique(column.values[np.isfinite(column.values)]) if column else np.empty(0)
    if column is None or len(found) < 10 or found[-1] > 36 or (found % 1).any():
        return ""
    title = table.header[column.index]
    return f"{title} is never above 36. If it is in tens of degrees, add (10s deg) to its name."


def _gaps(table: Table, column: WeatherColumn) -> str:
    if not (empty := np.flatnonzero(np.isnan(column.values))).size:
        return ""
    return (
        f"{table.header[column.index]} has no reading in {empty.size:,} of {len(table):,} rows, "
        f"first on line {table.lines[empty[0]]}."
    )


def _note_unused(record: WeatherRecord, table: Table, stamps: Stamps, used: set[int]) -> None:
    if unused := table.unused(used | set(stamps.columns)):
        listed = ", ".join(unused[:40]) + ", …" * (len(unused) > 40)
        record.understood.append(f"{Path(table.source).name}: not used: {listed}.")
