"""The FFMC and the BUI of a run: as given, as recorded, as computed, or else as assumed."""

from __future__ import annotations

import math

import numpy as np

from wetline.behavior.conditions import Conditions
from wetline.behavior.diurnal import diurnal_ffmc
from wetline.formats.weather import drought
from wetline.formats.weather.chooser import SeriesChooser
from wetline.formats.weather.drought import Origin
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.record import KEPT_BEFORE_S
from wetline.formats.weather.series import DAY_S, HOUR_S, Series
from wetline.formats.weather.spin_up import SpinUp
from wetline.formats.weather.standard_time import StandardTime

_USUAL_FFMC = Conditions().ffmc


def choose_codes(run: SeriesChooser, options: WeatherOptions, lon: float, lat: float) -> None:
    """Starting codes go before those in a record, and those before the scenario's earlier ones."""
    starting = options.starting_codes
    time = StandardTime.at(run.start.astimezone(options.zone() or run.start.tzinfo), lon)
    if starting and options.ffmc is not None and options.bui is not None:
        run.record.understood.append("--starting-codes has no effect beside --ffmc and --bui.")
    if not starting:
        drought.continue_recorded(run, time, lat)
    if options.ffmc is not None or not starting:
        run.take("ffmc", options.ffmc)
    if options.bui is not None:
        run.hold("bui", options.bui)
    elif not starting:
        drought.take_recorded_bui(run, time)
    origin = Origin(starting) if starting else drought.carried_origin(run)
    needs_weather = not {"ffmc", "bui"} <= run.chosen.keys()
    weather = run.spin_up(origin.second if origin else -math.inf) if needs_weather else None
    _choose_ffmc(run, options, origin, weather, time)
    if "bui" not in run.chosen:
        drought.compute_bui(run, origin, weather, time, lat)


def _choose_ffmc(
    run: SeriesChooser,
    options: WeatherOptions,
    origin: Origin | None,
    weather: SpinUp | None,
    time: StandardTime,
) -> None:
    before = origin.codes[0] if origin else None
    diurnal, tell = options.hourly_ffmc != "van-wagner", run.record.understood.append
    curve = f"The FFMC is the daily code on Lawson's diurnal curve, with noon in {time.zone}"
    if "ffmc" not in run.chosen and weather and not weather.daily:
        if diurnal and before is not None:
            run.chosen["ffmc"], wet = weather.diurnal_ffmc(before, time)
            during = (wet > run.start.timestamp() - HOUR_S) & (wet < run.end.timestamp() + HOUR_S)
            after_rain = "; from rain until the next noon it follows Van Wagner's hourly model"
            tell(f"{curve}{after_rain * bool(during.any())}.")
        else:
            if run.earlier and run.knew(weather.first) and not options.starting_codes:
                was = run.earlier.at(run.minute(weather.first)).conditions.ffmc
                before = before if was == _USUAL_FFMC else was
            run.chosen["ffmc"] = weather.ffmc(before)
            why = ", since the diurnal curve needs --starting-codes" * diurnal
            tell(f"The FFMC follows Van Wagner's hourly model{why}.")
        return

    if "ffmc" not in run.chosen:
        _without_hours(run, options, before, weather)
    if run.chosen["ffmc"].step_s != DAY_S:
        if options.hourly_ffmc:
            tell("No effect, since the FFMC is not computed from the weather: --hourly-ffmc.")
    elif diurnal:
        run.chosen["ffmc"] = _through_the_day(run, before, time)
        tell(f"{curve}.")
        run.record.assumptions.append(
            "The FFMC is a daily code, so it assumes a usual night and no rain after noon."
        )
    else:
        tell("The FFMC is Van Wagner's daily code, held all day, since it is given once a day.")


def _without_hours(
    run: SeriesChooser, options: WeatherOptions, before: float | None, weather: SpinUp | None
) -> None:
    if weather:
        run.chosen["ffmc"] = weather.ffmc(before)
    elif options.starting_codes:
        run.hold("ffmc", options.starting_codes[0])
    elif run.earlier and run.earlier.at(0).conditions.ffmc != _USUAL_FFMC:
        run.carry("ffmc")
        run.record.assumptions.append("The FFMC is kept from the earlier weather.")
    else:
        run.hold("ffmc", _USUAL_FFMC)
        note = f"The FFMC is assumed to be {_USUAL_FFMC:g}; give --ffmc to set it."
        run.record.assumptions.append(note)


def _through_the_day(run: SeriesChooser, before: float | None, time: StandardTime) -> Series:
    """The chosen daily codes by the hour. A morning follows from the code of the day before."""
    daily, air, now = run.chosen["ffmc"], run.record.series.get("humidity"), run.start.timestamp()
    last = max(min(run.until, run.horizon), run.end.timestamp())
    hours = time.hours(min(max(run.since, now - KEPT_BEFORE_S), now), last)
    codes = np.append(before or daily.values[0], daily.values)
    latest = codes[np.searchsorted(time.noons_of(daily.seconds), hours, "right")]
    humidity = air.at(hours).tolist() if air and air.step_s < DAY_S else [None] * len(hours)
    values = map(diurnal_ffmc, latest.tolist(), map(time.hour, hours.tolist()), humidity)
    return Series(hours, np.array(list(values)), HOUR_S, daily.source, instants=True)
