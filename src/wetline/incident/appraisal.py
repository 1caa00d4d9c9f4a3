"""What each order saves, measured by taking it away."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.landscape import draws
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.planners.fleet.rehearsal import Plan, Rehearsal
from wetline.scenario.orders import Order

_STREAM = 0xA99_4A15A1
_CELLS_TO_BURN = 1_500_000  # in one pass over the orders, which keeps it to a few seconds
_FEWEST_FIRES, _ENOUGH_TO_PRUNE, _MOST_FIRES = 3, 8, 64
# Orders that show no saving are withdrawn while all of them could be worth no more than this share.
_RISK = 0.03


class Appraisal(NamedTuple):
    plan: Plan
    saves: dict[tuple[int, int], float]  # by the unit, and the order's place in its sequence


class Appraiser:
    """Its fires are neither the planner's nor those of the plan's forecast."""

    def __init__(
        self,
        packed: PackedScenario,
        state: FireState,
        plan: Plan,
        seed: int,
        most_fires: int | None = None,
    ) -> None:
        self._rehearsal = Rehearsal(packed, state, max(packed.scenario.end_minute, state.minute))
        self._pinned = [pin is not None for pin in packed.roster.pins]
        stage = self._rehearsal.packed
        typical = self._rehearsal.ordered(plan).play(draws.stated(stage), self._rehearsal.until)
        orders = sum(len(list(order.sequence())) for order in plan if order)
        cost = (orders + 1) * (len(typical.cells) + 1000 + 100 * len(plan))
        count = min(max(_CELLS_TO_BURN // cost, _FEWEST_FIRES), _MOST_FIRES)
        count = min(count, max(most_fires or count, _ENOUGH_TO_PRUNE))
        self._worlds = [draws.draw(stage, seed ^ _STREAM, run) for run in range(count)]
        self._known: dict[Plan, tuple[Floats, int]] = {}

    def measure(self, plan: Plan) -> Appraisal:
        saves = {}
        for number, order in enumerate(plan):
            for at in range(len(list(order.sequence())) if order else 0):
                fewer = tuple(
                    _without(one, at) if unit == number else one for unit, one in enumerate(plan)
                )
                saves[number, at] = float((self._play(fewer)[0] - self._play(plan)[0]).mean())
        return Appraisal(plan, saves)

    def prune(self, plan: Plan, teams: Sequence[frozenset[int]]) -> Plan:
        """Without the orders that add nothing. A line goes whole or not at all."""
        if len(self._worlds) < _ENOUGH_TO_PRUNE:
            return plan
        alone = (
            frozenset([at]) for at in range(len(plan)) if not any(at in team for team in teams)
        )
        groups = [
            one for one in (*teams, *alone) if all(plan[at] and not self._pinned[at] for at in one)
        ]
        allowance = _RISK * self._play(plan)[0].mean()
        while True:
            before = plan
            for group in sorted(groups, key=lambda group: sum(self._saving(before, group))):
                mean, error = self._saving(plan, group)
                if mean <= 0 and max(mean + error, 0) <= allowance:
                    plan, allowance = _less(plan, group), allowance - max(mean + error, 0)
                    groups.remove(group)
            if plan is before or len(self._known) > 3 * len(plan) + 3:
                return plan

    def _saving(self, plan: Plan, group: frozenset[int]) -> tuple[float, float]:
        """The mean and its standard error. An order that keeps a crew safe is priceless."""
        (losses, caught), (more, then_caught) = self._play(plan), self._play(_less(plan, group))
        if then_caught > caught:
            return math.inf, 0.0
        return float((more - losses).mean()), float(
            (more - losses).std(ddof=1) / len(losses) ** 0.5
        )

    def _play(self, plan: Plan) -> tuple[Floats, int]:
        if plan not in self._known:
            rehearsal, ordered = self._rehearsal, self._rehearsal.ordered(plan, with_pins=False)
            ends = rehearsal.map(lambda world: ordered.play(world, rehearsal.until), self._worlds)
            losses = np.array([rehearsal.packed.stakes.loss(end) for end in ends])
            self._known[plan] = losses, sum(int(end.deployment.caught.sum()) for end in ends)
        return self._known[plan]


def _less(plan: Plan, group: frozenset[int]) -> Plan:
    return tuple(None if at in group else order for at, order in enumerate(plan))


def _without(order: Order | None, at: int) -> Order | None:
    if order is None or at == 0:
        return order and order.then
    return replace(order, then=_without(order.then, at - 1))
