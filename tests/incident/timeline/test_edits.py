import math

import numpy as np
import pytest

from tests.incident.meadow import GRID, meadow, staffed
from tests.incident.timeline.play import change, head, lonlat, play
from wetline.behavior.conditions import Conditions
from wetline.errors import InputError
from wetline.incident.timeline.growth import plain_under
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.weather import Period, Weather


def after(scenario=None, steps=0, **edit):
    timeline = play(Timeline.begin(scenario or meadow()), steps)
    change(timeline, **edit)
    return timeline.scenario(head(timeline))


def test_a_new_wind_holds_from_now_and_leaves_the_past_and_the_dryness():
    damp, dry = Conditions(ffmc=85), Conditions(ffmc=93)
    weather = Weather((Period(0, 10, 270, damp), Period(60, 20, 250, dry)))
    periods = after(meadow(weather=weather), 2, kind="wind", wind_from_deg=90).weather.periods
    assert periods == (Period(0, 10, 270, damp), Period(30, 10, 90, damp), Period(60, 20, 90, dry))


def test_a_dab_of_population_holds_its_density_times_its_area_and_becomes_a_place():
    dab = {"points": [lonlat(30, 70)], "radius_m": 600, "people_per_km2": 1000}
    values = after(kind="paint", brush="people", **dab).values
    assert values.people.sum() - 4 == pytest.approx(1000 * math.pi * 0.6**2, rel=0.04)
    assert [place.name for place in values.places] == ["Farm", "Hut", "Settlement 3"]


def test_painted_water_stops_the_fire():
    timeline = Timeline.begin(meadow())
    river = [lonlat(0, 26), lonlat(59, 26)]
    change(timeline, kind="paint", brush="water", points=river, radius_m=100)
    assert (timeline.state(head(play(timeline, 8))).cells % GRID.cols).max() < 26


def test_vegetation_and_fuel_level_are_painted_under_the_stroke_alone():
    dab = {"kind": "paint", "points": [lonlat(30, 70)], "radius_m": 60}
    terrain = after(after(brush="fuel", model="C-2", **dab), brush="load", load=2, **dab).terrain
    assert terrain.classes[terrain.fuel[30, 70]].model == "C-2"
    assert np.array_equal(terrain.load == 2, terrain.fuel == terrain.fuel[30, 70])
    assert (terrain.load == 2).sum() == 5


def test_smaller_cells_keep_the_fire():
    timeline = play(Timeline.begin(meadow()), 4)
    before = head(timeline).status.area_ha
    change(timeline, kind="configure", cell_size_m=25)
    assert head(timeline).status.area_ha == pytest.approx(before)
    assert head(play(timeline, 1)).status.area_ha > before


def test_a_unit_that_is_called_up_later_is_available_from_then():
    scenario = after(steps=2, kind="muster", type="engine", change=2)
    assert [unit.available_minute for unit in scenario.fleet.units] == [30, 30]
    assert (
        after(scenario, kind="muster", type="engine", change=-1).fleet.units
        == scenario.fleet.units[:1]
    )


def test_a_fire_beside_the_map_makes_it_grow():
    assert after(kind="ignite", points=[lonlat(30, 120)]).grid.cell_at(*lonlat(30, 120))


def test_a_large_drawn_fire_gets_a_plain_landscape_that_holds_it():
    outline = [(539.8, 0.0), (540.2, 0.0), (540.2, 0.4), (539.8, 0.4)]
    timeline = Timeline.begin(plain_under(outline))
    assert head(timeline).status.area_ha == pytest.approx(
        0.4**2 * 111_319 * 110_574 / 1e4, rel=0.02
    )


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"kind": "ignite", "points": [lonlat(3, 12)]}, r"nothing can burn there \(Lake\)"),
        ({"kind": "ignite", "points": [(0, 0)]}, "too far"),
        ({"kind": "paint", "brush": "water", "points": [(0, 0)], "radius_m": 9}, "off the map"),
        ({"kind": "configure", "cell_size_m": 1}, "limit"),
        ({"kind": "muster", "type": "zeppelin", "change": 1}, "zeppelin"),
        ({"kind": "move", "unit": "Helicopter 1", "to": (0, 0)}, "off the map"),
        ({"kind": "pin", "unit": "Nobody"}, "no unit"),
        ({"kind": "planner", "planner": "fw", "parameters": {"luck": 1}}, "no parameter 'luck'"),
    ],
)
def test_a_change_that_cannot_be_made_says_why_and_records_nothing(edit, cause):
    timeline = Timeline.begin(staffed())
    with pytest.raises(InputError, match=cause):
        change(timeline, **edit)
    assert len(timeline.moments) == 1


@pytest.mark.parametrize("steps", [0, 1])
def test_an_edge_marked_contained_stands_still_until_it_is_marked_active(steps):
    timeline = Timeline.begin(meadow(wind_kmh=4))
    block = [lonlat(*cell) for cell in ((15, 20), (15, 40), (45, 40), (45, 20))]
    change(timeline, kind="ignite", points=block, alone=True)

    def front():
        cells = timeline.state(head(timeline)).cells
        return (cells[cells // GRID.cols == 30] % GRID.cols).max()

    play(timeline, steps)
    east = [lonlat(5, before := front()), lonlat(55, before)]
    change(timeline, kind="edge", points=east, active=False)
    play(timeline, 3)
    assert front() == before
    change(timeline, kind="edge", points=east, active=True)
    play(timeline, 3)
    assert front() > before
    with pytest.raises(InputError, match="nothing has burned there"):
        change(timeline, kind="edge", points=[lonlat(5, 90), lonlat(9, 90)], active=False)
