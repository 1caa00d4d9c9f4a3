"""The arrays that the kernels share. Cells are flat indices, and times minutes from the start."""

from __future__ import annotations

from typing import NamedTuple

from wetline._arrays import Floats, Ints, Records, record
from wetline.scenario.uncertainty import SECTORS

# The map, which never changes.
GROUND = record(u1="fuel traits")
BURNS, ROAD, WATER, CLOSED, TOWN = 1, 2, 4, 8, 128
FUEL = record(f8="burn_minutes", i8="cover kind throws")  # Fuels of a kind share their error.
FUEL_KINDS, EDGE_SECTORS = 24, 16
COVERS = ("grass", "brush", "timber")

# The way to a cell nearby, and its legs: the part of it in each cell. Offsets are between flat
# indices. An edge that passes through a corner has the cells there on either `side`, or else 0.
EDGE = record(f4="length x y", i4="down right offset first_leg end_leg side other_side")
LEG = record(i4="offset", f4="share")

# The weather, which holds from `minute` to the next row's. `by_sector` and `by_fuel` multiply the
# spread factor. An old edge spreads if its chance is what its sector needs, and a town in a wind of
# `town_kmh` or more.
PERIOD = record(
    ("by_sector", "f4", (SECTORS,)),
    ("by_fuel", "f4", (FUEL_KINDS,)),
    ("edge_needs", "f4", (EDGE_SECTORS,)),
    f8="minute wind_kmh wind_from_rad spread_factor ffmc bui dead_1h dead_10h dead_100h herb woody "
    "embers_per_ha town_kmh",
    i8="wind_column dark",
)

# The state. A ray has `done` a share of its edge at `since`, and at its pace there is `due` at the
# far end. One without an edge is an ember or an ignition, and lands at `since`.
BURN = record(i4="cell", f4="minute intensity burn_minutes")
RAY = record(f8="since done due", i4="source target edge link")
NO_EDGE, SPENT = -1, -2
HELD = -2  # in `link`, between runs: the ray leads to a line that holds in the present weather
MARK = record(f8="minute until", f4="holds fails", i4="cell", i2="kind unit")
# Water that never dries has put the edge out. A defence's `holds` is the share prepared.
LINE, RETARDANT, WET, MOPPING, FIRING, DEFENCE = range(1, 7)
# What stands in the fire's way in a cell, the weakest first.
BARE, DAMP, ROADWAY, COATED, DOUSED, LINED, FIRED, MOPPED = range(8)

# What a run knows about a cell that it has touched. Crossing a metre at angle t to the heading
# takes hypot(along cos t, across sin t) − drift cos t minutes.
CELL = record(
    f8="barrier_until eta",
    f4="along across drift x y surface_heat crown_heat crowning holds fails edge_minute edge_kw",
    i4="stamp burn first_ray last_ray best_ray index",
    i2="spreads out barrier guard",
)
EVENT = record(f8="minute", i8="slot")

# Settings, the present period's weather, and how full each array is. A column of -1 is absent.
STATUS = record(
    f8="minute period_end step_minutes cell_m curing_pct wind_x wind_y middle_row middle_col",
    u8="seed line_seed",
    i8="rows cols paper edge_column slope_column curing_column load_column canopy_column "
    "patch_column period cells burns rays free_ray marks events",
)


class OutOfRoom(Exception):  # noqa: N818
    """A run has outgrown its arrays. It stops at once, and starts over with larger ones."""


class Halted(Exception):  # noqa: N818
    """A run was told to stop, since the time for it is up."""


class Sim(NamedTuple):
    """`slot` leads from a cell to its row of `cells`. Row 0 stands for all untouched cells."""

    status: Records
    ground: Records
    layers: Floats  # (map cells, columns)
    fuels: Records
    edges: Records
    legs: Records
    periods: Records
    prepared: Floats
    slot: Ints
    cells: Records
    events: Records
    burns: Records
    rays: Records
    marks: Records
