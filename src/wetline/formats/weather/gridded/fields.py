"""Fields of weather through time, as a general weather and the wind's departures from it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import UTC
from functools import partial
from pathlib import Path

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.weather import quantities as q
from wetline.formats.weather.derived import derived
from wetline.formats.weather.gridded.wind_shape import departures, general_wind, is_even
from wetline.formats.weather.names import QuantityName
from wetline.formats.weather.rain import read_rain
from wetline.formats.weather.record import KEPT_AFTER_S, ReadingContext, TimedWind, WeatherRecord
from wetline.formats.weather.series import ALWAYS_S, DAY_S, Series, shown, usual_step_s
from wetline.scenario.grid import Grid
from wetline.scenario.weather import WindGrid

_SAMPLES_ACROSS = 32
_DRYING_S = 92 * DAY_S  # of earlier weather, which dries the fuel


@dataclass(frozen=True, slots=True, eq=False)
class WeatherField:
    """One quantity in km/h at 10 m, °C and mm. `read` gives (times, rows, cols), NaN in gaps."""

    title: str
    name: QuantityName
    seconds: Floats  # in order; ALWAYS_S alone if it is steady
    read: Callable[[Grid, slice], Floats]
    north_deg: float = 0.0  # the north of its directions and components, from true north


Fields = Mapping[str, WeatherField]


def times_wanted(seconds: Floats, context: ReadingContext) -> slice:
    """Those that bear on the run, and one more on either side."""
    if context.start is None or context.grid is None:
        return slice(0, len(seconds))
    start = context.start.timestamp()
    span = start - _DRYING_S, start + 3600 * context.hours + KEPT_AFTER_S
    first, last = np.searchsorted(seconds, span).tolist()
    return slice(max(first - 1, 0), last + 1)


def coarser(grid: Grid, across: int) -> Grid:
    """The same map in about so many cells along its longer side."""
    step = min(math.ceil(max(grid.shape) / across), *grid.shape)
    rows, cols = grid.rows // step, grid.cols // step
    return replace(grid, cell_size_m=step * grid.cell_size_m, rows=rows, cols=cols)


def to_record(
    fields: Fields, context: ReadingContext, source: StrPath, instants: bool
) -> WeatherRecord:
    """Without a map, only the times are known and every value is 0."""
    record, label = WeatherRecord(), Path(source).name
    sample = context.grid and coarser(context.grid, _SAMPLES_ACROSS)
    groups: dict[bytes, dict[str, WeatherField]] = {}
    for key, field in fields.items():
        groups.setdefault(field.seconds.tobytes(), {})[key] = field
    for group in groups.values():
        seconds = next(iter(group.values())).seconds
        _check_partners(group, fields, source)
        if sample is None:
            values = derived({key: np.zeros(len(seconds)) for key in group})
        else:
            values = _general(group, sample, context, source, record, instants)
        step_s = math.inf if seconds[0] == ALWAYS_S else usual_step_s(seconds)
        for key, numbers in values.items():
            if (read := np.isfinite(numbers)).any():
                record.series[key] = Series(seconds[read], numbers[read], step_s, source, instants)
        if seconds[0] != ALWAYS_S:
            zone = context.start.tzinfo if context.start else UTC
            span = f"{shown(seconds[0], zone)} to {shown(seconds[-1], zone)}"
            record.understood.append(f"{label}: {len(seconds):,} times from {span}.")
    if "rain" in record.series:
        _settle_rain(record, fields["rain"], context, source)
    if record.series.keys() - set(q.WIND):
        record.assumptions.append(f"The dryness in {label} at the fire holds for the whole map.")
    return record


def _general(
    fields: Fields,
    sample: Grid,
    context: ReadingContext,
    source: StrPath,
    record: WeatherRecord,
    instants: bool,
) -> dict[str, Floats]:
    """The wind over the map, and all else at the fire. Adds the timed winds to `record`."""
    assert context.place is not None
    assert context.grid is not None
    values = _read(fields, sample, slice(None), source)
    row, col = np.clip(np.round(sample.to_rowcol(*context.place)), 0, np.subtract(sample.shape, 1))
    fire = int(row * sample.cols + col)
    general = {key: _at(cube.reshape(len(cube), -1), fire) for key, cube in values.items()}
    if not {"wind", "direction"} <= values.keys():
        return general
    winds = list(zip(values["wind"], values["direction"], strict=True))
    means = [general_wind(*wind, fire) for wind in winds]
    general["wind"], general["direction"] = np.transpose(means)
    blowing = {key: field for key, field in fields.items() if key in q.WIND}
    edges = _edges(next(iter(fields.values())).seconds, instants)
    for at, (wind, mean) in enumerate(zip(winds, means, strict=True)):
        if mean[0] > 0 and not is_even(departures(*wind, *mean)):
            make = partial(_timed_grid, blowing, context.grid, at, mean, source)
            record.timed.append(TimedWind(edges[at], edges[at + 1], make))
    if (share := np.isfinite(values["wind"]).any(axis=0).mean()) < 0.95:
        record.warnings.append(
            f"{Path(source).name} covers {share:.0%} of the map. Elsewhere its mean wind blows."
        )
    return general


def _read(fields: Fields, grid: Grid, times: slice, source: StrPath) -> dict[str, Floats]:
    given = {key: field.read(grid, times) for key, field in fields.items()}
    for key, values in given.items():
        quantity, known = q.QUANTITIES[key], values[np.isfinite(values)]
        if not known.size and times == slice(None):
            raise InputError(f"{fields[key].title} has no data on the map", "Check it.", source)
        for value in known[(known < quantity.low) | (known > quantity.high)][:1]:
            amount = f"{value:.4g} {quantity.units[0].name}".rstrip()
            cause = f"{fields[key].title} comes to {amount}, which is impossible"
            raise InputError(cause, "Check its unit, and its value for no data.", source)
    found = derived(given)
    if "direction" in found:
        north_deg = max((field.north_deg for field in fields.values()), key=abs)
        found["direction"] = (found["direction"] + north_deg) % 360
    if "humidity" in found:
        found["humidity"] = np.minimum(found["humidity"], 100)
    return found


def _at(values: Floats, cell: int) -> Floats:
    """Over time, the value of a cell, or else the mean of all."""
    counts = np.isfinite(values).sum(axis=1)
    means = np.where(counts, np.nansum(values, axis=1) / np.maximum(counts, 1), np.nan)
    return np.where(np.isfinite(values[:, cell]), values[:, cell], means).astype(float)


def _edges(seconds: Floats, instants: bool) -> list[float]:
    """An instant's grid serves the times nearest to it, and any other holds until the next."""
    end = math.inf if seconds[0] == ALWAYS_S else seconds[-1] + usual_step_s(seconds)
    changes = (seconds[1:] + seconds[:-1]) / 2 if instants else seconds[1:]
    return [seconds[0], *changes.tolist(), end]


