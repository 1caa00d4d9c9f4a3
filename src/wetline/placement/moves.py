"""Simulated annealing's one move: protect a vertex, with a resource taken from another."""

from __future__ import annotations

import math

import numpy as np

from wetline._arrays import Ints
from wetline._jit import hot, inner, kernel
from wetline.placement.arrivals import (
    BURNED,
    LOGGED,
    UPDATES,
    Arrivals,
    Network,
    lower_delay,
    raise_delay,
    undo,
)
from wetline.placement.supply import Supply

_FAR = 0.15  # of the moves go anywhere, and the others beside a resource
_TWO_ARCS = 0.7  # of the latter go two arcs away, which on a grid extends a diagonal
_OWN = 0.7  # of the latter first try that resource itself
_DONORS = 2  # resources that are tried for each vertex


@kernel
def wander(
    network: Network,
    supply: Supply,
    fire: Arrivals,
    spots: Ints,
    best: Ints,
    least: int,
    until: int,
    temperature: float,
    ramp: float,
    rng: np.random.Generator,
) -> int:
    """Move the resources on `spots` until the fire has had `until` updates.

    A placement that burns fewer than `least` is copied to `best`. Returns the new least.
    """
    trial = spots.copy()
    while fire.counts[UPDATES] < until:
        fire.counts[UPDATES] += 3  # about what drawing a move costs
        resource = int(rng.random() * len(spots))
        vertex = spots[resource]
        is_near = fire.time[vertex] < network.deadline and rng.random() > _FAR
        if is_near:
            for _ in range(1 + (rng.random() < _TWO_ARCS)):
                vertex = _neighbour(network, vertex, rng.random())
        else:
            vertex = supply.targets[int(rng.random() * len(supply.targets))]
        first, time = supply.kind_start[resource], fire.time[vertex]
        if not supply.release[first] <= time < network.deadline:
            continue
        had, delay, burned = fire.delay[vertex], supply.delay[resource], fire.counts[BURNED]
        if had >= delay:
            continue
        last = _last_donor(supply, fire, spots, resource, time)
        limit = raise_delay(network, fire, vertex, delay, ramp)
        limit -= temperature * math.log(1 - rng.random())
        for attempt in range(_DONORS):
            donor = first + int(rng.random() * (last + 1 - first))
            if attempt == 0 and fire.time[spots[last]] == network.deadline:
                donor = last  # It is idle.
            elif attempt == 0 and is_near and rng.random() < _OWN:
                donor = resource
            if _take(network, supply, fire, spots, trial, donor, vertex, had, ramp, limit):
                break
        else:
            undo(fire, 0, burned)
            fire.delay[vertex] = had
        if fire.counts[BURNED] < least:
            least = fire.counts[BURNED]
            _copy(spots, best)
    return least


@hot
def _neighbour(network: Network, vertex: int, draw: float) -> int:
    out, into = network.out, network.into
    ahead = np.int64(out.first[vertex + 1]) - out.first[vertex]
    pick = int(draw * (ahead + into.first[vertex + 1] - into.first[vertex]))
    if pick < ahead:
        return int(out.other[out.first[vertex] + pick])
    arc = into.first[vertex] + pick - ahead
    return int(into.other[arc]) if arc < into.first[vertex + 1] else vertex


@hot
def _last_donor(supply: Supply, fire: Arrivals, spots: Ints, resource: int, time: float) -> int:
    """The latest resource of a kind that can be spared for a vertex that is reached at `time`.

    Taking a later one than fits there hands each vertex in between to the next resource.
    """
    last, end = supply.kind_start[resource], supply.kind_end[resource]
    while last + 1 < end and supply.release[last + 1] <= max(time, fire.time[spots[last]]):
        last += 1
    return int(last)


@inner
def _take(
    network: Network,
    supply: Supply,
    fire: Arrivals,
    spots: Ints,
    trial: Ints,
    donor: int,
    vertex: int,
    had: float,
    ramp: float,
    limit: float,
) -> bool:
    """Move `donor` to `vertex`, whose delay is raised already, if that is legal and within `limit`.

    A weaker resource that was on `vertex`, with the delay `had`, goes the other way.
    """
    left, logged, burned = spots[donor], fire.counts[LOGGED], fire.counts[BURNED]
    if lower_delay(network, fire, left, had, ramp, limit):
        for resource in range(len(spots)):
            trial[resource] = left if spots[resource] == vertex else spots[resource]
        trial[donor] = vertex
        fire.counts[UPDATES] += len(spots) // 8
        if _sort_in_time(supply, fire, trial):
            _copy(trial, spots)
            return True
    undo(fire, logged, burned)
    fire.delay[left] = supply.delay[donor]
    return False


@hot
def _sort_in_time(supply: Supply, fire: Arrivals, spots: Ints) -> bool:
    """Sort each kind's vertices by arrival. Returns whether every resource is then in time."""
    for resource in range(1, len(spots)):
        vertex, at = spots[resource], resource
        while at > supply.kind_start[resource] and fire.time[spots[at - 1]] > fire.time[vertex]:
            spots[at] = spots[at - 1]
            at -= 1
        spots[at] = vertex
    late = 0
    for resource in range(len(spots)):
        late += fire.time[spots[resource]] < supply.release[resource]
    return late == 0


@hot
def _copy(source: Ints, target: Ints) -> None:
    for at in range(len(source)):
        target[at] = source[at]
