"""XML as GIS programs and GPS units write it, with no entity and no namespace."""

from __future__ import annotations

import re
from xml.etree import ElementTree
from xml.parsers import expat

from wetline.errors import InputError
from wetline.formats.gis.limits import AGAIN
from wetline.formats.gis.source import Source
from wetline.formats.text import decode


def parse_xml(data: bytes, kind: str, source: Source, encoding: str | None) -> ElementTree.Element:
    text = declared(data) or decode(data, source, encoding).lstrip()
    if "<!ENTITY" in text:
        raise InputError(f"it defines XML entities, which {kind} has no use for", AGAIN, source)
    # Namespaces are not resolved, since ArcGIS uses prefixes that it never declares.
    tree, parser = ElementTree.TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: tree.start(_local(tag), attributes)
    parser.EndElementHandler = lambda tag: tree.end(_local(tag))
    parser.CharacterDataHandler, parser.buffer_text = tree.data, True
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(f"it is not valid {kind} ({error})", AGAIN, source) from error
    return tree.close()


def declared(data: bytes) -> str | None:
    """The text in the code page that it declares. A claim of Unicode is often untrue."""
    match = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", data, re.IGNORECASE)
    try:
        return data.decode(match[1].decode()) if match else None
    except (LookupError, ValueError):
        return None


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]
