"""How dry the fuel is during the run: as given, as recorded, as computed, or else as assumed."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import datetime

import numpy as np

from wetline.behavior import fwi
from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.diurnal import diurnal_ffmc
from wetline.behavior.moisture import herb_moisture_pct
from wetline.formats.weather.options import WeatherOptions
from wetline.formats.weather.quantities import MOISTURES, QUANTITIES
from wetline.formats.weather.series import BRIDGED_S, DAY_S, HOUR_S, Series, WeatherRecord, shown
from wetline.formats.weather.spin_up import SpinUp
from wetline.formats.weather.standard_time import StandardTime

_SPRING_DMC, _SPRING_DC = 6.0, 15.0  # the FWI System's usual start
_DAYS_TO_FORGET_START = 30
_USUAL = Conditions()


@dataclass(slots=True)
class SeriesChooser:
    """Chooses a series for each quantity, and notes in the record what it chose."""

    record: WeatherRecord
    start: datetime
    end: datetime
    chosen: dict[str, Series] = field(default_factory=dict)
    read: set[str] = field(default_factory=set)  # the record's series that were put to use

    def hold(self, key: str, value: float) -> None:
        self.chosen[key] = Series(np.zeros(1), np.array([float(value)]), np.inf, "")

    def recorded(self, key: str) -> Series:
        series, label = self.record.series[key], QUANTITIES[key].label
        series.check_covers(label, self.start, self.end)
        gap, since = series.longest_gap_s(self.start.timestamp(), self.end.timestamp())
        if gap > 1.5 * series.step_s and key not in self.read:
            how = "runs evenly into the next" if series.instants and gap <= BRIDGED_S else "is held"
            self.record.assumptions.append(
                f"The {label} of {shown(since, self.start.tzinfo)} {how} for "
                f"{gap / HOUR_S:.3g} hours, for want of a reading."
            )
        self.read.add(key)
        return series

    def take(self, key: str, given: float | None = None) -> bool:
        """Choose the given value, or else the record's. False if there is neither."""
        if given is not None:
            self.hold(key, given)
        elif key in self.record.series:
            self.chosen[key] = self.recorded(key)
        return key in self.chosen

    def spin_up(self) -> SpinUp | None:
        if not {"temperature", "humidity"} <= self.record.series.keys():
            return None
        self.recorded("temperature")
        self.recorded("humidity")
        self.read.add("rain")
        if "rain" not in self.record.series:
            self.record.assumptions.append("The weather lists no rain, so none is assumed.")
        spin_up = SpinUp(self.record, self.chosen["wind"], self.end.timestamp())
        gap, since = self.record.series["humidity"].longest_gap_s(0, self.start.timestamp())
        if gap > 2 * DAY_S:
            self.record.assumptions.append(
                f"The weather of {shown(since, self.start.tzinfo)} is assumed to have lasted for "
                f"{gap / DAY_S:.0f} days, for want of readings."
            )
        return spin_up


def choose_codes(run: SeriesChooser, options: WeatherOptions, lon: float, lat: float) -> None:
    """The FFMC and the BUI. Starting codes take the place of those in a record."""
    starting, notes = options.starting_codes, run.record.assumptions
    if starting and options.ffmc is not None and options.bui is not None:
        run.record.understood.append("--starting-codes has no effect beside --ffmc and --bui.")
    for key, given in (("ffmc", options.ffmc), ("bui", options.bui)):
        if given is not None or not starting:
            run.take(key, given)
    if not starting and "bui" not in run.chosen and "dmc" in run.record.series:
        duff, drought = run.recorded("dmc"), run.recorded("dc")
        codes = map(fwi.bui, duff.values.tolist(), drought.at(duff.seconds).tolist())
        run.chosen["bui"] = replace(duff, values=np.array(list(codes)))
    weather = None if {"ffmc", "bui"} <= run.chosen.keys() else run.spin_up()
    time = StandardTime.at(run.start.astimezone(options.zone() or run.start.tzinfo), lon)
    _choose_ffmc(run, options, weather, time)
    if "bui" in run.chosen:
        return
    days = (run.start.timestamp() - weather.first) / DAY_S if weather else 0
    if weather and starting:
        run.chosen["bui"] = weather.bui(starting[1], starting[2], time, lat)
    elif starting:
        run.hold("bui", fwi.bui(float(starting[1]), float(starting[2])))
    elif weather and days >= _DAYS_TO_FORGET_START:
        run.chosen["bui"] = weather.bui(_SPRING_DMC, _SPRING_DC, time, lat)
        notes.append(
            f"The BUI is built up from moist ground {days:.0f} days before the start, so it "
            "understates a longer drought; give --starting-codes or --bui to set it."
        )
    else:
        run.hold("bui", _USUAL.bui)
        notes.append(
            f"The BUI is assumed to be {_USUAL.bui:g}; give --starting-codes or --bui to set it."
        )


