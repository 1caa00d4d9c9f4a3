"""Resources required, had and needed, in the manner of ICS 215."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from wetline.reports.fieldwork.periods import OperationalPeriod
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.outcomes import OutcomeTable
from wetline.reports.wording import clock, type_title
from wetline.scenario.fleet import Unit

_AT_HAND_MINUTES = 60


def needs_table(book: OrderBook, period: OperationalPeriod) -> OutcomeTable:
    """A unit is had if it is due by the end of the period's first hour, and otherwise needed.

    One that moves between divisions counts in each, and once in the total.
    """
    types = list(dict.fromkeys(unit.type for unit in book.scenario.fleet.units))

    def line(title: str, rows: Sequence[OrderRow]) -> tuple[str, ...]:
        units = _units(rows)
        cells = (_counts([unit for unit in units if unit.type == name], period) for name in types)
        last = max(unit.available_minute for unit in units)
        return title, *cells, clock(book.scenario, last if last > period.start_minute else None)

    divisions = book.divisions(period)
    everyone = [row for rows in divisions.values() for row in rows]
    lines = [line(title, rows) for title, rows in divisions.items()]
    lines += [line("Total", everyone)] if everyone else []
    busy = _units(everyone)
    spare = [unit.type for unit in book.scenario.fleet.units if unit not in busy]
    lines.append(("Not at work", *(str(spare.count(name) or "–") for name in types), ""))
    return OutcomeTable(("", *map(type_title, types), "Last due"), lines)


def _units(rows: Sequence[OrderRow]) -> list[Unit]:
    return list({id(unit := row.work.assignment.unit): unit for row in rows}.values())


def _counts(units: Collection[Unit], period: OperationalPeriod) -> str:
    have = sum(unit.available_minute <= period.start_minute + _AT_HAND_MINUTES for unit in units)
    return f"{len(units)} / {have} / {len(units) - have}" if units else "–"
