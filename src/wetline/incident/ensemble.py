"""Many runs of a fire, each in its own weather."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wetline.errors import InputError
from wetline.incident.burn_map import BurnMap, Tally
from wetline.incident.estimates import Outcomes
from wetline.incident.execution import LOCAL, Execution
from wetline.incident.forecast import Forecast
from wetline.incident.runs import EnsembleJob, Response, play
from wetline.incident.strategy import Strategy
from wetline.incident.threats import ArrivalLog
from wetline.landscape.diagnosis import why_no_spread
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.landscape.world import World
from wetline.scenario.coverage import weather_warnings
from wetline.scenario.scenario import Scenario

MAX_RUNS = 1_000_000


def simulate(
    scenario: Scenario | World,
    *,
    state: FireState | None = None,
    response: Response = None,
    runs: int = 100,
    seed: int = 0,
    fixed_weather: bool = False,
    until_minute: float | None = None,
    execution: Execution = LOCAL,
    label: str = "Simulating",
) -> Forecast:
    """Forecast the fire from `state`, or from the start, to the scenario's end.

    `response` is None for no suppression, an action whose orders stand throughout, or a strategy
    that plans anew as each fire unfolds. With one seed, run i has the same weather under any of
    them, and the result is the same for any number of workers.
    """
    check_runs(runs, seed, fewest=1)
    landscape = Landscape.of(scenario)
    scenario, grid = landscape.scenario, landscape.grid
    state = landscape.initial_state() if state is None else state
    until = scenario.end_minute if until_minute is None else min(until_minute, scenario.end_minute)
    if isinstance(response, Strategy):
        response.build(landscape)  # Refuses bad parameters, and compiles, before any worker starts.
        if response.planner == "none" or not landscape.teams:
            response = None
    else:
        landscape.check(state, response)
    opening = response.opening(landscape, state, seed) if isinstance(response, Strategy) else None
    job = EnsembleJob(
        landscape, state, response, seed, fixed_weather, max(until, state.minute), opening
    )

    tally = Tally(grid, state.minute)
    arrivals = ArrivalLog(
        scenario.values.places, landscape.packed.stakes.place_cells, grid.rows * grid.cols
    )
    totals = []
    for run in execution.map(label, play, job, runs):
        tally.add(run.cells, run.arrival_minutes, run.intensity_kw_per_m)
        arrivals.add(run.cells, run.arrival_minutes)
        totals.append(run.totals)
    burn, outcomes = tally.finish(), Outcomes.of(totals)
    warnings = tuple(_warnings(job, burn, outcomes))
    return Forecast(
        scenario, seed, state.minute, job.until_minute, burn, outcomes, arrivals.finish(), warnings
    )


def check_runs(runs: int, seed: int, fewest: int) -> None:
    if not fewest <= runs <= MAX_RUNS:
        raise InputError(f"the number of runs is {runs:,}", f"Give {fewest} to {MAX_RUNS:,}.")
    if not 0 <= seed < 2**63:
        raise InputError(f"the seed is {seed}", "Give a whole number from 0 to 2**63 - 1.")


def _warnings(job: EnsembleJob, burn: BurnMap, outcomes: Outcomes) -> Iterator[str]:
    yield from weather_warnings(job.landscape.scenario, job.until_minute)
    if count := int(outcomes.reached_edge.sum()):
        yield (
            f"The fire reaches {_edge(burn)} in {count:,} of {len(outcomes.loss):,} runs. Nothing "
            "can burn beyond it, so area and loss are too low. Use a larger map or fewer hours."
        )
    if _never_spreads(job, burn):
        yield f"The fire never spreads. {why_no_spread(job.landscape.packed)}"


def _edge(burn: BurnMap) -> str:
    rows, cols = np.divmod(burn.cells, burn.grid.cols)
    touched = {
        "north": rows == 0,
        "east": cols == burn.grid.cols - 1,
        "south": rows == burn.grid.rows - 1,
        "west": cols == 0,
    }
    sides = ", ".join(side for side, cells in touched.items() if cells.any())
    return f"the edge of the map ({sides})" if sides else "the edge of the map's fuel data"


def _never_spreads(job: EnsembleJob, burn: BurnMap) -> bool:
    """Whether it stays where it was lit, and would do so without suppression too."""
    scenario = job.landscape.scenario
    lit = len(job.landscape.initial_state().cells)
    if later := [ignition.geometry for ignition in scenario.ignitions if ignition.minute > 0]:
        lit += int(scenario.grid.mask(*later).sum())
    if len(burn.cells) > lit or job.until_minute <= job.state.minute:
        return False
    return job.response is None or len(play(replace(job, response=None), range(1))[0].cells) <= lit
