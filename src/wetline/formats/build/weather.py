"""The weather of a new scenario, and changes to that of an old one."""

from __future__ import annotations

import math
import os
from dataclasses import replace
from datetime import datetime, tzinfo

import shapely

from wetline.errors import InputError
from wetline.formats.build import times, weather_edits, weather_files
from wetline.formats.build.inputs import Inputs
from wetline.formats.build.job import BuildJob
from wetline.formats.build.weather_files import Naming
from wetline.formats.weather import BuiltWeather, WeatherOptions, build_weather
from wetline.formats.weather.files import gather, gives_series, kind_of
from wetline.formats.weather.members import read_members
from wetline.formats.weather.quantities import MOISTURES, to_ten_metres
from wetline.formats.weather.record import ReadingContext
from wetline.formats.weather.series import ALWAYS_S
from wetline.scenario.coverage import weather_warnings
from wetline.scenario.scenario import Scenario
from wetline.scenario.weather import Weather, WindPatch

_OF_A_FILE = "starting_codes", "hourly_ffmc", "wind_unit", "temperature_unit", "weather_zone"
_OF_A_TABLE = "station", "rain", "repeated_rows"
_OF_THE_WIND = "weather", "ensemble", "wind_speed", "wind_from", "wind_shift", "wind_patch"
_BY_HAND = "wind_speed", "wind_from", "ffmc", "bui", "moisture", "wind_shift"


def apply(job: BuildJob, scenario: Scenario, curing_pct: float | None, fresh: bool) -> Scenario:
    """A weather file replaces the scenario's weather, and options alone edit it."""
    with weather_files.opened(job.inputs, scenario.start.tzinfo) as (options, named):
        step = _replaced if fresh or _has_series(options) else _edited
        weather = step(job, scenario, options, curing_pct, named)
    patches = tuple(
        _patch(job, scenario, os.fspath(text)) for text in job.inputs.weather.wind_patch
    )
    if patches:
        fixed = " and ".join(f"{patch.wind_from_deg:g}°" for patch in patches)
        job.assume("Wind patches", [f"Inside the areas given, the wind is from {fixed}."])
    weather = replace(weather, patches=patches or scenario.weather.patches)
    scenario = replace(scenario, weather=weather)
    job.warnings += weather_warnings(scenario)
    if scenario.uncertainty.fitted and job.inputs.given(*_OF_THE_WIND):
        scenario = replace(scenario, uncertainty=scenario.uncertainty.unfitted())
        job.assume("Fit", ())
        job.warnings.append("The corrections fitted to the old wind are dropped. Fit again.")
    if (factor := job.inputs.weather.variation) is not None:
        scenario = replace(scenario, uncertainty=scenario.uncertainty.times_the_usual(factor))
    return scenario


def has_series(inputs: Inputs) -> bool:
    with weather_files.opened(inputs, None) as (options, _):
        return _has_series(options)


def first_time(inputs: Inputs, zone: tzinfo) -> datetime | None:
    """When the weather files begin to give the wind."""
    with weather_files.opened(inputs, zone) as (options, _):
        records = read_members(ReadingContext(options, datetime.now(zone)))
    firsts = [record.series["wind"].seconds[0] for record in records if "wind" in record.series]
    first = max(firsts, default=ALWAYS_S)
    return None if first == ALWAYS_S else datetime.fromtimestamp(first, zone)


def _has_series(options: WeatherOptions) -> bool:
    return bool(options.ensemble) or gives_series(gather(options.paths), options.wind_unit)


def _built(
    job: BuildJob, scenario: Scenario, options: WeatherOptions, curing_pct: float | None
) -> BuiltWeather:
    fire = scenario.ignitions[0].geometry.point_on_surface() if scenario.ignitions else None
    zone = times.named_zone(job.inputs.run.start or "") or scenario.start.tzinfo
    return build_weather(
        options,
        start=scenario.start.astimezone(zone),
        hours=scenario.hours,
        grid=scenario.grid,
        systems={fuel.system for fuel in scenario.terrain.classes},
        curing_pct=curing_pct,
        terrain=scenario.terrain,
        fire=(fire.x, fire.y) if fire else None,
        earlier=scenario.weather if scenario.weather.periods else None,
    )


