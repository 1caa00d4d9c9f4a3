"""What a FARSITE or FlamMap .input file says of the weather and of the run."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from wetline.errors import InputError
from wetline.formats.gis.source import some
from wetline.formats.tables import Table
from wetline.formats.weather import quantities as q
from wetline.formats.weather.farsite import atm, moistures
from wetline.formats.weather.farsite.slope_winds import stream_record
from wetline.formats.weather.farsite.streams import dates_of, parse_stream
from wetline.formats.weather.farsite.switches import Switches, read_switches
from wetline.formats.weather.gridded import windninja
from wetline.formats.weather.record import ReadingContext, WeatherRecord
from wetline.formats.weather.series import steady
from wetline.formats.weather.small_files import Neighbours, read_lines

# For each kind of stream, its switches: the rows, a file of them, and their units.
_STREAMS = {
    ".wxs": ("RAWS", "RAWS_FILE", "RAWS_UNITS"),
    ".wtr": ("WEATHER_DATA", "WEATHER_FILE", "WEATHER_DATA_UNITS"),
    ".wnd": ("WIND_DATA", "WIND_FILE", "WIND_DATA_UNITS"),
}
_GRIDS = (
    ("GRIDDED_WIND_SPEED_FILE", "GRIDDED_WINDS_SPEED_FILE"),
    ("GRIDDED_WINDS_DIRECTION_FILE", "GRIDDED_WIND_DIRECTION_FILE"),
)
_LAYERS = {
    "ignition": ("FARSITE_IGNITION_FILE", "MTT_IGNITION_FILE"),
    "fuel_breaks": ("FARSITE_BARRIER_FILE", "MTT_BARRIER_FILE"),
    "fuel_models": ("CUSTOM_FUELS_FILE",),
}
_OF_THE_RUN = "FARSITE_START_TIME", "FARSITE_END_TIME", "CONDITIONING_PERIOD_END", "MTT_SIM_TIME"
_ELSEWHERE = *_OF_THE_RUN, "FOLIAR_MOISTURE_CONTENT", "CUSTOM_FUELS_DATA"
_MPH_AT_20_FEET = q.MPH.factor * q.to_ten_metres(q.TWENTY_FEET_M)
# To km/h at 10 m, by WIND_SPEED_UNITS: mph at 20 ft, km/h at 10 m, mph at 10 m, km/h at 20 ft.
_SPEED_UNITS = _MPH_AT_20_FEET, 1.0, q.MPH.factor, q.to_ten_metres(q.TWENTY_FEET_M)


class RunSettings(NamedTuple):
    start: datetime | None  # naive
    year_is_known: bool
    hours: float | None
    foliar_moisture_pct: float | None
    files: dict[str, Path]  # by the keyword of their option
    missing: dict[str, str]  # the same, for those that do not lie beside it


def read_input(path: Path, context: ReadingContext, near: date) -> WeatherRecord:
    switches, beside, record = read_switches(path), Neighbours(path), WeatherRecord()
    if rows := switches.take("FUEL_MOISTURES_DATA"):
        record.add(moistures.parse_moistures(path, rows.rows))
    elif file := switches.take("FUEL_MOISTURES_FILE"):
        record.add(moistures.read_moistures(beside.require(file.value)))
    for table in _streams(switches, beside, near):
        record.add(stream_record(table, context))
    # FARSITE follows the streams. FlamMap only dries the fuel with them, under one steady wind.
    if "wind" not in record.series or "FARSITE_START_TIME" not in switches.found:
        record.add(_steady_wind(switches, beside, context))
    if file := switches.take("FARSITE_ATM_FILE"):
        record.add(atm.read_atm([beside.require(file.value)], context, near))
    if switches.take("FARSITE_BURN_PERIODS"):
        record.warnings.append(
            f"{path.name}: its burn periods are not used. The fire spreads at any hour at which "
            "the fuel is dry enough."
        )
    switches.take(*_ELSEWHERE, *(name for names in _LAYERS.values() for name in names))
    if unused := [name for name in switches.found if name not in switches.used]:
        record.understood.append(f"{path.name}: not used: {some(unused, 20)}.")
    return record


def run_settings(path: Path, today: date) -> RunSettings:
    switches, beside = read_switches(path), Neighbours(path)
    streams = [table for table in _streams(switches, beside, today) if table.header[0] == "Year"]
    years = sorted({int(year) for table in streams for year in table.numbers(0, 1900, 2199)})
    start = None
    for year in years or [today.year]:  # The run lies in its weather, which may pass a new year.
        near = date(year, 1, 1)
        start = switches.time(_OF_THE_RUN[0], near) or switches.time(_OF_THE_RUN[2], near)
        if start is None or not streams or _begins(streams[0]) <= start.date():
            break
    minutes = switches.number("MTT_SIM_TIME", 1, 1e6)
    if start and (end := switches.time("FARSITE_END_TIME", start.date())):
        end = end if end > start else switches.time("FARSITE_END_TIME", date(start.year + 1, 1, 1))
        minutes = (end - start).total_seconds() / 60 if end else None
    named = {key: one.value for key, names in _LAYERS.items() if (one := switches.take(*names))}
    files = {key: file for key, text in named.items() if (file := beside.find(text))}
    missing = {key: text for key, text in named.items() if key not in files and text != "0"}
    foliar = switches.number("FOLIAR_MOISTURE_CONTENT", 1, 300)
    return RunSettings(start, bool(years), minutes and minutes / 60, foliar, files, missing)


def named_files(path: Path) -> list[Path]:
    """The files that are read as part of this one."""
    switches, beside = read_switches(path), Neighbours(path)
    names = [file for _, file, _ in _STREAMS.values()]
    names += ["FUEL_MOISTURES_FILE", "FARSITE_ATM_FILE", *_GRIDS[0], *_GRIDS[1]]
    found = (beside.find(switch.value) for name in names if (switch := switches.take(name)))
    return list(filter(None, found))


def _begins(table: Table) -> date:
    year = int(table.numbers(0)[0])
    first = Table(table.source, table.header[1:3], (table.rows[0][1:3],), table.lines)
    return dates_of(first, date(year, 12, 31))[0]


def _streams(switches: Switches, beside: Neighbours, near: date) -> Iterator[Table]:
    for kind, (rows_name, file_name, units_name) in _STREAMS.items():
        units = switches.take(units_name)
        system = [(0, units.value if units else "English")]  # FARSITE's default
        if file := switches.take(file_name):
            path = beside.require(file.value)
            lines = list(enumerate(read_lines(path, 100_000_000), 1))
            yield parse_stream(path, kind, system + lines, near)
        elif (rows := switches.take(rows_name)) and rows.rows:
            yield parse_stream(switches.path, kind, system + rows.rows, near)


def _steady_wind(switches: Switches, beside: Neighbours, context: ReadingContext) -> WeatherRecord:
    path, factor = switches.path, _SPEED_UNITS[int(switches.number("WIND_SPEED_UNITS", 0, 3) or 0)]
    speeds, directions = (switches.take(*names) for names in _GRIDS)
    if speeds and directions:
        pair = windninja.GridPair(beside.require(speeds.value), beside.require(directions.value))
        return windninja.read_timed({None: pair}, factor, context, path)
    speed = switches.number("WIND_SPEED", 0, 200 / factor)
    direction = switches.number("WIND_DIRECTION", -2, 360)
    if speed is None or direction is None:
        return WeatherRecord()
    if direction < 0:
        cause = "its steady wind blows up or down the slope (WIND_DIRECTION is -1 or -2)"
        raise InputError(cause, "Give that wind as rows of WIND_DATA, or in degrees.", path)
    series = {"wind": steady(speed * factor, path), "direction": steady(direction, path)}
    account = (
        f"{path.name}: a steady wind of {speed * factor:.0f} km/h at 10 m from {direction:g}°."
    )
    return WeatherRecord(series, understood=[account])
