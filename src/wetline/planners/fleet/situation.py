"""What a commander would size up before giving orders."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.fire.window import Window
from wetline.landscape import draws, fires
from wetline.landscape.packed import PackedScenario
from wetline.landscape.scratch import NEVER
from wetline.landscape.state import FireState
from wetline.model.state import Cell
from wetline.planners.budget import Budget, Timer
from wetline.planners.fleet.rehearsal import Plan, Rehearsal
from wetline.suppression import records as u
from wetline.suppression.blocks import blocks_of

_FORECASTS, _FORECAST_SEED = 8, 0x5AFE_5AFE_5AFE
_PAST_THE_END_MINUTES = 60.0
_TIME_SHARE = 0.25
_PAD_M, _MOST_NODES = 600.0, 4000
_TOGETHER_M = 150.0
_MOST_SETTLEMENTS = 12
_DETOUR = 1.3


class FireAhead(NamedTuple):
    """Forecasts of the unfought fire, as (rows, columns) of a window on the true cells."""

    window: Window
    chance: Floats
    early: Floats  # the minute by which it has come in a quarter of the forecasts, or else in any
    intensity: Floats


class Settlement(NamedTuple):
    """Things of value that lie together in the fire's way."""

    cell: Cell  # the dearest
    cells: Ints  # (n, 2)
    worth: float
    minute: float  # when the fire first reaches it in any forecast


