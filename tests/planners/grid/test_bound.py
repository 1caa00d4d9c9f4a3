import numpy as np
import pytest

import wetline as wl
from tests.planners.tiny import tiny_fire
from wetline.landscape.problem import Landscape
from wetline.planners.grid.bound import lower_bound
from wetline.scenario.demo import demo


def optimum(problem, state):
    return wl.planner("exact", problem, iterations=1).cost_to_go(state)


def test_it_is_below_the_optimum_and_near_it():
    shares = [lower_bound(*fire) / optimum(*fire) for fire in map(tiny_fire, range(12))]
    assert max(shares) <= 1 + 1e-9
    assert np.mean(shares) > 0.85


@pytest.mark.parametrize("iterations", [1, 5])
def test_it_holds_long_before_the_prices_settle(iterations):
    for problem, state in map(tiny_fire, range(6)):
        assert 0 <= lower_bound(problem, state, iterations) <= optimum(problem, state) + 1e-9


def test_without_teams_or_spread_it_is_the_cost_of_burning_out():
    problem = wl.Problem.uniform([[2, 3, 7]], spread=0, teams=0)
    bound = lower_bound(problem, wl.State([[1, 1, 0]], [[4, 0, 5]]), iterations=200)
    assert bound == pytest.approx(2 * 5 + 3 * 1)


def test_a_horizon_leaves_out_later_cost():
    problem = wl.Problem.uniform([[2]], teams=0)
    assert lower_bound(problem, wl.State([[1]], [[9]]), horizon=3) == pytest.approx(6)


def test_it_refuses_what_it_cannot_bound():
    landscape = Landscape(demo())
    with pytest.raises(wl.InputError, match="only for the article's grids"):
        lower_bound(landscape, landscape.initial_state())
    with pytest.raises(wl.InputError, match="below 1"):
        lower_bound(*tiny_fire(0), iterations=0)
