"""What comes from the field: typed positions, GPS tracks, and names in old code pages."""

from datetime import UTC, datetime

import numpy as np
import pyogrio
import pytest
import shapely

from tests.formats import maps
from wetline.errors import InputError
from wetline.formats.build.values import MAX_PLACES
from wetline.formats.gis.observed import area_ha, read_observed

# The middle of cell (20, 20) is at 500,050 m east and 5,499,950 m north, in UTM's zone 11.
LON, LAT = maps.lonlat(20, 20)
MINUTES = f"49°{(LAT - 49) * 60:.3f}'N", f"116°{(-LON - 116) * 60:.3f}'W"
TYPED = [
    " ".join(MINUTES),
    f"{LAT:.4f}° N, {-LON:.4f}° W",
    f"{LAT:.4f}; {LON:.4f}".replace(".", ","),
    f"POINT ({LON:.4f} {LAT:.4f})",
    "11U NQ 00050 99950",
    "11U 500050 5499950",
    "500050, 5499950",
]
RADIUS_CELLS = 4  # 50.3 ha


def track(turns, fixes=80):
    angles = np.linspace(0, 2 * np.pi * turns, fixes)
    rows, cols = 20 + RADIUS_CELLS * np.sin(angles), 20 + RADIUS_CELLS * np.cos(angles)
    return np.column_stack(maps.lonlat(rows, cols))


def gpx(path, *stretches):
    fix = '<trkpt lat="{1}" lon="{0}"><time>2024-08-15T19:30:00Z</time></trkpt>'
    body = "".join(
        f"<trkseg>{''.join(fix.format(*xy) for xy in one)}</trkseg>" for one in stretches
    )
    head = '<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">'
    return maps.text(path, f"{head}<trk><name>Edge</name>{body}</trk></gpx>")


@pytest.mark.parametrize("text", TYPED)
def test_a_typed_position_serves_in_options_and_tables(tmp_path, text):
    fleet = maps.text(tmp_path / "a.csv", f"name\ttype\tposition\nA\thotshot\t{text}\n")
    places = maps.text(tmp_path / "b.csv", f"name\tcoordinates\nHut\t{text}\n")
    inputs = {"ignition": text, "fleet": fleet, "values": places, "pin": f"A=protect {text}"}
    scenario = maps.build(tmp_path, **inputs).scenario
    (unit,), (place,), (spark,) = scenario.fleet.units, scenario.values.places, scenario.ignitions
    points = (
        (unit.lon, unit.lat),
        unit.pin.path[0],
        place.geometry.coords[0],
        spark.geometry.coords[0],
    )
    assert [scenario.grid.cell_at(*point) for point in points] == [(20, 20)] * 4


@pytest.mark.parametrize(
    "table",
    [
        "name;Lat;Long\nHut;{};{}".format(*MINUTES),
        "name;Easting;Northing\nHut;500050;5499950",
        "name;X;Y\nHut;500050,0;5499950,0",
        f"name;WKT\nHut;POINT ({LON} {LAT})",
    ],
)
def test_a_position_in_two_columns(tmp_path, table):
    scenario = maps.build(tmp_path, values=maps.text(tmp_path / "a.csv", table)).scenario
    assert scenario.grid.cell_at(*scenario.values.places[0].geometry.coords[0]) == (20, 20)


def test_swapped_degrees_are_not_taken_for_thousands_of_metres(tmp_path):
    with pytest.raises(InputError, match="swapped"):
        maps.build(tmp_path, ignition="-116.999,49.652")


