"""One test for each thing that a fire officer does on the page."""

import json
import math
import re
from dataclasses import replace

import av
import numpy as np
import pytest
import shapely
from playwright.sync_api import expect

from tests.incident.meadow import CLASSES, GRID, established, meadow, point, staffed
from wetline.formats import scenario_file
from wetline.reports.basemap import WATER
from wetline.server.pictures import MARKS, RAMPS
from wetline.server.tiles import ground_colour

YELLOW, *_, RED = RAMPS["fire"]


def clock(page):
    return page.locator("time")


def play(screen, steps):
    for _ in range(steps):
        screen.press("Step forward")


def test_a_fire_is_lit_anywhere_or_drawn_and_measured_at_once(screen):
    page = screen.open(view="globe")
    expect(page.locator(".map")).to_have_attribute("aria-busy", "false")
    screen.click((550, 400), shift=True)
    expect(page.get_by_text("Plain landscape:")).to_be_visible()
    expect(screen.reading("Area")).to_have_text("0.2 ha")  # one cell of 50 m

    screen.press("Map layers")
    screen.press("Flat map", "radio")
    screen.press("Map layers")
    screen.drop(("meadow.json", scenario_file.dumps(meadow())))
    screen.press("Draw")
    turns = [math.tau * step / 16 for step in range(16)]
    (x, y), (right, _) = screen.at(30, 70), screen.at(30, 80)
    screen.drag(*[(x + (right - x) * math.cos(t), y + (right - x) * math.sin(t)) for t in turns])
    expect(screen.reading("Fire")).to_have_text("Spreading")
    assert screen.number("Area") == pytest.approx(math.pi * 500**2 / 1e4, rel=0.1)
    assert screen.number("Perimeter") == pytest.approx(math.tau * 0.5, rel=0.1)


def test_the_ground_is_painted_with_undo_or_comes_from_dropped_files(screen):
    page = screen.open(meadow())
    east = {"top_left": (15, 55), "bottom_right": (45, 75), "within": 6}
    screen.press("Paint")
    screen.drag(screen.at(22, 65), screen.at(42, 65))
    assert screen.pixels(WATER, **east) > 500
    page.keyboard.press("Control+z")
    screen.settle()
    assert screen.pixels(WATER, **east) == 0

    for row, brush in ((30, "Population"), (38, "Vegetation"), (46, "Fuel level")):
        screen.press(brush, "radio")
        if brush == "Vegetation":
            page.get_by_label("Type").select_option("C-2")
        screen.click(screen.at(row, 80))
    painted = scenario_file.load(screen.download("Scenario alone"))
    assert painted.values.people[30, 80] == pytest.approx(500 * GRID.cell_ha / 100)
    assert painted.terrain.classes[painted.terrain.fuel[38, 80]].model == "C-2"
    assert (painted.terrain.load[46, 80], painted.terrain.load[30, 80]) == (1.5, 1)

    name = "<img src=x onerror=alert(1)> School"
    geometry = shapely.geometry.mapping(point(20, 50))
    school = {"type": "Feature", "properties": {"name": name}, "geometry": geometry}
    screen.drop(("places.geojson", json.dumps(school).encode()))
    expect(page.locator(".place", has_text="School")).to_have_text(name)

    before = screen.server.view(screen.incident)
    screen.drop(("fuel.tif", b"not a raster"))
    expect(page.get_by_role("alert")).to_contain_text("fuel.tif")
    assert screen.server.view(screen.incident) == before


def test_a_run_plays_and_scrubs_both_ways_and_a_change_in_the_past_branches(screen):
    page = screen.open(meadow(hours=1))
    assert (screen.pixels(YELLOW) > 0, screen.pixels(RED)) == (True, 0)
    screen.press("Play")
    expect(clock(page)).to_have_text("13:00")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    screen.settle()
    final = screen.number("Area")
    assert screen.pixels(RED) > 0

    page.get_by_role("button", name="Play").dblclick()  # from the start again, and pause
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    assert clock(page).inner_text() < "13:00"
    page.keyboard.press("Home")
    page.keyboard.press(".")
    expect(clock(page)).to_have_text("12:15")
    page.get_by_role("slider", name="Time").click()
    expect(clock(page)).to_have_text("12:30")
    page.keyboard.press("ArrowLeft")
    screen.settle()
    expect(clock(page)).to_have_text("12:15")
    assert 0 < screen.number("Area") < final

    screen.click(screen.at(45, 50), shift=True)
    branches = page.get_by_label("Branch")
    expect(branches.locator("option")).to_have_text(["1. First run", "2. 12:15 New ignition"])
    play(screen, 3)
    assert screen.number("Area") > 1.2 * final
    branches.select_option(index=0)
    screen.settle()
    assert screen.number("Area") == final


def test_wind_interval_and_cell_size_change_during_a_run_and_the_grid_grows(screen):
    page = screen.open(meadow(hours=4))
    play(screen, 1)
    screen.press("Fire", "tab")
    screen.press("N", "radio")
    screen.enter("Wind speed", 25)
    expect(screen.reading("Wind from N")).to_have_text("25 km/h")
    screen.enter("Cell size", 100)
    expect(page.get_by_text("50 × 30 cells")).to_be_visible()
    screen.enter("Time interval", 90)
    play(screen, 1)
    expect(clock(page)).to_have_text("13:45")

    setup, fire = screen.server.setup(screen.incident), screen.server.frame(screen.incident)["fire"]
    expect(page.get_by_text(f"{setup['cols']} × {setup['rows']} cells")).to_be_visible()
    assert setup["rows"] > 30
    assert min(lat for _, lat in fire["corners"]) < point(GRID.rows, 20).y


