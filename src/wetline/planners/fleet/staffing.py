"""Cuts a line into stretches, and gives each to a unit that can finish it before the fire comes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.fire.records import BURNS, ROAD
from wetline.planners.fleet.situation import Situation
from wetline.planners.fleet.tracing import Tracer
from wetline.scenario.orders import Order, Task
from wetline.suppression.firing import FIRING_M_PER_MIN
from wetline.suppression.linework import ROAD_SPEED

_SAFE_MINUTES, _LEAST_MINUTES = 45.0, 45.0
_SHORTEST_M, _SHORTEST_ROAD_M = 150.0, 500.0
_MOST_ORDERS = 4


class Method(NamedTuple):
    """How a line is made, and what its builders do next."""

    haste: float = 1.0  # the multiple of the force that would just finish in time
    burn: bool = False
    after: Task = "direct"  # or "hold"
    fired_at: float | None = None  # the minute, if the burnout is not to wait for the fire
    cautious: bool = True  # whether its deadlines allow for a fire that is faster than stated


class _Job(NamedTuple):
    """A piece of line. The arrays lie beside the units, and `minutes` beside its cells too."""

    cells: Ints
    minutes: Floats
    arrival: Floats
    deadline: float

    def load(self) -> float:
        """The quickest unit's work, as a multiple of the time that there is."""
        window = max(self.deadline - self.arrival.min(), _LEAST_MINUTES)
        return float(self.minutes.sum(axis=1).min() / window)

    def covered(self) -> Floats:
        """The share of it that each unit could do in time."""
        window = np.maximum(
            self.deadline - self.arrival,
            _LEAST_MINUTES / (1 + np.maximum(self.arrival - self.deadline, 0) / 30),
        )
        return np.asarray(window / self.minutes.sum(axis=1))


def staff(
    situation: Situation,
    tracer: Tracer,
    pieces: Sequence[Ints],
    units: Sequence[int],
    method: Method,
) -> dict[int, Order]:
    """Orders for as many of these ground units as the pieces need, or none if they cannot."""
    units = list(units)
    if not units or not pieces:
        return {}
    parts = [part for piece in pieces for part in _parts(situation, piece, units)]
    jobs = [_job(situation, part, units, method) for part in parts]
    covers = np.array([job.covered() for job in jobs])
    if not covers.max(axis=1).all():
        return {}
    crews = _crews(jobs, covers, method.haste, situation.cell_m)
    stretches: dict[int, list[Ints]] = {}
    for job, own, cover in zip(jobs, crews, covers, strict=True):
        stretches |= {unit: [cells] for unit, cells in _shared(situation, job, own, cover, units)}
    left_over = [job for job, own in zip(jobs, crews, strict=True) if not own]
    for job in sorted(left_over, key=lambda job: job.deadline):
        able = [at for at, own in stretches.items() if len(own) < _MOST_ORDERS]
        able = [at for at in able if np.isfinite(job.minutes[at].sum())]
        if not able:
            return {}
        unit = min(able, key=lambda at: _gap(stretches[at][-1], job.cells) * len(stretches[at]))
        stretches[unit].append(_from_nearer_end(job.cells, stretches[unit][-1][-1]))
    spare = [unit for at, unit in enumerate(units) if at not in stretches]
    return _orders(
        situation, tracer, {units[at]: own for at, own in stretches.items()}, spare, method
    )


