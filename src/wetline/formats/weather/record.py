"""What a reader of weather is told, and what it finds."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.series import DAY_S, Series
from wetline.scenario.grid import Grid
from wetline.scenario.terrain import Terrain
from wetline.scenario.weather import WindGrid

MAX_MEMBERS = 100
KEPT_BEFORE_S, KEPT_AFTER_S = 7 * DAY_S, 31 * DAY_S  # of the weather on either side of a run


@dataclass(frozen=True, slots=True, eq=False)
class ReadingContext:
    """The run that a file is read for. Merely to look at a file, only the options are needed."""

    options: WeatherOptions = field(default_factory=WeatherOptions)
    start: datetime | None = None
    hours: float = 0.0
    grid: Grid | None = None
    terrain: Terrain | None = None
    fire: tuple[float, float] | None = None  # longitude and latitude

    @property
    def place(self) -> tuple[float, float] | None:
        return self.fire or (self.grid.centre if self.grid else None)


class TimedWind(NamedTuple):
    """How the wind departs from the general one between two times. Grids are made on demand."""

    since: float
    until: float
    make: Callable[[], WindGrid]


@dataclass(slots=True)
class WeatherRecord:
    """All that was read from one or more files. Series go by the keys of `QUANTITIES`."""

    series: dict[str, Series] = field(default_factory=dict)
    spare: dict[str, Series] = field(default_factory=dict)  # for want of any other
    timed: list[TimedWind] = field(default_factory=list)
    patterns: list[WindGrid] = field(default_factory=list)  # by the general wind's direction
    moistures: dict[int, tuple[float, ...]] = field(default_factory=dict)  # by fuel model; 0 is any
    understood: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, later: WeatherRecord) -> None:
        for key, series in later.series.items():
            self.series[key] = self.series[key].overlaid(series) if key in self.series else series
        self.spare |= later.spare
        self.timed += later.timed
        self.patterns += later.patterns
        self.moistures |= later.moistures
        self.understood += later.understood
        self.assumptions += later.assumptions
        self.warnings += later.warnings


def check_members(count: int, source: StrPath) -> None:
    if count > MAX_MEMBERS:
        cause = f"the ensemble has {count:,} members, and the limit is {MAX_MEMBERS}"
        raise InputError(cause, "Keep fewer.", source)
