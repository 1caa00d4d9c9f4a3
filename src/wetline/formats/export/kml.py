"""Shapes as KML, for Google Earth and field apps."""

from __future__ import annotations

import html
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

import shapely
from shapely.geometry.base import BaseGeometry

from wetline.formats.export.features import Feature, tidy
from wetline.formats.export.xml_text import add_text


def kml(title: str, features: Sequence[Feature], note: str = "") -> bytes:
    """A placemark for each feature. Its properties `name` and `time` (ISO 8601) label it and put
    it on the viewer's time slider."""
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    add_text(document, "name", title)
    add_text(document, "description", html.escape(note))
    for feature in features:
        _placemark(SubElement(document, "Placemark"), feature)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _placemark(mark: Element, feature: Feature) -> None:
    known = {key: value for key, value in feature.properties.items() if value is not None}
    add_text(mark, "name", known.pop("name", ""))
    # Viewers read a description as HTML, so it is escaped once more than the rest.
    lines = (html.escape(f"{key}: {value}", quote=False) for key, value in known.items())
    add_text(mark, "description", "<br>".join(lines))
    if "time" in known:
        add_text(SubElement(mark, "TimeSpan"), "begin", known["time"])
    style = SubElement(mark, "Style")
    blue_green_red = feature.colour[5:7] + feature.colour[3:5] + feature.colour[1:3]
    for part, opacity in (("IconStyle", "ff"), ("LineStyle", "ff"), ("PolyStyle", "26")):
        add_text(SubElement(style, part), "color", opacity + blue_green_red)
    add_text(style[1], "width", 3)
    data = SubElement(mark, "ExtendedData")
    for key, value in known.items():
        add_text(SubElement(data, "Data", name=key), "value", value)
    _shape(mark, tidy(feature.geometry))


def _shape(parent: Element, geometry: BaseGeometry) -> None:
    if isinstance(geometry, shapely.Polygon):
        polygon = SubElement(parent, "Polygon")
        _shape(SubElement(polygon, "outerBoundaryIs"), geometry.exterior)
        for hole in geometry.interiors:
            _shape(SubElement(polygon, "innerBoundaryIs"), hole)
    elif isinstance(geometry, shapely.Point | shapely.LineString):
        element = SubElement(parent, geometry.geom_type)
        if geometry.geom_type == "LineString":
            add_text(element, "tessellate", 1)  # so that it follows the ground
        points = shapely.get_coordinates(geometry).tolist()
        add_text(element, "coordinates", " ".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points))
    else:
        group = SubElement(parent, "MultiGeometry")
        for part in shapely.get_parts(geometry):
            _shape(group, part)
