"""The weather during a run, and how sure it is."""

from __future__ import annotations

import math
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


@dataclass(frozen=True, slots=True)
class WindPatch:
    """An area where the wind comes from a fixed direction, such as a valley that funnels it."""

    geometry: BaseGeometry  # WGS 84
    wind_from_deg: float


@dataclass(frozen=True, slots=True, eq=False)
class WindGrid:
    """What terrain makes of one general wind. The grid nearest in direction to the wind is used."""

    general_from_deg: float
    turn_deg: Floats  # float32: local direction minus the general one
    speed_factor: Floats  # float32: local speed over the general one


@dataclass(frozen=True, slots=True, eq=False)
class Weather:
    """The first period starts at minute 0 and the last never ends."""

    periods: tuple[Period, ...]
    patches: tuple[WindPatch, ...] = ()
    grids: tuple[WindGrid, ...] = ()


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
