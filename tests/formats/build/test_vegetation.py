"""The canopy, greenness, mixedwood, custom fuel models and fuel breaks."""

import numpy as np
import pytest
import shapely

from tests.formats import maps
from wetline.behavior import rothermel
from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.fire import fuel_table, prepare
from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.formats.build import Inputs, update
from wetline.formats.gis.fuel_models import MAX_MODELS, read_fuel_models
from wetline.landscape.problem import Landscape

SENTINEL = "T11TML_20250810T184921_{}_10m.tif"
# Scott and Burgan's GS2, under another number.
ENGLISH = "21 OWN 0.5 0.5 0 0.6 1.0 dynamic 2000 1800 1800 1.5 15 8000 8000 Heath"
METRIC = (
    "METRIC\n21 OWN 1,12085 1,12085 0 1,34502 2,2417 d 65,617 59,055 59,055 45,72 15 18608 18608"
)


def us_map(folder, code=165):
    return maps.raster(folder / "fbfm40.tif", maps.full(code))


def canopy_of(scenario):
    canopy = scenario.terrain.canopy
    layers = canopy.cover_pct, canopy.height_m, canopy.base_height_m, canopy.bulk_density_kg_per_m3
    return [layer[9, 9] for layer in layers]


@pytest.mark.parametrize("stored", [(60, 19, 5, 0.15), (60, 190, 50, 15), (0.6, 19, 5, 150)])
def test_a_canopy_in_whole_metres_is_not_taken_for_decimetres(tmp_path, stored):
    for name, value in zip(("cc", "ch", "cbh", "cbd"), stored, strict=True):
        maps.raster(tmp_path / f"{name}.tif", maps.full(value, "float32"))
    us_map(tmp_path)
    assert canopy_of(maps.build(tmp_path, from_=tmp_path).scenario) == pytest.approx(
        [60, 19, 5, 0.15]
    )


def test_typed_numbers_make_a_canopy_and_update_replaces_what_was_assumed(tmp_path):
    scenario = maps.build(tmp_path, fuel=us_map(tmp_path), canopy_cover="60 %").scenario
    assert canopy_of(scenario) == pytest.approx([60, 15, 4, 0.2])
    scenario = update(scenario, Inputs(canopy_height="100", canopy_height_unit="ft")).scenario
    assert canopy_of(scenario) == pytest.approx([60, 30.48, 4, 0.2])
    (line,) = [line for line in scenario.assumptions if line.startswith("Canopy")]
    assert "crowns from 4 m" in line
    assert "height" not in line


@pytest.mark.parametrize(
    ("name", "stored", "option", "warned"),
    [
        (SENTINEL, (1718, 3338), None, False),
        (SENTINEL, (718, 2338), None, False),  # Its supplier took the offset off.
        ("sentinel_{}.tif", (1718, 3338), None, True),
        ("{}.tif", (1718, 3338), "sentinel2", False),
        ("{}.tif", (0.0718, 0.2338), None, False),
        ("{}.tif", (9884, 15775), None, False),  # Landsat's Collection 2
    ],
)
def test_the_offset_in_reflectance_is_taken_off(tmp_path, name, stored, option, warned):
    red, infrared = (
        maps.raster(tmp_path / name.format(band), maps.full(value, "float32"))
        for band, value in zip(("B04", "B08"), stored, strict=True)
    )
    built = maps.build(tmp_path, red=red, near_infrared=infrared, reflectance=option)
    assert built.scenario.season.curing_pct == 45  # at an NDVI of 0.53
    assert any("--reflectance" in line for line in built.warnings) == warned


def test_curing_as_a_fraction_is_read_or_asked_about(tmp_path):
    layer = maps.raster(tmp_path / "a.tif", maps.full(0.8, "float32"))
    assert maps.build(tmp_path, curing=layer).scenario.season.curing_pct == 80
    with pytest.raises(InputError, match=r"--curing: 0\.8 may be a fraction"):
        maps.build(tmp_path, curing="0,8")


def conifer_pct(scenario):
    return np.array([one.percent_conifer for one in scenario.terrain.classes])[
        scenario.terrain.fuel
    ]


@pytest.mark.parametrize(
    "table",
    [
        "code,fuel_type,percent_conifer\n40,M-1,90\n",
        "code;fuel_type;PC\n40;M-1;90 %\n",
        "code,fuel_type,conifer fraction\n40,M-1,0.9\n",
        "code,fuel_type\n40,M-1 (90 PC)\n",
        "code,fuel_type,name\n40,M-1,Mixedwood (90% Conifer)\n",
    ],
)
def test_the_share_of_conifer_is_read_from_a_lookup_table(tmp_path, table):
    fuel = maps.raster(tmp_path / "a.tif", maps.full(40))
    scenario = maps.build(tmp_path, fuel=fuel, lookup=maps.text(tmp_path / "a.csv", table)).scenario
    assert (conifer_pct(scenario) == 90).all()
    assert not any(line.startswith("Mixedwood") for line in scenario.assumptions)


