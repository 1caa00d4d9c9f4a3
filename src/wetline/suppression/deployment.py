"""The units' part of a state."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from wetline._arrays import Bools, Floats, Records, copy
from wetline.scenario.orders import Order
from wetline.suppression import records as u
from wetline.suppression.causes import CAUSES, NAMES
from wetline.suppression.records import Units

KINDS = Units(u.MOVE, u.JOB, u.WATCH, u.SUPPLY, u.TALLY, u.WAYPOINT)  # type: ignore[arg-type]
_RESTS = (u.IDLE, u.WAIT, u.GROUNDED, u.SLEEP, u.TRAPPED, u.WITHDRAW)
_IS_BUSY = ~np.isin(np.arange(len(u.ACTIVITIES)), _RESTS)


@dataclass(frozen=True, slots=True)
class UnitStatus:
    row: float
    col: float
    activity: str
    order: Order | None
    line_m: float  # built or dropped so far
    drops: int
    cause: str = ""  # why it has stopped or is held up


@dataclass(frozen=True, slots=True, eq=False)
class Deployment:
    units: Units
    orders: tuple[Order | None, ...]

    @classmethod
    def standing_by(cls, rows: Floats, cols: Floats, minute: float = 0.0) -> Deployment:
        """Rested units without orders at these places."""
        count = len(rows)
        ways = np.zeros((count, u.MOST_WAYPOINTS), u.WAYPOINT)
        units = Units(*(np.zeros(count, kind) for kind in KINDS[:-1]), ways)  # type: ignore[call-arg]
        for name in ("", "from_"):
            units.moves[f"{name}row"], units.moves[f"{name}col"] = rows, cols
        units.moves["since"], units.moves["until"] = minute, math.inf
        units.jobs["cursor"] = units.jobs["pending"] = units.jobs["began"] = -1
        units.jobs["stage"] = units.jobs["tip_row"] = units.watches["exposed_since"] = -1
        units.watches["wakes"], units.supplies["last_busy"] = minute, -math.inf
        return cls(units, (None,) * count)

    def copied(self) -> Units:
        return Units(*map(copy, self.units))

    @property
    def caught(self) -> Bools:
        return np.asarray(self.units.jobs["cause"] == u.CAUGHT)

    def busy_minutes(self, minute: float) -> Floats:
        """For each unit, at work or on its way to it."""
        moves = self.units.moves
        present = _IS_BUSY[moves["activity"]] * (minute - moves["since"])
        return np.asarray(self.units.tallies["busy_minutes"] + present)

    def places(self, minute: float) -> Floats:
        """(units, 2): rows and columns."""
        moves = self.units.moves
        span = moves["until"] - moves["since"]
        share = np.where(span > 0, np.clip((minute - moves["since"]) / (span + 1e-12), 0, 1), 1.0)
        ends = (
            moves[f"from_{axis}"] * (1 - share) + moves[axis] * share for axis in ("row", "col")
        )
        return np.column_stack(list(ends))

    def statuses(self, minute: float) -> tuple[UnitStatus, ...]:
        moves, jobs, tallies = self.units.moves, self.units.jobs, self.units.tallies
        building = (moves["activity"] == u.BUILD) * jobs["rate"] * (minute - moves["since"])
        return tuple(
            UnitStatus(
                row,
                col,
                u.ACTIVITIES[moves["activity"][at]],
                self.orders[at],
                float(tallies["line_m"][at] + building[at]),
                int(tallies["drops"][at]),
                CAUSES[NAMES[jobs["cause"][at]]],
            )
            for at, (row, col) in enumerate(self.places(minute).tolist())
        )


def take_stock_anew(units: Units, which: Bools | int, minute: float) -> None:
    """Have some units begin their orders afresh at `minute`, from wherever they are."""
    jobs, watches, moves = units.jobs, units.watches, units.moves
    chosen = np.zeros(len(jobs), bool)
    chosen[which] = True
    chosen &= jobs["cause"] != u.CAUGHT
    jobs["stage"][chosen], jobs["cause"][chosen], jobs["pending"][chosen] = -1, u.NO_CAUSE, -1
    watches["wakes"][chosen] = watches["good_until"][chosen] = minute
    idle: Records = chosen & ~_IS_BUSY[moves["activity"]] & (moves["activity"] != u.WITHDRAW)
    moves["until"][idle] = minute
