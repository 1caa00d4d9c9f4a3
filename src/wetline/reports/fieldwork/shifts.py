"""The part of an order that falls in one operational period."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

from wetline.reports.fieldwork.periods import OperationalPeriod
from wetline.reports.fieldwork.work import Work, work_of
from wetline.scenario.orders import Order
from wetline.scenario.scenario import Scenario


def periods_of(work: Work, periods: list[OperationalPeriod]) -> tuple[OperationalPeriod, ...]:
    """An order with no times stands throughout. None falls outside every period."""
    first, last = periods[0].start_minute, periods[-1].end_minute
    start = first if work.start_minute is None else min(work.start_minute, last - 1e-3)
    span = max(start, first), last if work.end_minute is None else work.end_minute
    opening, *later = [one for one in periods if one.overlaps(*span)]
    return opening, *(one for one in later if not roves(work, one) or _marks(work, one))


def during(scenario: Scenario, work: Work, period: OperationalPeriod, is_first: bool) -> Work:
    """Work on the fire's edge moves on with the fire. All other work stays as it was ordered."""
    own, marks = work.assignment, _marks(work, period)
    if not marks or (is_first and marks.stop == len(own.path)):
        return work
    if not roves(work, period):
        if not work.order.then_attack:
            return work
        marks = range(marks.stop)
    path, minutes = own.path[marks.start : marks.stop], own.path_minutes[marks.start : marks.stop]
    own, order = replace(own, path=path, path_minutes=minutes, end_minute=minutes[-1]), work.order
    if is_first or not roves(work, period):
        return work_of(scenario, work.number, work.turn, own, order)
    why = replace(own.rationale, anchors=None, intensity_kw_per_m=None)
    own = replace(own, rationale=why, start_minute=minutes[0], route=(), escape=())
    order = order if order.task == "direct" else Order("direct", path[:1])
    later = work_of(scenario, work.number, work.turn, own, order)
    return replace(later, has_moved_on=True)


def roves(work: Work, period: OperationalPeriod) -> bool:
    """Whether all that is left of it by then is to follow the fire's edge."""
    if not work.assignment.path_minutes:
        return False
    is_done = work.done_minute is not None and work.done_minute < period.start_minute
    return work.order.task == "direct" or (work.order.then_attack and is_done)


def _marks(work: Work, period: OperationalPeriod) -> range:
    """The indices of the cells of its path that are worked then."""
    minutes = work.assignment.path_minutes
    return range(bisect_left(minutes, period.start_minute), bisect_left(minutes, period.end_minute))
