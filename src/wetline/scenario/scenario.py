"""Everything that is known about one incident."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools
from wetline.behavior.conditions import Season
from wetline.scenario.fleet import Fleet
from wetline.scenario.grid import Grid
from wetline.scenario.terrain import Terrain
from wetline.scenario.uncertainty import Uncertainty
from wetline.scenario.values import Values
from wetline.scenario.weather import Weather


@dataclass(frozen=True, slots=True)
class Stretch:
    """A part of an observed fire's edge."""

    geometry: BaseGeometry  # lines in WGS 84
    chance: float  # of being active
    still_minutes: float = 0.0  # for how long it has been seen not to move

    def __post_init__(self) -> None:
        if not 0 <= self.chance <= 1 or not self.geometry.length:
            raise ValueError("a stretch of edge needs a line, and a chance from 0 to 1")


@dataclass(frozen=True, slots=True)
class EdgeMark:
    """The user's word on whatever has burned by `minute`, in or beside a line or area."""

    geometry: BaseGeometry  # WGS 84
    active: bool  # or else contained
    minute: float = 0.0


@dataclass(frozen=True, slots=True)
class Ignition:
    """A point, line or area that catches fire `minute` after the scenario's start.

    An area with an `edge` is a fire that was observed. Behind its rim it has burned out.
    """

    geometry: BaseGeometry  # WGS 84
    minute: float = 0.0
    edge: tuple[Stretch, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Scenario:
    """Plain data, which `dataclasses.replace` edits and the scenario file stores field by field."""

    name: str
    grid: Grid
    terrain: Terrain
    weather: Weather
    start: datetime  # with its UTC offset, which is the one that people are shown
    hours: float
    ignitions: tuple[Ignition, ...]
    burned: Bools | None = None  # before the start; it cannot burn again
    season: Season = field(default_factory=Season)
    values: Values = field(default_factory=Values)
    fleet: Fleet = field(default_factory=Fleet)
    uncertainty: Uncertainty = field(default_factory=Uncertainty)
    step_minutes: float = 15.0
    spread: Literal["front", "paper"] = "front"
    spotting: bool | None = None  # None: in varied weather, but not in fixed
    assumptions: tuple[str, ...] = ()  # sentences that every briefing repeats
    credits: tuple[str, ...] = ()
    edge_marks: tuple[EdgeMark, ...] = ()  # Later ones win.

    @property
    def end_minute(self) -> float:
        return self.hours * 60

    def time_at(self, minute: float) -> datetime:
        return self.start + timedelta(minutes=minute)
