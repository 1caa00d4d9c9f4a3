"""What counts when a roving unit chooses its work.

The weights were fitted by `benchmarks.roving_weights`, on made-up incidents that are not reported.
Each weighs one thing about a cell of the open edge:

- `rate`, `head`: how fast it moves, and how fiercely its fuel would burn as a head fire.
- `place`: the worth that it threatens. `reach` and `hours` say how far and how late that counts.
- `length`, `hot`: the open edge within about 300 m, and how much of that is too fierce to work.
  `wide_length` and `wide_hot` are the same for three times as far.
- `room`, `run`: the fuel in the 2 km beyond it, and how much of that lies before any barrier.
- `downwind`, `facing`: where it lies on the fire, and which way it faces.
- `road`, `rough`: how near a road is, and how steep the ground.
- `away`, `stay`, `anchor`: how far the unit must go, whether it is at work there, and whether it
  could begin from finished edge.
- `aircraft`, `crews`: who else is at work there.
- `turn`: with no anchor, whether it then works with the wind or against it.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path

import numpy as np

from wetline._arrays import Floats, Record
from wetline._jit import hot
from wetline.suppression import records as u

RATE, HEAD, PLACE, LENGTH, WIDE_LENGTH, HOT, WIDE_HOT, ROOM, RUN, DOWNWIND, FACING = range(11)
ROAD, ROUGH, AWAY, STAY, ANCHOR, AIRCRAFT, CREWS, TURN, REACH, HOURS = range(11, u.TERMS)

FILE = Path(__file__).with_name("weights.csv")


@cache
def table() -> Floats:
    """(roles, a large fire and a small one, terms). The file has a row for each term."""
    rows = np.loadtxt(FILE, delimiter=",", skiprows=1, usecols=range(1, 2 * u.ROLES + 1))
    return np.ascontiguousarray(rows.T.reshape(u.ROLES, 2, u.TERMS))


@hot
def role(kind: Record) -> int:
    """Water from the air, retardant, bulldozers, and the other ground units."""
    return int(3 - kind.tracked if kind.moves == u.GROUND else kind.lasting)
