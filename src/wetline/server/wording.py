"""Messages in the page's terms.

The rest of Wetline writes for the command line, and names its flags. Every sentence that leaves
the server passes through `for_the_page`, which names the form's fields and kinds of file instead.
"""

from __future__ import annotations

import re
from typing import Annotated

from pydantic import AfterValidator

from wetline.formats.build.inputs import OPTIONS
from wetline.incident.timeline.form.details import TYPED

# Fields and files that are not here are called after their flags.
_FIELDS = {
    "place": "Place",
    "zone": "Time zone",
    "hours": "Length of the run",
    "step": "Time interval",
    "crs": "Coordinate system",
    "radius": "Map radius",
    "wind_from": "Wind from",
    "ffmc": "FFMC",
    "bui": "BUI",
    "ndvi_unit": "NDVI unit",
    "reflectance": "Offset of the satellite bands",
    "hourly_ffmc": "Hourly FFMC",
    "moisture": "Fuel moisture",
    "weather_zone": "Time zone of the weather",
    "spread": "Spread model",
    "cost_hectare": "Loss for a hectare",
    "cost_hour": "Loss for an hour alight",
    "cost_person": "Loss for a person",
    "cost_building": "Loss for a building",
}
_FILES = {
    "fuel": "a fuel map",
    "from_": "a whole data set",
    "lookup": "a lookup table",
    "weather": "a weather file",
    "ignition": "an ignition",
    "observed": "an observed perimeter",
    "burned": "burned ground",
    "values": "a file of places",
    "fleet": "a table of units",
    "resources": "the list of units",
    "pin": "an order by hand",
    "closed": "a no-go area",
    "red": "a red band",
    "near_infrared": "a near-infrared band",
    "around": "“Fetch open data”",
}
_COMMANDS = {"new": "the form for a new incident", "update": "the incident's details"}
_SOURCES = {"ignition": "place", "around": "place"}  # flags that the form's own fields stand for

_START = r"(?<![\w/.-])--"
_FLAG = re.compile(rf"{_START}([a-z][a-z-]*)(?![\w-]*\.\w)(?: (?:LAT,LON|KM|PATH|H)\b)?")
_EXAMPLE = re.compile(rf"\b(as in|like) {_START}[a-z-]+ ")
_WITH = re.compile(rf"{_START}([a-z-]+) with ")
_COMMAND = re.compile(r"`wetline ([a-z]+)[^`]*`")
_INSTALL = re.compile(r"\b(pip|pipx|uv|conda)\b[^.]*\binstall\b")
_LEFT = re.compile(rf"`wetline |\bcommand line\b|{_START}[a-z][a-z-]*(?![\w-]*\.\w)")
_SENTENCE_END = re.compile(r"(?<=[.!?]) (?=[A-Z`-])")


def label_of(keyword: str) -> str:
    return _FIELDS.get(keyword) or keyword.replace("_", " ").capitalize()


def for_the_page(text: str) -> str:
    """A sentence whose advice has no counterpart on the page is left out."""
    if not _LEFT.search(text) and not _INSTALL.search(text):
        return text
    first, *rest = map(_reworded, _SENTENCE_END.split(text))
    return " ".join([first, *(one for one in rest if not _LEFT.search(one))])


Said = Annotated[str, AfterValidator(for_the_page)]


def fields_named(text: str) -> list[str]:
    """The form's fields that a message speaks of, in its order."""
    keywords = (_keyword(match[1]) for match in _FLAG.finditer(text))
    return [_SOURCES.get(one, one) for one in keywords if one in TYPED or one in _SOURCES]


def _reworded(sentence: str) -> str:
    if _INSTALL.search(sentence):
        return "Ask whoever installed Wetline to add it."
    text = _COMMAND.sub(lambda match: _COMMANDS.get(match[1], match[0]), sentence)
    text = _EXAMPLE.sub(r"\1 ", text)
    text = _WITH.sub(lambda match: match[0] if _keyword(match[1]) in TYPED else "", text)
    text = _FLAG.sub(_named, text)
    return text[0].upper() + text[1:] if sentence.startswith(("--", "`")) else text


def _named(match: re.Match[str]) -> str:
    keyword = _keyword(match[1])
    if keyword in TYPED:
        return f"“{label_of(keyword)}”"
    if keyword in _FILES or keyword in OPTIONS:
        return _FILES.get(keyword) or f"a file of {keyword.replace('_', ' ')}"
    return match[0]


def _keyword(flag: str) -> str:
    return "from_" if flag == "from" else flag.replace("-", "_")
