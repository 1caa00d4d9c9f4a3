"""What there is to lose."""

from __future__ import annotations

from dataclasses import dataclass, field, fields

from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats


@dataclass(frozen=True, slots=True)
class Costs:
    """Losses in points, where a hectare of wildland costs 1. They are assumptions, not prices."""

    per_ha: float = 1.0
    per_ha_hour_burning: float = 0.1
    per_person: float = 100.0
    per_building: float = 50.0

    def __post_init__(self) -> None:
        for item in fields(self):
            if not 0 <= (value := getattr(self, item.name)) < float("inf"):
                raise ValueError(f"{item.name} must be 0 or more, got {value}")


@dataclass(frozen=True, slots=True)
class Place:
    """Somewhere that the briefing names. `value` is lost on top of its people and buildings."""

    name: str
    geometry: BaseGeometry  # WGS 84
    value: float = 0.0  # points, spread evenly over its cells


@dataclass(frozen=True, slots=True, eq=False)
class Values:
    people: Floats | None = None  # float32, in each cell
    buildings: Floats | None = None  # float32, in each cell
    places: tuple[Place, ...] = ()
    costs: Costs = field(default_factory=Costs)