def _replaced(
    job: BuildJob,
    scenario: Scenario,
    options: WeatherOptions,
    curing_pct: float | None,
    named: Naming,
) -> Weather:
    built = _built(job, scenario, options, curing_pct)
    job.understood += [f"Weather: {named(sentence)}" for sentence in built.understood]
    job.assume("Weather", map(named, built.assumptions + built.warnings))
    job.warnings += map(named, built.warnings)
    new, old = built.weather, scenario.weather
    if all(grid.timed for grid in new.grids):
        new = replace(new, grids=new.grids + tuple(grid for grid in old.grids if not grid.timed))
    return _after(old, new)


def _after(old: Weather, new: Weather) -> Weather:
    """With the old weather for the time before the new begins, from which a fit can learn."""
    if not (old.known_minutes and new.known_minutes):
        return new
    first, last = new.known_minutes
    if not old.known_minutes[0] < first <= old.known_minutes[1]:
        return new
    before = (replace(one, grid=None) for one in old.earlier if one.minute < first)
    return replace(new, earlier=(*before, *new.earlier), known_minutes=(old.known_minutes[0], last))


def _edited(
    job: BuildJob,
    scenario: Scenario,
    options: WeatherOptions,
    curing_pct: float | None,
    named: Naming,
) -> Weather:
    weather, heights = scenario.weather, ["wind_height"] * (options.wind_speed_kmh is None)
    if idle := job.inputs.given(*_OF_A_FILE, *_OF_A_TABLE, *heights):
        raise InputError("it is about a weather file", "Give --weather too.", idle[0])
    changes = job.inputs.given(*_BY_HAND)
    if not (changes or options.paths or curing_pct is not None):
        return weather
    # Building steady weather from the same options checks them, and reads grids and moistures.
    steady = replace(options, wind_speed_kmh=0.0, wind_from_deg=0.0)
    built = _built(job, scenario, steady, curing_pct)
    job.understood += [f"Weather: {named(line)}" for line in built.understood[:-1]]
    job.warnings += map(named, built.warnings)
    moist = options.moisture_pct or "moistures" in map(kind_of, gather(options.paths))
    names = ["ffmc"] * (options.ffmc is not None) + ["bui"] * (options.bui is not None)
    names += MOISTURES if moist else ["moisture_herb_pct"] * (curing_pct is not None)
    dryness = {name: getattr(built.weather.periods[0].conditions, name) for name in names}
    until = math.inf
    if options.wind_shift_until:
        until = times.minutes_between(scenario.start, options.wind_shift_until)
    if options.wind_speed_kmh and (height_m := options.wind_height_m()):
        options = replace(options, wind_speed_kmh=options.wind_speed_kmh * to_ten_metres(height_m))
    if changes:
        _note_changes(job, scenario, changes)
    if built.weather.grids:
        timed = tuple(grid for grid in weather.grids if grid.timed)  # They come first.
        weather = replace(weather, grids=timed + built.weather.grids)
    if moist:
        weather = replace(weather, moistures=built.weather.moistures)
    return weather_edits.edited(weather, options, dryness, until)


def _note_changes(job: BuildJob, scenario: Scenario, flags: list[str]) -> None:
    said = ", ".join(f"{one} {job.inputs.get(one[2:].replace('-', '_'))}" for one in flags)
    earlier = [line for line in scenario.assumptions if line.startswith("Weather: ")]
    earlier = [line.removeprefix("Weather: ") for line in earlier]
    job.assume("Weather", [*earlier, f"Later changed by hand: {said}."])
    job.tell("Weather", f"changed by {said}")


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
