"""Judges plans on the same fires, and drops a poor one after as few of them as it can."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.landscape import draws
from wetline.landscape.play import Ordered
from wetline.planners.budget import Timer
from wetline.planners.fleet.checkpoints import Checkpoints
from wetline.planners.fleet.rehearsal import Plan, PlanScore, Rehearsal

FEWEST_FIRES = 8  # on which a change is taken
_FIRST_HEAT = 4
# A challenger goes on while it could lead with so many standard errors' luck. It wins by the last.
_DOUBT, _PROOF = (0.4, 0.1, -0.3), 1.3
_FRESH = 10**6  # the first of the worlds that no search sees
_DEAR, _DEAR_SHARE = 3.0, 0.15  # times the median work of a fire, and the most that can count so
_NOTHING = 0.002  # of the loss


@dataclass(slots=True, eq=False)
class Entrant:
    """A plan, and its results in the worlds that it has met."""

    plan: Plan
    ordered: Ordered
    first: Sequence[int] = ()  # the worlds that it was made for
    scores: dict[int, PlanScore] = field(default_factory=dict)
    ratio: float = math.inf  # of its loss to that of the first leader, as far as is known
    has_ends: bool = True

    def losses(self, worlds: Sequence[int]) -> Floats:
        return np.array([self.scores[at].loss for at in worlds])

    def caught(self, worlds: Sequence[int]) -> int:
        return sum(self.scores[at].caught for at in worlds)


class PlanRace:
    """Holds the leader, which has met every world so far.

    No saving makes up for crews that are caught more often. Interrupting the `standing` orders must
    save `least_gain` of the loss, in proportion to the units that it interrupts.
    """

    def __init__(
        self,
        rehearsal: Rehearsal,
        first: Plan,
        standing: Plan,
        least_gain: float,
        seed: int,
        timer: Timer,
    ) -> None:
        self._rehearsal, self._standing, self._least_gain = rehearsal, standing, least_gain
        self._seed, self.timer, self._checkpoints = seed, timer, Checkpoints(rehearsal)
        self._draws: dict[int, draws.Draw] = {}
        self.entries: dict[Plan, Entrant] = {}
        self.worlds: list[int] = []
        self.runs = 0
        self.leader = self.enter(first)
        self.leader.ratio = 1.0

    @property
    def has_time(self) -> bool:
        return self.timer.remaining > 0

    def enter(self, plan: Plan, first: Sequence[int] = ()) -> Entrant:
        if plan not in self.entries:
            self.entries[plan] = Entrant(plan, self._rehearsal.ordered(plan), first)
        return self.entries[plan]

    def widen(self, count: int) -> None:
        """Add worlds, up to so many or while there is time.

        The few fires that are far dearer to play than the rest are also those that no order changes
        much. They are left to the last race.
        """
        fresh = range(len(self._draws), len(self._draws) + count - len(self.worlds))
        self.play([(self.leader, at) for at in fresh])
        work = {at: one.end.work for at, one in self.leader.scores.items() if one.end}
        if work:
            median, high = np.quantile(list(work.values()), [0.5, 1 - _DEAR_SHARE], method="higher")
            self.worlds = sorted(at for at in work if work[at] <= max(_DEAR * median, high))

    def heat(
        self, entries: Sequence[Entrant], patience: float = 0.0, proof: float = _PROOF
    ) -> list[Entrant]:
        """Race challengers together. The best that wins takes the lead, and all winners return.

        `patience` adds to the luck that they are allowed on the way.
        """
        running = [one for one in dict.fromkeys(entries) if one is not self.leader]
        size, rest = _FIRST_HEAT, self._spread_out()
        orders = {one: list(dict.fromkeys([*one.first, *rest])) for one in running}
        for doubt in (*_DOUBT, *[-0.6] * 8):
            self.play([(one, at) for one in running for at in orders[one][:size]])
            running = [one for one in running if all(at in one.scores for at in orders[one][:size])]
            if size >= len(rest) or not running:
                break
            margins = {
                one: self._margin(one, orders[one][:size], doubt + patience) for one in running
            }
            running = sorted(
                (one for one in running if margins[one] > 0), key=lambda one: -margins[one]
            )
            running, size = running[: max(-(-len(margins) * 2 // 3), 2)], 2 * size
        margins = {
            one: self._margin(one, rest, -proof) for one in running if len(rest) >= FEWEST_FIRES
        }
        winners = sorted((one for one in margins if margins[one] > 0), key=lambda one: one.ratio)
        if winners:
            self.leader = winners[0]
        return winners

    def final(self, rivals: Sequence[Entrant]) -> None:
        """The last race, in fresh worlds. The first rival is the plan that the search began with.

        The leader must hold its own against that, and any other rival must prove itself.
        """
        runners = list(dict.fromkeys([self.leader, *rivals]))
        fresh = range(_FRESH, _FRESH + 2 * len(self.worlds))
        self.play([(one, at) for at in fresh for one in runners if len(runners) > 1])
        met = [at for at in fresh if all(at in one.scores for one in runners)]
        for rival in runners[1:] if len(met) >= _FIRST_HEAT else ():
            seen = met + [
                at for at in self.worlds if at in rival.scores and at in self.leader.scores
            ]
            # The leader was chosen for doing well in the old worlds, so the fresh count most.
            worlds, errors = (met + seen, 0.5) if rival is rivals[0] else (seen, -_PROOF)
            if self._margin(rival, worlds, errors) > 0:
                self.leader = rival

    def play(self, jobs: Sequence[tuple[Entrant, int]]) -> None:
        jobs = [(one, at) for one, at in jobs if at not in one.scores]
        for at in sorted({at for _, at in jobs} - self._draws.keys()):
            self._draws[at] = draws.draw(self._rehearsal.packed, self._seed, at)
        self._rehearsal.in_time(self.timer, self._run, jobs)

    def _run(self, job: tuple[Entrant, int], halt: Ints) -> None:
        entry, world = job
        ordered = self._checkpoints.resumed(entry.ordered, self._draws[world], halt)
        entry.scores[world] = self._rehearsal.score(ordered, self._draws[world], halt)
        entry.has_ends = True
        self.runs += 1

    def _spread_out(self) -> list[int]:
        """The worlds in an order in which any first few span the leader's losses."""
        ranked = np.array(self.worlds)[np.argsort(-self.leader.losses(self.worlds), kind="stable")]
        golden = (0.3 + np.arange(4 * len(ranked)) * 0.618034) % 1
        picks = dict.fromkeys([*(golden * len(ranked)).astype(int).tolist(), *range(len(ranked))])
        return [int(ranked[at]) for at in picks]

    def _margin(self, entry: Entrant, worlds: Sequence[int], errors: float) -> float:
        """By how much the entry leads, given so many standard errors in its favour."""
        own, other = entry.losses(worlds), self.leader.losses(worlds)
        entry.ratio = self.leader.ratio * (own.sum() + 1e-9) / (other.sum() + 1e-9)
        safer = self.leader.caught(worlds) - entry.caught(worlds)
        if safer < 0 or (safer > 0 and (own.sum() < 1.25 * other.sum() or safer > 1)):
            return math.copysign(math.inf, safer)
        # The largest fires are the most erratic, so the proof rests on the roots of the losses.
        steadied = 2 * math.sqrt(other.mean()) * (np.sqrt(other) - np.sqrt(own))
        lead = min(_with_luck(steadied, errors), _with_luck(other - own, errors + _PROOF))
        return lead - _NOTHING * float(other.mean()) - self._hurdle(entry)

    def _hurdle(self, entry: Entrant) -> float:
        upheaval = self._interrupted(entry.plan) - self._interrupted(self.leader.plan)
        return float(self._least_gain * upheaval * self.leader.losses(self.worlds).mean())

    def _interrupted(self, plan: Plan) -> float:
        pairs = zip(self._standing, plan, strict=True)
        return sum(old is not None and old != new for old, new in pairs) / len(plan)

    def forget(self) -> None:
        """Only the leader's fires are looked at again."""
        for entry in self.entries.values():
            if entry is not self.leader and entry.has_ends:
                entry.scores = {at: score._replace(end=None) for at, score in entry.scores.items()}
                entry.has_ends = False


def _with_luck(gains: Floats, errors: float) -> float:
    error = gains.std(ddof=1) / math.sqrt(len(gains)) if len(gains) > 1 else 0.0
    return float(gains.mean() + errors * error)
