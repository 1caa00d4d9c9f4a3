"""The scratch arrays of a run. Each thread keeps its own, so a run costs only what it touches."""

from __future__ import annotations

import threading
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints, Records, copy
from wetline.fire import towns
from wetline.fire.front import Front
from wetline.fire.records import BURN, CELL, EVENT, MARK, RAY, OutOfRoom, Sim
from wetline.fire.surface import Map
from wetline.landscape import fought_run, free_run
from wetline.suppression import records as u
from wetline.suppression.deployment import Deployment
from wetline.suppression.dispatch import Schedule
from wetline.suppression.records import Force, Units

_FIRST_CAPACITY = 1 << 15
# For a run, and for each old cell, new cell, ray in a period, visit to a block and glance at a ray.
_SECONDS_EACH = 6e-4, 5e-8, 1.8e-6, 2.5e-7, 2e-7, 3e-9
_MOST_SPOTS = 64
NEVER: Ints = np.zeros(1, np.int64)  # as `halt`
_NO_TRAIL = np.empty(0, u.FOOTSTEP)


class Setting(NamedTuple):
    """What units and lookouts need of a scenario. `outlook` is as `free_run.run` describes it."""

    kinds: Records
    rates: Floats
    blocks: Records
    worth: Floats
    weights: Floats
    layout: Records
    outlook: Records


class Effort(NamedTuple):
    """Who fights a run. A `last` one is charged for what it threatens, and `trail` is filled in.

    The run raises `Halted` soon after another thread sets the one element of `halt`.
    """

    setting: Setting
    units: Units
    schedule: Schedule
    last: bool = False
    trail: Records = _NO_TRAIL
    halt: Ints = NEVER


class RunEnd(NamedTuple):
    front: Front
    units: Units
    threatened: float
    trail: Records
    work: float  # roughly the seconds that it takes, but the same on any machine


NOBODY = Effort(
    Setting(
        np.empty(0, u.KIND),
        np.empty((0, 0, 2)),
        np.empty(0, u.BLOCK),
        np.empty(0, np.float32),
        np.empty((0, 0, 0)),
        np.zeros(1, u.POST),
        np.empty(0),
    ),
    Deployment.standing_by(np.empty(0), np.empty(0)).units,
    Schedule(np.empty(0, np.int64), np.empty(0, u.STAGE), np.empty(0, u.STEP)),
)


class _Scratch(threading.local):
    """Memory that is reserved but never written is not resident."""

    def __init__(self) -> None:
        self.slot: Ints = np.zeros(0, np.int32)
        self.post, self.spare_cell = np.zeros(1, u.POST), np.zeros(1, CELL)
        self.reserve(_FIRST_CAPACITY)
        self.reserve_blocks(0)
        self.choices = np.empty((u.ROLES, u.MOST_CHOICES), u.CHOICE)

    def reserve(self, capacity: int) -> None:
        self.capacity = capacity
        self.arrays = [np.empty(capacity, kind) for kind in (CELL, EVENT, BURN, RAY, MARK)]

    def reserve_blocks(self, count: int) -> None:
        self.sights = np.zeros(count, u.SIGHT)
        lists = np.empty(count, np.int32), np.empty(_MOST_SPOTS, np.int32)
        patch = np.zeros((2, u.PATCH**2), np.int64)
        self.lookout = self.sights, np.empty(9 * count + 1, EVENT), *lists, patch


_scratch = _Scratch()


def advance(
    ground: Map,
    periods: Records,
    front: Front,
    seeds: tuple[int, int],
    minute: float,
    until: float,
    effort: Effort = NOBODY,
) -> RunEnd:
    """Run to `until`, with a seed for the fire's luck and one for that of lines.

    A run that outgrows its arrays starts over with more.
    """
    if ground.with_towns is not None and (periods["wind_kmh"] >= periods["town_kmh"]).any():
        ground, status = ground._replace(ground=ground.with_towns), ground.status[0]
        front = towns.approached(front, ground.ground, (status["rows"], status["cols"]), minute)
    while _scratch.capacity < 2 * max(map(len, front)):
        _scratch.reserve(4 * _scratch.capacity)
    run = fought_run.run if len(effort.units.jobs) else free_run.run
    while True:
        sim, units = _assemble(ground, periods, seeds, minute), Units(*map(copy, effort.units))
        now, lists = sim.status[0], (sim.burns, sim.rays, sim.marks)
        for name, given, room in zip(Front._fields, front, lists, strict=True):
            now[name] = len(given)
            room[: len(given)].view(np.uint8)[:] = given.view(np.uint8)
        first = int(now["period"])
        force, outlook = _force(effort, units), effort.setting.outlook
        ahead = sim._replace(
            status=copy(sim.status),
            periods=copy(outlook) if len(outlook) else periods,
            prepared=np.empty_like(ground.table),
            cells=_scratch.spare_cell,
        )
        try:
            run(sim, ahead, force, ground.table, float(until), effort.last)
        except BaseException as error:
            sim.slot[sim.cells["index"][1 : now["cells"]]] = 0
            if not isinstance(error, OutOfRoom):
                raise
            _scratch.reserve(4 * _scratch.capacity)
        else:
            filled = (room[: now[name]] for name, room in zip(Front._fields, lists, strict=True))
            post = force.post[0]
            periods_run = int(now["period"]) - first + 1
            counts = (
                now["burns"] - len(front.burns),
                now["rays"] * periods_run,
                post["visits"],
                post["glances"],
            )
            work = float(np.dot(_SECONDS_EACH, (1, len(front.burns), *counts)))
            trail = force.trail[: post["footsteps"]]
            return RunEnd(Front(*map(copy, filled)), units, float(post["threatened"]), trail, work)


def probe(ground: Map, periods: Records, minute: float, cells: Ints) -> tuple[Floats, Floats]:
    """Minutes a metre and kW/m towards each of the 8 neighbours, both in the shape (cells, 8)."""
    paces, intensities = np.empty((2, len(cells), 8))
    sim = _assemble(ground, periods, (0, 0), minute)
    free_run.probe(sim, ground.table, cells.astype(np.int64), paces, intensities)
    return paces, intensities


def _assemble(ground: Map, periods: Records, seeds: tuple[int, int], minute: float) -> Sim:
    if len(_scratch.slot) < len(ground.ground):
        _scratch.slot = np.zeros(len(ground.ground), np.int32)
    status = copy(ground.status)
    period = max(int(periods["minute"].searchsorted(minute, "right")) - 1, 0)
    status["minute"], status["period"] = minute, period
    status["seed"], status["line_seed"] = seeds
    prepared = np.empty_like(ground.table)
    return Sim(status, *ground[1:6], periods, prepared, _scratch.slot, *_scratch.arrays)


def _force(effort: Effort, units: Units) -> Force:
    """The stamps go on counting from the last run, so that the sights need no clearing."""
    setting, before = effort.setting, _scratch.post[0]
    if len(_scratch.sights) < len(setting.blocks):
        _scratch.reserve_blocks(len(setting.blocks))
    _scratch.post = post = copy(setting.layout)
    for stamp in ("weather", "survey", "search", "patch", "tally"):
        post[stamp] = before[stamp] + 1
    fixed = setting.kinds, setting.rates, *effort.schedule, setting.blocks, setting.worth
    own = post, *_scratch.lookout, _scratch.choices, np.zeros(u.ROLES, u.RANKING)
    return Force._make((*units, *fixed, setting.weights, *own, effort.trail, effort.halt))
