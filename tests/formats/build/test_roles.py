import numpy as np
import pytest
import shapely

from tests.formats import maps
from wetline.formats.gis import names

HOUSES = [shapely.Point(maps.lonlat(20, col)).buffer(6e-5, 1) for col in range(22, 38)]
ROAD = shapely.LineString([maps.lonlat(5, 0), maps.lonlat(5, 39)])


def from_folder(folder, **inputs):
    return maps.build(folder, from_=folder, fuel_system="fbp", **inputs)


@pytest.mark.parametrize(
    "name",
    ["Pine_Lake_buildings", "Salmon_River_buildings", "Old_Road_houses", "Pine_Lake", "export (3)"],
)
def test_a_place_in_a_name_does_not_turn_buildings_into_water(tmp_path, name):
    maps.fuel(tmp_path, "Pine_Lake_fuel.tif")
    maps.geojson(tmp_path / f"{name}.geojson", *HOUSES)
    scenario = from_folder(tmp_path).scenario
    assert scenario.values.buildings.sum() == 16
    assert scenario.terrain.water is scenario.terrain.roads is None


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("Red_Canyon_dem", "elevation"),
        ("Slope_Creek_dem", "elevation"),
        ("Slope_Creek_fuel", "fuel"),
        ("dem_slope", "slope"),
        ("Black_Forest_ndvi", "ndvi"),
        ("Red_Canyon", None),
        ("fuel_moisture", None),
        ("LT05_L2SP_042034_20100801_SR_B4", "near_infrared"),
        ("LC08_L2SP_042034_20200801_SR_B4", "red"),
    ],
)
def test_what_the_name_of_a_raster_says(name, role):
    assert next((claim.role for claim in names.claims(name, names.RASTERS)), None) == role


def test_fields_count_before_a_name(tmp_path):
    maps.fuel(tmp_path)
    maps.geojson(tmp_path / "rivers.geojson", (ROAD, {"highway": "track"}))
    terrain = from_folder(tmp_path).scenario.terrain
    assert (terrain.roads.sum(), terrain.water) == (40, None)


@pytest.mark.parametrize("name", ["Pine_Lake", "Water_Canyon"])
def test_shapes_that_only_a_place_names_are_left_out_with_a_warning(tmp_path, name):
    maps.fuel(tmp_path)
    maps.geojson(tmp_path / f"{name}.geojson", maps.block(0, 10, 30, 30))
    built = from_folder(tmp_path)
    assert built.scenario.terrain.water is None
    assert f"{name}.geojson is not used" in built.warnings[0]


def test_a_file_that_an_option_names_has_no_second_role(tmp_path):
    maps.fuel(tmp_path)
    path = maps.geojson(tmp_path / "rivers.geojson", ROAD)
    terrain = from_folder(tmp_path, roads=path).scenario.terrain
    assert (terrain.roads.sum(), terrain.water) == (40, None)


def test_fuel_and_heights_are_known_by_their_values(tmp_path):
    heights = (900 + 7 * np.indices((40, 40)).sum(axis=0)).astype("int16")
    maps.fuel(tmp_path, "a.tif")
    maps.raster(tmp_path / "b.tif", heights)
    built = from_folder(tmp_path)
    np.testing.assert_array_equal(built.scenario.terrain.elevation_m, heights)
    assert "b.tif is taken for the elevation" in built.warnings[0]


@pytest.mark.parametrize("count", [9, 10, 12])
def test_a_landscape_may_have_more_than_eight_bands(tmp_path, count):
    bands = list(map(maps.full, (900, 0, 0, 165, 55, 190, 25, 12, 1, 2, 3, 4)[:count]))
    scenario = maps.build(tmp_path, fuel=maps.raster(tmp_path / "a.tif", bands)).scenario
    assert (maps.models(scenario)[0, 0], scenario.terrain.canopy.height_m[0, 0]) == ("TU5", 19)


@pytest.mark.parametrize("zipped", [False, True])
def test_a_file_geodatabase_gives_its_layers(tmp_path, zipped):
    maps.fuel(tmp_path)
    path = tmp_path / "incident.gdb"
    maps.vector(path, HOUSES, layer="Structures", driver="OpenFileGDB")
    maps.vector(path, [shapely.MultiLineString([ROAD])], layer="Roads", driver="OpenFileGDB")
    inputs = {}
    if zipped:
        members = {f"incident.gdb/{file.name}": file.read_bytes() for file in path.iterdir()}
        (path := tmp_path / "incident.gdb.zip").write_bytes(maps.zipped(members))
        inputs = {"roads": path, "buildings": f"{path}#Structures"}
    scenario = from_folder(tmp_path, **inputs).scenario
    assert (scenario.terrain.roads.sum(), scenario.values.buildings.sum()) == (40, 16)
