"""The files of a plan, read back by GDAL."""

import json
from collections import Counter

import numpy as np
import pytest
import rasterio
import shapely
from pyogrio import raw
from pyproj import Transformer

from tests.incident.meadow import GRID
from tests.reports.campaign import campaign, renamed
from wetline.reports import palette
from wetline.reports.files import write

NAME = "Peña 山火 '); DROP TABLE x; </name>&"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write(renamed(campaign(), NAME), path := tmp_path_factory.mktemp("plan"))
    return path


def records(path, layer=None):
    meta, _, shapes, columns = raw.read(path, layer=layer)
    assert meta["crs"] == "EPSG:4326"
    rows = zip(shapely.from_wkb(shapes), *columns, strict=True)
    return [dict(zip(("shape", *meta["fields"]), row, strict=True)) for row in rows]


def cells_of(record):
    lon, lat = shapely.get_coordinates(record["shape"]).T
    return np.column_stack(GRID.to_rowcol(lon, lat)).round(1).tolist()


def test_the_geopackage_has_the_nifs_categories_at_the_right_places(folder):
    lines, points = (records(folder / "plan.gpkg", f"Event_{kind}") for kind in ("Line", "Point"))
    line, point = ({each["FeatureCategory"]: each for each in own} for own in (lines, points))
    assert cells_of(line["Planned Dozer Line"]) == [[15, 10], [15, 40]]
    assert cells_of(line["Planned Burnout"]) == [[45, 10], [45, 40]]
    assert cells_of(point["Dip Site"]) == [[5, 15]]
    assert line.keys() >= {"Escape Route", "Access Route", "Management Action Point"}
    assert point.keys() >= {"Drop Point", "Division Break", "Safety Zone", "Staging Area"}
    assert {(each["IncidentName"], each["FeatureStatus"]) for each in lines + points} == {
        (NAME, "Proposed")
    }


def test_the_gpx_has_the_points_and_the_work(folder):
    points = {each["name"]: each for each in records(folder / "plan.gpx", "waypoints")}
    assert (cells_of(points["SZ-1"]), cells_of(points["TP-1"])) == ([[53, 25]], [[37, 25]])
    tracks = {each["name"]: each for each in records(folder / "plan.gpx", "tracks")}
    assert cells_of(tracks[f"1. {NAME}"]) == [[45, 10], [45, 40]]
    assert cells_of(tracks["3. Escape to SZ-2"]) == [[15, 30], [7, 30]]


def test_a_safety_zones_sign_on_the_map_lies_at_its_coordinates(folder):
    with rasterio.open(folder / "map.tif") as picture:
        to_map = Transformer.from_crs(4326, picture.crs, always_xy=True)
        row, col = picture.index(*to_map.transform(*GRID.to_lonlat(53, 25)))
        near = picture.read()[:, row - 30 : row + 31, col - 30 : col + 31].transpose(1, 2, 0)
        pixel_m = picture.res[0]
    sign = np.argwhere(np.abs(near - palette.rgb(palette.SAFETY_ZONE)).max(axis=-1) < 12)
    assert np.abs(sign.mean(axis=0) - 30).max() * pixel_m < 5


def test_a_unit_has_one_feature_however_many_orders(folder):
    features = records(folder / "plan.geojson")
    assert list(Counter(each["type"] for each in features).values()) == [1] * 4
    assert features[0]["then"].startswith("Hold and mop up")


def test_plan_json_gives_each_order_its_division_saving_and_safety(folder):
    document = json.loads((folder / "plan.json").read_text())
    first, second, *_ = orders = document["orders"]
    assert [each["division"] for each in orders] == ["A", "A", "B", "Structure", "Air"]
    assert [each["saves"] for each in orders] == [40, 3, 12.5, 300, 7]
    assert (first["end"], second["start"]) == (
        "2024-07-15T17:00:00-07:00",
        "2024-07-16T08:00:00-07:00",
    )
    assert GRID.cell_at(first["trigger_lon"], first["trigger_lat"]) == (37, 25)
    assert GRID.cell_at(first["escape_lon"], first["escape_lat"]) == (53, 25)
    assert [(each["resource"], each["role"]) for each in document["idle"]] == [
        ("Engine 2", "reserve")
    ]
