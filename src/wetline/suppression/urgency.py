"""How much each stretch of open edge matters, as a supervisor who sees the whole fire would judge.

An urgency is a logarithm, and the sum of the terms in `weights`. Units of a role share a ranking.
"""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire.cells import angle, current, ellipse_pace, has_burned, intensity_at, on_map, pace
from wetline.fire.records import BURNS, Sim
from wetline.fire.stencil import EDGES
from wetline.suppression import edge, legs, stages
from wetline.suppression import records as u
from wetline.suppression import weights as w
from wetline.suppression.blocks import block_at, cells_to_road
from wetline.suppression.records import Force

_FRESH_MINUTES = 4.0
_HEAD_SHARE = 0.1  # of the head's rate, which any edge may take on as the wind wavers
_HOT_KW_PER_M = 1800.0
_WIDE = 3  # blocks a side
_SMALL_M = 3000.0  # of open edge, at which a fire counts as half small
_PLACE_M, _PLACE_HOURS = 350.0, 4.5  # over which the pull of a place falls off


@inner
def rank(sim: Sim, ahead: Sim, force: Force, number: int) -> Record:
    """The ranking of the unit's role, with its row of `choices` filled in."""
    status, stage, role = sim.status[0], stages.current(force, number), w.role(force.kinds[number])
    ranking, places = force.rankings[role], 1
    for at in range(stage.first, stage.last):
        places = (places * 1_000_003 + force.steps[at].cell) & 0xFFFF_FFFF_FFFF
    if ranking.places == places and status.minute < ranking.minute + _FRESH_MINUTES:
        return ranking
    ranking.places, ranking.minute = places, status.minute
    small = _SMALL_M / (_SMALL_M + _tally(sim, force, number, ranking))
    for term in range(u.TERMS):
        large = force.weights[role, 0, term]
        ranking.weights[term] = large + small * (force.weights[role, 1, term] - large)
    wind_x, wind_y = ahead.status[0].wind_x + status.wind_x, ahead.status[0].wind_y + status.wind_y
    wind, by = legs.length(wind_x, wind_y) + 5, ranking.weights
    row, col, radius = _extent(sim, force, role)
    for at in range(ranking.count):
        choice = force.choices[role, at]
        along = ((choice.col - col) * wind_x + (row - choice.row) * wind_y) / radius
        facing = -(EDGES[choice.wall].x * wind_x + EDGES[choice.wall].y * wind_y)
        choice.urgency = (by[w.DOWNWIND] * along + by[w.FACING] * facing) / wind
        choice.urgency += _of_the_flames(sim, force, stage, choice, ranking)
        choice.urgency += _of_the_ground(sim, force, choice, ranking)
    force.post[0].visits += 2 * ranking.count
    return ranking


@inner
def _tally(sim: Sim, force: Force, number: int, ranking: Record) -> float:
    """Sum the open edge by block, and choose a cell for each side of one. Returns the metres."""
    post, status, kind = force.post[0], sim.status[0], force.kinds[number]
    post.tally, post.glances, ranking.count = post.tally + 1, post.glances + status.rays, 0
    metres = 0.0
    for at in range(status.rays):
        ray = sim.rays[at]
        if ray.edge & ~6 or not edge.is_open(sim, kind, ray.target, ray.edge ^ 4):
            continue
        row, col = divmod(ray.target, status.cols)
        down, right = row // post.stride, col // post.stride
        seen = _tallied(force, down, right)
        wide = _tallied(force, down - down % _WIDE, right - right % _WIDE)
        seen.open_m[0] += status.cell_m
        wide.open_m[1] += status.cell_m
        metres += status.cell_m
        if not seen.sides >> ray.edge & 1:
            seen.sides |= 1 << ray.edge
            cell = current(sim, ray.target)
            kw = intensity_at(cell, 1 / pace(cell, EDGES[ray.edge])) if cell.spreads else 0.0
            seen.hot_sides[0] += kw > _HOT_KW_PER_M
            wide.hot_sides[1] += kw > _HOT_KW_PER_M
            if 0 < kw < 2 * _HOT_KW_PER_M and ranking.count < u.MOST_CHOICES:
                choice = force.choices[w.role(kind), ranking.count]
                choice.row, choice.col, choice.wall = row, col, ray.edge ^ 4
                ranking.count += 1
    return metres


