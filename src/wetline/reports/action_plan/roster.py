"""Each unit's orders, period by period."""

from __future__ import annotations

from itertools import groupby

from wetline.reports.fieldwork.periods import OperationalPeriod
from wetline.reports.fieldwork.phrases import task_words
from wetline.reports.fieldwork.shifts import roves
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.outcomes import OutcomeTable
from wetline.reports.teams import short_names, spans

_PERIODS_ACROSS = 6


def roster_tables(book: OrderBook) -> list[OutcomeTable]:
    """There are none for a plan of one period."""
    if len(book.periods) < 2 or not book.rows:
        return []
    units: dict[object, list[list[OrderRow]]] = {}  # Those with the same doings share a row.
    for _, found in groupby(book.rows, lambda row: row.resource):
        rows = list(found)
        doings = tuple(tuple(_doings(rows, period)) for period in book.periods)
        units.setdefault((rows[0].type, doings), []).append(rows)
    return [
        OutcomeTable(
            ("Unit", *(_heading(book, period) for period in periods)),
            [
                (
                    short_names([rows[0].resource for rows in alike]),
                    *(_cell(alike, p) for p in periods),
                )
                for alike in units.values()
            ],
        )
        for first in range(0, len(book.periods), _PERIODS_ACROSS)
        for periods in [book.periods[first : first + _PERIODS_ACROSS]]
    ]


def _heading(book: OrderBook, period: OperationalPeriod) -> str:
    start = book.scenario.time_at(period.start_minute)
    return f"{period.number}: {start.day} {start:%b}, {period.shift}"


def _doings(rows: list[OrderRow], period: OperationalPeriod) -> list[tuple[int, str]]:
    found = []
    for turn, row in enumerate(rows):
        if period in row.periods:
            work = row.work
            words = "Direct attack" if roves(work, period) and not work.is_air else task_words(work)
            found.append((turn, words if work.is_air else f"{words}, {work.division}"))
    return found


def _cell(alike: list[list[OrderRow]], period: OperationalPeriod) -> str:
    lines = (
        f"{spans(rows[turn].work.number for rows in alike)}. {words}"
        for turn, words in _doings(alike[0], period)
    )
    return "\n".join(lines) or "–"
