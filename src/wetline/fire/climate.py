"""The scenario's weather as a table for the kernels, and the ways in which it may turn out."""

from __future__ import annotations

import math

import numpy as np

from wetline._arrays import Bools, Floats, Records, copy
from wetline.fire import burning, errors, towns
from wetline.fire.records import PERIOD
from wetline.fire.surface import fuel_models
from wetline.scenario.edge import CONTAINED_CHANCE, LEAST_CHANCE
from wetline.scenario.scenario import Scenario
from wetline.scenario.sun import is_dark
from wetline.scenario.uncertainty import Correction
from wetline.scenario.weather import Periods

# Spot fires for each hectare of fierce fire, in dry fuel and a usual wind: the median over runs,
# which is ELMFIRE's one 30 m cell in a hundred, and the standard deviation of its logarithm. They
# grow with a power of the wind. Damper fuel takes fewer, as it slows a crown fire.
SPOT_FIRES_PER_HA, SPOT_FIRES_SPREAD = 0.11, 1.5
EMBERS_BY_WIND, _USUAL_KMH, _MOST_PER_HA = 4, 25.0, 10.0
_DRY_PCT, _FEWER_PER_PCT = 6.0, 0.17

_SPARE_MINUTES = 240.0  # Safety looks a little past the end of the run.
_CONDITIONS = ("ffmc", "bui", "dead_1h", "dead_10h", "dead_100h", "herb", "woody")


class Climate:
    """`stated` is the fire of the published models, at full speed from every edge that is not known
    to be contained. It is split at every change of weather, every hour, sunrise and sunset.

    The tables of an ensemble's members are split at the same minutes.
    """

    def __init__(self, scenario: Scenario, first_wind_column: int) -> None:
        weather, up = scenario.weather, scenario.grid.up_azimuth_deg
        self._first_wind_column, self._spotting = first_wind_column, scenario.spotting
        self._untimed = np.flatnonzero([not grid.timed for grid in weather.grids])
        self._general = np.radians(
            [weather.grids[at].general_from_deg - up for at in self._untimed]
        )

        minutes = _changes(scenario)
        dark = is_dark(scenario.start, minutes, *scenario.grid.centre)
        self._central, *self._members = (
            _table(scenario, periods, minutes, dark)
            for periods in (weather.periods, *weather.members)
        )
        middles = minutes + np.diff(minutes, append=minutes[-1]) / 2
        self._errors = errors.ErrorSource(scenario.uncertainty, middles, fuel_models(scenario))
        self._lull = burning.lull(scenario, minutes)
        self._build_up = burning.build_up(scenario, minutes)
        self.stated = self.corrected(Correction())

    def draw(
        self, rng: np.random.Generator, correction: Correction | None = None, run: int | None = None
    ) -> Records:
        """One run's weather. Each hour strays from `correction`, or else from the run's own.

        Of an ensemble, the run's number picks the member. Without a number, luck does.
        """
        member, lull, gale = rng.random(3)
        table = self._central
        if self._members and not correction:
            count = len(self._members)
            table = self._members[int(member * count) if run is None else run % count]
        table, embers = copy(table), math.exp(SPOT_FIRES_SPREAD * rng.standard_normal())
        table["edge_needs"] = self._errors.edge_needs(rng)
        table["town_kmh"] = np.interp(gale, (0, 1), towns.GALE_KMH)
        table["spread_factor"] = self._build_up * self._lull ** (lull * burning.DEEPEST_LULL)
        table["embers_per_ha"] *= embers * (self._spotting is not False)
        drawn = self._errors.draw(rng, correction)
        _dampen(table, drawn.moisture_factor)
        _correct(table, drawn.general)
        _blow(table, drawn.wind_kmh)
        return self._with_wind_grids(_with_embers(table))

    def corrected(self, correction: Correction) -> Records:
        """The stated weather with nothing but this correction."""
        table = copy(self._central)
        table["embers_per_ha"] *= self._spotting is True
        _correct(table, self._errors.row_of(correction)[None])
        return self._with_wind_grids(_with_embers(table))

    def _with_wind_grids(self, table: Records) -> Records:
        """Turns each period's timed grid, or else the nearest other, into a column of layers."""
        grids = table["wind_column"]
        if len(self._general):
            nearest = np.cos(table["wind_from_rad"][:, None] - self._general).argmax(axis=1)
            grids = np.where(grids < 0, self._untimed[nearest], grids)
        table["wind_column"] = np.where(grids < 0, -1, self._first_wind_column + 2 * grids)
        return table


