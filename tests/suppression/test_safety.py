import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wetline as wl
from tests.landscape.plains import LAKE, ROCK, burned, covered, lit, plain, point, staffed
from tests.suppression.field import DIRECT, carry_out, history, line, overrun, reason, told
from tests.suppression.test_resources import KINDS, mixed_fleet, orders
from wetline.errors import InputError
from wetline.landscape import draws
from wetline.landscape.checks import check_pins
from wetline.landscape.problem import Landscape
from wetline.landscape.world import World
from wetline.scenario.demo import demo
from wetline.scenario.fleet import Pin
from wetline.scenario.orders import Orders
from wetline.scenario.uncertainty import Correction


def marooned():
    """A crew on a spit of timber, with a crown fire between it and the land."""
    scenario = covered(plain("C-2", 30, hours=3), np.s_[np.r_[:48, 53:101], :], LAKE)
    scenario = covered(lit(scenario, (50, 35)), np.s_[:, 70:], LAKE)
    front = np.zeros((101, 101), bool)
    front[48:53, 33:36] = True
    fire = replace(scenario.ignitions[0], geometry=scenario.grid.outline(front))
    return staffed(replace(scenario, ignitions=(fire,)), ("hotshot", (50, 62)))


def test_a_crew_with_no_way_out_is_caught_and_works_no_more():
    landscape = Landscape(marooned())
    seen, end = overrun(landscape, landscape.initial_state(), Orders([None]), every=0.5)
    assert seen
    assert landscape.totals(end).crews_caught
    later = landscape.run(end, Orders([DIRECT]), end.minute + 120)
    assert (later.units[0].line_m, later.units[0].activity) == (0, "caught by the fire")


def test_a_plan_reports_the_chance_that_a_crew_is_caught():
    made = wl.plan(marooned(), wl.Strategy("flanks"), runs=10)
    assert made.effects["crews_caught"].after.mean > 0.5
    assert any("catches a ground unit" in warning for warning in made.warnings)


@pytest.mark.parametrize("hour", [2, 14])
@pytest.mark.parametrize("forecast", [True, False])
def test_an_idle_crew_gets_away_when_the_wind_turns_on_it(hour, forecast):
    calm = staffed(plain("C-2", 0, size=161, ffmc=70, hours=hour + 2), ("hotshot", (80, 55)))
    (first,) = calm.weather.periods
    dry = first.conditions._replace(ffmc=91.0)
    gale = replace(first, minute=60.0 * hour, wind_kmh=25, wind_from_deg=90, conditions=dry)
    true = Landscape(replace(calm, weather=replace(calm.weather, periods=(first, gale))))
    if not forecast:  # The lookout is left with the calm.
        setting = true.packed.setting
        setting.outlook["wind_kmh"], setting.outlook["ffmc"] = 0, 70
    seen, end = overrun(true, true.initial_state(), Orders([None]))
    assert burned(end)[80, 55]
    assert not seen
    assert not end.deployment.caught.any()


def test_what_the_weather_has_in_store_changes_nothing_before_it_comes():
    landscape = Landscape(staffed(plain("C-3", 8, hours=4), ("hotshot", (50, 62))))
    stated, start = draws.draw(landscape.packed, 0, 0, True), landscape.initial_state()
    mild = draws.draw(landscape.packed, 0, 0)._replace(seed=stated.seed)
    wild = mild._replace(periods=mild.periods.copy())
    wild.periods["wind_kmh"][wild.periods["minute"] >= 120] = 45
    order = Orders([line((50, 62), (70, 62))])
    before, after = (
        [World(landscape.packed, one).run(start, order, minute).units for one in (mild, wild)]
        for minute in (119, 150)
    )
    assert before[0] == before[1]
    assert after[0] != after[1]


cells = st.tuples(st.integers(0, 60), st.integers(0, 60)).filter(
    lambda c: math.dist(c, (30, 30)) > 12
)


@settings(max_examples=20)
@given(st.integers(0, 30), st.tuples(*[cells] * len(KINDS)), st.tuples(*[orders] * len(KINDS)))
def test_no_order_gets_a_ground_unit_overrun(wind, bases, plan):
    landscape = Landscape(mixed_fleet(wind, bases))
    seen, end = overrun(landscape, landscape.initial_state(), Orders(plan))
    assert not seen
    assert not end.deployment.caught.any()


@pytest.mark.parametrize("name", ["flanks", "values"])
def test_crews_come_home_from_a_fire_twice_as_fast_and_26_degrees_off(name):
    landscape = Landscape(demo())
    state = landscape.initial_state()
    action = wl.planner(name, landscape).decide(state).action
    for run in range(4):
        world = landscape.realise(3, run, correction=Correction(26 * (-1) ** run, 1, 2))
        assert not overrun(world, state, action)[0]


