"""Where one division's line ends and the next one's begins."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations, pairwise, product
from typing import NamedTuple

import numpy as np

from wetline.reports.fieldwork.waypoints import Waypoint, locate
from wetline.reports.fieldwork.work import Work, division_title
from wetline.scenario.grid import Grid

_SHARED_WITHIN_M = 400
_LOOK_BACK_CELLS = 4


class _Tip(NamedTuple):
    division: str
    cell: tuple[float, float]
    heading_deg: float  # of the line there


def division_breaks(grid: Grid, works: Sequence[Work]) -> list[Waypoint]:
    """Named clockwise, as letters run: "A/B", "B/C", and "C/A" where the last meets the first."""
    lines = [w for w in works if w.is_on_ground and w.length_m and not w.is_at_a_place]
    names = {w.division for w in lines if division_title(w.division).startswith("Division")}
    ordered = sorted(names, key=lambda name: (len(name), name))
    free = {name: _tips([w for w in lines if w.division == name]) for name in ordered}
    extents = {
        name: max(map(_gap, combinations(tips, 2)), default=0) for name, tips in free.items()
    }

    found, near = [], _SHARED_WITHIN_M / grid.cell_size_m
    closing = [(last, first) for at, first in enumerate(ordered) for last in ordered[:at:-1]]
    met = Counter[str]()
    for pair in (*pairwise(ordered), *closing):
        ends = min(product(free[pair[0]], free[pair[1]]), key=_gap, default=None)
        reach = near + max(extents[name] for name in pair)
        if ends and _gap(ends) <= reach and all(met[name] < 2 for name in pair):
            met.update(pair)
            for tip in ends:
                half = max(extents[tip.division] / 2, near)  # Its next break is at its other end.
                free[tip.division] = [own for own in free[tip.division] if _gap((own, tip)) > half]
            label = "Break " + "/".join(name.removeprefix("Division ") for name in pair)
            row, col = np.mean([tip.cell for tip in ends], axis=0).tolist()
            at, turn_deg = locate(grid, (row, col)), ends[0].heading_deg
            found.append(Waypoint("Division Break", label, (row, col), at, "", turn_deg))
    return found


def _tips(works: Sequence[Work]) -> list[_Tip]:
    """Direct attack has only its start, since the fire decides where it ends."""
    tips = []
    for work in works:
        for cells in (work.cells, work.cells[::-1])[: 1 if work.order.task == "direct" else 2]:
            inner = next(
                (c for c in cells if math.dist(c, cells[0]) >= _LOOK_BACK_CELLS), cells[-1]
            )
            heading = math.degrees(math.atan2(cells[0][1] - inner[1], inner[0] - cells[0][0]))
            tips.append(_Tip(work.division, cells[0], heading))
    return tips


def _gap(pair: tuple[_Tip, _Tip]) -> float:
    return math.dist(pair[0].cell, pair[1].cell)
