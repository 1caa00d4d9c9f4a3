"""Sequences, shifts, and the orders with which large fires are fought."""

from dataclasses import replace

import numpy as np
import pytest

from tests.landscape.plains import LAKE, burned, covered, lit, plain, staffed, with_terrain
from tests.suppression.field import DIRECT, carry_out, crossed, history, line
from wetline.errors import InputError
from wetline.landscape.problem import Landscape
from wetline.scenario.orders import Order, Orders
from wetline.scenario.scenario import Ignition
from wetline.scenario.values import Values

ACROSS = (17, 38), (23, 38)


def corridor(fuel, wind, *kinds, hours=20, road=False, lit_at=120.0):
    """Seven cells wide, between lakes. The fire comes from the west to column 38."""
    scenario = lit(plain(fuel, wind, size=41, hours=hours, cell=30), (20, 25))
    scenario = covered(scenario, np.s_[np.r_[:17, 24:41], :], LAKE)
    roads = np.zeros((41, 41), bool)
    roads[:, 38] = True
    scenario = with_terrain(scenario, roads=roads) if road else scenario
    scenario = replace(scenario, ignitions=(replace(scenario.ignitions[0], minute=lit_at),))
    return staffed(scenario, *((kind, ACROSS[0]) for kind in kinds))


def share_held(scenario, *orders, runs=60):
    landscape = Landscape(scenario)
    worlds = (landscape.realise(0, run, fixed_weather=True) for run in range(runs))
    ends = [world.run(landscape.initial_state(), Orders(orders)) for world in worlds]
    return np.mean([not crossed(end, np.s_[39:]) for end in ends])


def test_a_line_holds_as_often_in_steps_as_in_one_run():
    scenario = corridor("C-3", 17, "bulldozer", hours=6, lit_at=60.0)
    landscape, orders, held = Landscape(scenario), Orders([line(*ACROSS)]), []
    for seed in range(120):
        state, rng = landscape.initial_state(), np.random.default_rng(seed)
        while not landscape.is_over(state):
            state, _ = landscape.step(state, orders, rng)
        held.append(not crossed(state, np.s_[39:]))
    whole = share_held(scenario, line(*ACROSS), runs=120)
    assert 0.1 < whole < 0.9
    assert np.mean(held) == pytest.approx(whole, abs=0.15)


