"""Columns of daily dryness in a table of hours: given at noon only, or repeated all day."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, tzinfo

import numpy as np

from wetline.formats.weather.series import DAY_S, HOUR_S, Series

_ALMOST_A_DAY_S = 20 * HOUR_S
_DAYS_SWING_PCT = 15  # No hourly FFMC stands still while the humidity changes this much.


def with_own_step(series: Series, rows: int) -> Series:
    """A column that is filled once a day or less often holds for that long."""
    waits = np.diff(series.seconds)
    step_s = float(np.median(waits)) if waits.size else DAY_S * (rows > 1)
    if step_s < _ALMOST_A_DAY_S:
        return series
    return replace(series, step_s=max(round(step_s / DAY_S), 1) * DAY_S, instants=False)


def repeated_daily(ffmc: Series, humidity: Series | None, zone: tzinfo) -> Series | None:
    """One code for each date, if the rows only repeat a daily FFMC."""
    if ffmc.step_s >= DAY_S or ffmc.seconds[-1] - ffmc.seconds[0] < _ALMOST_A_DAY_S:
        return None
    changes = ffmc.seconds[1:][np.diff(ffmc.values) != 0]
    if (np.diff(changes) < _ALMOST_A_DAY_S).any():
        return None
    swings = humidity is not None and np.ptp(humidity.values) >= _DAYS_SWING_PCT
    if len(changes) < 2 and not swings:
        return None
    dates = np.array([datetime.fromtimestamp(at, zone).toordinal() for at in ffmc.seconds.tolist()])
    turns = np.diff(dates) != 0
    # The code may change at midnight or at noon. Either way, the evening has that of its date.
    seconds, values = ffmc.seconds[np.append(True, turns)], ffmc.values[np.append(turns, True)]
    return replace(ffmc, seconds=seconds, values=values, step_s=DAY_S, instants=False)
