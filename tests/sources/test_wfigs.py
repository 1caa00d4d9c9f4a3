from datetime import UTC, datetime, timedelta

import pytest
import shapely

from tests.sources.fetching import stored_warnings
from tests.sources.national_services import OREGON
from wetline.formats.build import Inputs
from wetline.sources.scenario import around

EARLIER = datetime.now(UTC).replace(microsecond=0) - timedelta(hours=3)


def built(**options):
    inputs = Inputs(**{"radius": 4, "cell_size": 100, "fuel_system": "worldcover"} | options)
    return around(*OREGON, inputs, ignite=True)


def test_the_fire_at_the_point_is_alight_and_others_are_named(open_data):
    open_data.wfigs.page = 1
    open_data.wfigs.add("Ridge", 3.5, 0.3, EARLIER)
    open_data.wfigs.add("Unit 7", 0, 0.3, EARLIER, kind="RX")
    own = open_data.wfigs.add("Pine", -1, 0.5, EARLIER, poly_PolygonDateTime=4e12)
    result = built()
    (fire,) = result.scenario.ignitions
    assert fire.geometry.hausdorff_distance(own) < 1e-5
    assert (result.scenario.name, result.observations[0].time) == ("Pine", EARLIER)
    assert stored_warnings(result.scenario) == [
        "Other fires burn nearby and are not forecast: Ridge."
    ]


@pytest.mark.parametrize(
    ("time", "warning"), [(None, "has no date"), (EARLIER - timedelta(2), "is 51 hours old")]
)
def test_a_stale_perimeter_is_used_with_a_warning(open_data, time, warning):
    open_data.wfigs.add("Pine", 0, 0.5, time)
    scenario = built().scenario
    assert scenario.ignitions[0].geometry.area > 0
    assert warning in stored_warnings(scenario)[0]


def test_a_contained_fire_is_not_lit_again(open_data):
    open_data.wfigs.add("Pine", 0, 0.5, EARLIER, attr_PercentContained=100)
    scenario = built().scenario
    assert scenario.ignitions[0].geometry == shapely.Point(OREGON)
    assert "Pine here is contained" in stored_warnings(scenario)[0]


def test_the_map_grows_to_hold_the_perimeter(open_data):
    open_data.wfigs.add("Pine", 0, 8, EARLIER)
    grid = built(radius=None, cell_size=300).scenario.grid
    assert grid.rows * grid.cell_size_m == pytest.approx(2 * (8_000 + 5_000), abs=600)


def test_a_past_fire_does_not_ask_for_todays_perimeters(open_data):
    built(start="2024-08-10T14:00")
    assert "/wfigs" not in str(open_data.requests)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (b'{"error": {"code": 429, "message": "Too many requests."}}', "Too many requests"),
        (b'{"features": [{"geometry": {"type": "Polygon"}, "properties": {}}]}', "cannot be read"),
        (b'{"features": [], "exceededTransferLimit": true}', "more than 20 pages"),
    ],
)
def test_when_it_fails_the_point_is_lit_with_a_warning(open_data, reply, cause):
    open_data.broken["/wfigs"] = 200, {}, reply
    scenario = built().scenario
    assert scenario.ignitions[0].geometry == shapely.Point(OREGON)
    assert cause in stored_warnings(scenario)[0]
