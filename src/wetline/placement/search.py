"""The search: generations of short anneals, some fresh and the others from the best so far."""

from __future__ import annotations

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline._cores import cores
from wetline.errors import InputError
from wetline.placement.arrivals import BURNED, UPDATES, arrivals_under, network_of
from wetline.placement.evaluate import Placement, evaluate
from wetline.placement.instance import Instance
from wetline.placement.moves import wander
from wetline.placement.supply import first_ring, supply_of
from wetline.planners.budget import Budget, Timer

DEFAULT_SECONDS = 10.0
_ITERATION = 1_000_000  # updates of a vertex's arrival time
_GENERATION = 8  # anneals, and as many again for each further eight workers
_FRESH = 3 / 8  # of a generation start with nothing placed
_FIRST_LENGTH, _GROWTH = 20, 1.12  # An anneal's updates for each vertex and resource, by generation
_HOT, _COLD = (0.25, 1.2), 0.08  # temperatures, in units of √(vertices ÷ resources)
_FIRST_RAMP, _LAST_RAMP = (0.6, 1.0), 0.15
_STAGES, _LONGEST_STAGE = 12, 500_000  # The clock is read between stages.


class _Found(NamedTuple):
    burned: int
    spots: Ints  # a vertex for each resource of the supply


def place(
    instance: Instance,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
) -> Placement:
    """The best placement found in `seconds` or `iterations`, or in 10 s if neither is given.

    An iteration is a million updates of an arrival time. With `iterations` alone, a seed gives the
    same placement on up to eight workers. There is one for each core unless `workers` is given.
    """
    budget = Budget(DEFAULT_SECONDS if seconds is iterations is None else seconds, iterations)
    if workers is not None and workers < 1:
        raise InputError(f"workers is {workers}", "Give 1 or more.")
    annealer = _Annealer(instance)
    if not len(annealer.supply.batch):
        return evaluate(instance, {})
    annealer.anneal(annealer.nothing, 1, np.random.default_rng(0), Budget().start())  # compiles
    found = _evolve(annealer, budget.start(), np.random.default_rng(seed), workers or cores())
    placement = evaluate(instance, annealer.batch_at(found.spots))
    if placement.burned != found.burned:
        raise RuntimeError(f"the search counted {found.burned} burned, not {placement.burned}")
    return placement


def _evolve(annealer: _Annealer, timer: Timer, rng: np.random.Generator, workers: int) -> _Found:
    """An anneal's result takes the place of its own start, so that no one family fills the pool."""
    size = _GENERATION * math.ceil(workers / _GENERATION)
    length = float(_FIRST_LENGTH * len(annealer.supply.targets) * len(annealer.supply.batch))
    left = timer.iterations * _ITERATION if timer.iterations else math.inf
    pool = [annealer.ring]
    with ThreadPoolExecutor(workers) as threads:
        try:
            while left > 0 and timer.remaining > 0:
                kept = pool[: round(size * (1 - _FRESH))]
                starts = kept + [annealer.nothing] * (size - len(kept))
                jobs = []
                for start, own in zip(starts, rng.spawn(size), strict=True):
                    updates = int(min(length, left))
                    left -= updates
                    jobs.append(threads.submit(annealer.anneal, start, updates, own, timer))
                pool = sorted((job.result() for job in jobs), key=lambda found: found.burned)
                length *= _GROWTH
        finally:
            annealer.stopped.set()  # Ctrl-C need not wait for the anneals to finish.
    return pool[0]


class _Annealer:
    """What all anneals of one instance share."""

    def __init__(self, instance: Instance) -> None:
        self.network = network_of(instance)
        unfought = arrivals_under(self.network, np.zeros(instance.vertices + 1))
        self.supply = supply_of(instance, np.flatnonzero(unfought.time < instance.deadline))
        waiting = np.full(len(self.supply.batch), instance.vertices)
        self.nothing = _Found(int(unfought.counts[BURNED]), waiting)
        ring = first_ring(instance, self.supply, unfought.time)
        self.ring = _Found(
            int(arrivals_under(self.network, self._delays(ring)).counts[BURNED]), ring
        )
        self.stopped = threading.Event()

    def anneal(self, start: _Found, updates: int, rng: np.random.Generator, timer: Timer) -> _Found:
        """The best on the way from a random heat down to cold. It hurries if time is short."""
        network, supply, timer = self.network, self.supply, timer.part(1.0)
        if timer.remaining <= 0:
            return start
        spots, best, least = start.spots.copy(), start.spots.copy(), start.burned
        fire = arrivals_under(network, self._delays(spots))
        fire.counts[UPDATES] = 0
        unit = math.sqrt(len(supply.targets) / len(spots))
        hot, ramp = math.exp(rng.uniform(*np.log(_HOT))), rng.uniform(*_FIRST_RAMP)
        stage = min(updates // _STAGES + 1, _LONGEST_STAGE)
        while (done := int(fire.counts[UPDATES])) < updates:
            if timer.remaining <= 0 or self.stopped.is_set():
                break
            share = min(max((done + stage) / updates, timer.elapsed / timer.seconds), 1.0)
            now = unit * hot * (_COLD / hot) ** share, ramp + (_LAST_RAMP - ramp) * share
            least = wander(network, supply, fire, spots, best, least, done + stage, *now, rng)
        return _Found(least, best)

    def batch_at(self, spots: Ints) -> dict[int, int]:
        """Resources that the fire does not reach are left out."""
        reached = arrivals_under(self.network, self._delays(spots)).time < self.network.deadline
        pairs = zip(spots.tolist(), self.supply.batch.tolist(), strict=True)
        return {vertex: batch for vertex, batch in pairs if reached[vertex]}

    def _delays(self, spots: Ints) -> Floats:
        delays = np.zeros(len(self.network.start))
        delays[spots] = self.supply.delay
        return delays
