"""The real files. Expected values come from their own headers and notes."""

import numpy as np
import pytest
import rasterio

from tests import scenarios
from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.build import Inputs, new
from wetline.formats.build.describe import describe
from wetline.formats.build.uploads import apply_files

DOGRIB = {"start": "2001-10-16T13:00-06:00", "hours": 6.7}


def band(path):
    with rasterio.open(path) as file:
        return file.read(1, masked=True)


def test_the_dogrib_run_is_as_its_notes_say(data):
    scenario = scenarios.dogrib(data)
    codes = np.array([one.code for one in scenario.terrain.classes])[scenario.terrain.fuel]
    original = band(data / "dogrib/prometheus/fbp_fuel_type.asc")
    np.testing.assert_array_equal(codes, original.filled(-9999))
    assert scenario.burned.sum() == pytest.approx(935, rel=0.01)
    assert (scenario.season.green, scenario.season.standing_grass) == (False, True)
    assert {one.percent_conifer for one in scenario.terrain.classes if one.code == 640} == {40}
    raw = scenarios.dogrib(data, corrected=False).weather
    turns = {
        one.minute: one.wind_from_deg - raw.periods[int(one.minute // 30)].wind_from_deg
        for one in scenario.weather.periods
    }
    assert (turns[300], turns[330]) == (15, 0)
    assert ([patch.wind_from_deg for patch in scenario.weather.patches], raw.patches) == ([280], ())


@pytest.mark.parametrize(
    ("name", "crs"), [("prometheus", None), ("wise.zip", None), ("cell2fire", "EPSG:3400")]
)
def test_each_edition_of_dogrib_loads_whole_onto_the_same_ground(data, name, crs):
    scenario = new(Inputs(from_=data / "dogrib" / name, crs=crs, **DOGRIB)).scenario
    by_hand = scenarios.dogrib(data)
    assert scenario.grid.centre == pytest.approx(by_hand.grid.centre, abs=1e-5)
    np.testing.assert_allclose(scenario.terrain.elevation_m, by_hand.terrain.elevation_m, atol=1)
    assert scenario.ignitions[0].geometry.distance(by_hand.ignitions[0].geometry) < 0.003
    assert scenario.weather.periods[0].wind_kmh == 22  # a quarter of the way from 21 to 25
    assert len(scenario.weather.grids) == (2 if name == "wise.zip" else 0)
    assert name == "cell2fire" or scenario.burned.sum() == pytest.approx(935, rel=0.01)


def test_a_dropped_zip_becomes_a_scenario(data):
    scenario = apply_files([("wise.zip", (data / "dogrib/wise.zip").read_bytes())]).scenario
    assert f"{scenario.start:%F %R}" == "2001-10-16 13:00"
    assert [one.minute for one in scenario.ignitions] == [0, 180]


def test_a_landfire_folder_keeps_its_values(data):
    terrain = scenarios.landscape("vermont", data).terrain
    layers = {
        "LC20_Elev_220": terrain.elevation_m,
        "LC22_F40_230": np.array([one.code for one in terrain.classes])[terrain.fuel],
        "LC22_CBH_230": terrain.canopy.base_height_m * 10,
        "LC22_CBD_230": terrain.canopy.bulk_density_kg_per_m3 * 100,
    }
    for name, ours in layers.items():
        assert abs(band(data / "vermont" / f"{name}.tif") - ours).max() < 1e-3


def test_the_lcp_has_no_pit_where_its_data_ends_and_slope_in_percent(data):
    terrain = scenarios.landscape("storm_lake", data).terrain
    assert (terrain.elevation_m.min(), terrain.elevation_m.max()) == (2438, 3046)
    assert terrain.slope_pct.max() == pytest.approx(100 * np.tan(np.radians(54)), rel=1e-4)


def test_mica_creek_is_refused_for_the_sign_of_its_origin(data, tmp_path):
    with pytest.raises(InputError, match=r"does not overlap.*x origin.*wrong sign"):
        maps.build(tmp_path, from_=data / "mica_creek", crs="EPSG:3978", ignition="50.6,-118.1")


def test_sao_miguel_keeps_its_people_as_count_and_as_density(data, tmp_path):
    folder = data / "landcover/sao_miguel"
    census = band(folder / "gpw_v411_2020_count_2020.tif").sum()
    inputs = {"from_": folder, "ignition": "37.78,-25.5", "cell_size": 200}
    counted = maps.build(tmp_path, **inputs).scenario.values.people
    assert counted.sum() == pytest.approx(census, rel=0.01)
    dense = folder / "gpw_v411_2020_density_2020.tif"
    people = maps.build(tmp_path, **inputs, population=dense).scenario.values.people
    assert people.sum() == pytest.approx(census, rel=0.03)


def test_true_nlcd_codes_are_read_and_a_reclassification_is_refused(data, tmp_path):
    inputs = {"ignition": "37.3,-113.0", "radius": 5}
    scenario = maps.build(tmp_path, from_=data / "landcover/zion", **inputs).scenario
    assert "Evergreen forest" in {one.name for one in scenario.terrain.classes}
    assert 1024 <= scenario.terrain.elevation_m.min() < scenario.terrain.elevation_m.max() <= 2892
    with pytest.raises(InputError, match="unknown fuel codes, not in NLCD"):
        maps.build(tmp_path, fuel=data / "landcover/zion/nlcd.tif", **inputs)


def test_a_window_of_the_worldcover_tile_shows_the_coast_of_sao_tome(data, tmp_path):
    (tile,) = (data / "landcover/worldcover").iterdir()
    scenario = maps.build(tmp_path, fuel=tile, ignition="0.25,6.70", radius=8).scenario
    models = maps.models(scenario)
    assert (scenario.grid.cell_size_m, models[267, 0], models[267, -1]) == (30, "TU2", "water")


def test_the_buildings_layer_is_found_in_web_mercator(data, tmp_path):
    prague = rasterio.Affine(100, 0, 455_000, 0, -100, 5_552_000)
    fuel = maps.raster(tmp_path / "F40.tif", maps.full(102), "EPSG:32633", prague)
    path = data / "buildings/bubenec.gpkg"
    built = maps.build(tmp_path, fuel=fuel, ignition="50.1,14.4", buildings=path, roads=path)
    assert built.scenario.values.buildings.sum() == 144
    assert any("35 lines; layer streets" in line for line in built.understood)


APRIL_31 = "baelen_2011/as_published/case_8.wnd", "baelen_2011/as_published/case_8.wtr"


def test_every_sample_is_read_but_the_faulty_ones(data):
    refused = []
    for folder in (*sorted(filter(lambda path: path.is_dir(), data.iterdir())), "dogrib/wise.zip"):
        if folder != data / "reference":  # tables of expected values, which are no input
            lines = describe(data / folder)
            refused += [lines[at - 1] for at, line in enumerate(lines) if "Refused" in line]
    assert refused == ["cougarCreek.raws", *APRIL_31]
