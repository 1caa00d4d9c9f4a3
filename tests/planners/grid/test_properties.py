"""Seeded fires at the edges of the rules. With WETLINE_KERNELS=checked, a stray index raises."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import wetline as wl
from wetline.planners.episodes import play
from wetline.planners.grid.bound import lower_bound

SHAPES = [(1, 1), (1, 2), (2, 1), (1, 5), (2, 2), (3, 1), (2, 3), (5, 13), (1, 64)]
SEEDS = range(3 * len(SHAPES))
ENTRANTS = [
    *((name, {}) for name in ("fw", "random", "meanfield", "auto", "mcts", "milp", "hybrid")),
    ("meanfield", {"horizon": 2}),
    ("mcts", {"proposal": "uniform", "rollout": "random", "widening": False, "depth": 1}),
    ("milp", {"horizon": 1}),
]


def odd_fire(seed):
    """Chances of 0 and 1, free cells, flames without fuel, and from no teams to too many."""
    rng, shape = np.random.default_rng([19, seed]), SHAPES[seed % len(SHAPES)]
    spread = rng.choice([0, 0.06, 0.5, 1], (4, *shape))
    success, cost = rng.choice([0, 0.3, 0.8, 1], shape), rng.choice([0, 1, 7.5, 1e4], shape)
    problem = wl.Problem.uniform(cost, spread, success, teams=int(rng.choice([0, 1, 1, 2, 3, 5])))
    burning = rng.random(shape) < rng.choice([0.3, 0.7, 1])
    return problem, wl.State(burning, rng.integers(0, 4, shape))


@pytest.mark.parametrize(("name", "parameters"), ENTRANTS)
def test_a_fire_ends_within_its_fuel_and_alike_on_two_threads(name, parameters):
    def cost(seed):
        problem, state = odd_fire(seed)
        planner = wl.planner(name, problem, iterations=6, seed=seed, **parameters)
        episode = play(planner, state, np.random.default_rng(seed), luck=name == "fw")
        most = problem.graph.cost @ (state.fuel.ravel() + 1)
        assert problem.graph.cost @ state.burning.ravel() <= episode.cost <= most
        assert np.isfinite(episode.luck)
        return episode.cost

    alone = list(map(cost, SEEDS))
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(cost, SEEDS)) == alone


def test_the_bound_never_passes_the_optimum():
    def slack(seed):
        problem, state = odd_fire(seed)
        if state.fuel.size > 6:
            return problem.graph.cost @ (state.fuel.ravel() + 1) - lower_bound(problem, state, 10)
        best = wl.planner("exact", problem, iterations=1).cost_to_go(state)
        return best * (1 + 1e-9) + 1e-6 - lower_bound(problem, state)

    with ThreadPoolExecutor(2) as threads:
        assert min(threads.map(slack, range(90))) >= 0
