"""How the kernels see units. Positions are in cells, and times in minutes from the start."""

from __future__ import annotations

from typing import NamedTuple

from wetline._arrays import Floats, Ints, Records, record
from wetline.suppression.causes import NAMES

DANGER_KW_PER_M = 2000.0  # Flames of about 2.5 m, which catch anyone on the ground that they reach.
FIRING_KW_PER_M = 3600.0  # Nobody lights fuel whose head fire would be fiercer.

AIR, GROUND, INSTANT = range(3)
# PREPARE builds only where there is neither line nor road, ahead of FIRE.
NO_TASK, DIRECT, BUILD_LINE, IMPROVE, PREPARE, FIRE, HOLD, DEFEND = range(8)
WAITING, ON_THE_WAY, AT_WORK, FLEEING = range(4)

# Stored states hold the numbers of these, so only append.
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
    "burning out",
    "mopping up",
    "defending",
    "resting",
    "caught by the fire",
)
IDLE, TRAVEL, BUILD, DROP, REFILL, REFUEL, GROUNDED, WAIT, WITHDRAW, ATTACK = range(10)
LIGHT, MOP, GUARD, SLEEP, TRAPPED = range(10, 15)

NO_CAUSE, FINISHED, UNSAFE, OVERRUN = map(NAMES.index, ("", "done", "unsafe", "overrun"))
STEEP, OFF_ROAD, SHUT, TOO_HOT = map(NAMES.index, ("steep", "off_road", "closed", "too_hot"))
NO_ROUTE, WIND, DARK, RANGE = map(NAMES.index, ("no_route", "wind", "dark", "range"))
REST, FLOWN, CAUGHT, UNREADY = map(NAMES.index, ("rest", "flight_hours", "caught", "unready"))
UNNEEDED = NAMES.index("unneeded")
ELSEWHERE = -1  # Not a cause: the work goes on somewhere that the unit needs a route to.

# A ResourceType in metres and minutes, with the unit's base. Units of one type share a `gait`.
KIND = record(
    ("litres_per_m", "f8", (3,)),
    f8="base_row base_col available speed off_road holds fails load wet_minutes reload_minutes "
    "drop_minutes endurance refuel_minutes steady_wind max_wind max_uphill max_sidehill "
    "road_reach success attacks shift rest flight_limit",
    i8="moves lasting flies_at_night tracked gait",
)

# An order is one stage or two. Its path is the steps from `first` up to `last`. `order` counts
# along the unit's sequence. A step of defence is the `visit`th to its cell, and does that `share`.
# The steps of a roving attack are the places that it shields, with their worth as `share`.
STAGE = record(
    f8="start end aim_row aim_col refill_row refill_col",
    i4="task turn first last order yields roves",
)
STEP = record(i4="cell visit", f4="metres share")

# A unit is always on a leg, and reaches (row, col) at `until`.
MOVE = record(f8="from_row from_col row col since until", i4="activity")
# `at` steps of the stage are behind it. On the edge, `cursor` is the last cell that it dealt with
# and `wall` points from there to the fire. It is working on `pending`, at `rate` metres a minute.
# The line ends at `tip`, and `tow` trails that so as to measure it without the grid's corners.
JOB = record(
    f8="aim_row aim_col tip_row tip_col tow_row tow_col rate began",
    i4="stage task phase cause turn at cursor wall pending pending_wall passed",
)
# It last took stock at `looked`, need not until `good_until`, and listens for news at `wakes`.
WATCH = record(f8="looked good_until wakes exposed_since", i4="way_at way_count")
WAYPOINT = record(i4="cell", f4="minutes")
MOST_WAYPOINTS, PATCH = 64, 21
SUPPLY = record(f8="loaded litres flown flown_today day_began shift_began last_busy")
TALLY = record(f8="line_m busy_minutes exposed_minutes", i4="drops")
# What a briefing needs to know of a run: each change of stage, and each leg of a journey.
FOOTSTEP = record(f8="minute", i4="unit order activity cell")

# The map in squares of about 200 m. A unit passes through one at its gate. `sample` is its most
# dangerous fuel and `road` the nearest road, or −1. `dry` and `open` have a bit for each neighbour
# that can be reached without crossing water, and without that or a closed area. A fire's edge in it
# is longer by the share `rough` than its cells can show.
BLOCK = record(
    f4="row col rise_x rise_y drag worth rough", i4="gate sample road", u1="paved dry open"
)
# What a lookout makes of a block. Each group of fields is valid if its stamp is that of `POST`.
SIGHT = record(
    ("paces", "f4", (8,)),
    ("open_m", "f4", (2,)),
    ("hot_sides", "f4", (2,)),
    i8="weather survey search tally barred",
    f4="arrival danger leave_by reach cost peril lost",
    i4="previous",
    u1="hot fronts spent lined settled sides",
)
# A cell of the open edge that a roving unit could go to. Each role has a ranking of them, made at
# `minute` for the `places` of one order.
CHOICE = record(f4="urgency", i4="row col wall")
ROLES, TERMS, MOST_CHOICES = 4, 21, 2048
RANKING = record(("weights", "f4", (TERMS,)), f8="minute", i8="places count")
# `visits` to blocks and `glances` at rays count what a run has cost to compute.
POST = record(
    f8="minute margin block_m fire_row fire_col spots_minute threatened plain_worth",
    i8="rows cols stride weather survey search tally patch period events reached fronts "
    "too_near flooded spots footsteps visits glances",
)


class Units(NamedTuple):
    """What changes in a run. Each has a row for each unit."""

    moves: Records
    jobs: Records
    watches: Records
    supplies: Records
    tallies: Records
    ways: Records  # (units, MOST_WAYPOINTS)


class Force(NamedTuple):
    moves: Records
    jobs: Records
    watches: Records
    supplies: Records
    tallies: Records
    ways: Records
    kinds: Records
    rates: Floats  # (units, fuel classes, 2): metres a minute of direct and indirect line
    first: Ints  # each unit's first stage. Its last has no task.
    stages: Records
    steps: Records
    blocks: Records
    worth: Floats  # of each cell
    weights: Floats  # as `weights.table`
    post: Records
    sights: Records
    queue: Records
    reached: Ints  # the blocks of the present survey
    spots: Ints  # the cells in which embers are taking hold
    patch: Ints  # (2, PATCH * PATCH): marks and a stack, for a look at the fuel round a cell
    choices: Records  # (ROLES, MOST_CHOICES)
    rankings: Records
    trail: Records
    halt: Ints  # Another thread sets its one element to end the run.
