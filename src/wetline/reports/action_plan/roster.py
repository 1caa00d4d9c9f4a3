"""Each unit's orders, period by period."""

from __future__ import annotations

from itertools import groupby

from wetline.reports.fieldwork.periods import OperationalPeriod
from wetline.reports.fieldwork.phrases import task_words
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.outcomes import OutcomeTable

_PERIODS_ACROSS = 6


def roster_tables(book: OrderBook) -> list[OutcomeTable]:
    """There are none for a plan of one period."""
    if len(book.periods) < 2 or not book.rows:
        return []
    units = [list(rows) for _, rows in groupby(book.rows, lambda row: row.resource)]
    return [
        OutcomeTable(
            ("Unit", *(_heading(book, period) for period in periods)),
            [(rows[0].resource, *(_cell(book, rows, one) for one in periods)) for rows in units],
        )
        for first in range(0, len(book.periods), _PERIODS_ACROSS)
        for periods in [book.periods[first : first + _PERIODS_ACROSS]]
    ]


def _heading(book: OrderBook, period: OperationalPeriod) -> str:
    start = book.scenario.time_at(period.start_minute)
    return f"{period.number}: {start.day} {start:%b}, {period.shift}"


def _cell(book: OrderBook, rows: list[OrderRow], period: OperationalPeriod) -> str:
    works = (row.work for row in rows if period in row.periods)
    return "\n".join(f"{w.number}. {task_words(w)}, {w.division}" for w in works) or "–"
