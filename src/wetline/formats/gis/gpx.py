"""A GPS unit's waypoints, routes and tracks."""

from __future__ import annotations

import json
import math
from typing import Any
from xml.etree.ElementTree import Element

from wetline.errors import InputError
from wetline.formats.gis.limits import AGAIN
from wetline.formats.gis.source import Source
from wetline.formats.gis.xml_text import parse_xml
from wetline.formats.text import quoted


def as_geojson(data: bytes, source: Source, encoding: str | None) -> bytes:
    """A track has the time of its last fix, and a line for each stretch between two pauses."""
    root, features = parse_xml(data, "GPX", source, encoding), []
    for item in root:
        if item.tag == "wpt":
            features.append(_feature(item, "Point", _fix(item, source)))
        elif item.tag in ("trk", "rte"):
            stretches = (
                [_fix(fix, source) for fix in stretch if fix.tag in ("trkpt", "rtept")]
                for stretch in item.findall("trkseg") or [item]
            )
            if lines := [stretch for stretch in stretches if len(stretch) > 1]:
                features.append(_feature(item, "MultiLineString", lines))
    if not features:
        raise InputError("it holds no waypoint, route or track", "Export it again.", source)
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _feature(item: Element, kind: str, coordinates: object) -> dict[str, Any]:
    times = [text for time in item.iter("time") if (text := (time.text or "").strip())]
    time = times[-1] if times else ""
    if time[-3:-2] == ":" == time[-6:-5] or time[-4:-3] == ".":
        time += "Z" * time[-1].isdigit()  # GPX keeps UTC, whether it says so or not.
    properties = {"name": item.findtext("name"), "time": time or None}
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _fix(point: Element, source: Source) -> tuple[float, float]:
    texts = point.get("lon", ""), point.get("lat", "")
    try:
        lon, lat = (float(text.replace(",", ".")) for text in texts)
    except ValueError:
        lon = lat = math.nan
    if not (abs(lon) <= 180 and abs(lat) <= 90):
        cause = f"a point has the latitude {quoted(texts[1])} and the longitude {quoted(texts[0])}"
        raise InputError(cause, AGAIN, source)
    return lon, lat
