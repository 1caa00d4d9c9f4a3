"""Dries and wets the fuel through a record, from its first row."""

from __future__ import annotations

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from wetline._arrays import Floats
from wetline.behavior import fwi, moisture
from wetline.behavior.diurnal import diurnal_ffmc
from wetline.formats.weather.series import BRIDGED_S, DAY_S, HOUR_S, Series, WeatherRecord
from wetline.formats.weather.standard_time import StandardTime

_SETTLING_H = 240.0


class SpinUp:
    """The record's temperature, humidity, wind and rain until `end`, in seconds."""

    def __init__(self, record: WeatherRecord, wind: Series, end: float) -> None:
        self._temperature, self._humidity = record.series["temperature"], record.series["humidity"]
        self._wind, self._rain = wind, record.series.get("rain")
        stamps = np.union1d(self._temperature.seconds, self._humidity.seconds)
        self.first = float(max(self._temperature.seconds[0], self._humidity.seconds[0]))
        self._stamps = stamps[(stamps >= self.first) & (stamps <= end + BRIDGED_S)]
        self._end = end
        self.step_s = self._humidity.step_s

    @property
    def daily(self) -> bool:
        return self.step_s >= DAY_S

    def ffmc(self, start: float | None) -> Series:
        """Hourly, or daily for a daily record. Without `start`, in balance with the first row."""
        rows = self._rows(self._stamps, self.step_s)
        if start is None:
            start = fwi.hourly_ffmc(85.0, *rows[0][:3], 0.0, _SETTLING_H)
        codes = [fwi.daily_ffmc(float(start), *rows[0][:4]) if self.daily else float(start)]
        for row in rows[1:]:
            before = codes[-1]
            codes.append(
                fwi.daily_ffmc(before, *row[:4]) if self.daily else fwi.hourly_ffmc(before, *row)
            )
        return self._series(self._stamps, codes)

    def diurnal_ffmc(self, daily: float, time: StandardTime) -> tuple[Series, Floats]:
        """The daily code, renewed each noon, on its curve through the day.

        The curve knows no rain, so from rain until the next noon the hourly model goes on from
        it. Also returns the hours at which it does.
        """
        hours = time.hours(self.first, self._end)
        noons = time.noons(self.first, hours[-1])
        at_noon = dict(zip(noons.tolist(), self._rows(noons, DAY_S), strict=True))
        codes, rained, wet = list[float](), False, []
        for second, row in zip(hours.tolist(), self._rows(hours, HOUR_S), strict=True):
            rained = (rained or row[3] > 0) and second not in at_noon
            if second in at_noon:
                daily = fwi.daily_ffmc(float(daily), *at_noon[second][:4])
            code = diurnal_ffmc(daily, time.hour(second), row[1])
            if rained:
                code = fwi.hourly_ffmc(codes[-1] if codes else code, *row)
                wet.append(second)
            codes.append(code)
        return replace(self._series(hours, codes), step_s=HOUR_S), np.array(wet)

    def bui(self, dmc: float, dc: float, time: StandardTime, lat: float) -> Series:
        """From the codes of the day before, renewed with the weather at each noon."""
        noons = self._stamps if self.daily else time.noons(self.first, self._end)
        dmc, dc = float(dmc), float(dc)
        codes = [fwi.bui(dmc, dc)]
        for noon, (warmth, humidity, _, rain, _) in zip(
            noons, self._rows(noons, DAY_S), strict=True
        ):
            month = datetime.fromtimestamp(noon, UTC).month
            dmc = fwi.daily_dmc(dmc, warmth, humidity, rain, month, float(lat))
            dc = fwi.daily_dc(dc, warmth, rain, month, float(lat))
            codes.append(fwi.bui(dmc, dc))
        since = np.concatenate([[self.first - 1], noons])
        return replace(self._series(since, codes), instants=False)

    def dead_moisture(self) -> list[Series]:
        """Fine fuel starts in balance with the first row, and the coarsest with the first day."""
        rows = self._rows(self._stamps, self.step_s)
        first_day = rows[: np.searchsorted(self._stamps, self.first + DAY_S)]
        coarse = float(np.mean([moisture.settled(*row[:2])[2] for row in first_day]))
        states: list[moisture.Dead] = [(*moisture.settled(*rows[0][:2])[:2], coarse)]
        for warmth, humidity, _, rain, hours in rows[1:]:
            states.append(moisture.dead_after(states[-1], warmth, humidity, rain, hours))
        return [self._series(self._stamps, list(values)) for values in zip(*states, strict=True)]

    def _rows(
        self, seconds: Floats, step_s: float
    ) -> list[tuple[float, float, float, float, float]]:
        """Temperature, humidity and wind at each time, and the rain and hours since the last."""
        edges = np.concatenate([seconds[:1] - step_s, seconds])
        rain = np.diff(self._rain.total_until(edges)) if self._rain else np.zeros(len(seconds))
        air = [
            np.interp(seconds, series.seconds, series.values)
            if series.instants and not self.daily
            else series.at(seconds)
            for series in (self._temperature, self._humidity, self._wind)
        ]
        return list(map(tuple, np.column_stack([*air, rain, np.diff(edges) / HOUR_S]).tolist()))

    def _series(self, seconds: Floats, values: list[float]) -> Series:
        return replace(self._humidity, seconds=seconds, values=np.array(values))
