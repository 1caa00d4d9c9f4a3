"""`wetline new` and `wetline update`, whose options are those of `Inputs`."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wetline.cli import console
from wetline.cli.options import ScenarioArg, open_scenario
from wetline.errors import InputError
from wetline.formats.build.inputs import GROUPS, Inputs
from wetline.formats.build.inputs.option import Option

if TYPE_CHECKING:
    from wetline.formats.build import Built

Command = Callable[..., None]


def _taking_inputs(*but: str) -> Callable[[Command], Command]:
    """Give a command's `**options` the options of `Inputs`."""

    def decorate(command: Command) -> Command:
        *parameters, _ = inspect.signature(command, eval_str=True).parameters.values()
        parameters += [
            _parameter(option, group.title)
            for group in GROUPS.values()
            for _, option in group.options()
            if option.keyword not in but
        ]
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        command.__annotations__ = {one.name: one.annotation for one in parameters}
        return command

    return decorate


def _parameter(option: Option, section: str) -> inspect.Parameter:
    kind: Any = list[str] if option.repeatable else option.kind
    declared = typer.Option(
        option.flag + f"/--no-{option.flag[2:]}" * (kind is bool),
        metavar=option.placeholder,
        help=option.help + " Repeatable." * option.repeatable,
        rich_help_panel=section,
    )
    annotation, only = Annotated[kind | None, declared], inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(option.keyword, only, default=None, annotation=annotation)


@_taking_inputs()
def new(
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO.json", help="The file to write.")],
    around: Annotated[
        str | None,
        typer.Option(metavar="LAT,LON", help="Fetch fuel, heights, weather, roads and buildings."),
    ] = None,
    **options: Any,
) -> None:
    """Make a scenario from your files, or from open data.

    PATH#NAME picks a layer, a band, a named feature or a file in a zip.
    """
    from wetline.formats import build

    check_target(scenario)
    inputs = Inputs(**options | {"name": options["name"] or scenario.stem})
    if around is None:
        built = build.new(inputs)
    else:
        from wetline.sources.scenario import around_text

        built = around_text(around, inputs, console.say)
    _save(built, scenario)


@_taking_inputs("cell_size", "radius")
def update(
    scenario: ScenarioArg,
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Write here, and keep the original.")
    ] = None,
    **options: Any,
) -> None:
    """Change a scenario: observed fire, weather, units, pins, closed areas or layers.

    Whatever is not given stays as it is. The word none drops a pin, closed areas or control lines.
    """
    from wetline.formats import build

    inputs = Inputs(**options)
    if inputs == Inputs() and out is None:
        raise InputError("no change is given", "See `wetline update --help`.", scenario)
    if scenario == "demo" and out is None:
        raise InputError("the demo is not a file", "Give --out for the changed copy.", scenario)
    check_target(target := out or Path(scenario))
    _save(build.update(open_scenario(scenario), inputs), target)


def check_target(path: Path) -> None:
    """A forgotten argument must not put a scenario in the place of one of the user's layers."""
    from wetline.formats import atomic
    from wetline.formats.gis.drivers import driver_of
    from wetline.formats.gis.source import Source

    atomic.check_folder(path.parent)
    atomic.check_file(path)
    if path.is_file() and path.stat().st_size and driver_of(Source(path, str(path))) != "Scenario":
        cause = "this file exists and is not a scenario, or is a damaged one"
        raise InputError(cause, "Choose another name, or remove it first.", path)


def _save(built: Built, path: Path) -> None:
    from wetline.formats import scenario_file
    from wetline.formats.build.summary import summarise

    scenario_file.save(built.scenario, path)
    for line in built.understood:
        console.say(line)
    for line in built.scenario.assumptions:
        console.say(f"Assumed. {line}", "dim")
    for line in built.warnings:
        console.warn(line)
    console.say(f"\nWrote {path}: {summarise(built.scenario)}", "bold")