def _timed_grid(
    fields: Fields, grid: Grid, at: int, mean: tuple[float, float], source: StrPath
) -> WindGrid:
    wind = _read(fields, grid, slice(at, at + 1), source)
    return replace(departures(wind["wind"][0], wind["direction"][0], *mean), timed=True)


def _check_partners(group: Fields, fields: Fields, source: StrPath) -> None:
    pairs = (
        ("east", "north"),
        ("wind", "direction"),
        ("wind", "toward"),
        ("dew_point", "temperature"),
    )
    for one, other in pairs:
        if one in fields and other in fields and (one in group) != (other in group):
            cause = f"{fields[one].title} and {fields[other].title} are not of the same times"
            raise InputError(cause, "Give both for each time.", source)


def _settle_rain(
    record: WeatherRecord, field: WeatherField, context: ReadingContext, source: StrPath
) -> None:
    rain, air = record.series["rain"], record.series.get("humidity")
    try:
        humidity, stated = air.at(rain.seconds) if air else None, context.options.rain
        found = read_rain(field.title, field.name, rain.seconds, rain.values, humidity, stated)
    except InputError as error:
        raise error.about(source) from None
    record.series["rain"] = replace(rain, values=found.mm)
    record.understood += [f"{Path(source).name}: {found.account}."] * bool(found.account)
    record.warnings += [f"{Path(source).name}: {found.doubt}"] * bool(found.doubt)