@hot
def _tallied(force: Force, row: int, col: int) -> Record:
    seen = force.sights[row * force.post[0].cols + col]
    if seen.tally != force.post[0].tally:
        seen.tally, seen.sides = force.post[0].tally, 0
        seen.open_m[0] = seen.open_m[1] = seen.hot_sides[0] = seen.hot_sides[1] = 0
    return seen


@hot
def _extent(sim: Sim, force: Force, role: int) -> tuple[float, float, float]:
    """The middle of the choices, and how far they lie from it, in cells."""
    count, row, col, square = force.rankings[role].count, 0.0, 0.0, 0.0
    for at in range(count):
        choice = force.choices[role, at]
        row, col = row + choice.row / count, col + choice.col / count
        square += (choice.row**2 + choice.col**2) / count
    return row, col, math.sqrt(max(square - row**2 - col**2, 0.0)) + 100 / sim.status[0].cell_m


@inner
def _of_the_flames(sim: Sim, force: Force, stage: Record, choice: Record, ranking: Record) -> float:
    """How fast the edge moves, and how much it threatens the order's places."""
    status, by = sim.status[0], ranking.weights
    cell, stake = current(sim, choice.row * status.cols + choice.col), 0.0
    head = 1 / (cell.along - cell.drift)
    for at in range(stage.first, stage.last):
        place = force.steps[at]
        if not has_burned(sim, place.cell):
            x, y = place.cell % status.cols - choice.col, choice.row - place.cell // status.cols
            cells = legs.length(x, y) + 1e-6
            cos, sin = angle(cell, x / cells, y / cells)
            rate = 1 / ellipse_pace((cell.along, cell.across, cell.drift, cos, sin))
            metres = cells * status.cell_m
            hours = metres / (rate + _HEAD_SHARE * head) / 60
            far = 1 + metres / (_PLACE_M * math.exp(by[w.REACH]))
            late = hours / (_PLACE_HOURS * math.exp(by[w.HOURS]))
            stake += place.share / far**2 / (1 + late**2)
    stake *= status.cell_m**2 / 1e4 / max(force.post[0].plain_worth, 1e-6)  # in hectares
    rate = 1 / pace(cell, EDGES[choice.wall ^ 4]) + _HEAD_SHARE * head
    total = by[w.RATE] * math.log(rate) + by[w.PLACE] * math.log(1 + stake / 100)
    return float(total + by[w.HEAD] * math.log(intensity_at(cell, head) + 100))


@inner
def _of_the_ground(sim: Sim, force: Force, choice: Record, ranking: Record) -> float:
    """How soon the edge could be closed, and how much lies beyond it."""
    status, post, by, total = sim.status[0], force.post[0], ranking.weights, 0.0
    for scale in range(2):
        step, metres, hot_sides = _WIDE if scale else 1, 100.0, 0.0
        top = choice.row // post.stride // step * step
        left = choice.col // post.stride // step * step
        for row in range(max(top - step, 0), min(top + step + 1, post.rows), step):
            for col in range(max(left - step, 0), min(left + step + 1, post.cols), step):
                seen = force.sights[row * post.cols + col]
                if seen.tally == post.tally:
                    metres += seen.open_m[scale]
                    hot_sides += seen.hot_sides[scale]
        total += by[w.LENGTH + scale] * math.log(metres)
        total += by[w.HOT + scale] * hot_sides / (hot_sides + 2 * step)
    block = force.blocks[block_at(force, choice.row, choice.col)]
    to_road = cells_to_road(block, status.cols, choice.row, choice.col) * status.cell_m
    steep = block.rise_x**2 + block.rise_y**2
    total += by[w.ROAD] / (1 + to_road / 500) + by[w.ROUGH] * steep / (0.1 + steep)
    for turn in range(-1, 2):
        towards, cells, barred = EDGES[(choice.wall + 4 + turn) & 7], 100 / status.cell_m, False
        for _ in range(6):
            row = choice.row - int(cells * towards.y * 1.01)
            col = choice.col + int(cells * towards.x * 1.01)
            if not on_map(status, row, col) or has_burned(sim, row * status.cols + col):
                break
            fuel = sim.ground[row * status.cols + col].traits & BURNS
            barred = barred or not fuel
            total, cells = total + (by[w.ROOM] * fuel + by[w.RUN] * (not barred)) / 18, 1.8 * cells
    return float(total)