def test_a_missing_file_is_not_called_a_bad_position(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        maps.build(tmp_path, ignition="fire_2025.kml")


@pytest.mark.parametrize("turns", [0.995, 1, 1.1])
def test_a_track_round_a_fire_counts_beside_a_spot_fire(tmp_path, turns):
    path = maps.geojson(
        tmp_path / "a.json", shapely.LineString(track(turns)), maps.block(2, 30, 3, 31)
    )
    built = maps.build(tmp_path, ignition=None, observed=path)
    assert area_ha(built.observations[0].geometry) == pytest.approx(51.3, rel=0.01)
    assert built.warnings == ()


def test_a_gpx_track_with_a_pause_is_a_perimeter_with_its_time(tmp_path):
    fixes = track(0.99)
    (seen,) = read_observed(gpx(tmp_path / "a.gpx", fixes[:30], fixes[31:])).observations
    assert area_ha(seen.geometry) == pytest.approx(50.3, rel=0.01)
    assert (seen.name, seen.time) == ("Edge", datetime(2024, 8, 15, 19, 30, tzinfo=UTC))


def test_the_jitter_of_many_fixes_neither_hides_a_gap_nor_loses_the_area(tmp_path):
    jitter = np.random.default_rng(0).normal(0, 3e-5, (4000, 2))  # about 3 m
    (seen,) = read_observed(gpx(tmp_path / "a.gpx", track(1, 4000) + jitter)).observations
    assert area_ha(seen.geometry) == pytest.approx(50.3, rel=0.03)
    with pytest.raises(InputError, match="no perimeter"):
        read_observed(gpx(tmp_path / "a.gpx", track(0.5, 4000) + jitter))


def test_fixes_in_a_table_are_a_track_unless_they_are_in_no_order(tmp_path):
    def table(fixes):
        return maps.text(tmp_path / "a.csv", "lon,lat\n" + "".join(f"{x},{y}\n" for x, y in fixes))

    seen = read_observed(table(track(0.99)))
    assert area_ha(seen.observations[0].geometry) == pytest.approx(50.3, rel=0.01)
    assert "joined in their order" in seen.warnings[0]
    with pytest.raises(InputError, match="only 80 points"):
        read_observed(table(np.random.default_rng(0).permutation(track(0.99))))


def test_merged_footprints_count_one_by_one(tmp_path):
    merged = shapely.MultiPolygon([maps.block(20, col, 20.1, col + 0.1) for col in (22, 24, 26)])
    winged = shapely.MultiPolygon([maps.block(9, col, 9.1, col + 0.1) for col in (9, 9.2)])
    built = maps.build(tmp_path, buildings=maps.geojson(tmp_path / "a.json", merged, winged))
    assert built.scenario.values.buildings.sum() == 4


def test_a_wide_gap_is_warned_of_and_an_open_line_is_no_perimeter(tmp_path):
    assert "a track lacks" in read_observed(gpx(tmp_path / "a.gpx", track(0.85))).warnings[0]
    with pytest.raises(InputError, match="no perimeter"):
        read_observed(gpx(tmp_path / "a.gpx", track(0.4)))


def test_a_track_also_serves_for_burned_and_closed_areas(tmp_path):
    path = gpx(tmp_path / "a.gpx", track(0.99))
    scenario = maps.build(tmp_path, ignition=maps.latlon(10, 10), burned=path, closed=path).scenario
    assert scenario.burned.sum() == pytest.approx(50, abs=5)
    assert area_ha(scenario.fleet.closed[0]) == pytest.approx(50.3, rel=0.01)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1253", ["ΜΑΤΙ", "Πεντέλη"]),
        ("cp1251", ["Ми-8", "Сосновка"]),
        ("cp932", ["ヘリ1", "消防車"]),
        ("cp1250", ["Łódź", "Śnieżka"]),
        ("cp1254", ["Muğla", "Çanakkale"]),
    ],
)
def test_units_keep_their_names_in_any_code_page(tmp_path, encoding, names):
    rows = "".join(f"{name},helicopter,{maps.latlon(30, 30)}\n" for name in names)
    (path := tmp_path / "a.csv").write_bytes(f"name,type,lat,lon\n{rows}".encode(encoding))
    assert [one.name for one in maps.build(tmp_path, fleet=path).scenario.fleet.units] == names


def test_a_name_too_short_to_tell_is_warned_of_and_an_option_settles_it(tmp_path):
    text = f"name,type,lat,lon\nЯ1,helicopter,{maps.latlon(30, 30)}\n"
    (path := tmp_path / "a.csv").write_bytes(text.encode("cp1251"))
    assert "--encoding" in maps.build(tmp_path, fleet=path).warnings[0]
    built = maps.build(tmp_path, fleet=path, encoding="windows-1251")
    assert (built.scenario.fleet.units[0].name, built.warnings) == ("Я1", ())


def shapefile(path, shape, encoding, **fields):
    columns = [np.array([value], object) for value in fields.values()]
    how = {"crs": "EPSG:4326", "geometry_type": shape.geom_type, "encoding": encoding}
    pyogrio.raw.write(path, shapely.to_wkb([shape]), columns, list(fields), **how)
    return path


@pytest.mark.parametrize(
    ("encoding", "stated"), [("UTF-8", False), ("CP1251", False), ("CP866", True)]
)
def test_a_shapefile_keeps_its_names_with_or_without_a_cpg_file(tmp_path, encoding, stated):
    path = shapefile(tmp_path / "a.shp", shapely.Point(LON, LAT), encoding, name="Сосновка")
    if not stated:
        path.with_suffix(".cpg").unlink()
    assert maps.build(tmp_path, values=path).scenario.values.places[0].name == "Сосновка"


def test_a_field_name_cut_inside_a_letter_is_no_damage_and_effis_has_dates(tmp_path):
    fields = {"surface_mx": "1", "FIREDATE": "2024-08-12", "LASTUPDATE": "2024-08-15 10:31:07.123"}
    path = shapefile(tmp_path / "a.shp", maps.block(0, 0, 5, 5), "UTF-8", **fields)
    table = path.with_suffix(".dbf")
    table.write_bytes(table.read_bytes().replace(b"surface_mx", b"surface_m\xc2"))
    (seen,) = read_observed(path, UTC).observations
    assert seen.time.replace(microsecond=0) == datetime(2024, 8, 15, 10, 31, 7, tzinfo=UTC)


def test_of_too_many_places_the_nearest_keep_their_names_and_all_count(tmp_path):
    cells = [(row, col) for row in range(10, 35) for col in range(10, 30)] + [(0, 39)]
    rows = "".join(f"Farm {row} {col},{maps.latlon(row, col)},2\n" for row, col in cells[::-1])
    built = maps.build(
        tmp_path, values=maps.text(tmp_path / "a.csv", f"name,lat,lon,people\n{rows}")
    )
    kept = {place.name for place in built.scenario.values.places}
    assert (len(kept), "Farm 0 39" in kept) == (MAX_PLACES, False)
    assert built.scenario.values.people.sum() == 1002
    assert "501 places" in built.warnings[0]
