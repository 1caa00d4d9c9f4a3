"""When a fire runs at the rate of the fire models: not in its first minutes, nor in a damp calm."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats
from wetline.scenario.scenario import Scenario
from wetline.scenario.weather import Periods

BURNING_ISI = 12.0  # From this Initial Spread Index on, it is always a burning period.
DEEPEST_LULL = 2.0  # A run's spread falls with the index, to a power between 0 and this.
_FFMC_SCALE = 250 * 59.5 / 101
_DAY_MINUTES = 24 * 60.0
_GAIN_PER_MINUTE = 0.115  # FBP's equation 70, for open fuel, which is the quickest
_FIRST_MINUTES = np.array([0.0, 8.0, 20.0])


def fine_moisture_pct(scenario: Scenario, periods: Periods) -> Floats:
    """By the system that most of the map's fuel classes belong to."""
    systems = [fuel.system for fuel in scenario.terrain.classes]
    if systems.count("us") > systems.count("fbp"):
        return np.array([period.conditions.moisture_1h_pct for period in periods])
    return moisture_of(np.array([period.conditions.ffmc for period in periods]))


def lull(scenario: Scenario, minutes: Floats) -> Floats:
    """At each minute, the spread index over what a burning period needs, and at most 1.

    The best hour of a day is always a burning period, so steady weather has no lull.
    """
    weather = scenario.weather
    periods = weather.during(-_DAY_MINUTES / 2, minutes[-1] + _DAY_MINUTES / 2)
    starts = np.array([period.minute for period in periods])
    moisture, wind = fine_moisture_pct(scenario, periods), [one.wind_kmh for one in periods]
    fine = 91.9 * np.exp(-0.1386 * moisture) * (1 + moisture**5.31 / 4.93e7)
    index = 0.208 * fine * np.exp(0.05039 * np.array(wind))
    first, now, last = (
        np.maximum(starts.searchsorted(minutes + lag, "right") - 1, 0)
        for lag in (-_DAY_MINUTES / 2, 0, _DAY_MINUTES / 2)
    )
    best = np.array([index[a : b + 1].max() for a, b in zip(first, last, strict=True)])
    return np.asarray(np.minimum(index[now] / np.minimum(best, BURNING_ISI), 1.0))


def first_minutes(scenario: Scenario) -> Floats:
    """Where to split the weather while a fire that starts from points gets up to speed."""
    first = min((one.minute for one in scenario.ignitions), default=0.0)
    early = [one for one in scenario.ignitions if one.minute < first + 2 * _FIRST_MINUTES[-1]]
    from_points = all(one.minute == first and not one.geometry.length for one in early)
    if not (early and from_points) or first < 0 or scenario.spread == "paper":
        return np.empty(0)
    return np.asarray(first + _FIRST_MINUTES)


def build_up(scenario: Scenario, minutes: Floats) -> Floats:
    """The mean share of its full rate that the fire has in the periods that begin at `minutes`."""
    if not len(first := first_minutes(scenario)):
        return np.ones(len(minutes))
    lengths = np.diff(minutes, append=minutes[-1] + 60) * _GAIN_PER_MINUTE
    lacking = np.exp(-np.abs(minutes - first[0]) * _GAIN_PER_MINUTE) * -np.expm1(-lengths) / lengths
    return np.where(minutes < first[0], 1.0, 1 - lacking)


def moisture_of(ffmc: Floats) -> Floats:
    return _FFMC_SCALE * (101 - ffmc) / (59.5 + ffmc)


def ffmc_of(moisture_pct: Floats) -> Floats:
    dryness = np.maximum(_FFMC_SCALE * 101 - 59.5 * moisture_pct, 0)
    return np.asarray(dryness / (_FFMC_SCALE + moisture_pct))
