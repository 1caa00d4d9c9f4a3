"""The weather of a new scenario, and changes to that of an old one."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import datetime, tzinfo

import shapely

from wetline.errors import InputError
from wetline.formats.build import times
from wetline.formats.build.inputs import Inputs
from wetline.formats.build.job import BuildJob
from wetline.formats.gis.source import Source, locate
from wetline.formats.weather import WeatherOptions, build_weather, is_weather
from wetline.formats.weather.files import gather, read_record
from wetline.formats.weather.quantities import MOISTURES
from wetline.scenario.scenario import Scenario
from wetline.scenario.weather import Period, WindPatch

_OF_A_FILE = "starting_codes", "hourly_ffmc", "wind_unit", "temperature_unit", "weather_zone"
_OF_THE_WIND = "weather", "wind_speed", "wind_from", "wind_shift", "wind_patch"
_BY_HAND = "wind_speed", "wind_from", "ffmc", "bui", "moisture", "wind_shift"


def apply(job: BuildJob, scenario: Scenario, curing_pct: float | None, fresh: bool) -> Scenario:
    """A weather file replaces the scenario's weather, and options alone edit it."""
    with _options(job.inputs, scenario.start.tzinfo) as (options, named):
        if fresh or gather(options.paths)[0]:
            scenario = _built(job, scenario, options, curing_pct, named)
        else:
            scenario = _edited(job, scenario, options, curing_pct, named)
    patches = tuple(
        _patch(job, scenario, os.fspath(text)) for text in job.inputs.weather.wind_patch
    )
    if patches:
        scenario = replace(scenario, weather=replace(scenario.weather, patches=patches))
        fixed = " and ".join(f"{patch.wind_from_deg:g}°" for patch in patches)
        job.assume("Wind patches", [f"Inside the areas given, the wind is from {fixed}."])
    if scenario.uncertainty.fitted and job.inputs.given(*_OF_THE_WIND):
        scenario = replace(scenario, uncertainty=scenario.uncertainty.unfitted())
        job.assume("Fit", ())
        job.warnings.append("The corrections fitted to the old wind are dropped. Fit again.")
    if (factor := job.inputs.weather.variation) is not None:
        scenario = replace(scenario, uncertainty=scenario.uncertainty.times_the_usual(factor))
    return scenario


def has_series(inputs: Inputs) -> bool:
    with _options(inputs, None) as (options, _):
        return bool(gather(options.paths)[0])


def first_time(inputs: Inputs, zone: tzinfo) -> datetime | None:
    """When the weather files begin to give the wind."""
    with _options(inputs, zone) as (options, _):
        now = datetime.now(zone)
        records = [read_record(path, options, now) for path in gather(options.paths)[0]]
    firsts = [record.series["wind"].seconds[0] for record in records if "wind" in record.series]
    return datetime.fromtimestamp(min(firsts), zone) if firsts else None


@contextmanager
def _options(
    inputs: Inputs, zone: tzinfo | None
) -> Iterator[tuple[WeatherOptions, Callable[[str], str]]]:
    """Also yields a function that gives files in a sentence the names that the user knows."""
    sources = [source for path in inputs.weather.files for source in _sources(locate(path))]

    def named(sentence: str) -> str:
        for source in sources:
            sentence = sentence.replace(str(source.path), source.label)
        return sentence

    until = inputs.weather.wind_shift_until
    dated_otherwise = inputs.given("ignition", "observed", "fleet")
    options = WeatherOptions(
        paths=tuple(source.path for source in sources),
        starting_codes=_numbers(inputs.weather.starting_codes, "--starting-codes"),
        hourly_ffmc=inputs.weather.hourly_ffmc,
        wind_speed_kmh=inputs.weather.wind_speed,
        wind_from_deg=inputs.weather.wind_from,
        ffmc=inputs.weather.ffmc,
        bui=inputs.weather.bui,
        moisture_pct=_numbers(inputs.weather.moisture, "--moisture"),
        wind_shift_deg=inputs.weather.wind_shift,
        wind_shift_until=None
        if until is None
        else times.in_zone(until, "--wind-shift-until", zone),
        wind_unit=inputs.weather.wind_unit,
        temperature_unit=inputs.weather.temperature_unit,
        date_order=None if dated_otherwise and not sources else inputs.run.date_order,
        time_zone=inputs.weather.weather_zone,
    )
    with ExitStack() as stack:
        for source in sources:
            stack.enter_context(source.blamed(only_if_named=True))
        yield options, named


