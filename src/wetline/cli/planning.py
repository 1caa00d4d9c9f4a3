"""The options that choose a planner and say where its runs are made."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from wetline.cli import console
from wetline.cli.options import blame

if TYPE_CHECKING:
    from wetline.incident.execution import Execution
    from wetline.incident.strategy import Strategy
    from wetline.landscape.problem import Landscape

SECONDS_IN_RUNS = 0.1  # Each run asks for a decision at every step.


class UnitSystem(StrEnum):
    METRIC = "metric"
    US = "us"


PlannerName = Annotated[
    str, typer.Option(metavar="NAME", help="Who decides. `wetline planners` lists them.")
]
Seconds = Annotated[
    float | None, typer.Option(metavar="S", help="The time that the planner has for one decision.")
]
Iterations = Annotated[
    int | None,
    typer.Option(
        min=1, metavar="N", help="Steps of search, instead of --seconds. Repeatable plans."
    ),
]
Parameters = Annotated[
    list[str] | None,
    typer.Option("--param", "-p", metavar="NAME=VALUE", help="A planner's parameter. Repeatable."),
]
Replan = Annotated[
    float | None,
    typer.Option(metavar="MINUTES", help="How often each run is planned anew. Default: each step."),
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS", help="Run on a Dask cluster: its address, or `local` for processes here."
    ),
]
UnitsOption = Annotated[UnitSystem, typer.Option(help="The units of what people read.")]


def choose(
    name: str,
    landscape: Landscape,
    *,
    seconds: float | None,
    usual_seconds: float,
    iterations: int | None,
    parameters: Sequence[str] | None,
    replan: float | None = None,
) -> Strategy:
    """A strategy from the options, each of which is blamed for its own mistakes."""
    from wetline import planners
    from wetline.incident.plans import SECONDS
    from wetline.incident.strategy import Strategy

    with blame("--planner"):
        planners.describe(name, landscape)
    with blame("--param"):
        values = planners.parse_parameters(name, parameters or (), landscape)
    with blame("--seconds"):
        planners.Budget(seconds)
    opening = None
    if seconds is None and iterations is None:
        seconds = usual_seconds
        if name == "auto" and seconds < SECONDS:  # Runs begin with the plan that `plan` would make.
            opening = SECONDS
    with blame("--replan"):
        return Strategy(name, seconds, iterations, values, replan, opening)


@contextmanager
def watched(workers: int | None, scheduler: str | None = None) -> Iterator[Execution]:
    """Threads here or a cluster, with progress bars."""
    from wetline.incident.execution import Execution

    with ExitStack() as stack:
        cluster = None
        if scheduler is not None:
            from wetline.incident.cluster import connect

            cluster = stack.enter_context(connect(scheduler, workers))
            workers = cluster.workers
        yield Execution(workers, cluster, stack.enter_context(console.progress()))
