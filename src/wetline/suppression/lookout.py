"""What a lookout expects of the fire as it is now, and by when each place must be left.

The lookout sees the present fire and weather, and has the stated forecast. It never knows the
weather that the run has in store, so it allows for a fire that is faster and turns.
"""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire import heap
from wetline.fire.cells import angle, ellipse_pace, has_burned, intensity_at, refresh
from wetline.fire.places import is_quiet
from wetline.fire.records import DOUSED, HELD, NO_EDGE, Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import records as u
from wetline.suppression import walking
from wetline.suppression.blocks import beside, block_at
from wetline.suppression.legs import cell_at, is_flaming, length
from wetline.suppression.records import Force

# Assumptions: the lookout allows for this multiple of the rate of spread and this turn of the wind,
# and looks this far past the safety margin.
SURPRISE, SWING_RAD, HORIZON_MINUTES = 1.5, math.radians(30), 120.0
_FRESH_MINUTES = 15.0  # A survey serves so long, unless the weather changes or embers fly.
_URGENT_MINUTES = 4.0
# A unit that waits in fuel stands off as far as the head runs in this time, within limits.
_STAND_OFF_MINUTES, _NEAREST_M, _FARTHEST_M = 40.0, 1000.0, 4000.0
_SPOT_M = 2500.0  # A spot fire within this distance makes a unit take stock at once.


@inner
def survey(sim: Sim, ahead: Sim, force: Force) -> None:
    """Bring the sights up to date. `ahead` is in the forecast's worst weather to come."""
    post, status = force.post[0], sim.status[0]
    if not is_fresh(sim, force):
        if post.period != status.period:
            post.period, post.weather = status.period, post.weather + 1
        sight_fronts(sim, force, True)
        spread(sim, ahead, force, HORIZON_MINUTES + post.margin, SURPRISE, SWING_RAD)


@hot
def look_again(sim: Sim, force: Force) -> None:
    """A unit that must flee needs a survey of the last few minutes."""
    if force.post[0].minute < sim.status[0].minute - _URGENT_MINUTES:
        force.post[0].minute = -math.inf


@hot
def is_fresh(sim: Sim, force: Force) -> bool:
    post, status = force.post[0], sim.status[0]
    return bool(post.period == status.period and status.minute < post.minute + _FRESH_MINUTES)


@inner
def sight(sim: Sim, force: Force, block: int) -> Record:
    """The block's part in the present survey, which it joins if need be."""
    post, seen = force.post[0], force.sights[block]
    if seen.survey != post.survey:
        seen.survey, seen.fronts, seen.lined, seen.lost = post.survey, 0, 0, 0
        seen.arrival = seen.danger = seen.leave_by = math.inf
        own = force.blocks[block]
        seen.spent = own.sample < 0 or (has_burned(sim, own.sample) and has_burned(sim, own.gate))
        force.reached[post.reached] = block
        post.reached += 1
    return seen


@inner
def sight_fronts(sim: Sim, force: Force, with_sleepers: bool) -> None:
    """Begin a survey with the blocks in which the fire is free to spread, and which ways."""
    post, status = force.post[0], sim.status[0]
    post.minute, post.survey = status.minute, post.survey + 1
    post.reached = post.events = post.flooded = 0
    post.glances += status.rays
    for at in range(status.rays):
        ray = sim.rays[at]
        if ray.edge & ~6 and (ray.edge != NO_EDGE or ray.source == ray.target):
            continue  # Only rays through a cell's side will do, and embers.
        cell = sim.cells[sim.slot[ray.target]]
        if cell.burn >= 0 or (cell.barrier >= DOUSED and ray.edge != NO_EDGE):
            continue
        awake = with_sleepers or not (ray.link == HELD or is_quiet(sim, ray.source))
        if ray.edge == NO_EDGE or awake:
            row, col = divmod(ray.target, status.cols)
            seen = sight(sim, force, block_at(force, row, col))
            seen.fronts |= (
                255 if ray.edge == NO_EDGE else (0b10000011_10000011 << ray.edge >> 8) & 255
            )
            seen.arrival, seen.spent = status.minute, 0
    post.fire_row, post.fire_col, post.fronts = 0, 0, post.reached
    for at in range(post.reached):
        heap.push(post, force.queue, force.sights[force.reached[at]].arrival, force.reached[at])
        post.fire_row += force.blocks[force.reached[at]].row / post.reached
        post.fire_col += force.blocks[force.reached[at]].col / post.reached


