"""What holds for every line that a planner draws, on made-up ground with lakes, rock and houses."""

import math
from dataclasses import replace
from itertools import chain, combinations, islice

import numpy as np
import pytest
import shapely
from scipy import ndimage

import wetline as wl
from tests.landscape.plains import LAKE, ROCK, covered, plain, staffed, with_terrain
from wetline.landscape.explain import explain
from wetline.landscape.problem import Landscape
from wetline.planners.budget import Budget
from wetline.planners.fleet import boxes, openings
from wetline.planners.fleet.proposals import PlanProposer
from wetline.planners.fleet.race import PlanRace
from wetline.planners.fleet.rehearsal import Rehearsal
from wetline.planners.fleet.situation import Situation
from wetline.scenario.values import Values

KINDS = "bulldozer", "bulldozer", "hotshot", "hotshot", "engine", "airplane"
ALONG_A_PATH = "line", "improve", "burnout"


def made_up(seed):
    rng = np.random.default_rng(seed)
    scenario = plain("C-3", rng.uniform(4, 14), cell=40, hours=8)
    noise = ndimage.gaussian_filter(rng.normal(size=(2, 101, 101)), (0, 3, 3))
    noise[:, 44:57, 44:57] = 0
    water, rock = noise > 1.5 * noise.std()
    roads, buildings = np.zeros((101, 101), bool), np.zeros((101, 101), np.float32)
    roads[rng.integers(30, 44), :] = roads[:, rng.integers(66, 80)] = True
    centre = rng.integers((40, 64), (60, 72))
    np.add.at(buildings, tuple((centre + rng.normal(0, 2, (14, 2))).astype(int).T), 1)
    water &= ~roads & (buildings == 0)
    scenario = covered(covered(scenario, rock, ROCK), water, LAKE)
    scenario = replace(with_terrain(scenario, roads=roads), values=Values(2 * buildings, buildings))
    base = tuple(np.argwhere(roads)[np.hypot(*(np.argwhere(roads) - 45).T).argmin()])
    landscape = Landscape(staffed(scenario, *((kind, base) for kind in KINDS)))
    return landscape, landscape.run(landscape.initial_state(), None, 45), water, buildings > 0


def proposed(landscape, state):
    nobody, rehearsal = (None,) * len(KINDS), Rehearsal(landscape.packed, state, 480)
    situation = Situation(landscape.packed, state, rehearsal)
    race = PlanRace(rehearsal, nobody, nobody, 0.0, 0, Budget(iterations=1).start())
    race.widen(6)
    proposer = PlanProposer(situation, race, boxes.Boxes(situation), np.random.default_rng(0))
    changes = chain(islice(proposer.for_places(), 8), islice(proposer.for_boxes(), 8))
    assert openings.first(situation, nobody) != nobody
    return [proposer.applied(change) for change in changes if change.orders]


def lines_of(plan):
    orders = (own for order in plan if order for own in order.sequence())
    return [order for order in orders if order.task in ALONG_A_PATH]


@pytest.fixture(scope="module", params=range(6))
def ground(request):
    landscape, state, water, houses = made_up(request.param)
    plans = [plan for plan in proposed(landscape, state) if lines_of(plan)]
    assert plans
    return landscape, state, plans, water | houses


def test_no_line_crosses_houses_or_water_or_is_a_stub(ground):
    _, _, plans, barred = ground
    for order in chain.from_iterable(map(lines_of, plans)):
        path = shapely.LineString(order.cells)
        under = np.rint(shapely.get_coordinates(path.segmentize(0.2))).astype(int)
        assert not barred[tuple(under.T)].any()
        assert 40 * path.length >= 80


def test_no_two_units_on_the_ground_build_the_same_line(ground):
    landscape, _, plans, _ = ground
    for plan in plans:
        built = [order for order in lines_of(plan[:-1]) if order.task != "burnout"]
        cells = [set(landscape.packed.dispatcher.cells_of(order)) for order in built]
        assert all(len(a & b) <= 3 for a, b in combinations(cells, 2))


def test_every_line_on_the_ground_begins_and_ends_at_an_anchor(ground):
    landscape, state, plans, barred = ground
    fuel = landscape.scenario.terrain.fuel
    solid = np.argwhere(barred | (fuel != 0) | landscape.scenario.terrain.roads)
    free = landscape.unfought(state, state.minute + 240)
    edge = np.column_stack(np.divmod(free.cells, 101))  # which direct attack is to hold
    for plan in plans:
        lines = lines_of(plan[:-1])
        for order, end in ((one, one.cells[at]) for one in lines for at in (0, -1)):
            others = [cell for one in lines if one.cells != order.cells for cell in one.cells]
            closed = math.dist(order.cells[0], order.cells[-1]) < 3
            anchors = np.vstack([solid, edge, np.reshape(others, (-1, 2))])
            assert closed or np.hypot(*(anchors - end).T).min() <= 3


def test_an_orders_words_follow_its_path(ground):
    landscape, state, plans, _ = ground
    for own in explain(landscape, state, wl.Orders(plans[0])):
        if own.order and own.order.task == "line" and len(own.path) > 1:
            assert set(own.path) <= set(landscape.packed.dispatcher.cells_of(own.order))


@pytest.mark.parametrize("seed", range(3))
def test_every_order_of_a_plan_saves_something_and_the_rest_are_named(seed):
    landscape, state, *_ = made_up(seed)
    made = wl.plan(landscape, wl.Strategy("auto", iterations=8), state=state, runs=48)
    for own in made.assignments:
        if own.order:
            assert sum(one.saves for one in own.sequence()) > 0
        else:
            assert own.rationale.role in ("reserve", "release", "unable")
    assert any(own.order for own in made.assignments)


def test_a_unit_that_a_small_fire_does_not_need_is_released():
    scenario = covered(plain("D-1", 3, cell=30, ffmc=88, hours=6), np.s_[45:48, 30:33], LAKE)
    scenario = staffed(scenario, *[("helicopter", (50, 40))] * 2, *[("hotshot", (5, 5))] * 2)
    *first, last = scenario.fleet.units
    units = (*first, replace(last, available_minute=270.0))
    landscape = Landscape(replace(scenario, fleet=replace(scenario.fleet, units=units)))
    state = landscape.run(landscape.initial_state(), None, 60)
    made = wl.plan(landscape, wl.Strategy("auto", iterations=6), state=state, runs=24)
    roles = [own.rationale.role for own in made.assignments]
    # Either helicopter alone would do in most fires, but not in one that is faster.
    assert roles == ["working", "working", "working", "release"]
    assert made.with_plan.outcomes.contained.all()


def test_what_a_lone_order_saves_is_what_the_plan_saves():
    scenario = staffed(plain("C-3", 6, cell=40, ffmc=88, hours=6), ("bulldozer", (50, 42)))
    made = wl.plan(scenario, wl.Strategy("flanks"), runs=96)
    change = made.effects["loss"].change
    error = math.sqrt(2) * (change.mean - change.low)  # Each is measured on 96 fires of its own.
    assert made.assignments[0].saves == pytest.approx(-change.mean, abs=error)
    assert error < -change.mean
