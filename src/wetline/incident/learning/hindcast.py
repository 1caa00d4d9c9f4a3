"""Runs over the time that has been observed, each compared with what was seen.

A run starts afresh from every mapped perimeter, so that an early error does not carry it into
other fuel. Detections show too little to start from, so there it runs on. The general corrections
are learned from the edges that moved, since one that was held says nothing of the weather.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter

from wetline._arrays import Floats, Ints
from wetline.fire.front import UNLIT, ignition_rays
from wetline.fire.stencil import EDGES
from wetline.incident.execution import checkpoint
from wetline.incident.learning.growth import Growth, ObservedGrowth, growth, reach_m
from wetline.incident.learning.local import LocalFactors, SectorCounter, learn
from wetline.incident.learning.posterior import Errors
from wetline.incident.learning.sightings import Sighting
from wetline.landscape import draws
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.landscape.world import World
from wetline.scenario.regrid import regrid
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.uncertainty import Correction

MOST_SIGHTINGS = 6
MOST_CELLS = 6_000  # A larger growth is fitted on larger cells.
_OLD_CELL_COST = 0.05  # of a cell that had burned at the start, against one that burns in the run
_RUNAWAY, _FEW_CELLS = 4, 300  # A run with so many times the observed growth is cut short.
_KNOWN, _ADDED = 1, 2
_BESIDE_CELLS = 2  # An edge has moved if there is growth so near it.


@dataclass(frozen=True, slots=True, eq=False)
class Leg:
    """From the last perimeter, or the start, to one sighting."""

    start: FireState | None  # None to run on
    moving: FireState | None  # the same without the edges that stood still
    minute: float
    status: Ints  # of each cell: known to have burned at the last start, seen since, or neither
    before_m: Floats  # the reach of the known cells
    added: Ints
    mapped: bool
    growth_seen: ObservedGrowth
    slack_cells: float  # how many the error of the edge could account for


class HindcastRun(NamedTuple):
    """One run. Cells are counted over the legs that end at a perimeter or at the last sighting."""

    misfits: tuple[Floats, ...]  # of each leg
    hits: int
    wrong: int  # misses and false alarms
    last: Growth
    census: tuple[Ints, ...]  # of each mapped leg, if every edge was alight

    @property
    def overlap(self) -> float:
        return self.hits / (self.hits + self.wrong) if self.wrong else 1.0


class Hindcast:
    def __init__(self, scenario: Scenario, sightings: Sequence[Sighting]) -> None:
        sightings = _thinned(sightings)
        whole = tuple(replace(one, edge=()) for one in scenario.ignitions)
        scenario = replace(scenario, ignitions=whole, edge_marks=())
        self.landscape = landscape = Landscape(_coarse_enough(scenario, sightings[-1]))
        self._census = SectorCounter(landscape.scenario)
        self.legs: list[Leg] = []
        start: FireState | None = landscape.initial_state()
        alight = np.empty(0, np.intp)
        for sighting in sightings:
            self.legs.append(leg := _leg(landscape, start, alight, sighting))
            start = None
            if sighting.mapped and sighting is not sightings[-1]:
                alight = np.flatnonzero(leg.status)
                start = _lit(landscape, sighting)
        ends = [leg.start is not None for leg in self.legs[1:]] + [True]
        self._counted = [leg for leg, counts in zip(self.legs, ends, strict=True) if counts]
        self.slack_cells = sum(leg.slack_cells for leg in self._counted)
        self.errors = Errors(
            np.concatenate([leg.growth_seen.survey_errors for leg in self.legs]),
            np.concatenate(  # An earlier leg says less of the present.
                [
                    leg.growth_seen.model_errors * (len(self.legs) - at)
                    for at, leg in enumerate(self.legs)
                ]
            ),
        )

    def trial(
        self, seed: int, run: int, correction: Correction | None, all_edges: bool = False
    ) -> HindcastRun:
        world = self.landscape.realise(seed, run, correction=correction)
        state, misfits, hits, wrong = world.initial_state(), [], 0, 0
        census = []
        for leg in self.legs:
            if (start := leg.start if all_edges else leg.moving) is not None:
                state, old = start, len(start.cells)
            most = _RUNAWAY * (MOST_CELLS if all_edges else len(leg.added) + _FEW_CELLS)
            state = _burn(world, state, leg.minute, old + most)
            added = state.cells[old:][leg.status[state.cells[old:]] != _KNOWN]
            grown = growth(world.grid, leg.before_m, added)
            misfits.append(leg.growth_seen.misfit(grown))
            if leg in self._counted:
                both = int((leg.status[added] == _ADDED).sum())
                hits, wrong = hits + both, wrong + len(added) + len(leg.added) - 2 * both
            if all_edges and leg.mapped:
                census.append(self._census.of(added))
        return HindcastRun(tuple(misfits), hits, wrong, grown, tuple(census))

    def local_factors(self, trials: Sequence[HindcastRun]) -> LocalFactors:
        """What these runs, from every edge, still get wrong."""
        legs = [leg for leg in self.legs if leg.mapped]
        return learn(
            np.array([self._census.of(leg.added) for leg in legs]),
            np.mean([trial.census for trial in trials], axis=0),
            np.array([leg.slack_cells for leg in legs]),
            self._census.models,
        )


class RunBatch(NamedTuple):
    """Runs from number `first` on. A correction of None is the scenario's own draw."""

    hindcast: Hindcast
    seed: int
    first: int
    corrections: Sequence[Correction | None]
    all_edges: bool


