"""What reaches the page from outside: other tabs, online maps, open data and observed fire."""

import json

import shapely
from playwright.sync_api import expect

from tests.incident.meadow import GRID, meadow
from tests.server.live import command
from tests.sources.services import LAT, LON
from wetline.formats import scenario_file
from wetline.landscape.problem import Landscape
from wetline.scenario.regrid import plain
from wetline.scenario.uncertainty import Correction


def test_a_tab_that_has_fallen_behind_is_told_and_overwrites_nothing(screen):
    page = screen.open(meadow())
    screen.server.edit(screen.incident, kind="wind", wind_kmh=33)
    screen.press("Add one: Engine")
    expect(page.get_by_role("alert")).to_contain_text("another tab")
    expect(screen.reading("Wind")).to_have_text("33 km/h")
    assert screen.server.frame(screen.incident)["units"] == []


def test_online_layers_are_asked_for_only_when_switched_on(screen):
    screen.open(meadow())
    assert (screen.pixels("#ff00ff"), screen.outside) == (0, [])
    screen.press("Map layers")
    screen.press("Active fires (MODIS)", "checkbox")
    assert screen.pixels("#ff00ff") > 2500
    assert all("LAYERS=MODIS_Combined_Thermal_Anomalies_All" in url for url in screen.outside)
    assert all("/wms/epsg4326/" in url and "&TIME=20" in url for url in screen.outside)
    expect(screen.page.get_by_text("NASA GIBS: fires of 20")).to_be_attached()
    screen.outside.clear()


def test_a_plain_landscape_is_replaced_by_fetched_data_and_keeps_its_fire(
    screen, open_data, tmp_path
):
    with command(tmp_path) as screen.server:
        page = screen.open(plain(LON, LAT))
        screen.press("Fetch data here")
        expect(page.get_by_role("status").first).to_contain_text("open data")
        expect(page.get_by_text("Plain landscape:")).to_have_count(0)
        setup = screen.server.setup(screen.incident)
        assert (setup["has_relief"], "WorldCover" in " ".join(setup["credits"])) == (True, True)
        assert screen.number("Area") > 0


def test_a_timed_perimeter_that_is_dropped_can_be_learned_from(screen):
    landscape = Landscape(scenario := meadow())
    world = landscape.realise(1, fixed_weather=True, correction=Correction(wind_offset_deg=25))
    burned = GRID.mask()
    burned.flat[world.run(landscape.initial_state(), None, 60).cells] = True
    seen = {
        "type": "Feature",
        "properties": {"time": scenario.time_at(60).isoformat()},
        "geometry": shapely.geometry.mapping(GRID.outline(burned)),
    }
    page = screen.open(scenario)
    screen.drop(("perimeter.geojson", json.dumps(seen).encode()))
    expect(page.locator("time")).to_have_text("13:00")
    screen.press("Fit the forecast to it")
    expect(page.get_by_label("Branch").locator("option:checked")).to_contain_text("Fitted")
    fitted = scenario_file.load(screen.download("Scenario")).uncertainty.fitted
    assert 10 < sum(draw.wind_offset_deg for draw in fitted) / len(fitted) < 40
