import pickle
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from tests.landscape.plains import ROCK, burned, covered, lit, plain, point, staffed
from wetline.behavior.fuels import NO_DATA
from wetline.errors import InputError
from wetline.landscape.diagnosis import why_no_spread
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.model.state import Action
from wetline.scenario.demo import demo
from wetline.scenario.orders import Order, Orders
from wetline.scenario.regrid import regrid
from wetline.scenario.resource_types import STANDARD_TYPES, parse_types, standard_table
from wetline.scenario.staging import muster
from wetline.scenario.sun import is_dark
from wetline.scenario.values import Place, Values


def fought_demo(until=100):
    landscape = Landscape(demo())
    orders = Orders([Order("direct", ((78, 43),))] * 7 + [Order("protect", ((58, 92),))])
    return landscape, orders, landscape.run(landscape.initial_state(), orders, until)


def test_rewards_add_up_to_the_loss_of_area_burning_time_and_people():
    people = np.zeros((101, 101), np.float32)
    people[50, 52], people[0, 0] = 3, 1000
    landscape = Landscape(plain("O-1b", hours=1, values=Values(people)))
    state, total, rng = landscape.initial_state(), 0.0, np.random.default_rng(0)
    while not landscape.is_over(state):
        state, reward = landscape.step(state, Action([]), rng)
        total -= reward
    hours_alight = np.minimum(60 - state.arrival_minutes, 20).sum() / 60
    lost = 0.25 * (len(state.cells) - 1 + 0.1 * hours_alight) + 300
    assert total == pytest.approx(lost + state.threatened)
    assert landscape.totals(state).people == 3


def test_buildings_on_ground_that_cannot_burn_are_reached_by_fire_beside_them():
    buildings = np.zeros((101, 101), np.float32)
    buildings[50, 56], buildings[50, 80] = 2, 5
    scenario = covered(plain(hours=3), np.s_[:, 55:], ROCK)
    values = Values(None, buildings, (Place("Mill", point(scenario, (50, 56))),))
    landscape = Landscape(replace(scenario, values=values))
    assert landscape.totals(landscape.run(landscape.initial_state())).buildings == 2
    assert landscape.packed.stakes.place_cells[0].tolist() == [50 * 101 + 54]


def test_a_fire_that_runs_out_of_data_is_not_called_contained():
    scenario = covered(plain(hours=12), np.pad(np.zeros((9, 9), bool), 46, constant_values=1), ROCK)
    grass, _, lake = scenario.terrain.classes
    unknown = replace(scenario, terrain=replace(scenario.terrain, classes=(grass, NO_DATA, lake)))
    for given, edge in ((scenario, False), (unknown, True)):
        landscape = Landscape(given)
        totals = landscape.totals(landscape.run(landscape.initial_state()))
        assert (totals.reached_edge, totals.contained) == (edge, not edge)


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        (covered(plain(), (50, 50), ROCK), "No ignition lies on fuel"),
        (covered(covered(plain(), np.s_[49:52, 49:52], ROCK), (50, 50), 0), "surrounded"),
        (plain("D-2"), "too wet or too green"),
        (plain("D-1", ffmc=70), "too slowly"),
    ],
)
def test_a_fire_that_never_spreads_says_why(scenario, cause):
    assert cause in why_no_spread(Landscape(scenario).packed)


def test_a_stored_or_pickled_state_burns_on_as_the_original():
    landscape, orders, state = fought_demo()
    end = landscape.run(state, orders)
    for copy in (FireState.from_arrays(state.to_arrays()), pickle.loads(pickle.dumps(state))):
        again = pickle.loads(pickle.dumps(landscape)).run(copy, orders)
        assert np.array_equal(again.front.burns, end.front.burns)
        assert again.units == end.units


@pytest.mark.parametrize(
    "name", ["burns.cell", "rays.target", "rays.edge", "marks.cell", "jobs.cursor", "ways.cell"]
)
def test_a_damaged_stored_state_is_refused(name):
    arrays = fought_demo()[2].to_arrays()
    arrays[name] = np.append(10**7, arrays[name][1:]).astype(np.int32)
    with pytest.raises(InputError, match="damaged"):
        FireState.from_arrays(arrays)