def test_a_unit_takes_up_each_order_of_a_sequence_at_its_time():
    scenario = staffed(plain("D-1", ffmc=60, hours=10), ("bulldozer", (5, 5)))
    second = line((9, 5), (9, 99), start_minute=300, end_minute=360)
    marks = carry_out(scenario, line((5, 5), (5, 99), end_minute=60, then=second)).front.marks
    first, later = (marks["minute"][marks["cell"] // 101 == row] for row in (5, 9))
    assert first.max() <= 60
    assert 300 < later.min() < later.max() <= 360
    assert len(first) == pytest.approx(1760 / 50, abs=2)


def test_a_crew_rests_after_its_shift_and_then_goes_on():
    scenario = staffed(plain("D-1", ffmc=60, hours=30), ("hotshot", (5, 5)))
    states = history(scenario, [line((5, 5), (5, 99))], every=60)
    metres = [state.units[0].line_m for state in states]
    assert metres[17] == metres[24] == pytest.approx(16 * 138, rel=0.05)
    assert states[20].units[0].activity == "resting"
    assert metres[30] - metres[24] > 4 * 138


def test_an_aircraft_flies_no_more_than_its_hours():
    scenario = covered(plain("D-1", ffmc=60, hours=11.5), np.s_[90, 10], LAKE)
    end = carry_out(staffed(scenario, ("helicopter", (80, 10))), line((95, 0), (95, 100)))
    assert end.units[0].cause == "it has flown its hours for the day"
    assert end.units[0].drops <= 8 * 60 / 3.5  # Each takes at least that long.


def test_a_burnout_is_real_fire_on_the_fires_side_of_the_road():
    scenario = corridor("C-3", 0, "hotshot", hours=2, road=True, lit_at=0.0)
    free, fired = (
        carry_out(scenario, order) for order in (None, Order("burnout", ACROSS, start_minute=10))
    )
    assert not crossed(free, np.s_[35:])
    assert burned(fired)[17:24, 36:38].all()
    assert not crossed(fired, np.s_[39:])


def test_a_burnout_with_no_time_is_not_lit_while_the_fire_is_far_off():
    scenario = corridor("D-1", 0, "hotshot", hours=1, road=True, lit_at=0.0)
    end = carry_out(lit(scenario, (20, 1)), Order("burnout", ACROSS))
    assert not crossed(end, np.s_[20:])
    assert "not coming" in end.units[0].cause


def test_a_road_that_is_improved_holds_more_often():
    scenario = corridor("C-3", 10, "bulldozer", hours=8, road=True)
    assert share_held(scenario, Order("improve", ACROSS)) > share_held(scenario, None) + 0.3


def test_line_that_is_held_does_not_fail_later_as_unwatched_line_does():
    scenario = lit(plain("D-1", size=121, cell=200, hours=60, ffmc=92), (60, 3))
    strip = np.zeros((121, 121), bool)
    strip[:, :4] = True
    scenario = replace(scenario, ignitions=(Ignition(scenario.grid.outline(strip), 14 * 60.0),))
    landscape = Landscape(staffed(scenario, *[("bulldozer", (row, 4)) for row in (0, 40, 80)]))
    paths = [((row, 4), (row + 40, 4)) for row in (0, 40, 80)]
    left = Orders(line(*path) for path in paths)
    held = Orders(line(*path, then=Order("hold", path)) for path in paths)
    failures = []
    for orders in (left, held):
        worlds = (landscape.realise(0, run, fixed_weather=True) for run in range(20))
        ends = [world.run(landscape.initial_state(), orders) for world in worlds]
        failures.append(np.mean([burned(end)[:, 4].sum() for end in ends]))
    assert failures[0] > 0.3
    assert failures[1] < failures[0] / 3


def test_a_defence_saves_a_share_of_the_buildings_and_none_of_the_land():
    buildings = np.zeros((101, 101), np.float32)
    buildings[50, 60] = 4
    scenario = plain("D-1", 15, hours=12, values=Values(buildings=buildings))
    landscape = Landscape(staffed(scenario, ("hotshot", (50, 62))))
    free, fought = (
        landscape.totals(landscape.run(landscape.initial_state(), Orders([order])))
        for order in (None, Order("defend", ((50, 60),)))
    )
    assert (free.buildings, fought.burned_ha) == (4, free.burned_ha)
    assert fought.buildings == pytest.approx(4 * 0.2)


def test_a_fire_that_is_about_to_reach_a_village_is_charged_for_it():
    buildings = np.zeros((101, 101), np.float32)
    open_ground = Landscape(plain("C-3", 15, hours=1))
    end = open_ground.run(open_ground.initial_state())
    buildings[50, (end.cells % 101).max() + 2] = 100
    landscape = Landscape(plain("C-3", 15, hours=1, values=Values(buildings=buildings)))
    totals = landscape.totals(landscape.run(landscape.initial_state()))
    assert totals.buildings == 0
    assert 0.7 * 5000 < totals.loss - open_ground.totals(end).loss <= 5000


def test_a_roving_helicopter_leaves_its_stretch_for_a_spot_fire():
    scenario = covered(plain("C-3", 5, hours=3, cell=30), np.s_[50:53, 20:23], LAKE)
    main = np.zeros((101, 101), bool)
    main[20:80, 40:50] = True
    spot = replace(lit(scenario, (50, 70)).ignitions[0], minute=30.0)
    fires = Ignition(scenario.grid.outline(main)), spot
    scenario = staffed(replace(scenario, ignitions=fires), ("helicopter", (50, 20)))
    order = Order("direct", ((20, 39), (50, 90)))
    steady, roving = (carry_out(scenario, replace(order, roving=roves)) for roves in (False, True))
    assert burned(roving)[:, 62:].sum() < burned(steady)[:, 62:].sum() / 4


def test_a_roving_bulldozer_goes_on_to_the_spot_fire_by_its_place_and_not_to_the_nearest():
    buildings = np.zeros((101, 101), np.float32)
    buildings[70, 74] = 50
    scenario = plain("C-3", 5, hours=4, cell=30, values=Values(buildings=buildings))
    spots = (replace(lit(scenario, at).ignitions[0], minute=10.0) for at in ((36, 50), (70, 70)))
    scenario = replace(scenario, ignitions=(*scenario.ignitions, *spots))
    scenario, order = (
        staffed(scenario, ("bulldozer", (50, 47))),
        Order("direct", ((50, 49), (70, 74))),
    )
    steady, roving = (
        burned(carry_out(scenario, replace(order, roving=on))) for on in (False, True)
    )
    assert roving[60:].sum() < steady[60:].sum() / 2
    assert roving[:43].sum() > steady[:43].sum()


def test_a_sequence_that_overlaps_itself_is_refused():
    with pytest.raises(InputError, match="overlaps itself"):
        line(*ACROSS, end_minute=120, then=replace(DIRECT, start_minute=90))


@pytest.mark.parametrize(("kind", "task"), [("helicopter", "burnout"), ("bulldozer", "defend")])
def test_an_order_that_a_unit_cannot_carry_out_is_refused(kind, task):
    with pytest.raises(InputError, match=f"cannot carry out the order '{task}'"):
        carry_out(corridor("D-1", 0, kind), Order(task, ACROSS))
