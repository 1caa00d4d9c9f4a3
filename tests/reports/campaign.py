"""A plan written by hand, with something of everything, so that no planner decides what is tested.

A road runs along row 45 and a ridge along row 15. The run lasts from noon to 14:00 the next day.
"""

from dataclasses import replace
from functools import cache

import numpy as np

from tests.incident.meadow import GRID, meadow
from wetline.incident.plans import plan
from wetline.landscape.assignments import Assignment, Rationale, SafetyZone
from wetline.scenario.fleet import Fleet, Unit
from wetline.scenario.orders import Order, Orders

UNITS = (
    Unit("Crew 1", "hotshot", *map(float, GRID.to_lonlat(45, 2))),
    Unit("Dozer 1", "bulldozer", *map(float, GRID.to_lonlat(45, 2)), available_minute=150),
    Unit("Engine 1", "engine", *map(float, GRID.to_lonlat(45, 60))),
    Unit("Copter 1", "helicopter", *map(float, GRID.to_lonlat(55, 90))),
    Unit("Engine 2", "engine", *map(float, GRID.to_lonlat(45, 70))),
)


def told(unit, task, cells, division, minutes, anchors=None, **more):
    why = Rationale("working", task, intensity_kw_per_m=346, anchors=anchors)
    return Assignment(unit, Order(task, cells), why, "", *minutes, division=division, **more)


def way_out(start, zone, trigger):
    safe = SafetyZone(zone, "clearing", separation_m=120, minutes_away=5.2)
    return {"escape": (start, zone), "safety_zone": safe, "trigger": trigger}


def assignments():
    crew, dozer, engine, copter, spare = UNITS
    road, out = ((45, 10), (45, 40)), way_out((45, 25), (53, 25), (37, 25))
    hold = told(crew, "hold", road, "A", (1200, 1500), saves=3.0, **out)
    ridge = way_out((15, 30), (7, 30), (23, 30)) | {"route": ((45, 2), (45, 9), (15, 10))}
    farm = way_out((30, 35), (45, 60), (30, 28))
    return (
        told(crew, "burnout", road, "A", (30, 300), ("road", "road"), saves=40.0, then=hold, **out),
        told(dozer, "line", ((15, 10), (15, 40)), "B", (200, 800), saves=12.5, **ridge),
        told(engine, "defend", ((30, 35),), "Structure", (10, 200), saves=300.0, **farm),
        told(copter, "line", ((16, 42), (44, 42)), "Air", (20, 240), saves=7.0, refill=(5, 15)),
        Assignment(
            spare,
            None,
            Rationale("reserve", cause="no_gain"),
            **way_out((45, 70), (57, 70), (45, 55)),
        ),
    )


@cache
def campaign():
    scenario = meadow()
    roads = np.zeros(GRID.shape, bool)
    roads[45] = True
    elevation = 900 - 10 * np.abs(np.indices(GRID.shape, np.float32)[0] - 15)
    terrain = replace(scenario.terrain, roads=roads, elevation_m=elevation)
    scenario = replace(scenario, terrain=terrain, fleet=Fleet(UNITS), hours=1)
    made = plan(scenario, action=Orders([None] * len(UNITS)), runs=4)
    longer = {
        name: replace(getattr(made, name), until_minute=26 * 60)
        for name in ("with_plan", "without_plan")
    }
    return replace(made, assignments=assignments(), **longer)


def renamed(made, name):
    """The incident, its first unit and its first place all get the name."""
    first, *others = made.assignments
    first = replace(first, unit=replace(first.unit, name=name))
    farm, *places = made.scenario.values.places
    values = replace(made.scenario.values, places=(replace(farm, name=name), *places))
    forecast = replace(made.with_plan, scenario=replace(made.scenario, name=name, values=values))
    return replace(made, assignments=(first, *others), with_plan=forecast)
