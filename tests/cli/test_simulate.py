import json

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import shapely
from pyproj import CRS

from tests.incident.meadow import GRID, meadow, point
from wetline import save
from wetline.scenario.scenario import Ignition


@pytest.fixture
def fire(tmp_path):
    save(meadow(), tmp_path / "fire.json")
    return tmp_path / "fire.json"


@pytest.fixture
def out(wetline, fire, tmp_path):
    assert wetline("simulate", fire, "--out", tmp_path / "out", "--runs", 8).status == 0
    return tmp_path / "out"


def test_the_summary_holds_the_promised_keys(out):
    summary = json.loads((out / "summary.json").read_text())
    assert summary["runs"] == 8
    for name in ("burned_ha", "loss"):
        assert 0 < summary[name]["p10"] < summary[name]["mean"] < summary[name]["p90"]
    assert min(summary["seconds"]["load"], summary["seconds"]["simulate"]) > 0


def test_rasters_carry_their_projection_units_and_nodata(out):
    units = {"burn_probability": "1", "arrival_minutes": "min"}
    layers = {}
    for name, unit in (units | {"intensity_kw_per_m": "kW/m", "flame_length_m": "m"}).items():
        with rasterio.open(out / f"{name}.tif") as file:
            assert CRS(file.crs) == CRS(GRID.crs)
            assert (file.transform, file.units, file.nodata) == (GRID.transform, (unit,), -9999)
            layers[name] = file.read(1, masked=True)
    chance = layers.pop("burn_probability")
    assert (chance.min(), chance.max(), chance.count()) == (0, 1, chance.size)
    for layer in layers.values():
        np.testing.assert_array_equal(layer.mask, chance == 0)


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "kml"])
def test_timed_perimeters_open_in_a_gis(out, suffix):
    about, _, shapes, _ = pyogrio.raw.read(out / f"perimeters.{suffix}")
    late, early = shapely.from_wkb(shapes)
    assert CRS(about["crs"]).to_epsg() == 4326
    assert late.area > early.area
    assert early.contains(point(30, 20))


def test_the_same_seed_writes_the_same_rasters(wetline, fire, out, tmp_path):
    wetline("simulate", fire, "--out", tmp_path / "again", "--runs", 8, "--workers", 1)
    wetline("simulate", fire, "--out", tmp_path / "other", "--runs", 8, "--seed", 1)
    for name in ("burn_probability.tif", "arrival_minutes.tif"):
        assert (tmp_path / "again" / name).read_bytes() == (out / name).read_bytes()
        assert (tmp_path / "other" / name).read_bytes() != (out / name).read_bytes()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--planner", "best"), "--planner: there is no planner 'best'. Choose from"),
        (("--planner", "fw", "-p", "speed=2"), "--param: planner fw has no parameter 'speed'"),
        (("--seconds", "nan"), "--seconds"),
        (("--replan", "0"), "--replan"),
        (("--runs", "0"), "--runs"),
        (("--runs", "2", "--runs", "3"), "given 2 times"),
    ],
)
def test_a_bad_option_is_named_and_results_stay_as_they_were(wetline, fire, out, options, words):
    before = {file: file.read_bytes() for file in out.iterdir()}
    result = wetline("simulate", fire, "--out", out, *options)
    assert result.status == 2
    assert words in result.err
    assert {file: file.read_bytes() for file in out.iterdir()} == before


def test_a_damaged_scenario_is_named_and_nothing_is_written(wetline, fire, tmp_path):
    fire.write_bytes(fire.read_bytes()[:200])
    result = wetline("simulate", fire, "--out", tmp_path / "out")
    assert result.status == 2
    assert f"{fire}: " in result.err
    assert not (tmp_path / "out").exists()


def test_a_result_never_replaces_the_scenario(wetline, fire, tmp_path):
    scenario = fire.rename(tmp_path / "summary.json")
    before = scenario.read_bytes()
    assert wetline("simulate", scenario, "--out", tmp_path, "--runs", 1).status == 2
    assert scenario.read_bytes() == before


def test_options_that_can_have_no_effect_get_a_warning(wetline, fire, tmp_path):
    options = ("--runs", 1, "--planner", "fw", "--seconds", 1)
    result = wetline("simulate", fire, "--out", tmp_path, *options)
    assert "--planner fw has no effect" in result.err
    assert "--seconds has no effect" in result.err


def test_a_warning_reaches_the_terminal_and_the_summary(wetline, fire, tmp_path):
    save(meadow(ignitions=(Ignition(point(30, 97)),)), fire)
    result = wetline("simulate", fire, "--out", tmp_path, "--runs", 1)
    (warning,) = json.loads((tmp_path / "summary.json").read_text())["warnings"]
    assert "edge of the map" in warning
    assert warning in result.err


def test_a_terminal_gets_a_progress_bar(wetline, fire, tmp_path, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    assert "4/4" in wetline("simulate", fire, "--out", tmp_path, "--runs", 4).err
