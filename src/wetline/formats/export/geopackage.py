"""Layers of shapes as a GeoPackage (OGC 12-128, version 1.2).

It is written as plain SQLite, since loading a second GDAL to do so takes longer than all of a
plan's other exports together.
"""

from __future__ import annotations

import sqlite3
import struct
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from wetline.formats.export.features import Feature, Value, tidy

_WGS84 = 4326
_TYPES = {str: "TEXT", int: "INTEGER", float: "REAL", datetime: "DATETIME"}
_GATHER: dict[str, Callable[..., Any]] = {
    "Point": shapely.multipoints,
    "LineString": shapely.multilinestrings,
    "Polygon": shapely.multipolygons,
}
_SCHEMA = """
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10200;
PRAGMA synchronous = OFF;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT
);
CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
    srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id)
);
CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name)
);
INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
"""


class FeatureTable(NamedTuple):
    """One layer. Properties that are not among `fields` are left out, and missing ones are null.

    The names of the layer and its fields become SQL, so they must be the program's own.
    """

    name: str
    geometry_type: str
    fields: Mapping[str, type]  # str, int, float, or datetime for text in ISO 8601
    features: Sequence[Feature]


def geopackage(*tables: FeatureTable) -> bytes:
    """In WGS 84. Times are stored in UTC, as the standard demands."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "layers.gpkg")
        with closing(sqlite3.connect(path)) as database, database:
            database.executescript(_SCHEMA)
            database.execute(
                "INSERT INTO gpkg_spatial_ref_sys VALUES ('WGS 84', ?, 'EPSG', ?, ?, NULL)",
                (_WGS84, _WGS84, CRS(_WGS84).to_wkt("WKT1_GDAL")),
            )
            for table in tables:
                _add(database, table)
        return path.read_bytes()


def _add(database: sqlite3.Connection, table: FeatureTable) -> None:
    name, kind, fields, features = table
    shapes = [tidy(feature.geometry) for feature in features]
    if kind.startswith("Multi") or any(own.geom_type != kind for own in shapes):  # cut at 180°
        single = kind.removeprefix("Multi")
        kind, shapes = f"Multi{single}", [_GATHER[single](shapely.get_parts(own)) for own in shapes]
    columns = "".join(f', "{key}" {_TYPES[own]}' for key, own in fields.items())
    database.execute(
        f'CREATE TABLE "{name}" '
        f"(fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind.upper()}{columns})"
    )
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id, "
        "min_x, min_y, max_x, max_y) VALUES (?, 'features', ?, ?, ?, ?, ?, ?)",
        (name, name, _WGS84, *(shapely.total_bounds(shapes).tolist() if shapes else [None] * 4)),
    )
    database.execute(
        "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)",
        (name, kind.upper(), _WGS84),
    )
    database.executemany(
        f'INSERT INTO "{name}" VALUES (NULL, ?{", ?" * len(fields)})',
        (
            (_blob(shape), *(_stored(one.properties.get(key), own) for key, own in fields.items()))
            for shape, one in zip(shapes, features, strict=True)
        ),
    )


def _blob(shape: BaseGeometry) -> bytes:
    """The header says: little-endian, no envelope, and perhaps empty."""
    header = struct.pack("<2sBBi", b"GP", 0, 1 | shape.is_empty << 4, _WGS84)
    return header + shapely.to_wkb(shape, byte_order=1)


def _stored(value: Value, kind: type) -> Value:
    if value is None:
        return None
    if kind is datetime:
        return f"{datetime.fromisoformat(str(value)).astimezone(UTC):%Y-%m-%dT%H:%M:%S}.000Z"
    return str(value).replace("\0", " ") if kind is str else kind(value)
