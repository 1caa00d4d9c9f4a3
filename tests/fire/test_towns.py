from dataclasses import replace

import numpy as np
import pytest

from tests.landscape.plains import ROCK, burned, covered, plain, with_terrain
from wetline import Landscape, simulate
from wetline.behavior.fuels import FuelClass
from wetline.scenario.values import Values
from wetline.scenario.weather import Weather

EAST = np.s_[:, 55:]


def beside(name, wind, **changes):
    scenario = covered(plain("O-1b", wind, **changes), EAST, ROCK)
    fuel, _, lake = scenario.terrain.classes
    return with_terrain(scenario, classes=(fuel, FuelClass(91, name, "non-fuel"), lake))


def depth_m(scenario):
    return 50 * ((simulate(scenario, runs=1, fixed_weather=True).burn.cells % 101).max() - 54)


def test_a_gale_drives_fire_into_a_town_at_hamadas_rate():
    # At 14.5 m/s, C is 6.27 and the mean time to the next house 14.4 / C minutes.
    assert depth_m(beside("Urban", 60)) == pytest.approx(30 * 6.27 / 14.4 * 118, rel=0.15)


@pytest.mark.parametrize(("name", "wind"), [("Urban", 20), ("Bare ground", 60)])
def test_a_breeze_does_not_and_rock_never_burns(name, wind):
    assert depth_m(beside(name, wind)) == 0


def test_houses_deep_in_unnamed_non_fuel_count():
    buildings = np.zeros((101, 101), np.float32)
    buildings[:, 55:] = 1
    near, deep = (
        simulate(
            beside("Non-fuel", wind, values=Values(buildings=buildings)), runs=1, fixed_weather=True
        )
        for wind in (30, 60)
    )
    assert not near.raster()[EAST].any()
    assert deep.raster()[50, 70] == 1
    assert deep.outcomes.buildings > near.outcomes.buildings + 50


def test_flames_that_stood_at_a_town_in_one_weather_enter_it_in_another():
    calm = beside("Urban", 20)
    state = (before := Landscape(calm)).run(before.initial_state(), None, 15)
    assert burned(state)[50, 54]
    gale = replace(calm, weather=Weather((replace(calm.weather.periods[0], wind_kmh=60),)))
    state = before.packed.state_of(
        15, state.front._replace(rays=state.front.rays[:0]), state.deployment
    )
    assert burned(Landscape(gale).run(state))[50, 60]
