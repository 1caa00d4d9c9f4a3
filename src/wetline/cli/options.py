"""Arguments and options that several commands share."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.landscape.problem import Landscape
    from wetline.scenario.scenario import Scenario

ScenarioArg = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A scenario file, or the word demo.")
]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The same seed gives the same fires.")]
Runs = Annotated[int | None, typer.Option(min=1, metavar="N", help="How many fires to simulate.")]
PairedRuns = Annotated[
    int | None, typer.Option(min=2, metavar="N", help="How many fires to measure it on.")
]
Workers = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Runs at a time. Default: one for each core.")
]


def open_scenario(name: str) -> Scenario:
    """The scenario in a file, or the made-up one for the word `demo`."""
    if name == "demo":
        from wetline.scenario.demo import demo

        return demo()
    from wetline.formats import scenario_file

    return scenario_file.load(name)


def open_landscape(name: str) -> Landscape:
    """The same, ready to burn."""
    from wetline.landscape.problem import Landscape

    with blame(name):
        return Landscape(open_scenario(name))


@contextmanager
def blame(source: str | os.PathLike[str]) -> Iterator[None]:
    """Make bad input name `source`, unless it names a file or an option already."""
    try:
        yield
    except InputError as error:
        raise error.about(source) from error
