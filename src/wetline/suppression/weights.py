"""What counts when a roving unit chooses its work.

The weights were fitted by `benchmarks.roving_weights`, on made-up incidents that are not reported.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from wetline._arrays import Floats, Record
from wetline._jit import hot
from wetline.suppression import records as u

RATE, HEAD, PLACE, LENGTH, WIDE_LENGTH, HOT, WIDE_HOT, ROOM, RUN, DOWNWIND, FACING = range(11)
ROAD, ROUGH, AWAY, STAY, ANCHOR, AIRCRAFT, CREWS, TURN, REACH, HOURS = range(11, u.TERMS)

FILE = Path(__file__).with_name("weights.csv")


def table() -> Floats:
    """(roles, a large fire and a small one, terms). The file has a row for each term."""
    rows = np.loadtxt(FILE, delimiter=",", skiprows=1, usecols=range(1, 2 * u.ROLES + 1))
    return np.ascontiguousarray(rows.T.reshape(u.ROLES, 2, u.TERMS))


@hot
def role(kind: Record) -> int:
    """Water from the air, retardant, bulldozers, and the other ground units."""
    return int(3 - kind.tracked if kind.moves == u.GROUND else kind.lasting)
