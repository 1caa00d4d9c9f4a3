"""The weather of one run, from files and options."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING

import numpy as np

from wetline.errors import InputError
from wetline.formats.weather import quantities as q
from wetline.formats.weather.members import read_members
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.record import KEPT_AFTER_S, ReadingContext, WeatherRecord
from wetline.scenario.grid import Grid
from wetline.scenario.terrain import Terrain
from wetline.scenario.weather import Periods, Weather, WindGrid

if TYPE_CHECKING:
    from wetline.formats.weather.chooser import SeriesChooser

_MEMBERS_KEPT_IN_FULL = 5  # A larger ensemble keeps fewer days beyond its run.


@dataclass(frozen=True, slots=True, eq=False)
class BuiltWeather:
    weather: Weather
    understood: tuple[str, ...]  # columns, units and time zones, and all that was not used
    assumptions: tuple[str, ...]  # for every briefing
    warnings: tuple[str, ...] = ()  # what the files leave in doubt


def build_weather(
    options: WeatherOptions,
    *,
    start: datetime,
    hours: float,
    grid: Grid,
    systems: Collection[str | None],
    curing_pct: float | None = None,
    terrain: Terrain | None = None,
    fire: tuple[float, float] | None = None,
    earlier: Weather | None = None,
) -> BuiltWeather:
    """`systems` names the fuel systems on the map: "fbp", "us" or both.

    `fire` is a longitude and a latitude. The fuel goes on drying from how it is in `earlier`.
    """
    # These load Numba, which merely looking at a file should not wait for.
    from wetline.formats.weather import periods
    from wetline.formats.weather.chooser import SeriesChooser
    from wetline.formats.weather.codes import choose_codes
    from wetline.formats.weather.moistures import choose_moistures

    records = read_members(ReadingContext(options, start, hours, grid, terrain, fire))
    end = (start.astimezone(UTC) + timedelta(hours=hours)).astimezone(start.tzinfo)
    horizon = end.timestamp() + KEPT_AFTER_S * min(_MEMBERS_KEPT_IN_FULL / len(records), 1)
    runs = [SeriesChooser(record, start, end, horizon, earlier) for record in records]
    for run in runs:
        _choose_wind(run, options)
        if "fbp" in systems:
            choose_codes(run, options, *grid.centre)
        if "us" in systems:
            choose_moistures(run, options, curing_pct, terrain)
    each = [periods.cut(run, options) for run in runs]
    central = _most_central(each, 60 * hours)
    run, stated, timed = runs[central], each[central], tuple[WindGrid, ...]()
    _note_unused(runs[0], options, systems)
    if len(runs) == 1:
        stated, timed = periods.with_timed_grids(run, stated, grid)
    else:
        run.record.assumptions.append(_about_ensemble(records))
    spans = [span for one in runs if (span := periods.kept_span(one))]
    known = spans and (max(span[0] for span in spans), min(span[1] for span in spans))
    weather = Weather(
        _from_the_start(stated),
        grids=timed + _patterns(runs[0].record),
        known_minutes=(run.minute(known[0]), run.minute(known[1])) if known else None,
        earlier=tuple(period for period in stated if period.minute < 0),
        members=tuple(map(_from_the_start, each)) if len(runs) > 1 else (),
        codes=tuple(run.codes),
        moistures=tuple(run.moistures),
        rain=_rain(run),
    )
    understood = *records[0].understood, _summary(weather.during(0, 60 * hours), systems)
    warnings = [warning for record in (records[0], run.record) for warning in record.warnings]
    lines = understood, run.record.assumptions, warnings
    return BuiltWeather(weather, *(tuple(dict.fromkeys(one)) for one in lines))


def _choose_wind(run: SeriesChooser, options: WeatherOptions) -> None:
    speed = options.wind_speed_kmh
    if speed and (height_m := options.wind_height_m()):
        speed *= q.to_ten_metres(height_m)
        run.record.understood.append(f"--wind-speed is at {q.height_name(height_m)}.")
    has_speed = run.take("wind", speed)
    calm = speed == 0 and options.wind_from_deg is None
    has_direction = run.take("direction", 0.0 if calm else options.wind_from_deg)
    old = run.earlier
    if old and not (has_speed or has_direction or old.members or any(g.timed for g in old.grids)):
        run.carry("wind")
        run.carry("direction")
        run.record.understood.append("The wind is kept from the earlier weather.")
        return
    lacking = {"--wind-speed": has_speed, "--wind-from": has_direction}
    if wanted := " and ".join(option for option, has in lacking.items() if not has):
        what, series = "wind direction" if has_speed else "wind speed", run.record.series.values()
        if series:
            remedy = f"Name its column like wind speed (km/h) or wind direction, or give {wanted}."
            raise InputError(f"it gives no {what}", remedy, next(iter(series)).source)
        unit = " For WindNinja's grids by time, give --wind-unit." * bool(run.record.patterns)
        raise InputError(
            f"no {what} is given", f"Give {wanted}, or --weather.{unit}", "the weather"
        )


def _rain(run: SeriesChooser) -> tuple[tuple[float, float], ...]:
    """Only the days that have codes need it."""
    if not run.codes or (rain := run.record.series.get("rain")) is None:
        return run.earlier.rain if run.earlier and run.codes else ()
    kept = (rain.values > 0) & (rain.seconds > run.second(run.codes[0].minute))
    kept &= rain.seconds < run.horizon
    return tuple(
        zip(map(run.minute, rain.seconds[kept].tolist()), rain.values[kept].tolist(), strict=True)
    )


def _from_the_start(periods: Periods) -> Periods:
    return tuple(period for period in periods if period.minute >= 0)


def _most_central(members: Sequence[Periods], end_minute: float) -> int:
    """The member whose wind during the run is nearest to that of all the others."""
    clock, winds = np.linspace(0, end_minute, 24, endpoint=False), []
    for periods in members:
        vectors = [one.wind_kmh * np.exp(1j * np.radians(one.wind_from_deg)) for one in periods]
        at = np.searchsorted([one.minute for one in periods], clock, "right") - 1
        winds.append(np.array(vectors)[at])
    return int(np.abs(np.array(winds)[:, None] - winds).sum(axis=(1, 2)).argmin())


def _about_ensemble(records: Sequence[WeatherRecord]) -> str:
    even = " Each has one wind for the whole map." * any(record.timed for record in records)
    return (
        f"The runs take the {len(records)} members of an ensemble in turn, and vary about each as "
        f"usual. The stated weather is that of the most central member.{even}"
    )


def _patterns(record: WeatherRecord) -> tuple[WindGrid, ...]:
    grids = {wind.general_from_deg: wind for wind in reversed(record.patterns)}
    if spare := len(record.patterns) - len(grids):
        record.understood.append(f"{spare} wind grids are not used: others have their direction.")
    return tuple(wind for wind in record.patterns if wind in grids.values())


def _note_unused(
    run: SeriesChooser, options: WeatherOptions, systems: Collection[str | None]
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
        "the map has no US fuel model": "us" not in systems
        and {"--moisture": o.moisture_pct, "the initial moistures": run.record.moistures or None},
        "there is no weather table": not run.record.series
        and {
            "--wind-unit": o.wind_unit,
            "--temperature-unit": o.temperature_unit,
            "--date-order": o.date_order,
            "--weather-zone": o.time_zone,
            "--station": o.station,
            "--repeated-rows": o.repeated_rows,
        },
        "the weather lists no rain": "rain" not in run.record.series and {"--rain": o.rain},
    }
    for reason, given in idle.items():
        if names := [name for name, value in (given or {}).items() if value is not None]:
            run.record.understood.append(f"No effect, since {reason}: {', '.join(names)}.")
    if spare := [q.QUANTITIES[key].label for key in run.record.series if key not in run.read]:
        run.record.understood.append(
            f"Read but not needed, given the fuels, options and other columns: {', '.join(spare)}."
        )


def _summary(periods: Periods, systems: Collection[str | None]) -> str:
    def span(values: list[float], digits: int) -> str:
        return " to ".join(dict.fromkeys(f"{pick(values):.{digits}f}" for pick in (min, max)))

    parts = [f"wind {span([period.wind_kmh for period in periods], 0)} km/h at 10 m"]
    for key in ("ffmc", "bui") * ("fbp" in systems) + q.MOISTURES * ("us" in systems):
        values, quantity = [getattr(each.conditions, key) for each in periods], q.QUANTITIES[key]
        text = f"{quantity.label} {span(values, int(key == 'ffmc'))} {quantity.units[0].name}"
        parts.append(text.rstrip())
    return f"During the run: {', '.join(parts)}."