@pytest.mark.parametrize(("cell", "pad"), [(25, 0), (100, 0), (50, 20), (70, 5)])
def test_a_fire_carries_on_across_a_change_of_grid(cell, pad):
    old = Landscape(plain(wind=12, hours=3))
    state, new = old.run(old.initial_state(), None, 90), Landscape(regrid(old.scenario, cell, pad))
    carried = new.adopt(state, old)
    assert new.totals(carried).burned_ha == pytest.approx(old.totals(state).burned_ha, rel=0.3)
    expected = old.totals(old.run(state)).burned_ha
    assert new.totals(new.run(carried)).burned_ha == pytest.approx(expected, rel=0.2)


def test_adopting_lights_new_ignitions_and_keeps_units_by_name():
    old, _, state = fought_demo()
    extra = replace(lit(old.scenario, (10, 10)).ignitions[0], minute=100.0)
    fleet = replace(old.scenario.fleet, units=old.scenario.fleet.units[::-1])
    new = Landscape(replace(old.scenario, ignitions=(*old.scenario.ignitions, extra), fleet=fleet))
    carried = new.adopt(state, old)
    assert burned(carried)[10, 10]
    assert [unit.line_m for unit in carried.units] == [unit.line_m for unit in state.units[::-1]]


@pytest.mark.parametrize("cell", [20, 130])
def test_regridding_keeps_every_person(cell):
    scenario = demo()
    assert regrid(scenario, cell, 3).values.people.sum() == pytest.approx(
        scenario.values.people.sum()
    )


def test_the_view_spreads_downwind_and_sends_teams_to_burning_cells():
    landscape = Landscape(staffed(plain(wind=20), ("team", (0, 0))))
    state = landscape.run(landscape.initial_state(), None, 30)
    view = landscape.view(state, max_nodes=200)
    node = np.flatnonzero(view.burning)[-1]
    edges = slice(*view.graph.first[node : node + 2])
    assert len(view.fuel) <= 200
    assert view.graph.target[edges][view.graph.spread[edges].argmax()] == node + 1
    assert state.burning[view.to_action(np.array([node])).cells[0]]


def test_the_sun_sets_when_the_almanac_says():
    """At Greenwich on the June solstice it rises at 03:43 and sets at 20:21, UTC."""
    start, minutes = datetime.fromisoformat("2024-06-21T00:00Z"), np.arange(1440.0)
    light = minutes[~is_dark(start, minutes, 0.0, 51.48)]
    assert (light[0], light[-1]) == pytest.approx((3 * 60 + 43, 20 * 60 + 21), abs=2)


def test_users_edit_and_extend_the_table_of_types():
    assert parse_types(standard_table()) == tuple(STANDARD_TYPES.values())
    text = '[helicopter]\nload_l = 2000\n[skycrane]\nlike = "helicopter"\nspeed_kmh = 170'
    edited, added = parse_types(text)
    assert (edited.load_l, edited.speed_kmh) == (2000, 200)
    assert (added.name, added.load_l, added.speed_kmh) == ("skycrane", 2000, 170)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[helicopter]\nlod_l = 3", "unknown key lod_l"),
        ("[helicopter]\nload_l = -3", "load_l is -3"),
        ('[helicopter]\nload_l = "much"', "load_l"),
        ('[mule]\nmoves = "ground"', "speed_kmh is missing"),
        ("[mule", "not TOML"),
    ],
)
def test_a_mistake_in_the_table_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_types(text)


def test_mustered_units_get_new_names_and_wait_upwind():
    scenario = muster(muster(plain(wind=10), {"hotshot": 1}), {"hotshot": 1, "uav": 1})
    assert [unit.name for unit in scenario.fleet.units] == ["Hotshot 1", "Hotshot 2", "UAV 1"]
    assert Landscape(scenario).packed.roster.bases == ((50, 40), (50, 40), (50, 0))


@pytest.mark.parametrize(
    ("counts", "cause"), [({"tank": 1}, "no resource type"), ({"uav": -1}, "-1")]
)
def test_an_unknown_type_or_a_negative_count_is_refused(counts, cause):
    with pytest.raises(InputError, match=cause):
        muster(plain(), counts)


def test_a_base_off_the_map_is_refused():
    with pytest.raises(InputError, match=r"base of uav 0 .* is off the map"):
        Landscape(staffed(plain(), ("uav", (-5, 0))))
