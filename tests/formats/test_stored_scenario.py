"""scenario_v1.json uses every field of the format. Never write it anew: users hold such files."""

import json
from pathlib import Path

import numpy as np

from wetline import load, simulate
from wetline.formats import scenario_file
from wetline.scenario.uncertainty import Correction

STORED = Path(__file__).with_name("scenario_v1.json")


def holds(new, old):
    """Whether `new` has all of `old`. It may have gained keys, and layers may be packed anew."""
    if isinstance(old, dict):
        return all(key in new and (key == "zlib" or holds(new[key], old[key])) for key in old)
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_a_version_1_file_keeps_its_meaning():
    scenario = load(STORED)
    assert scenario.start.isoformat() == "2024-07-15T12:00:00-07:00"
    np.testing.assert_array_equal(scenario.terrain.elevation_m.ravel(), 1000 + np.arange(96))
    assert np.argwhere(scenario.burned).tolist() == [[1, 0]]
    assert scenario.terrain.classes[scenario.terrain.fuel[3, 6]].percent_conifer == 25
    assert scenario.weather.periods[1].wind_from_deg == 250
    assert scenario.values.people[4, 10] == 4
    assert scenario.fleet.type_named("scooper").load_l == 6000
    assert scenario.fleet.units[0].pin.task == "line"
    assert scenario.uncertainty.fitted == (Correction(15, 1.1, 0.9),)
    assert scenario.uncertainty.half_life_minutes is None


def test_nothing_of_a_version_1_file_is_lost_on_saving_it_again():
    stored = json.loads(STORED.read_bytes())
    assert stored.pop("version") == 1
    assert holds(scenario_file.to_document(load(STORED)), stored)


def test_a_version_1_file_still_burns():
    assert simulate(load(STORED), runs=2).raster()[4, 3] == 1
