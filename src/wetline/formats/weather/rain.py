"""Rain as amounts since the reading before, from running totals, rolling sums and rates too."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats
from wetline.errors import InputError
from wetline.formats.weather.names import QuantityName
from wetline.formats.weather.quantities import RAIN_RATES
from wetline.formats.weather.series import DAY_S, HOUR_S

_MOST_MM = 1000.0
_NAMED_TOTAL = re.compile("acc|cum|running|since|today|trace|storm|ytd|season")
_PERHAPS_TOTAL = re.compile("apcp|tot|^tp|daily|sum")
_SPAN = re.compile(r"(\d{1,2}|one|three|six)h|(24)$")
_NUMBERS = {"one": 1, "three": 3, "six": 6}
_RAINING_PCT = 85  # Hours of rain do not fall through drier air.
_SLACK = 0.9  # A gauge's total wavers, and evaporates a little.


class Rain(NamedTuple):
    mm: Floats
    account: str = ""
    doubt: str = ""


def read_rain(
    title: str,
    name: QuantityName,
    seconds: Floats,
    values: Floats,
    humidity_pct: Floats | None,
    stated: str | None,
) -> Rain:
    """`stated` is "amounts", "totals" or None. The arrays lie beside each other, in order."""
    rain = _read(title, name, seconds, np.maximum(values, 0), humidity_pct, stated)
    if rain.mm.max(initial=0) > _MOST_MM:
        cause = f"{title} gives {rain.mm.max():,.0f} mm at once, which is impossible"
        raise InputError(cause, "Check its unit, or give --rain totals if it is a running total.")
    return rain


def _read(
    title: str,
    name: QuantityName,
    seconds: Floats,
    values: Floats,
    humidity_pct: Floats | None,
    stated: str | None,
) -> Rain:
    if len(values) < 2 or stated == "amounts" or not values.any():
        return Rain(values)
    steps = np.diff(seconds, prepend=2 * seconds[0] - seconds[1])
    step_s = float(np.median(steps))
    total = Rain(_from_totals(seconds, values), f"{title} is a running total")
    if stated == "totals":
        return total
    if name.unit in RAIN_RATES:
        return Rain(values * np.minimum(steps, 2 * step_s) / HOUR_S)
    if span := _SPAN.search(name.words):
        hours = _NUMBERS.get(span[1]) or int(span[1] or span[2])
        if hours * HOUR_S <= 1.5 * step_s:
            return Rain(values)
        account = f"{title} is the sum of the last {hours} h"
        return Rain(_from_rolling(seconds, values, hours * HOUR_S), account)
    return _judged(title, name, seconds, values, humidity_pct, total)


def _judged(
    title: str,
    name: QuantityName,
    seconds: Floats,
    values: Floats,
    humidity_pct: Floats | None,
    total: Rain,
) -> Rain:
    """A total seldom falls, or only by the clock, and it stands still above 0 once rain stops."""
    falls = _falls(values)
    by_the_clock = falls.sum() >= 3 and _reset_period_s(seconds, falls) is not None
    if falls.sum() > 0.2 * np.count_nonzero(values) and not by_the_clock:
        return Rain(values)
    still = np.append(False, (np.abs(np.diff(values)) <= 0.002 * values[1:]) & (values[1:] > 0))
    began = np.maximum.accumulate(np.where(still, -np.inf, seconds))
    stood_h = (seconds - began) / HOUR_S
    settled = by_the_clock or bool((stood_h[np.roll(falls, -1)] >= 3).all())
    if _NAMED_TOTAL.search(name.words) or (_PERHAPS_TOTAL.search(name.words) and settled):
        return total
    if stood_h.max() < 6 or still.sum() < 4:
        return Rain(values)
    stands = f"{title} stands at {values[stood_h.argmax()]:.3g} mm for {stood_h.max():.0f} hours"
    if humidity_pct is not None and np.median(humidity_pct[still]) >= _RAINING_PCT:
        doubt = f"{stands}, read as steady rain. If it is a running total, give --rain totals."
        return Rain(values, doubt=doubt)
    doubt = f"{stands}, so it is read as a running total. If it is not, give --rain amounts."
    return total._replace(doubt=doubt)


def _falls(values: Floats) -> Bools:
    return np.append(False, values[1:] < _SLACK * values[:-1])


def _reset_period_s(seconds: Floats, falls: Bools) -> float | None:
    """The interval at which a total starts again, if all its falls keep to one."""
    step_s = np.median(np.diff(seconds))
    periods = (period for period in (DAY_S, 12 * HOUR_S, 6 * HOUR_S) if period > 1.5 * step_s)
    return next((one for one in periods if len(np.unique(seconds[falls] % one)) == 1), None)


def _from_totals(seconds: Floats, values: Floats) -> Floats:
    """What was in the gauge at the first reading fell at some unknown time, and does not count."""
    resets = _falls(values)
    if resets.sum() >= 2 and (period := _reset_period_s(seconds, resets)):
        resets = (seconds - seconds[resets][0]) % period == 0
    resets[0] = False
    carried = np.cumsum(np.where(resets, np.roll(values, 1), 0))
    totals = np.maximum.accumulate(values + carried)
    return np.diff(totals, prepend=totals[0])


def _from_rolling(seconds: Floats, values: Floats, span_s: float) -> Floats:
    """All rain so far is the sum that a row gives, and all that fell before that sum began."""
    times, totals = seconds.tolist(), list[float]()
    for time, value in zip(times, values.tolist(), strict=True):
        before = bisect_right(times, time - span_s)
        totals.append(max(value + (totals[before - 1] if before else 0), *totals[-1:], 0))
    return np.diff(totals, prepend=0)
