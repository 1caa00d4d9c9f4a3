import sqlite3
from contextlib import closing
from xml.sax.saxutils import escape

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import CRS

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.gis import limits
from wetline.formats.gis.features import ReadingHints
from wetline.formats.gis.points import read_shapes
from wetline.formats.gis.positions import parse_position
from wetline.formats.gis.source import Scratch
from wetline.formats.gis.vector import read_features

HERE = shapely.Point(maps.lonlat(20, 20))
HERE_UTM = shapely.Point(maps.WEST + 2050, maps.NORTH - 2050)
LONS, LATS = st.floats(-180, 180), st.floats(-90, 90)
NAMES = st.text("abcXYZ éß<>&'\"", min_size=1).map(str.strip).filter(bool)
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])


def placemark(name, lon, lat):
    point = f"<Point><coordinates>{lon:.8f},{lat:.8f},0</coordinates></Point>"
    return f"<Placemark><name>{escape(name)}</name>{point}</Placemark>"


def kml(body):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<kml><Document>{body}</Document></kml>'


@given(st.lists(st.tuples(NAMES, LONS, LATS), min_size=1, max_size=3), ENCODINGS, st.booleans())
def test_kml_yields_the_placemarks_of_every_folder_in_any_encoding(marks, encoding, packed):
    body = "".join(f"<Folder>{placemark(*mark)}</Folder>" for mark in marks)
    scratch, data = Scratch(), kml(body).encode(encoding)
    path = scratch.path / ("a.kmz" if packed else "a.kml")
    path.write_bytes(maps.zipped({"doc.kml": data}) if packed else data)
    features = read_features(path)
    assert features.names == [name for name, _, _ in marks]
    expected = [number for _, *point in marks for number in point]
    assert shapely.get_coordinates(features.geometries).ravel() == pytest.approx(expected, abs=1e-7)


def test_kml_is_read_in_the_code_page_that_it_declares(tmp_path):
    text = kml(placemark("Пожар", 1, 2)).replace("UTF-8", "windows-1251")
    (tmp_path / "a.kml").write_bytes(text.encode("cp1251"))
    assert read_features(tmp_path / "a.kml").names == ["Пожар"]


@given(
    st.sampled_from(["a.kml", "a.geojson"]), st.integers(0, 170), st.text('<>{}[]",:x0', max_size=3)
)
def test_damaged_text_is_read_or_refused_by_name(name, at, noise):
    scratch = Scratch()
    path = scratch.path / name
    text = kml(placemark("a", 1, 2)) if "kml" in name else maps.geojson(path, HERE).read_text()
    path.write_text(text[:at] + noise + text[at + 2 :])
    try:
        outcome = read_features(path).label
    except InputError as error:
        outcome = error.source
    assert outcome == str(path)


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.geojson"])
def test_projected_coordinates_come_out_in_degrees(tmp_path, name):
    (point,) = read_features(maps.vector(tmp_path / name, [HERE_UTM], maps.CRS)).geometries
    assert point.distance(HERE) < 1e-8


def test_a_shapefile_without_a_prj_needs_the_crs(tmp_path):
    path = maps.vector(tmp_path / "a.shp", [HERE_UTM], maps.CRS)
    path.with_suffix(".prj").unlink()
    with pytest.raises(InputError, match=r"no coordinate reference system.*--crs"):
        read_features(path)
    assert read_features(path, ReadingHints(CRS(maps.CRS))).geometries[0].distance(HERE) < 1e-8
    path.with_suffix(".shx").unlink()
    with pytest.raises(InputError, match="shx file is missing"):
        read_features(path)


def test_geojson_in_metres_or_swapped_says_so(tmp_path):
    with pytest.raises(InputError, match="--crs"):
        read_features(maps.geojson(tmp_path / "a.json", HERE_UTM))
    with pytest.raises(InputError, match="swapped"):
        read_features(maps.geojson(tmp_path / "a.json", shapely.Point(HERE.y, HERE.x)))


def test_a_layer_is_picked_by_name_or_purpose_and_never_by_chance(tmp_path):
    path = maps.vector(tmp_path / "a.gpkg", [HERE], layer="plots")
    maps.vector(path, [HERE, HERE], layer="buildings")
    assert len(read_features(path, prefer="building")) == 2
    assert len(read_features(f"{path}#plots", prefer="building")) == 1
    with pytest.raises(InputError, match=r"2 layers \(plots, buildings\)"):
        read_features(path)


def test_a_crossed_polygon_is_repaired(tmp_path):
    bow = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    features = read_features(maps.geojson(tmp_path / "a.json", bow))
    assert features.geometries[0].area == pytest.approx(2)
    assert features.notes == ("1 invalid repaired",)


@pytest.mark.parametrize("name", ["a.geojson", "a.gpkg"])
@pytest.mark.parametrize("limit", ["MAX_VERTICES", "MAX_FEATURES"])
def test_too_many_vertices_or_features_are_refused(tmp_path, monkeypatch, name, limit):
    path = maps.vector(tmp_path / name, [HERE.buffer(0.01)] * 6)
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(InputError, match=f"{limit[4:].lower()}, and the limit is 5"):
        read_features(path)


def test_a_geopackage_with_a_virtual_table_is_refused(tmp_path):
    path = maps.vector(tmp_path / "a.gpkg", [HERE])
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        sql = "CREATE VIRTUAL TABLE v USING VirtualText('other.csv', 'UTF-8')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, ?)", [sql])
    with pytest.raises(InputError, match="'v' is virtual"):
        read_features(path)


def test_a_table_of_positions_reads_as_points(tmp_path):
    features = read_shapes(maps.text(tmp_path / "a.csv", "Huts\nName;LAT;Long\nTop;49,5;-117,25\n"))
    assert (features.names, features.geometries[0].wkt) == (["Top"], "POINT (-117.25 49.5)")


@given(LONS, LATS, st.sampled_from([",", ", ", " "]), st.booleans())
def test_a_point_reads_with_signs_or_hemispheres(lon, lat, separator, lettered):
    words = [f"{lat!r}", f"{lon!r}"]
    if lettered:
        words = [f"{abs(lat)!r}°{'NS'[lat < 0]}", f"{abs(lon)!r}°{'EW'[lon < 0]}"]
    assert parse_position(separator.join(words)) == pytest.approx((lon, lat), abs=1e-11)


@pytest.mark.parametrize("text", ["", "51", "1,2,3", "nan,3", "fire.kml", "5N,51N"])
def test_other_text_is_not_a_point(text):
    with pytest.raises(InputError, match=r"not a position|may be"):
        parse_position(text)
