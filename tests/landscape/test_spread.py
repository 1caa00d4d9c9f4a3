import math
from dataclasses import replace

import numpy as np
import pytest

from tests.landscape.plains import (
    CERTAIN,
    ROCK,
    burned,
    covered,
    lit,
    model_fire,
    plain,
    with_terrain,
)
from wetline.landscape.draws import draw
from wetline.landscape.problem import Landscape
from wetline.model.state import Action, State
from wetline.scenario.uncertainty import Correction
from wetline.scenario.weather import Weather, WindGrid, WindPatch


def end_of(scenario, seed=0):
    landscape = Landscape(scenario).realise(seed, fixed_weather=True)
    return landscape.run(landscape.initial_state())


def stepped(scenario, seed=0):
    landscape, rng = Landscape(scenario), np.random.default_rng(seed)
    state = landscape.initial_state()
    while not landscape.is_over(state):
        state, _ = landscape.step(state, Action([]), rng)
    return state


def offsets(state):
    """East and north of the middle cell, in cells."""
    rows, cols = np.divmod(state.cells, state.shape[1])
    return cols - state.shape[1] // 2, state.shape[0] // 2 - rows


@pytest.mark.parametrize("fuel", ["C-2", "O-1b"])
@pytest.mark.parametrize("wind", [0, 5, 15, 25, 35])
@pytest.mark.parametrize(("cell", "steps"), [(50, 8), (25, 8), (100, 8), (50, 4), (50, 16)])
def test_head_and_area_match_the_fbp_ellipse(fuel, wind, cell, steps):
    reach_m = 3000 if wind > 5 else 1500
    for wind_from in (0, 94, 202, 315)[: 4 if wind else 1]:
        scenario = plain(fuel, wind, wind_from, cell, size=int(2.4 * reach_m / cell) | 1)
        fire = model_fire(scenario)
        minutes = reach_m / fire.head_m_per_min
        end = stepped(replace(scenario, hours=minutes / 60.001, step_minutes=minutes / steps))
        east, north = offsets(end)
        angle = math.radians(wind_from)
        head_m = cell * (-east * math.sin(angle) - north * math.cos(angle)).max()
        length = (fire.head_m_per_min + fire.back_m_per_min) * minutes
        area = math.pi * length / 2 * fire.flank_m_per_min * minutes
        assert head_m == pytest.approx(reach_m, rel=0.15)
        assert len(east) * cell**2 == pytest.approx(area, rel=0.25)


def test_fire_runs_downwind():
    east, north = offsets(end_of(plain(wind=15, wind_from=225, hours=1)))
    assert east.mean() > 3
    assert north.mean() == pytest.approx(east.mean(), rel=0.15)


def test_fire_runs_uphill():
    rising_east = np.tile(np.arange(101, dtype=np.float32) * 50 * 0.4, (101, 1))
    east, north = offsets(end_of(with_terrain(plain(), elevation_m=rising_east)))
    assert east.max() > -3 * east.min()
    assert abs(north.mean()) < 1


def test_rough_ground_burns_as_much_on_coarse_cells_as_on_fine_ones():
    rng, hectares = np.random.default_rng(1), []
    slope, aspect = rng.uniform(0, 35, (101, 101)), rng.uniform(0, 360, (101, 101))
    for split in (1, 3):
        scenario = plain("C-3", 35, cell=90 / split, size=101 * split, hours=2)
        fine = (np.kron(x, np.ones((split, split))).astype(np.float32) for x in (slope, aspect))
        scenario = with_terrain(scenario, slope_pct=next(fine), aspect_deg=next(fine))
        hectares.append(len(end_of(scenario).cells) * scenario.grid.cell_ha)
    assert hectares[0] == pytest.approx(hectares[1], rel=0.15)


@pytest.mark.parametrize("spread", ["front", "paper"])
@pytest.mark.parametrize("wind_from", [225, 250, 270])
def test_fire_does_not_leak_through_a_diagonal_barrier(spread, wind_from):
    rows, cols = np.indices((101, 101))
    scenario = plain(wind=35, wind_from=wind_from, spread=spread, hours=4)
    reached = burned(end_of(covered(scenario, cols - rows == 12, ROCK)))
    assert reached[cols - rows == 11].any()
    assert not reached[cols - rows >= 12].any()


def test_a_slow_fire_on_large_cells_does_not_die_out():
    scenario = plain("D-1", cell=200, size=21, hours=48)
    end, rate = stepped(scenario), model_fire(scenario).head_m_per_min
    assert 200 / rate > 180
    assert end.burning.any()
    assert offsets(end)[0].max() * 200 == pytest.approx(rate * 48 * 60, abs=200)


def test_the_papers_spread_ignites_with_one_minus_exp():
    scenario = plain(size=5, spread="paper", step_minutes=5)
    landscape, rng = Landscape(scenario), np.random.default_rng(0)
    ends = [landscape.step(landscape.initial_state(), Action([]), rng)[0] for _ in range(2000)]
    share = np.mean([end.burning for end in ends], axis=0)
    crossings = model_fire(scenario).head_m_per_min * 5 / 50
    assert share[2, 1::2].mean() == pytest.approx(1 - math.exp(-crossings), abs=0.025)
    assert share[1::2, 1::2].mean() == pytest.approx(1 - math.exp(-crossings / 2**0.5), abs=0.02)
    assert not share[0].any()


