"""What a fit found, in words, and whether it can be believed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.incident.learning.growth import Growth
from wetline.incident.learning.hindcast import Hindcast, HindcastRun

# Assumptions: past these, an error in the inputs is likelier than such weather.
MOST_OFFSET_DEG, MOST_WIND_FACTOR, MOST_SPREAD_FACTOR = 90.0, 3.0, 5.0
MOST_TURN_RAD = math.radians(45)
LEAST_OVERLAP, FAIR_OVERLAP = 0.2, 0.35

_REMEDY = (
    "Check its times and their zone, the ignition, the fuel and the wind, which is given by where "
    "it comes from. To restart from it without fitting, use `wetline update --observed`."
)


class Interval(NamedTuple):
    """The median, and the range that holds the truth with a chance of 80 %."""

    low: float
    median: float
    high: float

    @classmethod
    def of(cls, draws: Floats) -> Interval:
        return cls(*np.quantile(draws, (0.1, 0.5, 0.9)).tolist())


def findings(offset: Interval, wind: Interval, spread: Interval) -> list[str]:
    return [
        f"The wind blows {_turn(offset.median)} the stated direction "
        f"(80 % range: {round(offset.low):+}° to {round(offset.high):+}°{_doubt(offset, 0)}).",
        f"The wind is {wind.median:.2f} times as strong as stated {_range(wind)}.",
        f"In that wind the fire spreads {spread.median:.2f} times as fast as the fuel models say "
        f"{_range(spread)}.",
    ]


def check(
    hindcast: Hindcast,
    stated: Sequence[HindcastRun],
    fitted: Sequence[HindcastRun],
    intervals: Sequence[Interval],
) -> list[str]:
    """Raise InputError if the model cannot explain the observations, or else give any warnings."""
    offset, wind, spread = (interval.median for interval in intervals)
    resolved = min(trial.wrong for trial in fitted) > hindcast.slack_cells
    if resolved and (best := max(trial.overlap for trial in fitted)) < LEAST_OVERLAP:
        why = f"no fitted run overlaps its growth by more than {best:.2f}"
    elif abs(offset) > MOST_OFFSET_DEG:
        why = f"the wind would have to turn by more than {MOST_OFFSET_DEG:g}°"
    elif _goes_astray(hindcast, fitted):
        why = "even the fitted runs head another way"
    elif abs(math.log(wind)) > math.log(MOST_WIND_FACTOR):
        why = f"the wind's speed would have to be off by a factor of over {MOST_WIND_FACTOR:g}"
    elif abs(math.log(spread)) > math.log(MOST_SPREAD_FACTOR):
        why = f"the rate of spread would have to be off by a factor of over {MOST_SPREAD_FACTOR:g}"
    else:
        return _doubts(hindcast, fitted, resolved)
    usual = sorted((trial.last for trial in stated), key=lambda one: one.head_m)[len(stated) // 2]
    seen, up = hindcast.legs[-1].growth_seen.seen, hindcast.landscape.grid.up_azimuth_deg
    raise InputError(
        f"the model cannot explain this fire: {why}. On its last leg the fire "
        f"{_course(seen, up)}, while the model's {_course(usual, up)}",
        _REMEDY,
    )


def typical_overlap(trials: Sequence[HindcastRun]) -> float:
    return float(np.median([trial.overlap for trial in trials]))


def _goes_astray(hindcast: Hindcast, fitted: Sequence[HindcastRun]) -> bool:
    """On every leg where the fire had a clear heading."""
    turns = [
        np.median([abs(trial.misfits[at][0]) for trial in fitted])
        for at, leg in enumerate(hindcast.legs)
        if leg.growth_seen.survey_errors[0] < MOST_TURN_RAD / 3
    ]
    return bool(min(turns, default=0) > MOST_TURN_RAD)


def _doubts(hindcast: Hindcast, fitted: Sequence[HindcastRun], resolved: bool) -> list[str]:
    growths = [leg.growth_seen for leg in hindcast.legs]
    if all(one.seen.head_m < 4 * one.error_m for one in growths):
        return ["The fire has grown little more than the error of its edge, so the fit is rough."]
    if resolved and typical_overlap(fitted) < FAIR_OVERLAP:
        return [
            "Even the fitted runs match the observed fire poorly. Suppression, spotting, a wind "
            "shift, terrain winds or the fuel map may be the cause, and then a restart without "
            "fitting can be the better forecast. Look at both."
        ]
    return []


def _turn(degrees: float) -> str:
    if not round(degrees):
        return "from"
    return f"{abs(degrees):.0f}° {'clockwise' if degrees > 0 else 'anticlockwise'} of"


def _range(factor: Interval) -> str:
    return f"(80 % range: {factor.low:.2f} to {factor.high:.2f}{_doubt(factor, 1)})"


def _doubt(interval: Interval, unchanged: float) -> str:
    return ", so no clear change" if interval.low <= unchanged <= interval.high else ""


def _course(grown: Growth, up_azimuth_deg: float) -> str:
    if not grown.head_m:
        return "gained no ground"
    if grown.drift_m < grown.head_m / 10:
        return f"spread {grown.head_m:,.0f} m all round"
    towards = round(math.degrees(grown.heading_rad) + up_azimuth_deg) % 360
    return f"ran {grown.head_m:,.0f} m towards {towards}°"
