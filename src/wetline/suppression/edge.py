"""Finding and following the fire's edge: the unburned cells beside it."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.barriers import edge_intensity
from wetline.fire.cells import has_burned, on_map
from wetline.fire.places import is_quiet
from wetline.fire.records import BURNS, CLOSED, COATED, DAMP, DOUSED, HELD, LINED, Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import records as u
from wetline.suppression.blocks import block_at, cells_to_road
from wetline.suppression.records import Force

_POCKET_M = 200.0
_UNANCHORED = 9.0  # A unit goes three times as far to begin at an anchor.
_KNOCKED_DOWN_KW_PER_M = 1800.0  # up to which a drop lets any crew work


@hot
def needs_work(sim: Sim, kind: Record, index: int) -> bool:
    """Whether a cell could burn, and lacks what this unit can give it."""
    cell = sim.cells[sim.slot[index]]
    enough = LINED if kind.moves == u.GROUND else COATED
    return bool(sim.ground[index].traits & BURNS and cell.burn < 0 and cell.barrier < enough)


@hot
def is_knocked_down(sim: Sim, index: int) -> bool:
    cell = sim.cells[sim.slot[index]]
    damp = cell.barrier == DAMP and cell.barrier_until > sim.status[0].minute
    return bool(damp or cell.barrier in (COATED, DOUSED))


@inner
def obstacle(sim: Sim, force: Force, number: int, index: int) -> int:
    """What keeps a unit from a cell, whatever the fire does."""
    status, kind = sim.status[0], force.kinds[number]
    if sim.ground[index].traits & CLOSED:
        return u.SHUT
    if kind.moves == u.GROUND:
        row, col = divmod(index, status.cols)
        block = force.blocks[block_at(force, row, col)]
        if cells_to_road(block, status.cols, row, col) * status.cell_m > kind.road_reach + 20:
            return u.OFF_ROAD
        if block.rise_x**2 + block.rise_y**2 > kind.max_uphill**2 and not block.paved:
            return u.STEEP
    return u.NO_CAUSE


@inner
def hindrance(sim: Sim, force: Force, number: int, index: int) -> int:
    """What keeps a unit from attacking a cell of the edge."""
    cause = obstacle(sim, force, number, index)
    if cause:
        return cause
    if _is_pocket(sim, force, index):
        return u.FINISHED
    limit = force.kinds[number].attacks
    if is_knocked_down(sim, index) and force.kinds[number].moves == u.GROUND:
        limit = max(limit, _KNOCKED_DOWN_KW_PER_M)
    return u.TOO_HOT if edge_intensity(sim, index) > limit else u.NO_CAUSE


@inner
def _is_pocket(sim: Sim, force: Force, index: int) -> bool:
    """Whether a cell is in a small island of fuel, with nothing on it. That is left to burn out."""
    status, post, patch = sim.status[0], force.post[0], force.patch
    reach, half = min(int(_POCKET_M / status.cell_m + 0.5), u.PATCH // 2), u.PATCH // 2
    top, left = index // status.cols - half, index % status.cols - half
    post.patch, waiting = post.patch + 1, 1
    patch[1, 0], patch[0, half * u.PATCH + half] = half * u.PATCH + half, post.patch
    while waiting:
        waiting -= 1
        row, col = divmod(patch[1, waiting], u.PATCH)
        if max(abs(row - half), abs(col - half)) >= reach:
            return False
        for way in range(0, 8, 2):
            down, right = row + EDGES[way].down, col + EDGES[way].right
            if not on_map(status, top + down, left + right):
                return False
            other, at = (top + down) * status.cols + left + right, down * u.PATCH + right
            if patch[0, at] == post.patch or not sim.ground[other].traits & BURNS:
                continue
            if not has_burned(sim, other):
                if force.worth[other] > post.plain_worth:
                    return False
                patch[0, at], patch[1, waiting], waiting = post.patch, at, waiting + 1
    return bool(force.worth[index] <= post.plain_worth)


@inner
def leave_pockets(sim: Sim, force: Force) -> None:
    """At the end of a run: fire in an island is as good as held."""
    for at in range(sim.status[0].rays):
        if sim.rays[at].link != HELD and _is_pocket(sim, force, sim.rays[at].target):
            sim.rays[at].link = HELD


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


@hot
def behind(sim: Sim, index: int, wall: int) -> int:
    """The burned cell that the wall points to."""
    return int(index + sim.edges[wall].offset)


@inner
def is_open(sim: Sim, kind: Record, index: int, wall: int) -> bool:
    if not needs_work(sim, kind, index):
        return False
    source = behind(sim, index, wall)
    return not (is_quiet(sim, source) or sim.cells[sim.slot[source]].out)


@inner
def nearest(sim: Sim, force: Force, number: int, row: float, col: float) -> tuple[int, int]:
    """The nearest open edge that a unit can work. Or else −1, and why there is none."""
    status, kind = sim.status[0], force.kinds[number]
    best, closest, cause = -1, math.inf, u.FINISHED
    force.post[0].glances += status.rays
    for at in range(status.rays):
        index, edge = sim.rays[at].target, sim.rays[at].edge
        if edge & ~6:  # Only a ray to a cell that shares a side will do.
            continue
        distance = (index // status.cols - row) ** 2 + (index % status.cols - col) ** 2
        if distance < closest and is_open(sim, kind, index, (edge + 4) & 7):
            found = hindrance(sim, force, number, index)
            if found:
                cause = found if cause != u.TOO_HOT and found != u.FINISHED else cause
                continue
            distance = _weighted(sim, force, number, index, distance)
            if distance < closest:
                best, closest = index, distance
    return best, (cause if best < 0 else u.NO_CAUSE)


@inner
def near(sim: Sim, force: Force, number: int, row: float, col: float, metres: float) -> int:
    """The nearest open edge that a unit can work within so far, or −1."""
    status, kind, best, closest = sim.status[0], force.kinds[number], -1, math.inf
    reach = max(int(metres / status.cell_m + 0.5), 2)
    top, left = max(int(row + 0.5) - reach, 0), max(int(col + 0.5) - reach, 0)
    for down in range(top, min(int(row + 0.5) + reach + 1, status.rows)):
        for right in range(left, min(int(col + 0.5) + reach + 1, status.cols)):
            index, distance = down * status.cols + right, (down - row) ** 2 + (right - col) ** 2
            if distance >= closest or sim.cells[sim.slot[index]].first_ray < 0:
                continue
            wall = wall_of(sim, index)
            if (
                wall < 0
                or not is_open(sim, kind, index, wall)
                or hindrance(sim, force, number, index)
            ):
                continue
            distance = _weighted(sim, force, number, index, distance)
            if distance < closest:
                best, closest = index, distance
    return best


@inner
def _weighted(sim: Sim, force: Force, number: int, index: int, distance: float) -> float:
    """The squared distance, made longer unless there is finished edge at the unit's back."""
    return (distance + 0.1) * (1.0 if is_anchored(sim, force, number, index) else _UNANCHORED)


@inner
def is_anchored(sim: Sim, force: Force, number: int, index: int) -> bool:
    return not goes_on(sim, force.kinds[number], index, -force.jobs[number].turn)


@inner
def goes_on(sim: Sim, kind: Record, index: int, turn: int) -> bool:
    """Whether the next cell of the edge, that way round, is open."""
    cell, wall = follow(sim, index, wall_of(sim, index), turn)
    return bool(cell >= 0 and is_open(sim, kind, cell, wall))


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
        ahead = index + edge.down * status.cols + edge.right
        back = (direction - turn * (2 + (direction & 1))) & 7
        back = back if _burned_beside(sim, ahead, back) else wall_of(sim, ahead)
        return (ahead if back >= 0 else -1), back
    return -1, -1