def play(batch: RunBatch, numbers: range) -> list[HindcastRun]:
    hindcast, seed, first, corrections, all_edges = batch
    return [hindcast.trial(seed, first + n, corrections[n], all_edges) for n in numbers]


def misfits_of(trials: Sequence[HindcastRun]) -> Floats:
    """A row for each run. Turns are unwrapped about their mean, or else runs that go opposite to
    the fire, half of them by +179° and half by −179°, would be right on average."""
    legs = [np.array(leg) for leg in zip(*(trial.misfits for trial in trials), strict=True)]
    for leg in legs:
        turns = np.exp(1j * leg[:, 0])
        leg[:, 0] = np.angle(turns.sum()) + np.angle(turns * turns.sum().conj())
    return np.hstack(legs)


def _thinned(sightings: Sequence[Sighting]) -> list[Sighting]:
    """Legs get shorter towards the last sighting, since the latest growth says the most."""
    if len(sightings) <= MOST_SIGHTINGS:
        return list(sightings)
    steps = np.arange(MOST_SIGHTINGS)
    back = np.maximum(len(sightings) ** (steps / MOST_SIGHTINGS), steps + 1).round().astype(int)
    return [sightings[-at] for at in back[::-1]]


def _burn(world: World, state: FireState, minute: float, most_cells: int) -> FireState:
    """A run that has grown far too large is not worth finishing."""
    shares = (1.0,) if world.packed.fuel_steps.size <= most_cells else (0.3, 1.0)
    for until in [minute - (1 - share) * (minute - state.minute) for share in shares]:
        checkpoint()
        if len(state.cells) <= most_cells:
            state = world.unfought(state, until)
    return state


def _coarse_enough(scenario: Scenario, last: Sighting) -> Scenario:
    grid = scenario.grid
    old = len(grid.cells_under(*(one.geometry for one in scenario.ignitions)))
    work = max(len(grid.cells_under(last.area)) - old, 0) + _OLD_CELL_COST * old
    if work <= MOST_CELLS:
        return scenario
    return regrid(scenario, grid.cell_size_m * math.ceil(math.sqrt(work / MOST_CELLS)))


def _lit(landscape: Landscape, sighting: Sighting) -> FireState:
    minute, scenario = sighting.minute, landscape.scenario
    areas = [sighting.area, *(one.geometry for one in scenario.ignitions if one.minute <= minute)]
    ignitions = [Ignition(area, minute) for area in areas]
    rays = ignition_rays(ignitions, landscape.grid, landscape.packed.map.ground["traits"])
    state = draws.kindle(landscape.packed, minute, UNLIT._replace(rays=rays))
    # The front is half a cell past the last centres. Losing that on each leg would make short
    # legs call for a faster fire.
    rays = state.front.rays
    rays["done"] = 0.5 / EDGES["length"][np.maximum(rays["edge"], 0)]
    return state


def _leg(landscape: Landscape, start: FireState | None, alight: Ints, sighting: Sighting) -> Leg:
    grid, scenario = landscape.grid, landscape.scenario
    seen = grid.cells_under(sighting.area)
    lit = [one.geometry for one in scenario.ignitions if one.minute < sighting.minute]
    known = np.union1d(alight, grid.cells_under(*lit))
    if scenario.burned is not None:  # Slivers along an old burn's edge are not a run of the fire.
        known = np.union1d(known, seen[scenario.burned.flat[seen]])
    added = np.setdiff1d(seen[landscape.packed.fuel_steps.flat[seen] > 0], known)
    before = reach_m(grid, known)
    error_m = math.hypot(sighting.error_m, grid.cell_size_m / 3)
    # Cauchy's formula gives the length of the hull from the mean reach.
    edge_m = math.tau * (np.maximum(before, reach_m(grid, added)).mean() + grid.cell_size_m)
    growth_seen = ObservedGrowth(
        growth(grid, before, added), error_m, edge_m if sighting.mapped else None
    )
    slack = edge_m * error_m / grid.cell_size_m**2
    status = np.zeros(grid.rows * grid.cols, np.uint8)
    status[known], status[added] = _KNOWN, _ADDED
    moving = start and _moving(landscape, start, status) if sighting.mapped else start
    return Leg(
        start, moving, sighting.minute, status, before, added, sighting.mapped, growth_seen, slack
    )


def _moving(landscape: Landscape, start: FireState, status: Ints) -> FireState:
    grown = (status == _ADDED).reshape(landscape.grid.shape)
    beside, rays = maximum_filter(grown, 2 * _BESIDE_CELLS + 1).reshape(-1), start.front.rays
    front = start.front._replace(rays=rays[beside[rays["source"]]])
    return landscape.packed.state_of(start.minute, front, start.deployment)
