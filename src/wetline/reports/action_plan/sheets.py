"""An assignment sheet for each division in each operational period, in the manner of ICS 204."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from wetline.reports.assumptions import warnings, weather_words
from wetline.reports.fieldwork.periods import OperationalPeriod
from wetline.reports.fieldwork.waypoints import Waypoint
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.outcomes import OutcomeTable
from wetline.reports.wording import clock, figure, type_title


@dataclass(frozen=True, slots=True)
class SheetEntry:
    number: int
    colour: str
    unit: str
    type: str
    report: str
    when: str
    order: str
    ends: str
    reason: str
    safety: str
    flames: str
    afterwards: str


@dataclass(frozen=True, slots=True)
class AssignmentSheet:
    title: str
    period: str
    entries: list[SheetEntry]
    instructions: list[str]
    points: OutcomeTable


def assignment_sheet(book: OrderBook, title: str, period: OperationalPeriod) -> AssignmentSheet:
    rows = book.divisions(period)[title]
    own, words = {point for row in rows for point in row.stations}, " ".join(r.order for r in rows)
    used = (
        p
        for p in book.waypoints
        if p in own or re.search(rf"{re.escape(p.label)}(?![\w/-])", words)
    )
    return AssignmentSheet(
        f"{title}, period {period.number} ({period.shift})",
        period_words(book, period),
        [_entry(book, row, period) for row in rows],
        _instructions(book, rows, period),
        points_table(book, used),
    )


def period_words(book: OrderBook, period: OperationalPeriod) -> str:
    """Such as "Period 2, night: 12 Aug 2025 19:00 to 13 Aug 07:00"."""
    start, end = map(book.scenario.time_at, (period.start_minute, period.end_minute))
    day = f"{end.day} {end:%b} " * (end.date() != start.date())
    span = f"{start.day} {start:%b %Y %H:%M} to {day}{end:%H:%M}"
    return f"Period {period.number}, {period.shift}: {span}"


def points_table(book: OrderBook, points: Iterable[Waypoint]) -> OutcomeTable:
    rows = [
        (point.label, point.kind.capitalize(), book.units.position(point.lonlat), book.about(point))
        for point in points
    ]
    return OutcomeTable(("Point", "Kind", "Position", "Where"), rows)


def _entry(book: OrderBook, row: OrderRow, period: OperationalPeriod) -> SheetEntry:
    work, units = row.work, book.units
    intensity = work.assignment.rationale.intensity_kw_per_m
    following = book.rows[work.number] if work.number < len(book.rows) else None
    afterwards = ""
    if following and following.work.turn > 1:
        afterwards = f"Then order {following.work.number}, {following.when}."
    return SheetEntry(
        work.number,
        row.colour,
        row.resource,
        "" if row.type.lower() in row.resource.lower() else type_title(row.type),
        report=_reporting(book, row, period),
        when=row.when,
        order=f"{row.order}.",
        ends=" to ".join(units.position(end) for end in (row.at, row.to) if end),
        reason=row.reason,
        safety=row.safety,
        flames=units.flames(intensity) if intensity else "",
        afterwards=afterwards,
    )


def _reporting(book: OrderBook, row: OrderRow, period: OperationalPeriod) -> str:
    """Where the unit is to be, and by when."""
    stations, start = row.stations, row.work.start_minute
    place = next(iter(stations)).label
    if row.work.is_air:
        return place + (f"; fills at {stations.refill.label}" if stations.refill else "")
    if start is None:
        return place
    if start < period.start_minute:
        return f"{place}; already at work"
    return f"{place}, on the line by {clock(book.scenario, start)}"


def _instructions(
    book: OrderBook, rows: Sequence[OrderRow], period: OperationalPeriod
) -> list[str]:
    scenario = book.scenario
    found = [weather_words(scenario, period.start_minute, period.end_minute, book.units)]
    if any(row.work.is_on_ground for row in rows):
        found.append(
            "Post a lookout. Safety zones, escape routes and drop points come from the map alone: "
            "scout each before work begins. Escapes allow a margin of "
            f"{figure(scenario.fleet.safety_margin_minutes)} minutes."
        )
    if any(row.work.order.task == "burnout" for row in rows):
        found.append("Light only on the supervisor's word, once neighbouring divisions know.")
    if any(row.work.is_air for row in rows):
        found.append("Clear the line of people before each drop.")
    return found + warnings(book.plan, book.units)
