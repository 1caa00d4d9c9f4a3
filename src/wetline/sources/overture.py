"""Roads, buildings and water from Overture Maps, which publishes GeoParquet and a STAC index.

Its own Python client has fixed addresses and, when the index fails, opens every file on Earth.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import httpx
import msgspec
import numpy as np
import pyogrio
import shapely
from numpy.typing import NDArray
from shapely.errors import ShapelyError

from wetline._extras import require
from wetline.errors import InputError
from wetline.formats.atomic import replacing
from wetline.sources.area import Area
from wetline.sources.cache import cache_path, is_fresh, kept_reply
from wetline.sources.remote_file import RemoteFile
from wetline.sources.service import Reply, Service

_INSTEAD = "give --roads, --buildings and --water"
CATALOG = Service(
    "Overture Maps", "WETLINE_OVERTURE_URL", "https://stac.overturemaps.org", _INSTEAD
)
FILES = Service(
    "Overture Maps",
    "WETLINE_OVERTURE_FILES_URL",
    "https://overturemaps-us-west-2.s3.us-west-2.amazonaws.com",
    _INSTEAD,
)
CREDIT = "© OpenStreetMap contributors and Overture Maps Foundation (ODbL)."
MAX_FEATURES = 1_000_000
MAX_BYTES = 1_000_000_000  # for one layer

_CATALOG_KEEPS_S, _LAYER_KEEPS_S = 86_400.0, 30 * 86_400.0
_DRIVEN = (
    *("motorway", "trunk", "primary", "secondary", "tertiary", "residential", "living_street"),
    *("unclassified", "service", "track", "unknown"),
)
_OPEN_WATER = "ocean", "lake", "reservoir", "pond", "river", "canal", "water"
_SMALLEST_POND_M2 = 2500.0
_M_PER_DEGREE = 111_200.0

Shapes = NDArray[Any]


class _Catalog(msgspec.Struct):
    latest: str


class Layer(NamedTuple):
    kind: str  # Overture's type of feature
    columns: tuple[str, ...]
    shapes: Callable[[Any], Shapes]
    note: str


def _column(table: Any, name: str) -> NDArray[Any]:
    return np.array(table[name].to_pylist(), object)


def _roads(table: Any) -> Shapes:
    driven = (_column(table, "subtype") == "road") & np.isin(_column(table, "class"), _DRIVEN)
    return np.asarray(shapely.from_wkb(_column(table, "geometry")[driven]))


def _buildings(table: Any) -> Shapes:
    """Only their middles count, so their outlines are not fetched."""
    from wetline.sources.geoparquet import boxes_of

    west, south, east, north = boxes_of(table)
    return np.asarray(shapely.points((west + east) / 2, (south + north) / 2))


def _water(table: Any) -> Shapes:
    wet = np.isin(_column(table, "subtype"), _OPEN_WATER)
    wet &= ~_column(table, "is_intermittent").astype(bool)
    shapes = np.asarray(shapely.from_wkb(_column(table, "geometry")[wet]))
    narrowing = np.cos(np.radians(shapely.bounds(shapes)[:, 1]))
    return shapes[shapely.area(shapes) * narrowing * _M_PER_DEGREE**2 >= _SMALLEST_POND_M2]


LAYERS = {
    "roads": Layer(
        "segment",
        ("geometry", "subtype", "class"),
        _roads,
        "Roads include forest tracks. Gates, weak bridges and tunnels are not known.",
    ),
    "buildings": Layer(
        "building",
        (),
        _buildings,
        "Buildings are counted from a world map, sheds included. Nobody in them is counted.",
    ),
    "water": Layer(
        "water",
        ("geometry", "subtype", "is_intermittent"),
        _water,
        "Any lasting water of a quarter of a hectare counts, whatever its depth today.",
    ),
}


def fetch_layer(client: httpx.Client, area: Area, name: str) -> Path | None:
    """One of `LAYERS` as a GeoPackage, or None if the area has none."""
    path = cache_path(f"{name}.gpkg", FILES.url, area)
    if is_fresh(path, _LAYER_KEEPS_S):
        return path
    require("overture", "reading it")
    import pyarrow

    try:
        shapes = np.concatenate([np.empty(0, object), *_shapes(client, area, name)])
    except InputError:
        raise
    except (pyarrow.ArrowException, ShapelyError, OSError, LookupError, ValueError) as error:
        raise FILES.failure("its files cannot be read") from error
    cuts = (shapely.clip_by_rect(shapes, *part) for part in area.parts)
    shapes = np.concatenate(
        [cut[shapely.is_geometry(cut) & ~shapely.is_empty(cut)] for cut in cuts]
    )
    if not shapes.size:
        return None
    with replacing(path) as temporary:
        temporary.unlink(missing_ok=True)
        layout = {"layer": name, "crs": "EPSG:4326", "geometry_type": "Unknown"}
        pyogrio.raw.write(temporary, shapely.to_wkb(shapes), [], [], SPATIAL_INDEX="NO", **layout)
    return path


def _shapes(client: httpx.Client, area: Area, name: str) -> Iterator[Shapes]:
    from wetline.sources.geoparquet import read_rows

    layer, count, spent = LAYERS[name], 0, 0
    for key in _keys(client, area, layer.kind):
        if not (file := RemoteFile(FILES, client, key)).exists:
            raise FILES.failure("a file in its index is missing")
        for table in read_rows(file, area, layer.columns):
            if (count := count + len(table)) > MAX_FEATURES or spent + file.fetched > MAX_BYTES:
                limit = f"{MAX_FEATURES:,} features or {MAX_BYTES // 1_000_000:,} MB"
                raise FILES.failure(f"the area has more than {limit}", "Give a smaller --radius")
            yield layer.shapes(table)
        spent += file.fetched


def _keys(client: httpx.Client, area: Area, kind: str) -> list[str]:
    """The files that touch the area. The names of links change, so any link serves."""
    from wetline.sources.geoparquet import touching

    release = kept_reply(
        cache_path("overture.json", CATALOG.url),
        _CATALOG_KEEPS_S,
        lambda: CATALOG.get(client, "/catalog.json"),
        _release,
    )
    index = kept_reply(
        cache_path("overture.parquet", CATALOG.url, release),
        _LAYER_KEEPS_S,
        lambda: CATALOG.get(client, f"/{release}/collections.parquet"),
        _index,
    )
    key = re.compile(rf"/release/[\d.-]+/theme=\w+/type={kind}/\w[\w.-]*")
    if not key.search(str(index["assets"].to_pylist())):
        raise CATALOG.failure(f"its index lists no files of the type {kind}")
    return sorted(set(key.findall(str(touching(index, area)["assets"].to_pylist()))))


def _release(reply: Reply) -> str:
    if not re.fullmatch(r"\d{4}-\d\d-\d\d\.\d+", latest := CATALOG.decoded(reply, _Catalog).latest):
        raise CATALOG.failure("its catalogue names no release")
    return latest


def _index(reply: Reply) -> Any:
    import pyarrow.parquet

    if reply.status != 200:
        raise CATALOG.refusal(reply)
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(reply.body), pre_buffer=False)
    return file.read(["bbox", "assets"], use_threads=False).select(["bbox", "assets"])
