"""What holds for any run. `make checked` repeats these in the build that checks every index.

WETLINE_SEEDS=2000 tries more incidents.
"""

import os
import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest

import wetline as wl
from tests.kernels import awkward
from wetline.landscape import scratch
from wetline.landscape.state import FireState
from wetline.scenario.orders import TASKS
from wetline.scenario.resource_types import STANDARD_TYPES

SEEDS = range(int(os.environ.get("WETLINE_SEEDS", 96)))
each_incident = pytest.mark.parametrize("seed", SEEDS)


@cache
def incident(seed):
    """A world, its first state and its orders."""
    scenario = awkward.scenario(seed)
    world = wl.Landscape(scenario).realise(seed)
    return world, world.initial_state(), awkward.orders(np.random.default_rng(seed), scenario)


def contents(state):
    return {name: array.tobytes() for name, array in state.to_arrays().items()}


def restored(state):
    """Reading a stored state checks that all its cells and units are on the map."""
    return FireState.from_arrays(state.to_arrays())


@each_incident
def test_a_run_is_the_same_however_little_room_it_starts_with(seed, monkeypatch):
    world, start, orders = incident(seed)
    expected = [contents(world.run(start, action)) for action in (orders, None)]
    for capacity in (2, 3, 5, 7):  # Each grows fourfold, so they overflow in different places.
        monkeypatch.setattr(scratch, "_FIRST_CAPACITY", capacity)
        monkeypatch.setattr(scratch, "_scratch", scratch._Scratch())
        assert [contents(world.run(start, action)) for action in (orders, None)] == expected
        assert not scratch._scratch.slot.any()


@each_incident
def test_through_steps_and_new_orders_what_has_burned_stays_and_a_stored_state_runs_on(seed):
    (world, state, orders), rng = incident(seed), np.random.default_rng([seed, 1])
    end = world.scenario.end_minute
    for until in (0, *np.sort(rng.uniform(0, end, 5)), end):
        before = contents(state)
        after = world.run(state, orders, until)
        assert contents(state) == before
        assert contents(world.run(restored(state), orders, until)) == contents(after)
        assert np.array_equal(after.cells[: len(state.cells)], state.cells)
        assert len(np.unique(after.cells)) == len(after.cells)
        assert (after.arrival_minutes <= until + 1e-3).all()
        assert 0 <= world.totals(after).loss < np.inf
        state = pickle.loads(pickle.dumps(after))
        if rng.random() < 0.4:
            orders = awkward.orders(rng, world.scenario, until)
    assert contents(restored(state)) == contents(state)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_any_incident_is_planned_and_any_orders_are_explained(seed):
    world, start, orders = incident(seed)
    landscape, state = wl.Landscape.of(world), world.run(start, orders, 20 * (seed % 2))
    name = ("auto", "head", "flanks", "values", "box")[seed % 5]
    for action in (None, orders):
        made = wl.plan(
            landscape, wl.Strategy(name, iterations=2), state=state, action=action, runs=2
        )
        assert len(made.assignments) == world.teams
        assert all(assignment.reason for assignment in made.assignments)


def test_two_threads_get_what_one_does(monkeypatch):
    def play(seed):
        world, start, orders = incident(seed)
        return contents(world.run(start, orders))

    twice = np.repeat(SEEDS, 2).tolist()
    expected = list(map(play, twice))
    monkeypatch.setattr(scratch, "_FIRST_CAPACITY", 2)
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(play, twice)) == expected


def test_the_incidents_put_every_kind_of_unit_and_order_to_work():
    kinds, tasks, widths = set(), set(), set()
    for world, start, orders in map(incident, SEEDS):
        end = world.run(start, orders)
        widths |= {min(world.shape)} if len(end.cells) > 1 else set()
        for unit, status in zip(world.scenario.fleet.units, end.units, strict=True):
            if status.line_m or status.drops:
                kinds.add(unit.type)
                tasks |= {order.task for order in status.order.sequence()}
    assert (kinds >= set(STANDARD_TYPES) - {"team"}, tasks, 1 in widths) == (True, set(TASKS), True)
