"""The resources at the commander's disposal, and the commander's limits on their use."""

from __future__ import annotations

from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from wetline.errors import InputError
from wetline.scenario.orders import Task, check_link
from wetline.scenario.resource_types import STANDARD_TYPES, ResourceType


@dataclass(frozen=True, slots=True)
class Pin:
    """An order that no planner may change. `path` holds (longitude, latitude) pairs.

    The other fields are those of `Order`.
    """

    task: Task
    path: tuple[tuple[float, float], ...]
    clockwise: bool = True
    start_minute: float | None = None
    end_minute: float | None = None
    then: Pin | None = None

    def __post_init__(self) -> None:
        check_link(self)


@dataclass(frozen=True, slots=True)
class Unit:
    """One resource. It starts at its base, where aircraft also reload and refuel."""

    name: str
    type: str
    lon: float
    lat: float
    available_minute: float = 0.0
    pin: Pin | None = None
    home: tuple[float, float] | None = None  # longitude and latitude, if it reloads off the map


@dataclass(frozen=True, slots=True)
class Fleet:
    units: tuple[Unit, ...] = ()
    types: tuple[ResourceType, ...] = ()  # these add to the standard table, or replace its rows
    closed: tuple[BaseGeometry, ...] = ()  # WGS 84 areas where nothing may work or drive
    safety_margin_minutes: float = 30.0
    control_lines: tuple[BaseGeometry, ...] = ()  # WGS 84 lines on which to try to stop the fire

    def type_named(self, name: str) -> ResourceType:
        known = STANDARD_TYPES | {kind.name: kind for kind in self.types}
        if name not in known:
            cause = f"there is no resource type {name!r}"
            raise InputError(cause, f"Choose from {', '.join(known)}, or add it to the table.")
        return known[name]
