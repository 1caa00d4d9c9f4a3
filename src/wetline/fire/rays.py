"""Rays: sending them, timing them, and moving them on when the weather changes."""

from __future__ import annotations

import math

import numpy as np

from wetline._arrays import Record
from wetline._jit import hot, inner
from wetline.fire import chance, heap
from wetline.fire.barriers import is_cut, withstands
from wetline.fire.cells import current, ellipse_pace, has_burned, pace, renew, touch
from wetline.fire.places import is_asleep
from wetline.fire.records import HELD, NO_EDGE, SPENT, OutOfRoom, Sim
from wetline.fire.stencil import CHORD_LOSS

_ALIGNED = np.float32(math.cos(math.radians(35)))


@inner
def send(sim: Sim, source: int, target: int, edge: int, since: float) -> None:
    status = sim.status[0]
    number = status.free_ray
    if number >= 0:
        status.free_ray = sim.rays[number].link
    elif status.rays < len(sim.rays):
        number = status.rays
        status.rays += 1
    else:
        raise OutOfRoom
    ray = sim.rays[number]
    ray.source, ray.target, ray.edge, ray.since, ray.done = source, target, edge, since, 0.0
    _enter(sim, number, ray)


@inner
def resume(sim: Sim, number: int) -> None:
    """Time a ray anew, unless the fire has got there first. One from an edge that is out waits."""
    ray = sim.rays[number]
    if has_burned(sim, ray.target):
        return
    if ray.edge != NO_EDGE and is_asleep(sim, ray):
        ray.due = math.inf
    else:
        _enter(sim, number, ray)


@hot
def _enter(sim: Sim, number: int, ray: Record) -> None:
    """Add a ray to its target's list, and expect it if it is the soonest."""
    status, source, edge, since, done = sim.status[0], ray.source, ray.edge, ray.since, ray.done
    slot = touch(sim, ray.target)
    cell = sim.cells[slot]
    cell.last_ray = number if cell.first_ray < 0 else cell.last_ray
    ray.link, cell.first_ray = cell.first_ray, number
    limit = min(cell.eta, status.period_end)
    if edge >= 8:
        eta = ray.due = since + (1 - done) * _long_minutes(sim, source, sim.edges[edge])
    elif edge != NO_EDGE and not status.paper:
        eta = _short_arrival(sim, ray, limit)
    else:
        eta, limit = _chance_arrival(sim, ray), math.inf
    if eta <= limit and eta < cell.eta:
        cell.eta, cell.best_ray = eta, number
        heap.push(status, sim.events, eta, slot)


@inner
def reconsider(sim: Sim, slot: int) -> None:
    """Find the soonest ray anew, after the one that was expected has been stopped."""
    cell = sim.cells[slot]
    number = cell.first_ray
    cell.eta, cell.first_ray = math.inf, -1
    while number >= 0:
        following = sim.rays[number].link
        if sim.rays[number].edge != SPENT:
            resume(sim, number)
        number = following


@hot
def release(sim: Sim, cell: Record) -> None:
    """Free the rays that lead to a cell which has ignited."""
    status = sim.status[0]
    sim.rays[cell.last_ray].link, status.free_ray = status.free_ray, cell.first_ray
    cell.first_ray, cell.eta = -1, math.inf


@inner
def _chance_arrival(sim: Sim, ray: Record) -> float:
    status = sim.status[0]
    if ray.edge == NO_EDGE:
        return float(ray.since)
    since, done = ray.since, ray.done
    minute = _short_arrival(sim, ray, math.inf)
    ray.since, ray.done = since, done
    if since < minute < math.inf:
        # An exponential wait, rounded up to whole steps, gives P = 1 − exp(−λΔt) in each step.
        steps = round(ray.since / status.step_minutes)
        key = ((steps * status.rows * status.cols) + ray.source) * 8 + ray.edge
        wait = -math.log(chance.uniform(status.seed, chance.EDGE, key)) * (minute - ray.since)
        return float((steps + math.ceil(wait / status.step_minutes)) * status.step_minutes)
    return minute


