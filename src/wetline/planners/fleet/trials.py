"""Judges plans on the same fires, and drops a poor one after as few of them as it can."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from wetline._arrays import Floats
from wetline.landscape.state import FireState
from wetline.landscape.world import World
from wetline.planners.budget import Timer
from wetline.planners.fleet.situation import Plan, Situation
from wetline.scenario.orders import Orders

_FIRST_WORLDS, _GROWTH = 4, 1.4
_RIVALS = 6
# A plan that is behind goes on while saving this share of the remaining loss would put it ahead.
_HOPE_OF_A_CHANGE, _HOPE_OF_AN_OPENING, _HOPE_OF_A_RIVAL = 0.05, 0.3, 0.5


@dataclass(slots=True)
class _Candidate:
    """A plan, and its results in the worlds that it has met."""

    plan: Plan
    ends: dict[int, FireState] = field(default_factory=dict)
    losses: dict[int, float] = field(default_factory=dict)


class Trials:
    """Holds the plan to beat, which has met every world so far.

    A search soon learns the quirks of a few worlds. So their number grows with the root of the
    runs made, and each time the plans that were lately beaten get another chance.
    """

    def __init__(
        self,
        situation: Situation,
        first: Plan,
        worlds: Iterator[World],
        until_minute: float,
        least_gain: float,
        timer: Timer,
    ) -> None:
        self._situation, self._spare, self._until = situation, worlds, until_minute
        self._least_gain, self._timer = least_gain, timer
        self._standing = situation.standing()
        self._sunk = situation.landscape.packed.stakes.loss(situation.state)
        self._slowest, self._runs = 0.0, 0
        self._worlds = [next(worlds)]
        self._best, self._seen, self._rivals = (
            _Candidate(first),
            {first},
            deque[_Candidate](maxlen=_RIVALS),
        )
        self._play(self._best, 0)
        self._add_worlds(_FIRST_WORLDS, runs_to_spare=20)

    @property
    def best(self) -> Plan:
        return self._best.plan

    @property
    def ends(self) -> dict[int, FireState]:
        """Of the best plan, by world."""
        return self._best.ends

    @property
    def losses(self) -> Floats:
        """Of the best plan, by world."""
        return np.array([self._best.losses[at] for at in range(len(self._worlds))])

    @property
    def has_time(self) -> bool:
        return self._timer.remaining > 1.2 * self._slowest

    def open_with(self, plan: Plan) -> None:
        """Try a plan that differs as a whole, and so deserves more than one world."""
        if entry := self._enter(plan):
            beaten = self._race(entry, [int(self.losses.argmax())], _HOPE_OF_AN_OPENING)
            self._rivals.append(beaten)

    def challenge(self, plan: Plan, world: int) -> None:
        """Keep a changed plan if it loses less in the `world` that it was made for, and in all."""
        entry = self._enter(plan)
        if entry and self._play(entry, world) < self._best.losses[world]:
            beaten = self._race(entry, [world], _HOPE_OF_A_CHANGE)
            if beaten is not entry:
                self._rivals.append(beaten)
        if self._runs >= 2 * len(self._worlds) ** 2:
            self._widen()

    def _widen(self) -> None:
        known = len(self._worlds)
        self._add_worlds(math.ceil(_GROWTH * known), runs_to_spare=1.2)
        if len(self._worlds) > known:
            for at, rival in enumerate(list(self._rivals)):
                self._rivals[at] = self._race(rival, list(rival.losses), _HOPE_OF_A_RIVAL)

    def _enter(self, plan: Plan) -> _Candidate | None:
        if plan in self._seen or not self.has_time:
            return None
        self._seen.add(plan)
        return _Candidate(plan)

    def _add_worlds(self, total: int, runs_to_spare: float) -> None:
        while len(self._worlds) < total and self._timer.remaining > runs_to_spare * self._slowest:
            if (world := next(self._spare, None)) is None:
                return
            self._worlds.append(world)
            self._play(self._best, len(self._worlds) - 1)

    def _race(self, entry: _Candidate, first: list[int], hope: float) -> _Candidate:
        """Play the `first` worlds and then the dearest, and return the loser of the two plans."""
        losses = self.losses
        order = first + [
            at for at in np.argsort(-losses, kind="stable").tolist() if at not in first
        ]
        upheaval = self._changes(entry.plan) - self._changes(self.best)
        gain, hurdle = 0.0, self._least_gain * upheaval * losses.sum()
        for done, at in enumerate(order, 1):
            if at not in entry.losses and not self.has_time:
                return entry
            gain += losses[at] - self._play(entry, at)
            if done >= len(first) and gain + hope * losses[order[done:]].sum() < min(hurdle, 0):
                return entry
        if gain > hurdle:
            entry, self._best = self._best, entry
        return entry

    def _changes(self, plan: Plan) -> float:
        """The share of the units whose work it would interrupt."""
        pairs = zip(self._standing, plan, strict=True)
        return sum(old is not None and old != new for old, new in pairs) / len(plan)

    def _play(self, entry: _Candidate, at: int) -> float:
        if at not in entry.losses:
            started = self._timer.elapsed
            end = self._worlds[at].run(self._situation.state, Orders(entry.plan), self._until)
            entry.ends[at], entry.losses[at] = end, self._loss(end)
            self._slowest = max(0.9 * self._slowest, self._timer.elapsed - started)
            self._runs += 1
        return entry.losses[at]

    def _loss(self, end: FireState) -> float:
        """An edge that is still open counts half a cell's depth, so that containing it pays."""
        stakes = self._situation.landscape.packed.stakes
        open_cells = len(end.open_sides)
        return max(stakes.loss(end) - self._sunk + stakes.area_loss * open_cells / 2, 0.0)
