"""`wetline compare`"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wetline.cli import console, planning, results
from wetline.cli.options import PairedRuns, ScenarioArg, Seed, Workers, open_landscape
from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.incident.comparison import Comparison
    from wetline.reports.wording import Notation
    from wetline.scenario.scenario import Scenario

USUAL_PLANNERS = ("none", "head", "flanks", "values", "box", "auto")


def compare(
    scenario: ScenarioArg,
    planners: Annotated[
        list[str] | None,
        typer.Option("--planner", metavar="NAME,NAME", help="The planners to try. Repeatable."),
    ] = None,
    add: Annotated[
        list[str] | None,
        typer.Option(metavar="TYPE=N,...", help="Try the fleet with these added. Repeatable."),
    ] = None,
    fleet: Annotated[
        list[str] | None,
        typer.Option(metavar="TYPE=N,...", help="Try this fleet instead. Repeatable."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write the figures to this folder.")
    ] = None,
    runs: PairedRuns = None,
    seed: Seed = 0,
    seconds: planning.Seconds = None,
    iterations: planning.Iterations = None,
    parameters: planning.Parameters = None,
    replan: planning.Replan = None,
    workers: Workers = None,
    scheduler: planning.Scheduler = None,
    units: planning.UnitsOption = planning.UnitSystem.METRIC,
) -> None:
    """Set planners or fleets side by side on the same fires.

    What would one more helicopter buy? wetline compare demo --add helicopter=1

    Fleets are led by auto, and compared with the scenario's own. With no options it compares none,
    head, flanks, values, box and auto. Each fights 20 fires, with 0.1 s for a decision.
    """
    from wetline.formats import atomic
    from wetline.incident import comparison
    from wetline.reports.files import comparison_files
    from wetline.reports.wording import Notation

    if out is not None:
        atomic.check_folder(out)
    landscape = open_landscape(scenario)
    fleets = _fleets(landscape.scenario, add or [], fleet or [])
    if not any(each.fleet.units for _, each in fleets):
        remedy = "Try some with --add helicopter=1, or add them with `wetline update --resources`."
        raise InputError("there are no resources, so all planners do the same", remedy, scenario)
    names = [name.strip() for given in planners or () for name in given.split(",")]
    names = names or (["auto"] if len(fleets) > 1 else list(USUAL_PLANNERS))

    contenders = []
    for name in names:
        strategy = planning.choose(
            name,
            landscape,
            seconds=seconds,
            usual_seconds=planning.SECONDS_IN_RUNS,
            iterations=iterations,
            parameters=parameters,
            replan=replan,
        )
        for label, staffed in fleets:
            parts = [name] * (len(names) > 1) + [label] * (len(fleets) > 1)
            contenders.append(comparison.Contender(", ".join(parts) or name, staffed, strategy))
    with planning.watched(workers, scheduler) as execution:
        found = comparison.compare(
            contenders, runs=runs or comparison.RUNS, seed=seed, execution=execution
        )
    files = comparison_files(found)
    if out is not None:
        results.save(out, files, scenario)
    words = Notation.named(units)
    _show(found, words)
    results.close(map(words.restate, found.warnings), out, files)


def _fleets(scenario: Scenario, added: list[str], others: list[str]) -> list[tuple[str, Scenario]]:
    from wetline.formats.build.resources import parse_counts
    from wetline.scenario.staging import muster

    empty = replace(scenario, fleet=replace(scenario.fleet, units=()))
    found = [("present fleet" if scenario.fleet.units else "no resources", scenario)]
    for option, texts, start, sign in (
        ("--add", added, scenario, "+"),
        ("--fleet", others, empty, ""),
    ):
        for text in texts:
            try:
                counts = parse_counts(text)
                label = " ".join(f"{sign}{number} {kind}" for kind, number in counts.items())
                found.append((label, muster(start, counts)))
            except InputError as error:
                raise InputError(error.cause, error.remedy, option) from error
    return found


def _show(found: Comparison, units: Notation) -> None:
    from wetline.reports import outcomes

    baseline, *others = found.effects
    means, changes = outcomes.comparison_tables(found, units)
    results.headline(found.baseline)
    results.figures(means, "Means, with 95 % intervals")
    results.figures(changes, f"Change from {baseline}, fire by fire")
    for label in others:
        console.say(f"{label} {outcomes.verdict(found.effects[label]['loss'])}.")
    console.say()