@inner
def spread(
    sim: Sim, ahead: Sim, force: Force, minutes: float, surprise: float, swing: float
) -> None:
    """When fire comes to each block within `minutes`, and when dangerous fire does."""
    post = force.post[0]
    while post.events:
        minute, block = force.queue[0].minute, force.queue[0].slot
        heap.drop_first(post, force.queue)
        here, post.visits = force.sights[block], post.visits + 1
        if minute > here.arrival:
            continue
        if here.weather != post.weather:
            _weigh(sim, ahead, force, block, surprise, swing)
        if here.fronts & here.hot:
            here.danger = post.minute
        row, col = divmod(block, post.cols)
        for way in range(8):
            other = beside(post, row, col, way)
            if other < 0 or (here.fronts and not here.fronts >> way & 1):
                continue
            entry = minute + (0.0 if here.fronts else here.paces[way] / 2)
            held = here.lined and not here.fronts and not here.hot >> way & 1
            if held or not (here.paces[way] < math.inf and entry <= post.minute + minutes):
                continue
            there = sight(sim, force, other)
            if surprise == 1 and (there.spent or there.arrival <= entry):
                continue
            if there.weather != post.weather:
                _weigh(sim, ahead, force, other, surprise, swing)
            if (here.hot | (0 if there.spent else there.hot)) >> way & 1:
                there.danger = min(there.danger, entry)
            arrival = entry + there.paces[way] / 2
            if not there.spent and arrival + 0.01 < there.arrival:
                there.arrival = arrival
                heap.push(post, force.queue, there.arrival, other)


@inner
def _weigh(sim: Sim, ahead: Sim, force: Force, block: int, surprise: float, swing: float) -> None:
    """The minutes in which fire crosses a block each way, and the ways in which it is dangerous.

    With no `surprise` only the weather of `ahead` counts, and danger only at a line.
    """
    seen, index, cell = force.sights[block], force.blocks[block].sample, ahead.cells[0]
    seen.weather, seen.hot, slack, turn = force.post[0].weather, 0, math.cos(swing), math.sin(swing)
    for way in range(8):
        seen.paces[way] = math.inf
    for forecast in range(int(surprise == 1), 2 * (index >= 0)):
        refresh(ahead if forecast else sim, cell, index)
        for way in range(8 * cell.spreads):
            cos, sin = angle(cell, EDGES[way].x, EDGES[way].y)
            nearer, aside = 1.0, 0.0
            if cos < slack:
                nearer, aside = cos * slack + abs(sin) * turn, abs(sin) * slack - cos * turn
            pace = ellipse_pace((cell.along, cell.across, cell.drift, nearer, aside)) / surprise
            seen.paces[way] = min(seen.paces[way], pace * EDGES[way].length * force.post[0].block_m)
            if surprise != 1 or seen.lined:
                seen.hot |= (intensity_at(cell, 1 / pace) > u.DANGER_KW_PER_M) << way


@hot
def danger_at(force: Force, block: int) -> float:
    seen = force.sights[block]
    return float(seen.danger) if seen.survey == force.post[0].survey else math.inf


@hot
def arrival_at(force: Force, block: int) -> float:
    seen = force.sights[block]
    return float(seen.arrival) if seen.survey == force.post[0].survey else math.inf


@hot
def is_black(sim: Sim, force: Force, block: int) -> bool:
    """Whether its gate has burned, and can be entered."""
    gate = force.blocks[block].gate
    return has_burned(sim, gate) and not is_flaming(sim, gate)


@inner
def is_refuge(sim: Sim, force: Force, block: int) -> bool:
    """Ground that no dangerous fire comes near, or black that has cooled away from the flames."""
    at = sim.cells[sim.slot[force.blocks[block].gate]].burn
    if at < 0 or sim.burns[at].intensity <= u.DANGER_KW_PER_M:
        return bool(
            danger_at(force, block) == math.inf or (at >= 0 and _has_no_flames(force, block))
        )
    cooled = sim.burns[at].minute + sim.burns[at].burn_minutes <= sim.status[0].minute
    return bool(cooled and _has_no_flames(force, block))


