"""Points and lines as GPX 1.1, for GPS units."""

from __future__ import annotations

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

import shapely

from wetline.formats.export.features import Feature, tidy
from wetline.formats.export.xml_text import add_text

_TAGS = {"name": "name", "description": "desc", "category": "type"}  # in the schema's order
_EASTMOST = 179.999999  # The schema leaves out 180.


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
        shape = tidy(feature.geometry)
        parts = [shapely.get_coordinates(part).tolist() for part in shapely.get_parts(shape)]
        is_point = shape.geom_type == "Point"
        element = (
            SubElement(root, "wpt", _at(*parts[0][0])) if is_point else SubElement(root, "trk")
        )
        for key, tag in _TAGS.items():
            if value := feature.properties.get(key):
                add_text(element, tag, value)
        for part in () if is_point else parts:
            SubElement(element, "trkseg").extend(Element("trkpt", _at(*xy)) for xy in part)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _at(lon: float, lat: float) -> dict[str, str]:
    return {"lat": f"{lat:.6f}", "lon": f"{min(lon, _EASTMOST):.6f}"}
