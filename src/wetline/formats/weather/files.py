"""Tells weather files apart, and gathers those that belong together."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date, datetime
from pathlib import Path

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.weather import farsite, wind_grids
from wetline.formats.weather.columns import find_names
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.series import WeatherRecord
from wetline.formats.weather.stamps import is_stamp
from wetline.formats.weather.station import read_weather_table, to_record

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_PARTNERS = {".wtr": ".wnd", ".wnd": ".wtr"}
_ANY_YEAR = date(2000, 12, 31)  # a leap year, for a file that has none


def is_weather(path: StrPath) -> bool:
    path = Path(path)
    if path.suffix.lower() in farsite.SUFFIXES or wind_grids.is_wind_grid(path):
        return True
    if path.suffix.lower() not in _TABLES:
        return False
    try:
        table = read_weather_table(path)
        return len(find_names(table)) > 1 and any(map(is_stamp, table.header))
    except InputError:
        return False


def describe_weather(path: StrPath, options: WeatherOptions | None = None) -> tuple[str, ...]:
    """What a file holds, and what a scenario needs besides."""
    streams, grids = gather([Path(path)])
    lines, record = list[str](), WeatherRecord()
    for speed, direction in grids:
        general = wind_grids.general_direction(speed)
        wind = "" if general is None else f" for wind from {general:g}°"
        lines.append(f"{speed.name} and {direction.name}: a WindNinja grid{wind}.")
    for stream in streams:
        record.add(read_record(stream, options or WeatherOptions(), None))
    lines += record.understood
    if not {"wind", "direction"} <= record.series.keys():
        lines.append("Missing: the general wind. Give --wind-speed and --wind-from, or a record.")
    if {"temperature", "humidity"} <= record.series.keys():
        if not record.series.keys() & {"bui", "dmc"}:
            lines.append("Missing for FBP fuels: the drought so far. Give --starting-codes.")
    elif streams and not record.series.keys() & {"ffmc", "moisture_1h_pct"}:
        lines.append("Missing: how dry the fuel is. Give --ffmc and --bui, or --moisture.")
    return tuple(lines)


def gather(paths: Iterable[Path]) -> tuple[list[Path], list[tuple[Path, Path]]]:
    """The files that hold series, and the pairs of wind grids."""
    files: list[Path] = []
    for path in paths:
        if not path.exists():
            raise InputError("there is no such file", "Check the path.", path)
        inside = (
            sorted(filter(wind_grids.is_wind_grid, path.rglob("*"))) if path.is_dir() else [path]
        )
        if not inside:
            raise InputError("this folder holds no WindNinja grids", "Give the file itself.", path)
        files += inside
    streams = [file for file in files if not wind_grids.is_wind_grid(file)]
    suffixes = {stream.suffix.lower() for stream in streams}
    for stream in list(streams):
        if (wanted := _PARTNERS.get(stream.suffix.lower())) and wanted not in suffixes:
            streams += _partner(stream, wanted)
    pairs = (wind_grids.pair_of(file) for file in files if wind_grids.is_wind_grid(file))
    return list(dict.fromkeys(streams)), list(dict.fromkeys(pairs))


def read_record(path: Path, options: WeatherOptions, start: datetime | None) -> WeatherRecord:
    if held := path.suffix.lower() in farsite.SUFFIXES:
        table = farsite.read_stream(path, start.date() if start else _ANY_YEAR)
    else:
        table = read_weather_table(path)
    return to_record(table, options, start.tzinfo if start else None, instants=not held)


def _partner(path: Path, suffix: str) -> list[Path]:
    """The file of the same name, or the other half of the only pair in the folder."""
    beside = list(path.parent.glob("*"))
    found = [file for file in beside if file.suffix.lower() == suffix]
    alone = sum(file.suffix.lower() == path.suffix.lower() for file in beside) == len(found) == 1
    return found if alone else [file for file in found if file.stem == path.stem]
