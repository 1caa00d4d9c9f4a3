from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely

import wetline as wl
from tests import scenarios
from tests.landscape.plains import LAKE, covered, lit, plain, point, staffed
from wetline.landscape.explain import explain
from wetline.landscape.problem import Landscape
from wetline.planners.fleet import boxes
from wetline.planners.fleet.rehearsal import Rehearsal
from wetline.planners.fleet.situation import Situation
from wetline.scenario.demo import demo
from wetline.scenario.fleet import Pin
from wetline.scenario.orders import Order
from wetline.scenario.staging import muster
from wetline.scenario.values import Values

DOCTRINES = ("head", "flanks", "values")


def burning(*kinds, wind=8, **changes):
    """An hour-old fire in pine that runs east from (50, 50)."""
    scenario = covered(plain("C-3", wind, cell=20, hours=5, **changes), np.s_[5:8, 40:43], LAKE)
    landscape = Landscape(staffed(scenario, *((kind, (50, 30)) for kind in kinds)))
    return landscape, landscape.run(landscape.initial_state(), None, 60)


def orders(name, landscape, state, iterations=40, **parameters):
    planner = wl.planner(name, landscape, iterations=iterations, **parameters)
    return planner.decide(state).action


def mean_loss(landscape, state, action):
    ends = (landscape.realise(99, run).run(state, action) for run in range(64))
    return np.mean([landscape.totals(end).loss for end in ends])


def test_head_starts_at_the_head_and_works_both_ways():
    landscape, state = burning("helicopter", "helicopter")
    first, second = orders("head", landscape, state).orders
    assert first.cells[0][1] == second.cells[0][1] == (state.cells % 101).max() + 1
    assert first.clockwise != second.clockwise


def test_flanks_anchors_at_the_heel_and_puts_one_crew_on_each_flank():
    landscape, state = burning("hotshot", "hotshot")
    action = orders("flanks", landscape, state)
    assert all(cell[1] <= (state.cells % 101).min() for cell in action.cells)
    marks = landscape.run(state, action, 100).front.marks
    rows = [(marks["cell"][marks["unit"] == unit] // 101).mean() for unit in (0, 1)]
    assert min(rows) < 50 < max(rows)


def test_values_rings_the_threatened_place_that_is_worth_most():
    buildings = np.zeros((101, 101), np.float32)
    buildings[50, 64], buildings[50, 2] = 3, 100
    landscape, state = burning("bulldozer", values=Values(buildings=buildings))
    (order,) = orders("values", landscape, state).orders
    assert (order.task, order.cells) == ("protect", ((50, 64),))


@pytest.mark.parametrize("name", [*DOCTRINES, "auto"])
def test_a_small_fire_in_mild_weather_is_contained(name):
    landscape, state = burning("helicopter", "hotshot", "bulldozer", wind=5, ffmc=87)
    assert landscape.totals(landscape.run(state, orders(name, landscape, state))).contained


def test_auto_loses_less_than_every_doctrine_on_fires_that_it_has_not_seen():
    landscape = Landscape(demo())
    state = landscape.initial_state()
    losses = [mean_loss(landscape, state, orders(name, landscape, state)) for name in DOCTRINES]
    assert mean_loss(landscape, state, orders("auto", landscape, state, 6, fires=16)) < min(losses)


def test_standing_orders_change_only_for_a_real_gain():
    landscape, state = burning("helicopter", "hotshot", "hotshot", wind=12)
    standing = orders("flanks", landscape, state)
    later = landscape.run(state, standing, 70)
    assert orders("auto", landscape, later, 12).orders == standing.orders

    astray = wl.Orders([Order("line", ((50, 28), (50, 5), (95, 5)))] * 3)
    later = landscape.run(state, astray, 70)
    assert orders("auto", landscape, later, 6, least_gain=30.0).orders == astray.orders
    assert orders("auto", landscape, later, 6).orders != astray.orders


def test_the_plan_works_around_a_pin_and_a_closed_area():
    scenario = burning("bulldozer", "helicopter", "bulldozer")[0].scenario
    shut = np.zeros((101, 101), bool)
    shut[:50, 45:] = True
    pin = Pin("line", tuple(point(scenario, cell).coords[0] for cell in ((70, 30), (70, 40))))
    units = (replace(scenario.fleet.units[0], pin=pin), *scenario.fleet.units[1:])
    fleet = replace(scenario.fleet, units=units, closed=(scenario.grid.outline(shut),))
    landscape = Landscape(replace(scenario, fleet=fleet))
    state = landscape.run(landscape.initial_state(), None, 60)
    action = orders("auto", landscape, state)
    end = landscape.run(state, action)
    assert end.units[0].order == Order("line", ((70, 30), (70, 40)))
    assert end.units[1].line_m > 0
    assert not shut.flat[end.front.marks["cell"]].any()


def test_a_planner_cannot_see_the_weather_of_the_world_that_it_is_given():
    landscape, state = burning("helicopter", "bulldozer")
    assert orders("auto", landscape.realise(5), state) == orders("auto", landscape, state)


def test_the_head_of_the_dogrib_run_is_not_stopped(data):
    fleet = {"airplane": 3, "helicopter": 4, "hotshot": 4, "bulldozer": 3}
    landscape = Landscape(muster(scenarios.dogrib(data), fleet))
    state = landscape.run(landscape.initial_state(), None, 45)
    free = landscape.run(state)
    for name, few in (("head", {}), ("auto", {"fires": 2})):
        end = landscape.run(state, orders(name, landscape, state, 1, **few))
        assert not landscape.totals(end).contained
        assert (end.cells % 357).max() > (free.cells % 357).max() - 25


def test_each_of_two_fires_gets_units_at_its_own_heel():
    scenario = plain("C-3", 8, cell=30, hours=5)
    sparks = tuple(lit(scenario, cell).ignitions[0] for cell in ((20, 30), (80, 60)))
    landscape = Landscape(
        staffed(replace(scenario, ignitions=sparks), *[("hotshot", (50, 10))] * 4)
    )
    state = landscape.run(landscape.initial_state(), None, 60)
    action = orders("flanks", landscape, state)
    assert sorted(row < 50 for row, _ in action.cells) == [False, False, True, True]
    assert all(col <= (30 if row < 50 else 60) for row, col in action.cells)
    told = explain(landscape, state, action)
    north, south = ({own.division for own in told if (own.path[0][0] < 50) == up} for up in (1, 0))
    assert not north & south


def test_auto_spreads_a_large_force_along_the_flanks():
    landscape, state = burning(*["hotshot"] * 24)
    together = Counter(orders("auto", landscape, state, 1, fires=1).orders)
    assert max(together.values()) <= 5


def test_box_builds_on_the_users_control_line():
    scenario = burning("bulldozer", "bulldozer", "hotshot", wind=0, ffmc=93)[0].scenario
    ring = [(30, 30), (30, 70), (70, 70), (70, 30), (30, 30)]
    drawn = shapely.LineString([point(scenario, cell) for cell in ring])
    landscape = Landscape(replace(scenario, fleet=replace(scenario.fleet, control_lines=(drawn,))))
    state = landscape.run(landscape.initial_state(), None, 30)
    situation = Situation(landscape.packed, state, Rehearsal(landscape.packed, state, 300))
    first = next(boxes.candidates(situation, boxes.Boxes(situation), (None,) * 3))
    corners = [cell for order in first if order.task != "direct" for cell in order.cells]
    assert corners
    assert all(shapely.LineString(ring).distance(shapely.Point(cell)) < 1 for cell in corners)
