import json

import numpy as np
import pytest
import rasterio
from PIL import Image

from tests.incident.learning import made_up
from tests.incident.meadow import meadow
from wetline.formats.scenario_file import save
from wetline.scenario.uncertainty import Correction

SCENARIO = meadow()


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(SCENARIO, "fire.json")
    fire = made_up.burn(SCENARIO, Correction(20))
    made_up.write(tmp_path / "seen.geojson", made_up.perimeters(SCENARIO, fire, (60, 120)))


def score(wetline, *options):
    return wetline("score", "fire.json", "--observed", "seen.geojson", *options)


def test_the_picture_the_raster_and_the_figures_agree(wetline, tmp_path):
    result = score(wetline, "--runs", 10, "--out", "out")
    figures = json.loads((tmp_path / "out/score.json").read_text())
    with rasterio.open("out/score.tif") as file:
        hits, misses, alarms, known = ((file.read(1) == code).sum() for code in (1, 2, 3, 4))
    assert figures["overlap"] == (hits + known) / (hits + misses + alarms + known)
    assert (figures["miss_ha"], figures["false_alarm_ha"]) == (misses / 4, alarms / 4)
    assert f"{figures['overlap']:.2f}" in result.out
    with Image.open("out/score.png") as image:
        red, _, blue = np.moveaxis(np.asarray(image, int), 2, 0)
    orange, blue = (red - blue > 120).sum(), (blue - red > 120).sum()
    assert orange / blue == pytest.approx(misses / alarms, rel=0.1)


def test_the_forecast_stops_at_the_perimeter_chosen(wetline, tmp_path):
    result = score(wetline, "--runs", 5, "--until", "2024-07-15T13:30", "--out", "out")
    figures = json.loads((tmp_path / "out/score.json").read_text())
    assert figures["until"] == figures["observed"] == "2024-07-15T13:00:00-07:00"
    assert "Warning" not in result.err


def test_a_saved_forecast_scores_as_the_same_runs_made_afresh(wetline):
    wetline("simulate", "fire.json", "--runs", 5, "--out", "saved")
    assert score(wetline, "--forecast", "saved") == score(wetline, "--runs", 5)
    assert "--forecast saved" in wetline("score", "saved", "--observed", "seen.geojson").err
    save(meadow(start=SCENARIO.time_at(30)), "fire.json")
    assert "it starts at 2024-07-15 12:00" in score(wetline, "--forecast", "saved").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--forecast", "nowhere"), "no forecast's summary.json"),
        (("--forecast", ".", "--runs", 5), "Leave out --runs"),
        (("--until", "2024-07-15T12:30"), "no perimeter timed by --until"),
    ],
)
def test_a_refusal_writes_nothing(wetline, tmp_path, options, message):
    result = score(wetline, "--out", "out", *options)
    assert result.status == 2
    assert message in result.err
    assert not (tmp_path / "out").exists()
