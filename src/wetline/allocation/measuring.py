"""Measures splits in fires that no search has seen."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np
from scipy.special import stdtrit

from wetline._arrays import Floats
from wetline.allocation.district import District
from wetline.allocation.ledger import Ledger, Split, play
from wetline.allocation.results import Gain, Share
from wetline.allocation.trials import Bundle, ForceTrial
from wetline.incident.estimates import Estimate, Outcomes, chance_of, effects, mean_of
from wetline.incident.execution import Execution

_STREAM = 0x3EA5_02ED
_FEWEST_RUNS, _MOST_RUNS = 20, 200


class Measurement:
    """Of the proposal, of other splits, and of one more unit. At each fire all meet the same
    weathers, as many as `seconds` pay for."""

    def __init__(
        self,
        district: District,
        ledger: Ledger,
        proposal: Split,
        others: Sequence[Split],
        seconds: float,
        seed: int,
        execution: Execution,
    ) -> None:
        self._district, self._proposal, jobs = district, proposal, list[ForceTrial]()
        rivals = [(at, split[at]) for split in (proposal, *others) for at in range(len(proposal))]
        ledger.reach((fire, bundle, 1) for fire, bundle in rivals)  # to settle their doctrines
        for fire, trials in enumerate(district.trials):
            bundles = [Bundle(), *(bundle for at, bundle in rivals if at == fire)]
            doctrines = {bundle: ledger.doctrine(fire, bundle) for bundle in bundles}
            for spare in trials.spares.values():
                doctrines[proposal[fire] | {spare}] = doctrines[proposal[fire]]
            affordable = seconds / len(proposal) / sum(map(trials.seconds_a_run, doctrines))
            runs = range(int(min(max(affordable, _FEWEST_RUNS), _MOST_RUNS)))
            own_seed = (seed ^ _STREAM) + (fire << 40)
            jobs += [ForceTrial(fire, *entry, own_seed, runs) for entry in doctrines.items()]
        results = play(district.trials, jobs, execution, "Measuring")
        self._outcomes = {
            (job.fire, job.bundle): Outcomes.of(totals)
            for job, totals in zip(jobs, results, strict=True)
        }

    def loss(self, split: Split) -> Estimate:
        total = _total([self._outcomes[entry].loss for entry in enumerate(split)])
        return Estimate(total.mean, max(total.low, 0.0), total.high)

    def saving(self, over: Split) -> Estimate:
        pairs = zip(enumerate(over), enumerate(self._proposal), strict=True)
        return _total([self._outcomes[a].loss - self._outcomes[b].loss for a, b in pairs])

    def off_the_map(self, fire: int) -> float:
        """The share of runs in which a fire reaches the edge of its map, without its share."""
        return float(self._outcomes[fire, Bundle()].reached_edge.mean())

    def shares(self) -> list[Share]:
        district, fires = self._district, range(len(self._proposal))
        gains = [self._one_more(fire) for fire in fires]
        before = [self._outcomes[fire, Bundle()] for fire in fires]
        after = [self._outcomes[entry] for entry in enumerate(self._proposal)]
        ranked = sorted(fires, key=lambda at: (-_most(gains[at]), -after[at].loss.mean()))
        return [
            Share(
                name=district.fires[at].name,
                position=district.trials[at].position,
                units=district.units(at, bundle),
                loss_without=mean_of(before[at].loss, 0.0),
                loss_with=mean_of(after[at].loss, 0.0),
                escape_without=chance_of(~before[at].contained),
                escape_with=chance_of(~after[at].contained),
                one_more=gains[at],
                rank=ranked.index(at) + 1,
                runs=len(after[at].loss),
                given=district.fires[at].scenario,
                come=district.come(at, bundle),
                go=district.go(at, bundle),
            )
            for at, bundle in enumerate(self._proposal)
        ]

    def _one_more(self, fire: int) -> dict[str, Gain]:
        bundle, found = self._proposal[fire], {}
        for name, spare in self._district.trials[fire].spares.items():
            lost = effects(self._outcomes[fire, bundle | {spare}], self._outcomes[fire, bundle])
            found[name] = Gain(lost["loss"].change, lost["contained"].change)
        return found


def _most(gains: Mapping[str, Gain]) -> float:
    return max([0.0, *(gain.saves.mean for gain in gains.values())])


def _total(samples: Sequence[Floats]) -> Estimate:
    """The sum of the means of independent samples."""
    mean = float(sum(own.mean() for own in samples))
    error = math.sqrt(sum(np.var(own, ddof=1) / len(own) for own in samples))
    half = float(stdtrit(min(map(len, samples)) - 1, 0.975)) * error
    return Estimate(mean, mean - half, mean + half)
