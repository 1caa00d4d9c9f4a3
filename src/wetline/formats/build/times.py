"""When a run starts, and moving that moment."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import UTC, datetime, tzinfo
from zoneinfo import ZoneInfo

from wetline.errors import InputError
from wetline.formats.tables import Table
from wetline.formats.tables.times import read_times
from wetline.scenario.fleet import Pin
from wetline.scenario.scenario import Scenario
from wetline.scenario.zone import with_fixed_offset

DEFAULT_HOURS = 6.0

_NAMED = re.compile(r"(.*?)\s*\[(.+)\]\s*")


def parse_time(text: str, option: str) -> datetime:
    """A time as it is typed, perhaps with [a zone's name]. It is naive if it states no offset."""
    if text.strip().lower() == "now":
        return datetime.now(UTC).replace(second=0, microsecond=0)
    named = _NAMED.fullmatch(text)
    try:
        time = read_times(Table(option, ("it",), ((named[1] if named else text,),), [1]), 0)[0]
        if named:
            zone = ZoneInfo(named[2])
            time = time.astimezone(zone) if time.tzinfo else time.replace(tzinfo=zone)
    except (KeyError, ValueError, OSError) as error:
        remedy = "Write it like 2025-07-31T14:00-06:00."
        raise InputError(f"{text!r} is not a time, or not a clear one", remedy, option) from error
    return with_fixed_offset(time)


def in_zone(text: str, option: str, zone: tzinfo | None) -> datetime:
    """`zone` is that of a time which states none, and of "now"."""
    time = parse_time(text, option)
    if text.strip().lower() == "now":
        return with_fixed_offset(time.astimezone(zone))
    return with_fixed_offset(time.replace(tzinfo=time.tzinfo or zone))


def named_zone(text: str) -> ZoneInfo | None:
    """The zone in the brackets of a time that `parse_time` has taken."""
    return ZoneInfo(named[2]) if (named := _NAMED.fullmatch(text)) else None


def move_start(scenario: Scenario, start: datetime) -> Scenario:
    """Start at another time, with the weather, a fit and the fleet keeping their times of day."""
    shift = minutes_between(scenario.start, start)
    units = tuple(
        replace(
            unit,
            available_minute=unit.available_minute and max(unit.available_minute - shift, 0.0),
            pin=_shifted(unit.pin, shift),
        )
        for unit in scenario.fleet.units
    )
    if (uncertainty := scenario.uncertainty).fitted:
        uncertainty = replace(uncertainty, fitted_minute=uncertainty.fitted_minute - shift)
    return replace(
        scenario,
        start=start,
        weather=scenario.weather.shifted(shift),
        fleet=replace(scenario.fleet, units=units),
        uncertainty=uncertainty,
    )


def _shifted(pin: Pin | None, minutes: float) -> Pin | None:
    """Orders whose time is over are dropped."""
    if pin is None:
        return None
    then = _shifted(pin.then, minutes)
    start, end = (None if at is None else at - minutes for at in (pin.start_minute, pin.end_minute))
    later, limits = pin.then, [pin.end_minute]
    while later:
        limits += later.start_minute, later.end_minute
        later = later.then
    if any(limit is not None and limit <= minutes for limit in limits):
        return then
    return replace(pin, start_minute=start, end_minute=end, then=then)


def is_clock(text: str) -> bool:
    """Whether a time is written without a date."""
    return len(text) <= 4 or bool(re.match(r"\d\d?[:h]|0[.,]|\d\d?\s*[ap]\.?m", text.lower()))


def minutes_between(first: datetime, second: datetime) -> float:
    return (second.timestamp() - first.timestamp()) / 60


def show(time: datetime) -> str:
    return time.isoformat(" ", "minutes")
