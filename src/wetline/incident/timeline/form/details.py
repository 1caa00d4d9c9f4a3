"""What is typed into the form, and reading it field by field."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone, tzinfo
from typing import Annotated, Any
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field

from wetline.errors import InputError
from wetline.formats.build import times
from wetline.formats.build.inputs import OPTIONS
from wetline.formats.build.inputs.option import Option
from wetline.formats.gis.positions import parse_position
from wetline.incident.timeline.records import Checked, LonLat
from wetline.scenario.staging import MAX_UNITS
from wetline.scenario.zone import with_fixed_offset

# Nothing that is typed may name a file on the server.
TYPED: dict[str, Option] = {
    keyword: option
    for keyword, option in OPTIONS.items()
    if not (option.repeatable or "PATH" in option.placeholder or keyword == "resources")
} | {"curing": Option("--curing", "PERCENT", OPTIONS["curing"].help, float, low=0, high=100)}
SWITCH = {"yes": True, "no": False}

Text = Annotated[str, Field(max_length=120)]

_COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?", re.IGNORECASE)


class UnitRow(Checked):
    """A new unit, or changes to the one that `was` so named. None leaves a value as it is."""

    was: Text | None = None
    name: Text | None = None
    type: Text | None = None
    arrives: Text | None = None
    base: Text | None = None


class Details(Checked):
    """`fields` holds "place", "zone" and the catalogue's fields. Blank ones are left to files."""

    fields: dict[str, Text] = Field(default_factory=dict)
    units: list[UnitRow] = Field(default_factory=list, max_length=MAX_UNITS)
    released: list[Text] = Field(default_factory=list)
    fire: int | None = None  # which of several in a file
    role: Text | None = None  # of a file whose name does not tell it
    open_data: bool = False  # without a fuel map: fetch one, instead of making plain ground


class FieldError(InputError):
    """All that is wrong with a form, by field."""

    def __init__(self, messages: dict[str, str]) -> None:
        super().__init__(" ".join(dict.fromkeys(messages.values())))
        self.messages = messages


class Checklist:
    """Collects errors, so that every wrong field is told at once."""

    def __init__(self) -> None:
        self._messages: dict[str, str] = {}

    @contextmanager
    def field(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._messages[name] = str(InputError(error.cause, error.remedy))

    def close(self) -> None:
        if self._messages:
            raise FieldError(self._messages)


@dataclass(frozen=True, slots=True)
class Typed:
    """The fields, read. `options` are keywords of `Inputs`, without the start."""

    options: dict[str, Any]
    place: LonLat | None
    zone: tzinfo | None
    start: str | None

    @classmethod
    def of(cls, details: Details) -> Typed:
        values: dict[str, Any] = {}
        checklist = Checklist()
        for name, text in details.fields.items():
            if text.strip():
                with checklist.field(name):
                    values[name] = _read(name, text.strip())
        checklist.close()
        place, zone, start = (values.pop(name, None) for name in ("place", "zone", "start"))
        return cls(values, place, zone, start)

    def start_in(self, zone: tzinfo) -> datetime | None:
        """`zone` is that of the place, and counts unless one was typed."""
        if self.start is None:
            return None
        start = times.in_zone(self.start, "--start", self.zone or zone)
        return with_fixed_offset(start.astimezone(self.zone) if self.zone else start)


def _read(name: str, text: str) -> Any:
    if name == "place":
        return parse_position(text)
    if name == "zone":
        return _zone(text)
    if name not in TYPED:
        raise InputError(f"there is no field {name!r}", "Use those in the catalogue.")
    if name == "wind_from" and text.upper() in _COMPASS:
        return 22.5 * _COMPASS.index(text.upper())
    if name == "start":
        try:
            times.parse_time(text, "--start")
        except InputError as error:
            raise InputError(error.cause, "Write it like 2025-07-31 14:00, or now.") from error
    option = TYPED[name]
    if option.kind is bool:
        return SWITCH[Option(option.flag, "", "", choices=tuple(SWITCH)).checked(text)]
    return option.checked(_number(text) if option.kind is float else text)


def _number(text: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{text!r} can be read in two ways", "Write it without the comma.")
    try:
        return float(text.replace("−", "-").replace(",", "."))
    except ValueError:
        raise InputError(f"{text!r} is not a number", "Give the number alone.") from None


def _zone(text: str) -> tzinfo:
    if match := _OFFSET.fullmatch(text.replace("−", "-")):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(-offset if match[1] == "-" else offset)
    known = {name.lower(): name for name in available_timezones()}
    if (name := known.get(text.lower().replace(" ", "_"))) is None:
        raise InputError(f"{text!r} is not a time zone", "Write it like Europe/Athens or UTC−6.")
    return ZoneInfo(name)
