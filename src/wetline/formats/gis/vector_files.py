"""Vector files in a form that is safe to hand to GDAL.

pyogrio lets every driver try a file, and a few formats can name other files or URLs. So text is
parsed and written again, which also settles its encoding, and the rest is checked.
"""

from __future__ import annotations

import json
import re
import sqlite3
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

from pyproj import CRS

from wetline.errors import InputError
from wetline.formats.gis import drivers, extent, gpx, kml, limits, xml_text
from wetline.formats.gis.limits import AGAIN
from wetline.formats.gis.source import Scratch, Source
from wetline.formats.text import decode, spelling_doubt

_MOST_BYTES = {
    "GeoJSON": limits.MAX_TEXT_VECTOR_BYTES,
    "KML": limits.MAX_TEXT_VECTOR_BYTES,
    "GPX": limits.MAX_GPX_BYTES,
}


class VectorFile(NamedTuple):
    name: str  # to open
    source: Source
    crs: CRS | None = None  # where GDAL is not to say
    spelling: str = ""


def openable(source: Source, encoding: str | None = None) -> VectorFile:
    driver = drivers.require(source, drivers.VECTORS)
    if driver in drivers.LAYERED:  # It may hold much besides the layer that is read.
        if driver == "GPKG":
            _check_geopackage(source)
        return VectorFile(str(source.path), source)
    most = _MOST_BYTES.get(driver, limits.MAX_VECTOR_BYTES)
    limits.check(source.path.stat().st_size, most, "bytes", source.label)
    if driver == "ESRI Shapefile":
        if not source.beside(".shx"):
            remedy = "Keep a shapefile's .shp, .shx, .dbf and .prj together."
            raise InputError("its .shx file is missing", remedy, source)
        return VectorFile(str(source.path), source)
    text = b"" if driver == "KMZ" else source.path.read_bytes()
    if driver in ("KML", "KMZ"):
        copy, prefix, crs = _copy(source, ".kmz", kml.as_kmz(source, driver, encoding)), "", None
    elif driver == "GPX":
        data = gpx.as_geojson(text, source, encoding)
        copy, prefix, crs = _copy(source, ".geojson", data), "GeoJSON:", extent.WGS84
    else:
        data, crs = _geojson(text, source, encoding)
        copy, prefix = _copy(source, ".geojson", data), "GeoJSON:"
    doubt = "" if encoding or xml_text.declared(text) else spelling_doubt(text)
    return VectorFile(f"{prefix}{copy.path}", copy, crs, doubt)


def _copy(source: Source, suffix: str, data: bytes) -> Source:
    scratch = Scratch()
    path = scratch.path / (re.sub(r"[^\w -]", "_", source.path.stem) + suffix)
    path.write_bytes(data)
    return replace(source, path=path, scratch=scratch)


def _geojson(data: bytes, source: Source, encoding: str | None) -> tuple[bytes, CRS | None]:
    systems = []

    def without_crs(members: dict[str, Any]) -> dict[str, Any]:
        for key in [key for key in members if key.lower().partition("\0")[0] == "crs"]:
            if isinstance(system := members.pop(key), dict):
                systems.append(system)
        return members

    limits.check(data.count(b"],"), limits.MAX_VERTICES, "vertices", source.label)
    try:
        document = json.loads(decode(data, source, encoding), object_hook=without_crs)
        data = json.dumps(document).encode()
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON ({error})", AGAIN, source) from error
    if not isinstance(document, dict) or "type" not in document:
        remedy = "Export it as GeoJSON (from an ArcGIS service, with f=geojson)."
        raise InputError("it is JSON, but not GeoJSON", remedy, source)
    if not systems:
        return data, None
    about = systems[-1].get("properties")
    name = about.get("name") or about.get("code") if isinstance(about, dict) else None
    if not name:
        cause = "its CRS is a link, and links are not followed"
        raise InputError(cause, "Export it in WGS 84.", source)
    return data, extent.parse_crs(str(name), source)


def _check_geopackage(source: Source) -> None:
    try:
        uri = f"{source.path.as_uri()}?mode=ro&immutable=1"
        with closing(sqlite3.connect(uri, uri=True)) as database:
            entries = database.execute("SELECT name, type, sql FROM sqlite_master").fetchall()
    except sqlite3.Error as error:
        raise InputError(f"it is damaged ({error})", AGAIN, source) from error
    index = r'CREATE VIRTUAL TABLE ("\w[^"]*"|\w+) USING rtree\s*\([\w\s,]*\)'
    for name, kind, sql in entries:
        words = set(re.findall(r"[a-z]+", str(sql).lower()))
        outside = "virtual" in words and "using" in words and not re.fullmatch(index, sql, re.I)
        if outside or (kind == "view" and ("with" in words or "ogr" in words)):
            cause = f"its table {name!r} is virtual, and could point to other files"
            raise InputError(cause, "Export the layer to a new GeoPackage.", source)
