"""A run in which units take part."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wetline._arrays import Ints, Records
from wetline.landscape import draws, scratch
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.scenario.orders import Order
from wetline.suppression.deployment import Deployment
from wetline.suppression.dispatch import Schedule
from wetline.suppression.records import FOOTSTEP

_FOOTSTEPS_A_UNIT = 2000


class Ordered(NamedTuple):
    """A state whose units have their orders. It can be played in any number of worlds."""

    packed: PackedScenario
    state: FireState
    deployment: Deployment
    schedule: Schedule
    halt: Ints = scratch.NEVER

    @classmethod
    def given(
        cls, packed: PackedScenario, state: FireState, orders: Sequence[Order | None]
    ) -> Ordered:
        return cls(packed, state, *packed.dispatcher.deploy(state.deployment, orders, state.minute))

    def play(
        self, drawn: draws.Draw, until: float, last: bool = False, line_seed: int | None = None
    ) -> FireState:
        """A `last` run is charged for what it threatens, as one to the scenario's end always is."""
        return self._play(drawn, until, last, line_seed, 0)[0]

    def follow(self, drawn: draws.Draw, until: float) -> tuple[FireState, Records]:
        """The state at `until`, and the units' footsteps on the way."""
        return self._play(drawn, until, False, None, _FOOTSTEPS_A_UNIT * len(self.schedule.first))

    def _play(
        self, drawn: draws.Draw, until: float, last: bool, line_seed: int | None, footsteps: int
    ) -> tuple[FireState, Records]:
        packed, state = self.packed, self.state
        last = last or until >= packed.scenario.end_minute
        trail, units = np.empty(footsteps, FOOTSTEP), self.deployment.units
        effort = scratch.Effort(packed.setting, units, self.schedule, last, trail, self.halt)
        front = draws.with_ignitions(state, packed.ignitions, until)
        seeds = drawn.seed, drawn.seed if line_seed is None else line_seed
        end = scratch.advance(packed.map, drawn.periods, front, seeds, state.minute, until, effort)
        after = packed.state_of(until, end.front, Deployment(end.units, self.deployment.orders))
        after.threatened, after.line_seed, after.work = end.threatened, line_seed, end.work
        return after, end.trail
