"""Dries and wets the fuel through a record, from its first row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from wetline._arrays import Floats
from wetline.behavior import fwi, moisture
from wetline.behavior.diurnal import diurnal_ffmc
from wetline.formats.weather.record import WeatherRecord
from wetline.formats.weather.series import ALWAYS_S, BRIDGED_S, DAY_S, HOUR_S, Series
from wetline.formats.weather.standard_time import StandardTime

Codes = Sequence[float]  # FFMC, DMC and DC

_SETTLING_H = 240.0


class SpinUp:
    """The record's air, wind and rain from `after` until `horizon`, in seconds."""

    def __init__(
        self, record: WeatherRecord, wind: Series, start: float, horizon: float, after: float
    ) -> None:
        self._temperature, self._humidity = record.series["temperature"], record.series["humidity"]
        self._wind, self._rain = wind, record.series.get("rain")
        self.step_s = self._humidity.step_s
        stamps = np.union1d(self._temperature.seconds, self._humidity.seconds)
        first = max(self._temperature.seconds[0], self._humidity.seconds[0])
        if first == ALWAYS_S:  # Steady air is as good as hourly rows that never change.
            self.step_s, first = HOUR_S, start
            stamps = np.arange(start, horizon + HOUR_S, HOUR_S)
        self._after = after if after < stamps[-1] else -np.inf
        wanted = (stamps >= first) & (stamps > self._after if self.daily else stamps >= self._after)
        self._stamps = stamps[wanted & (stamps <= max(horizon + BRIDGED_S, stamps[wanted][0]))]
        self.first = float(self._stamps[0])
        self._end = max(min(horizon, self._stamps[-1] + self.step_s), self.first)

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
        noons = self._noons(time, hours[-1])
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

    def daily_codes(self, before: Codes, time: StandardTime, lat: float) -> tuple[Floats, Floats]:
        """The FFMC, DMC and DC as they were, and as each noon renews them; and since when."""
        noons = self._stamps if self.daily else self._noons(time, self._end)
        rows = [tuple(map(float, before))]
        for noon, (warmth, humidity, wind, rain, _) in zip(
            noons, self._rows(noons, DAY_S), strict=True
        ):
            month, (ffmc, dmc, dc) = datetime.fromtimestamp(noon, UTC).month, rows[-1]
            ffmc = fwi.daily_ffmc(ffmc, warmth, humidity, wind, rain)
            dmc = fwi.daily_dmc(dmc, warmth, humidity, rain, month, float(lat))
            rows.append((ffmc, dmc, fwi.daily_dc(dc, warmth, rain, month, float(lat))))
        return np.concatenate([[self.first - 1], noons]), np.array(rows)

    def dead_moisture(self, known: Sequence[float | None]) -> list[Series]:
        """Unless `known`, fine fuel starts settled by the first row, the coarsest by a day."""
        rows = self._rows(self._stamps, self.step_s)
        first_day = rows[: np.searchsorted(self._stamps, self.first + DAY_S)]
        coarse = float(np.mean([moisture.settled(*row[:2])[2] for row in first_day]))
        settled = *moisture.settled(*rows[0][:2])[:2], coarse
        states = [tuple(given or usual for given, usual in zip(known, settled, strict=True))]
        for warmth, humidity, _, rain, hours in rows[1:]:
            states.append(moisture.dead_after(states[-1], warmth, humidity, rain, hours))
        return [self._series(self._stamps, list(values)) for values in zip(*states, strict=True)]

    def _noons(self, time: StandardTime, last: float) -> Floats:
        noons = time.noons(self.first, last)
        return noons[noons > self._after]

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
        return replace(self._humidity, seconds=seconds, values=np.array(values), step_s=self.step_s)
