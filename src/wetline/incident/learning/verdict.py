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
from wetline.incident.learning.local import LocalFactors
from wetline.incident.learning.sightings import Sighting

# Assumptions: past these, an error in the inputs is likelier than such weather.
MOST_OFFSET_DEG, MOST_WIND_FACTOR, MOST_SPREAD_FACTOR = 90.0, 3.0, 5.0
MOST_TURN_RAD, _OPPOSITE_RAD = math.radians(45), math.radians(135)
_APART_M = 300.0  # more than the error of a reported ignition
_NOTABLE_FACTOR = 1.3
_SIDES = "north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"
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


def local_findings(local: LocalFactors, up_azimuth_deg: float) -> list[str]:
    turn = round(up_azimuth_deg / 45)
    sides = [(_SIDES[(at + turn) % 8], factor) for at, factor in enumerate(local.by_sector)]
    return [
        f"Beyond that, it has been {word} {where} {', '.join(named)}."
        for where, factors in (("to the", sides), ("in", local.by_fuel))
        for word, sign in (("faster", 1), ("slower, or held,", -1))
        if (named := [f"{name} (×{f:.1f})" for name, f in factors if f**sign >= _NOTABLE_FACTOR])
    ]


def check_same_fire(
    hindcast: Hindcast,
    seen: Sequence[Sighting],
    stated: Sequence[HindcastRun],
    fitted: Sequence[HindcastRun],
) -> None:
    """Raise InputError if what was seen cannot be this fire, however slow or well held."""
    usual = sorted((trial.last for trial in stated), key=lambda one: one.head_m)[len(stated) // 2]
    grown, best = hindcast.legs[-1].growth_seen.seen, max(trial.overlap for trial in fitted)
    from_points = not any(one.geometry.area for one in hindcast.landscape.scenario.ignitions)
    if (gap_m := max(one.gap_m for one in seen)) > _APART_M and best < LEAST_OVERLAP:
        why = (
            f"it lies {gap_m:,.0f} m from the scenario's fire, and no fitted run overlaps its "
            f"growth by more than {best:.2f}"
        )
    elif (
        from_points
        and grown.head_m > usual.head_m / 2
        and usual.drift_m > usual.head_m / 3
        and _least_turn(hindcast, stated) > _OPPOSITE_RAD
    ):
        why = "from its ignition on it ran against the wind"
    else:
        return
    up = hindcast.landscape.grid.up_azimuth_deg
    raise InputError(
        f"the model cannot explain this fire: {why}. On its last leg the fire "
        f"{_course(grown, up)}, while the model's {_course(usual, up)}",
        _REMEDY,
    )


def doubts(
    hindcast: Hindcast, fitted: Sequence[HindcastRun], intervals: Sequence[Interval]
) -> list[str]:
    offset, wind, spread = (interval.median for interval in intervals)
    growths = [leg.growth_seen for leg in hindcast.legs]
    if all(one.seen.head_m < 4 * one.error_m for one in growths):
        return [
            "The fire has grown little more than the error of its edge. It may be held, and says "
            "little of how fast it could run."
        ]
    if (
        abs(offset) > MOST_OFFSET_DEG
        or abs(math.log(wind)) > math.log(MOST_WIND_FACTOR)
        or abs(math.log(spread)) > math.log(MOST_SPREAD_FACTOR)
        or _least_turn(hindcast, fitted) > MOST_TURN_RAD
    ):
        return [
            "The fire's speed or heading is far from the model's. Unless crews held it, check the "
            "times and their zone, the fuel, and the wind, which is given by where it comes from."
        ]
    resolved = min(trial.wrong for trial in fitted) > hindcast.slack_cells
    if resolved and typical_overlap(fitted) < FAIR_OVERLAP:
        return [
            "Even the fitted runs match the observed fire poorly. Suppression, spotting, a wind "
            "shift, terrain winds or the fuel map may be the cause."
        ]
    return []


def typical_overlap(trials: Sequence[HindcastRun]) -> float:
    return float(np.median([trial.overlap for trial in trials]))


def _least_turn(hindcast: Hindcast, trials: Sequence[HindcastRun]) -> float:
    """Between the runs and the fire, over the legs where the fire had a clear heading."""
    turns = [
        np.median([abs(trial.misfits[at][0]) for trial in trials])
        for at, leg in enumerate(hindcast.legs)
        if leg.growth_seen.survey_errors[0] < MOST_TURN_RAD / 3
    ]
    return float(min(turns, default=0))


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
