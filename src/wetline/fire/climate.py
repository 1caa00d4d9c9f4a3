"""The scenario's weather as a table for the kernels, and the ways in which it may turn out."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats, Records
from wetline.fire.records import PERIOD
from wetline.landscape.scratch import copy
from wetline.scenario.scenario import Scenario
from wetline.scenario.sun import is_dark
from wetline.scenario.weather import Correction

_SPARE_MINUTES = 240.0  # Safety looks a little past the end of the run.
_CONDITIONS = ("ffmc", "bui", "dead_1h", "dead_10h", "dead_100h", "herb", "woody")


class Climate:
    """`stated` is split at every change of weather, every hour, sunrise and sunset."""

    def __init__(self, scenario: Scenario, first_wind_column: int) -> None:
        self._uncertainty = scenario.uncertainty
        self._first_wind_column = first_wind_column
        up = scenario.grid.up_azimuth_deg
        self._general = np.radians([grid.general_from_deg - up for grid in scenario.weather.grids])

        periods, centre = scenario.weather.periods, scenario.grid.centre
        given = np.array([period.minute for period in periods])
        clock = np.arange(0, scenario.end_minute + _SPARE_MINUTES, 2.0)
        dark = is_dark(scenario.start, clock, *centre)
        changes = [clock[::30], clock[1:][np.diff(dark)], given[(given > 0) & (given < clock[-1])]]
        minutes = np.concatenate(changes)
        if scenario.spread == "paper":
            minutes = np.ceil(minutes / scenario.step_minutes) * scenario.step_minutes
        minutes = np.unique(minutes)
        rows = [periods[max(at - 1, 0)] for at in given.searchsorted(minutes, "right")]

        table = np.zeros(len(rows), PERIOD)
        table["minute"], table["spread_factor"] = minutes, 1.0
        table["wind_kmh"] = [row.wind_kmh for row in rows]
        table["wind_from_rad"] = np.radians([row.wind_from_deg - up for row in rows])
        table["dark"] = is_dark(scenario.start, minutes, *centre)
        for at, name in enumerate(_CONDITIONS):
            table[name] = [row.conditions[at] for row in rows]
        self._hour = (minutes // 60).astype(int)
        middles = minutes + np.diff(minutes, append=minutes[-1]) / 2
        self._left = scenario.uncertainty.share_left(middles)[:, None]
        self.stated = self._with_wind_grids(table)

    def draw(self, rng: np.random.Generator, correction: Correction | None = None) -> Records:
        """One run's weather. Each hour strays from `correction`, or else from the run's own."""
        spread = self._uncertainty
        own = rng.standard_normal(3) * (spread.wind_direction_deg, spread.wind_speed, spread.spread)
        pick, points = rng.random(), np.zeros((len(self.stated), 3))
        if correction:
            points += correction.point
        elif spread.fitted:
            fitted = spread.fitted[int(pick * len(spread.fitted))]
            points += self._left * fitted.point + np.sqrt(1 - self._left**2) * own
        else:
            points += own
        strays = rng.standard_normal((self._hour[-1] + 1, 2))[self._hour]
        points[:, :2] += strays * (spread.hourly_direction_deg, spread.hourly_speed)
        return self.corrected(points)

    def corrected(self, points: Floats) -> Records:
        """By one `Correction.point`, or by one for each period."""
        turn_deg, gust, pace = points.T
        table = copy(self.stated)
        table["wind_from_rad"] += np.radians(turn_deg)
        table["wind_kmh"] *= np.exp(gust)
        table["spread_factor"] = np.exp(pace)
        return self._with_wind_grids(table)

    def _with_wind_grids(self, table: Records) -> Records:
        table["wind_column"] = -1
        if len(self._general):
            nearest = np.cos(table["wind_from_rad"][:, None] - self._general).argmax(axis=1)
            table["wind_column"] = self._first_wind_column + 2 * nearest
        return table