class Situation:
    """Positions are rows and columns of the true cells."""

    def __init__(
        self,
        packed: PackedScenario,
        state: FireState,
        rehearsal: Rehearsal,
        timer: Timer | None = None,
    ) -> None:
        self._timer = timer or Budget(iterations=1).start()
        self.packed, self.state, self.rehearsal = packed, state, rehearsal
        self.types, self.cell_m = packed.roster.types, packed.grid.cell_size_m
        caught, pins = state.deployment.caught, packed.roster.pins
        self.free = [at for at, pin in enumerate(pins) if pin is None and not caught[at]]
        self.places = state.deployment.places(state.minute)
        self.ready = np.maximum(packed.roster.kinds["available"], state.minute)

    def on_ground(self, number: int) -> bool:
        return self.types[number].moves == "ground"

    def positions(self, cells: Ints) -> Ints:
        """Of the middles of the rehearsal's flat cells."""
        stride = self.rehearsal.stride
        corners = np.column_stack(np.divmod(cells, self.rehearsal.packed.shape[1])) * stride
        return np.asarray(np.minimum(corners + stride // 2, np.subtract(self.packed.shape, 1)))

    def _forecast(self, run: int, halt: Ints = NEVER) -> FireState:
        packed, until = self.rehearsal.packed, self.rehearsal.until + _PAST_THE_END_MINUTES
        fixed = run == 0 and not packed.scenario.uncertainty.fitted
        drawn = draws.draw(packed, _FORECAST_SEED, run, fixed)
        return draws.unfought(packed, drawn, self.rehearsal.state, until, halt)

    @cached_property
    def _stated(self) -> FireState:
        return self._forecast(0)

    @cached_property
    def forecasts(self) -> list[FireState]:
        """On the rehearsal's cells, as many as there is time for. The first is as stated."""
        stated, timer = self._stated, self._timer.part(_TIME_SHARE)
        return [stated, *self.rehearsal.in_time(timer, self._forecast, range(1, _FORECASTS))]

    @cached_property
    def fires(self) -> list[fires.SeparateFire]:
        ahead = self._stated.front.burns[len(self.rehearsal.state.cells) :]
        return fires.find(
            self.state, self.cell_m, self.positions(ahead["cell"]).astype(float), ahead["minute"]
        )

    @cached_property
    def outlook(self) -> FireAhead:
        """Its window leaves out the largest of the forecasts."""
        by_size = sorted(self.forecasts, key=lambda end: len(end.cells))
        return self._ahead(self.forecasts, by_size[: _FORECASTS - 1])

    @cached_property
    def likely(self) -> FireAhead:
        """Of the stated weather. No line could be closed round all that the fire might do."""
        return self._ahead([self._stated], [self._stated])

    def _ahead(self, forecasts: list[FireState], framed: list[FireState]) -> FireAhead:
        flat, stride = (self.packed.shape[1], 1), self.rehearsal.stride
        inside = [self.state.open_sides, *(self.positions(end.cells) @ flat for end in framed)]
        pad = math.ceil(_PAD_M / self.cell_m)
        window = Window.around(np.concatenate(inside), self.packed.shape, pad, _MOST_NODES)
        window = window.coarsened(-(-stride // window.stride))
        burns = [(self.positions(end.cells) @ flat, end.front.burns) for end in forecasts]
        arrivals = np.sort([window.least(cells, own["minute"]) for cells, own in burns], axis=0)
        fiercest = -np.array([window.least(cells, -own["intensity"]) for cells, own in burns])
        reached = np.isfinite(arrivals).sum(axis=0)
        intensity = np.expm1(np.log1p(np.maximum(fiercest, 0)).sum(axis=0) / np.maximum(reached, 1))
        early = np.where(reached > 1, arrivals[:2][-1], arrivals[0])
        return FireAhead(window, reached / len(forecasts), early, intensity)

    @cached_property
    def settlements(self) -> list[Settlement]:
        """The most to lose first."""
        from scipy import ndimage

        if not self.packed.stakes.worth.any():
            return []
        window, worth = self.outlook.window, self.packed.stakes.worth
        part = worth[window.top :, window.left :][
            : window.rows * window.stride, : window.cols * window.stride
        ]
        cells = np.argwhere(part > 0) + np.array([window.top, window.left])
        if not len(cells):
            return []
        squares = (cells - cells.min(axis=0)) // max(round(_TOGETHER_M / self.cell_m), 1)
        taken = np.zeros(squares.max(axis=0) + 1, bool)
        taken[tuple(squares.T)] = True
        labels = ndimage.label(taken, np.ones((3, 3)))[0][tuple(squares.T)]
        nodes, values = window.nodes_of(cells @ (worth.shape[1], 1)), worth[tuple(cells.T)]
        losses = values * np.maximum(self.outlook.chance.flat[nodes], 0.02)
        totals, found = np.bincount(labels, losses), []
        for label in np.argsort(-totals[1:], kind="stable")[:_MOST_SETTLEMENTS] + 1:
            own = labels == label
            off_centre = np.square(cells[own] - cells[own].mean(axis=0)).sum(axis=1)
            row, col = cells[own][np.lexsort((off_centre, -losses[own]))[0]].tolist()
            minute = float(self.outlook.early.flat[nodes[own]].min())
            found.append(Settlement((row, col), cells[own], float(values[own].sum()), minute))
        return found

    def metres_per_hour(self, number: int) -> float:
        """Roughly how much line a unit makes on this fire's edge."""
        kind = self.types[number]
        if kind.moves == "air":
            return (
                kind.load_l
                / kind.litres_per_m[1]
                * 60
                / (kind.reload_minutes + kind.drop_minutes + 3)
            )
        if kind.moves == "instantly":
            return self.cell_m * 60 / self.state.step_minutes
        return float(60 / (1 / self.packed.roster.rates[number, self._edge_fuels, 0]).mean())

    @cached_property
    def _edge_fuels(self) -> Ints:
        edge = np.concatenate([fire.edge for fire in self.fires])
        cells = edge[:: len(edge) // 100 + 1] @ (self.packed.shape[1], 1)
        return np.asarray(self.packed.map.ground["fuel"][cells])

    def road_m(self, places: Floats | Ints) -> Floats:
        """From each place to the nearest road."""
        cols, setting = self.packed.shape[1], self.packed.setting
        cells = np.rint(places).astype(int) @ (cols, 1)
        roads = setting.blocks["road"][blocks_of(cells, cols, setting.layout[0])]
        away = np.hypot(*(places - np.column_stack(np.divmod(roads, cols))).T) * self.cell_m
        return np.where(roads < 0, np.inf, away)

    def arrival_minutes(self, numbers: Sequence[int], place: Floats) -> Floats:
        """Roughly when ground units could be at a place."""
        kinds, starts = self.packed.roster.kinds[numbers], self.places[numbers]
        metres = _DETOUR * np.hypot(*(starts - place).T) * self.cell_m
        to_roads = np.minimum(self.road_m(starts) + self.road_m(place[None]), 1e7)
        by_road = 2 * to_roads / kinds["off_road"] + metres / kinds["speed"]
        return np.asarray(
            self.ready[numbers] + np.minimum(1.6 * metres / kinds["off_road"], by_road)
        )

    def standing(self) -> Plan:
        """The present orders of the units that are still carrying them out."""
        jobs, orders = self.state.deployment.units.jobs, self.state.deployment.orders
        busy = (jobs["stage"] < 0) | (jobs["task"] != u.NO_TASK)
        busy &= ~np.isin(jobs["cause"], (u.NO_ROUTE, u.OFF_ROAD, u.STEEP, u.SHUT))
        busy &= (jobs["cause"] != u.UNSAFE) | (jobs["task"] != u.BUILD_LINE)
        return tuple(order if active else None for order, active in zip(orders, busy, strict=True))
