"""The weather during a run."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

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
    rain: tuple[tuple[float, float], ...] = ()  # minutes and mm, which the next noon's codes take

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
            rain=tuple((minute - minutes, mm) for minute, mm in self.rain),
        )


def _since(periods: Periods, minute: float) -> Periods:
    """From the one in force at `minute` on. Before them all, that is the first."""
    return periods[max(sum(period.minute <= minute for period in periods) - 1, 0) :]
