import math

from tests.incident.meadow import GRID, meadow
from tests.incident.timeline.play import change, head, lonlat
from wetline.incident.timeline.tree import Timeline


def cells(timeline):
    units = timeline.scenario(head(timeline)).fleet.units
    return [GRID.cell_at(unit.lon, unit.lat) for unit in units]


def test_units_called_before_the_fire_join_it_unless_they_were_placed():
    timeline = Timeline.begin(meadow(ignitions=()))
    change(timeline, kind="muster", type="hotshot", change=2)
    change(timeline, kind="move", unit="Hotshot 2", to=lonlat(5, 90))
    change(timeline, kind="ignite", points=[lonlat(40, 80)])
    waiting, placed = cells(timeline)
    assert math.dist(waiting, (40, 80)) * GRID.cell_size_m < 1000
    assert placed == (5, 90)


def test_units_follow_a_fire_that_is_moved_but_not_a_second_one():
    timeline = Timeline.begin(meadow())
    change(timeline, kind="muster", type="bulldozer", change=1)
    first = cells(timeline)
    change(timeline, kind="ignite", points=[lonlat(10, 90)])
    assert cells(timeline) == first
    change(timeline, kind="ignite", points=[lonlat(50, 70)], alone=True)
    assert math.dist(*cells(timeline), (50, 70)) * GRID.cell_size_m < 1000
