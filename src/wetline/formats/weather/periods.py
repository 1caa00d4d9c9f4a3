"""The chosen series, cut into the periods that the fire model takes."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from wetline._arrays import Floats
from wetline.behavior.conditions import Conditions
from wetline.errors import InputError
from wetline.formats.weather.chooser import SeriesChooser
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.record import KEPT_BEFORE_S
from wetline.formats.weather.series import Series, shown
from wetline.scenario.grid import Grid
from wetline.scenario.weather import Period, Periods, WindGrid

MAX_WIND_CELLS = 50_000_000  # the map's cells times the timed grids of the run

_SPARE_WIND_CELLS = 10_000_000  # Up to this many, grids are kept beyond the run too.
_PERIOD_S = 1800.0  # Each period costs the engine time.


def kept_span(run: SeriesChooser) -> tuple[float, float] | None:
    """The seconds for which the weather is known and kept. None if it is steady."""
    if math.isinf(run.until):
        return None
    start = run.start.timestamp()
    return min(max(run.since, start - KEPT_BEFORE_S), start), min(run.until, run.horizon)


def cut(run: SeriesChooser, options: WeatherOptions) -> Periods:
    """From the beginning of `kept_span` to its end or the run's. One period starts at minute 0."""
    start = run.start.timestamp()
    first, last = kept_span(run) or (start, run.horizon)
    last = max(last, run.end.timestamp())
    until, shift = _shift(run, options)
    jumps = np.concatenate([[first, start, until], *(one.jumps() for one in run.chosen.values())])
    halves = start + _PERIOD_S * np.arange((first - start) // _PERIOD_S, (last - start) / _PERIOD_S)
    timed = np.array([(wind.since, wind.until) for wind in run.record.timed]).ravel()
    edges = np.unique(np.concatenate([jumps, halves, timed]))
    edges = edges[(edges >= first) & (edges < last)]
    middles = (edges + np.append(edges[1:], last)) / 2
    values = {key: series.between(middles) for key, series in run.chosen.items()}
    turned = _directions(run.chosen["direction"], run.record.series.get("wind"), middles)
    values["direction"] = np.round(turned + shift * (edges < until), 3) % 360
    table = np.column_stack(list(values.values())).round(3)
    changes = np.append(True, np.diff(table, axis=0).any(axis=1))
    kept = changes | np.isin(edges, np.append(jumps, timed))
    rows = (dict(zip(values, row, strict=True)) for row in table[kept].tolist())
    return tuple(
        Period(run.minute(second), row.pop("wind"), row.pop("direction"), Conditions(**row))
        for second, row in zip(edges[kept].tolist(), rows, strict=True)
    )


def with_timed_grids(
    run: SeriesChooser, periods: Periods, grid: Grid
) -> tuple[Periods, tuple[WindGrid, ...]]:
    """Gives each period the grid of its time: all in the run, and beyond it as many as is cheap."""
    if not run.record.timed:
        return periods, ()
    wanted = _makers(run, periods)
    end, cells = run.minute(run.end.timestamp()), grid.rows * grid.cols
    pairs = [(period.minute, make) for period, make in zip(periods, wanted, strict=True) if make]
    needed = dict.fromkeys(make for minute, make in pairs if 0 <= minute < end)
    if len(needed) * cells > MAX_WIND_CELLS:
        cause = (
            f"its {len(needed)} wind grids on {cells:,} cells are more than the limit of "
            f"{MAX_WIND_CELLS:,} in all"
        )
        raise InputError(cause, "Give fewer --hours, or a smaller map.", "the weather")
    others = [make for minute, make in pairs if minute >= end]
    others += [make for minute, make in reversed(pairs) if minute < 0]
    makers = list(needed | dict.fromkeys(others))[: max(len(needed), _SPARE_WIND_CELLS // cells)]
    numbers = {make: number for number, make in enumerate(makers)}
    if lost := [minute for minute, make in pairs if minute >= end and make not in numbers]:
        run.record.assumptions.append(
            f"From {shown(run.second(lost[0]), run.start.tzinfo)} on, the wind is the same over "
            "the whole map: later wind grids are left out for their size."
        )
    given = zip(periods, wanted, strict=True)
    periods = tuple(replace(period, grid=make and numbers.get(make)) for period, make in given)
    return periods, tuple(make() for make in makers)


def _makers(run: SeriesChooser, periods: Sequence[Period]) -> list[Callable[[], WindGrid] | None]:
    """Where files overlap the later one holds, and after the last wind its grid stays."""
    wind = run.record.series["wind"]
    seconds = np.array([run.second(period.minute) for period in periods])
    seconds = np.minimum(seconds + 0.5, wind.seconds[-1] + wind.step_s - 1)
    makers: list[Callable[[], WindGrid] | None] = [None] * len(periods)
    for since, until, make in run.record.timed:
        first, last = np.searchsorted(seconds, (since, until)).tolist()
        makers[first:last] = [make] * (last - first)
    return makers


def _shift(run: SeriesChooser, options: WeatherOptions) -> tuple[float, float]:
    """Until when the wind is turned, and by how much."""
    until, shift = math.inf, options.wind_shift_deg or 0.0
    if moment := options.wind_shift_until:
        moment = moment.replace(tzinfo=moment.tzinfo or run.start.tzinfo)
        if (until := moment.timestamp()) <= run.start.timestamp():
            raise InputError("this is before the run", "Give a later time.", "--wind-shift-until")
    if shift:
        limit = f" until {shown(until, run.start.tzinfo)}" if moment else ""
        run.record.assumptions.append(f"The wind direction is shifted by {shift:+g}°{limit}.")
    return until, shift


def _directions(direction: Series, speed: Series | None, seconds: Floats) -> Floats:
    """The wind turns the short way round. A calm has no direction, so its neighbour's holds."""
    before, after, share = direction.spans(seconds)
    if speed:
        calm = speed.between(direction.seconds) == 0
        after = np.where(calm[after], before, after)
        before = np.where(calm[before], after, before)
    turn = (direction.values[after] - direction.values[before] + 180) % 360 - 180
    return direction.values[before] + share * turn