def _sources(source: Source) -> list[Source]:
    if source.path.suffix.lower() != ".zip":
        return [source]
    found = [file for file in source.files() if source.part in file.label and is_weather(file.path)]
    if not found:
        raise InputError(
            "it holds no such weather file", "Check it with `wetline inspect`.", source
        )
    return found


def _numbers(text: str | None, option: str) -> tuple[float, ...] | None:
    try:
        return None if text is None else tuple(map(float, text.split(",")))
    except ValueError as error:
        raise InputError(f"{text!r} is not numbers", "Separate them by commas.", option) from error


def _built(
    job: BuildJob,
    scenario: Scenario,
    options: WeatherOptions,
    curing_pct: float | None,
    named: Callable[[str], str],
) -> Scenario:
    built = build_weather(
        options,
        start=scenario.start,
        hours=scenario.hours,
        grid=scenario.grid,
        systems={fuel.system for fuel in scenario.terrain.classes},
        curing_pct=curing_pct,
    )
    job.understood += [f"Weather: {named(sentence)}" for sentence in built.understood]
    job.assume("Weather", map(named, built.assumptions))
    old = scenario.weather
    weather = replace(old, periods=built.weather.periods, grids=built.weather.grids or old.grids)
    return replace(scenario, weather=weather)


def _edited(
    job: BuildJob,
    scenario: Scenario,
    options: WeatherOptions,
    curing_pct: float | None,
    named: Callable[[str], str],
) -> Scenario:
    if idle := job.inputs.given(*_OF_A_FILE):
        raise InputError("it is about a weather file", "Give --weather too.", idle[0])
    changes = job.inputs.given(*_BY_HAND)
    if not (changes or options.paths or curing_pct is not None):
        return scenario
    # Building steady weather from the same options checks them, and reads any wind grids.
    steady = replace(options, wind_speed_kmh=0.0, wind_from_deg=0.0)
    scratch = BuildJob(job.inputs)
    built = _built(scratch, scenario, steady, curing_pct, named).weather
    job.understood += [line for line in scratch.understood if "grid" in line or "No effect" in line]
    names = ["ffmc"] * (options.ffmc is not None) + ["bui"] * (options.bui is not None)
    names += MOISTURES if options.moisture_pct else ["moisture_herb_pct"] * (curing_pct is not None)
    dryness = {name: getattr(built.periods[0].conditions, name) for name in names}
    until = math.inf
    if options.wind_shift_until:
        until = times.minutes_between(scenario.start, options.wind_shift_until)
    periods = tuple(_changed(one, options, dryness, until) for one in _split(scenario, until))
    if changes:
        said = ", ".join(f"{one} {job.inputs.get(one[2:].replace('-', '_'))}" for one in changes)
        earlier = [line for line in scenario.assumptions if line.startswith("Weather: ")]
        earlier = [line.removeprefix("Weather: ") for line in earlier]
        job.assume("Weather", [*earlier, f"Later changed by hand: {said}."])
        job.tell("Weather", f"changed by {said}")
    return replace(scenario, weather=replace(built, periods=periods))


def _split(scenario: Scenario, minute: float) -> list[Period]:
    periods = {period.minute: period for period in scenario.weather.periods}
    if minute < scenario.end_minute:
        periods[minute] = replace(periods[max(at for at in periods if at <= minute)], minute=minute)
    return [periods[at] for at in sorted(periods)]


def _changed(
    period: Period, options: WeatherOptions, dryness: dict[str, float], until: float
) -> Period:
    speed = period.wind_kmh if options.wind_speed_kmh is None else options.wind_speed_kmh
    direction = period.wind_from_deg if options.wind_from_deg is None else options.wind_from_deg
    direction += (options.wind_shift_deg or 0) * (period.minute < until)
    return Period(period.minute, speed, direction % 360, period.conditions._replace(**dryness))


def _patch(job: BuildJob, scenario: Scenario, text: str) -> WindPatch:
    path, _, number = text.rpartition("=")
    try:
        degrees = float(number)
    except ValueError:
        degrees = math.nan
    if not path or not 0 <= degrees <= 360:
        remedy = "Write it like valley.kml=280, with 0 to 360 degrees."
        raise InputError(f"{text!r} gives no direction", remedy, "--wind-patch")
    areas = job.areas_on(scenario.grid, path, f"Wind from {degrees:g}°", "patch")
    return WindPatch(shapely.union_all(areas.geometries), degrees % 360)
