"""Turns orders into the stages and steps that the kernels follow."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints, Records
from wetline.model.state import Cell
from wetline.scenario.lines import rasterise
from wetline.scenario.orders import Order
from wetline.suppression import paths
from wetline.suppression import records as u
from wetline.suppression.deployment import Deployment, take_stock_anew
from wetline.suppression.roster import Roster

# Assumptions: how far around its point a defence reaches, and what one unit needs for a building.
DEFENCE_M, MINUTES_A_BUILDING = 400.0, 10.0
_BUILDINGS_A_VISIT = 2.0
_PLACE_M = 300.0  # A place that is shielded is worth what lies so near it.

_TASKS = {
    "direct": (u.DIRECT,),
    "line": (u.BUILD_LINE,),
    "protect": (u.BUILD_LINE,),
    "burnout": (u.PREPARE, u.FIRE),
    "hold": (u.HOLD,),
    "improve": (u.IMPROVE,),
    "defend": (u.DEFEND,),
}
_NO_STEPS = np.empty(0, u.STEP)


class Schedule(NamedTuple):
    """The orders of a whole fleet. See `Force`."""

    first: Ints
    stages: Records
    steps: Records


class Dispatcher:
    """An order's path follows from the map alone, so it is the same in every state and world.

    `worth` and `buildings` have the map's shape. Rings are begun on the side of `origin`.
    """

    def __init__(
        self,
        roster: Roster,
        cell_m: float,
        worth: Floats,
        buildings: Floats,
        water_cells: Ints,
        origin: Cell,
    ) -> None:
        self._roster, self._cell_m, self._origin = roster, cell_m, origin
        self._worth, self._buildings, self._cols = worth, buildings, worth.shape[1]
        self._water = np.column_stack(np.divmod(water_cells, self._cols))
        self._of_unit = lru_cache(4096)(self._stages)

    def deploy(
        self, before: Deployment, orders: Sequence[Order | None], minute: float
    ) -> tuple[Deployment, Schedule]:
        """A unit whose order is unchanged carries on where it is."""
        own = [self._of_unit(number, order) for number, order in enumerate(orders)]
        counts = np.array([len(stages) for stages, _ in own], np.int64)
        stages = _joined([stages for stages, _ in own], u.STAGE)
        offsets = np.repeat(np.cumsum([0, *(len(steps) for _, steps in own)])[:-1], counts)
        stages["first"] += offsets
        stages["last"] += offsets
        steps = _joined([steps for _, steps in own], u.STEP)

        units = before.copied()
        changed = np.array([a != b for a, b in zip(orders, before.orders, strict=True)], bool)
        changed |= (units.jobs["stage"] >= counts) | self._is_astray(units, stages, counts)
        if changed.any():
            take_stock_anew(units, changed, minute)
        units.jobs["stage"] = np.minimum(units.jobs["stage"], counts - 1)
        return Deployment(units, tuple(orders)), Schedule(counts.cumsum() - counts, stages, steps)

    @staticmethod
    def _is_astray(units: u.Units, stages: Records, counts: Ints) -> Ints:
        """Whether a unit is past the end of its path, as after an edit of the map."""
        jobs = units.jobs
        own = stages[counts.cumsum() - counts + np.clip(jobs["stage"], 0, counts - 1)]
        on_path = (jobs["task"] > u.DIRECT) & (jobs["stage"] >= 0)
        beyond = jobs["at"] + (jobs["pending"] >= 0) > own["last"] - own["first"]
        return np.asarray(on_path & (beyond | (jobs["task"] != own["task"])))

    def cells_of(self, order: Order) -> list[Cell]:
        """The cells that an order covers, in the sequence in which they are worked."""
        rows, cols = np.divmod(self._steps(order)["cell"], self._cols)
        return list(dict.fromkeys(zip(rows.tolist(), cols.tolist(), strict=True)))

    def refill(self, number: int, aim: Cell) -> Cell:
        base = self._roster.bases[number]
        if not self._roster.types[number].refills_at_water or not len(self._water):
            return base
        row, col = self._water[np.square(self._water - aim).sum(axis=1).argmin()].tolist()
        return min((row, col), base, key=lambda cell: math.dist(cell, aim))

    def _stages(self, number: int, order: Order | None) -> tuple[Records, Records]:
        self._roster.check(number, order)
        moves, orders = self._roster.types[number].moves, list(order.sequence()) if order else []
        rows, parts, first = [], [_NO_STEPS], 0
        for at, own in enumerate(orders):
            tasks = _TASKS["direct" if moves == "instantly" else own.task]
            attacks, aim = tasks == (u.DIRECT,), own.cells[0]
            steps = self._places(own.cells[1:] * own.roving) if attacks else self._steps(own)
            tasks += (u.DIRECT,) * (own.then_attack and not attacks)
            if len(steps) and not attacks:
                aim = divmod(int(steps["cell"][0]), self._cols)
            refill = self.refill(number, aim) if moves == "air" else aim
            timed = [
                later.start_minute for later in orders[at + 1 :] if later.start_minute is not None
            ]
            end = min([math.inf if own.end_minute is None else own.end_minute, *timed])
            for place, task in enumerate(tasks):
                # A unit that is held up goes on to its next work, unless that must wait its time.
                more = place + 1 < len(tasks) or (own.then and own.then.start_minute is None)
                more = more and task not in (u.PREPARE, u.FIRE, u.HOLD)
                where = (-1, -1) if task == u.DIRECT and place else aim
                turn, start = -1 if own.clockwise else 1, own.start_minute or 0.0
                path = first, first + len(steps), at, bool(more), own.roving and attacks
                rows.append((start, end, *where, *refill, task, turn, *path))
            parts.append(steps)
            first += len(steps)
        rows.append((0.0, math.inf, -1, -1, 0, 0, u.NO_TASK, 1, 0, 0, len(orders), False, False))
        return np.array(rows, u.STAGE), _joined(parts, u.STEP)

    def _steps(self, order: Order) -> Records:
        if order.task == "defend":
            return self._rounds(order.cells[0])
        corners = list(order.cells)
        if order.task == "protect":
            corners = paths.ring(
                self._worth, corners[0], self._cell_m, self._origin, order.clockwise
            )
        cells = np.array(rasterise(corners))
        counts = [max(abs(a[0] - b[0]), abs(a[1] - b[1])) for a, b in pairwise(corners)]
        each = [
            math.dist(a, b) / max(n, 1) for (a, b), n in zip(pairwise(corners), counts, strict=True)
        ]
        steps = np.zeros(len(cells), u.STEP)
        steps["cell"] = cells @ (self._cols, 1)
        steps["metres"] = self._cell_m * np.append(0.5, np.repeat(each, counts))
        return steps

    def _places(self, cells: Sequence[Cell]) -> Records:
        reach, steps = max(round(_PLACE_M / self._cell_m), 1), np.zeros(len(cells), u.STEP)
        for step, (row, col) in zip(steps, cells, strict=True):
            near = tuple(slice(max(at - reach, 0), at + reach + 1) for at in (row, col))
            step["cell"], step["share"] = row * self._cols + col, self._worth[near].sum()
        return steps

    def _rounds(self, centre: Cell) -> Records:
        """From building to building, always to the nearest, a few at a time."""
        reach = max(round(DEFENCE_M / self._cell_m), 1)
        corner = np.maximum(np.subtract(centre, reach), 0)
        near = self._buildings[corner[0] : centre[0] + reach + 1, corner[1] : centre[1] + reach + 1]
        left, here, rows = np.argwhere(near > 0) + corner, np.array(centre), []
        while len(left):
            at = np.square(left - here).sum(axis=1).argmin()
            here, left = left[at], np.delete(left, at, axis=0)
            count = float(self._buildings[here[0], here[1]])
            visits = min(math.ceil(count / _BUILDINGS_A_VISIT), 1000)
            cell, minutes = here @ (self._cols, 1), MINUTES_A_BUILDING * count / visits
            rows += [(cell, visit + 1, minutes, 1 / visits) for visit in range(visits)]
        return np.array(rows, u.STEP)


def _joined(parts: Sequence[Records], kind: np.dtype[np.void]) -> Records:
    """NumPy joins records field by field, and bytes many times faster."""
    return np.frombuffer(bytearray().join(part.tobytes() for part in parts), kind)
