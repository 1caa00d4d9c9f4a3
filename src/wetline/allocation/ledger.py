"""What each bundle has lost at each fire, always in the same simulated weathers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from wetline._arrays import Floats
from wetline.allocation import trials
from wetline.allocation.trials import DOCTRINES, Bundle, FireTrials, ForceTrial, losses_of
from wetline.incident.execution import Execution
from wetline.landscape.stakes import Totals

Split = tuple[Bundle, ...]  # a bundle for each fire

DEEPEST = 3  # Each level has twice the runs of the one before.
_ENOUGH_TO_PREFER = 4  # bundles, after which a new one begins with the doctrine of its like
_STREAM = 0xA110CA7E


def play(
    fires: Sequence[FireTrials], jobs: Sequence[ForceTrial], execution: Execution, label: str
) -> list[list[Totals]]:
    """The dearest first, so that no worker is left with one at the end."""
    order = sorted(range(len(jobs)), key=lambda at: -seconds_for(fires, jobs[at]))
    function = partial(trials.play, [jobs[at] for at in order])
    done = dict(zip(order, execution.map(label, function, fires, len(jobs)), strict=True))
    return [done[at] for at in range(len(jobs))]


def seconds_for(fires: Sequence[FireTrials], job: ForceTrial) -> float:
    bundle = None if job.doctrine is None else job.bundle
    return (len(job.runs) + 1) * fires[job.fire].seconds_a_run(bundle)


class Ledger:
    """A bundle meets `runs[fire]` weathers at first, and more if it stays in the running.

    It is given the orders of each doctrine until one is plainly the best. `spent` is in the rough
    seconds of `FireTrials`.
    """

    def __init__(
        self, fires: Sequence[FireTrials], runs: Sequence[int], seed: int, execution: Execution
    ) -> None:
        self.fires, self.runs, self.spent = fires, runs, 0.0
        self._seed, self._execution = seed ^ _STREAM, execution
        self._losses: list[dict[Bundle, dict[int, Floats]]] = [{} for _ in fires]
        sizes = [2 ** math.ceil(math.log2(count << DEEPEST)) for count in runs]
        jobs = [ForceTrial(at, Bundle(), None, self._seed, range(n)) for at, n in enumerate(sizes)]
        self._weathers = [_spread_out(losses) for losses in self._play(jobs)]

    def level(self, fire: int, bundle: Bundle) -> int:
        """−1 for a bundle that has not been tried."""
        if bundle not in self._losses[fire]:
            return -1
        return (len(self.losses(fire, bundle)) // self.runs[fire]).bit_length() - 1

    def doctrine(self, fire: int, bundle: Bundle) -> int:
        own = self._losses[fire][bundle]
        return min(own, key=lambda doctrine: own[doctrine].sum())

    def losses(self, fire: int, bundle: Bundle) -> Floats:
        return self._losses[fire][bundle][self.doctrine(fire, bundle)]

    def means(self, fire: int) -> dict[Bundle, float]:
        """On one scale. A bundle is taken to fare in the weathers that it has not met as those do
        that have met them."""
        known = {bundle: self.losses(fire, bundle) for bundle in self._losses[fire]}
        factors, count = {self.runs[fire] << DEEPEST: 1.0}, self.runs[fire] << DEEPEST
        while count > self.runs[fire]:
            deep = [losses[:count] for losses in known.values() if len(losses) >= count]
            whole, half = (sum(own[:n].mean() for own in deep) for n in (count, count // 2))
            factors[count // 2] = factors[count] * (whole / half if half > 0 else 1.0)
            count //= 2
        return {bundle: float(own.mean() * factors[len(own)]) for bundle, own in known.items()}

    def reach(self, wanted: Iterable[tuple[int, Bundle, int]]) -> None:
        """Take bundles, each given with its fire, to at least these levels."""
        levels: dict[tuple[int, Bundle], int] = {}
        for fire, bundle, level in wanted:
            levels[fire, bundle] = max(levels.get((fire, bundle), 0), min(level, DEEPEST))
        jobs, running = [], {}
        for (fire, bundle), level in levels.items():
            if level > self.level(fire, bundle):
                own = running[fire, bundle] = self._still_running(fire, bundle, level)
                runs = self._weathers[fire][: self.runs[fire] << level]
                jobs += [
                    ForceTrial(fire, bundle, at, self._seed, runs[len(own[at]) :]) for at in own
                ]
        for job, losses in zip(jobs, self._play(jobs), strict=True):
            own, doctrine = running[job.fire, job.bundle], job.doctrine or 0
            own[doctrine] = np.concatenate([own[doctrine], losses])
            self._losses[job.fire][job.bundle] = own

    def _still_running(self, fire: int, bundle: Bundle, level: int) -> dict[int, Floats]:
        known, everyone = self._losses[fire], range(len(DOCTRINES) if bundle else 1)
        if (reached := self.level(fire, bundle)) < 0:
            compared = [one for one in known if len(known[one]) > 1 or self.level(fire, one) > 0]
            compared = [one for one in compared if one]
            if level == 0 and bundle and len(compared) >= _ENOUGH_TO_PREFER:
                like = min(compared, key=lambda one: (len(one ^ bundle), -self.level(fire, one)))
                return {self.doctrine(fire, like): np.empty(0)}
            return {at: np.empty(0) for at in everyone}
        if reached == 0 and len(known[bundle]) == 1:
            return {at: known[bundle].get(at, np.empty(0)) for at in everyone}
        best, least = self.doctrine(fire, bundle), self.losses(fire, bundle)
        return {
            doctrine: losses
            for doctrine, losses in known[bundle].items()
            if doctrine == best or _may_be_better(losses, least)
        }

    def _play(self, jobs: Sequence[ForceTrial]) -> list[Floats]:
        self.spent += sum(seconds_for(self.fires, job) for job in jobs)
        return [losses_of(totals) for totals in play(self.fires, jobs, self._execution, "")]


def _may_be_better(losses: Floats, least: Floats) -> bool:
    """By enough to matter, with a standard error's luck."""
    gains = least - losses
    return bool(gains.mean() + gains.std(ddof=1) / math.sqrt(len(gains)) > 0.02 * least.mean())


def _spread_out(unfought: Floats) -> list[int]:
    """The weathers in an order in which any first few span the mild and the severe evenly."""
    bits, ranked = len(unfought).bit_length() - 1, np.argsort(unfought, kind="stable")
    middle = int("01" * bits, 2) >> bits
    return [int(ranked[int(f"{at:0{bits}b}"[::-1], 2) ^ middle]) for at in range(len(unfought))]
