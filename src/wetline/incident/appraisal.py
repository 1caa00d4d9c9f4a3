"""What each order saves, measured by taking it away.

One unit more or less sends a large fire down another path, which can hide what the unit does. So a
noisy saving is steadied by the order's share of what half the force saves.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import compress

import numpy as np

from wetline._arrays import Floats
from wetline.incident.execution import Execution
from wetline.landscape import draws
from wetline.landscape.state import FireState
from wetline.planners.fleet.rehearsal import Plan, Rehearsal
from wetline.scenario.orders import Order
from wetline.scenario.uncertainty import Correction

Saves = dict[tuple[int, int], float]  # by the unit, and the order's place in its sequence
Team = frozenset[int]

_STREAM = 0xA99_4A15A1
_SECONDS = 3.0  # of `FireState.work`, for one pass over the orders
_ALWAYS_ONE_BY_ONE = 10  # kinds of order
_SECONDS_A_CELL = 2.5e-6
_FEWEST_FIRES, _ENOUGH_FIRES, _MOST_FIRES = 3, 8, 96
_WORSE = [Correction(spread_factor=factor) for factor in np.geomspace(2, 8, 16).tolist()]
# An order that seems to add to the loss may have been unlucky, so it gets more fires.
_MOST_DOUBTED, _RETRIAL = 2, 4
_NOTHING = 0.01  # of what a unit saves on average
_RISK, _ROUNDS = 0.01, 3  # Withdrawing orders that show no saving may cost this share of the loss.


class Appraiser:
    """Its fires are neither the planner's nor those of the plan's forecast."""

    def __init__(
        self,
        rehearsal: Rehearsal,
        plan: Plan,
        seed: int,
        execution: Execution,
        most_fires: int | None = None,
    ) -> None:
        self._rehearsal, self._roster = rehearsal, rehearsal.packed.roster
        self._execution, self._ends = execution, dict[Plan, list[FireState]]()
        self._doubted, self._worse = set[Plan](), dict[Plan, list[draws.Draw]]()
        self._world = cache(partial(draws.draw, rehearsal.packed, seed ^ _STREAM))
        kinds = {self._kind(at, order): order for at, order in enumerate(plan)}
        singles = sum(len(list(order.sequence())) for order in kinds.values() if order)
        most = min(max(most_fires or _MOST_FIRES, _ENOUGH_FIRES), _MOST_FIRES)
        self._count, self._one_by_one = _FEWEST_FIRES, True
        while True:
            self._seconds = float(np.mean([end.work for end in self._play(plan)]))
            runs = _SECONDS / self._seconds
            # A large force on a large fire: each order gets only its share of what half saves.
            self._one_by_one = singles <= _ALWAYS_ONE_BY_ONE or runs >= _ENOUGH_FIRES * singles
            affordable = min(int(runs / (singles * self._one_by_one + 4)), most)
            if affordable <= self._count:
                break
            self._count = min(affordable, 3 * self._count)

    @property
    def seconds_a_run(self) -> float:
        """Roughly what a run of the plan costs on the true cells."""
        cells = np.mean([len(end.cells) for ends in self._ends.values() for end in ends])
        growth = float(cells) - 0.95 * len(self._rehearsal.state.cells)
        return self._seconds + _SECONDS_A_CELL * growth * (self._rehearsal.stride**2 - 1)

    def measure(self, plan: Plan) -> Saves:
        """Units of one type that have the same order and readiness save the same."""
        shares, known, saves = self._shares(plan), dict[Hashable, float](), Saves()
        for number, order in enumerate(plan):
            self._execution.report("Weighing each order", number, len(plan))
            count = len(list(order.sequence())) if order else 0
            for at in range(count):
                if not self._one_by_one:
                    saves[number, at] = shares.get(number, 0.0) / count
                    continue
                if (key := (self._kind(number, order), at)) not in known:
                    fewer = (*plan[:number], _without(order, at), *plan[number + 1 :])
                    expected = shares[number] / count if number in shares else None
                    known[key] = _steadied(self._added(plan, fewer), expected)
                saves[number, at] = known[key]
        self._execution.report("Weighing each order", len(plan), len(plan))
        return saves

    def prune(self, plan: Plan, teams: Sequence[Team]) -> Plan:
        """Without the orders that add nothing. A line goes whole or not at all."""
        if self._count < _ENOUGH_FIRES:
            return plan
        whole = plan
        alone = (
            frozenset([at]) for at in range(len(plan)) if not any(at in team for team in teams)
        )
        groups = [one for one in (*teams, *alone) if not any(self._roster.pins[at] for at in one)]
        least = _NOTHING * max(self._added(plan, (None,) * len(plan)).mean(), 0) / max(len(plan), 1)
        for _ in range(_ROUNDS):
            if sum(map(len, self._ends.values())) * self._seconds > 1.5 * _SECONDS:
                break
            doubted = self._useless(plan, groups, 0.0)[:_MOST_DOUBTED]
            self._doubted |= {_less(plan, one) for one in doubted}
            useless = self._useless(plan, groups, least)
            while useless and not self._is_as_good(whole, _less(plan, *useless), least):
                useless = useless[: len(useless) // 2]
            if not useless:
                break
            plan = _less(plan, *useless)
        return plan

    def _useless(self, plan: Plan, groups: list[Team], least: float) -> list[Team]:
        """Those that save no more than `least`, the worst first."""
        saves = self.measure(plan)
        worth = {one: sum(saves[key] for key in saves if key[0] in one) for one in groups}
        found = (one for one in groups if worth[one] <= least and all(plan[at] for at in one))
        return sorted(found, key=worth.__getitem__)

    def _kind(self, number: int, order: Order | None) -> Hashable:
        unit, place = self._roster.units[number], self._rehearsal.state.units[number]
        return order and (order, unit.type, unit.available_minute, place.row, place.col)

    def _shares(self, plan: Plan) -> dict[int, float]:
        """For aircraft and ground units in turn: what every other one saves, shared out by line."""
        shares: dict[int, float] = {}
        built = [end.deployment.units.tallies["line_m"] for end in self._play(plan)]
        work = np.mean(built, axis=0) - self._rehearsal.state.deployment.units.tallies["line_m"]
        for moves in ("air", "ground"):
            group = [
                at for at, one in enumerate(plan) if one and self._roster.types[at].moves == moves
            ]
            half = sorted(group, key=lambda at: -work[at])[::2]
            if work[half].sum() > 0:
                saved = self._added(plan, _less(plan, half)).mean()
                if saved <= 0:
                    half, saved = group, self._added(plan, _less(plan, group)).mean()
                shares |= {at: float(saved * work[at] / work[half].sum()) for at in group}
        return shares

    def _is_as_good(self, plan: Plan, fewer: Plan, least: float) -> bool:
        """An order that keeps a crew safe is never withdrawn, nor one that a worse fire needs."""
        caught = [sum(end.deployment.caught.sum() for end in self._play(p)) for p in (plan, fewer)]
        added, allowed = self._added(plan, fewer), _RISK * self._losses(plan).mean() + least
        mean, error = added.mean(), added.std(ddof=1) / math.sqrt(len(added))
        is_harmful = fewer in self._doubted and mean <= 0
        if caught[1] > caught[0] or not (is_harmful or max(mean, 0) + error <= allowed):
            return False
        return all(map(self._is_contained, self._run(fewer, self._worse_fires(plan))))

    def _worse_fires(self, plan: Plan) -> list[draws.Draw]:
        """Ever faster ones, for as long as the plan contains them.

        A small fire's loss lies in the rare one that gets away, which few fires do not show.
        """
        if plan not in self._worse:
            stage, held, spent = self._rehearsal.packed, self._worse.setdefault(plan, []), 0.0
            is_small = np.mean([*map(self._is_contained, self._play(plan))]) > 0.5
            for run in range(0, len(_WORSE) * bool(is_small), 2):
                pair = [draws.draw(stage, _STREAM, at, False, _WORSE[at]) for at in (run, run + 1)]
                ends = self._run(plan, pair)
                held += compress(pair, contained := [*map(self._is_contained, ends)])
                spent += sum(end.work for end in ends)
                if not any(contained) or spent > _SECONDS / 6:
                    break
        return self._worse[plan]

    def _is_contained(self, end: FireState) -> bool:
        return self._rehearsal.packed.stakes.totals(end).contained

    def _added(self, plan: Plan, fewer: Plan) -> Floats:
        count = self._count * (_RETRIAL if fewer in self._doubted else 1)
        return self._losses(fewer, count) - self._losses(plan, count)

    def _losses(self, plan: Plan, count: int = 0) -> Floats:
        stakes = self._rehearsal.packed.stakes
        return np.array([stakes.loss(end) for end in self._play(plan, count)])

    def _play(self, plan: Plan, count: int = 0) -> list[FireState]:
        ends, count = self._ends.setdefault(plan, []), count or self._count
        if len(ends) < count:
            ends += self._run(plan, [*map(self._world, range(len(ends), count))])
        return ends[:count]

    def _run(self, plan: Plan, worlds: Sequence[draws.Draw]) -> list[FireState]:
        ordered = self._rehearsal.ordered(plan, with_pins=False)
        return self._rehearsal.map(partial(ordered.play, until=self._rehearsal.until), worlds)


def _steadied(added: Floats, expected: float | None) -> float:
    """The mean, drawn towards what is expected. That is taken to be off by half its own size."""
    mean, variance = float(added.mean()), float(added.var(ddof=1)) / len(added)
    if expected is None or variance == 0:
        return mean
    return expected + (mean - expected) * expected**2 / (expected**2 + 4 * variance)


def _less(plan: Plan, *groups: Iterable[int]) -> Plan:
    gone = {at for group in groups for at in group}
    return tuple(None if at in gone else order for at, order in enumerate(plan))


def _without(order: Order | None, at: int) -> Order | None:
    if order is None or at == 0:
        return order and order.then
    return replace(order, then=_without(order.then, at - 1))