def _crews(jobs: list[_Job], covers: Floats, haste: float, cell_m: float) -> list[list[int]]:
    """The piece that lacks most gets the unit that fills its lack best, until none lacks any."""
    crews: list[list[int]] = [[] for _ in jobs]
    lacking, idle = np.full(len(jobs), haste), np.ones(covers.shape[1], bool)
    size = np.array([job.load() for job in jobs])
    room = np.array([max(len(job.cells) * cell_m // _SHORTEST_M, 1) for job in jobs])
    while True:
        need = np.where((room > 0) & (covers[:, idle] > 0).any(axis=1), lacking * size, 0.0)
        if need.max() <= 0:
            return crews
        at = int(need.argmax())
        useful = np.where(idle, np.minimum(covers[at], lacking[at]), 0.0)
        unit = int(np.lexsort((covers[at], -useful))[0])
        crews[at].append(unit)
        lacking[at], room[at], idle[unit] = lacking[at] - covers[at, unit], room[at] - 1, False


def _parts(situation: Situation, piece: Ints, units: Sequence[int]) -> list[Ints]:
    """A piece is split where it leaves the road for good, if there are units that cannot."""
    reaches = [reach for at in units if (reach := situation.types[at].road_reach_m) is not None]
    if not reaches:
        return [piece]
    near = situation.road_m(piece) <= min(reaches)
    borders = np.flatnonzero(np.diff(near, prepend=False, append=False)).reshape(-1, 2)
    long = borders[np.diff(borders)[:, 0] * situation.cell_m >= _SHORTEST_ROAD_M].reshape(-1)
    least = _SHORTEST_M / situation.cell_m
    return np.split(piece, long[(long > least) & (long < len(piece) - least)])


def _job(situation: Situation, cells: Ints, units: list[int], method: Method) -> _Job:
    packed, outlook = situation.packed, situation.outlook if method.cautious else situation.likely
    flat = cells @ (packed.shape[1], 1)
    ground, slope = packed.map.ground[flat], packed.map.slope_at(flat)
    road, metres = (
        ground["traits"] & ROAD > 0,
        1.1 * situation.cell_m * (ground["traits"] & BURNS > 0),
    )
    minutes = metres * (1 + slope**2 / 0.36) / packed.roster.rates[units][:, ground["fuel"], 1]
    minutes[:, road] = 0.0 if method.burn else minutes[:, road] / ROAD_SPEED
    minutes += metres / FIRING_M_PER_MIN * method.burn + 1e-3
    kinds = packed.roster.kinds[units]
    too_steep = ((slope > kinds["max_sidehill"][:, None]) & ~road).mean(axis=1) > 0.25
    too_far = (situation.road_m(cells) > kinds["road_reach"][:, None] + 50).mean(axis=1) > 0.1
    minutes[too_steep | too_far] = np.inf
    nodes = outlook.window.nodes_of(flat)
    due = np.minimum(
        np.where(nodes < 0, np.inf, outlook.early.flat[nodes]), situation.rehearsal.until
    )
    arrival = situation.arrival_minutes(units, cells[len(cells) // 2].astype(float))
    return _Job(cells, minutes, arrival, float(np.quantile(due, 0.3)) - _SAFE_MINUTES)


def _shared(
    situation: Situation, job: _Job, own: list[int], cover: Floats, units: list[int]
) -> list[tuple[int, Ints]]:
    """Each unit takes its share where it is nearest, and begins at the end that is due first."""
    if not own:
        return []
    own = sorted(
        own, key=lambda at: np.square(job.cells - situation.places[units[at]]).sum(axis=1).argmin()
    )
    work = job.minutes[own].sum(axis=0).cumsum()
    ends = work.searchsorted(cover[own].cumsum() / cover[own].sum() * work[-1] - 1e-6)
    found: list[tuple[int, Ints]] = []
    first, least, end = 0, _SHORTEST_M / situation.cell_m, len(work) - 1
    for unit, last in zip(own, ends.tolist(), strict=True):
        last = end if end - last < least else last  # No stretch is too short to be worth an order.
        if last - first >= least or last == end > first:
            cells, first = job.cells[first : last + 1], last
            found.append((unit, _urgent_end_first(situation, cells, situation.places[units[unit]])))
    return found


def _urgent_end_first(situation: Situation, cells: Ints, place: Floats) -> Ints:
    window = situation.outlook.window
    due = situation.outlook.early.flat[window.nodes_of(cells[[0, -1]] @ (window.map_cols, 1))]
    if min(due) + 15 < max(due):
        return cells if due[0] < due[1] else cells[::-1]
    return _from_nearer_end(cells, place)


def _from_nearer_end(cells: Ints, place: Floats) -> Ints:
    return (
        cells
        if np.square(cells[0] - place).sum() <= np.square(cells[-1] - place).sum()
        else cells[::-1]
    )


def _gap(done: Ints, cells: Ints) -> float:
    return float(np.hypot(*(cells[[0, -1]] - done[-1]).T).min()) + 1


def _orders(
    situation: Situation,
    tracer: Tracer,
    stretches: dict[int, list[Ints]],
    spare: list[int],
    method: Method,
) -> dict[int, Order]:
    traits = situation.packed.map.ground["traits"].reshape(situation.packed.shape)
    work: dict[int, list[Order]] = {unit: [] for unit in stretches}
    to_fire: list[tuple[int, Ints]] = []
    for unit, own in stretches.items():
        for cells in own:
            on_road = (traits[tuple(cells.T)] & ROAD > 0).mean()
            if not (method.burn and on_road == 1 and "burnout" in situation.types[unit].tasks):
                work[unit].append(
                    Order("improve" if on_road > 0.3 else "line", tracer.corners(cells))
                )
            to_fire += [(unit, cells)] * method.burn
    for builder, cells in to_fire:
        lighter = _lighter(situation, builder, cells, work, spare)
        if lighter is None:
            return {}
        own_work = work.setdefault(lighter, [])
        start = None if any(one.task == "burnout" for one in own_work) else method.fired_at
        own_work.append(Order("burnout", tracer.corners(cells), start_minute=start))
    return {unit: chained(own, method.after) for unit, own in work.items() if own}


def _lighter(
    situation: Situation, builder: int, cells: Ints, work: dict[int, list[Order]], spare: list[int]
) -> int | None:
    """A crew fires its own line. A bulldozer's is fired by the crew that can come soonest."""
    types, reach = situation.types, situation.road_m(cells).max()
    if "burnout" in types[builder].tasks:
        return builder
    able = [at for at in (*spare, *work) if "burnout" in types[at].tasks]
    able = [at for at in able if (types[at].road_reach_m or np.inf) >= reach]
    if not able:
        return None
    arrivals = situation.arrival_minutes(able, cells[0].astype(float))
    return able[int((arrivals + [90 * len(work.get(at, ())) for at in able]).argmin())]


def chained(orders: Sequence[Order], after: Task = "direct") -> Order:
    last = orders[-1]
    chain = Order(after, last.cells if after == "hold" else last.cells[-1:])
    for order in reversed(orders):
        chain = replace(order, then=chain)
    return chain