def test_resources_are_called_placed_planned_and_pinned(screen):
    page = screen.open(replace(established(), hours=2))
    for name in ("Airplane", "Helicopter", "UAV", "Engine", "Hotshot crew", "Bulldozer"):
        screen.press(f"Add one: {name}")
    expect(page.locator(".symbol")).to_have_count(6)
    screen.drag(screen.middle(page.get_by_label("Helicopter 1 on the map")), screen.at(20, 45))
    units = {unit["name"]: unit for unit in screen.server.frame(screen.incident)["units"]}
    assert GRID.to_rowcol(*units["Helicopter 1"]["at"]) == pytest.approx((20, 45), abs=5)

    screen.enter("Time to decide", 0.2)
    play(screen, 2)
    assert screen.pixels(MARKS["drop"], within=4) > 0

    page.get_by_label("Orders come from").select_option("mcts")
    screen.settle()
    page.get_by_text("Parameters", exact=True).click()
    screen.enter("Depth", 3)
    settings = screen.server.frame(screen.incident)["settings"]
    assert (settings["planner"], settings["parameters"]) == ("mcts", {"depth": 3})

    dozer = page.get_by_role("listitem", name="Bulldozer 1")
    dozer.get_by_role("button").click()
    screen.press("Line")
    screen.drag(screen.at(45, 40), screen.at(50, 45), screen.at(50, 55))
    expect(dozer.get_by_label("pinned")).to_be_visible()
    expect(dozer).to_contain_text("Pinned by the commander")


def test_a_forecast_shows_chance_arrival_and_flare_ups_with_and_without_the_plan(screen):
    load = np.ones(GRID.shape, np.float32)
    load[:, 40:] = 3  # where it can flare up
    scenario = meadow(wind_kmh=8, terrain=replace(meadow().terrain, load=load))
    page = screen.open(staffed(scenario, helicopter=4, airplane=2))
    screen.enter("Time to decide", 0.2)
    screen.press("Forecast", "tab")
    page.get_by_label("Fires to simulate").select_option("10")
    screen.press("Plan and forecast")
    expect(page.locator(".verdict")).to_contain_text("less loss")
    expect(page.get_by_role("row", name=re.compile("^Farm"))).to_be_visible()

    def covered():
        return -screen.pixels(ground_colour(CLASSES[0]), within=4)

    with_plan = covered()
    screen.press("Without it", "radio")
    assert covered() > with_plan + 100
    screen.press("Arrival", "radio")
    expect(page.locator(".legend")).to_contain_text(
        re.compile("Arrival time, no plan.*12:00.*14:00")
    )

    screen.press("Fire", "tab")
    screen.enter("Wind speed", 30)
    screen.press("Plan and forecast")
    screen.press("Flare-ups", "radio")
    expect(page.locator(".flare-up").first).to_be_visible()


def test_a_trainee_gives_orders_and_is_scored_beside_the_planner(screen):
    page = screen.open(staffed(meadow(wind_kmh=5, hours=1), helicopter=2))
    screen.enter("Time to decide", 0.2)
    screen.press("Train", "tab")
    screen.press("Take command")
    screen.press("Attack")
    screen.click(screen.at(30, 21))
    screen.press("Finish and score")

    def score(name):
        return int(page.get_by_role("row", name=name).get_by_role("cell").first.inner_text())

    expect(page.get_by_text("Helicopter 2 stood idle")).to_be_visible()
    assert (score("You") > 0, score("Planner") > 0, score("Nobody")) == (True, True, 0)
    screen.press("Watch the planner")
    expect(page.get_by_label("Branch").locator("option:checked")).to_contain_text("planner")


def test_a_run_is_saved_loaded_filmed_and_briefed_in_either_units(screen):
    page = screen.open(staffed(meadow(wind_kmh=20, hours=1), uav=1))
    page.get_by_label("Orders come from").select_option("flanks")
    play(screen, 2)
    hectares, first = screen.number("Area"), screen.incident
    screen.press("US", "radio")
    expect(screen.reading("Wind")).to_have_text("12 mph")
    assert screen.number("Area") == pytest.approx(hectares * 2.471, rel=0.05)

    saved = screen.download("Incident with every step")
    with page.expect_file_chooser() as chooser:
        screen.press("Open")
    chooser.value.set_files(saved)
    expect(page).not_to_have_url(re.compile(first))
    assert screen.server.view(screen.incident)["branches"] == screen.server.view(first)["branches"]

    with av.open(screen.download("Video")) as video:
        pictures = [frame.to_ndarray() for frame in video.decode(video=0)]
    assert (pictures[0] != pictures[-1]).any()

    screen.press("Briefing")
    briefing = page.frame_locator("iframe").locator("body")
    expect(briefing).to_contain_text(re.compile("acres.*not validated|not validated.*acres", re.S))
    page.evaluate("frames[0].print = () => { document.title = 'printed' }")
    screen.press("Print")
    expect(page).to_have_title("printed")
