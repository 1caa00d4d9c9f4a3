import json

import numpy as np
import pytest
import shapely
from rasterio import Affine

from tests.formats import maps
from wetline.formats.export.features import Feature, geojson
from wetline.formats.gis import date_line

FIJI = {"crs": "EPSG:32760", "transform": Affine(100, 0, 817_800, 0, -100, 8_142_000)}
ACROSS = shapely.Polygon([(179.99, -16.8), (-179.99, -16.8), (-179.99, -16.79), (179.99, -16.79)])


def build(folder, **inputs):
    usual = {"fuel": maps.raster(folder / "a.tif", maps.full(2), **FIJI), "fuel_system": "fbp"}
    return maps.build(folder, **usual | {"ignition": "-16.8,179.999"} | inputs).scenario


def test_geojson_is_cut_at_the_date_line():
    line = shapely.LineString([(-179.99, 1), (179.99, 3)])
    written = json.loads(geojson([Feature(ACROSS, {}), Feature(line, {})]))["features"]
    area, path = (shapely.geometry.shape(one["geometry"]) for one in written)
    assert (area.is_valid, len(area.geoms), area.area) == (True, 2, pytest.approx(0.02 * 0.01))
    assert {part.wkt for part in path.geoms} == {
        "LINESTRING (-179.99 1, -180 2)",
        "LINESTRING (180 2, 179.99 3)",
    }


def test_shapes_elsewhere_are_left_alone():
    for shape in (shapely.box(-10, 0, 10, 5), shapely.box(-180, -90, 180, 90), shapely.Polygon()):
        assert date_line.cut(shape) is shape


@pytest.mark.parametrize("form", [lambda shape: shape, date_line.joined, date_line.cut])
def test_a_perimeter_across_it_burns_the_same_cells_however_it_is_written(tmp_path, form):
    path = maps.geojson(tmp_path / "a.json", form(ACROSS))
    scenario = build(tmp_path, ignition=None, observed=path, radius=1)
    cells = scenario.grid.mask(scenario.ignitions[0].geometry)
    assert cells.sum() == pytest.approx(2132 * 1107 / 1e4, rel=0.05)


@pytest.mark.parametrize(("west", "width"), [(179.9, 0.2), (-180.1, 0.2), (-180, 360), (0, 360)])
def test_a_raster_in_degrees_is_read_on_both_sides(tmp_path, west, width):
    lon = west + 0.01 * np.arange(0.5, round(width * 100))
    heights = np.tile(1000 + 5000 * (lon % 360 - 180).clip(-0.1, 0.1), (20, 1)).astype("float32")
    degrees = {"crs": "EPSG:4326", "transform": Affine(0.01, 0, west, 0, -0.01, -16.7)}
    scenario = build(tmp_path, elevation=maps.raster(tmp_path / "b.tif", heights, **degrees))
    east, _ = scenario.grid.to_lonlat(*np.indices(scenario.grid.shape))
    expected = 1000 + 5000 * (east % 360 - 180)
    np.testing.assert_allclose(scenario.terrain.elevation_m, expected, atol=2)
    fuel = maps.raster(tmp_path / "c.tif", np.full(heights.shape, 2, "uint8"), **degrees)
    for side in (179.999, -179.999):
        burns = maps.models(build(tmp_path, fuel=fuel, radius=3, ignition=f"-16.8,{side}"))
        assert (burns == "C-2").all()
        assert min(burns.shape) >= 6