@inner
def stands_off(force: Force, row: float, col: float) -> bool:
    """Whether a place would be clear of dangerous fire for a while, however the wind turned."""
    post = force.post[0]
    if _is_wide_and_bare(force, block_at(force, row, col)):
        return True
    for turn in range(post.fronts):
        at = (post.too_near + turn) % post.fronts  # What barred the last place will bar most.
        block, seen = force.blocks[force.reached[at]], force.sights[force.reached[at]]
        metres = length(block.row - row, block.col - col) * post.block_m / post.stride
        if seen.hot and metres < _FARTHEST_M:
            for way in range(8):
                runs = _STAND_OFF_MINUTES * post.block_m * EDGES[way].length / seen.paces[way]
                if metres < max(runs, _NEAREST_M):
                    post.too_near = at
                    return False
    return True


@hot
def _is_wide_and_bare(force: Force, block: int) -> bool:
    post = force.post[0]
    for way in range(0, 8, 2):
        other = beside(post, block // post.cols, block % post.cols, way)
        if other >= 0 and force.blocks[other].sample >= 0:
            return False
    return bool(force.blocks[block].sample < 0)


@hot
def _has_no_flames(force: Force, block: int) -> bool:
    seen = force.sights[block]
    return bool(seen.survey != force.post[0].survey or not seen.fronts & seen.hot)


@inner
def leave_by(sim: Sim, force: Force, row: float, col: float) -> float:
    """The last minute at which a unit can set off from a place and keep the margin all the way."""
    block = block_at(force, row, col)
    if danger_at(force, block) == math.inf or has_burned(sim, cell_at(sim, row, col)):
        return math.inf
    if not force.post[0].flooded:
        flood(sim, force)
    return float(force.sights[block].leave_by)


@inner
def flood(sim: Sim, force: Force) -> None:
    """From the refuges inwards, the latest first. The queue holds the minutes negated."""
    post = force.post[0]
    post.flooded, post.events, post.visits = 1, 0, post.visits + post.reached
    for at in range(post.reached):
        block = force.reached[at]
        seen = force.sights[block]
        if seen.danger == math.inf:
            continue
        seen.leave_by = -math.inf
        if seen.danger - post.margin < post.minute:
            continue
        row, col = divmod(block, post.cols)
        for way in range(8):
            other = beside(post, row, col, way)
            if force.blocks[block].dry >> way & 1 and is_refuge(sim, force, other):
                latest = seen.danger - post.margin - _escape_minutes(force, block, other, way) / 2
                seen.leave_by = max(seen.leave_by, latest)
        if seen.leave_by > -math.inf:
            heap.push(post, force.queue, -seen.leave_by, block)
    while post.events:
        minute, block = -force.queue[0].minute, force.queue[0].slot
        heap.drop_first(post, force.queue)
        if minute < force.sights[block].leave_by:
            continue
        if minute < post.minute:  # All the rest should have been left already.
            break
        row, col = divmod(block, post.cols)
        for way in range(8):
            other = beside(post, row, col, way)
            if force.blocks[block].dry >> way & 1 and danger_at(force, other) < math.inf:
                there = force.sights[other]
                latest = minute - _escape_minutes(force, other, block, (way + 4) & 7)
                latest = min(latest, there.danger - post.margin)
                if latest > there.leave_by + 0.01:
                    there.leave_by = latest
                    heap.push(post, force.queue, -there.leave_by, other)


@hot
def _escape_minutes(force: Force, block: int, other: int, way: int) -> float:
    here, there, edge = force.blocks[block], force.blocks[other], EDGES[way]
    metres = edge.length * force.post[0].block_m
    if here.paved and there.paved:
        return float(metres / walking.ESCAPE_ROAD_M_PER_MIN)
    drag = walking.off_road_drag(here, there, edge.x, edge.y)
    return float(metres * drag / walking.ESCAPE_M_PER_MIN)


@inner
def sees_a_spot_fire(sim: Sim, force: Force, row: float, col: float) -> bool:
    post, status = force.post[0], sim.status[0]
    if post.spots_minute != status.minute:
        post.spots_minute, post.spots = status.minute, 0
        for at in range(status.rays):
            ray = sim.rays[at]
            if ray.edge == NO_EDGE and ray.source != ray.target and not has_burned(sim, ray.target):
                if post.spots == len(force.spots):
                    break
                force.spots[post.spots] = ray.target
                post.spots += 1
    for at in range(post.spots):
        down, right = divmod(force.spots[at], status.cols)
        if (down - row) ** 2 + (right - col) ** 2 < (_SPOT_M / status.cell_m) ** 2:
            post.minute = post.minute if post.minute == status.minute else -math.inf
            return True
    return bool(post.spots == len(force.spots))
