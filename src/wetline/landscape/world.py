"""A scenario in one draw of weather and luck."""

from __future__ import annotations

import math

import numpy as np

from wetline.landscape import carry, coarse, draws
from wetline.landscape.packed import PackedScenario
from wetline.landscape.play import Ordered
from wetline.landscape.stakes import Totals
from wetline.landscape.state import FireState
from wetline.model.graph import View
from wetline.model.problem import Problem
from wetline.model.state import Action, State
from wetline.scenario.orders import Orders


class World(Problem):
    """One way in which a fire may turn out. `Landscape.realise` makes it."""

    def __init__(self, packed: PackedScenario, drawn: draws.Draw) -> None:
        self.packed, self._drawn = packed, drawn
        self.scenario, self.grid = packed.scenario, packed.grid

    @property
    def shape(self) -> tuple[int, int]:
        return self.grid.shape

    @property
    def teams(self) -> int:
        return len(self.packed.roster.units)

    def initial_state(self) -> FireState:
        return carry.initial(self.packed)

    def run(
        self, state: State, action: Action | None = None, until_minute: float | None = None
    ) -> FireState:
        """The state at `until_minute` or the scenario's end, with the orders standing throughout.

        Without an action nobody fights the fire, and pins are ignored. Crews still flee from it.
        """
        state = self.fire_state(state)
        until = self.scenario.end_minute if until_minute is None else until_minute
        return self._ordered(state, action).play(self._drawn, max(until, state.minute))

    def step(
        self, state: State, action: Action, rng: np.random.Generator
    ) -> tuple[FireState, float]:
        before = self.fire_state(state)
        until = before.minute + self.scenario.step_minutes
        drawn = self._drawn._replace(seed=int(rng.integers(2**63)))
        # A line meets the fire over many steps, and its luck must be the same in all of them.
        line_seed = drawn.seed if before.line_seed is None else before.line_seed
        after = self._ordered(before, action).play(drawn, until, line_seed=line_seed)
        return after, self.packed.stakes.loss(before) - self.packed.stakes.loss(after)

    def unfought(self, state: FireState, until_minute: float) -> FireState:
        """The fire alone, against the lines that exist. The units are left as they are."""
        return draws.unfought(self.packed, self._drawn, state, until_minute)

    def totals(self, state: FireState) -> Totals:
        return self.packed.stakes.totals(state)

    def fire_state(self, state: State) -> FireState:
        """A bare State is taken to be the fire at the scenario's start."""
        if isinstance(state, FireState):
            return state
        self.check(state)
        return carry.from_bare(self.packed, state)

    def check(self, state: State, action: Action | None = None) -> None:
        super().check(state, action)
        if isinstance(state, FireState) and len(state.deployment.orders) != self.teams:
            units = len(state.deployment.orders)
            raise ValueError(f"the state has {units} units, the landscape {self.teams}")
        for order in action.orders if isinstance(action, Orders) else ():
            for row, col in (c for own in order.sequence() for c in own.cells) if order else ():
                if not (0 <= row < self.grid.rows and 0 <= col < self.grid.cols):
                    raise ValueError(f"an order passes through {row, col}, which is off the map")

    def is_over(self, state: State) -> bool:
        minute = state.minute if isinstance(state, FireState) else 0.0
        to_come = self.packed.ignitions["since"].max(initial=-math.inf) > minute
        return minute >= self.scenario.end_minute or (state.is_out and not to_come)

    def view(self, state: State, max_nodes: int = 900) -> View:
        return coarse.view(self.packed, self.fire_state(state), max_nodes)

    def _ordered(self, state: FireState, action: Action | None) -> Ordered:
        self.check(state, action)
        orders = (None,) * self.teams if action is None else self.packed.roster.orders_of(action)
        return Ordered.given(self.packed, state, orders)
