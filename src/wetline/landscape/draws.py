"""One draw of weather and luck, and the fire under it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints, Records
from wetline.fire.front import Front, joined
from wetline.landscape import scratch
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.scenario.uncertainty import Correction
from wetline.suppression.deployment import Deployment


class Draw(NamedTuple):
    periods: Records
    seed: int  # of the luck in each place


def stated(packed: PackedScenario) -> Draw:
    return Draw(packed.climate.stated, 0)


def draw(
    packed: PackedScenario,
    seed: int,
    run: int = 0,
    fixed_weather: bool = False,
    correction: Correction | None = None,
) -> Draw:
    """`correction` replaces the run's own draw. With `fixed_weather`, no hour strays from it."""
    climate, rng = packed.climate, np.random.default_rng([seed, run])
    luck = int(rng.integers(2**63))
    if not fixed_weather:
        return Draw(climate.draw(rng, correction, run), luck)
    return Draw(climate.corrected(correction) if correction else climate.stated, luck)


def unfought(
    packed: PackedScenario, drawn: Draw, state: FireState, until: float, halt: Ints = scratch.NEVER
) -> FireState:
    """The fire alone, against the lines that exist. The units are left as they are."""
    front, seeds = with_ignitions(state, packed.ignitions, until), (drawn.seed, drawn.seed)
    effort = scratch.NOBODY._replace(halt=halt)
    end = scratch.advance(packed.map, drawn.periods, front, seeds, state.minute, until, effort)
    return packed.state_of(until, end.front, state.deployment)


def kindle(
    packed: PackedScenario, minute: float, front: Front, deployment: Deployment | None = None
) -> FireState:
    """The state in which the front's ignitions of this minute have caught."""
    state = packed.state_of(minute, front, deployment or packed.roster.at_base(minute))
    return unfought(packed, stated(packed), state, minute)


def rates(packed: PackedScenario, minute: float, cells: Ints) -> tuple[Floats, Floats]:
    """Minutes a metre and kW/m in flat `cells` in the stated weather, in 8 directions clockwise
    from the right."""
    return scratch.probe(packed.map, packed.climate.stated, minute, cells)


def with_ignitions(state: FireState, ignitions: Records, until: float) -> Front:
    """The state's front, and the ignitions that fall due on the way to `until`."""
    since = ignitions["since"]
    due = (since <= until) & (since > state.minute)
    if not due.any():
        return state.front
    return state.front._replace(rays=joined([state.front.rays, ignitions[due]]))
