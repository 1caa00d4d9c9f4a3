"""The search and the rules, on fires whose losses follow a formula."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

from tests.allocation.meadows import unit
from wetline.allocation import rules
from wetline.allocation.ledger import Ledger
from wetline.allocation.options import Options
from wetline.allocation.pool import Member
from wetline.allocation.search import SplitSearch
from wetline.incident.execution import Execution
from wetline.scenario.resource_types import STANDARD_TYPES


class Threshold:
    """It loses nearly all that it is worth unless it gets the units that it needs."""

    own = frozenset()

    def __init__(self, worth, needs, minutes):
        self.worth, self.needs, self.arrival_minutes = worth, needs, minutes.__getitem__

    def loss(self, units):
        return self.worth * (0.05 if units >= self.needs else 1 - 0.001 * units)

    def play(self, trial):
        weathers = (np.random.default_rng(run).lognormal() for run in trial.runs)
        return [SimpleNamespace(loss=self.loss(len(trial.bundle)) * one) for one in weathers]

    def metres_per_hour(self, member):
        return 300.0

    def seconds_a_run(self, bundle):
        return 0.005


def set_up(fires, kinds):
    members = [
        Member(str(at), unit(str(at), kind, 0), STANDARD_TYPES[kind], (0, 0), 0)
        for at, kind in enumerate(kinds)
    ]
    return Options(members, fires, ()), Ledger(fires, [4] * len(fires), 0, Execution(1))


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_best_split_where_no_single_unit_helps(seed):
    rng, units = np.random.default_rng(seed), 10
    fires = [
        Threshold(rng.uniform(100, 1000), rng.integers(3, 7), rng.uniform(10, 20, units))
        for _ in range(4)
    ]
    options, ledger = set_up(fires, ["helicopter"] * units)
    found = SplitSearch(options, ledger, seed).run([], 12.0, lambda done: None)

    def loss(counts):
        return sum(fire.loss(count) for fire, count in zip(fires, counts, strict=True))

    least = min(loss(counts) for counts in product(range(7), repeat=4) if sum(counts) <= units)
    assert loss(map(len, found)) <= 1.02 * least
    assert sum(map(len, found)) == len(frozenset().union(*found))


def test_the_rules_of_thumb_do_what_their_names_say():
    minutes = np.array([[1, 2, 3, 4, 5, 60], [9, 9, 8, 7, 6, 9]], float)
    fires = [Threshold(100, 2, minutes[0]), Threshold(900, 3, minutes[1])]
    options, ledger = set_up(fires, ["helicopter"] * 4 + ["hotshot"] * 2)
    assert rules.nearest(options) == ({0, 1, 2, 3, 4}, {5})
    assert rules.even(options) == ({0, 1, 4}, {2, 3, 5})
    assert rules.worst_first(options, ledger) == ({0, 1}, {2, 3, 4, 5})
