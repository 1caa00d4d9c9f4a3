"""From what the user typed about the weather to what its readers take."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import tzinfo

from wetline.errors import InputError
from wetline.formats.build import times
from wetline.formats.build.inputs import Inputs
from wetline.formats.build.inputs.option import Files
from wetline.formats.gis.source import Source, locate
from wetline.formats.tables.numbers import parse_number
from wetline.formats.weather import WeatherOptions, is_weather

Naming = Callable[[str], str]


@contextmanager
def opened(inputs: Inputs, zone: tzinfo | None) -> Iterator[tuple[WeatherOptions, Naming]]:
    """Also yields a function that gives files in a sentence the names that the user knows."""
    given = inputs.weather
    files, members = _sources(given.files), _sources(given.ensemble)

    def named(sentence: str) -> str:
        for source in files + members:
            sentence = sentence.replace(str(source.path), source.label)
        return sentence

    until = given.wind_shift_until
    dated_otherwise = inputs.given("ignition", "observed", "fleet") and not (files or members)
    options = WeatherOptions(
        paths=tuple(source.path for source in files),
        ensemble=tuple(source.path for source in members),
        starting_codes=_numbers(given.starting_codes, "--starting-codes"),
        hourly_ffmc=given.hourly_ffmc,
        wind_speed_kmh=given.wind_speed,
        wind_from_deg=given.wind_from,
        ffmc=given.ffmc,
        bui=given.bui,
        moisture_pct=_numbers(given.moisture, "--moisture"),
        wind_shift_deg=given.wind_shift,
        wind_shift_until=times.in_zone(until, "--wind-shift-until", zone) if until else None,
        wind_unit=given.wind_unit,
        wind_height=given.wind_height,
        temperature_unit=given.temperature_unit,
        date_order=None if dated_otherwise else inputs.run.date_order,
        time_zone=given.weather_zone,
        station=given.station,
        rain=given.rain,
        repeated_rows=given.repeated_rows,
    )
    with ExitStack() as stack:
        for source in files + members:
            stack.enter_context(source.blamed(only_if_named=True))
        yield options, named


def _sources(paths: Files) -> list[Source]:
    return [source for path in paths for source in _unzipped(locate(path))]


def _unzipped(source: Source) -> list[Source]:
    if source.path.suffix.lower() != ".zip":
        return [source]
    found = [file for file in source.files() if source.part in file.label and is_weather(file.path)]
    if not found:
        remedy = "Check it with `wetline inspect`."
        raise InputError("it holds no such weather file", remedy, source)
    return found


def _numbers(text: str | None, option: str) -> tuple[float, ...] | None:
    """Where semicolons or spaces separate them, they may have decimal commas."""
    if text is None:
        return None
    apart = text.replace(", ", " ").replace(";", " ").replace("%", " ").replace(" ,", " ").split()
    words = [word.replace(",", ".") for word in apart] if len(apart) > 2 else text.split(",")
    numbers = tuple(parse_number(word.strip()) for word in words)
    if any(map(math.isnan, numbers)):
        raise InputError(f"{text!r} is not numbers", "Separate them by commas.", option)
    return numbers
