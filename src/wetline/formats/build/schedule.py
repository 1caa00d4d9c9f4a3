"""The times of a unit's orders: from text to minutes of the run, and back to words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

from wetline.errors import InputError
from wetline.formats.build import times
from wetline.formats.build.pins import TypedOrder, check_count
from wetline.formats.tables import Table
from wetline.formats.tables.times import read_clocks, read_times
from wetline.formats.text import quoted
from wetline.scenario.fleet import Pin, Unit
from wetline.scenario.scenario import Scenario

_DAY_MINUTES = 1440
_DAY = re.compile(r"day ([1-9]\d?)[ ,]+(.+)", re.IGNORECASE)


class _Past(NamedTuple):
    """Of the last order that has a time: the earliest that it can start, and its last time."""

    began: float | None = None
    ended: float | None = None


def pinned(
    unit: Unit, orders: Sequence[TypedOrder], scenario: Scenario, date_order: str | None
) -> Unit:
    """The unit with these orders, one after the other.

    A bare time of day is the next after the last start, so that one inside the order before is
    refused as an overlap and not put off for a day.
    """
    timed: list[Pin] = []
    past = _Past()
    for count, order in enumerate(orders, 1):
        try:
            check_count(count)
            _check_task(unit, order.pin, scenario)
            start = _minute(order.start, past.began, scenario, date_order)
            end = _minute(order.end, past.ended if start is None else start, scenario, date_order)
            past = _checked(unit, order.pin.task, start, end, past, scenario)
        except InputError as error:
            raise InputError(order.where + error.cause, error.remedy) from error
        timed.append(replace(order.pin, start_minute=start, end_minute=end))
    pin = None
    for one in reversed(timed):
        pin = replace(one, then=pin)
    return replace(unit, pin=pin)


def each(pin: Pin | None) -> Iterator[Pin]:
    while pin:
        yield pin
        pin = pin.then


def in_words(pin: Pin, scenario: Scenario) -> str:
    def words(one: Pin) -> str:
        limits = ("from", one.start_minute), ("until", one.end_minute)
        when = (f"{word} {_show(scenario, at)}" for word, at in limits if at is not None)
        return " ".join((one.task, *when))

    return ", then ".join(map(words, each(pin)))


def _check_task(unit: Unit, pin: Pin, scenario: Scenario) -> None:
    if pin.task not in (kind := scenario.fleet.type_named(unit.type)).tasks:
        remedy = f"A unit of the type {kind.name} takes {', '.join(kind.tasks)}."
        raise InputError(f"{unit.name} cannot carry out the order {pin.task!r}", remedy)


def _checked(
    unit: Unit, task: str, start: float | None, end: float | None, past: _Past, scenario: Scenario
) -> _Past:
    """Refuses times that cannot be kept, in the words of the clock."""
    if (first := end if start is None else start) is None:
        return past
    what, show = f"the {task} order of {unit.name}", partial(_show, scenario)
    takes_over = start == past.ended != past.began
    if past.ended is not None and first <= past.ended and not takes_over:
        cause = f"the sequence overlaps itself: {what} is timed for {show(first)}"
        remedy = f"Time it after {show(past.ended)}, or give the dates."
        raise InputError(f"{cause}, when the order before it is not over", remedy)
    if end is not None and start is not None and end <= start:
        cause = f"{what} ends at {show(end)}, and starts at {show(start)}"
        raise InputError(cause, "Let it end after it starts.")
    if end is not None and 0 < end <= unit.available_minute:
        cause = f"{what} ends at {show(end)}, before the unit is available"
        raise InputError(cause, f"Let it end after {show(unit.available_minute)}.")
    return _Past(past.ended if start is None else start, start if end is None else end)


def _minute(text: str, after: float | None, scenario: Scenario, order: str | None) -> float | None:
    """From "20:00", "day 2 06:00" or a date and time. Day 1 is that of the run's start."""
    if not (text := text.strip(" ,;")):
        return None
    if text.lower() == "now":
        return 0.0
    day = _DAY.fullmatch(text)
    cell = Table("", ("it",), ((day[2] if day else text,),), [1])
    try:
        if not day and not times.is_clock(text):
            time = read_times(cell, 0, order)[0]
            return _of(scenario, time.replace(tzinfo=time.tzinfo or scenario.start.tzinfo))
        if re.fullmatch(r"[1-9]\d?", cell.rows[0][0]):
            raise InputError("it may be an hour or minutes", "")
        midnight = scenario.start.replace(hour=0, minute=0, second=0, microsecond=0)
        minute = _of(scenario, midnight + read_clocks(cell, 0)[0])
    except InputError as error:
        remedy = "Write it like 20:00, day 2 06:00 or 2025-07-31 20:00."
        raise InputError(f"{quoted(text)} is not a time, or not a clear one", remedy) from error
    if day:
        return minute + (int(day[1]) - 1) * _DAY_MINUTES
    if after is None:
        return minute % _DAY_MINUTES
    return minute + ((after - minute) // _DAY_MINUTES + 1) * _DAY_MINUTES


def _of(scenario: Scenario, time: datetime) -> float:
    return times.minutes_between(scenario.start, time)


def _show(scenario: Scenario, minute: float) -> str:
    return f"{scenario.start + timedelta(minutes=minute):%Y-%m-%d %H:%M}"
