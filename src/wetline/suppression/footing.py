"""Where a unit can put its feet close to the flames, which it judges by eye."""

from __future__ import annotations

from wetline._jit import inner
from wetline.fire.cells import current, has_burned, intensity_along, intensity_facing, on_map
from wetline.fire.records import BURNS, CLOSED, NO_EDGE, ROAD, WATER, Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import legs
from wetline.suppression.records import DANGER_KW_PER_M

_STRIDE_MINUTES = 3.0  # after which a unit that walks up to the edge looks again
_CALM_KW_PER_M = 0.8 * DANGER_KW_PER_M
_SMOULDERING_KW_PER_M = 100.0
_RUNNING_KW_PER_M, _RUNNING_M_PER_MIN = 10_000.0, 40.0  # Assumptions: a head that nobody outruns.
_SOON_MINUTES, _UPWIND_M = 10.0, 100.0


@inner
def is_safe_walk(sim: Sim, row: float, col: float, to_row: float, to_col: float) -> bool:
    """On a unit's way in, the fire that comes to meet it must be mild.

    Once in the black, it crosses no fuel that could burn dangerously.
    """
    down, right, start = to_row - row, to_col - col, legs.cell_at(sim, row, col)
    cells, inside, share = legs.length(down, right) + 1e-9, has_burned(sim, start), 0.0
    while share < 1:
        index, share = legs.next_cell(sim, row, col, down, right, share)
        traits = sim.ground[index].traits
        if index == start:
            continue
        if legs.is_flaming(sim, index) or traits & CLOSED or traits & (WATER | ROAD) == WATER:
            return False
        if has_burned(sim, index):
            inside = True
        elif traits & BURNS and not _is_calm(sim, index, inside, -right / cells, down / cells):
            return False
    return True


@inner
def _is_calm(sim: Sim, index: int, any_way: bool, x: float, y: float) -> bool:
    """For a front that faces (x, y), and for each that is about to arrive."""
    cell = current(sim, index)
    head = intensity_facing(cell, cell.x, cell.y)
    if any_way and cell.first_ray >= 0:  # A change of weather would leave no time to get out.
        return head <= _SMOULDERING_KW_PER_M or (
            head <= 0.4 * _CALM_KW_PER_M and not _is_due(sim, index, False)
        )
    if head <= _CALM_KW_PER_M:
        return True
    if any_way or intensity_facing(cell, x, y) > _CALM_KW_PER_M or _is_due(sim, index, True):
        return False
    status = sim.status[0]
    row, col = divmod(index, status.cols)
    for step in range(1, max(int(_UPWIND_M / status.cell_m), 1) + 1):
        down, right = int(row + step * cell.y + 0.5), int(col - step * cell.x + 0.5)
        if on_map(status, down, right) and _is_due(sim, down * status.cols + right, False):
            return False  # Whatever catches there runs straight at the unit.
    return True


@inner
def _is_due(sim: Sim, index: int, fierce_only: bool) -> bool:
    """Whether flames are about to reach a cell. Embers always count as fierce."""
    number = sim.cells[sim.slot[index]].first_ray
    while number >= 0:
        ray = sim.rays[number]
        if ray.edge == NO_EDGE:
            return True
        if ray.edge >= 0 and ray.due < sim.status[0].minute + _SOON_MINUTES:
            if not fierce_only:
                return True
            edge = sim.edges[ray.edge]
            if intensity_along(current(sim, index), edge.x, edge.y) > _CALM_KW_PER_M:
                return True
        number = ray.link
    return False


@inner
def meets_fire(sim: Sim, row: float, col: float, to_row: float, to_col: float) -> bool:
    """Whether a straight way leads into dangerous flames, or to where they are about to be."""
    start, share = legs.cell_at(sim, row, col), 0.0
    while share < 1:
        index, share = legs.next_cell(sim, row, col, to_row - row, to_col - col, share)
        if index != start and (legs.is_flaming(sim, index) or _is_due(sim, index, True)):
            return True
    return False


@inner
def is_safe_approach(sim: Sim, row: float, col: float, to_row: float, to_col: float) -> bool:
    """A safe walk that, from outside, crosses no fuel where a wind shift leaves no escape."""
    share = 0.0
    while share < 1:
        index, share = legs.next_cell(sim, row, col, to_row - row, to_col - col, share)
        if has_burned(sim, index):
            break
        if sim.ground[index].traits & (BURNS | ROAD) == BURNS:
            cell = current(sim, index)
            fierce = intensity_facing(cell, cell.x, cell.y) > _RUNNING_KW_PER_M
            if fierce and (cell.along - cell.drift) * _RUNNING_M_PER_MIN < 1:
                return False
    return is_safe_walk(sim, row, col, to_row, to_col)


@inner
def skirts_fire(sim: Sim, row: float, col: float, to_row: float, to_col: float) -> bool:
    """Whether a straight way crosses flames, or fierce fuel into which fire is spreading."""
    start, share = legs.cell_at(sim, row, col), 0.0
    while share < 1:
        index, share = legs.next_cell(sim, row, col, to_row - row, to_col - col, share)
        if index == start:
            continue
        if legs.is_flaming(sim, index):
            return True
        if not has_burned(sim, index) and sim.cells[sim.slot[index]].first_ray >= 0:
            cell = current(sim, index)
            if intensity_facing(cell, cell.x, cell.y) > _CALM_KW_PER_M:
                return True
    return False


@inner
def stride(sim: Sim, row: float, col: float, to_row: float, to_col: float, minutes: float) -> float:
    """The share of a walk after which a unit looks again, as it does before fuel by the fire."""
    share, halt, most, start = 0.0, 0.0, 1.0, legs.cell_at(sim, row, col)
    while share < most:
        index, leaves = legs.next_cell(sim, row, col, to_row - row, to_col - col, share)
        if index != start and sim.ground[index].traits & BURNS and not has_burned(sim, index):
            if halt and sim.cells[sim.slot[index]].first_ray >= 0:
                return halt
            most, halt = _STRIDE_MINUTES / minutes if 0.8 * minutes > _STRIDE_MINUTES else 1.0, 0.0
        elif index != start:
            halt = (share + leaves) / 2
        share = leaves
    return most


@inner
def towards(sim: Sim, row: float, col: float, goal: int) -> int:
    """The goal if the way is safe. Or else a burned cell next door that is nearer to it, or −1."""
    status = sim.status[0]
    to_row, to_col = divmod(goal, status.cols)
    if is_safe_walk(sim, row, col, to_row, to_col):
        return goal
    best, closest = -1, legs.length(to_row - row, to_col - col) - 0.01
    for way in range(8):
        down, right = int(row + 0.5) + EDGES[way].down, int(col + 0.5) + EDGES[way].right
        left, index = legs.length(to_row - down, to_col - right), down * status.cols + right
        nearer = left < closest and on_map(status, down, right) and has_burned(sim, index)
        if nearer and is_safe_walk(sim, row, col, down, right):
            best, closest = index, left
    return best
