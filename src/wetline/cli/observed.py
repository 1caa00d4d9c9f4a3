"""The options by which `fit` and `score` take an observed fire."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from wetline.formats.build import Built
    from wetline.scenario.scenario import Scenario

Until = Annotated[
    str | None, typer.Option(metavar="ISO-TIME", help="Leave out what was observed after this.")
]
Crs = Annotated[
    str | None, typer.Option("--crs", metavar="CRS", help="Of observed files that state none.")
]
DateOrder = Annotated[
    str | None, typer.Option(metavar="dmy|mdy|ymd", help="Of dates such as 03/04/2025.")
]


def read(
    scenario: Scenario, paths: Sequence[str], crs: str | None, date_order: str | None
) -> Built:
    """The observations on the scenario's map, with an account of how they were read."""
    from wetline.formats.build import Inputs, fire
    from wetline.formats.build.job import BuildJob
    from wetline.formats.gis.extent import footprint

    assert scenario.start.tzinfo is not None
    job = BuildJob(Inputs(observed=tuple(paths), crs=crs, date_order=date_order))
    job.observations += fire.read(job, footprint(scenario.grid), scenario.start.tzinfo).observations
    return job.finish(scenario)


def time_of(until: str | None, scenario: Scenario) -> datetime | None:
    from wetline.formats.build.times import in_zone

    return None if until is None else in_zone(until, "--until", scenario.start.tzinfo)
