import pytest

from tests.incident.meadow import meadow, staffed
from wetline import State
from wetline.model.article import GridOne
from wetline.planners import Budget, registry
from wetline.study.cases import GridCase, ScenarioCase
from wetline.study.design import Competitor
from wetline.study.episode import play

CASE = GridCase(GridOne(8), 4)


def contender(name, **budget):
    return Competitor(name, name, Budget(**budget))


def test_the_cost_is_summed_over_the_steps(monkeypatch):
    # Only the upper right corner has fuel: it burns for 3 + 1 steps at a cost of 10 each.
    corner = State([[0, 1], [0, 0]], [[0, 3], [0, 0]])
    monkeypatch.setattr(GridOne, "initial_fire", lambda grid, rng: corner)
    outcome = play(GridCase(GridOne(2), 1), contender("none"), 0, 0)
    assert (outcome.cost, outcome.steps, outcome.decisions) == (40, 4, 4)


def test_contenders_meet_the_same_fire_and_replicates_do_not():
    costs = [
        play(CASE, contender("fw", seconds=seconds), seed, replicate).cost
        for seconds, seed, replicate in ((1, 0, 0), (2, 0, 0), (1, 0, 1), (1, 1, 0))
    ]
    assert costs[0] == costs[1]
    assert len(set(costs)) == 3


def test_what_a_planner_raises_becomes_the_outcome(monkeypatch):
    monkeypatch.setitem(registry.ANYWHERE, "fragile", "tests.study.made_up:Fragile")
    outcome = play(CASE, contender("fragile"), 0, 0)
    assert outcome.cost is None
    assert outcome.error.startswith("RuntimeError: too <b>hot</b> (in choose:")


def test_on_a_scenario_each_fire_has_its_own_weather():
    case = ScenarioCase("meadow", "digest", staffed(meadow(), helicopter=1))
    first, again, second = (play(case, contender("none"), 0, n) for n in (0, 0, 1))
    assert first.error is None
    assert first.cost == again.cost != pytest.approx(second.cost)
    assert first.steps == case.scenario.end_minute / case.scenario.step_minutes
