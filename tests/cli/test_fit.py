from dataclasses import replace

import numpy as np
import pytest
import shapely

from tests.incident.learning import made_up
from tests.incident.meadow import GRID, meadow
from wetline.formats.scenario_file import load, save
from wetline.scenario.uncertainty import Correction

SCENARIO = meadow(hours=3)


@pytest.fixture
def path(tmp_path):
    save(SCENARIO, tmp_path / "fire.json")
    return tmp_path / "fire.json"


def seen(*minutes, offset=30):
    return made_up.perimeters(SCENARIO, made_up.burn(SCENARIO, Correction(offset)), minutes)


def test_perimeters_in_two_files_are_fitted_in_place(wetline, path):
    first, *others = seen(40, 80, 120)
    one = made_up.write(
        path.with_name("perimeter_20240715_1240.geojson"), [replace(first, time=None)]
    )
    two = made_up.write(path.with_name("later.geojson"), others)
    result = wetline(
        "fit", path, "--observed", one, "--observed", two, "--until", "2024-07-15T13:30"
    )
    assert result.status == 0
    assert "° clockwise of the stated direction (80 % range" in result.out
    assert "Not used: 1 of 3 times" in result.out
    assert load(path).start == SCENARIO.time_at(80)
    assert 15 < np.median([one.wind_offset_deg for one in load(path).uncertainty.fitted]) < 45


def test_a_firms_table_is_fitted_into_a_copy(wetline, path):
    fire = made_up.burn(SCENARIO, Correction(30, 1.0, 2.0))
    centres = made_up.hot_pixels(SCENARIO, fire, 150, np.random.default_rng(0))
    points = GRID.unproject(shapely.multipoints(centres)).geoms
    rows = "".join(f"{at.y:.5f},{at.x:.5f},0.375,0.375,2024-07-15,2130,n\n" for at in points)
    table, copy, before = path.with_name("viirs.csv"), path.with_name("new.json"), path.read_bytes()
    table.write_text(f"latitude,longitude,scan,track,acq_date,acq_time,confidence\n{rows}")
    assert wetline("fit", path, "--observed", table, "--out", copy).status == 0
    assert path.read_bytes() == before
    assert load(copy).start == SCENARIO.time_at(150)
    assert 10 < np.median([one.wind_offset_deg for one in load(copy).uncertainty.fitted]) < 50


@pytest.mark.parametrize(
    ("changes", "offset", "message"),
    [
        ({"geometry": shapely.box(8, 45, 8.1, 45.1)}, 0, "is off the map"),
        ({"time": None}, 0, "it has no time"),
        ({}, 180, "the model cannot explain this fire"),
    ],
)
def test_a_refusal_names_the_file_and_leaves_the_scenario(wetline, path, changes, offset, message):
    observed = made_up.write(
        path.with_name("seen.geojson"), [replace(*seen(90, offset=offset), **changes)]
    )
    before = path.read_bytes()
    result = wetline("fit", path, "--observed", observed)
    assert (result.status, result.out) == (2, "")
    assert "seen.geojson: " in result.err
    assert message in result.err
    assert path.read_bytes() == before


def test_the_observed_file_is_never_overwritten(wetline, path):
    observed = made_up.write(path.with_name("seen.geojson"), seen(60))
    result = wetline("fit", path, "--observed", observed, "--out", observed)
    assert result.status == 2
    assert "is not a scenario" in result.err


def test_the_demo_needs_somewhere_to_go(wetline):
    assert "Give --out" in wetline("fit", "demo", "--observed", "seen.kml").err
