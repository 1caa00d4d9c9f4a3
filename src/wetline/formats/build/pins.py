"""An order as it is typed, in --pin or in a table of units."""

from __future__ import annotations

import re
from typing import cast, get_args

import shapely

from wetline.errors import InputError
from wetline.formats.gis import extent, positions
from wetline.formats.gis.features import ReadingHints
from wetline.formats.tables.numbers import is_missing
from wetline.formats.text import fold, quoted
from wetline.scenario.fleet import Pin
from wetline.scenario.orders import Task

_FORMS = "Write protect LAT,LON, or direct LAT,LON, or line LAT,LON LAT,LON, or none."
_WAY = re.compile(r"(anti|counter)?-?clockwise$", re.IGNORECASE)


def parse_pin(text: str, hints: ReadingHints) -> Pin | None:
    """Read "protect LAT,LON", "direct LAT,LON [anticlockwise]" or "line LAT,LON LAT,LON ..."."""
    if is_missing(text) or fold(text) == "none":
        return None
    task, rest = [*re.split(r"[\s,;:]+", text.strip(), maxsplit=1), ""][:2]
    if (task := task.lower()) not in get_args(Task):
        raise InputError(f"{quoted(text)} is not an order", _FORMS)
    way = _WAY.search(rest) if task == "direct" else None
    rest = rest[: way.start() if way else None].strip(" ,;")
    try:
        if task == "line":
            corners = positions.parse_path(rest, hints.metres_in, hints.area)
        else:
            corners = [positions.parse_position(rest, hints.metres_in, hints.area)]
    except InputError as error:
        remedy = _FORMS if error.remedy == positions.FORMS else error.remedy
        raise InputError(f"{quoted(text)} is not an order: {error.cause}", remedy) from error
    for corner in map(shapely.Point, corners):
        if hints.area is not None and not hints.area.intersects(corner):
            raise extent.off_the_map("the order", corner, hints.area, "")
    return Pin(cast(Task, task), tuple(corners), not (way and way[1]))