def test_ground_units_go_round_fierce_flames():
    scenario = staffed(plain("C-2", 12, wind_from=0, hours=1), ("bulldozer", (40, 40)))
    wall = np.zeros((101, 101), bool)
    wall[36:58, 49:52] = True
    fire = replace(scenario.ignitions[0], geometry=scenario.grid.outline(wall))
    states = history(replace(scenario, ignitions=(fire,)), [line((25, 62), (25, 75))], every=0.6)
    assert states[-1].units[0].line_m > 0
    assert not any(s.burning[round(s.units[0].row), round(s.units[0].col)] for s in states)


def test_an_order_in_front_of_a_crown_fire_is_refused_with_the_reason():
    scenario = staffed(plain(wind=25), ("hotshot", (20, 80)))
    order = line((50, 80), (55, 80))
    assert told(scenario, order).rationale.role == "refused"
    assert "safety margin" in reason(scenario, order)
    pin = Pin("line", tuple(point(scenario, cell).coords[0] for cell in order.cells))
    pinned = replace(scenario.fleet, units=(replace(scenario.fleet.units[0], pin=pin),))
    with pytest.raises(InputError, match=r"not safe.*safety margin"):
        check_pins(Landscape(replace(scenario, fleet=pinned)))


def test_a_wider_margin_pulls_a_crew_out_at_least_that_much_sooner():
    built = []
    for margin in (10, 70):
        scenario = lit(plain(wind=20, hours=5), (50, 5))
        scenario = staffed(scenario, ("hotshot", (50, 90)), safety_margin_minutes=margin)
        end = carry_out(scenario, line((50, 90), (50, 100), (55, 100), (55, 90)))
        assert end.units[0].line_m < 700
        built.append(end.units[0].line_m)
    assert built[0] - built[1] >= 138 - 50


@pytest.mark.parametrize(("kind", "works"), [("hotshot", False), ("bulldozer", True)])
def test_hand_tools_stay_off_flames_that_a_machine_can_attack(kind, works):
    scenario = staffed(plain("C-2", 0, ffmc=84, hours=2), (kind, (50, 40)))
    free = Landscape(scenario).run(Landscape(scenario).initial_state())
    assert ((free.intensity_kw_per_m[1:] > 500) & (free.intensity_kw_per_m[1:] < 1700)).all()
    assert (carry_out(scenario, DIRECT).units[0].line_m > 0) == works


def test_a_ground_order_has_a_way_out_to_a_zone_that_keeps_the_published_distance():
    scenario = covered(lit(plain("C-2", 12, hours=4), (50, 20)), np.s_[5:25, 60:80], ROCK)
    own = told(staffed(scenario, ("hotshot", (28, 70))), line((28, 70), (34, 70)))
    (row, col), zone = own.safety_zone.cell, own.safety_zone
    assert own.escape[0] in own.path
    assert own.escape[-1] == zone.cell
    assert zone.kind == "clearing"
    assert 50 * (min(row - 5, 24 - row, col - 60, 79 - col) + 0.5) >= 8 * 20  # × the trees' height
    assert math.dist(own.trigger, (50, 20)) < min(math.dist(cell, (50, 20)) for cell in own.path)


def test_a_zone_in_the_black_allows_for_a_flare_up_however_low_the_flames():
    black = np.zeros((101, 101), bool)
    black[30:70, 30:50] = True
    scenario = plain("D-1", 3, cell=30, ffmc=85, hours=6)
    fire = replace(scenario.ignitions[0], geometry=scenario.grid.outline(black))
    scenario = staffed(replace(scenario, ignitions=(fire,)), ("hotshot", (50, 60)))
    zone = told(scenario, replace(DIRECT, start_minute=120)).safety_zone
    assert (zone.kind, zone.separation_m) == ("black", 30)


@pytest.mark.parametrize(("ground", "moves"), [(None, True), (ROCK, False)])
def test_a_crew_in_fuel_stands_off_from_the_heel_of_a_fast_fire(ground, moves):
    scenario = lit(plain("C-2", 45, cell=100, hours=1), (50, 60))
    scenario = covered(scenario, np.s_[45:56, 41:52], ground) if ground else scenario
    end = carry_out(staffed(scenario, ("hotshot", (50, 46))), None)
    assert (end.units[0].col < 42) == moves


def test_a_pin_with_nothing_to_do_is_refused():
    scenario = staffed(plain("D-1"), ("engine", (5, 5)))
    unit = replace(scenario.fleet.units[0], pin=Pin("defend", (point(scenario, (9, 9)).coords[0],)))
    with pytest.raises(InputError, match="no buildings"):
        check_pins(Landscape(replace(scenario, fleet=replace(scenario.fleet, units=(unit,)))))
