"""The labelled points that orders refer to."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from wetline.incident.burn_map import BurnMap
from wetline.incident.forecast import LIKELY
from wetline.landscape.assignments import Assignment, SafetyZone
from wetline.model.state import Cell
from wetline.reports.fieldwork.work import Work
from wetline.reports.positions import LonLat, wrapped
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

WaypointKind = Literal[
    "Division Break", "Drop Point", "Safety Zone", "Trigger Point", "Dip Site", "Staging Area"
]

# The label's prefix, and how near two must be to count as one. Safety is never rounded off.
_SERIES: dict[WaypointKind, tuple[str, float]] = {
    "Drop Point": ("DP", 300),
    "Safety Zone": ("SZ", 0),
    "Trigger Point": ("TP", 0),
    "Dip Site": ("DIP", 300),
    "Staging Area": ("STG", 100),
}
_CLEAR_MINUTES = 60  # from the start of work, in which a drop point should not burn
ON_ROAD = "on the road"
_ZONES = {
    "black": "burned ground: check that it has burned and cooled",
    "clearing": "ground that cannot burn",
    "distant": "unburned fuel, away from the expected fire",
}


@dataclass(frozen=True, slots=True)
class Waypoint:
    kind: WaypointKind
    label: str
    cell: tuple[float, float]  # which may lie off the grid
    lonlat: LonLat
    note: str = ""
    turn_deg: float = 0.0  # of a division break's sign, clockwise from the grid's up
    burn_chance: float = 0.0  # with the plan, of a safety zone that lies in unburned fuel


@dataclass(frozen=True, slots=True)
class Stations:
    """The points of one order."""

    base: Waypoint | None = None  # of a unit that does not report to a drop point
    drop_point: Waypoint | None = None
    safety_zone: Waypoint | None = None
    trigger: Waypoint | None = None
    refill: Waypoint | None = None

    def __iter__(self) -> Iterator[Waypoint]:
        found = (self.base, self.drop_point, self.safety_zone, self.trigger, self.refill)
        return (each for each in found if each)


class WaypointRegister:
    """Numbers points as they are first needed. Orders that are close together share them."""

    def __init__(self, scenario: Scenario, burn: BurnMap) -> None:
        self._scenario, self._grid, self._burn = scenario, scenario.grid, burn
        self.points: list[Waypoint] = []

    def stations(self, work: Work) -> Stations:
        own = work.assignment
        if work.is_air:
            base = self._base(own)
            return Stations(base, refill=own.refill and self._refill(own.refill, base))
        if not work.is_on_ground:
            return Stations(self._base(own))
        return replace(self.way_out(own), drop_point=self._drop_point(work))

    def way_out(self, own: Assignment) -> Stations:
        """A unit needs one even while it stands by."""
        return Stations(
            safety_zone=self._safety_zone(own.safety_zone, own.escape),
            trigger=own.trigger and self._add("Trigger Point", own.trigger),
        )

    def _base(self, own: Assignment) -> Waypoint:
        row, col = self._grid.to_rowcol(own.unit.lon, own.unit.lat)
        return self._add("Staging Area", (float(row), float(col)))

    def _drop_point(self, work: Work) -> Waypoint:
        """Where the unit leaves the road, short of the fire, or else where its work begins."""
        roads, way = self._scenario.terrain.roads, (*work.assignment.route, work.cells[0])
        if roads is not None and (driven := [cell for cell in way if roads[cell]]):
            due = (work.start_minute or 0) + _CLEAR_MINUTES
            clear = [cell for cell in driven if self._chance(cell, due) < LIKELY]
            return self._add("Drop Point", (clear or driven)[-1], ON_ROAD)
        return self._add("Drop Point", work.cells[0], "not on a mapped road")

    def _safety_zone(self, zone: SafetyZone | None, escape: tuple[Cell, ...]) -> Waypoint | None:
        if zone is None:
            return self._add("Safety Zone", escape[-1]) if escape else None
        chance = self._chance(zone.cell) if zone.kind == "distant" else 0.0
        return self._add("Safety Zone", zone.cell, _ZONES[zone.kind], chance)

    def _chance(self, cell: Cell, by_minute: float = math.inf) -> float:
        """That it burns with the plan, or 0 if that is usually later."""
        burn, flat = self._burn, cell[0] * self._grid.cols + cell[1]
        at = burn.cells.searchsorted(burn.cells.dtype.type(flat))
        is_reached = at < len(burn.cells) and burn.cells[at] == flat
        return (
            float(burn.probability[at])
            if is_reached and burn.arrival_minutes[at] <= by_minute
            else 0.0
        )

    def _refill(self, cell: Cell, base: Waypoint) -> Waypoint:
        """Aircraft that reload at their base need no dip site."""
        terrain = self._scenario.terrain
        is_water = terrain.classes[terrain.fuel[cell]].model == "water"
        is_water |= terrain.water is not None and bool(terrain.water[cell])
        return self._add("Dip Site", cell) if is_water else base

    def _add(
        self,
        kind: WaypointKind,
        cell: tuple[float, float],
        note: str = "",
        burn_chance: float = 0.0,
    ) -> Waypoint:
        prefix, within_m = _SERIES[kind]
        series = [point for point in self.points if point.kind == kind]
        for point in series:
            if (
                math.dist(point.cell, cell) * self._grid.cell_size_m <= within_m
                and point.note == note
            ):
                return point
        label, at = f"{prefix}-{len(series) + 1}", locate(self._grid, cell)
        point = Waypoint(kind, label, cell, at, note, burn_chance=burn_chance)
        self.points.append(point)
        return point


def locate(grid: Grid, cell: tuple[float, float]) -> LonLat:
    lon, lat = grid.to_lonlat(*cell)
    return round(wrapped(float(lon)), 5), round(float(lat), 5)
