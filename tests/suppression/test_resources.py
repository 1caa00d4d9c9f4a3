import math
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.landscape.plains import LAKE, burned, covered, lit, plain, point, staffed, with_terrain
from tests.suppression.field import DIRECT, carry_out, history, line, reason
from wetline.landscape.explain import explain
from wetline.landscape.problem import Landscape
from wetline.model.state import Action
from wetline.scenario.fleet import Pin
from wetline.scenario.orders import Order, Orders
from wetline.scenario.resource_types import STANDARD_TYPES


def later(scenario):
    """A fire that starts at the very end."""
    return (replace(scenario.ignitions[0], minute=scenario.end_minute),)


@pytest.mark.parametrize(("cell", "step"), [(25, 30), (50, 15), (100, 30), (200, 60)])
@pytest.mark.parametrize(
    ("kind", "fuel", "metres_an_hour"),
    [
        ("hotshot", "O-1a", 192),
        ("hotshot", "D-1", 138),
        ("hotshot", "FM4", 100),
        ("bulldozer", "FM8", 1760),
        ("bulldozer", "FM10", 300),
    ],
)
def test_indirect_line_is_built_at_the_tables_rate(kind, fuel, metres_an_hour, cell, step):
    hours = min(12 * cell / metres_an_hour, 15)
    scenario = staffed(plain(fuel, cell=cell, size=31, ffmc=60, hours=hours), (kind, (1, 1)))
    for corner in ((1, 30), (13, 30), (30, 30)):
        states = history(
            replace(scenario, ignitions=later(scenario)), [line((1, 1), corner)], every=step
        )
        rows, cols = np.divmod(states[-1].line_cells, 31)
        expected = metres_an_hour * states[-1].minute / 60
        built = cell * (np.hypot(rows - 1, cols - 1).max() + 1)
        assert built == pytest.approx(expected, rel=0.15)


