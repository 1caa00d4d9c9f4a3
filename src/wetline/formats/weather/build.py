"""The weather of one run, from files and options."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from wetline._arrays import Floats
from wetline.behavior.conditions import Conditions
from wetline.errors import InputError
from wetline.formats.weather.files import gather, read_record
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.quantities import MOISTURES, QUANTITIES
from wetline.formats.weather.series import Series, WeatherRecord
from wetline.formats.weather.wind_grids import read_wind_grid
from wetline.scenario.grid import Grid
from wetline.scenario.weather import Period, Weather, WindGrid

if TYPE_CHECKING:
    from wetline.formats.weather.dryness import SeriesChooser

_PERIOD_S = 1800.0  # Each period costs the engine time.


@dataclass(frozen=True, slots=True, eq=False)
class BuiltWeather:
    weather: Weather
    understood: tuple[str, ...]  # columns, units and time zones, and all that was not used
    assumptions: tuple[str, ...]  # for every briefing


def build_weather(
    options: WeatherOptions,
    *,
    start: datetime,
    hours: float,
    grid: Grid,
    systems: Collection[str | None],
    curing_pct: float | None = None,
) -> BuiltWeather:
    """`systems` names the fuel systems on the map: "fbp", "us" or both."""
    # This loads Numba, which merely looking at a file should not wait for.
    from wetline.formats.weather.dryness import SeriesChooser, choose_codes, choose_moistures

    streams, pairs = gather(map(Path, options.paths))
    record = WeatherRecord()
    for stream in streams:
        record.add(read_record(stream, options, start))
    end = (start.astimezone(UTC) + timedelta(hours=hours)).astimezone(start.tzinfo)
    run = SeriesChooser(record, start, end)

    _choose_wind(run, options, streams)
    if "fbp" in systems:
        choose_codes(run, options, *grid.centre)
    if "us" in systems:
        choose_moistures(run, options, curing_pct)
    _note_unused(run, options, systems, bool(streams))
    periods = _periods(run, options)
    grids = _grids(pairs, grid, record)
    record.understood.append(_summary(periods, systems))
    return BuiltWeather(
        Weather(periods, grids=grids),
        tuple(record.understood),
        tuple(dict.fromkeys(record.assumptions)),
    )


def _choose_wind(run: SeriesChooser, options: WeatherOptions, streams: Sequence[Path]) -> None:
    has_speed = run.take("wind", options.wind_speed_kmh)
    calm = options.wind_speed_kmh == 0 and options.wind_from_deg is None
    has_direction = run.take("direction", 0.0 if calm else options.wind_from_deg)
    lacking = {"--wind-speed": has_speed, "--wind-from": has_direction}
    if wanted := " and ".join(option for option, has in lacking.items() if not has):
        what = "wind direction" if has_speed else "wind speed"
        if not streams:
            raise InputError(f"no {what} is given", f"Give {wanted}, or --weather.", "the weather")
        remedy = f"Name its column like wind speed (km/h) or wind direction, or give {wanted}."
        raise InputError(f"it gives no {what}", remedy, streams[0])


def _note_unused(
    run: SeriesChooser, options: WeatherOptions, systems: Collection[str | None], has_files: bool
) -> None:
    o = options
    idle = {
        "the map has no FBP fuel": "fbp" not in systems
        and {
            "--ffmc": o.ffmc,
            "--bui": o.bui,
            "--starting-codes": o.starting_codes,
            "--hourly-ffmc": o.hourly_ffmc,
        },
        "the map has no US fuel model": "us" not in systems and {"--moisture": o.moisture_pct},
        "there is no weather table": not has_files
        and {
            "--wind-unit": o.wind_unit,
            "--temperature-unit": o.temperature_unit,
            "--date-order": o.date_order,
            "--weather-zone": o.time_zone,
        },
    }
    for reason, given in idle.items():
        if names := [name for name, value in (given or {}).items() if value is not None]:
            run.record.understood.append(f"No effect, since {reason}: {', '.join(names)}.")
    if spare := [QUANTITIES[key].label for key in run.record.series if key not in run.read]:
        run.record.understood.append(
            f"Read but not needed, given the fuels, options and other columns: {', '.join(spare)}."
        )


def _periods(run: SeriesChooser, options: WeatherOptions) -> tuple[Period, ...]:
    first, last = run.start.timestamp(), run.end.timestamp()
    until, shift = np.inf, options.wind_shift_deg or 0.0
    if moment := options.wind_shift_until:
        moment = moment.replace(tzinfo=moment.tzinfo or run.start.tzinfo)
        if (until := moment.timestamp()) <= first:
            raise InputError("this is before the run", "Give a later time.", "--wind-shift-until")
    if shift:
        limit = f" until {moment.astimezone(run.start.tzinfo):%Y-%m-%d %H:%M}" if moment else ""
        run.record.assumptions.append(f"The wind direction is shifted by {shift:+g}°{limit}.")
    jumps = np.concatenate([[first, until], *(series.jumps() for series in run.chosen.values())])
    edges = np.union1d(jumps[(jumps >= first) & (jumps < last)], np.arange(first, last, _PERIOD_S))
    middles = (edges + np.append(edges[1:], last)) / 2
    values = {key: series.between(middles) for key, series in run.chosen.items()}
    turned = _directions(run.chosen["direction"], run.record.series.get("wind"), middles)
    values["direction"] = np.round(turned + shift * (edges < until), 3) % 360
    table = np.column_stack(list(values.values())).round(3)
    kept = np.isin(edges, jumps) | np.append(True, np.diff(table, axis=0).any(axis=1))
    rows = (dict(zip(values, row, strict=True)) for row in table[kept].tolist())
    return tuple(
        Period((second - first) / 60, row.pop("wind"), row.pop("direction"), Conditions(**row))
        for second, row in zip(edges[kept].tolist(), rows, strict=True)
    )


def _directions(direction: Series, speed: Series | None, seconds: Floats) -> Floats:
    """The wind turns the short way round. A calm has no direction, so its neighbour's holds."""
    before, after, share = direction.spans(seconds)
    if speed:
        calm = speed.between(direction.seconds) == 0
        after = np.where(calm[after], before, after)
        before = np.where(calm[before], after, before)
    turn = (direction.values[after] - direction.values[before] + 180) % 360 - 180
    return direction.values[before] + share * turn


def _grids(
    pairs: list[tuple[Path, Path]], grid: Grid, record: WeatherRecord
) -> tuple[WindGrid, ...]:
    grids: dict[float, WindGrid] = {}
    for speed, direction in pairs:
        wind, account = read_wind_grid(speed, direction, grid)
        if grids.setdefault(wind.general_from_deg, wind) is not wind:
            account = f"{speed.name}: not used, since an earlier grid has the same general wind."
        record.understood.append(account)
    return tuple(grids.values())


def _summary(periods: tuple[Period, ...], systems: Collection[str | None]) -> str:
    def span(values: list[float], digits: int) -> str:
        return " to ".join(dict.fromkeys(f"{pick(values):.{digits}f}" for pick in (min, max)))

    parts = [f"wind {span([period.wind_kmh for period in periods], 0)} km/h at 10 m"]
    for key in ("ffmc", "bui") * ("fbp" in systems) + MOISTURES * ("us" in systems):
        values, quantity = [getattr(each.conditions, key) for each in periods], QUANTITIES[key]
        text = f"{quantity.label} {span(values, int(key == 'ffmc'))} {quantity.units[0].name}"
        parts.append(text.rstrip())
    return f"During the run: {', '.join(parts)}."
