import numpy as np

import wetline as wl
from tests.planners.tiny import excess, tiny_fire
from wetline.model.article import GridOne
from wetline.planners.episodes import initial_fire


def excesses(name, iterations):
    fires = map(tiny_fire, range(8))
    planners = ((wl.planner(name, problem, iterations=iterations), at) for problem, at in fires)
    return np.array([excess(planner, state, episodes=25) for planner, state in planners])


def test_auto_is_within_2_percent_of_exact_and_gains_from_more_thought():
    little, much = excesses("auto", 1), excesses("auto", 200)
    assert much.max() < 0.02
    assert much.mean() < little.mean()
    assert excesses("fw", 1).mean() > 0.02


def test_it_answers_when_there_is_no_time_to_think():
    grid = GridOne(8)
    state = initial_fire(grid, 0)
    decision = wl.planner("auto", grid.problem(4), seconds=1e-9).decide(state)
    assert decision.iterations == 0
    assert all(state.burning[cell] for cell in decision.action.cells)


def test_it_stops_at_its_iterations():
    grid = GridOne(8)
    planner = wl.planner("auto", grid.problem(4), iterations=5)
    assert planner.decide(initial_fire(grid, 0)).iterations == 5
