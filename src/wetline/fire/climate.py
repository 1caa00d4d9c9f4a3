"""The scenario's weather as a table for the kernels, and the ways in which it may turn out."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Bools, Floats, Records, copy
from wetline.fire.records import PERIOD
from wetline.scenario.scenario import Scenario
from wetline.scenario.sun import is_dark
from wetline.scenario.weather import Correction, Periods

_SPARE_MINUTES = 240.0  # Safety looks a little past the end of the run.
_CONDITIONS = ("ffmc", "bui", "dead_1h", "dead_10h", "dead_100h", "herb", "woody")


class Climate:
    """`stated` is split at every change of weather, every hour, sunrise and sunset.

    The tables of an ensemble's members are split at the same minutes.
    """

    def __init__(self, scenario: Scenario, first_wind_column: int) -> None:
        weather, up = scenario.weather, scenario.grid.up_azimuth_deg
        self._uncertainty = scenario.uncertainty
        self._first_wind_column = first_wind_column
        self._untimed = np.flatnonzero([not grid.timed for grid in weather.grids])
        self._general = np.radians(
            [weather.grids[at].general_from_deg - up for at in self._untimed]
        )

        minutes = _changes(scenario)
        dark = is_dark(scenario.start, minutes, *scenario.grid.centre)
        self._central, *self._members = (
            _table(periods, minutes, dark, up) for periods in (weather.periods, *weather.members)
        )
        self._hour = (minutes // 60).astype(int)
        middles = minutes + np.diff(minutes, append=minutes[-1]) / 2
        self._left = scenario.uncertainty.share_left(middles)[:, None]
        self.stated = self._with_wind_grids(copy(self._central))

    def draw(
        self, rng: np.random.Generator, correction: Correction | None = None, run: int | None = None
    ) -> Records:
        """One run's weather. Each hour strays from `correction`, or else from the run's own.

        Of an ensemble, the run's number picks the member. Without a number, luck does.
        """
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
        if correction or not self._members:
            return self.corrected(points)
        turn = int(rng.integers(len(self._members))) if run is None else run
        return self._corrected(self._members[turn % len(self._members)], points)

    def corrected(self, points: Floats) -> Records:
        """By one `Correction.point`, or by one for each period."""
        return self._corrected(self._central, points)

    def _corrected(self, given: Records, points: Floats) -> Records:
        turn_deg, gust, pace = points.T
        table = copy(given)
        table["wind_from_rad"] += np.radians(turn_deg)
        table["wind_kmh"] *= np.exp(gust)
        table["spread_factor"] = np.exp(pace)
        return self._with_wind_grids(table)

    def _with_wind_grids(self, table: Records) -> Records:
        """Turns each period's timed grid, or else the nearest other, into a column of layers."""
        grids = table["wind_column"]
        if len(self._general):
            nearest = np.cos(table["wind_from_rad"][:, None] - self._general).argmax(axis=1)
            grids = np.where(grids < 0, self._untimed[nearest], grids)
        table["wind_column"] = np.where(grids < 0, -1, self._first_wind_column + 2 * grids)
        return table


def _changes(scenario: Scenario) -> Floats:
    weather = scenario.weather
    given = np.array([one.minute for each in (weather.periods, *weather.members) for one in each])
    clock = np.arange(0, scenario.end_minute + _SPARE_MINUTES, 2.0)
    dark = is_dark(scenario.start, clock, *scenario.grid.centre)
    changes = [clock[::30], clock[1:][np.diff(dark)], given[(given > 0) & (given < clock[-1])]]
    minutes = np.concatenate(changes)
    if scenario.spread == "paper":
        minutes = np.ceil(minutes / scenario.step_minutes) * scenario.step_minutes
    return np.unique(minutes)


def _table(periods: Periods, minutes: Floats, dark: Bools, up_azimuth_deg: float) -> Records:
    """`wind_column` holds the number of a timed grid as yet, or −1."""
    given = np.array([period.minute for period in periods])
    rows = [periods[max(at - 1, 0)] for at in given.searchsorted(minutes, "right")]
    table = np.zeros(len(rows), PERIOD)
    table["minute"], table["dark"], table["spread_factor"] = minutes, dark, 1.0
    table["wind_kmh"] = [row.wind_kmh for row in rows]
    table["wind_from_rad"] = np.radians([row.wind_from_deg - up_azimuth_deg for row in rows])
    table["wind_column"] = [-1 if row.grid is None else row.grid for row in rows]
    for at, name in enumerate(_CONDITIONS):
        table[name] = [row.conditions[at] for row in rows]
    return table
