"""Single runs of a fire: the work that an ensemble hands out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.incident.execution import checkpoint
from wetline.incident.strategy import Strategy
from wetline.landscape.problem import Landscape
from wetline.landscape.stakes import Totals
from wetline.landscape.state import FireState
from wetline.landscape.world import World
from wetline.model.state import Action

Response = Action | Strategy | None


class Run(NamedTuple):
    """How one fire ended. The arrays lie beside each other."""

    cells: Ints
    arrival_minutes: Floats
    intensity_kw_per_m: Floats
    totals: Totals


@dataclass(frozen=True, slots=True, eq=False)
class EnsembleJob:
    """All that the runs of an ensemble share. A run follows from this and its number alone."""

    landscape: Landscape
    state: FireState
    response: Response
    seed: int
    fixed_weather: bool
    until_minute: float
    opening: Action | None = None  # a strategy's first decision, if all runs share it


def play(job: EnsembleJob, numbers: range) -> list[Run]:
    """One chunk of an ensemble. Its arguments and its result can be pickled."""
    return [_play(job, number) for number in numbers]


def _play(job: EnsembleJob, number: int) -> Run:
    checkpoint()
    world = job.landscape.realise(job.seed, number, fixed_weather=job.fixed_weather)
    if isinstance(job.response, Strategy):
        end = _replan(job, job.response, world, number)
    else:
        end = world.run(job.state, job.response, job.until_minute)
    return Run(
        end.cells,
        np.asarray(end.arrival_minutes, np.float32),
        np.asarray(end.intensity_kw_per_m, np.float32),
        world.totals(end),
    )


def _replan(job: EnsembleJob, strategy: Strategy, world: World, number: int) -> FireState:
    """The planner sees the fire so far, but not the weather that this world has in store."""
    planner = strategy.build(job.landscape, job.seed, number)
    interval = strategy.interval_minutes(job.landscape.scenario.step_minutes)
    state = job.state
    while state.minute < job.until_minute and not world.is_over(state):
        checkpoint()
        until = min(state.minute + interval, job.until_minute)
        shared = job.opening if state is job.state else None
        state = world.run(state, shared or planner.decide(state).action, until)
    return state
