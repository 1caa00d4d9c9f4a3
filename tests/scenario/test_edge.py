from dataclasses import replace

import numpy as np
import pytest
import shapely

from tests.incident.learning.made_up import write
from tests.incident.meadow import GRID, meadow, point
from tests.landscape.plains import CERTAIN
from wetline import InputError, Landscape, load, save, simulate
from wetline.formats.build import Inputs, builder
from wetline.formats.gis.observed import Observation
from wetline.scenario.edge import CONTAINED_CHANCE, EdgeMark, Survey, stretches_of, surveyed
from wetline.scenario.scenario import Ignition, Stretch


def box(top, left, bottom, right):
    cells = np.zeros(GRID.shape, bool)
    cells[top:bottom, left:right] = True
    return GRID.outline(cells)


def chance_at(scenario, row, col):
    return min(
        stretches_of(scenario), key=lambda one: one.geometry.distance(point(row, col))
    ).chance


def seen(*surveys, wind=0.0):
    area = shapely.union_all([one.area for one in surveys])
    return surveyed(meadow(wind, ignitions=(Ignition(area),)), surveys, None)


FIRST, GROWN = box(20, 30, 40, 50), box(20, 30, 40, 60)
EAST_SIDE = shapely.LineString([point(19, 49.5), point(40, 49.5)])


def test_an_edge_that_has_not_moved_is_less_likely_to_be_active():
    scenario = seen(Survey(-120, FIRST, False), Survey(0, GROWN, False))
    assert chance_at(scenario, 30, 30) <= chance_at(scenario, 30, 60) - 0.2


def test_so_is_an_old_edge_and_the_back_of_a_wind_driven_fire():
    fresh, stale = (seen(Survey(minute, FIRST, False)) for minute in (0, -2880))
    assert chance_at(stale, 30, 30) < chance_at(fresh, 30, 30)
    windy = seen(Survey(0, FIRST, False), wind=25)
    assert chance_at(windy, 30, 30) < chance_at(fresh, 30, 30) < chance_at(windy, 30, 50)


def test_a_head_that_stood_still_is_less_likely_to_be_active_than_a_back_that_did():
    scenario = seen(Survey(-60, FIRST, False), Survey(0, box(20, 30, 50, 50), False), wind=25)
    assert chance_at(scenario, 30, 50) < chance_at(scenario, 30, 30)


def test_a_hot_spot_shows_an_edge_that_stood_still_to_be_active():
    surveys = Survey(-600, FIRST, False), Survey(-60, FIRST, False)
    scenario = seen(*surveys, Survey(0, box(27, 30, 34, 37), True))
    assert chance_at(scenario, 30, 30) >= 0.9
    assert chance_at(scenario, 30, 50) <= 0.2


def with_chance(chance, **changes):
    fire = Ignition(FIRST, edge=(Stretch(FIRST.boundary, chance),))
    return meadow(ignitions=(fire,), uncertainty=CERTAIN, hours=0.5, **changes)


def test_an_edge_spreads_in_the_stated_share_of_runs_and_always_in_fixed_weather():
    assert simulate(with_chance(0.4), runs=300, until_minute=10).raster()[28, 50] == pytest.approx(
        0.4, abs=0.08
    )
    assert simulate(with_chance(0.1), runs=1, fixed_weather=True).raster()[30, 50] == 1


def test_the_inside_has_burned_out_but_counts_as_burned():
    state = Landscape(with_chance(1.0)).initial_state()
    assert len(state.cells) == 400
    assert state.burning.sum() == 400 - 18 * 18


def test_a_contained_edge_seldom_spreads_but_stays_in_the_state_for_safety():
    scenario = with_chance(1.0, edge_marks=(EdgeMark(EAST_SIDE, active=False),))
    chances = simulate(scenario, runs=200).raster()
    assert 0 < chances[30, 50] < 0.1
    assert chances[19, 40] == 1
    end = (landscape := Landscape(scenario)).run(landscape.initial_state())
    assert 30 * GRID.cols + 50 in end.front.rays["target"]
    again = replace(scenario, edge_marks=(*scenario.edge_marks, EdgeMark(EAST_SIDE, active=True)))
    assert simulate(again, runs=5).raster()[30, 50] == 1


def test_a_mark_holds_a_running_fire_but_is_no_barrier_to_a_later_one():
    old = Landscape(meadow())
    state, all_round = old.run(old.initial_state(), None, 30), box(0, 0, 60, 100)
    held = Landscape(meadow(edge_marks=(EdgeMark(all_round, False, 30),)))
    assert len(held.run(held.adopt(state, old)).cells) == len(state.cells)
    ahead = Landscape(meadow(edge_marks=(EdgeMark(box(0, 30, 60, 100), False, 0),)))
    assert len(ahead.run(ahead.initial_state()).cells) == len(old.run(state).cells)


def test_fire_from_deep_inside_does_not_jump_a_contained_edge():
    scenario = meadow(ignitions=(Ignition(FIRST),), edge_marks=(EdgeMark(EAST_SIDE, False),))
    chances = simulate(scenario, runs=1, fixed_weather=True, until_minute=30).raster()
    assert chances[19, 40] == 1
    assert not chances[26:34, 50].any()


def test_a_mark_does_not_hold_the_fire_before_its_minute():
    marked = meadow(edge_marks=(EdgeMark(box(0, 0, 60, 100), False, 70),))
    held, free = Landscape(marked), Landscape(meadow())
    expected = len(free.run(free.initial_state(), None, 70).cells)
    assert len(held.run(held.initial_state()).cells) == pytest.approx(expected, rel=0.02)


def updated(scenario, folder, minute=None, **shapes):
    time = None if minute is None else meadow().time_at(minute)
    files = {
        option: write(folder / f"{option}.geojson", [Observation(time, shape, "perimeter")])
        for option, shape in shapes.items()
    }
    return builder.update(scenario, Inputs(**files)).scenario


def test_a_file_marks_an_edge_which_stays_contained_until_it_moves(tmp_path):
    first = updated(meadow(hours=5), tmp_path, 30, observed=FIRST, contained=FIRST.boundary)
    save(first, tmp_path / "fire.json")
    first = load(tmp_path / "fire.json")
    assert {one.chance for one in stretches_of(first)} == {CONTAINED_CHANCE}
    later = updated(first, tmp_path, 90, observed=GROWN)
    assert chance_at(later, 30, 30) == CONTAINED_CHANCE
    assert chance_at(later, 30, 60) > 0.5


def test_a_mark_away_from_the_edge_is_refused(tmp_path):
    with pytest.raises(InputError, match="not within 100 m of the edge"):
        updated(with_chance(1.0), tmp_path, contained=box(2, 80, 5, 90))
