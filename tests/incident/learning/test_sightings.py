from dataclasses import replace

import pytest
import shapely

from tests.incident.meadow import GRID, meadow, point
from wetline.errors import InputError
from wetline.formats.gis.observed import Observation
from wetline.incident.learning import sightings
from wetline.scenario.scenario import Ignition

SCENARIO = meadow()


def box(minute, left, right, kind="perimeter"):
    """Rows 25 to 34, and the columns from `left` up to `right`."""
    x, y = GRID.transform @ (left, 35), GRID.transform @ (right, 25)
    time = None if minute is None else SCENARIO.time_at(minute)
    return Observation(time, GRID.unproject(shapely.box(*x, *y)), kind, pixel_m=500)


def hectares(sighting):
    return GRID.project(sighting.area).area / 1e4


def test_increments_add_up_as_whole_perimeters_do():
    steps = sightings.follow(SCENARIO, [box(30, 20, 30), box(60, 30, 40)])
    wholes = sightings.follow(SCENARIO, [box(30, 20, 30), box(60, 20, 40)])
    assert [*map(hectares, steps)] == pytest.approx([25, 50]) == [*map(hectares, wholes)]


def test_detections_count_from_the_ignition_to_the_middle_of_their_pixels():
    (seen,) = sightings.follow(SCENARIO, [box(60, 40, 50, "detections")])
    west, _, east, _ = GRID.project(seen.area).bounds
    assert (west - GRID.west_m, east - GRID.west_m) == pytest.approx((20.5 * 50, 45 * 50), abs=26)
    assert not seen.mapped


def test_another_fire_on_the_map_is_left_out():
    own, other = box(30, 20, 30), box(30, 80, 90)
    (seen,) = sightings.follow(SCENARIO, [replace(own, geometry=own.geometry | other.geometry)])
    assert (hectares(seen), seen.strays) == (pytest.approx(25), 1)


def test_the_perimeter_of_another_fire_alone_is_refused():
    with pytest.raises(InputError, match=r"3\.0 km from its fire"):
        sightings.follow(SCENARIO, [box(30, 80, 90)])


def test_times_before_the_start_and_after_until_are_left_out_and_counted():
    given = [box(minute, 20, 30) for minute in (90, -10, 60, 30, 0)]
    used, notes = sightings.choose(SCENARIO, given, SCENARIO.time_at(60))
    assert used == [given[3], given[2]]
    assert notes == [
        "Not used: 2 of 5 times, up to the fire's start.",
        "Not used: 1 of 5 times, after 2024-07-15 13:00-07:00.",
    ]


@pytest.mark.parametrize(
    ("minutes", "until", "message"),
    [
        ([None], None, "it has no time.*field named time"),
        ([None, 30], None, "some of its shapes have no time"),
        ([-30, 0], None, "not after the fire's start.*time zone"),
        ([60], 30, "Give a later --until"),
        ([60, 120], None, "nothing to forecast.*--hours.*--until 2024-07-15T13:00-07:00"),
    ],
)
def test_unusable_times_are_refused_with_a_remedy(minutes, until, message):
    given = [box(minute, 20, 30) for minute in minutes]
    with pytest.raises(InputError, match=message):
        sightings.choose(SCENARIO, given, until and SCENARIO.time_at(until))


def test_an_observation_before_a_late_ignition_is_refused():
    late = meadow(ignitions=(Ignition(point(30, 20), 45),))
    with pytest.raises(InputError, match="not after the fire's start, 2024-07-15 12:45"):
        sightings.choose(late, [box(30, 20, 30)], None)
