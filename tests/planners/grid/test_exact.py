import itertools

import numpy as np
import pytest

import wetline as wl
from tests.planners.tiny import expected_cost, tiny_fire


def test_one_cell_costs_a_geometric_series():
    exact = wl.planner("exact", wl.Problem.uniform([[5]], success=0.4, teams=2))
    expected = 5 * sum(0.36**step for step in range(4))
    assert exact.cost_to_go(wl.State([[1]], [[3]])) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_a_plain_recursion(seed):
    problem, state = tiny_fire(seed, (2, 2), most_fuel=2)
    actions = list(itertools.combinations_with_replacement(range(-1, 4), problem.teams))
    expected = expected_cost(problem, state, lambda *_: actions)
    assert wl.planner("exact", problem).cost_to_go(state) == pytest.approx(expected)


def test_it_guards_a_dear_neighbour_before_a_dearer_flame():
    problem = wl.Problem.uniform([[100, 1, 1, 3]], spread=0.5, success=0.9, teams=1)
    state = wl.State([[0, 1, 0, 1]], [[4, 4, 0, 4]])
    assert wl.planner("exact", problem).decide(state).action.cells == ((0, 1),)


@pytest.mark.parametrize(
    ("side", "fuel", "teams", "seconds", "reason"),
    [
        (8, 1, 1, 1, "64 cells are too large"),
        (4, 1, 9, 1, "actions are too large"),
        (3, 20, 1, 1e6, "states, and the limit is"),
        (3, 2, 2, 0.01, "states, which may take"),
    ],
)
def test_it_refuses_what_is_too_large_and_says_why(side, fuel, teams, seconds, reason):
    ones = np.ones((side, side))
    problem, state = wl.Problem.uniform(ones, teams=teams), wl.State(ones, fuel * ones)
    with pytest.raises(wl.InputError, match=reason):
        wl.planner("exact", problem, seconds=seconds).decide(state)
