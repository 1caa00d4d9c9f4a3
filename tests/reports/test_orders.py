from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from tests.incident.meadow import GRID, meadow
from tests.reports.campaign import UNITS, campaign, told
from wetline.landscape.assignments import SafetyZone
from wetline.reports.fieldwork.periods import operational_periods
from wetline.reports.orders import OrderBook


def book_of(*assignments):
    return OrderBook(replace(campaign(), assignments=assignments))


def test_work_is_named_by_features_and_places():
    burnout, hold, dozer, engine, _ = (row.order for row in OrderBook(campaign()).rows)
    assert burnout.startswith("Burn out along the road, from ")
    assert hold.startswith("Hold and mop up along the road")
    assert dozer == "Dozer line along the ridge, from 1.5 km NW of Farm to 790 m N of Farm (1.5 km)"
    assert engine == "Defend the houses at Farm"


def test_a_line_that_only_crosses_features_is_not_said_to_follow_them():
    (row,) = book_of(told(UNITS[1], "line", ((10, 60), (50, 60)), "A", (0, 60))).rows
    assert "along" not in row.order


@pytest.mark.parametrize(
    ("cell", "words"),
    [((20, 35), "500 m N of Farm"), ((30, 65), "1.5 km E of Farm"), ((30, 35), "at Farm")],
)
def test_a_spot_is_given_by_its_distance_and_bearing_from_a_place(cell, words):
    assert book_of().gazetteer.from_place(cell) == words


def test_the_drop_point_is_where_the_unit_leaves_the_road():
    dozer = OrderBook(campaign()).rows[2]
    assert dozer.stations.drop_point.cell in ((45, 9), (45, 10))


def test_divisions_that_meet_share_a_break():
    west = told(UNITS[0], "line", ((20, 10), (20, 30)), "A", (0, 60))
    east = told(UNITS[1], "line", ((20, 30), (40, 50)), "B", (0, 60))
    breaks = {point.label: point.cell for point in book_of(west, east).breaks}
    assert breaks == {"Break A/B": (20, 30)}


def test_a_safety_zone_in_fuel_that_the_forecast_burns_is_doubted():
    own = told(UNITS[0], "line", ((20, 10), (20, 30)), "A", (0, 60))
    lit, far = (
        replace(own, safety_zone=SafetyZone(at, "distant", 50, 5)) for at in ((30, 20), (0, 0))
    )
    assert "Fire reaches it in 100 % of the runs" in book_of(lit).rows[0].safety
    assert "Fire reaches it" not in book_of(far).rows[0].safety


def test_a_units_times_never_overlap():
    later = told(UNITS[0], "line", ((20, 30), (20, 50)), "A", (100, 200))
    first = told(UNITS[0], "line", ((20, 10), (20, 30)), "A", (0, 180), then=later)
    assert [row.when for row in book_of(first).rows] == ["12:00 to 15:00", "when free"]


def test_a_drop_point_is_not_on_a_road_that_has_burned():
    made, roads = campaign(), np.zeros(GRID.shape, bool)
    roads[30] = True  # It runs through the ignition, at column 20.
    scenario = replace(made.scenario, terrain=replace(made.scenario.terrain, roads=roads))
    own = told(UNITS[0], "direct", ((31, 20),), "A", (0, 60), route=((30, 2), (30, 20)))
    made = replace(made, assignments=(own,), with_plan=replace(made.with_plan, scenario=scenario))
    assert OrderBook(made).rows[0].stations.drop_point.cell == (30, 2)


def test_a_crew_without_a_way_out_is_told_so():
    (row,) = book_of(told(UNITS[0], "line", ((20, 10), (20, 30)), "A", (0, 60))).rows
    assert "No escape route" in row.safety


@pytest.mark.parametrize(
    ("start", "hours", "periods"),
    [
        ("12:00", 26, [("day", 0, 7), ("night", 7, 19), ("day", 19, 26)]),
        ("22:00", 6, [("night", 0, 6)]),
        ("18:00", 14, [("night", 0, 14)]),  # An hour at either end is no period of its own.
    ],
)
def test_shifts_change_at_seven_and_nineteen(start, hours, periods):
    scenario = meadow(start=datetime.fromisoformat(f"2024-07-15T{start}-07:00"))
    found = operational_periods(scenario, 0, hours * 60)
    assert [(p.shift, p.start_minute / 60, p.end_minute / 60) for p in found] == periods
