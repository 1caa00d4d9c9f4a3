"""A state without its front, which is all that it takes to look at a step.

The front says how far the flames are on their way to each next cell. It changes wholly at every
step and would be nine tenths of a long run's size, so most steps are stored without it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.incident.timeline.shelf import Arrays
from wetline.landscape.state import FireState

_FRONT = "rays."
_LINGERING = "lingering"  # gaps between the cells that are alight only because they still spread
_SMALL_FRONT = 300
_EMBERS = 1e-3


class Snapshot(NamedTuple):
    """`state` cannot be played on, and its own `fuel_fraction` lacks the slow edges."""

    state: FireState
    fuel_fraction: Floats

    @classmethod
    def of(cls, arrays: Arrays) -> Snapshot:
        state = FireState.from_arrays(
            {
                name: array[:0] if name.startswith(_FRONT) else array
                for name, array in arrays.items()
            }
        )
        fuel = state.fuel_fraction.copy()
        fuel[np.cumsum(arrays[_LINGERING])] = _EMBERS
        return cls(state, fuel)


def stored(state: FireState, with_front: bool) -> Arrays:
    arrays = state.to_arrays()
    front = state.front._replace(rays=state.front.rays[:0])
    bare = FireState(state.shape, state.minute, state.step_minutes, front, state.deployment)
    lingering = np.flatnonzero((state.fuel_fraction > 0) > (bare.fuel_fraction > 0))
    kept = {name: a for name, a in arrays.items() if with_front or not name.startswith(_FRONT)}
    return kept | {_LINGERING: np.diff(lingering, prepend=0).astype(np.int32)}


def has_small_front(state: FireState) -> bool:
    return len(state.front.rays) <= _SMALL_FRONT
