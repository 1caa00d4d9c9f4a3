"""How the kernels see units. Each is always on a leg: it reaches (row, col) at `until`."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from wetline._arrays import Ints, Record, Records, record
from wetline._jit import hot

AIR, GROUND, INSTANT = range(3)
NO_TASK, DIRECT, INDIRECT = range(3)
HALVING_SLOPE = 0.6  # An assumption: work and travel off roads take twice as long on this slope.

ACTIVITIES = (
    "standing by",
    "travelling",
    "building line",
    "dropping",
    "refilling",
    "refuelling",
    "grounded",
    "waiting",
    "withdrawing",
    "attacking",
)
IDLE, TRAVEL, BUILD, DROP, REFILL, REFUEL, GROUNDED, WAIT, WITHDRAW, ATTACK = range(10)

(
    NO_CAUSE, FINISHED, UNSAFE, OVERRUN, STEEP, OFF_ROAD, SHUT, TOO_HOT, NO_ROUTE, WIND, DARK, RANGE
) = range(12)  # fmt: skip

# A ResourceType in metres and minutes, with the unit's base.
KIND = record(
    *((name, "f8", (3,)) for name in ("direct", "indirect", "litres_per_m")),
    f8="base_row base_col speed off_road holds fails load wet_minutes reload_minutes "
    "drop_minutes endurance refuel_minutes steady_wind max_wind max_uphill max_sidehill "
    "road_reach success workable",
    i8="number moves lasting flies_at_night",
)
# The unit's path is `route` waypoints and then cells to work on, of which `at` are behind it.
# `cursor` is the cell that it last worked on, and `wall` points from there to the fire.
UNIT = record(
    f8="from_row from_col row col since until aim_row aim_col refill_row refill_col "
    "loaded litres flown line_m leg_m began",
    i4="activity cause task then_attack turn turned at route length cursor wall pending drops laps",
)
WAYPOINT = record(i4="cell", f4="minutes")
# A coarse cell of the ground around the fire. `escape` is the next one on the way to safety.
NODE = record(f4="leave_by road_m escape_minutes", i4="escape cell")
WINDOW = record(i8="top left stride rows cols")


class Force(NamedTuple):
    units: Records
    kinds: Records
    first: Ints  # where each unit's path begins in `paths`
    paths: Records
    window: Records
    nodes: Records  # the last stands for all the ground outside the window


NOBODY = Force(
    np.empty(0, UNIT),
    np.empty(0, KIND),
    np.zeros(1, np.int64),
    np.empty(0, WAYPOINT),
    np.array([(0, 0, 1, 0, 0)], WINDOW),
    np.zeros(1, NODE),
)


@hot
def begin(unit: Record, activity: int, row: float, col: float, minutes: float) -> None:
    """Start the next leg where and when the last one ends."""
    unit.from_row, unit.from_col, unit.since = unit.row, unit.col, unit.until
    unit.activity, unit.row, unit.col = activity, row, col
    unit.until += minutes


@hot
def stay(unit: Record, activity: int, minutes: float) -> None:
    begin(unit, activity, unit.row, unit.col, minutes)


@hot
def cells_to(unit: Record, row: float, col: float) -> float:
    return math.sqrt((unit.row - row) ** 2 + (unit.col - col) ** 2)


@hot
def node_at(force: Force, row: float, col: float) -> Record:
    window = force.window[0]
    down = (int(row + 0.5) - window.top) // window.stride
    right = (int(col + 0.5) - window.left) // window.stride
    inside = 0 <= down < window.rows and 0 <= right < window.cols
    return force.nodes[down * window.cols + right if inside else len(force.nodes) - 1]


@hot
def is_too_steep(kind: Record, rise_x: float, rise_y: float, x: float, y: float) -> bool:
    """For work or travel in the direction of a unit vector."""
    slope, across = math.sqrt(rise_x * rise_x + rise_y * rise_y), abs(rise_x * y - rise_y * x)
    return bool(slope > kind.max_uphill or across > kind.max_sidehill)


@hot
def slope_drag(rise_x: float, rise_y: float) -> float:
    return 1 + (rise_x * rise_x + rise_y * rise_y) / HALVING_SLOPE**2