def test_the_same_seed_gives_the_same_fire_and_another_does_not():
    landscape = Landscape(plain(wind=15, spotting=True))
    first, again, other = (landscape.realise(s).run(landscape.initial_state()) for s in (3, 3, 4))
    assert np.array_equal(first.front.burns, again.front.burns)
    assert not np.array_equal(first.cells, other.cells)


def test_a_run_in_pieces_is_the_run_in_one():
    world = Landscape(plain(wind=15, wind_from=250)).realise(1)
    whole, state = world.run(world.initial_state()), world.initial_state()
    for minute in (7, 33, 34, 90, 120):
        state = world.run(state, None, minute)
    assert sorted(state.cells) == sorted(whole.cells)
    assert state.arrival_minutes == pytest.approx(whole.arrival_minutes, abs=1e-3)


def test_a_change_of_wind_turns_the_fire():
    scenario = plain(wind=15)
    (west,) = scenario.weather.periods
    weather = Weather((west, replace(west, minute=60, wind_from_deg=180)))
    end = end_of(replace(scenario, weather=weather))
    north = offsets(end)[1]
    assert abs(north[end.arrival_minutes < 60].mean()) < 1
    assert north[end.arrival_minutes > 60].mean() > 5


def test_patches_and_grids_turn_the_wind_where_they_lie():
    scenario = plain(wind=15, hours=1)
    everywhere, periods = np.ones((101, 101), np.float32), scenario.weather.periods
    patch = WindPatch(scenario.grid.outline(everywhere > 0), 0.0)
    grids = (WindGrid(90, 0 * everywhere, everywhere), WindGrid(260, 90 * everywhere, everywhere))
    for weather in (Weather(periods, (patch,)), Weather(periods, grids=grids)):
        east, north = offsets(end_of(replace(scenario, weather=weather)))
        assert north.mean() < -4
        assert abs(east.mean()) < 1


def test_weather_varies_between_runs_by_the_stated_amount():
    scenario = plain(wind=20, hours=1)
    spread = replace(CERTAIN, wind_direction_deg=20)
    landscape = Landscape(replace(scenario, uncertainty=spread))
    ends = [landscape.realise(0, run).run(landscape.initial_state()) for run in range(150)]
    headings = [math.degrees(math.atan2(y.mean(), x.mean())) for x, y in map(offsets, ends)]
    assert np.std(headings) == pytest.approx(20, rel=0.2)


@pytest.mark.parametrize(("half_life", "left"), [(None, 1), (90.0, 0.5), (10.0, 0)])
def test_a_fitted_correction_fades_into_the_usual_variation(half_life, left):
    fit = replace(
        CERTAIN, wind_direction_deg=10, fitted=(Correction(40, 1, 4),), half_life_minutes=half_life
    )
    landscape = Landscape(replace(plain(wind=10, hours=3), uncertainty=fit))
    second_hour = np.concatenate(
        [p[p["minute"] == 60] for p in (draw(landscape.packed, 0, n).periods for n in range(300))]
    )
    stated = landscape.packed.climate.stated["wind_from_rad"][1]
    turns = np.degrees(second_hour["wind_from_rad"] - stated)
    assert turns.mean() == pytest.approx(40 * left, abs=1.5)
    assert turns.std() == pytest.approx(10 * math.sqrt(1 - left**2), abs=1)
    assert second_hour["spread_factor"] == pytest.approx(4**left, rel=0.01)


def test_a_road_holds_a_mild_fire_but_not_a_fierce_one():
    roads = np.zeros((101, 101), bool)
    roads[:, 53] = True
    mild, fierce = plain("D-1", 5, hours=12), plain(wind=25)
    assert burned(end_of(mild))[:, 54:].any()
    assert not burned(end_of(with_terrain(mild, roads=roads)))[:, 53:].any()
    assert burned(end_of(with_terrain(fierce, roads=roads)))[:, 70:].any()


def test_a_later_ignition_waits_for_its_time():
    scenario = plain()
    late = replace(lit(scenario, (10, 10)).ignitions[0], minute=45.0)
    end = stepped(replace(scenario, ignitions=(*scenario.ignitions, late)))
    assert end.arrival_minutes[end.cells == 10 * 101 + 10] == [45]


def test_a_later_ignition_on_burned_ground_changes_nothing():
    scenario = plain()
    late = replace(scenario.ignitions[0], minute=45.0)
    end = stepped(replace(scenario, ignitions=(*scenario.ignitions, late)))
    assert end.cells.tolist() == stepped(scenario).cells.tolist()


def test_a_fire_larger_than_the_first_workspace_burns_whole():
    end = end_of(plain("O-1b", size=251, cell=10, hours=12))
    assert len(end.cells) == len(set(end.cells)) == 251 * 251


def test_a_bare_state_burns_on_from_its_flames():
    landscape = Landscape(plain())
    burning, fuel = np.zeros((101, 101), bool), landscape.initial_state().fuel.copy()
    burning[20, 20], fuel[:, 22] = True, 0
    end = landscape.run(State(burning, fuel))
    assert burned(end)[20, 15]
    assert not burned(end)[:, 23:].any()
