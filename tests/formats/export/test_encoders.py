import csv
import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyogrio import raw
from rasterio.io import MemoryFile

from wetline.formats.export import features, geotiff, gpx, kml, sheet
from wetline.formats.export.geopackage import FeatureTable, geopackage
from wetline.scenario.grid import Grid

FIELDS = {"name": str, "ha": float}
RING = shapely.MultiPolygon([shapely.box(10, 50, 11, 51) - shapely.box(10.2, 50.2, 10.4, 50.4)])


def test_a_geotiff_carries_its_place_units_and_gaps():
    grid = Grid("EPSG:32611", 500_000, 5_600_000, 30, rows=300, cols=4)
    layer = np.arange(1200, dtype=np.float32).reshape(grid.shape)
    layer[299, 0] = np.nan
    data = geotiff.geotiff(grid, layer, description="Arrival", units="min")
    with MemoryFile(data) as memory, memory.open() as file:
        assert (file.crs.to_epsg(), file.units, file.descriptions) == (
            32611,
            ("min",),
            ("Arrival",),
        )
        assert file.bounds == (500_000, 5_591_000, 500_120, 5_600_000)
        assert file.read_masks(1)[299, 0] == 0
        np.testing.assert_array_equal(file.read(1, masked=True).filled(np.nan), layer)


@pytest.mark.parametrize(
    ("name", "encode"),
    [
        ("a.geojson", features.geojson),
        ("a.gpkg", lambda shapes: geopackage(FeatureTable("fire", "MultiPolygon", FIELDS, shapes))),
        ("a.kml", lambda shapes: kml.kml("Fire", shapes)),
    ],
)
def test_gdal_reads_back_the_shape_and_its_name(tmp_path, name, encode):
    (tmp_path / name).write_bytes(encode([features.Feature(RING, {"name": "Éa & <b>", "ha": 2.5})]))
    meta, _, shapes, columns = raw.read(tmp_path / name)
    assert meta["crs"] == "EPSG:4326"
    assert shapely.from_wkb(shapes[0]).equals(RING)
    assert "Éa & <b>" in [column[0] for column in columns if column.dtype == object]


def test_geojson_rings_wind_counter_clockwise():
    clockwise = features.Feature(shapely.box(0, 0, 1, 1, ccw=False), {})
    (ring,) = json.loads(features.geojson([clockwise]))["features"][0]["geometry"]["coordinates"]
    assert shapely.LinearRing(ring).is_ccw


def test_a_track_across_the_date_line_does_not_go_round_the_earth(tmp_path):
    line = shapely.LineString([(179.99, -17), (-179.99, -17)])
    (tmp_path / "a.gpx").write_bytes(gpx.gpx("Fire", [features.Feature(line, {"name": "a\0<b>"})]))
    _, _, shapes, columns = raw.read(tmp_path / "a.gpx", layer="tracks")
    assert shapely.from_wkb(shapes[0]).length == pytest.approx(0.02, abs=1e-5)
    assert columns[0][0] == "a <b>"


@given(st.text())
def test_any_text_stays_text_in_kml(text):
    data = kml.kml(text, [features.Feature(RING, {"name": text, "reason": f"<b>{text}"})])
    description = ElementTree.fromstring(data).find(".//{*}Placemark/{*}description")
    assert "<" not in description.text


@given(st.text('=+-@;,\t\r\n" a1'))
def test_no_text_becomes_a_formula_whatever_the_separator(text):
    data = sheet.csv([{"name": text}]).decode("utf-8-sig")
    for separator in ",;\t":
        for row in csv.reader(io.StringIO(data, newline=""), delimiter=separator):
            assert not any(re.match(r"\s*[=+\-@]", cell) for cell in row)


def test_negative_numbers_stay_numbers():
    assert sheet.csv([{"lon": -115.5, "name": "-A"}]).endswith(b"-115.5,'-A\r\n")
