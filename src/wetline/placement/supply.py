"""An instance's resources one by one, and a first placement for them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.placement.instance import Instance


class Supply(NamedTuple):
    """Each resource, sorted by delay and then by release.

    Those of one delay differ only in release, so they take their vertices in order of arrival.
    """

    batch: Ints
    release: Floats
    delay: Floats
    kind_start: Ints  # the first resource with the same delay
    kind_end: Ints  # one past the last
    targets: Ints  # the vertices that burn if nothing is done


def supply_of(instance: Instance, targets: Ints) -> Supply:
    """The resources that can be of use: of each delay, no more than there are vertices to take."""
    rows: list[tuple[float, float, int]] = []
    for delay in sorted({batch.delay for batch in instance.batches} - {0}):
        room = len(targets)
        for number, batch in sorted(enumerate(instance.batches), key=lambda b: b[1].release):
            if batch.delay == delay and batch.release < instance.deadline:
                rows += [(delay, batch.release, number)] * min(batch.count, room)
                room -= min(batch.count, room)
    delays, releases, numbers = np.array(rows, dtype=np.float64).reshape(-1, 3).T.copy()
    kind_start, kind_end = np.searchsorted(delays, delays), np.searchsorted(delays, delays, "right")
    return Supply(numbers.astype(np.int64), releases, delays, kind_start, kind_end, targets)


def first_ring(instance: Instance, supply: Supply, arrival: Floats) -> Ints:
    """A vertex for each resource, on the first front of the unfought fire that they can cover.

    Where many paths tie, a line slows nothing until it closes, so no small move leads to it.
    Resources that are left over get the vertex at which they wait.
    """
    spots, time = np.full(len(supply.batch), instance.vertices), arrival[supply.targets]
    threatened = np.full(instance.vertices, np.inf)  # when the first neighbour ignites
    np.minimum.at(threatened, instance.heads, arrival[instance.tails])
    threatened[list(instance.ignitions)] = -np.inf
    since, moments = np.minimum(threatened[supply.targets], time), np.unique(time)
    length = np.searchsorted(np.sort(since), moments) - np.searchsorted(np.sort(time), moments)
    released = np.searchsorted(np.sort(supply.release), moments, "right")
    for moment in moments[length <= released][:1]:
        ring = supply.targets[(since < moment) & (moment <= time)]
        ready = np.flatnonzero(supply.release <= moment)
        spots[ready[np.argsort(-supply.delay[ready], kind="stable")][: len(ring)]] = ring
    return spots
