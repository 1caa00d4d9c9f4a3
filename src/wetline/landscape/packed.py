"""A scenario in the arrays that kernels read. It is made once, and all worlds share it."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from wetline._arrays import Floats, copy
from wetline.fire import records as r
from wetline.fire import surface
from wetline.fire.climate import Climate
from wetline.fire.front import Front, ignition_rays
from wetline.landscape import scratch
from wetline.landscape.stakes import Stakes
from wetline.landscape.state import FireState
from wetline.scenario.fleet import Unit
from wetline.scenario.scenario import Scenario
from wetline.suppression import blocks, outlook, production, weights
from wetline.suppression.deployment import Deployment
from wetline.suppression.dispatch import Dispatcher
from wetline.suppression.roster import Roster

_MOST_WATER_CELLS = 50_000
_FRESH_KMH = 25.0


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

    @cached_property
    def structures(self) -> Floats:
        return self.stakes.structures()

    @cached_property
    def dispatcher(self) -> Dispatcher:
        status, stakes = self.map.status[0], self.stakes
        origin = round(status["middle_row"]), round(status["middle_col"])
        layers = stakes.worth, self.structures
        return Dispatcher(self.roster, self.grid.cell_size_m, *layers, self.water_cells, origin)

    @cached_property
    def setting(self) -> scratch.Setting:
        stakes, scenario, stated = self.stakes, self.scenario, self.climate.stated
        worth = stakes.worth.reshape(-1) + np.float32(stakes.area_loss) * (
            self.fuel_steps > 0
        ).reshape(-1)
        drag = production.walking_drag(scenario.terrain.classes)
        squares, layout = blocks.divide(self.map, self._menace(), drag, worth)
        layout["plain_worth"] = stakes.area_loss * 1.001
        layout["margin"] = scenario.fleet.safety_margin_minutes
        tables = outlook.worst_to_come(stated), outlook.worst_of_the_day(stated)
        both = np.concatenate(tables, dtype=stated.dtype)
        kinds, rates = self.roster.kinds, self.roster.rates
        return scratch.Setting(kinds, rates, squares, worth, weights.table(), layout, both)

    def _menace(self) -> Floats:
        """Ranks the classes of fuel by their head fire on level ground, in a fresh wind."""
        status, ground = self.map.status.copy(), np.zeros(len(self.map.fuels), r.GROUND)
        ground["fuel"], ground["traits"] = np.arange(len(ground)), r.BURNS
        for name in status.dtype.names or ():
            if name.endswith("_column"):
                status[name] = -1
        stated = self.climate.stated
        weather = copy(stated[[stated["ffmc"].argmax()]])
        weather["wind_kmh"], weather["wind_column"] = _FRESH_KMH, -1
        level = self.map._replace(status=status, ground=ground)
        paces, intensities = scratch.probe(level, weather, 0.0, np.arange(len(ground)))
        burns = [fuel.burns for fuel in self.scenario.terrain.classes]
        return np.asarray(np.log1p(intensities.max(axis=1) / paces.min(axis=1)) * burns)

    def with_units(self, units: tuple[Unit, ...]) -> PackedScenario:
        """The same map and weather with other units, at little cost."""
        setting, other = self.setting, object.__new__(PackedScenario)
        other.__dict__.update(self.__getstate__(), structures=self.structures)
        other.scenario = replace(self.scenario, fleet=replace(self.scenario.fleet, units=units))
        other.roster = Roster(other.scenario)
        other.setting = setting._replace(kinds=other.roster.kinds, rates=other.roster.rates)
        return other

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: part
            for name, part in self.__dict__.items()
            if name not in ("dispatcher", "structures")
        }

    @property
    def shape(self) -> tuple[int, int]:
        return self.grid.shape

    def state_of(self, minute: float, front: Front, deployment: Deployment) -> FireState:
        step = self.scenario.step_minutes
        return FireState(self.shape, minute, step, front, deployment, self.fuel_steps)
