"""How well a forecast matches an observed perimeter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats, Ints
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.build.times import show
from wetline.formats.gis import extent
from wetline.formats.gis.observed import Observation
from wetline.incident.forecast import LIKELY, Forecast
from wetline.incident.learning import sightings
from wetline.scenario.scenario import Scenario


class CellOutcome(IntEnum):
    NEITHER = 0
    HIT = 1
    MISS = 2
    FALSE_ALARM = 3
    KNOWN = 4  # inside the perimeter, and alight or burned when the forecast began


class ObservedPerimeter(NamedTuple):
    area: BaseGeometry  # WGS 84
    minute: float | None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Score:
    """`outcomes` holds an `CellOutcome` for each cell. Overlaps are intersection over union.

    The Brier score is the mean squared error of the burn probability, over the cells that could
    still burn. `skill` compares it with that of forecasting no growth: 1 is perfect, 0 no better.
    Both figures of growth are None where there is none to judge by.
    """

    scenario: Scenario
    until_minute: float
    observed_minute: float | None
    outcomes: Ints
    overlap: float
    growth_overlap: float | None
    brier: float
    skill: float | None
    warnings: tuple[str, ...]

    def area_ha(self, outcome: CellOutcome) -> float:
        return int((self.outcomes == outcome).sum()) * self.scenario.grid.cell_ha

    def __repr__(self) -> str:
        return f"<Score: overlap {self.overlap:.2f}, Brier score {self.brier:.2g}>"


def score(forecast: Forecast, observed: StrPath | BaseGeometry) -> Score:
    """Compare with a file of perimeters, or with an area in WGS 84 as of the forecast's end."""
    scenario, until = forecast.scenario, forecast.until_minute
    if isinstance(observed, BaseGeometry):
        perimeter = ObservedPerimeter(observed, until)
    else:
        perimeter = perimeter_by(scenario, sightings.read(scenario, observed).observations, until)
    return measure(scenario, forecast.raster(), until, perimeter)


def perimeter_by(
    scenario: Scenario, observations: Sequence[Observation], minute: float
) -> ObservedPerimeter:
    """All that was mapped by `minute`, or else by the first survey after it."""
    if any(one.kind == "detections" for one in observations):
        cause = "satellite detections show where the fire was hot, not all that it burned"
        raise InputError(cause, "Give a perimeter to score against.")
    minutes = [sightings.minute_of(scenario, one) if one.time else None for one in observations]
    timed = sorted({one for one in minutes if one is not None})
    later, last = [one for one in timed if one > 0], None
    if later:
        last = max((one for one in later if one <= minute), default=later[0])
    elif None not in minutes:
        cause = (
            f"its last perimeter, of {show(scenario.time_at(timed[-1]))}, is not after the start"
        )
        raise InputError(f"{cause}, {show(scenario.start)}", "Give a later one.")
    used = [
        one.geometry
        for one, at in zip(observations, minutes, strict=True)
        if at is None or last is None or at <= last
    ]
    notes = []
    if last is not None and (left := sum(one > last for one in timed)):
        notes += [f"Not used: {left} of {len(timed)} times, after {show(scenario.time_at(last))}."]
    if last is not None and None in minutes:
        notes += ["Shapes without a time are taken as part of the perimeter."]
    return ObservedPerimeter(shapely.union_all(used), last, tuple(notes))


def measure(
    scenario: Scenario, probability: Floats, until_minute: float, perimeter: ObservedPerimeter
) -> Score:
    """`probability` is that of burning by `until_minute`, on the scenario's grid."""
    grid, terrain, footprint = scenario.grid, scenario.terrain, extent.footprint(scenario.grid)
    if not (seen := grid.mask(perimeter.area)).any():
        raise extent.off_the_map("the observed fire", perimeter.area, footprint, "")
    known = grid.mask(*(one.geometry for one in scenario.ignitions if one.minute <= 0))
    if scenario.burned is not None:
        known |= scenario.burned
    grew, likely = seen & ~known, (probability >= LIKELY) & ~known

    outcomes = np.zeros(grid.shape, np.uint8)
    outcomes[grew], outcomes[likely] = CellOutcome.MISS, CellOutcome.FALSE_ALARM
    outcomes[grew & likely], outcomes[seen & known] = CellOutcome.HIT, CellOutcome.KNOWN
    hits, either, old = (int(part.sum()) for part in (grew & likely, grew | likely, seen & known))

    at_risk = np.array([fuel.burns for fuel in terrain.classes])[terrain.fuel] & ~known
    burned = grew[at_risk]
    squares = float(np.square(probability[at_risk] - burned).sum(dtype=float))
    warnings = _mismatch(scenario, until_minute, perimeter.minute)
    if not footprint.covers(perimeter.area):
        warnings += ["Part of the perimeter is off the map, and only the rest is scored."]
    return Score(
        scenario,
        until_minute,
        perimeter.minute,
        outcomes,
        overlap=(hits + old) / (either + old),
        growth_overlap=hits / either if either else None,
        brier=squares / max(burned.size, 1),
        skill=1 - squares / int(burned.sum()) if burned.any() else None,
        warnings=tuple(warnings),
    )


def _mismatch(scenario: Scenario, until_minute: float, minute: float | None) -> list[str]:
    end = show(scenario.time_at(until_minute))
    if minute is None:
        return [f"The perimeter has no time, so it is compared with the forecast for {end}."]
    if abs(minute - until_minute) < 1:
        return []
    between = "Any growth in between counts as missed"
    if minute < until_minute:
        between = "What is forecast in between counts as a false alarm"
    seen = show(scenario.time_at(minute))
    return [f"The perimeter is of {seen}, and the forecast for {end}. {between}."]
