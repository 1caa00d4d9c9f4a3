"""Users' text inside XML."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element, SubElement

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def add_text(parent: Element, tag: str, value: object) -> None:
    """Characters that XML cannot hold become spaces."""
    SubElement(parent, tag).text = _NOT_XML.sub(" ", str(value))
