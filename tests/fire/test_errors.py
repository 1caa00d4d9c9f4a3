from dataclasses import replace

import numpy as np
import pytest

from tests.landscape.plains import CERTAIN, burned, covered, plain, with_terrain
from wetline import Landscape
from wetline.behavior.fuels import parse_fuel
from wetline.scenario.uncertainty import SIZES, Correction, Uncertainty


def tables(count=600, wind=20, hours=12, **sizes):
    scenario = plain(wind=wind, size=5, hours=hours, uncertainty=replace(CERTAIN, **sizes))
    climate = Landscape(scenario).packed.climate
    drawn = np.array([climate.draw(np.random.default_rng(run)) for run in range(count)])
    return drawn[:, (drawn["minute"][0] % 60 == 0) & (drawn["minute"][0] > 60)]


def turns_deg(drawn):
    return np.degrees(drawn["wind_from_rad"]) - 270


def test_hourly_errors_keep_their_size_and_half_of_their_memory_for_four_hours():
    turns = turns_deg(tables(hourly_direction_deg=10))
    assert turns.std(axis=0) == pytest.approx(10, rel=0.12)
    assert np.corrcoef(turns[:, 0], turns[:, 4])[0, 1] == pytest.approx(0.5, abs=0.1)


def test_drift_alone_makes_no_fire_faster():
    assert tables(hourly_spread=0.5)["spread_factor"].mean() == pytest.approx(1, abs=0.04)


def test_fast_runs_are_farther_from_the_models_than_slow_ones():
    slow, middle, fast = np.quantile(tables(spread=0.4)["spread_factor"][:, 0], (0.16, 0.5, 0.84))
    assert np.log([slow, middle, fast]) == pytest.approx([-0.4, 0, 0.6], abs=0.08)


def test_a_light_wind_is_less_sure_of_its_direction_than_a_gale():
    light, gale = (turns_deg(tables(200, wind, local_wind_kmh=4)).std() for wind in (4, 50))
    assert gale == pytest.approx(np.degrees(4 / 50), rel=0.15)
    assert light > 40


def test_the_wind_shifts_as_often_as_stated():
    jumps = np.abs(np.diff(turns_deg(tables(hours=48, count=200, shifts_per_day=1)))) > 25
    assert 24 * jumps.mean() == pytest.approx(0.75, abs=0.15)  # The others are smaller.


def test_damper_runs_are_damper_in_both_fuel_systems():
    drawn = tables(200, moisture=0.2)[:, 0]
    assert np.log(drawn["dead_1h"]).std() == pytest.approx(0.2, rel=0.15)
    assert np.corrcoef(drawn["dead_1h"], drawn["ffmc"])[0, 1] < -0.99


def test_a_longer_run_begins_as_a_shorter_one_does():
    usual = {name: getattr(Uncertainty(), name) for name in SIZES}
    short, long = (tables(3, hours=hours, **usual)[:, :3] for hours in (3, 30))
    for name in ("wind_kmh", "spread_factor", "by_fuel", "edge_needs"):
        assert short[name] == pytest.approx(long[name])


def reach(scenario, correction):
    """In cells, to the north, east, south and west."""
    world = Landscape(scenario).realise(0, fixed_weather=True, correction=correction)
    rows, cols = np.nonzero(burned(world.run(world.initial_state())))
    return np.array([50 - rows.min(), cols.max() - 50, rows.max() - 50, 50 - cols.min()])


def test_a_sector_or_a_fuel_that_is_twice_as_fast_gets_twice_as_far():
    scenario = plain(cell=20)
    usual = reach(scenario, Correction())
    east = reach(scenario, Correction(sector_factors=(1, 2, 2, 2, 1, 1, 1, 1)))
    assert (east / usual)[[1, 3]] == pytest.approx([2, 1], rel=0.12)
    two = with_terrain(
        covered(scenario, np.s_[51:], 1),
        classes=(scenario.terrain.classes[0], parse_fuel(2, "O-1b")),
    )
    ratio = reach(two, Correction(fuel_factors=(("C-2", 2.0),))) / reach(two, Correction())
    assert ratio[[0, 2]] == pytest.approx([2, 1], rel=0.15)


@pytest.mark.parametrize("factor", [0, 0.5, 1])
def test_the_first_releases_variation_becomes_that_multiple_of_todays(factor):
    stored = Uncertainty(*(factor * np.array([10, 0.15, 0.15, 10, 0.1])), fitted=(Correction(5),))
    expected = Uncertainty(fitted=(Correction(5),)).times_the_usual(factor)
    assert stored.upgraded() == expected


def test_a_stored_wish_for_more_variation_never_gives_less_and_own_figures_stay():
    wider = Uncertainty(20, 0.3, 0.3, 20, 0.2).upgraded()
    assert all(getattr(wider, name) >= getattr(Uncertainty(), name) for name in SIZES)
    assert Uncertainty(2, 0.15, 0.15, 10, 0.1).upgraded().wind_direction_deg == 2
