"""Current fire perimeters in the US, from the feature service of NIFC's WFIGS."""

from __future__ import annotations

import json
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import httpx
import msgspec
import shapely
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from wetline.formats.atomic import write_file
from wetline.sources import arcgis
from wetline.sources.area import Area, in_km_from
from wetline.sources.cache import cache_path
from wetline.sources.service import Service

SERVICE = Service(
    "WFIGS",
    "WETLINE_WFIGS_URL",
    "https://services3.arcgis.com/T4QMspbfLg3qTGWY/arcgis/rest/services/"
    "WFIGS_Interagency_Perimeters_Current/FeatureServer/0",
    "give the fire with --observed",
)
CREDIT = "Fire perimeter: National Interagency Fire Center (WFIGS)."
SAME_FIRE_KM = 2.0  # from the point that was asked for

_PAGE, _MOST_PAGES = 50, 20


class _Facts(msgspec.Struct):
    """Times are milliseconds since 1970. Any may be null."""

    name: str | None = msgspec.field(default=None, name="poly_IncidentName")
    surveyed: float | None = msgspec.field(default=None, name="poly_PolygonDateTime")
    edited: float | None = msgspec.field(default=None, name="poly_DateCurrent")
    contained_pct: float | None = msgspec.field(default=None, name="attr_PercentContained")
    contained: float | None = msgspec.field(default=None, name="attr_ContainmentDateTime")
    out: float | None = msgspec.field(default=None, name="attr_FireOutDateTime")
    category: str | None = msgspec.field(default=None, name="attr_IncidentTypeCategory")


class _Feature(msgspec.Struct):
    geometry: dict[str, Any] | None
    properties: _Facts


class _Page(msgspec.Struct):
    features: list[_Feature]
    properties: dict[str, Any] = {}
    more: bool = msgspec.field(default=False, name="exceededTransferLimit")


class MappedPerimeter(NamedTuple):
    name: str
    geometry: BaseGeometry
    time: datetime | None
    is_active: bool  # a wildfire that is not yet contained
    away_km: float
    reach_km: float  # to its furthest side, north to south or east to west

    def stored(self) -> Path:
        """As a file for the ordinary readers."""
        facts = {"name": self.name, "observed": self.time and self.time.isoformat()}
        feature = {"type": "Feature", "geometry": self.geometry.__geo_interface__}
        text = json.dumps(
            {"type": "FeatureCollection", "features": [feature | {"properties": facts}]}
        )
        write_file(path := cache_path("wfigs.geojson", text), text)
        return path


def fetch_perimeters(
    client: httpx.Client, area: Area, lon: float, lat: float
) -> list[MappedPerimeter]:
    """Those that touch the area, the nearest to the point first."""
    try:
        features = [feature for part in area.parts for feature in _features(client, part)]
        found = [_perimeter(feature, lon, lat) for feature in features if feature.geometry]
    except (ShapelyError, AttributeError, LookupError, TypeError) as error:
        raise SERVICE.failure("it sent a perimeter that cannot be read") from error
    areas = {one.geometry: one for one in found if one.geometry.area}
    return sorted(areas.values(), key=lambda one: (one.away_km, -one.geometry.area))


def _features(client: httpx.Client, box: Area) -> Iterator[_Feature]:
    """A page may be shorter than was asked for, and still not be the last."""
    query = {
        "f": "geojson",
        "where": "1=1",
        "geometry": ",".join(f"{edge:.2f}" for edge in box),
        "geometryType": "esriGeometryEnvelope",
        "spatialRel": "esriSpatialRelIntersects",
        "inSR": "4326",
        "outSR": "4326",
        "outFields": ",".join(_Facts.__struct_encode_fields__),
        "geometryPrecision": "6",
        "orderByFields": "OBJECTID",
        "resultRecordCount": str(_PAGE),
    }
    offset = 0
    for _ in range(_MOST_PAGES):
        reply = SERVICE.get(client, "/query", query | {"resultOffset": str(offset)})
        page = arcgis.decoded(SERVICE, reply, _Page)
        yield from page.features
        if not (page.more or page.properties.get("exceededTransferLimit")):
            return
        offset += len(page.features) or _PAGE
    raise SERVICE.failure(f"its list goes on for more than {_MOST_PAGES} pages")


def _perimeter(feature: _Feature, lon: float, lat: float) -> MappedPerimeter:
    facts, now_ms = feature.properties, 1000 * datetime.now(UTC).timestamp()
    drawn = shapely.from_geojson(json.dumps(feature.geometry))
    geometry = shapely.make_valid(drawn, method="structure", keep_collapsed=False)
    # Some surveys are dated in the future, or after the edit that entered them.
    stamps = [ms for ms in (facts.surveyed, facts.edited) if ms and 0 < ms <= now_ms]
    over = facts.contained or facts.out or (facts.contained_pct or 0) >= 100
    flat = in_km_from(geometry, lon, lat)
    return MappedPerimeter(
        " ".join((facts.name or "").split())[:80] or "Unnamed",
        geometry,
        datetime.fromtimestamp(min(stamps) // 1000, UTC) if stamps else None,
        not over and facts.category != "RX",
        flat.distance(shapely.Point(0, 0)),
        max(map(abs, flat.bounds)),
    )
