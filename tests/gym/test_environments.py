import importlib
import sys

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import wetline as wl
import wetline.gym
from tests.incident.meadow import meadow, staffed
from wetline.model.article import GridOne

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def scenario_env(**options):
    scenario = staffed(meadow(), helicopter=1, hotshot=1)
    return gymnasium.make("wetline/Scenario-v0", scenario=scenario, **options)


def play(env, policy, seed=0):
    observation, total, over = env.reset(seed=seed)[0], 0.0, False
    while not over:
        observation, reward, over, _, _ = env.step(policy(observation))
        assert observation in env.observation_space
        total += reward
    return total


@pytest.mark.parametrize("options", [{}, {"grid": "two", "k": 9, "rate": 0.4, "teams": 1}])
def test_gymnasiums_checker_passes_on_the_grids(options):
    check_env(gymnasium.make("wetline/Grid-v0", render_mode="rgb_array", **options).unwrapped)


def test_gymnasiums_checker_passes_on_a_scenario():
    check_env(scenario_env(render_mode="rgb_array").unwrapped)


def test_the_environment_is_the_articles_model():
    env, grid, rng = gymnasium.make("wetline/Grid-v0"), GridOne(8), np.random.default_rng(5)
    env.reset(seed=5)
    state = grid.initial_fire(rng)
    while not state.is_out:
        observation, reward, over, *_ = env.step(np.array([7 * 8 + 1, 7 * 8 + 1, 5 * 8 + 2, 64]))
        assert reward == -grid.cost[state.burning].sum()
        state, _ = grid.problem(4).step(state, wl.Action([(7, 1), (7, 1), (5, 2), None]), rng)
        np.testing.assert_equal(observation, {"burning": state.burning, "fuel": state.fuel})
        assert over == state.is_out


@pytest.mark.parametrize("make", [lambda: gymnasium.make("wetline/Grid-v0"), scenario_env])
def test_a_planner_can_play_and_beats_standing_by(make):
    env = make()
    inner = env.unwrapped
    planner, idle = wl.planner("fw", inner.problem), env.action_space.nvec - 1
    assert play(env, lambda _: planner.decide(inner.state).action) > play(env, lambda _: idle)


def test_weather_varies_between_episodes_unless_it_is_fixed():
    def spread(env):
        idle = env.action_space.nvec - 1
        return np.ptp([play(env, lambda _: idle, seed) for seed in range(4)])

    assert spread(scenario_env()) > 3 * spread(scenario_env(fixed_weather=True))


def test_the_picture_shows_fire_and_teams_where_they_are():
    env = gymnasium.make("wetline/Grid-v0", teams=1, render_mode="rgb_array")
    env.reset(seed=0)
    burning = env.step(np.array([2 * 8 + 5]))[0]["burning"]
    red, green, blue = np.moveaxis(env.render().astype(int), 2, 0)
    np.testing.assert_equal((red - blue > 150)[::60, ::60], burning == 1)
    assert np.argwhere((blue - green > 100)[30::60, 30::60]).tolist() == [[2, 5]]


@pytest.mark.parametrize("action", [[0, 0, 0, 65], [0, 0, 0, -1], [0, 0], [0.5, 0, 0, 0]])
def test_an_action_outside_the_space_is_refused(action):
    env = gymnasium.make("wetline/Grid-v0")
    env.reset(seed=0)
    with pytest.raises(ValueError, match="is not in MultiDiscrete"):
        env.step(action)


def test_without_gymnasium_the_import_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "gymnasium", None)
    with pytest.raises(ImportError, match=r"pip install '\.\[gym\]'"):
        importlib.reload(wetline.gym)
