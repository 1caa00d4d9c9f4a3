"""`wetline simulate`"""

from __future__ import annotations

import time
from typing import Annotated

import typer

from wetline.cli import console, planning, results
from wetline.cli.options import Out, Runs, ScenarioArg, Seed, Workers, open_landscape

RUNS, RUNS_WITH_A_PLANNER = 100, 20


def simulate(
    scenario: ScenarioArg,
    out: Out,
    runs: Runs = None,
    seed: Seed = 0,
    planner: planning.PlannerName = "none",
    seconds: planning.Seconds = None,
    iterations: planning.Iterations = None,
    parameters: planning.Parameters = None,
    replan: planning.Replan = None,
    fixed_weather: Annotated[
        bool, typer.Option("--fixed-weather", help="Give every run the stated weather.")
    ] = False,
    workers: Workers = None,
    scheduler: planning.Scheduler = None,
    units: planning.UnitsOption = planning.UnitSystem.METRIC,
) -> None:
    """Forecast where the fire goes, and when.

    It makes 100 runs, or 20 with a planner, which then has 0.1 s for each decision. With auto,
    all runs begin with the plan that `plan` would make.
    """
    from wetline.formats import atomic
    from wetline.incident import ensemble
    from wetline.reports import outcomes
    from wetline.reports.extents import forecast_outlook
    from wetline.reports.files import forecast_files
    from wetline.reports.wording import Notation

    atomic.check_folder(out)
    started = time.perf_counter()
    landscape = open_landscape(scenario)
    loaded = time.perf_counter()
    strategy = planning.choose(
        planner,
        landscape,
        seconds=seconds,
        usual_seconds=planning.SECONDS_IN_RUNS,
        iterations=iterations,
        parameters=parameters,
        replan=replan,
    )
    fights = planner != "none" and landscape.teams > 0
    if planner != "none" and not fights:
        console.warn(f"{scenario} has no resources, so --planner {planner} has no effect.")
    for option, value in (
        ("--seconds", seconds),
        ("--iterations", iterations),
        ("--replan", replan),
    ):
        if value is not None and not fights:
            console.warn(f"{option} has no effect, since nobody fights the fire.")

    with planning.watched(workers, scheduler) as execution:
        begun = time.perf_counter()
        forecast = ensemble.simulate(
            landscape,
            response=strategy if fights else None,
            runs=runs or (RUNS_WITH_A_PLANNER if fights else RUNS),
            seed=seed,
            fixed_weather=fixed_weather,
            execution=execution,
        )
        spent = {"load": loaded - started, "simulate": time.perf_counter() - begun}
    files = forecast_files(forecast, planner=planner, fixed_weather=fixed_weather, seconds=spent)
    results.save(out, files, scenario)

    results.headline(forecast)
    words = Notation.named(units)
    results.outlook(forecast_outlook(forecast, words))
    results.figures(outcomes.spread_table(forecast, words))
    if fights:
        console.say(outcomes.chances_words(forecast))
        console.say()
    results.places(outcomes.threat_table(forecast), "summary.json")
    results.close(map(words.restate, forecast.crew_warnings + forecast.warnings), out, files)
