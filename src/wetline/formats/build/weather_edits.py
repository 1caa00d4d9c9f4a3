"""Changes by hand to the weather that a scenario has."""

from __future__ import annotations

import math
from dataclasses import replace

from wetline.formats.weather import WeatherOptions
from wetline.scenario.weather import Period, Periods, Weather


def edited(
    weather: Weather, options: WeatherOptions, dryness: dict[str, float], until_minute: float
) -> Weather:
    """`dryness` goes by the names of `Conditions`. The wind's shift ends at `until_minute`."""

    def change(periods: Periods) -> list[Period]:
        split = _split(periods, until_minute)
        return [_changed(period, options, dryness, until_minute) for period in split]

    weather = weather.edited(change)
    if "bui" in dryness:  # The codes no longer add up to it.
        weather = replace(weather, codes=())
    steady = {(one.wind_kmh, one.wind_from_deg, one.conditions) for one in weather.periods}
    by_hand = options.wind_speed_kmh is not None and options.wind_from_deg is not None
    return replace(weather, known_minutes=None) if by_hand and len(steady) == 1 else weather


def _split(periods: Periods, minute: float) -> list[Period]:
    by_minute = {period.minute: period for period in periods}
    if math.isfinite(minute):
        before = by_minute[max(at for at in by_minute if at <= minute)]
        by_minute[minute] = replace(before, minute=minute)
    return [by_minute[at] for at in sorted(by_minute)]


def _changed(
    period: Period, options: WeatherOptions, dryness: dict[str, float], until: float
) -> Period:
    speed = period.wind_kmh if options.wind_speed_kmh is None else options.wind_speed_kmh
    direction = period.wind_from_deg if options.wind_from_deg is None else options.wind_from_deg
    direction += (options.wind_shift_deg or 0) * (period.minute < until)
    grid = period.grid if options.wind_from_deg is None else None  # It was made for another wind.
    conditions = period.conditions._replace(**dryness)
    return Period(period.minute, speed, direction % 360, conditions, grid)
