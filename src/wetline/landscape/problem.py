"""A scenario as a Problem."""

from __future__ import annotations

import copy
import math
from functools import cached_property
from typing import Any

import numpy as np

from wetline._arrays import Floats, Ints, Records
from wetline.fire import records as r
from wetline.fire import surface
from wetline.fire.climate import Climate
from wetline.landscape import carry, coarse, diagnosis
from wetline.landscape.assignments import Assignment, explain
from wetline.landscape.scratch import Front, advance, probe
from wetline.landscape.stakes import Stakes, Totals
from wetline.landscape.state import Deployment, FireState
from wetline.model.graph import View
from wetline.model.problem import Problem
from wetline.model.state import Action, State
from wetline.scenario.orders import Order, Orders
from wetline.scenario.scenario import Scenario
from wetline.scenario.weather import Correction
from wetline.suppression.dispatch import Dispatcher
from wetline.suppression.flood import flood
from wetline.suppression.roster import Roster
from wetline.suppression.units import NOBODY

__all__ = ["Assignment", "Landscape", "Totals"]

_MOST_WATER_CELLS = 50_000


class Landscape(Problem):
    """A fire on real ground. It meets the stated weather; `realise` gives one that meets other."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.grid = scenario, scenario.grid
        self.map, self.roster = surface.pack(scenario), Roster(scenario)
        flags = self.map.ground["flags"]
        self.stakes = Stakes(scenario, flags & r.BURNS > 0)
        water = np.flatnonzero(flags & (r.WATER | r.CLOSED) == r.WATER)
        self.water_cells = water[:: len(water) // _MOST_WATER_CELLS + 1]
        steps = np.ceil(self.map.fuels["burn_minutes"] / scenario.step_minutes).astype(np.uint16)
        self.fuel_steps = (steps[self.map.ground["fuel"]] * (flags & r.BURNS)).reshape(self.shape)
        self.ignitions = carry.ignition_rays(scenario.ignitions, self.grid, flags)

        wind_columns = 2 * len(scenario.weather.grids)
        self._climate = Climate(scenario, self.map.layers.shape[1] - wind_columns)
        self._periods, self._seed, self.stated = self._climate.stated, 0, self
        self._dispatchers: tuple[Dispatcher, ...] = ()

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_dispatchers": ()}

    @property
    def shape(self) -> tuple[int, int]:
        return self.grid.shape

    @property
    def teams(self) -> int:
        return len(self.roster.units)

    @property
    def place_cells(self) -> tuple[Ints, ...]:
        """For each place, the flat cells in which fire reaches it."""
        return self.stakes.place_cells

    def realise(
        self,
        seed: int,
        run: int = 0,
        fixed_weather: bool = False,
        correction: Correction | None = None,
    ) -> Landscape:
        """One way in which the weather and luck may turn out. It shares this landscape's map.

        `correction` replaces the run's own draw. With `fixed_weather`, no hour strays from it.
        """
        world, rng = copy.copy(self.stated), np.random.default_rng([seed, run])
        world._seed = int(rng.integers(2**63))
        if not fixed_weather:
            world._periods = self._climate.draw(rng, correction)
        elif correction:
            world._periods = self._climate.corrected(correction.point)
        return world

    def warm_up(self) -> None:
        """Compile or load the kernels that a decision needs."""
        self.initial_state()
        flood(np.zeros((1, 1)), np.ones((1, 1)))

    def initial_state(self) -> FireState:
        return self.stated._initial_state

    @cached_property
    def _initial_state(self) -> FireState:
        front = carry.UNLIT._replace(rays=self.ignitions[self.ignitions["since"] == 0])
        return self.kindle(0.0, front, self.roster.at_base())

    def kindle(self, minute: float, front: Front, deployment: Deployment) -> FireState:
        """The state in which the front's ignitions of this minute have caught."""
        return self.unfought(self.state_of(minute, front, deployment), minute)

    def run(
        self, state: State, action: Action | None = None, until_minute: float | None = None
    ) -> FireState:
        """The state at `until_minute` or the scenario's end, with the orders standing throughout.

        Without an action nobody fights the fire, and pins are ignored.
        """
        return self._run(self.fire_state(state), action, until_minute, self._seed)

    def step(
        self, state: State, action: Action, rng: np.random.Generator
    ) -> tuple[FireState, float]:
        before = self.fire_state(state)
        until = before.minute + self.scenario.step_minutes
        after = self._run(before, action, until, int(rng.integers(2**63)))
        return after, self.stakes.loss(before) - self.stakes.loss(after)

    def unfought(self, state: FireState, until_minute: float) -> FireState:
        """The fire alone, against the lines that exist. The units are left as they are."""
        front = carry.with_ignitions(state, self.ignitions, until_minute)
        front, _ = advance(
            self.map, self._periods, front, NOBODY, self._seed, state.minute, until_minute
        )
        return self.state_of(until_minute, front, state.deployment)

    def _run(
        self, state: FireState, action: Action | None, until: float | None, seed: int
    ) -> FireState:
        self.check(state, action)
        until = max(self.scenario.end_minute if until is None else until, state.minute)
        orders = (None,) * self.teams if action is None else self.orders_of(action)
        deployment, force = self.dispatcher(state).covering(orders).deploy(orders)
        front = carry.with_ignitions(state, self.ignitions, until)
        front, units = advance(self.map, self._periods, front, force, seed, state.minute, until)
        return self.state_of(until, front, Deployment(units, deployment.orders, deployment.paths))

    def orders_of(self, action: Action) -> tuple[Order | None, ...]:
        """With pins applied. A bare cell means direct attack there."""
        if isinstance(action, Orders):
            given = action.orders
        else:
            given = tuple(cell and Order("direct", (cell,)) for cell in action.cells)
        return tuple(pin or order for pin, order in zip(self.roster.pins, given, strict=True))

    def dispatcher(self, state: FireState) -> Dispatcher:
        """All worlds share those of the last few states."""
        stated = self.stated
        for known in stated._dispatchers:
            if known.state is state:
                return known
        stated._dispatchers = (made := Dispatcher(stated, state), *stated._dispatchers[:3])
        return made

    def state_of(self, minute: float, front: Front, deployment: Deployment) -> FireState:
        step = self.scenario.step_minutes
        return FireState(self.shape, minute, step, front, deployment, self.fuel_steps)

    def fire_state(self, state: State) -> FireState:
        """A bare State is taken to be the fire at the scenario's start."""
        if isinstance(state, FireState):
            return state
        self.check(state)
        return carry.from_bare(self.stated, state)

    def adopt(self, state: FireState, old: Landscape) -> FireState:
        """Carry a state of `old` into this landscape, whose map, ignitions or fleet may differ."""
        return carry.adopt(self.stated, state, old)

    def check(self, state: State, action: Action | None = None) -> None:
        super().check(state, action)
        if isinstance(state, FireState) and len(state.deployment.units) != self.teams:
            units = len(state.deployment.units)
            raise ValueError(f"the state has {units} units, the landscape {self.teams}")
        for order in action.orders if isinstance(action, Orders) else ():
            for row, col in order.cells if order else ():
                if not (0 <= row < self.grid.rows and 0 <= col < self.grid.cols):
                    raise ValueError(f"an order passes through {row, col}, which is off the map")

    def is_over(self, state: State) -> bool:
        minute = state.minute if isinstance(state, FireState) else 0.0
        to_come = self.ignitions["since"].max(initial=-math.inf) > minute
        return minute >= self.scenario.end_minute or (state.is_out and not to_come)

    def view(self, state: State, max_nodes: int = 900) -> View:
        return coarse.view(self.stated, self.fire_state(state), max_nodes)

    def rates(self, minute: float, cells: Ints) -> tuple[Floats, Floats]:
        """Minutes a metre and kW/m in flat `cells`, in 8 directions clockwise from the right."""
        return probe(self.map, self._periods, minute, cells)

    def weather_between(self, first_minute: float, last_minute: float) -> Records:
        """The periods of weather that overlap a time."""
        first, last = self._periods["minute"].searchsorted([first_minute, last_minute], "right")
        return self._periods[max(first - 1, 0) : last]

    def totals(self, state: FireState) -> Totals:
        return self.stakes.totals(state)

    def explain(self, state: State, action: Action) -> list[Assignment]:
        """What each unit would do in the stated weather, and why."""
        return explain(self.stated, self.fire_state(state), action)

    def why_no_spread(self) -> str:
        return diagnosis.why_no_spread(self.stated)