def _choose_ffmc(
    run: SeriesChooser, options: WeatherOptions, weather: SpinUp | None, time: StandardTime
) -> None:
    before = options.starting_codes[0] if options.starting_codes else None
    diurnal, tell = options.hourly_ffmc != "van-wagner", run.record.understood.append
    curve = f"The FFMC is the daily code on Lawson's diurnal curve, with noon in {time.zone}"
    if "ffmc" not in run.chosen and weather and not weather.daily:
        if diurnal and before is not None:
            run.chosen["ffmc"], wet = weather.diurnal_ffmc(before, time)
            after_rain = "; from rain until the next noon it follows Van Wagner's hourly model"
            tell(f"{curve}{after_rain * bool((wet > run.start.timestamp() - HOUR_S).any())}.")
        else:
            run.chosen["ffmc"] = weather.ffmc(before)
            why = ", since the diurnal curve needs --starting-codes" * diurnal
            tell(f"The FFMC follows Van Wagner's hourly model{why}.")
        return

    if "ffmc" not in run.chosen and weather:
        run.chosen["ffmc"] = weather.ffmc(before)
    elif "ffmc" not in run.chosen:
        run.hold("ffmc", _USUAL.ffmc if before is None else before)
        if before is None:
            note = f"The FFMC is assumed to be {_USUAL.ffmc:g}; give --ffmc to set it."
            run.record.assumptions.append(note)
    if run.chosen["ffmc"].step_s != DAY_S:
        if options.hourly_ffmc:
            tell("No effect, since the FFMC is not computed from the weather: --hourly-ffmc.")
    elif diurnal:
        run.chosen["ffmc"] = _through_the_day(run, before, time)
        tell(f"{curve}.")
        run.record.assumptions.append(
            "The weather is daily, so the FFMC assumes usual mornings and no rain after noon."
        )
    else:
        tell("The FFMC is Van Wagner's daily code, held all day, since the rows are a day apart.")


def _through_the_day(run: SeriesChooser, before: float | None, time: StandardTime) -> Series:
    """The chosen daily codes by the hour. A morning follows from the code of the day before."""
    daily = run.chosen["ffmc"]
    hours = time.hours(run.start.timestamp(), run.end.timestamp())
    codes = np.append(daily.values[0] if before is None else before, daily.values)
    latest = codes[np.searchsorted(time.noons_of(daily.seconds), hours, "right")]
    values = map(diurnal_ffmc, latest.tolist(), map(time.hour, hours.tolist()))
    return Series(hours, np.array(list(values)), HOUR_S, daily.source, instants=True)


def choose_moistures(run: SeriesChooser, options: WeatherOptions, curing_pct: float | None) -> None:
    """The five moistures of the US fuel models."""
    notes, given = run.record.assumptions, options.moisture_pct or (None,) * len(MOISTURES)
    lacking = [key for key, value in zip(MOISTURES, given, strict=True) if not run.take(key, value)]
    *dead, herb, _ = MOISTURES
    if set(dead) & set(lacking) and (weather := run.spin_up()):
        run.chosen = dict(zip(dead, weather.dead_moisture(), strict=True)) | run.chosen
        notes.append("Dead fuel moisture follows the air, as in shade; fuel in the sun is drier.")
    if herb in lacking:
        run.hold(herb, herb_moisture_pct(Season().curing_pct if curing_pct is None else curing_pct))
    elif curing_pct is not None:
        run.record.understood.append("US fuel models cure by the live herb moisture, not --curing.")
    assumed = [key for key in lacking if key not in run.chosen]
    for key in assumed:
        run.hold(key, getattr(_USUAL, key))
    if assumed:
        listed = ", ".join(f"{QUANTITIES[key].label} {getattr(_USUAL, key):g} %" for key in assumed)
        notes.append(f"Without --moisture, a usual value is taken: {listed}.")
