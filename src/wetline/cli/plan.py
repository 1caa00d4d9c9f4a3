"""`wetline plan` and `wetline planners`"""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from wetline.cli import console, planning, results
from wetline.cli.options import Out, PairedRuns, ScenarioArg, Seed, Workers, open_landscape

if TYPE_CHECKING:
    from wetline.incident.plans import Plan
    from wetline.reports.wording import Units


class PositionStyle(StrEnum):
    DDM = "ddm"
    MGRS = "mgrs"
    DEGREES = "degrees"


def plan(
    scenario: ScenarioArg,
    out: Out,
    planner: planning.PlannerName = "auto",
    seconds: planning.Seconds = None,
    iterations: planning.Iterations = None,
    parameters: planning.Parameters = None,
    seed: Seed = 0,
    runs: PairedRuns = None,
    workers: Workers = None,
    units: planning.UnitsOption = planning.UnitSystem.METRIC,
    positions: Annotated[
        PositionStyle, typer.Option(help="Degrees and decimal minutes, MGRS, or decimal degrees.")
    ] = PositionStyle.DDM,
) -> None:
    """Say where each resource should go, and what that buys.

    The planner has 1 s. Its orders are then tried on 20 to 100 fires that it has not seen.
    """
    from wetline.formats import atomic
    from wetline.incident import plans
    from wetline.reports.assumptions import warnings
    from wetline.reports.files import plan_files
    from wetline.reports.wording import Units

    atomic.check_folder(out)
    landscape = open_landscape(scenario)
    strategy = planning.choose(
        planner,
        landscape,
        seconds=seconds,
        usual_seconds=plans.SECONDS,
        iterations=iterations,
        parameters=parameters,
    )
    with planning.watched(workers) as execution:
        made = plans.plan(landscape, strategy, runs=runs, seed=seed, execution=execution)
    files = plan_files(made, units.value, positions.value)
    results.save(out, files, scenario)
    words = Units.named(units, positions)
    _show(made, words)
    results.close(warnings(made, words), out, files)


def _show(made: Plan, units: Units) -> None:
    from wetline.reports import outcomes
    from wetline.reports.action_plan.sheets import points_table
    from wetline.reports.extents import plan_outlook
    from wetline.reports.orders import OrderBook

    book = OrderBook(made, units)
    results.headline(made.with_plan)
    results.outlook(plan_outlook(made, units))
    for title, rows in book.divisions().items():
        console.say(title, "bold")
        for row in rows:
            console.say(f"{row.work.number:>3}. {row.resource}, {row.when}: {row.order}.")
            saves = "" if row.work.assignment.saves is None else f" Saves {row.saves} points."
            console.say(f"     Starts at {units.position(row.at)}. {row.reason}{saves}", "dim")
            if row.safety:
                console.say(f"     {row.safety}")
    for names, reason in book.idle():
        console.say(f"   - {names}: {reason}")
    console.say()
    points = (point for point in book.waypoints if point.kind != "Staging Area")
    results.listing(points_table(book, points), "Points", "action_plan.pdf")
    title = f"The plan {outcomes.verdict(made.effects['loss'])}. Means, with 95 % intervals:"
    results.figures(outcomes.effects_table(made, units), title)
    results.places(outcomes.plan_threat_table(made), "places.csv")


def planners(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Show this planner's parameters.")
    ] = None,
) -> None:
    """List the planners, or one planner's parameters."""
    from wetline.planners import describe, names

    if name is None:
        console.table(("Planner", "What it does"), [(n, describe(n).summary) for n in names()])
        console.say("`wetline planners NAME` shows the parameters that --param sets.")
        return
    found = describe(name)
    console.say(f"{name}: {found.summary}", "bold")
    rows = [(p.name, str(p.default).lower(), p.allowed, p.help) for p in found.parameters]
    if rows:
        console.table(("Parameter", "Default", "Allowed", "Meaning"), rows)
    else:
        console.say("It has no parameters.")
