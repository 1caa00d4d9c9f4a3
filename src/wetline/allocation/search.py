"""Looks for the split of the fleet that loses least.

A fire's loss depends on its own bundle alone. So every bundle that was ever simulated stays a
candidate, and an integer program picks one for each fire such that no unit goes twice. Curves
fitted to those results suggest the next bundles, and the bundles that lead meet more weathers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, count

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from wetline._arrays import Floats, Ints
from wetline.allocation.ledger import DEEPEST, Ledger, Split
from wetline.allocation.options import NOWHERE, Options
from wetline.allocation.reshuffle import reshuffle
from wetline.allocation.response import Response, ResponseCurve
from wetline.allocation.trials import Bundle

_TRY_ALL_UP_TO = 4  # members
_EXPLORING = 0.85  # of the budget. The rest only tells the leaders apart.
_DOUBT = 0.4  # the error of one run, as a share of the loss, between bundles in the same weather
_ALIKE, _DOUBT_A_UNIT = 3, 0.01  # the units by which bundles differ, and the error that each adds
_LEAST_MISFIT = 0.06  # of a curve, as a share of the loss
_THINKING_SECONDS = 0.03  # for each fire in a round, which one core does while the other waits
_WORTH_A_TRIP = 0.0005  # of the day's loss
_PATIENCE = 12  # rounds in which nothing was left to simulate


class SplitSearch:
    def __init__(self, options: Options, ledger: Ledger, seed: int) -> None:
        self._options, self._ledger, self._fires = options, ledger, range(options.fires)
        self._rng = np.random.default_rng([seed, 0x5EA2C4])
        self._curves: list[ResponseCurve] = []
        self._responses = [
            Response(options.types, self._rates(fire), options.arrivals[:, fire])
            for fire in self._fires
        ]

    def run(self, known: Sequence[Split], seconds: float, report: Callable[[float], None]) -> Split:
        """Until the ledger has spent `seconds`. `report` is told the share that is done."""
        ledger, idle = self._ledger, 0
        ledger.reach((fire, bundle, 0) for fire in self._fires for bundle in self._survey(fire))
        ledger.reach((fire, split[fire], 0) for split in known for fire in self._fires)
        for turn in count():
            report(min(ledger.spent / seconds, 1.0))
            if (turn > 1 and ledger.spent >= seconds) or idle > _PATIENCE:
                break
            before, wanted = ledger.spent, list[tuple[int, Bundle, int]]()
            done = ledger.spent / seconds
            if turn < 4 or turn % 4 == 0:
                self._fit()
            leaders = self._best(self._rng.standard_normal)
            if self._options.movable and (done < _EXPLORING or turn < 2):
                nudging = done > _EXPLORING / 2 and turn > 1 and turn % 3 > 0
                fresh = self._nudged(leaders) if nudging else self._suggest(leaders, turn)
                wanted += [(fire, bundle, 0) for fire, bundle in fresh]
            depth = 1 + int(done / _EXPLORING * (DEEPEST - 1)) + idle
            for fire, bundle in enumerate(leaders):
                wanted.append((fire, bundle, min(ledger.level(fire, bundle) + 1, depth)))
            ledger.reach(wanted)
            idle = idle + 1 if ledger.spent == before else 0
            ledger.spent += _THINKING_SECONDS * len(self._fires)
        self._fit()
        return self._topped_up(self._best(np.ones))

    def _rates(self, fire: int) -> Floats:
        able, trials = self._options.allowed[:, fire], self._ledger.fires[fire]
        return np.array([trials.metres_per_hour(at) if can else 0 for at, can in enumerate(able)])

    def _survey(self, fire: int) -> Iterator[Bundle]:
        """Every bundle of a small fleet. Of a larger one, the first few of each type."""
        options, fixed = self._options, self._options.fixed(fire)
        queue = options.soonest(fire, options.movable)
        yield from (Bundle(), fixed)
        if len(queue) <= _TRY_ALL_UP_TO:
            sizes = range(1, len(queue) + 1)
            yield from (fixed | set(some) for size in sizes for some in combinations(queue, size))
            return
        for kind in np.unique(options.types[queue]):
            yield fixed | set([at for at in queue if options.types[at] == kind][:2])
        yield fixed | set(queue[: 2 * len(queue) // options.fires + 1])

    def _fit(self) -> None:
        self._curves = [self._responses[at].fit(self._ledger.means(at)) for at in self._fires]

    def _beliefs(self, fire: int) -> tuple[list[Bundle], Floats, Floats]:
        """The bundles tried, their likely losses, and the standard errors of the logarithms.

        A mean of few runs is drawn towards the curve, the more so the better the curve fits. A
        bundle much like a better known one is judged against that, in the weathers that both met.
        """
        ledger, fixed = self._ledger, self._options.fixed(fire)
        means = {one: mean for one, mean in ledger.means(fire).items() if one >= fixed}
        seen = np.array(list(means.values())) + 1e-9
        expected = np.array([self._curves[fire].of(one) for one in means]) + 1e-9
        noise = _DOUBT**2 / np.array([len(ledger.losses(fire, one)) for one in means])
        misfit = max(np.mean(np.log(seen / expected) ** 2 - noise), _LEAST_MISFIT**2)
        trust = misfit / (misfit + noise)
        bundles, losses = list(means), seen**trust * expected ** (1 - trust)
        doubts, runs = np.sqrt(trust * noise), [ledger.losses(fire, one) for one in bundles]
        for at in np.argsort(noise, kind="stable"):
            better_known = np.flatnonzero(noise < noise[at])
            apart = [len(bundles[at] ^ bundles[other]) for other in better_known]
            if apart and min(apart) <= min(_ALIKE, len(bundles[at]) // 2):
                like = better_known[np.argmin(apart)]
                paired = (runs[at].sum() + 1e-9) / (runs[like][: len(runs[at])].sum() + 1e-9)
                losses[at] = losses[like] * np.sqrt(paired * expected[at] / expected[like])
                doubts[at] = doubts[like] + _DOUBT_A_UNIT * min(apart)
        return bundles, losses, doubts

    def _best(self, errors: Callable[[int], Floats]) -> Split:
        """Among the bundles tried, with each loss off by so many standard errors."""
        ledger, members = self._ledger, len(self._options.members)
        bundles, losses, doubts = zip(*map(self._beliefs, self._fires), strict=True)
        columns = [(fire, bundle) for fire in self._fires for bundle in bundles[fire]]
        costs = np.concatenate(losses) * np.exp(np.concatenate(doubts) * errors(len(columns)))
        costs /= sum(map(np.min, losses))
        uses = np.zeros((len(self._fires) + members, len(columns)))
        for at, (fire, bundle) in enumerate(columns):
            uses[[members + fire, *bundle], at] = 1
            costs[at] += _WORTH_A_TRIP * len(bundle - ledger.fires[fire].own)
        once = LinearConstraint(uses, np.arange(len(uses)) >= members, 1)
        chosen = milp(costs, constraints=once, integrality=1, bounds=Bounds(0, 1)).x
        return tuple(columns[at][1] for at in np.flatnonzero(chosen > 0.5))

    def _suggest(self, leaders: Split, turn: int) -> Iterator[tuple[int, Bundle]]:
        """Now and then a new split of all fires, and otherwise new splits of pairs of them."""
        curves = [self._responses[at].fit(self._ledger.means(at), self._rng) for at in self._fires]
        places = self._options.places(leaders)
        if turn < 2 or turn % 4 == 0:
            groups = [np.array(self._fires)]
        else:
            groups = np.array_split(self._rng.permutation(len(curves)), max(len(curves) // 2, 1))
        spare = self._rng.integers(len(groups), size=len(places))
        for number, group in enumerate(groups):
            taking_part = np.isin(places, group) | ((places == NOWHERE) & (spare == number))
            yield from self._reshuffled(curves, group, places, taking_part)

    def _nudged(self, leaders: Split) -> Iterator[tuple[int, Bundle]]:
        """Each fire without the last arrivals of a type, and with one that another so gives up."""
        options, offered = self._options, list[int]()
        for fire, bundle in enumerate(leaders):
            if own := options.soonest(fire, bundle - options.fixed(fire)):
                kind = options.types[self._rng.choice(own)]
                alike = [at for at in own if options.types[at] == kind]
                given_up = alike[-min(max(len(alike) // 3, 1), _ALIKE) :]
                offered += given_up
                yield fire, bundle - set(given_up)
        for fire in self._rng.permutation(len(leaders)).tolist():
            bundle, curve = (
                leaders[fire],
                self._responses[fire].fit(self._ledger.means(fire), self._rng),
            )
            if able := options.soonest(fire, set(offered) - bundle):
                taken = max(able, key=lambda at: curve.strengths[at])
                offered.remove(taken)
                yield fire, bundle | {taken}

    def _reshuffled(
        self, curves: Sequence[ResponseCurve], fires: Ints, places: Ints, taking_part: Ints
    ) -> list[tuple[int, Bundle]]:
        """The best split of some members among some fires that has not been tried."""
        options = self._options
        some = np.flatnonzero(taking_part & options.allowed[:, fires].any(axis=1))
        if not len(some):
            return []
        allowed = options.allowed[np.ix_(some, fires)]
        start = (2 * (places[some, None] == fires) + allowed).argmax(axis=1)
        own = [curves[fire]._replace(strengths=curves[fire].strengths[some]) for fire in fires]
        for row in reshuffle(own, allowed, start, 4 + len(some), self._rng):
            found = [(int(fire), Bundle(some[row == at].tolist())) for at, fire in enumerate(fires)]
            if any(self._ledger.level(*one) < 0 for one in found):
                return found
        return []

    def _topped_up(self, split: Split) -> Split:
        """Units that are left over go where the curves want them, if simulation shows no harm and
        some use. A freed unit that is wanted nowhere else stays at its fire."""
        options, ledger, places = self._options, self._ledger, self._options.places(split)
        left = [at for at in options.movable if places[at] == NOWHERE]
        curves = self._curves
        for member in left:
            forces = [curve.strengths[places == fire].sum() for fire, curve in enumerate(curves)]
            gains = [
                curve.loss(force) - curve.loss(force + curve.strengths[member])
                for curve, force in zip(curves, forces, strict=True)
            ]
            if max(gains) > _WORTH_A_TRIP * sum(map(ResponseCurve.loss, curves, forces)):
                places[member] = np.argmax(gains)
        fuller = options.split(places)
        ledger.reach((at, fuller[at], ledger.level(at, split[at])) for at in self._fires)
        places = options.places(
            tuple(
                more if _may_help(ledger.losses(at, more), ledger.losses(at, fewer)) else fewer
                for at, (more, fewer) in enumerate(zip(fuller, split, strict=True))
            )
        )
        for at, one in enumerate(options.members):
            if places[at] == NOWHERE and one.at_fire is not None:
                places[at] = one.at_fire
        return options.split(places)


def _may_help(more: Floats, fewer: Floats) -> bool:
    """Allowing for luck, since the smaller bundle was picked for doing well in these weathers."""
    gains = fewer - more[: len(fewer)]
    return bool(gains.mean() + 2 * gains.std(ddof=1) / np.sqrt(len(gains)) > 0)
