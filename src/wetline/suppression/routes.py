"""The quickest safe way to work, and the way out. Both need a fresh survey."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire import heap
from wetline.fire.cells import has_burned, wind_at
from wetline.fire.records import Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import footing, legs, lookout, walking
from wetline.suppression import records as u
from wetline.suppression.blocks import beside, block_at, cells_to_road
from wetline.suppression.records import Force

REACTION_MINUTES = 2.0  # An assumption: from a lookout's warning until the unit moves.
APPROACH_M = 700.0  # from which a unit walks up to a mild edge, by a way that it can see is calm
_MOST_BLOCKS = 4000
_THOROUGH_MINUTES = 120.0  # Between these, a unit that is held up or at work seeks no long detour.
_DETOUR, _DETOUR_M = 1.4, 4000.0  # Off the roads, no way strays farther from the straight one.
_HASTE = 1.3  # The search may find a way that is so much longer than the best, and far sooner.
# A unit goes so much farther for a refuge that is not downwind, and for one that stands well off.
_DOWNWIND_MINUTES, _TOO_NEAR_MINUTES = 120.0, 180.0
# A way's peril is its worst moment: the unit's time to a place, over that of the fastest fire that
# the lookout allows for. Were it summed, a dash through the front would beat a long way round.
_NO_PERIL, _INTO_FLAMES, _PERIL_MINUTES = 0.5, 10.0, 600.0


@inner
def to_work(sim: Sim, force: Force, number: int, goal: int, on_edge: bool) -> bool:
    """Give the unit a way to a cell, if there is one on which it always keeps its margin."""
    post, status = force.post[0], sim.status[0]
    move, kind, job = force.moves[number], force.kinds[number], force.jobs[number]
    row, col = divmod(goal, status.cols)
    start, target = _begin(sim, force, number), force.blocks[block_at(force, row, col)]
    final = (APPROACH_M if on_edge else 1.5 * post.block_m) / status.cell_m
    best = math.inf if on_edge else lookout.leave_by(sim, force, row, col) - 10
    off_road = max(cells_to_road(target, status.cols, row, col) - final, 0.0)
    # A search that fails is dear, and the other units of a gang would repeat it.
    asked = (post.survey * 4099 + int(status.minute)) * 1_000_003 + start * 31 + goal
    asked, sought = asked ^ kind.gait, force.sights[block_at(force, row, col)]
    if sought.barred == asked:
        return False
    roam = _DETOUR * legs.cells_to(move, row, col) + _DETOUR_M / status.cell_m
    last, best_walk, most = -1, 0.0, _MOST_BLOCKS
    if (job.cause or job.began >= 0) and status.minute % _THOROUGH_MINUTES > 10:
        most = 40 + 12 * int(legs.cells_to(move, row, col) / post.stride)
    for _ in range(most):
        block = _next(force, best)
        if block < 0:
            break
        here, reach = force.blocks[block], force.sights[block].reach
        at_row, at_col = _place(force, number, block, start)
        cells = legs.length(row - at_row, col - at_col)
        if cells <= final:
            walk = _minutes(sim, kind, here, target, row - at_row, col - at_col, cells < 1.5)
            if reach + walk < best and _can_finish(sim, at_row, at_col, row, col, on_edge):
                best, last, best_walk = reach + walk, block, walk
        down, right = divmod(block, post.cols)
        for way in range(8):
            other = beside(post, down, right, way)
            if other < 0 or not (block == start or here.open >> way & 1):
                continue
            if _is_settled(force, other) or not _can_enter(sim, force, kind, other, way):
                continue
            there = force.blocks[other]
            to_goal = legs.length(row - there.row, col - there.col)
            if not there.paved and to_goal + legs.cells_to(move, there.row, there.col) > roam:
                continue
            to_go = there.row - at_row, there.col - at_col
            minute = reach + _minutes(sim, kind, here, there, to_go[0], to_go[1], True)
            if not _is_better(force, other, minute):
                continue
            if minute > lookout.leave_by(sim, force, there.row, there.col):
                continue
            near = block == start or has_burned(sim, there.gate) or has_burned(sim, here.gate)
            near = near or lookout.danger_at(force, other) < minute + legs.FLAMING_MINUTES
            if near and not is_passable(sim, at_row, at_col, there.gate, not here.open >> way & 1):
                continue
            left = max(to_goal - final, 0.0)
            by_road = cells_to_road(there, status.cols, there.row, there.col) + off_road
            least = min(left / kind.off_road, by_road / kind.off_road + left / kind.speed)
            _offer(force, other, block, minute, minute, minute + _HASTE * least * status.cell_m)
    if last >= 0:
        _store(force, number, last, goal, best_walk)
    else:
        sought.barred = asked
    return last >= 0


@hot
def _place(force: Force, number: int, block: int, start: int) -> tuple[float, float]:
    if block == start:
        return force.moves[number].row, force.moves[number].col
    return 1.0 * force.blocks[block].row, 1.0 * force.blocks[block].col


@inner
def is_passable(sim: Sim, row: float, col: float, goal: int, dry_shod: bool) -> bool:
    """One leg of a way to work. Into the black it must be a safe walk, and else clear of fire."""
    to_row, to_col = divmod(goal, sim.status[0].cols)
    if has_burned(sim, goal):
        return footing.is_safe_approach(sim, row, col, to_row, to_col)
    if dry_shod and legs.survey_way(sim, row, col, to_row, to_col) & (legs.WET | legs.BARRED):
        return False
    return not footing.skirts_fire(sim, row, col, to_row, to_col)


@hot
def _can_finish(sim: Sim, row: float, col: float, to_row: int, to_col: int, on_edge: bool) -> bool:
    if on_edge:
        return footing.is_safe_approach(sim, row, col, to_row, to_col)
    return is_passable(sim, row, col, to_row * sim.status[0].cols + to_col, True)


@inner
def to_shelter(sim: Sim, force: Force, number: int) -> bool:
    """Give the unit the best way to a refuge. If none is in time, it is the least late."""
    post, move, kind = force.post[0], force.moves[number], force.kinds[number]
    start, best, last = _begin(sim, force, number), math.inf, -1
    force.sights[start].peril = _NO_PERIL
    wind_x, wind_y = wind_at(sim, legs.cell_at(sim, move.row, move.col))
    wind = legs.length(wind_x, wind_y) + 5
    for _ in range(_MOST_BLOCKS):
        block = _next(force, best)
        if block < 0:
            break
        here, seen = force.blocks[block], force.sights[block]
        at_row, at_col = _place(force, number, block, start)
        black = has_burned(sim, here.gate)
        clear = black or lookout.arrival_at(force, block) == math.inf
        if block != start and clear and lookout.is_refuge(sim, force, block):
            x, y = here.col - post.fire_col, post.fire_row - here.row
            downwind = (x * wind_x + y * wind_y) / (legs.length(x, y) * wind + 1e-9)
            total = seen.cost + (not black) * _DOWNWIND_MINUTES * max(downwind, 0.0)
            if total < best and not (black or lookout.stands_off(force, here.row, here.col)):
                total += _TOO_NEAR_MINUTES
            if total < best:
                best, last = total, block
        down, right = divmod(block, post.cols)
        for way in range(8):
            other = beside(post, down, right, way)
            if not here.dry >> way & 1 or _is_settled(force, other):
                continue
            there = force.blocks[other]
            minutes = _flight_minutes(
                sim, kind, here, there, there.row - at_row, there.col - at_col
            )
            danger, peril, cost = lookout.danger_at(force, other), 1.0 * seen.peril, minutes
            if has_burned(sim, there.gate):
                danger = min(danger, lookout.danger_at(force, block))
            late = seen.reach + minutes + post.margin - danger
            if late > 0 or lookout.danger_at(force, block) <= seen.reach:
                if legs.survey_way(sim, at_row, at_col, there.row, there.col) & legs.GREEN:
                    own = (seen.reach + minutes - post.minute + 5) / (danger - post.minute + 5)
                    peril, cost = max(peril, own), minutes * (1 + min(max(late, 0.0), 60.0) / 15)
                if footing.meets_fire(sim, at_row, at_col, there.row, there.col):
                    peril = max(peril, _INTO_FLAMES)
            cost += seen.cost + _PERIL_MINUTES * (peril - seen.peril)
            if _is_better(force, other, cost):
                _offer(force, other, block, seen.reach + minutes, cost, cost)
                force.sights[other].peril = peril
    if last >= 0:
        _store(force, number, last, -1, 0.0)
        force.ways[number, 0].minutes += REACTION_MINUTES
    return last >= 0


@inner
def stays_ahead(sim: Sim, force: Force, number: int, fleeing: bool) -> float:
    """The least time to spare on the rest of a unit's way. A walk up to the edge is left out."""
    watch, move, cols = force.watches[number], force.moves[number], sim.status[0].cols
    minute, least = move.until, math.inf
    last = watch.way_count - (not fleeing and force.jobs[number].task == u.DIRECT)
    for at in range(max(watch.way_at - 1, 0), last):
        minute += force.ways[number, at].minutes * (at >= watch.way_at)
        row, col = divmod(force.ways[number, at].cell, cols)
        if not fleeing:
            least = min(least, lookout.leave_by(sim, force, row, col) - minute)
        elif not has_burned(sim, force.ways[number, at].cell):
            danger = lookout.danger_at(force, block_at(force, row, col))
            least = min(least, danger - force.post[0].margin / 2 - minute)
    return least


