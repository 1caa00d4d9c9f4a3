import numpy as np
import pytest

import wetline as wl
from wetline.planners.grid.fw import fw_weights


def test_weights_are_costs_over_distances_in_steps_of_p():
    cost = np.arange(1.0, 13).reshape(3, 4)
    rows, cols = np.divmod(np.arange(12), 4)
    distance = 0.06 * (abs(rows - rows[:, None]) + abs(cols - cols[:, None]))
    np.fill_diagonal(distance, np.inf)
    expected = (cost.ravel() / distance).sum(axis=1)
    assert fw_weights(wl.Problem.uniform(cost).graph) == pytest.approx(expected)


def test_teams_go_to_the_flames_nearest_to_value_and_then_double_up():
    problem = wl.Problem.uniform([[1, 1, 1, 1, 99]], teams=3)
    state = wl.State([[1, 0, 0, 1, 0]], np.full((1, 5), 4))
    assert wl.planner("fw", problem).decide(state).action.cells == ((0, 3), (0, 0), (0, 3))
