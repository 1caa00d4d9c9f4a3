"""KML and KMZ, rewritten as one plain document."""

from __future__ import annotations

import html
import io
import re
import zipfile
from xml.etree import ElementTree

from wetline.errors import InputError
from wetline.formats.gis import limits
from wetline.formats.gis.source import Source, open_zip
from wetline.formats.gis.xml_text import parse_xml

_PLACEMARK_PARTS = {"name", "Point", "LineString", "LinearRing", "Polygon", "MultiGeometry"}
_TABLE_ROW = re.compile(r"<td>([^<]+)</td>\s*<td>([^<]*)</td>")
_MAX_DEPTH = 30


def as_kmz(source: Source, driver: str, encoding: str | None) -> bytes:
    """One document in a new archive, which only the KML driver takes for its own."""
    if driver == "KML":
        documents = [source.path.read_bytes()]
    else:
        with open_zip(source) as archive:
            members = [m for m in archive.infolist() if m.filename.lower().endswith(".kml")]
            size = sum(member.file_size for member in members)
            limits.check(size, limits.MAX_TEXT_VECTOR_BYTES, "bytes when unpacked", source.label)
            documents = [archive.read(member) for member in members]
    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    whole = ElementTree.SubElement(root, "Document")
    for document in documents:
        limits.check(document.count(b",") // 2, limits.MAX_VERTICES, "vertices", source.label)
        _gather(parse_xml(document, "KML", source, encoding), whole, source)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("doc.kml", ElementTree.tostring(root, "utf-8"))
    return packed.getvalue()


def _gather(document: ElementTree.Element, whole: ElementTree.Element, source: Source) -> None:
    """Move the placemarks of every folder into one layer, and leave styles and links behind."""
    for placemark in list(document.iter("Placemark")):
        kept = ElementTree.SubElement(whole, "Placemark")
        kept.extend(part for part in placemark if part.tag in _PLACEMARK_PARTS)
        if fixes := [",".join((fix.text or "").split()) for fix in placemark.iter("coord")]:
            line = ElementTree.SubElement(kept, "LineString")  # from a phone's gx:Track
            ElementTree.SubElement(line, "coordinates").text = " ".join(fixes)
        fields = ElementTree.SubElement(kept, "ExtendedData")
        for name, value in _attributes(placemark).items():
            data = ElementTree.SubElement(fields, "Data", name=name)
            ElementTree.SubElement(data, "value").text = value
        if _depth(kept) > _MAX_DEPTH:
            raise InputError("its shapes are nested too deeply", limits.AGAIN, source)


def _attributes(placemark: ElementTree.Element) -> dict[str, str]:
    """ArcGIS writes a feature's attributes only as a table in its description."""
    rows = _TABLE_ROW.findall(placemark.findtext("description", ""))
    found = {html.unescape(name): html.unescape(value) for name, value in rows}
    for field in (*placemark.iter("SimpleData"), *placemark.iter("Data")):
        found[field.get("name", "")] = field.findtext("value", field.text or "")
    times = [time.text or "" for time in placemark.iter("when")]
    found["when"] = times[-1] if times else placemark.findtext(".//begin", "")
    return {name: value for name, value in found.items() if name and value and value != "<Null>"}


def _depth(element: ElementTree.Element) -> int:
    level, depth = [element], 0
    while level := [child for parent in level for child in parent]:
        depth += 1
    return depth
