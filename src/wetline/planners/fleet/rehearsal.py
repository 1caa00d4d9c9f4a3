"""Plays plans in sampled fires, on cells that are large enough to make that quick."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from wetline._arrays import Ints
from wetline._cores import cores
from wetline.fire.records import BURNS, Halted
from wetline.landscape import carry, draws
from wetline.landscape.packed import PackedScenario
from wetline.landscape.play import Ordered
from wetline.landscape.scratch import NEVER
from wetline.landscape.state import FireState
from wetline.model.state import Cell
from wetline.planners.budget import Timer
from wetline.scenario.orders import Order
from wetline.scenario.regrid import regrid
from wetline.suppression import records as u

T = TypeVar("T")
R = TypeVar("R")
Plan = tuple[Order | None, ...]

# Cells grow to these sizes in turn, until the stated fire has no more than so many of them.
_SIZES_M, _MOST_CELLS = (0.0, 60.0, 100.0, 200.0), (3000, 3000, 12_000, math.inf)
_SIZING_MINUTES = 36 * 60.0
_STAGES: WeakKeyDictionary[PackedScenario, tuple[int, PackedScenario | None]] = WeakKeyDictionary()


class PlanScore(NamedTuple):
    loss: float  # still to come
    caught: int  # units
    end: FireState | None


class Rehearsal:
    """`packed` and `state` are on cells of `stride` true cells a side. Plans are in true cells."""

    def __init__(
        self, true: PackedScenario, state: FireState, until: float, parallel: bool = True
    ) -> None:
        self.stride, self.packed = stage_for(true)
        self._true, self._true_state, self.until, self._parallel = true, state, until, parallel
        self.state = state if self.stride == 1 else carry.adopt(self.packed, state, true)
        self._sunk = self.packed.stakes.loss(self.state) - self.state.threatened
        self._coarse: dict[tuple[int, Order], Order] = {}

    def ordered(self, plan: Sequence[Order | None], with_pins: bool = True) -> Ordered:
        pins = self.packed.roster.pins if with_pins else (None,) * len(plan)
        orders = [pins[at] or (order and self._order(at, order)) for at, order in enumerate(plan)]
        return Ordered.given(self.packed, self.state, orders)

    def score(self, ordered: Ordered, drawn: draws.Draw, halt: Ints = NEVER) -> PlanScore:
        """An edge that is still open counts half a cell's depth, so that containing it pays."""
        end = ordered._replace(halt=halt).play(drawn, self.until, last=True)
        stakes = self.packed.stakes
        loss = stakes.loss(end) - self._sunk + stakes.area_loss * len(end.open_sides) / 2
        return PlanScore(max(loss, 0.0), int(end.deployment.caught.sum()), end)

    def map(self, function: Callable[[T], R], jobs: Iterable[T]) -> list[R]:
        """On every core, since a run releases the GIL."""
        if self._parallel and cores() > 1:
            return list(_pool(os.getpid()).map(function, jobs))
        return list(map(function, jobs))

    def in_time(self, timer: Timer, function: Callable[[T, Ints], R], jobs: Iterable[T]) -> list[R]:
        """As `map`, less the jobs that the time runs out on. Each is given the flag that halts."""

        def attempt(job: T) -> list[R]:
            with suppress(Halted):
                return [] if halt[0] else [function(job, halt)]
            return []

        with timer.alarm() as halt:
            return [result for found in self.map(attempt, jobs) for result in found]

    def _order(self, number: int, order: Order) -> Order:
        if self.stride == 1:
            return order
        if (number, order) not in self._coarse:
            own, deployment = order, self._true_state.deployment
            job = deployment.units.jobs[number]
            attacking = job["task"] == u.DIRECT and job["began"] >= 0 and order.then is None
            if attacking and order == deployment.orders[number]:  # It goes on from where it is.
                ground = self._true.roster.types[number].moves == "ground"
                place = deployment.places(self._true_state.minute)[number]
                row, col = place if ground else (job["aim_row"], job["aim_col"])
                cells = (round(row), round(col)), *order.cells[1:]
                own = replace(order, cells=cells, clockwise=bool(job["turn"] < 0))
            self._coarse[number, order] = self._shrunk(own)
        return self._coarse[number, order]

    def _shrunk(self, order: Order) -> Order:
        cells = list(order.cells)
        if len(cells) > 1 and cells[0] != cells[-1] and order.task != "direct":
            cells = [*self._past(cells[0], cells[1]), *cells, *self._past(cells[-1], cells[-2])]
        shrunk = [(row // self.stride, col // self.stride) for row, col in cells]
        kept = (cell for at, cell in enumerate(shrunk) if not at or cell != shrunk[at - 1])
        return replace(order, cells=tuple(kept), then=order.then and self._shrunk(order.then))

    def _past(self, end: Cell, before: Cell) -> list[Cell]:
        """A line that ends at a barrier must reach it on the larger cells too."""
        traits = self._true.map.ground["traits"].reshape(self._true.shape)
        if (traits[max(end[0] - 1, 0) : end[0] + 2, max(end[1] - 1, 0) : end[1] + 2] & BURNS).all():
            return []
        way = np.subtract(end, before) / max(math.dist(end, before), 1.0)
        row, col = np.clip(np.rint(end + way * self.stride), 0, np.subtract(traits.shape, 1))
        return [(int(row), int(col))]


def stage_for(true: PackedScenario) -> tuple[int, PackedScenario]:
    """The stride and the scenario on which to rehearse. They follow from the scenario alone."""
    if true not in _STAGES:
        cell_m = true.grid.cell_size_m
        strides = [max(round(size / cell_m), 1) for size in _SIZES_M]
        trial = _coarser(true, strides[2])
        start = carry.initial(true)
        start = start if trial is true else carry.adopt(trial, start, true)
        until = min(true.scenario.end_minute, _SIZING_MINUTES)
        cells = len(draws.unfought(trial, draws.stated(trial), start, until).cells)
        fits = (
            k
            for k, most in zip(strides, _MOST_CELLS, strict=True)
            if cells * (strides[2] / k) ** 2 <= most
        )
        stride = next(fits)
        stage = trial if stride == strides[2] else _coarser(true, stride)
        _STAGES[true] = stride, None if stage is true else stage
    stride, known = _STAGES[true]
    return stride, known or true


def _coarser(true: PackedScenario, stride: int) -> PackedScenario:
    return (
        true
        if stride == 1
        else PackedScenario(regrid(true.scenario, stride * true.grid.cell_size_m))
    )


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Its threads keep their scratch arrays. A forked process needs a pool of its own."""
    return ThreadPoolExecutor(cores(), "wetline-rehearsal")
