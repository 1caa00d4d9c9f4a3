"""Points and lines as GPX 1.1, for GPS units."""

from __future__ import annotations

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

import shapely

from wetline.formats.export.features import Feature
from wetline.formats.export.xml_text import add_text

_TAGS = {"name": "name", "description": "desc", "category": "type"}  # in the schema's order


def gpx(title: str, features: Sequence[Feature], note: str = "") -> bytes:
    """Points become waypoints, and lines tracks, which a GPS unit does not reroute along roads.

    Of the properties, `name`, `description` and `category` are kept.
    """
    root = Element(
        "gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator="Wetline"
    )
    about = SubElement(root, "metadata")
    add_text(about, "name", title)
    add_text(about, "desc", note)
    for feature in sorted(features, key=lambda each: each.geometry.geom_type != "Point"):
        vertices = [_at(*xy) for xy in shapely.get_coordinates(feature.geometry).tolist()]
        is_point = feature.geometry.geom_type == "Point"
        element = SubElement(root, "wpt", vertices[0]) if is_point else SubElement(root, "trk")
        for key, tag in _TAGS.items():
            if value := feature.properties.get(key):
                add_text(element, tag, value)
        if not is_point:
            SubElement(element, "trkseg").extend(Element("trkpt", each) for each in vertices)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _at(lon: float, lat: float) -> dict[str, str]:
    return {"lat": f"{lat:.6f}", "lon": f"{(round(lon, 6) + 180) % 360 - 180:.6f}"}
