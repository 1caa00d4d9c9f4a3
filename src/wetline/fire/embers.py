"""Spotting, by the log-normal law of ELMFIRE with the coefficients of its manual's example."""

from __future__ import annotations

import math

from wetline._jit import inner
from wetline.fire import chance, rays
from wetline.fire.cells import current, has_burned, on_map, wind_at
from wetline.fire.records import BURNS, NO_EDGE, Sim

THRESHOLD_KW_PER_M = 2000.0
_MEAN_M, _BY_INTENSITY, _BY_WIND, _VARIANCE_M = 5.0, 0.3, 0.7, 250.0
_MPH_AT_20_FT = 1 / 1.609344 / 1.15  # in a km/h at 10 m

# Assumptions. A spot fire lags by the time that a new fire loses in getting up to speed.
_SCATTER_RAD = math.radians(15)
_LAG_MINUTES = 10.0
_MOST_FROM_A_CELL = 8


@inner
def throw(sim: Sim, index: int, intensity: float) -> None:
    """Perhaps start spot fires from a cell that has just ignited."""
    status = sim.status[0]
    expected = sim.periods[status.period].embers_per_ha * status.cell_m**2 / 1e4
    count = int(expected + chance.uniform(status.seed, chance.EMBER, index))
    for number in range(min(count, _MOST_FROM_A_CELL)):
        _fly(sim, index, intensity, index * _MOST_FROM_A_CELL + number)


@inner
def _fly(sim: Sim, index: int, intensity: float, key: int) -> None:
    status = sim.status[0]
    wind_x, wind_y = wind_at(sim, index)
    wind_kmh = math.hypot(wind_x, wind_y)
    mean_m = _MEAN_M * intensity**_BY_INTENSITY * (wind_kmh * _MPH_AT_20_FT) ** _BY_WIND
    if mean_m < 1:
        return
    variance = math.log(1 + _VARIANCE_M / mean_m)
    luck = chance.normal(status.seed, chance.EMBER_RANGE, key)
    reach_m = mean_m * math.exp(math.sqrt(variance) * luck - variance / 2)
    angle = math.atan2(wind_y, wind_x)
    angle += _SCATTER_RAD * (2 * chance.uniform(status.seed, chance.EMBER_DRIFT, key) - 1)
    row = index // status.cols - round(reach_m * math.sin(angle) / status.cell_m)
    col = index % status.cols + round(reach_m * math.cos(angle) / status.cell_m)
    target = row * status.cols + col
    if not on_map(status, row, col) or not sim.ground[target].traits & BURNS:
        return
    if not has_burned(sim, target) and current(sim, target).spreads:
        flight_minutes = reach_m / (wind_kmh * 1000 / 60)
        rays.send(sim, index, target, NO_EDGE, status.minute + flight_minutes + _LAG_MINUTES)
