"""Chooses a series for each quantity of a run, and keeps count of what they cover."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from datetime import datetime
from operator import attrgetter

import numpy as np

from wetline.formats.weather.quantities import DRYNESS, QUANTITIES
from wetline.formats.weather.record import WeatherRecord
from wetline.formats.weather.series import BRIDGED_S, DAY_S, HOUR_S, Series, shown, steady
from wetline.formats.weather.spin_up import SpinUp
from wetline.scenario.weather import DailyCodes, ModelMoisture, Weather

_MORNING_S = 14 * HOUR_S  # A day's codes also serve the hours before its noon.
_BY_THE_HOUR = "wind", "direction", "ffmc", "moisture_1h_pct"


@dataclass(slots=True)
class SeriesChooser:
    """Notes in the record what it chose. Times are seconds since 1970."""

    record: WeatherRecord
    start: datetime
    end: datetime
    horizon: float  # until when the weather is kept
    earlier: Weather | None = None  # what the scenario had, from the same start
    chosen: dict[str, Series] = field(default_factory=dict)
    read: set[str] = field(default_factory=set)  # the record's series that were put to use
    since: float = -math.inf  # all that was chosen reaches from then...
    until: float = math.inf  # ...until then
    codes: list[DailyCodes] = field(default_factory=list)
    moistures: list[ModelMoisture] = field(default_factory=list)

    def minute(self, second: float) -> float:
        return (second - self.start.timestamp()) / 60

    def second(self, minute: float) -> float:
        return self.start.timestamp() + 60 * minute

    def hold(self, key: str, value: float) -> None:
        self.chosen[key] = steady(value)

    def recorded(self, key: str) -> Series:
        series, label = self.record.series[key], QUANTITIES[key].label
        daily = key in DRYNESS and series.step_s >= DAY_S
        if math.isfinite(series.step_s):
            since, until = series.reach(self.start, self.end, label, _MORNING_S * daily)
            self.since, self.until = max(self.since, since), min(self.until, until)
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

    def carry(self, key: str) -> None:
        """Choose what the scenario had. Only what changes by the hour ends where that did."""
        assert self.earlier is not None
        periods, known = self.earlier.earlier + self.earlier.periods, self.earlier.known_minutes
        name = {"wind": "wind_kmh", "direction": "wind_from_deg"}.get(key, f"conditions.{key}")
        values = np.array(list(map(attrgetter(name), periods)))
        changes = np.append(True, np.diff(values) != 0)
        seconds = np.array([self.second(period.minute) for period in periods])
        self.chosen[key] = Series(seconds[changes], values[changes], np.inf, "")
        if known and changes.sum() > 1 and key in _BY_THE_HOUR:
            self.until = min(self.until, self.second(known[1]))

    def knew(self, second: float) -> bool:
        """Whether the scenario's earlier weather reached to this time."""
        if self.earlier is None:
            return False
        first, last = self.earlier.known_minutes or (-math.inf, math.inf)
        return first <= self.minute(second) <= last

    def spin_up(self, after: float = -math.inf) -> SpinUp | None:
        if not {"temperature", "humidity"} <= self.record.series.keys():
            return None
        self.recorded("temperature")
        self.recorded("humidity")
        self.read.add("rain")
        if "rain" not in self.record.series:
            self.record.assumptions.append("The weather lists no rain, so none is assumed.")
        spin_up = SpinUp(
            self.record, self.chosen["wind"], self.start.timestamp(), self.horizon, after
        )
        gap, since = self.record.series["humidity"].longest_gap_s(after, self.start.timestamp())
        if gap > 2 * DAY_S:
            self.record.assumptions.append(
                f"The weather of {shown(since, self.start.tzinfo)} is assumed to have lasted for "
                f"{gap / DAY_S:.0f} days, for want of readings."
            )
        return spin_up
