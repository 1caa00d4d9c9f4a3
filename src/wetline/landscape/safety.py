"""Safety zones, escape routes and trigger points, for the briefing.

They follow from forecasts, two of them much worse than the stated weather. In a run, units go by
their lookouts instead.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats, Records
from wetline.behavior.fire import flame_length_m
from wetline.behavior.fuels import NO_DATA
from wetline.fire import records as r
from wetline.fire.window import Window
from wetline.landscape import draws
from wetline.landscape.assignments import SafetyZone, ZoneKind
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.model.state import Cell
from wetline.scenario.uncertainty import Correction
from wetline.suppression import production, walking
from wetline.suppression.flood import flood
from wetline.suppression.lookout import SURPRISE
from wetline.suppression.records import DANGER_KW_PER_M

# Assumptions: the heights of grass, brush and timber, where there is no map of the canopy.
_HEIGHT_M = np.array([0.6, 2.5, 20.0])
# The factor on 8 times the vegetation's height in extreme burning, by wind and by slope (NWCG).
_WIND_KMH, _SLOPES = (16.1, 32.2), (0.25, 0.45)
_FACTOR = np.array([[1.0, 2.0, 3.0], [2.5, 5.0, 5.0], [4.0, 5.0, 10.0]])
# Flames beside the black are rounded up to these, so the least is what a flare-up might reach.
_FLAMES_M = np.array([7.5, 15.0, 25.0, 40.0])

_WORSE = Correction(-26.0, 1.0, 2.0), Correction(26.0, 1.0, 2.0)
_WORSE_MINUTES, _AFTER_MINUTES = 12 * 60.0, 120.0
_PAD_M, _MOST_NODES = 2500.0, 30_000
_DISTANT_MINUTES, _DOWNWIND_MINUTES = 15.0, 90.0
_COOLING_MINUTES = 30.0  # An assumption: of ground that a surface fire has burned.
_OUTSIDE_M = 150.0  # from the edge to the trigger point of a unit that works on it


class WayOut(NamedTuple):
    zone: SafetyZone
    route: tuple[Cell, ...]
    trigger: Cell | None


class SafetyMap:
    """Arrays are (rows, columns) of a window round the fire and the `places` where units work.

    `fought` and `free` are the ends of the stated weather's fire with the orders and without.
    """

    def __init__(
        self,
        packed: PackedScenario,
        state: FireState,
        fought: FireState,
        free: FireState,
        places: Sequence[Cell],
    ) -> None:
        self._packed, self._state, self._fought = packed, state, fought
        self._free = free
        until = min(packed.scenario.end_minute + _AFTER_MINUTES, state.minute + _WORSE_MINUTES)
        worse = (draws.draw(packed, 0, 0, True, correction) for correction in _WORSE)
        ends = [
            fought,
            free,
            *(draws.unfought(packed, one, state, max(until, state.minute)) for one in worse),
        ]
        cells = np.concatenate(
            [np.reshape(places, (-1, 2)) @ (packed.shape[1], 1), *(end.cells for end in ends)]
        )
        pad = math.ceil(_PAD_M / packed.grid.cell_size_m)
        self._window = window = Window.around(cells.astype(int), state.shape, pad, _MOST_NODES)
        self._node_m = window.stride * packed.grid.cell_size_m
        arrivals = [window.least(end.cells, end.arrival_minutes) for end in ends]
        self._arrival, self._earliest = np.minimum(*arrivals[:2]), np.minimum.reduce(arrivals)

        fiercest = -np.min([window.least(end.cells, -end.intensity_kw_per_m) for end in ends], 0)
        self._flames_m = flame_length_m(np.maximum(fiercest, 0.0))

        self._cells, self._centres = window.cells(), window.centres()
        ground = packed.map.ground[self._cells]
        self._traits, self._fuel = ground["traits"], ground["fuel"]
        self._burns = self._traits & (r.BURNS | r.TOWN) > 0
        self._water = (self._traits & (r.WATER | r.ROAD) == r.WATER).mean(axis=2) > 0.5
        self._slope = packed.map.slope_at(self._centres)
        self._zones = lru_cache(64)(self._zones_between)

    def way_out(
        self, cells: Sequence[Cell], start: float, end: float, on_edge: bool
    ) -> WayOut | None:
        """From the most exposed of the cells on which a unit is between two minutes."""
        nodes = self._window.nodes_of(np.array(cells) @ (self._packed.shape[1], 1))
        at = len(cells) // 2 if on_edge else int(self._earliest.flat[nodes].argmin())
        begins = max(15.0 * math.floor(start / 15), self._state.minute)
        kinds, separation_m, burned = self._zones(
            begins, 60.0 * math.ceil((end + _AFTER_MINUTES) / 60)
        )
        source = np.full(self._window.shape, np.inf)
        source.flat[nodes[at]] = 0.0
        toll = np.where(burned, self._walk[0], self._walk[1])
        in_the_way = ~burned & (self._arrival < end + _AFTER_MINUTES)
        found = flood(source, toll * np.where(in_the_way, 3.0, 1.0))
        choices: list[tuple[float, int, ZoneKind]] = []
        for kind, zones in kinds.items():
            minutes = found.value + (self._misgivings if kind == "distant" else 0.0)
            if (minutes := np.where(zones.reshape(-1), minutes, np.inf)).min() < math.inf:
                choices.append((minutes.min(), int(minutes.argmin()), kind))
        if not choices:
            return None
        _, node, kind = min(choices)
        way = np.array(found.way_back(node)[::-1])
        lengths = np.hypot(*np.diff(np.divmod(way, self._window.cols)))
        minutes_away = float(lengths @ toll.flat[way[1:]])
        route = (cells[at], *map(self._cell, way[1:] if len(way) > 1 else way))
        zone = SafetyZone(route[-1], kind, float(separation_m[kind].flat[node]), minutes_away)
        lead = minutes_away + self._packed.scenario.fleet.safety_margin_minutes
        trigger = (
            self._beyond(cells[at]) if on_edge else self._upstream(cells[at], int(nodes[at]), lead)
        )
        return WayOut(zone, route, trigger)

    @cached_property
    def _misgivings(self) -> Floats:
        """Minutes that a crew would walk farther than to unburned fuel, most of all downwind."""
        cols, later = self._packed.shape[1], self._free.cells[len(self._state.cells) :]
        here, then = (np.divmod(some, cols) for some in (self._state.open_sides, later))
        if not (len(later) and len(here[0])):
            return np.full(self._centres.size, _DISTANT_MINUTES)
        origin = np.mean(here, axis=1)
        way = np.mean(then, axis=1) - origin
        offsets = np.column_stack(np.divmod(self._centres.reshape(-1), cols)) - origin
        cos = offsets @ way / (np.hypot(*offsets.T) * np.hypot(*way) + 1e-9)
        return np.asarray(_DISTANT_MINUTES + _DOWNWIND_MINUTES * np.maximum(cos + 0.3, 0.0))

    @cached_property
    def _walk(self) -> tuple[Floats, Floats]:
        """Minutes to cross each node on foot, as if uphill: once it has burned, and before."""
        drag = production.walking_drag(self._packed.scenario.terrain.classes)[self._fuel].mean(
            axis=2
        )
        road = (self._traits & r.ROAD).any(axis=2)
        climb = np.where(
            road, 1.0, 1 + self._slope * (walking.LINEAR + walking.SQUARE * self._slope)
        )
        bare = np.where(
            self._water & ~road, np.inf, climb * self._node_m / walking.ESCAPE_M_PER_MIN
        )
        return bare, bare * np.where(road, 1.0, drag)

    def _zones_between(
        self, start: float, end: float
    ) -> tuple[dict[ZoneKind, Bools], dict[ZoneKind, Floats], Bools]:
        """Where each kind of zone lies, how far it must be from flames, and what has burned."""
        burns, stated = self._fought.front.burns, self._packed.climate.stated
        periods = stated[max(stated["minute"].searchsorted(start, "right") - 1, 0) :]
        wind_kmh = periods["wind_kmh"][periods["minute"] <= max(end, periods["minute"][0])].max()
        by_slope = _FACTOR[np.searchsorted(_WIND_KMH, wind_kmh)]
        factor = by_slope[np.searchsorted(_SLOPES, self._slope)]
        longest = np.where(burns["intensity"] > DANGER_KW_PER_M, np.inf, _COOLING_MINUTES)
        hot_until = burns["minute"] + np.minimum(burns["burn_minutes"], longest)
        cooled = self._all_of(burns[hot_until <= start])
        burned = self._all_of(burns[burns["minute"] <= start])

        dry_land = ~self._water & ~(self._traits & r.CLOSED).any(axis=2)
        height = self._height_m
        clearing, fits = self._separation(height, _HEIGHT_M, 8 * factor)
        unburned = np.where(~burned & (height > 0), np.maximum(self._flames_m, _FLAMES_M[0]), 0.0)
        black, deep = self._separation(unburned, _FLAMES_M, 4.0)
        later = burns["intensity"][(hot_until > start) & (burns["minute"] <= end)]
        flames = 4 * float(flame_length_m(later.max(initial=0.0)))
        distant = np.maximum(8 * np.maximum(height, _HEIGHT_M[1]) * factor, flames)
        kinds: dict[ZoneKind, Bools] = {
            "black": dry_land & cooled & deep,
            "clearing": dry_land & fits,
            "distant": dry_land & (self._metres_from(self._earliest <= end) >= distant),
        }
        black = np.maximum(black, 4 * _FLAMES_M[0])
        return kinds, {"black": black, "clearing": clearing, "distant": distant}, burned

    @cached_property
    def _height_m(self) -> Floats:
        """Of each node's tallest fuel. Where the map has no data, that is timber."""
        terrain = self._packed.scenario.terrain
        height = _HEIGHT_M[self._packed.map.fuels["cover"]][self._fuel]
        if terrain.canopy is not None:
            height = np.maximum(height, terrain.canopy.height_m.reshape(-1)[self._cells])
        unknown = np.array([fuel.name == NO_DATA.name for fuel in terrain.classes])[self._fuel]
        height = np.where(unknown, _HEIGHT_M[-1], np.where(self._burns, height, 0.0))
        return np.asarray(height.max(axis=2))

    def _separation(
        self, heights: Floats, steps: Floats, times: Floats | float
    ) -> tuple[Floats, Bools]:
        """The metres to keep from what is near each node, and whether it does keep them.

        Each height is rounded up to one of the `steps`, and asks for so many `times` that.
        """
        need, fits, lower = np.zeros(heights.shape), np.ones(heights.shape, bool), 0.0
        for tallest in (*steps, max(heights.max(), steps[-1])):
            away = self._metres_from((heights > lower) & (heights <= tallest))
            fits &= away >= tallest * times
            need, lower = np.where(away < 2 * tallest * times, tallest * times, need), tallest
        return need, fits

    def _all_of(self, burns: Records) -> Bools:
        """The nodes of which some fuel is among these burns, and none is not."""
        nodes = self._window.nodes_of(burns["cell"])
        count = np.bincount(nodes[nodes >= 0], minlength=self._slope.size).reshape(
            self._slope.shape
        )
        return np.asarray((count > 0) & (count >= (self._traits & r.BURNS > 0).sum(axis=2)))

    def _metres_from(self, nodes: Bools) -> Floats:
        """From each node's centre to the border of the nearest of these."""
        from scipy.ndimage import distance_transform_edt

        if not nodes.any():
            return np.full(nodes.shape, np.inf)
        return np.asarray((distance_transform_edt(~nodes) - 0.5) * self._node_m)

    def _upstream(self, cell: Cell, node: int, lead: float) -> Cell | None:
        """Where the fire is when it needs only `lead` minutes more, if it is faster than stated."""
        reached = self._arrival if self._arrival.flat[node] < math.inf else self._earliest
        due = min(reached.flat[node], reached[np.isfinite(reached)].max(initial=-math.inf))
        behind = np.flatnonzero(reached <= max(due - SURPRISE * lead, reached.min()))
        if due == -math.inf:
            return None
        places = np.column_stack(np.divmod(self._centres.flat[behind], self._packed.shape[1]))
        source = places[np.square(places - cell).sum(axis=1).argmin()]
        if reached.flat[node] == math.inf:  # No forecast brings it here, so its pace is taken here.
            paces, _ = draws.rates(self._packed, self._state.minute, self._centres.flat[[node]])
            metres = max(2 * SURPRISE * lead / paces.min(), 2 * _OUTSIDE_M)
            away = math.dist(source, cell) * self._packed.grid.cell_size_m
            source = cell + (source - cell) * min(metres / max(away, 1.0), 1.0)
        return self._first_unburned(source, cell)

    def _beyond(self, cell: Cell) -> Cell | None:
        """A little outside the line. Fire there has crossed or outflanked it."""
        reach = math.ceil(_OUTSIDE_M / self._packed.grid.cell_size_m)
        angles = np.linspace(0, math.tau, 16, endpoint=False)
        ring = np.rint(cell + reach * np.column_stack([np.sin(angles), np.cos(angles)]))
        ring = np.clip(ring, 0, np.subtract(self._packed.shape, 1)).astype(int)
        burned = np.isin(ring @ (self._packed.shape[1], 1), self._fought.cells)
        away = np.cos(angles[:, None] - angles[burned]).sum(axis=1) + 100 * burned
        return int(ring[away.argmin(), 0]), int(ring[away.argmin(), 1])

    def _first_unburned(self, start: Floats, end: Cell) -> Cell:
        count = int(np.abs(np.subtract(end, start)).max()) + 1
        cells = np.rint(np.linspace(start, end, count)).astype(int)
        green = ~np.isin(cells @ (self._packed.shape[1], 1), self._state.cells)
        row, col = cells[green.argmax()].tolist()
        return row, col

    def _cell(self, node: int) -> Cell:
        return divmod(int(self._centres.flat[node]), self._packed.shape[1])