@hot
def _short_arrival(sim: Sim, ray: Record, limit: float) -> float:
    """Half of the way is in the source. A ray that gets through it by `limit` is moved on."""
    edge = sim.edges[ray.edge]
    metres, minute, done = edge.length * sim.status[0].cell_m, ray.since, ray.done
    if done < 0.5:
        whole = metres * pace(current(sim, ray.source), edge)
        halfway = minute + (0.5 - done) * whole
        if halfway > limit:
            ray.due = minute + (1 - done) * whole
            return math.inf
        ray.since, ray.done = minute, done = halfway, 0.5
    ray.due = minute + (1 - done) * metres * pace(current(sim, ray.target), edge)
    return float(ray.due)


@inner
def _long_minutes(sim: Sim, source: int, edge: Record) -> float:
    """What the whole of a long edge takes.

    Fire follows each cell's own heading, and its strays to the left and right cancel. A ray held
    straight would pay for each, and a narrow fire would crawl over rough ground. So the cells that
    head roughly its way are crossed as one, with their mean heading and ellipse.
    """
    cells, slot, legs, period = sim.cells, sim.slot, sim.legs, sim.status[0].period
    x, y, at, end, apart = edge.x, edge.y, int(edge.first_leg), edge.end_leg, 0.0
    along = across = drift = mean_x = mean_y = np.float32(0)
    while True:
        while at < end:  # This loop calls nothing, so that its sums stay in registers.
            share, cell = legs[at].share, cells[slot[source + legs[at].offset]]
            if cell.stamp != period or cell.x * x + cell.y * y < _ALIGNED:
                break
            along, across = along + share * cell.along, across + share * cell.across
            drift += share * cell.drift
            mean_x, mean_y = mean_x + share * cell.x, mean_y + share * cell.y
            at += 1
        if at == end:
            break
        if cell.stamp != period:
            renew(sim, source + legs[at].offset)
        elif cell.spreads:
            apart += share * pace(cell, edge)
            at += 1
        else:
            return math.inf
    length = math.sqrt(mean_x * mean_x + mean_y * mean_y) + np.float32(1e-12)
    cos, sin = mean_x * x + mean_y * y, mean_x * y - mean_y * x
    together = ellipse_pace((along, across, drift, cos, sin)) / length
    return float((apart + together) * (edge.length * sim.status[0].cell_m * CHORD_LOSS))


@inner
def settle(sim: Sim) -> None:
    """Move every ray on to the end of the period, and drop those that are spent."""
    status, kept = sim.status[0], 0
    for number in range(status.rays):
        ray = sim.rays[number]
        cell = sim.cells[sim.slot[ray.target]]
        cell.eta, cell.first_ray = math.inf, -1
        if ray.edge == SPENT or cell.burn >= 0:
            continue
        if ray.edge != NO_EDGE and ray.since < status.minute:
            if not ray.due < math.inf:
                if ray.edge >= 8:  # The short rays wait for it, however long the damp lasts.
                    continue
            elif not status.paper:
                ray.done += (1 - ray.done) * (status.minute - ray.since) / (ray.due - ray.since)
            ray.since = status.minute
        sim.rays[kept] = ray
        kept += 1
    status.rays, status.free_ray, status.events = kept, -1, 0


@inner
def review(sim: Sim) -> None:
    """At the end of a run, drop the rays that are cut and label those that a line would hold."""
    status, kept = sim.status[0], 0
    for number in range(status.rays):
        ray = sim.rays[number]
        cell, ray.link, ray.due = sim.cells[sim.slot[ray.target]], -1, 0.0
        if ray.edge != NO_EDGE:
            if is_cut(sim, ray):
                continue
            lasting = cell.barrier_until == math.inf
            if lasting and withstands(sim, ray.target, cell.holds, cell.fails):
                ray.link = HELD
        sim.rays[kept] = ray
        kept += 1
    status.rays = kept
