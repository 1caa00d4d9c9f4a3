import numpy as np
import pytest
from scipy import stats

import wetline as wl
from tests.planners.tiny import expected_cost, tiny_fire
from wetline.planners.grid.rollouts.lanes import Policy, fixed_policy, heats

KEYS = np.arange(1500, dtype=np.uint64)
RANKED = np.array([2, 0, 3, 1])


def costs(problem, state, policy, first=()):
    view, actions = problem.view(state), np.array([first], dtype=np.int32)
    return heats(view.graph, policy, view.burning, view.fuel, actions, KEYS)[0]


def assert_mean(sample, expected):
    assert sample.mean() == pytest.approx(expected, abs=4 * stats.sem(sample))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("stake", [0, 8])
def test_the_mean_is_the_policys_expected_cost_whatever_the_stakes(seed, stake):
    problem, state = tiny_fire(seed, (2, 2))
    policy = fixed_policy(RANKED, problem.teams, 50)
    expected = expected_cost(
        problem, state, lambda burning, _: [np.resize(RANKED[burning[RANKED]], problem.teams)]
    )
    assert_mean(costs(problem, state, policy._replace(stakes=policy.stakes + stake)), expected)


def test_a_shuffled_policy_picks_each_flame_equally_often():
    problem = wl.Problem.uniform([[1, 10, 100, 0]], spread=0.0, success=1.0, teams=1)
    state = wl.State([[1, 1, 1, 0]], [[9, 9, 9, 0]])
    policy = fixed_policy(RANKED, 1, steps=2, shuffled=True)
    assert_mean(costs(problem, state, policy), 111 * (1 + 2 / 3))


def test_the_first_action_is_taken_as_given_idle_teams_included():
    problem = wl.Problem.uniform([[1, 10, 100, 0]], spread=0.0, success=0.5, teams=3)
    state = wl.State([[1, 1, 1, 0]], [[9, 9, 9, 9]])
    sample = costs(problem, state, fixed_policy(RANKED, 3, steps=2), first=(1, -1, 3))
    assert_mean(sample, 111 + 106)


def test_true_stakes_take_out_all_the_noise():
    problem = wl.Problem.uniform([[7, 7]], spread=0.3, success=0.6, teams=1)
    order, stakes = np.int32([[0, 1], [0, 1]]), np.array([np.full((2, 2), 7.0), np.zeros((2, 2))])
    policy = Policy(order, stakes, teams=1, steps=2, shuffled=False, thrifty=False)
    sample = costs(problem, wl.State([[1, 0]], [[5, 5]]), policy)
    assert sample == pytest.approx(7 * (1 + 0.4 + 0.3))
