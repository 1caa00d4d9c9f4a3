"""Which format a file is in.

GDAL would find that out by itself, but it also knows formats that name other files and URLs, such
as VRT. So it only ever gets a file whose first bytes show one of the formats below.
"""

from __future__ import annotations

import re

from wetline.errors import InputError
from wetline.formats.gis.source import Source, is_geodatabase

RASTERS = {
    "GTiff": "GeoTIFF",
    "AAIGrid": "ASCII grid",
    "LCP": "FARSITE landscape",
    "JP2OpenJPEG": "JPEG 2000",
}
VECTORS = {
    "GeoJSON": "GeoJSON",
    "ESRI Shapefile": "shapefile",
    "GPKG": "GeoPackage",
    "KML": "KML",
    "KMZ": "KMZ",
    "GPX": "GPX",
    "OpenFileGDB": "File Geodatabase",
}
LAYERED = "GPKG", "OpenFileGDB"
VIRTUAL = "it is a virtual data set, which points to other files, and those are not followed"

_BY_TEXT = {
    "AAIGrid": r"\s*(ncols|nrows|xllcorner|xllcenter|cellsize)\s+[-+\d]",
    "VRT": r"\s*<.*(VRTDataset|OGRVRTDataSource|GDAL_WMS|GDALTileIndex)",
    "KML": r"\s*(<[?!].*)?<(\w+:)?kml[\s>]",
    "GPX": r"\s*(<[?!].*)?<(\w+:)?gpx[\s>]",
    "Scenario": r'\s*\{.*"wetline-scenario"',
    "GeoJSON": r"\s*\{",
}


def driver_of(source: Source) -> str | None:
    if not source.path.is_file():
        return "OpenFileGDB" if is_geodatabase(source.path) else None
    head, suffix = source.head(), source.path.suffix.lower()
    if head.startswith((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")):
        return "GTiff"
    if head.startswith(b"\0\0\0\x0cjP  "):
        return "JP2OpenJPEG"
    if head.startswith(b"\0\0\x27\x0a"):
        return "ESRI Shapefile" if suffix == ".shp" else None
    if head.startswith(b"SQLite format 3\0"):
        return "GPKG" if head[68:70] == b"GP" else None
    if head.startswith(b"PK"):
        return "KMZ" if suffix == ".kmz" else None
    if suffix == ".lcp" and head[:4] in (b"\x14\0\0\0", b"\x15\0\0\0"):
        return "LCP"
    text = head.replace(b"\0", b"").decode("ascii", "ignore")  # ASCII in any encoding
    flags = re.IGNORECASE | re.DOTALL
    return next((name for name, start in _BY_TEXT.items() if re.match(start, text, flags)), None)


def is_raster(source: Source) -> bool:
    return driver_of(source) in RASTERS


def is_vector(source: Source) -> bool:
    return driver_of(source) in VECTORS


def require(source: Source, wanted: dict[str, str]) -> str:
    """The file's driver, which must be one of those wanted."""
    driver = driver_of(source)
    if driver is not None and driver in wanted:
        return driver
    *most, last = wanted.values()
    remedy = f"Give a {', '.join(most)} or {last} file."
    if driver == "VRT":
        cause = VIRTUAL
    elif driver in (known := RASTERS | VECTORS):
        needed = "a raster" if wanted is RASTERS else "points, lines or polygons"
        cause = f"its format is {known[driver]}, and this option takes {needed}"
    else:
        cause = "it is in none of the formats that are read here, or it is damaged"
    raise InputError(cause, remedy, source)
