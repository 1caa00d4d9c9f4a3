"""One run: a planner fights one fire to its end."""

from __future__ import annotations

import time
import traceback
from dataclasses import dataclass

from wetline.study.cases import Case
from wetline.study.design import Competitor, stream


@dataclass(frozen=True)
class EpisodeResult:
    """Times of decisions are on the budget's clock. A failed run has an `error` and no cost."""

    cost: float | None = None
    steps: int = 0
    decisions: int = 0
    mean_seconds: float = 0.0
    max_seconds: float = 0.0
    mean_iterations: float = 0.0
    wall_seconds: float = 0.0
    error: str | None = None


def play(case: Case, contender: Competitor, seed: int, replicate: int) -> EpisodeResult:
    """Whatever the planner raises becomes the outcome's error."""
    try:
        return _play(case, contender, seed, replicate)
    except (Exception, SystemExit) as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return EpisodeResult(
            error=f"{type(error).__name__}: {error} (in {place.name}:{place.lineno})"
        )


def _play(case: Case, contender: Competitor, seed: int, replicate: int) -> EpisodeResult:
    started = time.perf_counter()
    fire_rng, planner_rng = stream(seed, replicate, case.key).spawn(2)
    world, state = case.start(fire_rng)
    planner = contender.build(case.problem, int(planner_rng.integers(2**32)))
    cost, iterations, seconds = 0.0, 0, []
    while not world.is_over(state):
        decision = planner.decide(state)
        iterations += decision.iterations
        seconds.append(decision.seconds)
        state, reward = world.step(state, decision.action, fire_rng)
        cost -= reward
    made = max(len(seconds), 1)
    return EpisodeResult(
        cost=cost,
        steps=len(seconds),
        decisions=len(seconds),
        mean_seconds=sum(seconds) / made,
        max_seconds=max(seconds, default=0.0),
        mean_iterations=iterations / made,
        wall_seconds=time.perf_counter() - started,
    )