def _correct(table: Records, general: Floats) -> None:
    table["wind_from_rad"] += np.radians(general[:, errors.TURN])
    table["wind_kmh"] *= np.exp(general[:, errors.GUST])
    table["spread_factor"] *= np.exp(general[:, errors.PACE])
    table["by_sector"] = np.exp(general[:, errors.BY_SECTOR])
    table["by_fuel"] = np.exp(general[:, errors.BY_FUEL])


def _with_embers(table: Records) -> Records:
    usual = table["embers_per_ha"] * (table["wind_kmh"] / _USUAL_KMH) ** EMBERS_BY_WIND
    table["embers_per_ha"] = np.minimum(usual, _MOST_PER_HA)
    return table


def _dampen(table: Records, factor: float) -> None:
    for name in ("dead_1h", "dead_10h", "dead_100h"):
        table[name] *= factor
    table["ffmc"] = burning.ffmc_of(factor * burning.moisture_of(table["ffmc"]))


def _blow(table: Records, added_kmh: Floats) -> None:
    """A light wind at a station says little of the wind at the fire. A gale is hardly turned."""
    stated = np.exp(1j * table["wind_from_rad"])
    wind = table["wind_kmh"] + (added_kmh[:, 0] + 1j * added_kmh[:, 1]) / stated
    table["wind_from_rad"] += np.angle(wind)
    table["wind_kmh"] = np.abs(wind)


def _changes(scenario: Scenario) -> Floats:
    weather = scenario.weather
    given = np.array([one.minute for each in (weather.periods, *weather.members) for one in each])
    clock = np.arange(0, scenario.end_minute + _SPARE_MINUTES, 2.0)
    dark = is_dark(scenario.start, clock, *scenario.grid.centre)
    changes = [clock[::30], clock[1:][np.diff(dark)], given[(given > 0) & (given < clock[-1])]]
    changes.append(np.clip([mark.minute for mark in scenario.edge_marks], 0, clock[-1]))
    minutes = np.concatenate([*changes, burning.first_minutes(scenario)])
    if scenario.spread == "paper":
        minutes = np.ceil(minutes / scenario.step_minutes) * scenario.step_minutes
    return np.unique(minutes)


def _table(scenario: Scenario, periods: Periods, minutes: Floats, dark: Bools) -> Records:
    """`wind_column` holds the number of a timed grid as yet, or −1."""
    given, up = np.array([period.minute for period in periods]), scenario.grid.up_azimuth_deg
    rows = [periods[max(at - 1, 0)] for at in given.searchsorted(minutes, "right")]
    table = np.zeros(len(rows), PERIOD)
    table["minute"], table["dark"], table["spread_factor"] = minutes, dark, 1.0
    table["wind_kmh"] = [row.wind_kmh for row in rows]
    table["wind_from_rad"] = np.radians([row.wind_from_deg - up for row in rows])
    table["wind_column"] = [-1 if row.grid is None else row.grid for row in rows]
    for at, name in enumerate(_CONDITIONS):
        table[name] = [row.conditions[at] for row in rows]
    damp = np.maximum(burning.fine_moisture_pct(scenario, tuple(rows)) - _DRY_PCT, 0)
    table["embers_per_ha"] = SPOT_FIRES_PER_HA * np.exp(-_FEWER_PER_PCT * damp)
    table["edge_needs"] = (CONTAINED_CHANCE + LEAST_CHANCE) / 2
    table["town_kmh"] = np.mean(towns.GALE_KMH)
    return table
