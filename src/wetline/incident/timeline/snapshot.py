"""A state without its front, which is all that it takes to look at a step.

The front says how far the flames are on their way to each next cell. It changes wholly at every
step and would be nine tenths of a long run's size, so most steps are stored without it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats, Records
from wetline.fire.records import RAY
from wetline.fire.stencil import NEIGHBOURS
from wetline.incident.timeline.shelf import Arrays
from wetline.landscape.state import FireState

FRONT = "rays."
_LINGERING = "lingering"  # gaps between the cells that are alight only because they still spread
_SMALL_FRONT = 300
_EMBERS = 1e-3
_HALF_WAY = 0.5  # How far a lost ray had come is unknown, and this is the mean.


class Snapshot(NamedTuple):
    """`state` cannot be played on, and its own `fuel_fraction` lacks the slow edges."""

    state: FireState
    fuel_fraction: Floats

    @classmethod
    def of(cls, arrays: Arrays) -> Snapshot:
        rest = {name: array for name, array in arrays.items() if not name.startswith(FRONT)}
        no_rays = {FRONT + name: np.empty(0, RAY[name]) for name in RAY.names or ()}
        state = FireState.from_arrays(rest | no_rays)
        fuel = state.fuel_fraction.copy()
        fuel[np.cumsum(arrays[_LINGERING])] = _EMBERS
        return cls(state, fuel)

    def matches(self, replayed: FireState) -> bool:
        """Whether a replay burned and marked just what was stored. Another model's will not."""
        own, other = self.state.front, replayed.front
        return (
            _are_equal(own.burns, other.burns)
            and _are_equal(own.marks, other.marks)
            and np.array_equal(self.fuel_fraction > 0, replayed.fuel_fraction > 0)
        )

    def fresh_rays(self, can_burn: Bools) -> Records:
        """A front in place of the lost one: from each cell alight to its unburned neighbours."""
        state = self.state
        is_open = np.pad(can_burn, 1)
        rows, cols = np.divmod(state.cells, state.shape[1])
        is_open[rows + 1, cols + 1] = False
        alight = self.fuel_fraction > 0
        rows, cols, sources = rows[alight], cols[alight], state.cells[alight]
        parts = []
        for edge, (down, right) in enumerate(NEIGHBOURS):
            own = sources[is_open[rows + 1 + down, cols + 1 + right]]
            parts.append(rays := np.zeros(len(own), RAY))
            rays["source"], rays["target"] = own, own + down * state.shape[1] + right
            rays["edge"], rays["since"], rays["done"] = edge, state.minute, _HALF_WAY
        return np.concatenate(parts, dtype=RAY)


def stored(state: FireState, with_front: bool) -> Arrays:
    arrays = state.to_arrays()
    front = state.front._replace(rays=state.front.rays[:0])
    bare = FireState(state.shape, state.minute, state.step_minutes, front, state.deployment)
    lingering = np.flatnonzero((state.fuel_fraction > 0) > (bare.fuel_fraction > 0))
    kept = {name: a for name, a in arrays.items() if with_front or not name.startswith(FRONT)}
    return kept | {_LINGERING: np.diff(lingering, prepend=0).astype(np.int32)}


def has_small_front(state: FireState) -> bool:
    return len(state.front.rays) <= _SMALL_FRONT


def _are_equal(first: Records, second: Records) -> bool:
    names = first.dtype.names or ()
    return all(np.array_equal(first[name], second[name], equal_nan=True) for name in names)
