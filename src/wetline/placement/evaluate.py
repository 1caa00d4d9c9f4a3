"""Judges a placement from the problem's definition. It shares no code with the search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from wetline._arrays import Floats
from wetline.placement.instance import Instance


@dataclass(frozen=True, slots=True, eq=False)
class Placement:
    """A legal placement, and the fire under it."""

    instance: Instance
    batch_at: dict[int, int]  # for each protected vertex, in order of release
    arrival: Floats  # (vertices,) infinite where the fire never comes

    @property
    def burned(self) -> int:
        return int((self.arrival < self.instance.deadline).sum())

    @property
    def vertices(self) -> list[int]:
        return list(self.batch_at)

    def document(self) -> dict[str, Any]:
        """What `wetline place` writes."""
        return {
            "burned": self.burned,
            "vertices": self.vertices,
            "batches": list(self.batch_at.values()),
            "burned_with_no_resources": evaluate(self.instance, {}).burned,
        }


def evaluate(instance: Instance, batch_at: Mapping[int, int]) -> Placement:
    """The fire when each vertex in `batch_at` has a resource of that batch.

    Raises ValueError if that breaks a rule.
    """
    batches, delays = instance.batches, np.zeros(instance.vertices)
    for batch, used in Counter(batch_at.values()).items():
        if used > (held := batches[batch].count if 0 <= batch < len(batches) else 0):
            raise ValueError(f"batch {batch} has {held} resources, and {used} are placed")
    for vertex, batch in batch_at.items():
        if not 0 <= vertex < instance.vertices:
            raise ValueError(f"there is no vertex {vertex}")
        delays[vertex] = batches[batch].delay
    arrival = _arrival(instance, instance.times + delays[instance.tails])
    for vertex, batch in batch_at.items():
        if arrival[vertex] < batches[batch].release:
            raise ValueError(
                f"the fire reaches vertex {vertex} at {arrival[vertex]:g}, "
                f"before batch {batch} is released at {batches[batch].release:g}"
            )
    order = sorted(batch_at, key=lambda v: (batches[batch_at[v]].release, arrival[v]))
    return Placement(instance, {vertex: batch_at[vertex] for vertex in order}, arrival)


def _arrival(instance: Instance, times: Floats) -> Floats:
    # A sparse matrix would add up parallel arcs, so only the quickest of them is kept.
    order = np.argsort(times)
    pairs = instance.tails.astype(np.int64) * instance.vertices + instance.heads
    kept = order[np.unique(pairs[order], return_index=True)[1]]
    ends = (instance.tails[kept].astype(np.int32), instance.heads[kept].astype(np.int32))
    graph = sparse.csr_array((times[kept], ends), shape=(instance.vertices,) * 2)
    return np.asarray(dijkstra(graph, indices=list(instance.ignitions), min_only=True))
