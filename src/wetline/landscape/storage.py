"""A state as plain arrays, and back. What is read is checked, since kernels trust their indices."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from wetline._arrays import Records
from wetline.fire import records as r
from wetline.fire.front import Front
from wetline.fire.stencil import EDGES
from wetline.scenario.orders import TASKS, Order
from wetline.suppression import records as u
from wetline.suppression.causes import CAUSES
from wetline.suppression.deployment import KINDS, Deployment
from wetline.suppression.records import Units

Arrays = Mapping[str, NDArray[Any]]


def columns(front: Front, deployment: Deployment) -> dict[str, NDArray[Any]]:
    tables = front._asdict() | deployment.units._asdict()
    arrays = {
        f"{name}.{field}": table[field].flatten()
        for name, table in tables.items()
        for field in table.dtype.names or ()
    }
    text = msgspec.json.encode(deployment.orders, enc_hook=lambda number: number.item())
    return arrays | {"orders": np.frombuffer(text, np.uint8)}


def front_of(arrays: Arrays) -> Front:
    kinds = zip(Front._fields, (r.BURN, r.RAY, r.MARK), strict=True)
    return Front(*(_table(arrays, name, kind) for name, kind in kinds))


def deployment_of(arrays: Arrays, minute: float) -> Deployment:
    if "units.laps" in arrays:
        return _of_the_first_release(arrays, minute)
    units = Units(*(_table(arrays, *named) for named in KINDS._asdict().items()))
    orders = msgspec.json.decode(arrays["orders"].tobytes(), type=tuple[Order | None, ...])
    return Deployment(units._replace(ways=units.ways.reshape(-1, u.MOST_WAYPOINTS)), orders)


def _table(arrays: Arrays, name: str, kind: Any) -> Records:
    own = [arrays[f"{name}.{field}"] for field in kind.names]
    return np.asarray(np.asarray(np.rec.fromarrays(own, dtype=kind)).view(kind))


def _of_the_first_release(arrays: Arrays, minute: float) -> Deployment:
    """Each unit keeps its place, load, tallies and order, and sets about that order afresh."""
    cells, orders = arrays["order_cells"].reshape(-1, 2).tolist(), []
    fields = (
        arrays[f"orders.{name}"].tolist() for name in ("task", "clockwise", "then_attack", "length")
    )
    for task, clockwise, then_attack, length in zip(*fields, strict=True):
        own, cells = tuple(map(tuple, cells[:length])), cells[length:]
        orders.append(None if task < 0 else Order(TASKS[task], own, clockwise > 0, then_attack > 0))
    units = Deployment.standing_by(arrays["units.row"], arrays["units.col"], minute).units
    for table in (units.moves, units.supplies, units.tallies):
        for field in table.dtype.names or ():
            table[field] = arrays.get(f"units.{field}", table[field])
    moves, jobs = units.moves, units.jobs
    jobs["rate"] = arrays["units.leg_m"] / np.maximum(moves["until"] - moves["since"], 1e-9)
    jobs["cause"] = arrays["units.cause"]
    return Deployment(units, tuple(orders))


def is_sound(shape: tuple[int, int], minute: float, front: Front, deployment: Deployment) -> bool:
    return _front_is_sound(shape, front) and _units_are_sound(shape, minute, deployment)


def _within(values: NDArray[Any], low: float, high: float) -> bool:
    return bool(((values >= low) & (values < high)).all())


def _front_is_sound(shape: tuple[int, int], front: Front) -> bool:
    (rows, cols), (burns, rays, marks) = shape, front
    cells = [burns["cell"], rays["source"], rays["target"], marks["cell"]]
    sent = rays[rays["edge"] >= 0]
    edges, (row, col) = EDGES[sent["edge"]], np.divmod(sent["source"], cols)
    return (
        all(_within(some, 0, rows * cols) for some in cells)
        and bool(np.diff(np.sort(burns["cell"])).all())
        and _within(marks["kind"], r.LINE, r.DEFENCE + 1)
        and _within(rays["edge"], r.NO_EDGE, len(EDGES))
        and _within(rays["since"], 0, np.inf)
        and _within(rays["done"], 0, 1.001)
        and _within(col + edges["right"], 0, cols)
        and np.array_equal(sent["target"], (row + edges["down"]) * cols + col + edges["right"])
        and bool(np.isin(sent["source"], burns["cell"]).all())
    )


def _units_are_sound(shape: tuple[int, int], minute: float, deployment: Deployment) -> bool:
    moves, jobs, watches, _, _, ways = deployment.units
    size = shape[0] * shape[1]
    places = [(moves, ""), (moves, "from_"), (jobs, "aim_")]
    return (
        all(len(table) == len(deployment.orders) for table in deployment.units)
        and all(
            _within(table[name + axis], -0.49, count - 0.51)
            for table, name in places
            for axis, count in zip(("row", "col"), shape, strict=True)
        )
        and all(_within(jobs[name], -1, size) for name in ("cursor", "pending"))
        and all(_within(jobs[name], 0, 8) for name in ("wall", "pending_wall", "task"))
        and _within(jobs["turn"], -1, 2)
        and _within(jobs["stage"], -1, np.inf)
        and _within(jobs["at"], 0, np.inf)
        and _within(jobs["cause"], 0, len(CAUSES))
        and all(_within(watches[name], 0, u.MOST_WAYPOINTS + 1) for name in ("way_at", "way_count"))
        and _within(ways["cell"], 0, size)
        and _within(ways["minutes"], 0, np.inf)
        and _within(moves["since"], 0, minute + 1e-6)
        and bool((moves["until"] >= minute - 1e-6).all() and (watches["wakes"] >= 0).all())
        and _within(moves["activity"], 0, len(u.ACTIVITIES))
    )
