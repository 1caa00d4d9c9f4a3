"""Finding and following the fire's edge: the unburned cells beside it."""

from __future__ import annotations

import math

from wetline._jit import inner
from wetline.fire.barriers import edge_intensity
from wetline.fire.cells import has_burned, is_bare_road, on_map, touch
from wetline.fire.records import BURNS, CLOSED, Sim
from wetline.fire.stencil import EDGES

MOST_LAP_CELLS = 4000  # of finished edge, before a unit looks for other work


@inner
def needs_line(sim: Sim, index: int) -> bool:
    """Whether a cell could burn, and has no lasting line yet. A bare road is not one."""
    if not sim.ground[index].traits & BURNS:
        return False
    cell = sim.cells[touch(sim, index)]
    return bool(cell.burn < 0 and (cell.barrier_until < math.inf or is_bare_road(cell)))


@inner
def _burned_beside(sim: Sim, index: int, direction: int) -> bool:
    status, edge = sim.status[0], EDGES[direction & 7]
    row, col = index // status.cols + edge.down, index % status.cols + edge.right
    return on_map(status, row, col) and has_burned(sim, row * status.cols + col)


@inner
def wall_of(sim: Sim, index: int) -> int:
    """The direction of a burned cell that shares a side with this one, or -1."""
    for direction in range(0, 8, 2):
        if _burned_beside(sim, index, direction):
            return direction
    return -1


@inner
def nearest(sim: Sim, row: float, col: float, within_m: float, below_kw_per_m: float) -> int:
    """The nearest open edge that is mild enough, or -1."""
    status, best = sim.status[0], -1
    closest = (within_m / status.cell_m) ** 2
    for at in range(status.rays):
        index, edge = sim.rays[at].target, sim.rays[at].edge
        if edge & ~6:  # Only a ray to a cell that shares a side will do.
            continue
        distance = (index // status.cols - row) ** 2 + (index % status.cols - col) ** 2
        if (
            distance < closest
            and not sim.ground[index].traits & CLOSED
            and needs_line(sim, index)
            and edge_intensity(sim, index) <= below_kw_per_m
        ):
            best, closest = index, distance
    return best


@inner
def follow(sim: Sim, index: int, wall: int, turn: int) -> tuple[int, int]:
    """The next cell along the edge and its wall, or -1 at the map's border or in a dead end.

    This is Moore's contour tracing. `turn` is -1 to go clockwise round the fire, and 1 otherwise.
    """
    status = sim.status[0]
    for swing in range(1, 8):
        direction = (wall + turn * swing) & 7
        if _burned_beside(sim, index, direction):
            continue
        if direction & 1 and _burned_beside(sim, index, direction + turn):
            continue  # Fire that touches at a corner is one fire.
        edge = EDGES[direction]
        if not on_map(status, index // status.cols + edge.down, index % status.cols + edge.right):
            break
        back = direction - turn * (2 + (direction & 1))
        return index + edge.down * status.cols + edge.right, back & 7
    return -1, -1
