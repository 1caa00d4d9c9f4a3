"""Turns orders into what the kernels follow: routes, cells to work on and places to refill."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from wetline._arrays import Records, copy
from wetline.landscape import draws
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.landscape.theatre import ESCAPE_KMH, Theatre
from wetline.model.state import Cell
from wetline.scenario.orders import Order
from wetline.suppression import paths
from wetline.suppression import units as u
from wetline.suppression.deployment import Deployment
from wetline.suppression.roster import NO_PATH

FORECASTS = 6
LOOKAHEAD_MINUTES = 12 * 60.0
_FORECAST_SEED = 0x5AFE_5AFE_5AFE
_NEAR_ENOUGH_M = 1000.0  # between the end of a route and the edge that it is meant for


class Dispatcher:
    """Serves one state, and remembers what it has worked out for it."""

    def __init__(self, packed: PackedScenario, state: FireState) -> None:
        self._packed, self.state = packed, state
        self._roster, self._cols = packed.roster, packed.shape[1]
        self._sent: dict[tuple[int, Order | None], tuple[Records, Records]] = {}
        self._further: dict[tuple[int, ...], Dispatcher] = {}
        self._include: tuple[int, ...] = ()

    @cached_property
    def forecasts(self) -> tuple[FireState, ...]:
        """The unfought fire in the stated weather, and then in others that it may meet."""
        packed, state = self._packed, self.state
        until = min(packed.scenario.end_minute, state.minute + LOOKAHEAD_MINUTES)
        until = max(until, state.minute) + packed.scenario.fleet.safety_margin_minutes
        fitted = bool(packed.scenario.uncertainty.fitted)
        worlds = (
            draws.draw(packed, _FORECAST_SEED, run, fixed_weather=run == 0 and not fitted)
            for run in range(FORECASTS)
        )
        return tuple(draws.unfought(packed, world, state, until) for world in worlds)

    @cached_property
    def theatre(self) -> Theatre:
        state, types = self.state, self._roster.types
        walkers = [at for at, kind in enumerate(types) if kind.moves == "ground"]
        cells = [self.start_of(number)[0] for number in walkers]
        cells += [self._flat(cell) for pin in self._roster.pins if pin for cell in pin.cells]
        return Theatre(
            self._packed.map,
            state,
            self.forecasts,
            np.array([*cells, *self._include] or [0], np.int64),
            self._packed.scenario.fleet.safety_margin_minutes,
            min([ESCAPE_KMH, *(types[number].off_road_kmh for number in walkers)]),
        )

    def start_of(self, number: int) -> tuple[int, float]:
        """The cell and the minute at which a unit can take a new order."""
        unit = self.state.deployment.units[number]
        minute = unit["until"] if unit["until"] < math.inf else self.state.minute
        cell = round(unit["row"]) * self._cols + round(unit["col"])
        return cell, float(max(minute, self._roster.units[number].available_minute))

    def covering(self, orders: Sequence[Order | None]) -> Dispatcher:
        """This dispatcher, or one with a larger theatre if an order lies far from the fire."""
        wanted = zip(orders, self._roster.types, strict=True)
        cells = [self._flat(c) for o, k in wanted if o and k.moves == "ground" for c in o.cells]
        if not cells:
            return self
        outside = np.array(cells)[self.theatre.window.nodes_of(np.array(cells)) < 0]
        if not len(outside):
            return self
        key = tuple(outside.tolist())
        if key not in self._further:
            wider = Dispatcher(self._packed, self.state)
            wider._include, wider.forecasts = key, self.forecasts
            self._further[key] = wider
        return self._further[key]

    def deploy(self, orders: Sequence[Order | None]) -> tuple[Deployment, u.Force]:
        """A unit whose order is unchanged carries on where it is."""
        before = self.state.deployment
        units, routes = copy(before.units), list(before.paths)
        rows = units.view(np.uint8).reshape(-1, u.UNIT.itemsize)
        waiting = (units["task"] == u.NO_TASK) & (units["cause"] == u.NO_CAUSE)
        for number, order in enumerate(orders):
            if order != before.orders[number] or (order and waiting[number]):
                if (number, order) not in self._sent:
                    self._sent[number, order] = self._send(number, order)
                unit, routes[number] = self._sent[number, order]
                rows[number] = unit.view(np.uint8)
        window, nodes, kinds = u.NOBODY.window, u.NOBODY.nodes, self._roster.kinds
        if ((kinds["moves"] == u.GROUND) & (units["until"] < math.inf)).any():
            window, nodes = np.array([self.theatre.window[:5]], u.WINDOW), self.theatre.nodes
        first = np.cumsum([0, *map(len, routes)])
        joined = np.frombuffer(bytearray().join(map(np.ndarray.tobytes, routes)), u.WAYPOINT)
        force = u.Force(units, kinds, first, joined, window, nodes)
        return Deployment(units, tuple(orders), tuple(routes)), force

    def cells_of(self, order: Order) -> list[Cell]:
        """The cells that an order of line or protection covers."""
        corners = list(order.cells)
        if order.task == "protect":
            sources = self.state.open_rays["source"]
            threat = self._nearest(sources, corners[0]) if len(sources) else corners[0]
            worth, cell_m = self._packed.stakes.worth, self._packed.grid.cell_size_m
            corners = paths.ring(worth, corners[0], cell_m, threat, order.clockwise)
        return paths.rasterise(corners)

    def _send(self, number: int, order: Order | None) -> tuple[Records, Records]:
        record = copy(self.state.deployment.units[number : number + 1])
        unit, kind = record[0], self._roster.types[number]
        unit["task"] = unit["cause"] = unit["at"] = unit["route"] = unit["length"] = 0
        unit["cursor"], unit["began"], unit["laps"] = -1, -1, 0
        unit["turned"], unit["then_attack"] = 0, bool(order and order.then_attack)
        if order is None:
            return record, NO_PATH
        if unit["until"] == math.inf:
            unit["from_row"], unit["from_col"] = unit["row"], unit["col"]
            unit["since"], unit["until"] = self.state.minute, self.start_of(number)[1]
        direct = order.task == "direct" or kind.moves == "instantly"
        work = [] if direct else [self._flat(cell) for cell in self.cells_of(order)]
        aim = order.cells[0] if direct else divmod(work[0], self._cols)
        unit["task"] = u.DIRECT if direct else u.INDIRECT
        unit["turn"], (unit["aim_row"], unit["aim_col"]) = -1 if order.clockwise else 1, aim
        route: list[tuple[int, float]] = []
        if kind.moves == "air":
            unit["refill_row"], unit["refill_col"] = self._refill(number, aim)
        elif kind.moves == "ground":
            route, work = self._route(number, unit, work)
        path = np.array(route + [(cell, 0.0) for cell in work], u.WAYPOINT)
        unit["route"], unit["length"] = len(route), len(path)
        return record, path

    def _refill(self, number: int, aim: Cell) -> Cell:
        base, water = self._roster.bases[number], self._packed.water_cells
        if not self._roster.types[number].refills_at_water or not len(water):
            return base
        return min(self._nearest(water, aim), base, key=lambda cell: math.dist(cell, aim))

    def _route(
        self, number: int, unit: Any, work: list[int]
    ) -> tuple[list[tuple[int, float]], list[int]]:
        """Waypoints with their minutes, and the work from the first cell that can be reached."""
        theatre, kind = self.theatre, self._roster.types[number]
        here, minute = self.start_of(number)
        journeys = theatre.journeys(kind, here, minute)
        arrival = journeys.value
        aim = round(unit["aim_row"]) * self._cols + round(unit["aim_col"])
        wanted = theatre.window.nodes_of(np.array(work or [aim]))
        goal = -1
        if work and (reached := np.isfinite(arrival[wanted])).any():
            goal, work = wanted[reached.argmax()], work[reached.argmax() :]
        elif not work:
            near = np.flatnonzero(np.isfinite(arrival))
            rows, cols = np.divmod(near, theatre.window.cols)
            row, col = divmod(int(wanted[0]), theatre.window.cols)
            metres = np.hypot(rows - row, cols - col) * theatre.node_m
            goal = near[metres.argmin()] if metres.min() <= _NEAR_ENOUGH_M else -1
        if goal < 0:
            unit["task"], unit["cause"] = u.NO_TASK, self._obstacle(number, wanted[0])
            return [], []

        nodes = journeys.way_back(goal)[::-1]
        cells, minutes = theatre.centres.reshape(-1)[nodes], np.diff(arrival[nodes])
        cells[0] = here
        steps = [np.hypot(*np.diff(np.divmod(cells, self._cols)))]
        steps.append(np.hypot(*np.diff(np.divmod(nodes, theatre.window.cols))))
        minutes *= steps[0] / (steps[1] * theatre.window.stride)
        route = list(zip(cells[1:].tolist(), minutes.tolist(), strict=True))
        if work:  # The last stretch, from the middle of a node to the work, is on foot.
            metres = math.dist(divmod(cells[-1], self._cols), divmod(work[0], self._cols))
            metres *= self._packed.grid.cell_size_m
            route.append((work[0], metres * 0.06 / kind.off_road_kmh * theatre.drag.flat[goal]))
        return route, work

    def _obstacle(self, number: int, node: int) -> int:
        theatre, kind = self.theatre, self._roster.types[number]
        if theatre.closed.flat[node]:
            return u.SHUT
        if kind.road_reach_m is not None and theatre.road_m.flat[node] > kind.road_reach_m:
            return u.OFF_ROAD
        if theatre.slope.flat[node] > kind.max_uphill_pct / 100:
            return u.STEEP
        return u.UNSAFE if theatre.leave_by.flat[node] < math.inf else u.NO_ROUTE

    def _nearest(self, cells: Records, to: Cell) -> Cell:
        rows, cols = np.divmod(cells.astype(np.int64), self._cols)
        at = ((rows - to[0]) ** 2 + (cols - to[1]) ** 2).argmin()
        return int(rows[at]), int(cols[at])

    def _flat(self, cell: Cell) -> int:
        return cell[0] * self._cols + cell[1]


dispatcher = lru_cache(4)(Dispatcher)
