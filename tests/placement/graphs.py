"""Made-up instances, and the problem's definition in plain Python."""

import itertools
import math

import numpy as np

from wetline.placement.instance import Batch, Instance


def instance_of(vertices, arcs, ignitions, horizon, batches):
    tails, heads, times = np.array(arcs, dtype=float).reshape(-1, 3).T
    ends = tails.astype(int), heads.astype(int)
    batches = tuple(Batch(*batch) for batch in batches)
    return Instance(vertices, *ends, times, tuple(ignitions), horizon, batches)


def tangle(seed, vertices=8):
    """With loops, parallel arcs, ties, arcs that take no time, and batches of unequal delay."""
    rng = np.random.default_rng(seed)
    arcs = [(*rng.integers(vertices, size=2), rng.integers(5)) for _ in range(3 * vertices)]
    batches = [(int(rng.integers(5)), count, int(rng.choice([2, 4, 20]))) for count in (1, 2)]
    return instance_of(vertices, arcs, [0, 1][: 1 + seed % 2], 8, batches)


def lattice(side, batches):
    """A square of arcs that take 1, alight in one corner."""
    cells = list(itertools.product(range(side), repeat=2))
    pairs = itertools.permutations(range(len(cells)), 2)
    arcs = [(a, b, 1) for a, b in pairs if math.dist(cells[a], cells[b]) == 1]
    return instance_of(len(cells), arcs, [0], 2 * side, batches)


def arrival(instance, delay_at):
    """By Bellman and Ford."""
    times = [0 if v in instance.ignitions else math.inf for v in range(instance.vertices)]
    arcs = list(zip(instance.tails.tolist(), instance.heads.tolist(), instance.times, strict=True))
    for _ in times:
        for tail, head, time in arcs:
            times[head] = min(times[head], times[tail] + time + delay_at.get(tail, 0))
    return times


def optimum(instance):
    """By trying every placement."""
    resources = [batch for batch in instance.batches for _ in range(batch.count)]
    least = math.inf
    for spots in itertools.product([None, *range(instance.vertices)], repeat=len(resources)):
        placed = {v: batch for v, batch in zip(spots, resources, strict=True) if v is not None}
        times = arrival(instance, {v: batch.delay for v, batch in placed.items()})
        if all(times[v] >= batch.release for v, batch in placed.items()):
            least = min(least, sum(time < instance.horizon for time in times))
    return least
