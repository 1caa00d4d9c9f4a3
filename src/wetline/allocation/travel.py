"""How a unit gets to a fire from a place that may lie far off its map."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats
from wetline.allocation.day import OpenFire
from wetline.allocation.pool import Member
from wetline.landscape.state import FireState
from wetline.scenario.fleet import Unit
from wetline.scenario.grid import Grid, metres_between
from wetline.scenario.scenario import Scenario
from wetline.scenario.staging import AIR_BASE_M

LonLat = tuple[float, float]

DETOUR = 1.3  # of a road, over the straight line
ASSUMPTION = (
    "Units from elsewhere: ground units drive 1.3 times the straight distance to a staging area "
    "near the fire. Helicopters and drones refuel, and refill if the map has no water, up to 5 km "
    "from the fire. Air tankers fly back to their base for each load."
)
_CLEAR_M, _CLEAR_MINUTES = 300.0, 180.0  # between a staging area and any forecast of the fire
_ROAD_WITHIN_M = 5000.0


class Trip(NamedTuple):
    unit: Unit  # as the fire's scenario lists it
    leaves_minute: float  # on that scenario's clock
    arrives_minute: float  # over the fire, or at its staging area
    distance_m: float
    obstacle: str = ""  # why it would be of no use there


@dataclass(frozen=True, slots=True)
class Approach:
    """Where a fire lies, and where ground units gather for it."""

    fire: OpenFire
    position: LonLat
    staging: LonLat

    def trip(self, member: Member, origin: Scenario | None) -> Trip:
        """`origin` is the scenario that the unit leaves."""
        kind, leaves = member.kind, self.fire.now_minute + member.wait_minutes
        unit = replace(member.unit, name=member.label, pin=None if origin else member.unit.pin)
        distance = metres_between(member.position, self.position)
        if kind.moves == "air":
            return self._flight(member, unit, leaves, distance)
        goal, minutes = self.staging, 0.0
        on_map = self.fire.scenario.grid.cell_at(*member.position) is not None
        if on_map and distance <= metres_between(goal, self.position):
            goal = member.position
        elif kind.moves == "ground":
            distance = DETOUR * metres_between(member.position, goal)
            minutes = 0.06 * distance / max(kind.speed_kmh, kind.off_road_kmh)
            minutes += 0.06 * _to_a_road_m(origin, member.position) / kind.off_road_kmh
        unit = replace(unit, lon=goal[0], lat=goal[1], available_minute=leaves + minutes)
        return self._checked(Trip(unit, leaves, leaves + minutes, distance))

    def _flight(self, member: Member, unit: Unit, leaves: float, distance: float) -> Trip:
        kind, base = member.kind, unit.home or (unit.lon, unit.lat)
        pace, entry, home = 0.06 / kind.speed_kmh, base, None
        if self.fire.scenario.grid.cell_at(*base) is None:
            entry, home = self._towards(base), None if kind.refills_at_water else base
        ferry = metres_between(member.position, entry) * pace
        ready = leaves + ferry + ferry // kind.endurance_minutes * kind.refuel_minutes
        unit = replace(unit, lon=entry[0], lat=entry[1], available_minute=ready, home=home)
        trip = Trip(unit, leaves, ready + metres_between(entry, self.position) * pace, distance)
        sortie = 2 * metres_between(home or entry, self.position) * pace + kind.drop_minutes
        if sortie > kind.endurance_minutes:
            return trip._replace(obstacle="range")
        return self._checked(trip)

    def _checked(self, trip: Trip) -> Trip:
        end = self.fire.scenario.end_minute
        if trip.leaves_minute >= end:
            return trip._replace(obstacle="unavailable")
        return trip._replace(obstacle="late") if trip.arrives_minute >= end else trip

    def _towards(self, base: LonLat) -> LonLat:
        """The place on the map for an aircraft from that side."""
        from pyproj import Geod

        earth, grid = Geod(ellps="WGS84"), self.fire.scenario.grid
        azimuth, _, metres = earth.inv(*self.position, *base)
        lon, lat, _ = earth.fwd(*self.position, azimuth, min(metres, AIR_BASE_M))
        row, col = np.clip(np.rint(grid.to_rowcol(lon, lat)), 0, np.subtract(grid.shape, 1))
        return _lonlat(grid, row, col)


def approach(fire: OpenFire, cells: Grid, forecasts: list[FireState]) -> Approach:
    """The forecasts are on `cells`, which cover the same map.

    The staging area is the nearest road that they leave alone, or else the nearest dry land, and
    has no water between it and the fire if that can be helped.
    """
    from scipy import ndimage

    scenario, grid = fire.scenario, fire.scenario.grid
    centre, terrain = _centre(fire), scenario.terrain
    reached, soon = np.zeros(cells.shape, bool), fire.now_minute + _CLEAR_MINUTES
    for forecast in forecasts:
        reached.flat[forecast.cells[forecast.arrival_minutes <= soon]] = True
    reached = ndimage.maximum_filter(reached, 2 * math.ceil(_CLEAR_M / cells.cell_size_m) + 1)
    scale = grid.cell_size_m / cells.cell_size_m
    clear = ~reached[np.ix_(*(((np.arange(n) + 0.5) * scale).astype(int) for n in grid.shape))]
    land = np.array([fuel.model != "water" for fuel in terrain.classes])[terrain.fuel]
    roads = np.zeros(grid.shape, bool) if terrain.roads is None else terrain.roads
    land = (land | roads) & ~grid.mask(*scenario.fleet.closed)
    shores = ndimage.label(land, np.ones((3, 3)))[0]
    own = land & (shores == shores[_nearest(land, centre)[0]])
    cell, away = _nearest(own & clear & roads, centre)
    if away * grid.cell_size_m > _ROAD_WITHIN_M:
        choices = (own & clear, land & clear, land, np.ones_like(land))
        cell, _ = _nearest(next(filter(np.any, choices)), centre)
    return Approach(fire, _lonlat(grid, *centre), _lonlat(grid, *cell))


def _centre(fire: OpenFire) -> Floats:
    grid = fire.scenario.grid
    if fire.state and len(fire.state.cells):
        cells = fire.state.cells
    else:
        cells = grid.cells_under(*(ignition.geometry for ignition in fire.scenario.ignitions))
    return np.asarray(np.mean(np.divmod(cells if len(cells) else [0], grid.cols), axis=1))


def _nearest(allowed: Bools, place: Floats) -> tuple[tuple[int, int], float]:
    """A cell, and how many cells away it is."""
    rows, cols = allowed.nonzero()
    if not len(rows):
        return (0, 0), math.inf
    distances = np.hypot(rows - place[0], cols - place[1])
    best = distances.argmin()
    return (int(rows[best]), int(cols[best])), float(distances[best])


def _to_a_road_m(scenario: Scenario | None, position: LonLat) -> float:
    """Where the map shows no road near, there is taken to be a track."""
    if scenario is None or scenario.terrain.roads is None:
        return 0.0
    _, away = _nearest(scenario.terrain.roads, np.array(scenario.grid.to_rowcol(*position)))
    metres = away * scenario.grid.cell_size_m
    return metres if metres <= _ROAD_WITHIN_M else 0.0


def _lonlat(grid: Grid, row: float, col: float) -> LonLat:
    lon, lat = grid.to_lonlat(row, col)
    return float(lon), float(lat)