@pytest.mark.parametrize("cell", [25, 50, 100])
def test_direct_line_is_built_at_the_tables_rate(cell):
    scenario = staffed(plain("D-1", cell=cell, size=201, ffmc=75, hours=8), ("hotshot", (0, 49)))
    strip = np.zeros((201, 201), bool)
    strip[:, 50:53] = True
    fire = replace(scenario.ignitions[0], geometry=scenario.grid.outline(strip))
    end = carry_out(replace(scenario, ignitions=(fire,)), Order("direct", ((0, 49),), False))
    assert cell * np.ptp(end.line_cells // 201) == pytest.approx(212 * 8, rel=0.15)


def test_slope_slows_a_crew_and_stops_a_bulldozer():
    hill = np.tile(np.arange(101, dtype=np.float32) * 50 * 0.6, (101, 1))
    flat = staffed(plain("D-1", hours=6), ("hotshot", (2, 2)), ("bulldozer", (5, 2)))
    orders = line((2, 2), (2, 99)), line((5, 2), (5, 99))
    level = carry_out(flat, *orders).units
    steep = carry_out(with_terrain(flat, elevation_m=hill), *orders).units
    assert steep[0].line_m == pytest.approx(level[0].line_m / 2, rel=0.05)
    assert (steep[1].line_m, steep[1].cause) == (0, "the ground is too steep")


@pytest.mark.parametrize("kind", ["hotshot", "bulldozer", "helicopter", "team"])
def test_a_small_fire_in_mild_weather_is_contained(kind):
    scenario = covered(plain("C-3", 6, cell=30, ffmc=86, hours=8), np.s_[20:23, 20:23], LAKE)
    landscape = Landscape(staffed(scenario, (kind, (50, 35)), (kind, (50, 35))))
    start, orders = landscape.initial_state(), [DIRECT, replace(DIRECT, clockwise=False)]
    fought, free = landscape.run(start, Orders(orders)), landscape.run(start)
    assert landscape.totals(fought).contained
    assert not landscape.totals(free).contained
    assert len(fought.cells) < len(free.cells) / 2


def test_line_holds_less_often_as_the_fire_grows_fiercer():
    held = []
    for wind in (0, 17, 30):
        scenario = lit(plain("C-3", wind, size=41, hours=20, cell=30), (20, 30))
        scenario = covered(scenario, np.s_[np.r_[:17, 24:41], :], LAKE)
        later = (replace(scenario.ignitions[0], minute=120.0),)
        landscape = Landscape(staffed(replace(scenario, ignitions=later), ("bulldozer", (17, 38))))
        worlds = (landscape.realise(0, run, fixed_weather=True) for run in range(30))
        orders = Orders([line((17, 38), (23, 38))])
        ends = [world.run(landscape.initial_state(), orders) for world in worlds]
        assert all(len(end.line_cells) == 7 and burned(end)[:, 37].any() for end in ends)
        held.append(np.mean([not burned(end)[:, 39:].any() for end in ends]))
    assert held[0] > 0.9 > held[1] > held[2] == 0  # Even the first can fail later, unwatched.


def test_retardant_only_slows_a_fire_unless_a_crew_follows_it():
    scenario = covered(plain("D-1", hours=24, cell=30), np.s_[np.r_[:49, 52:101], :], LAKE)
    landscape = Landscape(staffed(scenario, ("airplane", (0, 0)), ("hotshot", (49, 60))))
    start, across = landscape.initial_state(), line((49, 55), (51, 55))

    def crossing(*orders):
        end = landscape.run(start, Orders(orders))
        return end.arrival_minutes[end.cells % 101 > 55].min(initial=math.inf)

    assert (
        crossing(None, None) + 60 <= crossing(across, None) < crossing(across, across) == math.inf
    )


def test_water_ahead_of_the_fire_dries():
    scenario = covered(plain("D-1", hours=12, cell=30), np.s_[np.r_[:49, 52:101], :], LAKE)
    water = replace(STANDARD_TYPES["airplane"], name="scooper", agent="water", load_l=1e4)
    landscape = Landscape(staffed(scenario, ("scooper", (0, 0)), types=(water,)))
    state = landscape.run(landscape.initial_state(), Orders([line((49, 55), (51, 55))]), 10)
    assert len(state.drop_cells) == 3
    assert burned(landscape.run(state))[:, 56:].any()


def test_a_helicopter_cycles_in_about_five_minutes_beside_water():
    scenario = staffed(plain("C-3", 8, hours=1.5), ("helicopter", (0, 0)))
    near, dry = covered(scenario, np.s_[50, 10], LAKE), scenario
    order = line((50, 40), (100, 40))
    assert carry_out(near, order).units[0].drops == pytest.approx(90 / 5, rel=0.2)
    assert "refills at base" in reason(dry, order)


def test_endurance_sends_an_aircraft_home():
    scenario = covered(staffed(plain("D-1", hours=5), ("helicopter", (0, 0))), np.s_[90, 10], LAKE)
    states = history(scenario, [line((95, 0), (95, 100))])
    home = [0] + [s.minute for s in states if s.units[0].activity == "refuelling"]
    assert 100 < np.diff(home).max() <= 130


def test_wind_weakens_drops_and_then_grounds_aircraft():
    metres = []
    for wind in (25, 40):
        scenario = staffed(plain("D-1", wind, cell=10), ("airplane", (0, 0)))
        (unit,) = carry_out(scenario, line((2, 2), (2, 99), (20, 99))).units
        metres.append(unit.line_m / unit.drops)
    assert metres == pytest.approx([180, 90], rel=0.1)
    gale = staffed(plain("D-1", 55), ("airplane", (0, 0)))
    assert reason(gale, DIRECT) == reason(gale, None) == "Cannot help: it is grounded by wind."


def test_only_the_uav_flies_at_night():
    scenario = staffed(plain("D-1"), ("helicopter", (40, 40)), ("uav", (40, 40)))
    night = replace(scenario, start=scenario.start + timedelta(hours=14))
    helicopter, uav = carry_out(night, DIRECT, DIRECT).units
    assert (helicopter.drops, helicopter.cause) == (0, "it cannot fly in the dark")
    assert uav.drops > 10


def test_a_unit_waits_until_it_is_available():
    scenario = staffed(plain("D-1"), ("bulldozer", (5, 5)))
    late = replace(scenario.fleet.units[0], available_minute=60)
    scenario = replace(scenario, fleet=replace(scenario.fleet, units=(late,)))
    (unit,) = carry_out(scenario, line((5, 5), (5, 99))).units
    assert unit.line_m == pytest.approx(1760, rel=0.05)


def test_a_road_is_quicker_and_an_engine_stays_near_it():
    roads = np.zeros((101, 101), bool)
    roads[5, :] = True
    scenario = staffed(plain("D-1", hours=4), ("engine", (5, 0)))
    assert reason(scenario, DIRECT) == "Cannot help: there is no road near enough."
    landscape = Landscape(with_terrain(scenario, roads=roads))
    (plan,) = explain(landscape, landscape.initial_state(), Orders([line((6, 90), (40, 90))]))
    assert plan.start_minute == pytest.approx(4.5 / 50 * 60, abs=2)
    assert max(row for row, _ in plan.path) * 50 - 5 * 50 == 300


def test_a_pin_overrides_any_order_and_a_closed_area_stops_work():
    scenario = staffed(plain("D-1", hours=4), ("bulldozer", (5, 5)))
    pin = Pin("line", tuple(point(scenario, cell).coords[0] for cell in ((5, 5), (5, 60))))
    shut = np.zeros((101, 101), bool)
    shut[:20, 30:40] = True
    unit = replace(scenario.fleet.units[0], pin=pin)
    fleet = replace(scenario.fleet, units=(unit,), closed=(scenario.grid.outline(shut),))
    end = carry_out(replace(scenario, fleet=fleet), DIRECT)
    assert end.line_cells.tolist() == list(range(5 * 101 + 5, 5 * 101 + 30))
    assert end.units[0].cause == "the area is closed"


def test_a_team_puts_out_a_cell_with_the_articles_chance():
    landscape = Landscape(staffed(plain("D-1", size=11), ("team", (0, 0))))
    rng, start = np.random.default_rng(0), landscape.initial_state()
    out = [landscape.step(start, Action([(5, 5)]), rng)[0].is_out for _ in range(1000)]
    assert np.mean(out) == pytest.approx(0.8, abs=0.04)


cells = st.tuples(st.integers(0, 60), st.integers(0, 60))
orders = st.builds(
    Order,
    st.sampled_from(["direct", "line", "protect"]),
    st.tuples(cells, cells),
    st.booleans(),
    st.booleans(),
)
KINDS = ("airplane", "helicopter", "uav", "engine", "hotshot", "bulldozer")


def mixed_fleet(wind, bases):
    roads = np.zeros((61, 61), bool)
    roads[10, :] = roads[:, 10] = True
    scenario = covered(plain("C-3", wind, size=61, hours=2), np.s_[55:58, 5:8], LAKE)
    return staffed(with_terrain(scenario, roads=roads), *zip(KINDS, bases, strict=True))


any_plan = given(st.integers(0, 35), st.tuples(*[cells] * 6), st.tuples(*[orders] * 6))


@settings(max_examples=8)
@any_plan
def test_no_unit_outruns_its_speed_or_drops_more_than_it_carries(wind, bases, plan):
    states = history(mixed_fleet(wind, bases), plan, every=8)
    for number, kind in enumerate(map(STANDARD_TYPES.get, KINDS)):
        track = [state.units[number] for state in states]
        for before, after in pairwise(track):
            metres = 50 * math.hypot(after.row - before.row, after.col - before.col)
            assert metres <= kind.speed_kmh * 1000 * 8 / 60 + 1e-3
        if kind.moves == "air":
            assert track[-1].line_m * kind.litres_per_m[2] <= track[-1].drops * kind.load_l + 1e-3
