"""Made-up fires whose weather is off in ways that last, drift with time or belong to a place."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter

from tests import scenarios
from tests.incident.learning import made_up
from tests.landscape.plains import lit
from wetline.incident.learning.posterior import PRIOR_SD
from wetline.landscape.problem import Landscape
from wetline.scenario.demo import demo
from wetline.scenario.regrid import regrid
from wetline.scenario.uncertainty import Correction
from wetline.scenario.weather import WindGrid

# Shares of the variance that a fit assumes: lasting, drifting with time, and varying by place.
KINDS = {
    "lasting": (1, 0, 0),
    "drifting": (0, 1, 0),
    "local": (0, 0, 1),
    "mixed": (1 / 3, 1 / 3, 1 / 3),
}
SURVEYS = (120,), (60, 120), (90, 180), (80, 160, 240)
FORECAST_MINUTES = 180
CELLS = range(400, 12_000)  # that the fire burns in the stated weather


@cache
def grounds():
    mica_creek = scenarios.landscape("mica_creek", hours=8, ffmc=92, bui=90)
    return replace(demo(), hours=8), mica_creek, regrid(scenarios.landscape("mt_hood", hours=8), 60)


def case(kind, rng):
    """A scenario as the user has it, the minutes of the surveys, and the fire as it turns out."""
    surveys = SURVEYS[rng.integers(len(SURVEYS))]
    scenario = _stated(rng, (surveys[-1] + FORECAST_MINUTES) / 60)
    lasting, drifting, local = np.sqrt(KINDS[kind])
    landscape = Landscape(_with_local_errors(scenario, rng, local) if local else scenario)
    world = landscape.realise(int(rng.integers(2**32)), correction=Correction())
    minutes = world._periods["minute"]
    errors = (lasting * rng.standard_normal(3) + drifting * _drift(minutes, rng)) * PRIOR_SD
    world._periods["wind_from_rad"] += np.radians(errors[:, 0])
    world._periods["wind_kmh"] *= np.exp(errors[:, 1])
    world._periods["spread_factor"] *= np.exp(errors[:, 2])
    return scenario, surveys, world.run(world.initial_state())


def _stated(rng, hours):
    ground = replace(grounds()[rng.integers(len(grounds()))], hours=hours)
    while True:
        wind = {"wind_kmh": rng.uniform(12, 35), "wind_from_deg": rng.uniform(0, 360)}
        periods = tuple(replace(period, **wind) for period in ground.weather.periods)
        cell = tuple(int(side * rng.uniform(0.2, 0.8)) for side in ground.grid.shape)
        scenario = lit(replace(ground, weather=replace(ground.weather, periods=periods)), cell)
        landscape = Landscape(scenario)
        end = landscape.run(landscape.initial_state())
        if len(end.cells) in CELLS and not landscape.totals(end).reached_edge:
            return scenario


def _drift(minutes, rng):
    """Three Ornstein–Uhlenbeck processes of unit variance, with a memory of 1 to 6 hours."""
    memory, values = 60 * 6 ** rng.random(), [rng.standard_normal(3)]
    for kept in np.exp(-np.diff(minutes) / memory):
        values.append(kept * values[-1] + np.sqrt(1 - kept**2) * rng.standard_normal(3))
    return np.array(values)


def _with_local_errors(scenario, rng, size):
    """Wind that varies over 0.5 to 4 km, and a fuel map that is wrong in places."""
    cells = 250 * 8 ** rng.random() / scenario.grid.cell_size_m
    fields = gaussian_filter(rng.standard_normal((2, *scenario.grid.shape)), (0, cells, cells))
    turn, speed = (fields / fields.std() * size * PRIOR_SD[:2, None, None]).astype(np.float32)
    weather = replace(scenario.weather, grids=(WindGrid(0.0, turn, np.exp(speed)),))
    return made_up.with_wrong_fuel(replace(scenario, weather=weather), rng, 0.3 * size**2)
