"""Arrival times that are repaired, not recomputed, when one vertex's delay changes.

Times stop at the deadline, so ground that is saved costs no work. A burned vertex weighs
1 − `ramp` × arrival ÷ deadline: at a ramp of 0 the weights count the burned vertices, and at 1
they also reward a line that only slows the fire.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats, Ints
from wetline._jit import hot, inner, kernel
from wetline.placement.instance import Instance

LOGGED, STAMP, UPDATES, BURNED = range(4)


class Arcs(NamedTuple):
    """Vertex v has the arcs in `range(first[v], first[v + 1])`."""

    first: Ints
    other: Ints  # the vertex at the far end
    time: Floats


class Network(NamedTuple):
    """An instance's graph, with one more vertex that no arc touches, for resources to wait on."""

    out: Arcs
    into: Arcs
    start: Floats  # (vertices + 1,) 0 at an ignition, else the deadline
    deadline: float


class Arrivals(NamedTuple):
    time: Floats  # (vertices + 1,)
    delay: Floats  # (vertices + 1,) added to the arcs out of each
    logged_vertex: Ints  # what `undo` needs: room for a rise and a fall
    logged_time: Floats
    logged_at: Ints  # (vertices + 1,) the stamp of the change that last logged each
    queue: Ints  # a ring whose length is a power of two
    queued: Bools
    counts: Ints  # LOGGED, STAMP, UPDATES, BURNED


def network_of(instance: Instance) -> Network:
    def arcs(near: Ints, far: Ints) -> Arcs:
        order = np.argsort(near, kind="stable")
        first = np.searchsorted(near[order], np.arange(instance.vertices + 2))
        times = instance.times[order].astype(np.float64)
        return Arcs(first.astype(np.uint32), far[order].astype(np.uint32), times)

    start = np.full(instance.vertices + 1, instance.deadline)
    start[list(instance.ignitions)] = 0
    tails, heads = instance.tails, instance.heads
    return Network(arcs(tails, heads), arcs(heads, tails), start, instance.deadline)


def arrivals_under(network: Network, delay: Floats) -> Arrivals:
    """The fire under `delay`, which becomes part of the result."""
    size = len(network.start)
    fire = Arrivals(
        time=network.start.copy(),
        delay=delay,
        logged_vertex=np.zeros(2 * size, np.uint32),
        logged_time=np.zeros(2 * size),
        logged_at=np.full(size, -1),
        queue=np.zeros(1 << size.bit_length(), np.uint32),
        queued=network.start == 0,
        counts=np.zeros(4, np.int64),
    )
    ignitions = np.flatnonzero(fire.queued)
    fire.queue[: len(ignitions)], fire.counts[BURNED] = ignitions, len(ignitions)
    _ignite(network, fire, len(ignitions))
    return fire


@kernel
def _ignite(network: Network, fire: Arrivals, queued: int) -> None:
    _spread(network, fire, queued, 0.0, np.inf)


@hot
def _spread(network: Network, fire: Arrivals, queued: int, ramp: float, limit: float) -> float:
    """Carry earlier arrivals on from the queue. Returns the weight added, or gives up past `limit`.

    First in, first out visits a few vertices twice, but spares the upkeep of a heap.
    """
    out, deadline, slope = network.out, network.deadline, ramp / network.deadline
    logged, stamp, wrap = fire.counts[LOGGED], fire.counts[STAMP], len(fire.queue) - 1
    taken, burned, added = 0, 0, 0.0
    while taken < queued:
        tail = fire.queue[taken & wrap]
        fire.queued[tail] = False
        taken += 1
        if added > limit:
            continue
        now, delay = fire.time[tail], fire.delay[tail]
        for arc in range(out.first[tail], out.first[tail + 1]):
            head = out.other[arc]
            old, new = fire.time[head], now + (out.time[arc] + delay)
            if new < old:
                if fire.logged_at[head] != stamp:
                    fire.logged_at[head] = stamp
                    fire.logged_vertex[logged], fire.logged_time[logged] = head, old
                    logged += 1
                fire.time[head] = new
                burned += old == deadline
                added += slope * (old - new) + (1 - ramp) * (old == deadline)
                if not fire.queued[head]:
                    fire.queued[head], fire.queue[queued & wrap] = True, head
                    queued += 1
    fire.counts[LOGGED] = logged
    fire.counts[UPDATES] += taken
    fire.counts[BURNED] += burned
    return added


@inner
def raise_delay(network: Network, fire: Arrivals, vertex: int, delay: float, ramp: float) -> float:
    """Start a new log, and lengthen a vertex's delay. Returns the weight taken off the fire."""
    into, slope = network.into, ramp / network.deadline
    behind = _forget_behind(network, fire, vertex)
    fire.delay[vertex] = delay
    queued, saved = 0, 0.0
    for entry in range(behind):
        head = fire.logged_vertex[entry]
        time = network.start[head]
        for arc in range(into.first[head], into.first[head + 1]):
            tail = into.other[arc]
            time = min(time, fire.time[tail] + (into.time[arc] + fire.delay[tail]))
        saved += slope * (time - fire.logged_time[entry])
        if time < network.deadline:
            fire.time[head], fire.queued[head], fire.queue[queued] = time, True, head
            queued += 1
    fire.counts[BURNED] -= behind - queued
    return saved + (1 - ramp) * (behind - queued) - _spread(network, fire, queued, ramp, np.inf)


@hot
def _forget_behind(network: Network, fire: Arrivals, vertex: int) -> int:
    """Log and clear every time that a quickest path through `vertex` gives. Returns how many."""
    out, stamp = network.out, fire.counts[STAMP] + 1
    logged, taken, tail, now = 0, 0, vertex, fire.time[vertex]
    while True:
        for arc in range(out.first[tail], out.first[tail + 1]):
            head = out.other[arc]
            old = fire.time[head]
            if old == now + (out.time[arc] + fire.delay[tail]) and old < network.deadline:
                fire.logged_vertex[logged], fire.logged_time[logged] = head, old
                fire.time[head], fire.logged_at[head] = network.deadline, stamp
                logged += 1
        if taken == logged:
            break
        tail, now = fire.logged_vertex[taken], fire.logged_time[taken]
        taken += 1
    fire.counts[LOGGED], fire.counts[STAMP] = logged, stamp
    fire.counts[UPDATES] += logged
    return logged


@inner
def lower_delay(
    network: Network, fire: Arrivals, vertex: int, delay: float, ramp: float, limit: float
) -> bool:
    """Shorten a vertex's delay. False, and to be undone, if that adds more weight than `limit`."""
    fire.counts[STAMP] += 1
    fire.delay[vertex], fire.queue[0] = delay, vertex
    return _spread(network, fire, 1, ramp, limit) <= limit


@hot
def undo(fire: Arrivals, logged: int, burned: int) -> None:
    """Go back to the times that held when the counts were `logged` and `burned`."""
    for entry in range(fire.counts[LOGGED] - 1, logged - 1, -1):
        fire.time[fire.logged_vertex[entry]] = fire.logged_time[entry]
    fire.counts[LOGGED], fire.counts[BURNED] = logged, burned
