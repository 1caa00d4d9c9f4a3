from types import SimpleNamespace

import numpy as np
import pytest
import shapely

from tests.formats import maps
from tests.sources import services
from tests.sources.fetching import stored_warnings
from tests.sources.national_services import ALBERTA, OREGON
from tests.sources.services import LAT, LON
from wetline import _extras
from wetline.cli import main
from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.formats.build import Inputs, update
from wetline.reports import assumptions
from wetline.reports.wording import METRIC
from wetline.sources.scenario import around, around_text


def test_a_place_alone_makes_a_scenario(tmp_path):
    path = tmp_path / "a.json"
    with pytest.raises(SystemExit, match="0"):
        main(["new", str(path), "--around", f"{LAT},{LON}", "--radius", "2"])
    scenario = scenario_file.load(path)
    grid, period = scenario.grid, scenario.weather.periods[0]
    assert grid.rows * grid.cell_size_m == pytest.approx(4000, abs=200)
    assert (maps.models(scenario)[5, 5], maps.models(scenario)[-5, 5]) == ("TU2", "GR2")
    expected = services.height_m(*grid.to_lonlat(*np.indices(grid.shape)))
    np.testing.assert_allclose(scenario.terrain.elevation_m, expected, atol=2)
    assert (period.wind_kmh, period.wind_from_deg) == (services.WIND_KMH, services.WIND_FROM_DEG)
    assert scenario.ignitions[0].geometry.coords[0] == (LON, LAT)
    for source in ("WorldCover", "Copernicus", "Open-Meteo"):
        assert source in " ".join(scenario.credits)


def test_with_a_key_the_satellites_say_where_the_fire_is(monkeypatch):
    monkeypatch.setenv("FIRMS_MAP_KEY", services.KEY)
    scenario = around_text(f"{LAT},{LON + 0.01}", Inputs(radius=2)).scenario
    (fire,) = scenario.ignitions
    assert fire.geometry.area > 0
    assert fire.geometry.centroid.coords[0] == pytest.approx((LON, LAT), abs=1e-4)


def test_only_what_the_user_lacks_is_fetched(open_data):
    inputs = Inputs(radius=1, wind_speed=5, wind_from=0, moisture="6,8,10,75,90")
    scenario = around(LON, LAT, inputs).scenario
    assert (scenario.weather.periods[0].wind_kmh, scenario.ignitions) == (5, ())
    assert "/v1/" not in str(open_data.requests)


@pytest.mark.parametrize(("place", "cause"), [("Porto", "not a position"), ("-117,49", "swapped")])
def test_a_bad_place_is_refused_before_any_request(open_data, place, cause):
    with pytest.raises(InputError, match=cause):
        around_text(place, Inputs())
    assert open_data.requests == []


def test_roads_buildings_and_water_lie_where_the_service_has_them():
    built = around(LON, LAT, Inputs(radius=1))
    grid, terrain = built.scenario.grid, built.scenario.terrain

    def mean_place(cells):
        return np.mean(grid.to_lonlat(*np.nonzero(cells)), axis=1) - (LON, LAT)

    assert mean_place(terrain.roads) == pytest.approx((0, -0.005), abs=3e-4)
    assert mean_place(terrain.water) == pytest.approx((-0.0065, 0.0065), abs=3e-4)
    assert (built.scenario.values.buildings.sum(), built.warnings) == (3, ())
    assert "OpenStreetMap contributors" in built.scenario.credits[-1]


@pytest.mark.parametrize(
    ("service", "place", "warning"),
    [
        ("/overture", (LON, LAT), "There are no roads, so engines can reach little. Overture"),
        ("/dem", (LON, LAT), "The ground is taken to be flat. Copernicus DEM failed"),
        ("/api", (LON, LAT), "The fire may be larger than shown. NASA FIRMS failed"),
        ("/landfire", OREGON, "The fuel is guessed from land cover. LANDFIRE failed"),
        ("/cwfis", ALBERTA, "The fuel is guessed from land cover. CWFIS failed"),
    ],
)
def test_a_service_that_fails_is_left_out_with_a_stored_warning(
    open_data, monkeypatch, service, place, warning
):
    monkeypatch.setenv("FIRMS_MAP_KEY", services.KEY)
    open_data.broken[service] = 503, {}, b""
    built = around(*place, Inputs(radius=1), ignite=True)
    stored = stored_warnings(built.scenario)
    assert stored[0].startswith(warning)
    assert built.warnings[0].startswith(stored[0])
    assert "--" not in "".join(stored)


def test_the_briefing_repeats_a_warning_until_the_layer_is_given(open_data, tmp_path):
    open_data.broken["/overture"] = 503, {}, b""
    scenario = around(
        LON, LAT, Inputs(radius=1, hours=0.5, resources="engine=1"), ignite=True
    ).scenario
    road = maps.geojson(tmp_path / "a.json", shapely.LineString([(LON, LAT), (LON + 0.005, LAT)]))
    scenario = update(scenario, Inputs(roads=road)).scenario
    plan = SimpleNamespace(
        scenario=scenario, warnings=(), assignments=(), with_plan=SimpleNamespace(crew_warnings=())
    )
    said = " ".join(assumptions.warnings(plan, METRIC))
    assert "There are no buildings" in said
    assert "no roads" not in said


def test_without_the_extra_the_warning_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(_extras, "find_spec", lambda _: None)
    assert "pip install '.[overture]'" in around(LON, LAT, Inputs(radius=1)).warnings[0]


def test_a_map_that_no_road_reaches_is_warned_of():
    scenario = around(LON, LAT + 0.005, Inputs(radius=0.9)).scenario
    assert scenario.terrain.roads is None
    assert "no roads" in stored_warnings(scenario)[0]


def test_a_factory_does_not_take_the_place_of_the_ignition(open_data, monkeypatch):
    monkeypatch.setenv("FIRMS_MAP_KEY", services.KEY)
    open_data.source_type = 2
    scenario = around_text(
        f"{LAT},{LON + 0.01}", Inputs(radius=2, start="2024-08-10T14:00")
    ).scenario
    assert [fire.geometry.coords[0] for fire in scenario.ignitions] == [(LON + 0.01, LAT)]


def test_nor_does_another_fire(monkeypatch):
    monkeypatch.setenv("FIRMS_MAP_KEY", services.KEY)
    scenario = around_text(f"{LAT},{LON - 0.04}", Inputs(radius=4, cell_size=100)).scenario
    assert [fire.geometry.geom_type for fire in scenario.ignitions] == ["Polygon", "Point"]
    assert "3 km from the place given" in stored_warnings(scenario)[0]
