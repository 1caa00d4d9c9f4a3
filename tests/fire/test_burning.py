import math
from dataclasses import replace

import numpy as np
import pytest

from tests.landscape.plains import CERTAIN, model_fire, plain
from wetline import Landscape, simulate
from wetline.behavior.conditions import Conditions
from wetline.fire import burning
from wetline.scenario.scenario import Ignition
from wetline.scenario.weather import Period, Weather


def days(damp_hours, night_pct, wind=10):
    """Dry days of US fuel, each followed by a damp night."""
    dry, damp = Conditions(), Conditions(85, 60, night_pct, night_pct, night_pct)
    minutes = ((1440 * day, 1440 * (day + 1) - 60 * damp_hours) for day in range(4))
    pairs = [(Period(a, wind, 270, dry), Period(b, wind, 270, damp)) for a, b in minutes]
    return Weather(sum(pairs, ()))


def test_grass_that_is_too_damp_for_most_of_a_day_burns_on_the_next():
    scenario = plain("FM1", weather=days(23, 30, wind=0), hours=25)
    first, second = (
        simulate(scenario, runs=1, fixed_weather=True, until_minute=m) for m in (1430, None)
    )
    assert not first.outcomes.contained.any()
    assert second.outcomes.burned_ha > 2 * first.outcomes.burned_ha


def test_a_slow_fire_outlasts_damp_nights_on_cells_of_any_size():
    scenarios = (
        plain("TL3", cell=cell, size=61, weather=days(3, 30), hours=72) for cell in (30, 100)
    )
    fine, coarse = (simulate(one, runs=1, fixed_weather=True).outcomes for one in scenarios)
    assert coarse.burned_ha == pytest.approx(fine.burned_ha, rel=0.3)
    assert not coarse.contained.any()


def test_a_damp_calm_is_a_lull_but_a_damp_gale_and_steady_weather_are_not():
    noon_and_night = np.array([60.0, 1200.0])
    assert burning.lull(plain("FM2", weather=days(8, 14)), noon_and_night) == pytest.approx(
        [1, math.exp(-0.1386 * 8) * 1.025 * 13.77 / burning.BURNING_ISI], rel=0.02
    )
    assert burning.lull(plain("FM2", weather=days(8, 14, wind=50)), noon_and_night).min() == 1
    assert burning.lull(plain(ffmc=75), noon_and_night).min() == 1


def test_some_runs_lie_down_in_a_lull_and_others_burn_on():
    climate = Landscape(
        plain("FM2", weather=days(8, 20), hours=24, uncertainty=CERTAIN)
    ).packed.climate
    tables = [climate.draw(np.random.default_rng(run)) for run in range(50)]
    day, night = np.transpose(
        [t["spread_factor"][t["minute"].searchsorted([300, 1200])] for t in tables]
    )
    assert day == pytest.approx(1)
    assert night.min() < 0.2 < 0.8 < night.max() <= 1


@pytest.mark.parametrize("minutes", [8, 20, 60])
def test_a_fire_from_a_point_covers_the_distance_of_the_fbp_equation(minutes):
    scenario = plain("O-1b", 10, cell=4, size=501, hours=1, uncertainty=CERTAIN)
    world = Landscape(scenario).realise(0)
    reach_m = 4 * ((world.run(world.initial_state(), None, minutes).cells % 501).max() - 250)
    lost = (1 - math.exp(-0.115 * minutes)) / 0.115  # equation 71
    assert reach_m == pytest.approx(
        model_fire(scenario).head_m_per_min * (minutes - lost), rel=0.15
    )


def test_a_fire_that_is_already_large_is_at_full_speed():
    scenario = plain()
    area = Ignition(scenario.ignitions[0].geometry.buffer(0.002))
    for ignitions in ((area,), (*scenario.ignitions, area)):
        assert burning.build_up(replace(scenario, ignitions=ignitions), np.arange(3.0)).min() == 1
