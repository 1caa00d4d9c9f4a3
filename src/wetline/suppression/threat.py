"""What a fire that is still spreading threatens next."""

from __future__ import annotations

import math

from wetline._jit import inner
from wetline.fire.cells import has_burned
from wetline.fire.records import FIRED, FIRING, LINED, Sim
from wetline.suppression import lookout
from wetline.suppression.blocks import block_at
from wetline.suppression.records import Force

# An assumption: what the fire would reach at once is charged in full, and nothing after this long.
THREAT_MINUTES = 180.0
_SWING_RAD = math.radians(12)  # makes up for having only eight directions


@inner
def charge(sim: Sim, ahead: Sim, force: Force) -> float:
    """`ahead` is in the worst weather of the day, so that a night's lull hides nothing."""
    post, status = force.post[0], sim.status[0]
    post.weather += 1
    lookout.sight_fronts(sim, force, False)
    if not post.reached:
        return 0.0
    for at in range(status.marks):
        index = sim.marks[at].cell
        barrier = sim.cells[sim.slot[index]].barrier
        if barrier >= LINED and not has_burned(sim, index):
            row, col = divmod(index, status.cols)
            seen = lookout.sight(sim, force, block_at(force, row, col))
            seen.lined = 1
            if barrier == FIRED or sim.marks[at].kind == FIRING:
                seen.spent = not seen.fronts
    lookout.spread(sim, ahead, force, THREAT_MINUTES, 1.0, _SWING_RAD)
    for at in range(status.burns):
        index = sim.burns[at].cell
        row, col = divmod(index, status.cols)
        force.sights[block_at(force, row, col)].lost += force.worth[index]
    total = 0.0
    for at in range(post.reached):
        seen = force.sights[force.reached[at]]
        if seen.arrival < math.inf:
            crossing = math.inf
            for way in range(8):
                if seen.fronts >> way & 1:
                    crossing = min(crossing, seen.paces[way] / 2)
            late = seen.arrival - status.minute + (crossing if seen.fronts else 0.0)
            left = max(force.blocks[force.reached[at]].worth - seen.lost, 0.0)
            total += left * max(1 - late / THREAT_MINUTES, 0.0) * (0.5 if seen.lined else 1.0)
    return total
