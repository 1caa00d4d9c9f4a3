"""Made-up files that the first release wrote. Never write them anew: users hold such files.

Its incidents and routes are tested with the server.
"""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from pyproj import CRS
from scipy import ndimage

import wetline as wl
from tests.formats.test_stored_scenario import holds
from wetline.formats import scenario_file

FILES = Path(__file__).with_name("files")
FIT = "fitted", "fitted_minute", "half_life_minutes"
PLACES = ["Pine Village", "Saw Mill", "Radio Mast"]
UNITS = ["Helicopter One", "Engine Two", "Dozer Three", "Crew Four"]


def test_a_scenario_opens_whole():
    scenario = wl.load(FILES / "scenario.json")
    grid, values, fleet = scenario.grid, scenario.values, scenario.fleet
    assert scenario.name == "Pine Ridge – Μάτι"
    assert (grid.shape, grid.cell_size_m, CRS(grid.crs).utm_zone) == ((60, 60), 50, "11N")
    assert (scenario.start.isoformat(), scenario.hours) == ("2025-07-14T13:00:00-06:00", 4)
    assert len(scenario.weather.periods) == 8
    assert [ignition.minute for ignition in scenario.ignitions] == [0, 90, 135]
    assert ndimage.label(scenario.terrain.roads, np.ones((3, 3)))[1] == 1
    assert (len(fleet.closed), fleet.safety_margin_minutes) == (1, 45)
    assert fleet.type_named("skimmer").refills_at_water
    assert [place.name for place in values.places] == PLACES
    assert (values.people.sum(), values.buildings.sum()) == pytest.approx((1262, 314), abs=0.5)
    assert [unit.name for unit in fleet.units] == UNITS
    assert [unit.available_minute for unit in fleet.units] == [0, 90, 120, 0]
    direct, protect, line, none = (unit.pin for unit in fleet.units)
    assert (direct.task, direct.clockwise, protect.task) == ("direct", False, "protect")
    assert (line.task, len(line.path), none) == ("line", 2, None)


def test_a_fitted_scenario_opens_whole():
    scenario = wl.load(FILES / "fitted.json")
    assert (scenario.name, scenario.hours) == ("Pine-Ridge", 2)
    assert scenario.start.isoformat() == "2025-07-14T15:00:00-06:00"
    assert len(wl.Landscape(scenario).initial_state().cells) * scenario.grid.cell_ha == 56.25
    assert [unit.name for unit in scenario.fleet.units] == UNITS
    assert [unit.name for unit in scenario.fleet.units if unit.pin] == ["Engine Two"]
    assert [place.name for place in scenario.values.places] == PLACES
    fitted = scenario.uncertainty.fitted
    assert (len(fitted), scenario.uncertainty.half_life_minutes) == (200, 240)
    offsets = np.percentile([draw.wind_offset_deg for draw in fitted], (10, 50, 90))
    factors = np.median([(draw.wind_factor, draw.spread_factor) for draw in fitted], axis=0)
    assert (offsets.round().tolist(), factors.round(2).tolist()) == ([8, 18, 29], [0.97, 0.96])


@pytest.mark.parametrize("name", ["scenario.json", "fitted.json"])
def test_a_scenario_burns_and_loses_nothing_when_saved_again(wetline, tmp_path, name):
    assert (
        wetline("simulate", FILES / name, "--runs", 20, "--seed", 1, "--out", tmp_path).status == 0
    )
    assert json.loads((tmp_path / "summary.json").read_bytes())["burned_ha"]["mean"] > 56.25
    stored = json.loads((FILES / name).read_bytes())
    del stored["version"]
    # It spelled out its default variation, which stands for today's.
    stored["uncertainty"] = {key: stored["uncertainty"][key] for key in FIT}
    assert holds(scenario_file.to_document(wl.load(FILES / name)), stored)


def test_a_study_keeps_its_runs_and_its_figures(wetline, tmp_path, monkeypatch):
    def rows():
        return list(csv.DictReader(Path("out/runs.csv").read_text("utf-8-sig").splitlines()))

    monkeypatch.chdir(shutil.copytree(FILES / "study", tmp_path / "study"))
    before = rows()
    status, out, _ = wetline("study", "study.toml", "--out", "out", "--workers", 1)
    assert status == 0
    assert "Does depth help: 9 runs, of which 9 are stored." in out
    assert "+18.1 [−24.6, +60.9]" in out
    assert "+23.8 [+0.9, +46.6]" in out
    assert holds(rows(), before)
