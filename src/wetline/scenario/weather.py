"""The weather during a run, and how sure it is."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats
from wetline.behavior.conditions import Conditions


@dataclass(frozen=True, slots=True)
class Period:
    """Weather that holds from `minute` after the scenario's start until the next period."""

    minute: float
    wind_kmh: float  # at 10 m in the open
    wind_from_deg: float  # clockwise from true north
    conditions: Conditions
    grid: int | None = None  # the timed one of `Weather.grids` that is in force


Periods = tuple[Period, ...]


@dataclass(frozen=True, slots=True)
class WindPatch:
    """An area where the wind comes from a fixed direction, such as a valley that funnels it."""

    geometry: BaseGeometry  # WGS 84
    wind_from_deg: float


@dataclass(frozen=True, slots=True, eq=False)
class WindGrid:
    """What terrain makes of one general wind.

    A timed grid serves the periods that name it. The others take the untimed grid that is nearest
    in direction to their wind.
    """

    general_from_deg: float
    turn_deg: Floats  # float32: local direction minus the general one
    speed_factor: Floats  # float32: local speed over the general one
    timed: bool = False


@dataclass(frozen=True, slots=True)
class DailyCodes:
    """The FWI System's codes from `minute` on. With them, later weather continues the drought."""

    minute: float
    ffmc: float
    dmc: float
    dc: float


@dataclass(frozen=True, slots=True)
class ModelMoisture:
    """The moistures of one US fuel model, in percent. None stands for that of the period."""

    model: str
    dead_pct: tuple[float, float, float] | None = None  # 1-hour, 10-hour and 100-hour
    live_pct: tuple[float, float] | None = None  # herb and woody


@dataclass(frozen=True, slots=True, eq=False)
class Weather:
    """The first period starts at minute 0 and the last never ends. They may go on past the run."""

    periods: Periods
    patches: tuple[WindPatch, ...] = ()
    grids: tuple[WindGrid, ...] = ()
    known_minutes: tuple[float, float] | None = None  # what its files cover; None if it is steady
    earlier: Periods = ()  # before minute 0, for a start that is moved back
    members: tuple[Periods, ...] = ()  # of an ensemble; the runs of a forecast take them in turn
    codes: tuple[DailyCodes, ...] = ()
    moistures: tuple[ModelMoisture, ...] = ()

    def at(self, minute: float) -> Period:
        return _since(self.earlier + self.periods, minute)[0]

    def during(self, first_minute: float, last_minute: float) -> Periods:
        """The periods that are in force between two minutes."""
        first, *rest = _since(self.earlier + self.periods, first_minute)
        return first, *(period for period in rest if period.minute < last_minute)

    def edited(self, change: Callable[[Periods], Iterable[Period]]) -> Weather:
        """With the same change to the stated periods and to those of every member."""
        members = tuple(tuple(change(member)) for member in self.members)
        return replace(self, periods=tuple(change(self.periods)), members=members)

    def shifted(self, minutes: float) -> Weather:
        """For a start that is so many minutes later. All keeps its time of day."""

        def moved(periods: Periods) -> Periods:
            return tuple(replace(period, minute=period.minute - minutes) for period in periods)

        def from_the_start(periods: Periods) -> Periods:
            first, *rest = _since(moved(self.earlier + periods), 0)
            return replace(first, minute=0.0), *rest

        known = self.known_minutes
        return replace(
            self.edited(from_the_start),
            known_minutes=known and (known[0] - minutes, known[1] - minutes),
            earlier=tuple(one for one in moved(self.earlier + self.periods) if one.minute < 0),
            codes=tuple(replace(codes, minute=codes.minute - minutes) for codes in self.codes),
        )


def _since(periods: Periods, minute: float) -> Periods:
    """From the one in force at `minute` on. Before them all, that is the first."""
    return periods[max(sum(period.minute <= minute for period in periods) - 1, 0) :]


@dataclass(frozen=True, slots=True)
class Correction:
    """How one run departs from the stated weather."""

    wind_offset_deg: float = 0.0
    wind_factor: float = 1.0
    spread_factor: float = 1.0

    @property
    def point(self) -> Floats:
        """The offset and the logarithms of the factors, in which corrections can be mixed."""
        with np.errstate(divide="ignore"):  # A factor of 0 comes back as 0.
            return np.array([self.wind_offset_deg, *np.log([self.wind_factor, self.spread_factor])])


@dataclass(frozen=True, slots=True)
class Uncertainty:
    """Standard deviations between runs. Those of speed and spread are of the logarithm.

    Each run draws one correction, and each hour then strays from it by the hourly figures. Where
    there are `fitted` ones, a run starts from one of those, which fades into its own.
    """

    wind_direction_deg: float = 10.0
    wind_speed: float = 0.15
    spread: float = 0.15
    hourly_direction_deg: float = 10.0
    hourly_speed: float = 0.1
    fitted: tuple[Correction, ...] = ()
    fitted_minute: float = 0.0  # when the fire was last seen
    half_life_minutes: float | None = None  # None if they last

    def unfitted(self) -> Uncertainty:
        return replace(self, fitted=(), fitted_minute=0.0, half_life_minutes=None)

    def times_the_usual(self, factor: float) -> Uncertainty:
        """With every standard deviation at that multiple of its default. A fit is kept."""
        usual = Uncertainty()
        return replace(
            self,
            wind_direction_deg=factor * usual.wind_direction_deg,
            wind_speed=factor * usual.wind_speed,
            spread=factor * usual.spread,
            hourly_direction_deg=factor * usual.hourly_direction_deg,
            hourly_speed=factor * usual.hourly_speed,
        )

    def share_left(self, minutes: Floats) -> Floats:
        """Of a fitted correction, at these minutes."""
        ages = np.maximum(minutes - self.fitted_minute, 0)
        return np.asarray(0.5 ** (ages / (self.half_life_minutes or math.inf)))
