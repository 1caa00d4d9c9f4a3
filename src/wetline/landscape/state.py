"""A fire on a landscape at one minute. It lists what has burned, so its size follows the fire's."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from wetline._arrays import Bools, Floats, Ints, Records, record
from wetline.errors import InputError
from wetline.fire import records as r
from wetline.fire.front import Front
from wetline.fire.stencil import EDGES
from wetline.model.state import State
from wetline.scenario.orders import Order, Task
from wetline.suppression import units as u
from wetline.suppression.causes import CAUSES, NAMES
from wetline.suppression.deployment import Deployment

_TASKS: tuple[Task, ...] = get_args(Task)
_ORDER = record(i4="task clockwise then_attack length")


@dataclass(frozen=True, slots=True)
class UnitStatus:
    row: float
    col: float
    activity: str
    order: Order | None
    line_m: float  # built or dropped so far
    drops: int
    cause: str = ""  # why it has stopped or is held up


class FireState(State):
    """`fuel_steps` is the fuel of the unburned map, which only `fuel` needs."""

    def __init__(
        self,
        shape: tuple[int, int],
        minute: float,
        step_minutes: float,
        front: Front,
        deployment: Deployment,
        fuel_steps: Ints | None = None,
    ) -> None:
        self._shape, self._fuel_steps = shape, fuel_steps
        self.minute, self.step_minutes = float(minute), step_minutes
        self.front, self.deployment = front, deployment

    @property
    def shape(self) -> tuple[int, int]:
        return self._shape

    @property
    def cells(self) -> Ints:
        """Flat indices of all that has burned since the start, in order of arrival."""
        return self.front.burns["cell"]

    @property
    def arrival_minutes(self) -> Floats:
        return self.front.burns["minute"]

    @property
    def intensity_kw_per_m(self) -> Floats:
        return self.front.burns["intensity"]

    @cached_property
    def open_rays(self) -> Records:
        """The rays that no line is expected to stop."""
        return np.asarray(self.front.rays[self.front.rays["link"] != r.HELD])

    @property
    def open_sides(self) -> Ints:
        """The unburned cell across each open side of the fire. A cell may come more than once."""
        rays = self.open_rays
        return np.asarray(rays["target"][rays["edge"] & ~6 == 0])  # edges 0, 2, 4 and 6

    @cached_property
    def _minutes_left(self) -> Floats:
        """A cell that is still spreading stays alight, however slow the fire."""
        burns, rays = self.front.burns, self.open_rays
        left = np.maximum(burns["minute"] + burns["burn_minutes"] - np.float32(self.minute), 0)
        spreading = np.isin(burns["cell"], rays["source"][rays["edge"] >= 0])
        return np.asarray(np.where(spreading, np.maximum(left, 1e-3), left))

    @property
    def fuel_fraction(self) -> Floats:
        """Beside `cells`: 1 at ignition, and 0 once out."""
        whole = np.maximum(self.front.burns["burn_minutes"], 1.0)
        return np.asarray(np.minimum(self._minutes_left / whole, 1.0))

    @cached_property
    def burning_cells(self) -> Ints:
        return self.cells[self._minutes_left > 0]

    @cached_property
    def burning(self) -> Bools:
        burning = np.zeros(self.shape, bool)
        burning.flat[self.burning_cells] = True
        burning.flags.writeable = False
        return burning

    @cached_property
    def fuel(self) -> Ints:
        if self._fuel_steps is None:
            raise ValueError("a stored state has no fuel map until a landscape adopts it")
        fuel = self._fuel_steps.astype(np.int32)
        fuel.flat[self.cells] = np.ceil(self._minutes_left / self.step_minutes)
        fuel.flags.writeable = False
        return fuel

    @property
    def is_out(self) -> bool:
        return not len(self.open_rays) and not len(self.burning_cells)

    @property
    def line_cells(self) -> Ints:
        marks = self.front.marks
        return np.unique(marks["cell"][marks["kind"] == r.LINE])

    @property
    def drop_cells(self) -> Ints:
        """Where retardant lies, and water that is still wet or has put the edge out."""
        marks = self.front.marks
        return np.unique(marks["cell"][(marks["kind"] != r.LINE) & (marks["until"] > self.minute)])

    @cached_property
    def units(self) -> tuple[UnitStatus, ...]:
        return tuple(map(self._status, self.deployment.units, self.deployment.orders))

    def _status(self, unit: Any, order: Order | None) -> UnitStatus:
        span = unit["until"] - unit["since"]
        share = min(max((self.minute - unit["since"]) / span, 0.0), 1.0) if span > 0 else 1.0
        return UnitStatus(
            float(unit["from_row"] + share * (unit["row"] - unit["from_row"])),
            float(unit["from_col"] + share * (unit["col"] - unit["from_col"])),
            u.ACTIVITIES[unit["activity"]],
            order,
            float(unit["line_m"] + share * unit["leg_m"]),
            int(unit["drops"]),
            CAUSES[NAMES[unit["cause"]]],
        )

    def __getstate__(self) -> dict[str, Any]:
        own = ("_shape", "_fuel_steps", "minute", "step_minutes", "front", "deployment")
        return {name: self.__dict__[name] for name in own}

    def __repr__(self) -> str:
        return f"<FireState at minute {self.minute:g}: {len(self.cells):,} cells burned>"

    def to_arrays(self) -> dict[str, NDArray[Any]]:
        """Plain 1-D arrays. Those of `burns` and `marks` mostly grow at the end."""
        deployment = self.deployment
        orders = [
            (-1, 1, 0, 0)
            if o is None
            else (_TASKS.index(o.task), o.clockwise, o.then_attack, len(o.cells))
            for o in deployment.orders
        ]
        tables = self.front._asdict() | {
            "units": deployment.units,
            "orders": np.array(orders, _ORDER),
            "paths": np.concatenate([np.empty(0, u.WAYPOINT), *deployment.paths]),
        }
        arrays = {
            f"{name}.{field}": np.ascontiguousarray(table[field])
            for name, table in tables.items()
            for field in table.dtype.names or ()
        }
        cells = [cell for order in deployment.orders if order for cell in order.cells]
        return arrays | {
            "order_cells": np.array(cells, np.int32).reshape(-1),
            "clock": np.array([self.minute, self.step_minutes]),
            "shape": np.array(self.shape, np.int32),
        }

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> FireState:
        """The inverse of `to_arrays`. It refuses whatever would lead a kernel off the map."""

        def table(name: str, kind: np.dtype[Any]) -> Records:
            columns = [arrays[f"{name}.{field}"] for field in kind.names or ()]
            return np.asarray(np.rec.fromarrays(columns, dtype=kind)).view(kind)

        try:
            front = Front(table("burns", r.BURN), table("rays", r.RAY), table("marks", r.MARK))
            units, cells = table("units", u.UNIT), arrays["order_cells"].reshape(-1, 2).tolist()
            orders: list[Order | None] = []
            for task, clockwise, then_attack, length in table("orders", _ORDER).tolist():
                own, cells = tuple(map(tuple, cells[:length])), cells[length:]
                orders.append(
                    None if task < 0 else Order(_TASKS[task], own, clockwise > 0, then_attack > 0)
                )
            paths = np.split(table("paths", u.WAYPOINT), np.cumsum(units["length"]))[:-1]
            (rows, cols), (minute, step) = arrays["shape"].tolist(), arrays["clock"].tolist()
            deployment = Deployment(units, tuple(orders), tuple(paths))
            state = cls((rows, cols), minute, step, front, deployment)
            if _is_sound(state):
                return state
        except (KeyError, ValueError, IndexError, TypeError):
            pass
        raise InputError("a stored step of the fire is damaged", "Use an undamaged copy.")


def _is_sound(state: FireState) -> bool:
    (rows, cols), (burns, rays, marks) = state.shape, state.front
    units, paths = state.deployment.units, state.deployment.paths

    def within(values: NDArray[Any], low: float, high: float) -> bool:
        return bool(((values >= low) & (values < high)).all())

    cells = [burns["cell"], rays["source"], rays["target"], marks["cell"]]
    sent = rays[rays["edge"] >= 0]
    edges, (row, col) = EDGES[sent["edge"]], np.divmod(sent["source"], cols)
    places = [name for name in u.UNIT.names or () if name.endswith(("row", "col"))]
    return (
        0 <= state.minute < np.inf
        and state.step_minutes > 0
        and all(within(some, 0, rows * cols) for some in cells + [path["cell"] for path in paths])
        and all(within(path["minutes"], 0, np.inf) for path in paths)
        and bool(np.diff(np.sort(burns["cell"])).all())
        and within(rays["edge"], r.NO_EDGE, len(EDGES))
        and within(rays["since"], 0, np.inf)
        and within(rays["done"], 0, 1.001)
        and within(col + edges["right"], 0, cols)
        and np.array_equal(sent["target"], (row + edges["down"]) * cols + col + edges["right"])
        and bool(np.isin(sent["source"], burns["cell"]).all())
        and len(units) == len(state.deployment.orders)
        and [len(path) for path in paths] == units["length"].tolist()
        and all(within(units[name], -0.5, (rows if "row" in name else cols)) for name in places)
        and all(within(units[name], -1, rows * cols) for name in ("cursor", "pending"))
        and bool(((units["at"] >= 0) & (units["route"] <= units["length"])).all())
        and bool((units["until"] >= state.minute - 1e-6).all())
        and within(units["activity"], 0, len(u.ACTIVITIES))
        and within(units["cause"], 0, len(CAUSES))
    )
