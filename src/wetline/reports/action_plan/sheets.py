"""An assignment sheet for each division in each operational period, in the manner of ICS 204."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import shapely

from wetline.reports.assumptions import warnings, weather_words
from wetline.reports.fieldwork.periods import OperationalPeriod
from wetline.reports.fieldwork.waypoints import Waypoint
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.outcomes import OutcomeTable
from wetline.reports.teams import Team, short_names, spans, teams_of
from wetline.reports.wording import clock, figure, type_title
from wetline.scenario.resource_types import ResourceType

_TIED_CELLS, _UNDER_DROPS_M = 1.5, 300
_LABEL = re.compile(r"Break \w+/\w+|[A-Z]+-\d+")
_BUILT = ("line", "improve", "burnout", "protect")


@dataclass(frozen=True, slots=True)
class SheetEntry:
    numbers: str
    colour: str
    unit: str
    members: str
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
    own = {point.label for row in rows for point in row.stations}
    own.update(_LABEL.findall(" ".join(row.order for row in rows)))
    used = (point for point in book.waypoints if point.label in own)
    return AssignmentSheet(
        f"{title}, period {period.number} ({period.shift})",
        period_words(book, period),
        [_entry(book, team, period) for team in teams_of(rows)],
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


def _entry(book: OrderBook, team: Team, period: OperationalPeriod) -> SheetEntry:
    row, units = team.first, book.units
    intensity = row.work.assignment.rationale.intensity_kw_per_m
    saving = "" if row.work.has_moved_on else team.saving
    return SheetEntry(
        team.numbers,
        row.colour,
        team.title,
        f"Together: {team.names}." * (team.names != team.title),
        "" if row.type.lower() in row.resource.lower() else type_title(row.type),
        report=_reporting(book, row, period),
        when=row.when,
        order=f"{row.order}.",
        ends=" to ".join(units.position(end) for end in (row.at, row.to) if end),
        reason=f"{row.reason} {saving}".strip(),
        safety=row.safety,
        flames=units.flames(intensity) if intensity else "–",
        afterwards=" ".join(filter(None, (_done(book, row), _ties(book, team), _next(book, team)))),
    )


def _done(book: OrderBook, row: OrderRow) -> str:
    """When a line is finished, if the order goes on after that."""
    work = row.work
    is_finished = work.order.then_attack and work.done_minute is not None and not work.done_m
    return f"The line is due by {clock(book.scenario, work.done_minute)}." * is_finished


def _ties(book: OrderBook, team: Team) -> str:
    """The other units' lines on which this one begins or ends."""
    work, own = team.first.work, {row.resource for row in team.rows}
    if "line" not in (work.assignment.rationale.anchors or ()):
        return ""
    lines = [row for row in book.rows if row.work.order.task in _BUILT and row.resource not in own]
    ends, reach = shapely.MultiPoint([work.cells[0], work.cells[-1]]), _TIED_CELLS
    met = (row for row in lines if shapely.dwithin(row.work.shape.geoms[0], ends, reach))
    names = list(dict.fromkeys(row.resource for row in met))
    return f"Tie in with {short_names(names)}." if names else ""


def _next(book: OrderBook, team: Team) -> str:
    turns = {(row.resource, row.work.turn + 1) for row in team.rows}
    following = [row for row in book.rows if (row.resource, row.work.turn) in turns]
    if not following:
        return ""
    when = f", {following[0].when}" * (len({row.when for row in following}) == 1)
    return f"Then order {spans(row.work.number for row in following)}{when}."


def _reporting(book: OrderBook, row: OrderRow, period: OperationalPeriod) -> str:
    """Where the unit is to be, and by when."""
    stations, start = row.stations, row.work.start_minute
    place = next((point.label for point in stations), "The fire's edge")
    if row.work.is_air:
        return place + (f"; fills at {stations.refill.label}" if stations.refill else "")
    if start is None or row.work.has_moved_on or not row.is_timed:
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
    if any(row.work.order.task == "direct" and row.work.is_on_ground for row in rows):
        found.append(
            "Direct attack is drawn for the stated weather. Follow the real edge, with one foot in "
            "the black, and name a new safety zone and trigger point for each further stretch."
        )
    if any(row.work.order.task == "burnout" for row in rows):
        found.append("Light only on the supervisor's word, once neighbouring divisions know.")
    if len(book.periods) > 1:
        kinds = {row.type: scenario.fleet.type_named(row.type) for row in rows}
        found.append(" ".join(_limits(name, kind) for name, kind in kinds.items()).strip())
    lines = shapely.GeometryCollection([row.work.shape for row in rows])
    above = book.near(lines, _UNDER_DROPS_M, book.shifts[period])
    if any(row.work.is_air for row in rows):
        roving = any(row.work.order.roving and row.work.is_air for row in rows)
        found.append(
            "Hot-spotting: take each load to spot fires, slop-overs and fast edge." * roving
        )
        found.append("Have the line cleared of people before each drop.")
    elif aircraft := dict.fromkeys(one.resource for one in above if one.work.is_air):
        found.append(
            f"Drops on or near this line by {short_names([*aircraft])}: clear it before each."
        )
    return [*filter(None, found), *warnings(book.plan, book.units)]


def _limits(name: str, kind: ResourceType) -> str:
    if kind.moves == "air":
        dark = "" if kind.flies_at_night else ", and none in the dark"
        return f"{type_title(name)}: {figure(kind.flight_hours)} h of flight in 24{dark}."
    rest = f"{figure(kind.rest_hours)} h of rest after {figure(kind.shift_hours)} h of work"
    return f"{type_title(name)}: {rest}." if kind.moves == "ground" else ""
