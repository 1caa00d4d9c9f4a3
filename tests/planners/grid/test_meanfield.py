import numpy as np
import pytest

import wetline as wl
from wetline.model.article import GridOne
from wetline.planners.episodes import trial
from wetline.planners.grid.meanfield.forecast import FieldForecast
from wetline.planners.paired import ratio


def test_without_spread_or_teams_a_cell_is_worth_the_fuel_that_it_has_left():
    problem = wl.Problem.uniform([[2, 5]], spread=0.0, success=0.5, teams=0)
    forecast = FieldForecast(problem.view(wl.State([[1, 1]], [[6, 3]])), horizon=20)
    assert forecast.index == pytest.approx(0.5 * np.array([2 * 6, 5 * 3]))


def test_a_flame_is_charged_for_the_neighbour_that_it_may_ignite():
    problem = wl.Problem.uniform([[1, 50]], spread=0.25, success=0.0, teams=1)
    forecast = FieldForecast(problem.view(wl.State([[1, 0]], [[1, 2]])), horizon=20)
    for _ in range(3):
        forecast.sweep(damping=0.0, softness=0.3)
    # It burns for two steps. The neighbour, if ignited in either, burns for three.
    assert forecast.cost == pytest.approx(2 + 150 * (1 - 0.75**2))
    assert forecast.stakes[0] == pytest.approx(1 + 0.75 * 0.25 * 150)


def test_it_is_clearly_cheaper_than_fw_which_is_clearly_cheaper_than_random():
    random, fw, meanfield = (
        [trial(GridOne(8), 4, name, fire).cost for fire in range(30)]
        for name in ("random", "fw", "meanfield")
    )
    assert ratio(fw, random).is_cheaper
    assert ratio(meanfield, fw).is_cheaper