def test_a_grid_of_percent_conifer_replaces_the_assumed_share(tmp_path):
    fuel = maps.raster(tmp_path / "a.tif", maps.full(40))
    scenario = maps.build(tmp_path, fuel=fuel, fuel_system="fbp").scenario
    assert any("50 % conifer" in line for line in scenario.assumptions)
    shares = (np.indices((40, 40))[1] * 2 + 11).astype("uint8")
    scenario = update(
        scenario, Inputs(percent_conifer=maps.raster(tmp_path / "b.tif", shares))
    ).scenario
    np.testing.assert_array_equal(conifer_pct(scenario), shares)
    assert not any(line.startswith("Mixedwood") for line in scenario.assumptions)


def test_wise_has_codes_for_towns_and_for_mixedwood_without_conifer(tmp_path):
    codes = maps.full(2)
    codes[0, :3] = 106, 400, 600
    fuel = maps.raster(tmp_path / "a.tif", codes)
    scenario = maps.build(tmp_path, fuel=fuel, fuel_system="fbp").scenario
    assert maps.models(scenario)[0, :3].tolist() == ["non-fuel", "M-1", "M-1/M-2"]
    assert conifer_pct(scenario)[0, 1:3].tolist() == [0, 0]


def burned(scenario):
    landscape = Landscape(scenario)
    return set(landscape.run(landscape.initial_state()).cells.tolist())


@pytest.mark.parametrize(
    "text", [ENGLISH, METRIC, f"ENGLISH\r\n{ENGLISH.replace(' ', chr(9))}\r\n"]
)
def test_a_custom_copy_of_a_standard_model_burns_like_it_and_is_saved(tmp_path, text):
    right = burned(maps.build(tmp_path, fuel=us_map(tmp_path, 122)).scenario)
    us_map(tmp_path, 21)
    with pytest.raises(InputError, match=r"unknown fuel codes.*--fuel-models"):
        maps.build(tmp_path, from_=tmp_path)
    maps.text(tmp_path / "own.fmd", text)
    scenario = scenario_file.loads(
        scenario_file.dumps(maps.build(tmp_path, from_=tmp_path).scenario)
    )
    assert len(right) > 20
    assert burned(scenario) == right


def test_reaction_intensity_is_linear_in_each_heat(tmp_path):
    def intensity(dead, live):
        text = ENGLISH.replace("8000 8000", f"{dead} {live}")
        fuels = list(read_fuel_models(maps.text(tmp_path / "a.fmd", text)).values())
        table = fuel_table(fuels, Season())
        prepare(table, Conditions(), out := np.empty_like(table))
        return out[0, rothermel._INTENSITY]

    usual, live, dead = intensity(8000, 8000), intensity(8000, 10_000), intensity(10_000, 8000)
    assert min(live, dead) > 1.01 * usual
    assert (live - usual) + (dead - usual) == pytest.approx(0.25 * usual)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ENGLISH\n", "no fuel model"),
        (f"{ENGLISH}\n{ENGLISH.replace('1.5', '2')}", "line 2: model 21 is given twice"),
        (METRIC.replace("METRIC", ""), "surface ratio .* ENGLISH units"),
        (ENGLISH.replace("0.6", "x"), "line 1: 'x' is not a number"),
        (f"{ENGLISH}\n" * (MAX_MODELS + 1), "limit of 256"),
    ],
)
def test_a_faulty_file_of_fuel_models_gets_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=rf"a\.fmd: .*{cause}"):
        read_fuel_models(maps.text(tmp_path / "a.fmd", text))


def test_a_slanting_fuel_break_stops_the_fire_and_outlasts_a_new_fuel_map(tmp_path):
    line = shapely.LineString([maps.lonlat(-2, 8), maps.lonlat(42, 38)])
    open_ground = maps.build(tmp_path, spotting=False).scenario
    scenario = update(
        open_ground, Inputs(fuel_breaks=maps.geojson(tmp_path / "a.json", line))
    ).scenario
    scenario = update(scenario, Inputs(fuel=tmp_path / "fuel.tif", fuel_system="fbp")).scenario

    def beyond(cells):
        return sum(col > 9 + (row + 2) * 30 / 44 for row, col in (divmod(one, 40) for one in cells))

    assert beyond(burned(open_ground)) > 20
    assert beyond(burned(scenario)) == 0


def test_a_fuel_break_has_its_stated_width(tmp_path):
    lines = [shapely.LineString([maps.lonlat(row, -1), maps.lonlat(row, 40)]) for row in (10, 30)]
    path = maps.geojson(tmp_path / "a.json", (lines[0], {"width": 290}), (lines[1], {"width": 3}))
    built = maps.build(tmp_path, fuel_breaks=path)
    assert np.flatnonzero(maps.models(built.scenario)[:, 20] != "C-2").tolist() == [9, 10, 11, 30]
    assert "1 fuel breaks are under 10 m wide" in built.warnings[0]
