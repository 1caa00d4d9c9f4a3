"""How slope and vegetation slow people and machines. Grades are rise over run."""

from __future__ import annotations

import math

from wetline._arrays import Record
from wetline._jit import hot

ESCAPE_M_PER_MIN = 3500 / 60  # a loaded crew's slowest third, on a level trail (Sullivan 2020)
ESCAPE_ROAD_M_PER_MIN = 20_000 / 60  # An assumption: vehicles in smoke.
LINEAR, SQUARE = 0.81, 4.71  # in the grade; they fit 3.5, 2.1 and 1.1 km/h at 0, 30 and 60 %
_DOWNHILL_SHARE = 0.6  # An assumption: going down is as slow as going up this share of the grade.
_HALVING_SLOPE = 0.6  # An assumption: line takes twice as long to build by hand on this slope.


@hot
def climb(grade: float) -> float:
    """Time as a multiple of that on the level."""
    grade = max(grade, -_DOWNHILL_SHARE * grade)
    return 1 + grade * (LINEAR + SQUARE * grade)


@hot
def off_road_drag(here: Record, there: Record, x: float, y: float) -> float:
    """Between two blocks, in the direction of a unit vector."""
    grade = ((here.rise_x + there.rise_x) * x + (here.rise_y + there.rise_y) * y) / 2
    return float(climb(grade) * (here.drag + there.drag) / 2)


@hot
def is_too_steep(kind: Record, block: Record, x: float, y: float) -> bool:
    """For work or travel in the direction of a unit vector."""
    slope = math.sqrt(block.rise_x**2 + block.rise_y**2)
    across = abs(block.rise_x * y - block.rise_y * x)
    return bool(slope > kind.max_uphill or across > kind.max_sidehill)


@hot
def work_share(kind: Record, block: Record, x: float, y: float) -> float:
    """Of the rate of line on level ground. A bulldozer's follows the NWCG's table by grade."""
    if not kind.tracked:
        return float(1 / (1 + (block.rise_x**2 + block.rise_y**2) / _HALVING_SLOPE**2))
    grade = float(block.rise_x * x + block.rise_y * y)
    if grade >= 0:
        return min(max(1 - 1.62 * (grade - 0.125), 0.14), 1.0)
    return max(min(1 - 2.3 * grade, 1.29, 1.29 + 2.9 * (grade + 0.35)), 0.36)
