"""`wetline plan` and `wetline planners`"""

from __future__ import annotations

from dataclasses import replace
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from wetline.cli import console, planning, results
from wetline.cli.options import Out, PairedRuns, ScenarioArg, Seed, Workers, open_landscape
from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.incident.execution import Execution
    from wetline.incident.plans import Plan
    from wetline.landscape.problem import Landscape
    from wetline.reports.orders import OrderBook
    from wetline.reports.teams import Team


class PositionStyle(StrEnum):
    DDM = "ddm"
    MGRS = "mgrs"
    DEGREES = "degrees"


class StrategyKind(StrEnum):
    DIRECT = "direct"
    INDIRECT = "indirect"
    PLACES = "places"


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
    choose: Annotated[
        StrategyKind | None, typer.Option(help="Write the planner's best plan of this kind.")
    ] = None,
) -> None:
    """Say where each resource should go, and what that buys.

    The planner has 5 s. Its orders are then tried on 10 to 100 fires that it has not seen.
    """
    from wetline.formats import atomic
    from wetline.incident import plans
    from wetline.reports.assumptions import warnings
    from wetline.reports.files import plan_files_of
    from wetline.reports.orders import OrderBook
    from wetline.reports.wording import Notation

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
        if choose:
            made = _of_kind(made, choose, landscape, execution)
    book = OrderBook(made, Notation.named(units, positions))
    files = plan_files_of(book)
    results.save(out, files, scenario)
    _show(book)
    results.close(warnings(made, book.units), out, files)


def _of_kind(made: Plan, kind: StrategyKind, landscape: Landscape, execution: Execution) -> Plan:
    from wetline.incident import plans
    from wetline.planners.fleet import advice

    name = dict(zip(StrategyKind, (advice.DIRECT, advice.BOX, advice.PLACES), strict=True))[kind]
    offered = sorted(made.alternatives, key=lambda one: one.name != name)
    if not offered or offered[0].name != name:
        cause = f"planner {made.planner} offers no choice of {name.lower()} for this fire"
        others = " or ".join(one.name.lower() for one in offered)
        raise InputError(cause, f"It offers {others}." if others else "Leave it out.", "--choose")
    if offered[0].chosen:
        return made
    others_by_name = {one.name: one.action for one in offered[1:]}
    action, first = (
        advice.AdvisedOrders(offered[0].action.orders, name, others_by_name),
        made.with_plan,
    )
    other = plans.plan(
        landscape, action=action, runs=first.runs, seed=first.seed, execution=execution
    )
    return replace(other, planner=made.planner, seconds=made.seconds)


def _show(book: OrderBook) -> None:
    from wetline.reports.action_plan.sheets import period_words, points_table
    from wetline.reports.overview import Overview
    from wetline.reports.teams import teams_of

    page = Overview.of(book)
    results.headline(book.plan.with_plan)
    results.outlook(page.outlook)
    for period in book.periods:
        if (divisions := book.divisions(period)) and len(book.periods) > 1:
            console.say(period_words(book, period), "bold underline")
        for title, rows in divisions.items():
            console.say(title, "bold")
            for team in teams_of(rows):
                _show_order(book, team, team.first.periods[0] is period)
    if page.idle:
        console.say("Without an order", "bold")
    for names, reason in page.idle:
        console.say(f"   - {names}: {reason}")
    console.say()
    points = (point for point in book.waypoints if point.kind != "Staging Area")
    results.listing(points_table(book, points), "Points", "action_plan.pdf")
    console.say(page.verdict, "bold")
    results.figures(page.effects, "Means, with 95 % intervals")
    if page.choices.rows:
        results.figures(page.choices, f"The choice of strategy, {page.choices_note} (see --choose)")
    results.places(page.places, "places.csv")


def _show_order(book: OrderBook, team: Team, is_new: bool) -> None:
    row = team.first
    console.say(f"{team.numbers:>3}. {team.names}, {row.when}: {row.order}.")
    if not is_new:
        return
    where = book.units.position(row.at)
    console.say(f"     Starts at {where}. {row.reason} {team.saving}".rstrip(), "dim")
    if row.safety:
        console.say(f"     {row.safety}")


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
