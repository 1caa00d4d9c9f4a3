from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

import wetline as wl
from tests.allocation.meadows import fire, unit
from wetline.allocation.day import open_fires
from wetline.allocation.district import District
from wetline.scenario.resource_types import STANDARD_TYPES


def sent(scenarios, one, types=()):
    """The move of a unit to the first fire, and that fire's scenario."""
    district = District(open_fires(scenarios), wl.Fleet((one,), types))
    split = (frozenset([0]), *[frozenset()] * (len(scenarios) - 1))
    return district.moves(split)[0], district.scenario(0, split[0])


def minutes(move):
    return (move.arrives - move.leaves).total_seconds() / 60


def test_aircraft_fly_straight_and_crews_drive_to_the_nearest_road():
    meadow = fire("Meadow", 0)
    roads = np.zeros(meadow.grid.shape, bool)
    roads[:, 1] = True
    meadow = replace(meadow, terrain=replace(meadow.terrain, roads=roads))
    flight, _ = sent([meadow], unit("H", "helicopter", -100))
    assert minutes(flight) == pytest.approx(60 * 100 / 200, rel=0.01)
    drive, _ = sent([meadow], unit("C", "hotshot", -51.4))
    assert meadow.grid.cell_at(*drive.destination)[1] == 1
    assert minutes(drive) == pytest.approx(60 * 1.3 * 50 / 50, rel=0.01)


def test_nobody_leaves_before_the_last_fire_is_known():
    first = fire("First", 0)
    later = fire("Later", 30, start=first.start + timedelta(minutes=40))
    move, scenario = sent([first, later], unit("H", "helicopter", -20, available_minute=10))
    assert move.leaves == first.time_at(50)
    assert 50 < scenario.fleet.units[0].available_minute < 56


def test_a_tanker_flies_home_for_every_load():
    meadow = fire("Meadow", 0, hours=6)
    _, scenario = sent([meadow], unit("T", "airplane", -245))
    world = wl.Landscape(scenario)
    end = world.run(world.initial_state(), wl.Orders([wl.Order("line", ((1, 1), (1, 58)))]))
    # Half an hour each way, 20 minutes to load and 3 to drop: at 33, 116, 199 and 282 minutes.
    assert end.units[0].drops == 4


def test_a_visitor_keeps_its_own_figures_beside_a_type_of_the_same_name():
    heavy = replace(STANDARD_TYPES["helicopter"], load_l=9000)
    meadow = fire("Meadow", 0, fleet=wl.Fleet((unit("Own", "helicopter", 0),)))
    _, scenario = sent([meadow], unit("Heavy", "helicopter", 40), (heavy,))
    loads = [scenario.fleet.type_named(one.type).load_l for one in scenario.fleet.units]
    assert loads == [1360, 9000]
