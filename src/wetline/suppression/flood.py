"""Dijkstra's search on a coarse grid, for routes, escape routes and the distance to a road."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints, Records, record
from wetline._jit import kernel
from wetline.fire import heap
from wetline.fire.records import EVENT
from wetline.fire.stencil import EDGES
from wetline.suppression.filters import spread_out

_FILL = record(i8="events")


class Flood(NamedTuple):
    value: Floats  # flat; infinite where it never gets
    previous: Ints  # -1 at the sources

    def way_back(self, node: int) -> list[int]:
        """The nodes from `node` to the source that reached it."""
        nodes = [node]
        while self.previous[nodes[-1]] >= 0:
            nodes.append(int(self.previous[nodes[-1]]))
        return nodes


def flood(
    start: Floats,
    toll: Floats,
    floor: Floats | float = -math.inf,
    ceiling: Floats | float = math.inf,
    dead_end: Floats | float = math.inf,
) -> Flood:
    """Spread the finite values of `start` (rows, columns), adding `toll` for each cell's width.

    A cell's value is raised to its `floor`, and may not exceed its `ceiling`. From `dead_end`
    upwards a cell can be entered but not left.
    """
    limits = np.empty((4, start.size))
    for row, limit in zip(limits, (toll, floor, ceiling, dead_end), strict=True):
        row[:] = np.reshape(limit, -1)
    found = Flood(start.astype(np.float64).reshape(-1), np.full(start.size, -1, np.int32))
    events, fill = np.empty(9 * start.size + 1, EVENT), np.zeros(1, _FILL)
    _search(found.value, found.previous, limits, start.shape[1], _rim(start), fill, events)
    return found


def _rim(start: Floats) -> Ints:
    """The flat sources beside a higher value. No other can lower a neighbour's."""
    return np.flatnonzero(start < spread_out(start, 1, np.maximum))


@kernel
def _search(
    value: Floats,
    previous: Ints,
    limits: Floats,
    cols: int,
    sources: Ints,
    fill: Records,
    events: Records,
) -> None:
    toll, floor, ceiling, dead_end = 0, 1, 2, 3
    for source in sources:
        heap.push(fill[0], events, value[source], source)
    while fill[0].events:
        so_far, node = events[0].minute, events[0].slot
        heap.drop_first(fill[0], events)
        if so_far > value[node] or (so_far >= limits[dead_end, node] and previous[node] >= 0):
            continue
        for way in range(8):
            edge = EDGES[way]
            ahead = node + edge.down * cols + edge.right
            if not (0 <= node % cols + edge.right < cols and 0 <= ahead < len(value)):
                continue
            sides = (node + edge.right, ahead - edge.right)
            if way & 1 and so_far >= max(limits[dead_end, sides[0]], limits[dead_end, sides[1]]):
                continue
            here = limits[toll, node] if limits[toll, node] < math.inf else limits[toll, ahead]
            total = so_far + edge.length * (here + limits[toll, ahead]) / 2
            total = max(total, limits[floor, ahead])
            if total < value[ahead] and total <= limits[ceiling, ahead]:
                value[ahead], previous[ahead] = total, node
                heap.push(fill[0], events, total, ahead)
