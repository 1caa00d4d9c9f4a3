"""The scratch arrays of a run. Each thread keeps its own, so a run costs only what it touches."""

from __future__ import annotations

import threading

import numpy as np

from wetline._arrays import Floats, Ints, Records, copy
from wetline.fire import towns
from wetline.fire.front import Front
from wetline.fire.records import BURN, CELL, EVENT, MARK, RAY, OutOfRoom, Sim
from wetline.fire.surface import Map
from wetline.landscape import loop
from wetline.suppression.units import Force

_FIRST_CAPACITY = 1 << 15


class _Scratch(threading.local):
    def __init__(self) -> None:
        self.slot: Ints = np.zeros(0, np.int32)
        self.reserve(_FIRST_CAPACITY)

    def reserve(self, capacity: int) -> None:
        """Memory that is reserved but never written is not resident."""
        self.capacity = capacity
        self.arrays = [np.empty(capacity, kind) for kind in (CELL, EVENT, BURN, RAY, MARK)]


_scratch = _Scratch()


def advance(
    ground: Map,
    periods: Records,
    front: Front,
    force: Force,
    seed: int,
    minute: float,
    until: float,
) -> tuple[Front, Records]:
    """The front and the units at `until`. A run that outgrows its arrays starts over with more."""
    if ground.with_towns is not None and (periods["wind_kmh"] >= periods["town_kmh"]).any():
        ground, status = ground._replace(ground=ground.with_towns), ground.status[0]
        front = towns.approached(front, ground.ground, (status["rows"], status["cols"]), minute)
    while _scratch.capacity < 2 * max(map(len, front)):
        _scratch.reserve(4 * _scratch.capacity)
    while True:
        sim, units = _assemble(ground, periods, seed, minute), copy(force.units)
        now, lists = sim.status[0], (sim.burns, sim.rays, sim.marks)
        for name, given, room in zip(Front._fields, front, lists, strict=True):
            now[name] = len(given)
            room[: len(given)].view(np.uint8)[:] = given.view(np.uint8)
        try:
            loop.run(sim, force._replace(units=units), ground.table, float(until))
        except BaseException as error:
            sim.slot[sim.cells["index"][1 : now["cells"]]] = 0
            if not isinstance(error, OutOfRoom):
                raise
            _scratch.reserve(4 * _scratch.capacity)
        else:
            filled = (room[: now[name]] for name, room in zip(Front._fields, lists, strict=True))
            return Front(*map(copy, filled)), units


def probe(ground: Map, periods: Records, minute: float, cells: Ints) -> tuple[Floats, Floats]:
    """Minutes a metre and kW/m towards each of the 8 neighbours, both in the shape (cells, 8)."""
    paces, intensities = np.empty((2, len(cells), 8))
    sim = _assemble(ground, periods, 0, minute)
    loop.probe(sim, ground.table, cells.astype(np.int64), paces, intensities)
    return paces, intensities


def _assemble(ground: Map, periods: Records, seed: int, minute: float) -> Sim:
    if len(_scratch.slot) < len(ground.ground):
        _scratch.slot = np.zeros(len(ground.ground), np.int32)
    status = copy(ground.status)
    period = max(int(periods["minute"].searchsorted(minute, "right")) - 1, 0)
    status["minute"], status["seed"], status["period"] = minute, seed, period
    prepared = np.empty_like(ground.table)
    return Sim(status, *ground[1:6], periods, prepared, _scratch.slot, *_scratch.arrays)