@hot
def _can_enter(sim: Sim, force: Force, kind: Record, block: int, way: int) -> bool:
    own, status = force.blocks[block], sim.status[0]
    if own.paved:
        return True
    if cells_to_road(own, status.cols, own.row, own.col) * status.cell_m > kind.road_reach:
        return False
    return not walking.is_too_steep(kind, own, EDGES[way].x, EDGES[way].y)


@inner
def _minutes(
    sim: Sim, kind: Record, here: Record, there: Record, down: float, right: float, drives: bool
) -> float:
    cells = math.sqrt(down * down + right * right) + 1e-9
    if drives and here.paved and there.paved:
        return float(cells * sim.status[0].cell_m / kind.speed)
    drag = walking.off_road_drag(here, there, right / cells, -down / cells)
    if has_burned(sim, here.gate) and has_burned(sim, there.gate):
        drag *= 2 / (here.drag + there.drag)  # The fire has cleared the way.
    return float(cells * sim.status[0].cell_m * drag / kind.off_road)


@hot
def _flight_minutes(
    sim: Sim, kind: Record, here: Record, there: Record, down: float, right: float
) -> float:
    """People leave a machine that is slower than they are, and drive with care in smoke."""
    minutes = _minutes(sim, kind, here, there, down, right, True)
    if here.paved and there.paved:
        return float(minutes * max(kind.speed / walking.ESCAPE_ROAD_M_PER_MIN, 1.0))
    return float(minutes * max(kind.off_road / walking.ESCAPE_M_PER_MIN, 1.0))


