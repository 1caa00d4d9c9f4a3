"""Orders as they are typed, in --pin or in a table of units."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

import shapely

from wetline.errors import InputError
from wetline.formats.gis import extent, positions
from wetline.formats.gis.angles import Point
from wetline.formats.gis.features import ReadingHints
from wetline.formats.tables.numbers import is_missing
from wetline.formats.text import fold, quoted
from wetline.scenario.fleet import Pin
from wetline.scenario.orders import Task

MAX_ORDERS = 60  # of one unit
MAX_CHARACTERS = 100_000

_FORMS = (
    "Write direct, protect or defend with LAT,LON, or line, burnout, hold or improve with "
    "LAT,LON LAT,LON, or none."
)
_WORDS: dict[Task, str] = {
    "direct": "direct( attack)?",
    "protect": "protect",
    "defend": "defend( houses| buildings| structures)?",
    "line": "(build )?line",
    "burnout": "burn[ -]?out",
    "hold": "hold( line)?|mop[ -]?up",
    "improve": "improve( road)?",
}
_AT_A_POINT = "direct", "protect", "defend"
_WAY = re.compile(r"(anti|counter)?-?clockwise$", re.IGNORECASE)
_WHEN = re.compile(
    r"(?P<place>.*?)( from (?P<start>.{1,40}?)( (until|till|to) (?P<to>.{1,40}))?"
    r"| (until|till) (?P<end>.{1,40}))?",
    re.IGNORECASE,
)

# The corners of the line in a file, or None if the text names no file.
LineReader = Callable[[str], list[Point] | None]


class TypedOrder(NamedTuple):
    """One order, whose times are still text."""

    pin: Pin
    start: str = ""
    end: str = ""
    where: str = ""  # what an error about it begins with


def parse_orders(
    text: str, hints: ReadingHints, read_line: LineReader | None = None
) -> list[TypedOrder]:
    """Read "TASK PLACE [from TIME] [until TIME]", and any more after "then"."""
    if is_missing(text) or fold(text) == "none":
        return []
    if len(text) > MAX_CHARACTERS:
        cause = f"the orders are longer than the limit of {MAX_CHARACTERS:,} characters"
        raise InputError(cause, "Use fewer corners.")
    parts = re.split(r" then ", " ".join(text.split()), flags=re.IGNORECASE)
    check_count(len(parts))
    return [_order(part.strip(" ,;"), hints, read_line) for part in parts]


def check_count(orders: int) -> None:
    if orders > MAX_ORDERS:
        cause = f"the unit has too many orders: the limit is {MAX_ORDERS}"
        raise InputError(cause, "Give the later ones with `wetline update`, when they are due.")


def _order(text: str, hints: ReadingHints, read_line: LineReader | None) -> TypedOrder:
    task, rest = _task(text)
    when = _WHEN.fullmatch(rest)
    assert when is not None
    way = _WAY.search(when["place"]) if task == "direct" else None
    place = when["place"][: way.start() if way else None].strip(" ,;")
    corners = read_line(place) if read_line and task not in _AT_A_POINT else None
    try:
        if task in _AT_A_POINT:
            corners = [positions.parse_position(place, hints.metres_in, hints.area)]
        elif corners is None:
            corners = positions.parse_path(place, hints.metres_in, hints.area)
    except InputError as error:
        remedy = _FORMS if error.remedy == positions.FORMS else error.remedy
        raise InputError(f"{quoted(text)} is not an order: {error.cause}", remedy) from error
    for corner in map(shapely.Point, corners):
        if hints.area is not None and not hints.area.intersects(corner):
            raise extent.off_the_map("the order", corner, hints.area, "")
    pin = Pin(task, tuple(corners), not (way and way[1]))
    return TypedOrder(pin, when["start"] or "", when["end"] or when["to"] or "")


def _task(text: str) -> tuple[Task, str]:
    for task, words in _WORDS.items():
        if found := re.match(rf"({words})([ ,;:]+((from|along|at) )?|$)", text, re.IGNORECASE):
            return task, text[found.end() :]
    raise InputError(f"{quoted(text)} is not an order", _FORMS)
