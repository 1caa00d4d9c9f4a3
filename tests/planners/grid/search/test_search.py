import math

import numpy as np
import pytest

import wetline as wl
from tests.planners.tiny import excess, tiny_fire
from wetline.model.article import GridOne
from wetline.planners.episodes import initial_fire, trial
from wetline.planners.paired import ratio

GRID = GridOne(8)
PROBLEM, FIRE = GRID.problem(4), initial_fire(GRID, 0)


def root(problem=PROBLEM, state=FIRE, iterations=200, **parameters):
    return wl.planner("mcts", problem, iterations=iterations, **parameters).decide(state).tree.root


def cells(node):
    return sorted(node.action.cells)


def test_the_tree_accounts_for_every_iteration():
    decision = wl.planner("mcts", PROBLEM, iterations=150).decide(FIRE)
    top = decision.tree.root
    assert decision.iterations == top.visits == sum(a.visits for a in top.actions) == 150
    assert decision.action in [a.action for a in top.actions]

    def count(state):
        below = [count(child) for action in state.actions for child in action.children]
        return np.sum([(1, len(state.actions)), *below], axis=0)

    assert decision.tree.size == tuple(count(top))


def test_q_is_the_expected_return():
    problem = wl.Problem.uniform([[1, 10]], spread=0.0, success=0.5, teams=1)
    top = root(problem, wl.State([[1, 1]], [[5, 5]]), 4000, depth=2, exploration=10)
    values = {a.action.cells[0]: a.value for a in top.actions}
    assert values == pytest.approx({(0, 0): -21.5, (0, 1): -17.0}, rel=0.02)


def test_widening_limits_both_kinds_of_children():
    top = root(action_k=1, action_alpha=0.4, state_k=1, state_alpha=0.3)
    assert len(top.actions) == math.ceil(200**0.4)
    assert all(len(a.children) <= math.ceil(a.visits**0.3) for a in top.actions)
    assert any(child.actions for a in top.actions for child in a.children)


def test_without_widening_every_action_is_tried():
    problem = wl.Problem.uniform(np.ones((2, 2)), teams=2)
    top = root(problem, wl.State(np.ones((2, 2)), np.full((2, 2), 3)), widening=False)
    assert len(top.actions) == math.comb(5, 2)


def test_without_widening_a_large_choice_keeps_the_tree_one_step_deep():
    assert len(root(widening=False, proposal="uniform").actions) >= 195


def test_a_pessimistic_prior_holds_the_search_back_from_new_actions():
    hopeful, gloomy = (root(widening=False, prior_visits=5, prior_value=q) for q in (1, 0))
    assert len(gloomy.actions) < len(hopeful.actions) / 4


def test_the_scale_of_costs_does_not_matter():
    dear = wl.Problem.uniform(GRID.cost * 1024)
    assert [a.visits for a in root(dear).actions] == [a.visits for a in root().actions]


def test_more_exploration_spreads_the_visits():
    greedy, curious = (max(a.visits for a in root(exploration=c).actions) for c in (0, 20))
    assert greedy > 2 * curious


def test_the_first_action_is_fws():
    fw = wl.planner("fw", PROBLEM).decide(FIRE).action
    assert cells(root(iterations=1).actions[0]) == sorted(fw.cells)


def test_a_mutation_moves_one_team_of_an_earlier_action():
    actions = [a.action.cells for a in root(mutate=1, recombine=0).actions]
    for place, action in enumerate(actions[1:], 1):
        moved = (sum(a != b for a, b in zip(action, o, strict=True)) for o in actions[:place])
        assert min(moved) == 1


def test_fw_sampling_follows_the_weights():
    cost = np.ones((1, 41))
    cost[0, -1] = 1e6  # So the weight of a cell is in inverse proportion to its distance.
    problem, state = wl.Problem.uniform(cost, teams=4), wl.State(cost == 1, np.full((1, 41), 3))
    near = {
        way: np.mean([col >= 36 for a in top.actions for _, col in a.action.cells])
        for way in ("uniform", "fw")
        for top in [root(problem, state, proposal=way, widening=False)]
    }
    assert near["uniform"] == pytest.approx(0.1, abs=0.04)
    assert near["fw"] > 0.3


def test_random_rollouts_expect_a_dearer_fire():
    fw, random = (root(rollout=policy).actions[0].value for policy in ("fw", "random"))
    assert random < 1.2 * fw < 0


@pytest.mark.parametrize("reuse", [True, False])
def test_the_tree_is_carried_over_to_a_state_that_it_met(reuse):
    problem = wl.Problem.uniform([[1, 2, 3, 9]], spread=0.0, success=1.0, teams=1)
    planner = wl.planner("mcts", problem, iterations=100, reuse=reuse)
    state = wl.State(np.ones((1, 4)), np.full((1, 4), 5))
    first = planner.decide(state)
    (taken,) = (a for a in first.tree.root.actions if a.action == first.action)
    after, _ = problem.step(state, first.action, np.random.default_rng(0))
    second = planner.decide(after)
    assert second.tree.root.visits == 100 + reuse * taken.children[0].visits
    assert taken.children[0].visits > 0
    assert second.action.cells == ((0, 2),)
    assert planner.decide(state).tree.root.visits == 100


@pytest.mark.parametrize("name", ["mcts", "hybrid"])
def test_it_comes_close_to_the_optimum_on_a_tiny_grid(name):
    problem, state = tiny_fire(1)
    assert excess(wl.planner(name, problem, iterations=1500), state, episodes=10) < 0.02


def test_it_is_cheaper_than_fw():
    search, fw = (
        [trial(GridOne(6), 2, name, n, luck=True, iterations=300).adjusted_cost for n in range(10)]
        for name in ("mcts", "fw")
    )
    assert ratio(search, fw).is_cheaper


def test_the_hybrid_starts_from_the_programs_action():
    proposed = wl.planner("milp", PROBLEM, iterations=1).decide(FIRE).action
    decision = wl.planner("hybrid", PROBLEM, iterations=1).decide(FIRE)
    assert decision.tree.root.actions[0].action == decision.action == proposed
