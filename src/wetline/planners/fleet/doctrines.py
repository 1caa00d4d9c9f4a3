"""The rules of thumb that fire services teach. They are the baselines for `auto`."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeVar

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.landscape.problem import Landscape
from wetline.landscape.world import World
from wetline.model.state import State
from wetline.planners.base import Decision, Planner
from wetline.planners.budget import Timer
from wetline.planners.fleet.situation import Plan, Situation
from wetline.planners.parameters import Parameters
from wetline.scenario.orders import Order, Orders
from wetline.suppression.flood import flood

P = TypeVar("P", bound=Parameters)
Choices = Callable[[int], Iterator[Order]]  # a unit's possible orders, the best first

_TRIES, _TRIAL_MINUTES, _APART_M = 4, 90.0, 250.0


class Tactician(Planner[P]):
    """The base of planners that size up a situation on a landscape."""

    @property
    def landscape(self) -> Landscape:
        if not isinstance(self.problem, World):
            raise InputError("this planner runs only on landscapes", "Give it a scenario.")
        return Landscape.of(self.problem)

    def warm_up(self) -> None:
        self.landscape.initial_state()
        flood(np.zeros((1, 1)), np.ones((1, 1)))

    def choose(self, state: State, timer: Timer) -> Decision:
        # A world that was realised knows its weather, which no planner may.
        stated = self.landscape
        situation = Situation(stated, stated.fire_state(state))
        if not len(situation.edge) or not situation.free:
            busy = len(situation.state.open_rays) > 0
            return Decision(Orders(situation.standing() if busy else [None] * stated.teams))
        return self.plan(situation, timer)

    @abstractmethod
    def plan(self, situation: Situation, timer: Timer) -> Decision:
        """The decision, given an open edge and a unit that is not pinned."""


class HeadDoctrine(Tactician[Parameters]):
    """Attacks the head, or as near to it as each unit can work."""

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        return Decision(Orders(head(situation, situation.standing(), timer)))


class FlanksDoctrine(Tactician[Parameters]):
    """Anchors at the heel and works both flanks towards the head."""

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        return Decision(Orders(flanks(situation, situation.standing(), timer)))


class ValuesDoctrine(Tactician[Parameters]):
    """Rings what is worth most with line, and attacks the edge that threatens it."""

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        return Decision(Orders(values(situation, situation.standing(), timer)))


def head(situation: Situation, kept: Plan, timer: Timer) -> Plan:
    return _converge(situation, kept, -situation.bearings[0], timer)


def flanks(situation: Situation, kept: Plan, timer: Timer) -> Plan:
    ahead, right = situation.bearings
    sides = share_out(situation, kept)

    def choices(number: int) -> Iterator[Order]:
        # Clockwise from the heel is up the left flank. A unit whose flank is done crosses over.
        for clockwise in (sides[number], not sides[number]):
            own = np.where((right <= 0.5) if clockwise else (right >= -0.5), ahead, np.inf)
            yield from _attacks(situation, number, own, clockwise, tries=2)

    return _assign(situation, kept, choices, timer)


def values(situation: Situation, kept: Plan, timer: Timer) -> Plan:
    if not situation.settlements:
        return head(situation, kept, timer)
    sides, guards = share_out(situation, kept), {}
    builders = [n for n in situation.free if kept[n] is None and _builds_ahead(situation, n)]
    builders.sort(key=situation.metres_per_hour)
    for settlement in situation.settlements:
        ring = Order("protect", (settlement.cell,))
        metres = len(situation.dispatcher.cells_of(ring)) * situation.cell_m
        hours = max(settlement.minute - situation.state.minute, 0) / 60
        guarded = any(order and order.task == "protect" for order in kept)
        while builders and metres > 0 and hours > 0 and not guarded:
            number = builders.pop()
            guards[number] = Order("protect", ring.cells, sides[number], then_attack=True)
            metres -= hours * situation.metres_per_hour(number) / 2
    distance = np.hypot(*(situation.edge - situation.settlements[0].cell).T)
    return _converge(situation, kept, distance, timer, guards)


def _builds_ahead(situation: Situation, number: int) -> bool:
    kind = situation.types[number]
    return kind.moves == "ground" or (kind.moves == "air" and kind.agent == "retardant")


def _converge(
    situation: Situation,
    kept: Plan,
    rank: Floats,
    timer: Timer,
    first: dict[int, Order] | None = None,
) -> Plan:
    """Everyone to the lowest rank, and outwards from there. Aircraft go back if it reopens."""
    sides, plan = share_out(situation, kept), list(kept)
    for number in situation.free:
        order, able = kept[number], situation.workable(number)
        if order and order.task == "direct" and situation.types[number].moves != "ground":
            unit = situation.state.deployment.units[number]
            at = np.hypot(*(situation.edge - (unit["aim_row"], unit["aim_col"])).T).argmin()
            if able.any() and (rank[at] - rank[able].min()) * situation.cell_m > 2 * _APART_M:
                plan[number] = None

    def choices(number: int) -> Iterator[Order]:
        attacks = _attacks(situation, number, rank, sides[number], _TRIES)
        return chain([first[number]], attacks) if first and number in first else attacks

    return _assign(situation, tuple(plan), choices, timer)


def share_out(situation: Situation, kept: Plan) -> dict[int, bool]:
    """Whether each unit works clockwise, so that both ways get about as much line."""
    sides = {number: order.clockwise for number, order in enumerate(kept) if order}
    lead = sum(situation.metres_per_hour(n) * (1 if side else -1) for n, side in sides.items())
    for number in sorted(situation.free, key=situation.metres_per_hour, reverse=True):
        if number not in sides:
            sides[number] = bool(lead <= 0)
            rate = situation.metres_per_hour(number) * situation.workable(number).any()
            lead += rate if sides[number] else -rate
    return sides


def _attacks(
    situation: Situation, number: int, rank: Floats, clockwise: bool, tries: int
) -> Iterator[Order]:
    """Direct attack at the workable cells of lowest rank, each some way from those before."""
    rank = np.where(situation.workable(number), rank, np.inf)
    for _ in range(tries):
        if rank[at := int(rank.argmin())] == math.inf:
            return
        yield Order("direct", (situation.cell(at),), clockwise)
        near = np.hypot(*(situation.edge - situation.edge[at]).T) * situation.cell_m < _APART_M
        rank = np.where(near, np.inf, rank)


def _assign(situation: Situation, kept: Plan, choices: Choices, timer: Timer) -> Plan:
    """Each unit without an order gets the first of its choices on which it gets some work done."""
    plan, state = list(kept), situation.state
    waiting = {number: choices(number) for number in situation.free if kept[number] is None}
    for _ in range(_TRIES + 1):
        for number, left in waiting.items():
            plan[number] = next(left, None)
        if not any(plan[number] for number in waiting) or not timer.remaining:
            break
        ready = max(situation.dispatcher.start_of(number)[1] for number in waiting)
        until = min(ready + _TRIAL_MINUTES, situation.landscape.scenario.end_minute)
        idlers = situation.idlers(plan, situation.landscape.run(state, Orders(plan), until))
        waiting = {number: waiting[number] for number in idlers if number in waiting}
    return tuple(plan)
