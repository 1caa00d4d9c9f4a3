"""What a commander would size up before giving orders."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats, Ints
from wetline.fire import records as r
from wetline.landscape.dispatch import dispatcher
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.model.state import Cell
from wetline.scenario.orders import Order
from wetline.suppression import units as u
from wetline.suppression.filters import spread_out

Plan = tuple[Order | None, ...]

_HEADING_MINUTES = 120.0
_APPROACH_M = 300.0
_SETTLEMENT_M = 600.0
_MOST_SETTLEMENTS = 8


class Settlement(NamedTuple):
    """Things of value that lie together in the fire's way."""

    cell: Cell
    expected_loss: float
    minute: float  # when the fire first reaches it in any forecast


class Situation:
    """`edge` (n, 2) holds the open cells beside the fire. Other arrays lie beside it."""

    def __init__(self, landscape: Landscape, state: FireState) -> None:
        self.landscape, self.state = landscape, state
        self.dispatcher = dispatcher(landscape.packed, state)
        self.types, self.cell_m = landscape.packed.roster.types, landscape.grid.cell_size_m
        self.free = [
            number for number, pin in enumerate(landscape.packed.roster.pins) if pin is None
        ]

        cells, marks = np.unique(state.open_sides), state.front.marks
        lined = np.isin(cells, marks["cell"][marks["until"] == math.inf])
        self._cells = cells[~lined & (landscape.packed.map.ground["traits"][cells] & r.CLOSED == 0)]
        self.edge = self.positions(self._cells)
        self._workable: dict[tuple[object, ...], Bools] = {}

    def positions(self, cells: Ints) -> Ints:
        return np.column_stack(np.divmod(cells, self.state.shape[1]))

    def cell(self, at: int) -> Cell:
        return int(self.edge[at, 0]), int(self.edge[at, 1])

    @cached_property
    def intensity_kw_per_m(self) -> Floats:
        """As forecast for the stated weather, and 0 where the fire is too slow to arrive."""
        burns = self.dispatcher.forecasts[0].front.burns[len(self.state.cells) :]
        burns = burns[np.isin(burns["cell"], self._cells)]
        intensity = np.zeros(len(self._cells))
        intensity[self._cells.searchsorted(burns["cell"])] = burns["intensity"]
        return intensity

    @cached_property
    def bearings(self) -> tuple[Floats, Floats]:
        """How far each cell lies towards the head, and to the right of the fire's axis."""
        likely = self.dispatcher.forecasts[0].front.burns[len(self.state.cells) :]
        soon = likely["cell"][likely["minute"] < self.state.minute + _HEADING_MINUTES]
        centre = self.positions(self.state.cells).mean(axis=0)
        down, right = self.positions(soon).mean(axis=0) - centre if len(soon) else (0.0, 1.0)
        offsets = (self.edge - centre) / max(math.hypot(down, right), 1e-9)
        return offsets @ (down, right), offsets @ (right, -down)

    @cached_property
    def settlements(self) -> list[Settlement]:
        """The most to lose first."""
        forecasts, worth = self.dispatcher.forecasts, self.landscape.packed.stakes.worth.reshape(-1)
        burns = np.concatenate([end.front.burns[len(self.state.cells) :] for end in forecasts])
        burns = burns[worth[burns["cell"]] > 0]
        found: list[Settlement] = []
        while len(burns) and len(found) < _MOST_SETTLEMENTS:
            places, losses = self.positions(burns["cell"]), worth[burns["cell"]] / len(forecasts)
            centre = places[losses.argmax()]
            near = np.abs(places - centre).max(axis=1) * self.cell_m <= _SETTLEMENT_M
            cell, first = (int(centre[0]), int(centre[1])), float(burns["minute"][near].min())
            found.append(Settlement(cell, float(losses[near].sum()), first))
            burns = burns[~near]
        return sorted(found, key=lambda settlement: -settlement.expected_loss)

    def workable(self, number: int) -> Bools:
        """Where the edge is mild enough for a unit, and it can get there safely."""
        kind = self.types[number]
        key = (kind.name, *self.dispatcher.start_of(number)) if kind.moves == "ground" else (kind,)
        if key not in self._workable:
            able = (self.intensity_kw_per_m <= kind.workable_kw_per_m) | (kind.moves == "instantly")
            if kind.moves == "ground":
                theatre = self.dispatcher.theatre
                arrival = theatre.journeys(kind, *self.dispatcher.start_of(number)).value
                radius = math.ceil(_APPROACH_M / theatre.node_m)
                arrival = spread_out(arrival.reshape(theatre.window.shape), radius, np.minimum)
                usable = (arrival < theatre.leave_by) & np.isfinite(theatre.toll(kind))
                able &= usable.reshape(-1)[theatre.window.nodes_of(self._cells)]
            self._workable[key] = able
        return self._workable[key]

    def metres_per_hour(self, number: int) -> float:
        """Roughly how much line a unit makes."""
        kind = self.types[number]
        if kind.moves == "air":
            cycle = kind.reload_minutes + kind.drop_minutes + 3
            return kind.load_l / kind.litres_per_m[1] * 60 / cycle
        return float(np.mean(kind.direct_m_per_h)) or self.cell_m * 60 / self.state.step_minutes

    def standing(self) -> Plan:
        """The present orders of the units that are still carrying them out."""
        units, orders = self.state.deployment.units, self.state.deployment.orders
        busy = (units["task"] != u.NO_TASK) & (units["cause"] != u.TOO_HOT)
        return tuple(order if active else None for order, active in zip(orders, busy, strict=True))

    def idlers(self, plan: Sequence[Order | None], end: FireState) -> list[int]:
        """The units that have an order but did nothing on the way to `end`, and will not."""
        before, after = self.state.deployment.units, end.deployment.units
        stuck = (after["task"] == u.NO_TASK) | (after["cause"] == u.TOO_HOT)
        idle = stuck & (after["line_m"] <= before["line_m"]) & (after["drops"] == before["drops"])
        return [number for number in self.free if plan[number] and idle[number]]
