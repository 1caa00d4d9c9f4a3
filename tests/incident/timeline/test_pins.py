import pytest

from tests.incident.meadow import GRID, fierce, meadow, staffed
from tests.incident.timeline.play import change, head, lonlat, play
from wetline.errors import InputError
from wetline.incident.timeline import document
from wetline.incident.timeline.tree import Timeline

REAR, FLANK = [lonlat(26, 12), lonlat(32, 12)], [lonlat(42, 10), lonlat(42, 14)]
OVERRUN_BY_THEN = [lonlat(29, 24), lonlat(31, 24)]
IN_THE_FLAMES = [lonlat(29, 21), lonlat(31, 21)]


@pytest.fixture
def timeline():
    timeline = Timeline.begin(staffed(meadow(wind_kmh=8), hotshot=1, bulldozer=1, engine=1))
    change(timeline, kind="planner", planner="hand")
    for unit in ("Hotshot 1", "Bulldozer 1", "Engine 1"):
        change(timeline, kind="move", unit=unit, to=lonlat(36, 10))
    return timeline


def order(timeline, unit="Bulldozer 1", task="line", points=REAR, **rest):
    change(timeline, kind="pin", unit=unit, task=task, points=points, **rest)
    return next(duty for duty in timeline.duties(head(timeline)) if duty.unit == unit)


def test_a_sequence_is_worked_at_its_times_and_is_saved(timeline):
    order(timeline)
    duty = order(timeline, points=FLANK, start_minute=60, follows=True)
    assert (duty.start_minute < 30, duty.then.start_minute >= 60) == (True, True)
    assert all(own.escape and own.safety_zone and own.trigger for own in (duty, duty.then))

    def rows_built(steps):
        return set(again.state(head(play(again, steps))).line_cells // GRID.cols)

    again = document.loads(document.dumps(timeline))
    assert rows_built(4) == set(range(26, 33))
    assert rows_built(3) == {*range(26, 33), 42}


def test_a_unit_is_not_sent_back_to_finished_work_when_an_order_is_added(timeline):
    order(timeline)
    duty = order(play(timeline, 4), points=FLANK, follows=True)
    assert (GRID.cell_at(*duty.path[0]), duty.then) == ((42, 10), None)


def test_a_burnout_lights_a_real_fire(timeline):
    unlit = play(timeline.copy(), 7)
    order(timeline, "Hotshot 1", "burnout", [lonlat(32, 14), lonlat(30, 14)])
    assert head(play(timeline, 7)).status.area_ha > head(unlit).status.area_ha


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"unit": "Hotshot 1", "points": IN_THE_FLAMES}, "Hotshot 1 cannot do that: .*fire"),
        (
            {"points": OVERRUN_BY_THEN, "start_minute": 75, "follows": True},
            "cannot do that: .*fire",
        ),
        ({"start_minute": 45, "follows": True}, "overlaps itself.* 12:45.*after 13:00"),
        ({"task": "burnout"}, "cannot carry out the order 'burnout'"),
        ({"unit": "Engine 1", "task": "defend", "points": REAR[:1]}, "no buildings"),
        ({"points": [lonlat(3, 11), lonlat(3, 14)]}, "no fuel along it"),
        ({"end_minute": 10}, "has passed"),
    ],
)
def test_an_order_that_is_unsafe_or_of_no_use_is_refused_and_the_others_stand(
    timeline, given, cause
):
    order(timeline, end_minute=60)
    before = head(play(timeline, 1))
    with pytest.raises(InputError, match=cause):
        order(timeline, **given)
    assert head(timeline) == before


def test_control_lines_are_added_and_taken_back(timeline):
    for points in (REAR, FLANK):
        change(timeline, kind="control", points=points)
    lines = timeline.scenario(head(timeline)).fleet.control_lines
    assert [list(line.coords) for line in lines] == [REAR, FLANK]
    change(timeline, kind="control")
    assert not timeline.scenario(head(timeline)).fleet.control_lines


def test_a_crew_is_not_sent_before_a_crown_fire_that_it_would_have_no_time_to_leave():
    timeline = Timeline.begin(staffed(fierce(), hotshot=1))
    change(timeline, kind="move", unit="Hotshot 1", to=lonlat(45, 36))
    with pytest.raises(InputError, match="could not get out ahead of the fire"):
        order(timeline, "Hotshot 1", points=[lonlat(30, 36), lonlat(33, 36)])
