"""Operational periods: a day and a night shift, which change at 07:00 and 19:00."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from wetline.scenario.scenario import Scenario

_DAY_BEGINS, _SHIFT = 7 * 60, 12 * 60
_SHORTEST = 3 * 60  # Less than this at either end of a run joins the period beside it.


@dataclass(frozen=True, slots=True)
class OperationalPeriod:
    number: int
    shift: str  # "day" or "night", by its middle
    start_minute: float
    end_minute: float

    def overlaps(self, start_minute: float, end_minute: float) -> bool:
        """An instant belongs to the period that holds it."""
        if start_minute >= self.end_minute:
            return False
        return end_minute > self.start_minute or start_minute >= self.start_minute


def period_numbers(periods: Sequence[OperationalPeriod]) -> str:
    first, last = periods[0].number, periods[-1].number
    return f"Period {first}" if first == last else f"Periods {first} to {last}"


def operational_periods(scenario: Scenario, start: float, end: float) -> list[OperationalPeriod]:
    """Those from minute `start` to minute `end`."""
    dawn = _DAY_BEGINS - (scenario.start.hour * 60 + scenario.start.minute)
    first = dawn + _SHIFT * math.ceil((start + _SHORTEST - dawn) / _SHIFT)
    changes = range(first, math.floor(end - _SHORTEST) + 1, _SHIFT)
    return [
        OperationalPeriod(number, "night" if ((a + b) / 2 - dawn) // _SHIFT % 2 else "day", a, b)
        for number, (a, b) in enumerate(pairwise([start, *changes, end]), 1)
    ]
