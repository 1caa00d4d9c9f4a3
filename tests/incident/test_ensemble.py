from dataclasses import replace

import numpy as np
import pytest

from tests.incident.meadow import GRID, meadow, point, staffed
from wetline.errors import InputError
from wetline.incident.ensemble import simulate
from wetline.incident.execution import Execution
from wetline.incident.strategy import Strategy
from wetline.scenario.scenario import Ignition
from wetline.scenario.uncertainty import Uncertainty


@pytest.fixture(scope="module")
def forecast():
    return simulate(meadow(uncertainty=Uncertainty().times_the_usual(0.5)), runs=24, seed=3)


def test_the_same_seed_gives_the_same_forecast_on_any_number_of_workers(forecast):
    again = simulate(forecast.scenario, runs=24, seed=3, execution=Execution(workers=3))
    for layer in ("probability", "arrival_minutes", "intensity_kw_per_m"):
        np.testing.assert_array_equal(again.raster(layer), forecast.raster(layer))
    assert again.summary() == forecast.summary()


def test_another_seed_gives_other_fires(forecast):
    other = simulate(meadow(), runs=24, seed=4)
    assert other.outcomes.loss.mean() != forecast.outcomes.loss.mean()


def test_the_map_adds_up_to_the_mean_area(forecast):
    area_ha = forecast.raster().sum() * GRID.cell_ha
    assert area_ha == pytest.approx(forecast.outcomes.burned_ha.mean(), rel=1e-4)


def test_fixed_weather_narrows_the_spread_between_runs(forecast):
    fixed = simulate(meadow(), runs=24, seed=3, fixed_weather=True)
    assert fixed.outcomes.burned_ha.std() < forecast.outcomes.burned_ha.std() / 3


def test_a_place_downwind_is_threatened_and_one_upwind_is_not(forecast):
    farm, hut = forecast.places
    assert farm.chance == pytest.approx(forecast.raster()[30, 35])
    assert farm.chance > 0.5
    assert farm.median_minute == pytest.approx(forecast.raster("arrival_minutes")[30, 35])
    assert (hut.chance, hut.earliest_minute) == (0, None)


def test_each_perimeter_holds_the_one_before(forecast):
    first, last = forecast.perimeters()
    assert (first.minute, last.minute) == (60, 120)
    assert last.geometry.buffer(1e-6).contains(first.geometry)
    assert GRID.project(last.geometry).area / 1e4 == pytest.approx(last.area_ha)


def test_ground_that_had_burned_is_left_out():
    burned = np.zeros(GRID.shape, bool)
    burned[28:33, 24:27] = True
    found = simulate(meadow(burned=burned), runs=3)
    assert not found.raster()[burned].any()
    assert np.isnan(found.raster("arrival_minutes")[burned]).all()


def test_a_fire_within_the_map_gets_no_warning():
    assert simulate(meadow(hours=0.5), runs=3).warnings == ()


def test_a_fire_that_reaches_the_edge_gets_a_warning_that_names_it():
    (warning,) = simulate(meadow(ignitions=(Ignition(point(30, 95)),), hours=1), runs=3).warnings
    assert "edge of the map (east)" in warning


def test_a_fire_that_never_spreads_gets_a_warning():
    scenario = meadow()
    fuel = np.full(GRID.shape, 2, np.uint8)
    fuel[30, 20] = 0
    island = replace(scenario, terrain=replace(scenario.terrain, fuel=fuel))
    (warning,) = simulate(island, runs=3).warnings
    assert warning.startswith("The fire never spreads. ")
    assert len(warning) > 40


def test_a_planner_that_decides_as_the_fire_unfolds_saves_ground():
    scenario = staffed(meadow(wind_kmh=3), team=6)
    free = simulate(scenario, runs=4)
    fought = simulate(scenario, response=Strategy("fw"), runs=4)
    assert (fought.outcomes.burned_ha < free.outcomes.burned_ha).all()


@pytest.mark.parametrize("options", [{"runs": 0}, {"seed": -1}, {"response": Strategy("best")}])
def test_bad_arguments_are_refused(options):
    with pytest.raises(InputError):
        simulate(meadow(), **options)
