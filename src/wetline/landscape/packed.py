"""A scenario in the arrays that kernels read. It is made once, and all worlds share it."""

from __future__ import annotations

import numpy as np

from wetline.fire import records as r
from wetline.fire import surface
from wetline.fire.climate import Climate
from wetline.fire.front import Front, ignition_rays
from wetline.landscape.stakes import Stakes
from wetline.landscape.state import FireState
from wetline.scenario.scenario import Scenario
from wetline.suppression.deployment import Deployment
from wetline.suppression.roster import Roster

_MOST_WATER_CELLS = 50_000


class PackedScenario:
    """Nothing here changes, so threads need no locks."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.grid = scenario, scenario.grid
        self.map, self.roster = surface.pack(scenario), Roster(scenario)
        traits = self.map.ground["traits"]
        self.stakes = Stakes(scenario, traits & r.BURNS > 0)
        water = np.flatnonzero(traits & (r.WATER | r.CLOSED) == r.WATER)
        self.water_cells = water[:: len(water) // _MOST_WATER_CELLS + 1]
        steps = np.ceil(self.map.fuels["burn_minutes"] / scenario.step_minutes).astype(np.uint16)
        self.fuel_steps = (steps[self.map.ground["fuel"]] * (traits & r.BURNS)).reshape(self.shape)
        self.ignitions = ignition_rays(scenario.ignitions, self.grid, traits)
        wind_columns = 2 * len(scenario.weather.grids)
        self.climate = Climate(scenario, self.map.layers.shape[1] - wind_columns)

    @property
    def shape(self) -> tuple[int, int]:
        return self.grid.shape

    def state_of(self, minute: float, front: Front, deployment: Deployment) -> FireState:
        step = self.scenario.step_minutes
        return FireState(self.shape, minute, step, front, deployment, self.fuel_steps)
