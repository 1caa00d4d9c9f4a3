"""Where one division's line ends and the next one's begins."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from wetline.reports.fieldwork.waypoints import Waypoint, locate
from wetline.reports.fieldwork.work import Work, division_title
from wetline.scenario.grid import Grid

_SHARED_WITHIN_M = 400
_SHORTEST_DIVISION_M = 150
_LOOK_BACK_CELLS = 4


class _Tip(NamedTuple):
    division: str
    cell: tuple[float, float]
    heading_deg: float  # of the line there


def division_breaks(grid: Grid, works: Sequence[Work]) -> list[Waypoint]:
    """A break at each end of each division. Two divisions whose ends are close share one."""
    lines = [w for w in works if w.is_on_ground and w.length_m and not w.is_at_a_place]
    names = sorted({w.division for w in lines if division_title(w.division).startswith("Division")})
    tips = [tip for name in names for tip in _tips(grid, [w for w in lines if w.division == name])]

    groups: list[tuple[_Tip, ...]] = []
    for pair in sorted(combinations(tips, 2), key=_gap):
        is_near = _gap(pair) * grid.cell_size_m <= _SHARED_WITHIN_M
        if is_near and pair[0].division != pair[1].division and all(tip in tips for tip in pair):
            groups.append(pair)
            tips = [tip for tip in tips if tip not in pair]
    groups += [(tip,) for tip in tips]

    labels = ["/".join(tip.division.removeprefix("Division ") for tip in own) for own in groups]
    seen, found = Counter[str](), []
    for label, group in sorted(zip(labels, groups, strict=True)):
        seen[label] += 1
        name = f"Break {label}" + f"-{seen[label]}" * (labels.count(label) > 1)
        row, col = np.mean([tip.cell for tip in group], axis=0).tolist()
        at = locate(grid, (row, col))
        found.append(Waypoint("Division Break", name, (row, col), at, "", group[0].heading_deg))
    return found


def _tips(grid: Grid, works: Sequence[Work]) -> tuple[_Tip, ...]:
    """The two ends of lines that lie farthest apart. A closed ring has none."""
    tips = []
    for work in works:
        for cells in (work.cells, work.cells[::-1]):
            inner = next(
                (c for c in cells if math.dist(c, cells[0]) >= _LOOK_BACK_CELLS), cells[-1]
            )
            heading = math.degrees(math.atan2(cells[0][1] - inner[1], inner[0] - cells[0][0]))
            tips.append(_Tip(work.division, cells[0], heading))
    ends = max(combinations(tips, 2), key=_gap)
    return ends if _gap(ends) * grid.cell_size_m >= _SHORTEST_DIVISION_M else ()


def _gap(pair: tuple[_Tip, _Tip]) -> float:
    return math.dist(pair[0].cell, pair[1].cell)