@inner
def _begin(sim: Sim, force: Force, number: int) -> int:
    post, now = force.post[0], sim.status[0].minute
    if not post.flooded:  # The flood and the search share the queue.
        lookout.flood(sim, force)
    post.search, post.events = post.search + 1, 0
    start = block_at(force, force.moves[number].row, force.moves[number].col)
    _offer(force, start, -1, now, now, now)
    return start


@inner
def _offer(force: Force, block: int, previous: int, reach: float, cost: float, key: float) -> None:
    seen = force.sights[block]
    seen.search, seen.settled = force.post[0].search, 0
    seen.previous, seen.reach, seen.cost = previous, reach, cost
    heap.push(force.post[0], force.queue, key, block)


@inner
def _next(force: Force, below: float) -> int:
    post = force.post[0]
    while post.events and force.queue[0].minute < below:
        block = force.queue[0].slot
        heap.drop_first(post, force.queue)
        if not force.sights[block].settled:
            force.sights[block].settled, post.visits = 1, post.visits + 2
            return int(block)
    return -1


@hot
def _is_settled(force: Force, block: int) -> bool:
    return bool(force.sights[block].search == force.post[0].search and force.sights[block].settled)


@hot
def _is_better(force: Force, block: int, cost: float) -> bool:
    seen = force.sights[block]
    return bool(seen.search != force.post[0].search or cost < seen.cost)


@inner
def _store(force: Force, number: int, last: int, goal: int, walk: float) -> None:
    """Of a way that is too long, the unit gets the first part and looks again at its end."""
    count, block = 0, last
    while force.sights[block].previous >= 0:
        count, block = count + 1, force.sights[block].previous
    watch, block = force.watches[number], last
    for at in range(count - 1, -1, -1):
        seen = force.sights[block]
        if at < u.MOST_WAYPOINTS:
            force.ways[number, at].cell = force.blocks[block].gate
            force.ways[number, at].minutes = max(
                seen.reach - force.sights[seen.previous].reach, 0.0
            )
        block = seen.previous
    if goal >= 0 and count < u.MOST_WAYPOINTS:
        force.ways[number, count].cell, force.ways[number, count].minutes = goal, walk
        count += 1
    watch.way_at, watch.way_count = 0, min(count, u.MOST_WAYPOINTS)


@inner
def straight(sim: Sim, force: Force, number: int, goal: int) -> None:
    move, watch = force.moves[number], force.watches[number]
    row, col = divmod(goal, sim.status[0].cols)
    force.ways[number, 0].cell = goal
    force.ways[number, 0].minutes = walk_minutes(sim, force, number, row, col)
    watch.way_at, watch.way_count = 0, int(legs.cells_to(move, row, col) > 0)


@inner
def walk_minutes(sim: Sim, force: Force, number: int, row: float, col: float) -> float:
    """Straight from where a unit is. Beside a line or in the black, vegetation is no hindrance."""
    move, kind = force.moves[number], force.kinds[number]
    cells, block = legs.cells_to(move, row, col) + 1e-9, force.blocks[block_at(force, row, col)]
    grade = (block.rise_x * (col - move.col) + block.rise_y * (move.row - row)) / cells
    return float(cells * sim.status[0].cell_m * walking.climb(grade) / kind.off_road)
