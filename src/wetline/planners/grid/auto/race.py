"""Finds the cheapest of a few actions by trying all of them on the same futures."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.model.graph import View
from wetline.planners.budget import Timer
from wetline.planners.grid.rollouts.bits import Words
from wetline.planners.grid.rollouts.lanes import Policy, heats

_LEAST_HEATS = 8  # before a standard error is believed
_DROP = 2.5  # standard errors behind the leader
_NEGLIGIBLE = 3e-5  # of the cost to come


class Race:
    """Runs heats of 64 futures for each action. One heat is one iteration."""

    def __init__(self, view: View, policy: Policy, timer: Timer, rng: np.random.Generator) -> None:
        self._view, self._policy, self._timer, self._rng = view, policy, timer, rng
        self._seconds_each = np.inf
        self.heats = 0

    def best(self, actions: Ints, caution: float) -> int:
        """The row of `actions` to take. Row 0 stands unless beaten by `caution` standard errors."""
        alive, costs = np.arange(len(actions)), np.empty((len(actions), 0))
        while len(alive) > 1:
            more = self._run(actions[alive], max(costs.shape[1] // 3, _LEAST_HEATS))
            if more.size == 0:
                break
            costs = np.hstack([costs, more])
            if costs.shape[1] >= _LEAST_HEATS:
                behind, error = _against(costs, int(costs.mean(axis=1).argmin()))
                keep = _DROP * error - behind > _NEGLIGIBLE * abs(costs.mean())
                settled = not keep.any()
                keep[0] = keep[behind.argmin()] = True
                alive, costs = alive[keep], costs[keep]
                if settled:
                    break
        if costs.shape[1] < _LEAST_HEATS:
            return 0
        behind, error = _against(costs, 0)
        return int(alive[(behind + caution * error).argmin()])

    def _run(self, actions: Ints, wanted: int) -> Floats:
        """(actions, heats) costs: the heats wanted, or as many as the budget has room for."""
        timer, view = self._timer, self._view
        if timer.iterations is not None:
            wanted = min(wanted, timer.iterations - self.heats)
        if timer.remaining < np.inf:
            if self._seconds_each == np.inf:
                started = timer.elapsed
                heats(view.graph, self._policy, view.burning, view.fuel, actions[:1], _keys(1))
                self._seconds_each = timer.elapsed - started + 1e-9
            fit = timer.remaining / (self._seconds_each * len(actions))
            wanted = min(wanted, int(fit / 2 + 0.5))
        keys = self._rng.integers(2**64, size=wanted, dtype=np.uint64)
        self.heats += wanted
        return heats(view.graph, self._policy, view.burning, view.fuel, actions, keys)


def _keys(count: int) -> Words:
    return np.arange(count, dtype=np.uint64)


def _against(costs: Floats, row: int) -> tuple[Floats, Floats]:
    """How much dearer each row is than `row`, and the standard error of that."""
    gaps = costs - costs[row]
    return gaps.mean(axis=1), gaps.std(axis=1, ddof=1) / np.sqrt(gaps.shape[1])
