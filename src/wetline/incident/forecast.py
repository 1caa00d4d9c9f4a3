"""The result of an ensemble."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats
from wetline.incident.burn_map import BurnMap, Layer
from wetline.incident.estimates import AMOUNTS, Outcomes
from wetline.incident.threats import FlareUp, Threat, find_flare_ups
from wetline.incident.track_record import TRACK_RECORD
from wetline.scenario.scenario import Scenario

# The share of the runs in which a cell must burn to be inside each extent.
LIKELY, PLAUSIBLE_WORST = 0.5, 0.1
_EXTENTS = {"likely": LIKELY, "plausible worst": PLAUSIBLE_WORST}
_MOST_PERIMETERS = 48
_PARTICULARS = ("threatened", "exposure_hours", "resource_hours")


class Extent(NamedTuple):
    """The ground that has at least this chance of burning. No one run need burn all of it."""

    name: str
    chance: float
    area_ha: float
    geometry: BaseGeometry  # WGS 84


class Perimeter(NamedTuple):
    minute: float
    area_ha: float
    geometry: BaseGeometry  # WGS 84


@dataclass(frozen=True, eq=False, repr=False)
class Forecast:
    """Many runs of one fire. Minutes count from the scenario's start.

    Maps and totals take in all that has burned since then, but not `scenario.burned`.
    """

    scenario: Scenario
    seed: int
    from_minute: float
    until_minute: float
    burn: BurnMap
    outcomes: Outcomes
    places: tuple[Threat, ...]
    warnings: tuple[str, ...]

    @property
    def runs(self) -> int:
        return len(self.outcomes.loss)

    @property
    def crew_warnings(self) -> tuple[str, ...]:
        """Apart from `warnings`, which are about the fire, since this depends on the orders."""
        caught = int(self.outcomes.crews_caught.sum())
        words = (
            f"Dangerous fire catches a ground unit in {caught:,} of {self.runs:,} runs. Move the "
            "units that start or work in the fire's way, or widen the safety margin."
        )
        return (words,) if caught else ()

    @cached_property
    def flare_ups(self) -> tuple[FlareUp, ...]:
        return find_flare_ups(self.burn)

    def raster(self, name: Layer = "probability") -> Floats:
        """A layer of `burn` as a (rows, columns) array."""
        return self.burn.raster(name)

    def extents(self, minute: float | None = None) -> tuple[Extent, ...]:
        """The likely and the plausible worst, at the end or by each cell's median arrival."""
        burn = self.burn.cropped()
        chance = burn.raster("probability")
        if minute is not None:
            chance[~(burn.raster("arrival_minutes") <= minute)] = 0
        return tuple(
            Extent(name, least, float(inside.sum() * burn.grid.cell_ha), burn.grid.outline(inside))
            for name, least in _EXTENTS.items()
            for inside in [chance >= least]
        )

    def perimeters(self, every_minutes: float | None = None) -> list[Perimeter]:
        """Outlines of the cells that burn in at least half of the runs, by their median arrival.

        They come hourly by default, or every few hours for a run of more than two days.
        """
        span = self.until_minute - self.from_minute
        every = every_minutes or 60 * max(math.ceil(span / 60 / _MOST_PERIMETERS), 1)
        burn = self.burn.cropped()
        likely = np.where(
            burn.raster("probability") >= LIKELY, burn.raster("arrival_minutes"), np.inf
        )
        minutes = [self.from_minute + n * every for n in range(1, math.ceil(span / every))]
        return [
            Perimeter(minute, float(inside.sum() * burn.grid.cell_ha), burn.grid.outline(inside))
            for minute in (*minutes, self.until_minute)
            if (inside := likely <= minute).any()
        ]

    def summary(self) -> dict[str, Any]:
        """The figures, as JSON holds them."""
        return {
            "scenario": self.scenario.name,
            "from": self.timestamp(self.from_minute),
            "until": self.timestamp(self.until_minute),
            "runs": self.runs,
            "seed": self.seed,
            **{name: self.outcomes.spread(name) for name in (*AMOUNTS, *_PARTICULARS)},
            "contained": float(self.outcomes.contained.mean()),
            "crews_caught": float(self.outcomes.crews_caught.mean()),
            "reached_edge": float(self.outcomes.reached_edge.mean()),
            "extents": [
                {
                    "name": name,
                    "chance": least,
                    "area_ha": float(
                        (self.burn.probability >= least).sum() * self.burn.grid.cell_ha
                    ),
                }
                for name, least in _EXTENTS.items()
            ],
            "track_record": TRACK_RECORD,
            "places": [
                {
                    "name": threat.place.name,
                    "chance": threat.chance,
                    "earliest": self.timestamp(threat.earliest_minute),
                    "median": self.timestamp(threat.median_minute),
                }
                for threat in self.places
            ],
            "flare_ups": [
                {
                    "lat": round(flare_up.lat, 5),
                    "lon": round(flare_up.lon, 5),
                    "chance": round(flare_up.chance, 3),
                    "time": self.timestamp(flare_up.minute),
                    "area_ha": round(flare_up.area_ha, 1),
                    "intensity_kw_per_m": round(flare_up.intensity_kw_per_m),
                }
                for flare_up in self.flare_ups
            ],
            "warnings": [*self.crew_warnings, *self.warnings],
        }

    def timestamp(self, minute: float | None) -> str | None:
        """Local time in ISO 8601, rounded down to the minute."""
        if minute is None:
            return None
        return self.scenario.time_at(math.floor(minute + 1e-3)).isoformat(timespec="seconds")

    def __repr__(self) -> str:
        area = self.outcomes.spread("burned_ha")
        return (
            f"<Forecast of {self.scenario.name!r}: {area['mean']:,.0f} ha "
            f"({area['p10']:,.0f} to {area['p90']:,.0f}) over {self.runs} runs>"
        )
