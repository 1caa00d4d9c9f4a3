"""What a weather file holds, for someone who only looks at it."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from wetline.formats.atomic import StrPath
from wetline.formats.weather.members import read_members
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.record import ReadingContext


def describe_weather(path: StrPath, options: WeatherOptions | None = None) -> tuple[str, ...]:
    """What a file holds, and what a scenario needs besides."""
    members = read_members(
        ReadingContext(replace(options or WeatherOptions(), paths=(Path(path),)))
    )
    record, keys = members[0], members[0].series.keys()
    lines = [*dict.fromkeys(record.understood), *(f"Doubt: {one}" for one in record.warnings)]
    if len(members) > 1:
        lines.append(f"An ensemble of {len(members)} members, for the runs of a forecast.")
    if not {"wind", "direction"} <= keys:
        lines.append("Missing: the general wind. Give --wind-speed and --wind-from, or a record.")
    if {"temperature", "humidity"} <= keys:
        if not keys & {"bui", "dmc"}:
            lines.append("Missing for FBP fuels: the drought so far. Give --starting-codes.")
    elif keys and not keys & {"ffmc", "moisture_1h_pct"} and not record.moistures:
        lines.append("Missing: how dry the fuel is. Give --ffmc and --bui, or --moisture.")
    return tuple(lines)
