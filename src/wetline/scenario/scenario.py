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
from wetline.scenario.values import Values
from wetline.scenario.weather import Uncertainty, Weather


@dataclass(frozen=True, slots=True)
class Ignition:
    """A point, line or area that catches fire `minute` after the scenario's start."""

    geometry: BaseGeometry  # WGS 84
    minute: float = 0.0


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
    spotting: bool = False
    assumptions: tuple[str, ...] = ()  # sentences that every briefing repeats
    credits: tuple[str, ...] = ()

    @property
    def end_minute(self) -> float:
        return self.hours * 60

    def time_at(self, minute: float) -> datetime:
        return self.start + timedelta(minutes=minute)
