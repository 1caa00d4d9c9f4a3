import pytest

from tests import scenarios
from tests.formats import maps
from wetline.formats import scenario_file
from wetline.scenario.resource_types import STANDARD_TYPES, parse_types


@pytest.fixture
def new(wetline, tmp_path):
    """Runs `wetline new` on a small map. An option set to None is left out."""

    def run(*more, **changes):
        options = {"fuel": maps.fuel(tmp_path), "fuel_system": "fbp", "start": maps.START}
        options |= {"ignition": maps.latlon(20, 20), "hours": 2, "wind_speed": 20, "wind_from": 90}
        given = {key.replace("_", "-"): one for key, one in (options | changes).items()}
        words = [
            word for key, one in given.items() if one is not None for word in (f"--{key}", one)
        ]
        return wetline("new", tmp_path / "fire.json", *words, *more)

    return run


def test_options_reach_the_scenario_file(new, tmp_path):
    patch = maps.geojson(tmp_path / "a=b.json", maps.block(0, 0, 9, 9))
    result = new(
        *("--spotting", "--ignition", maps.latlon(30, 30), "--wind-patch", f"{patch}=280"),
        **{"step": 5, "spread": "paper", "variation": 0.5, "wind_shift": -15, "bui": 80},
        resources="helicopter=2",
    )
    assert (result.status, result.err) == (0, "")
    scenario = scenario_file.load(tmp_path / "fire.json")
    assert (scenario.name, scenario.step_minutes, scenario.spread) == ("fire", 5, "paper")
    assert (scenario.spotting, len(scenario.ignitions), len(scenario.fleet.units)) == (True, 2, 2)
    (period,), (patch,) = scenario.weather.periods, scenario.weather.patches
    assert (period.wind_from_deg, period.conditions.bui, patch.wind_from_deg) == (75, 80, 280)
    assert (
        scenario.uncertainty.wind_direction_deg
        == type(scenario.uncertainty)().wind_direction_deg / 2
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fuel": None}, "--fuel: no fuel map"),
        ({"fuel": "nowhere.tif"}, "nowhere.tif: there is no such file"),
        ({"ignition": None}, "--ignition: nothing says where"),
        ({"ignition": "-117,49.65"}, "swapped"),
        ({"start": None}, "--start: nothing says when"),
        ({"start": "teatime"}, "--start: 'teatime' is not a time"),
        ({"hours": 0}, "--hours: it cannot be 0"),
        ({"cell_size": "nan"}, "--cell-size: it cannot be nan"),
        ({"fuel_system": "us"}, "Use one of fbp, fbfm13"),
        ({"wind_speed": None}, "--wind-speed"),
        ({"wind_patch": "valley.kml"}, "--wind-patch: 'valley.kml' gives no direction"),
        ({"moisture": "a,b"}, "--moisture: 'a,b' is not numbers"),
        ({"curing": 140}, "--curing"),
        ({"population_unit": "count"}, "there is no population map"),
        ({"resources": "engine=-1"}, "negative count"),
    ],
)
def test_bad_input_ends_with_one_message_and_leaves_the_file(new, tmp_path, changes, message):
    new()
    before = (tmp_path / "fire.json").read_bytes()
    result = new(**changes)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err
    assert (tmp_path / "fire.json").read_bytes() == before


def test_a_run_that_outlasts_its_weather_is_warned_of(new, tmp_path):
    rows = "time,wind speed (km/h),wind direction\n2024-08-15 12:00,9,90\n2024-08-15 13:00,9,90\n"
    weather = maps.text(tmp_path / "station.csv", rows)
    result = new(weather=weather, hours=8, wind_speed=None, wind_from=None)
    assert result.status == 0
    assert "outlasts its weather, which ends at 2024-08-15 14:00, 7 h before" in result.err


def test_a_file_that_is_not_a_scenario_is_never_overwritten(new, tmp_path):
    before = maps.geojson(tmp_path / "fire.json", maps.block(0, 0, 1, 1)).read_bytes()
    assert new().status == 2
    assert (tmp_path / "fire.json").read_bytes() == before


def test_update_changes_what_is_given_in_place_or_in_a_copy(new, wetline, tmp_path):
    new("--spotting", resources="engine=1")
    path, copy = tmp_path / "fire.json", tmp_path / "copy.json"
    before = scenario_file.to_document(scenario_file.load(path))
    assert wetline("update", path).status == 2
    assert wetline("update", path, "--no-spotting", "--out", copy).status == 0
    assert scenario_file.to_document(scenario_file.load(copy)) == before | {"spotting": False}
    assert wetline("update", path, "--resources", "engine=2").status == 0
    assert len({unit.name for unit in scenario_file.load(path).fleet.units}) == 3


def test_the_dogrib_command_writes_the_dogrib_run(wetline, tmp_path, data):
    result = wetline("new", tmp_path / "a.json", *scenarios.dogrib_arguments(data))
    assert (result.status, result.err) == (0, "")
    assert (tmp_path / "a.json").read_bytes() == scenario_file.dumps(scenarios.dogrib(data))


def test_inspect_says_what_is_understood_and_what_is_missing(new, wetline, tmp_path):
    grid = wetline("inspect", maps.raster(tmp_path / "forest.asc", maps.full(101), None))
    for words in ("ASCII grid, 40 × 40", "Give --crs", "Codes: 101", "fbp or fbfm40"):
        assert words in grid.out
    new()
    assert "Fuel: C-2 98%, non-fuel 2%" in wetline("inspect", tmp_path / "fire.json").out
    broken = wetline("inspect", maps.text(tmp_path / "a.kml", "<kml><Document>"))
    assert (broken.status, "a.kml: it is not valid KML" in broken.err) == (2, True)


def test_the_printed_resource_table_is_the_standard_one(wetline):
    assert parse_types(wetline("table", "resources").out) == tuple(STANDARD_TYPES.values())
    assert wetline("table", "chairs").status == 2
