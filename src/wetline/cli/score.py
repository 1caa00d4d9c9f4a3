"""`wetline score`"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wetline.cli import console, planning, results
from wetline.cli.observed import Crs, DateOrder, Until, read, time_of
from wetline.cli.options import Runs, ScenarioArg, Seed, Workers, blame, open_scenario
from wetline.cli.simulate import RUNS
from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.incident.learning.scoring import Score
    from wetline.reports.wording import Notation


def score(
    scenario: ScenarioArg,
    observed: Annotated[
        list[str], typer.Option(metavar="PATH", help="The observed perimeter. Repeatable.")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the map and the figures here.")
    ] = None,
    forecast: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Score what `simulate` wrote here.")
    ] = None,
    until: Until = None,
    crs: Crs = None,
    date_order: DateOrder = None,
    runs: Runs = None,
    seed: Seed = 0,
    workers: Workers = None,
    units: planning.UnitsOption = planning.UnitSystem.METRIC,
) -> None:
    """Compare a forecast with an observed perimeter.

    Without --forecast it makes 100 runs with no suppression, up to the perimeter's time.
    """
    from wetline.formats import atomic
    from wetline.formats.build.times import minutes_between
    from wetline.incident import ensemble
    from wetline.incident.learning import saved, scoring
    from wetline.reports.score_files import score_files
    from wetline.reports.wording import Notation

    if Path(scenario, "summary.json").is_file():
        remedy = f"Give the scenario, and then --forecast {scenario}."
        raise InputError("this is a folder of results", remedy, scenario)
    if forecast and (runs or seed or workers):
        cause = "its runs are made already"
        raise InputError(cause, "Leave out --runs, --seed and --workers.", "--forecast")
    if out:
        atomic.check_folder(out)
    given = open_scenario(scenario)
    probability, end, of_forecast = None, given.end_minute, tuple[str, ...]()
    if forecast:
        probability, end, of_forecast = saved.read_forecast(forecast, given)
    last, seen = time_of(until, given), read(given, observed, crs, date_order)
    by = minutes_between(given.start, last) if last else end
    with blame(", ".join(observed)):
        perimeter = scoring.perimeter_by(given, seen.observations, by)
        if last and (perimeter.minute is None or perimeter.minute > by):
            raise InputError("it has no perimeter timed by --until", "Leave that out, or go later.")
    if probability is None:
        with planning.watched(workers) as execution, blame(scenario):
            made = ensemble.simulate(
                given,
                runs=runs or RUNS,
                seed=seed,
                until_minute=perimeter.minute,
                execution=execution,
            )
        probability, end, of_forecast = made.raster(), made.until_minute, made.warnings
    found = scoring.measure(given, probability, end, perimeter)
    found = replace(found, warnings=found.warnings + seen.warnings + of_forecast)
    files = score_files(found, Notation.named(units)) if out else {}
    if out:
        results.save(out, files, scenario)

    for line in (*seen.understood, *perimeter.notes, ""):
        console.say(line)
    _show(found, Notation.named(units))
    if not out:
        console.say("--out DIR writes a map of the hits, misses and false alarms.")
    results.close(found.warnings, out, files)


def _show(found: Score, units: Notation) -> None:
    from wetline.incident.learning.scoring import CellOutcome
    from wetline.reports.wording import dated

    def shown(value: float | None) -> str:
        return "–" if value is None else f"{value:.2f}"

    def area(outcome: CellOutcome) -> str:
        return units.area(found.area_ha(outcome))

    rows = (
        ("Overlap", shown(found.overlap), "intersection over union; 1 is perfect"),
        ("Overlap of the growth", shown(found.growth_overlap), "without what had burned already"),
        ("Brier score", f"{found.brier:.2g}", "over all fuel on the map; 0 is perfect"),
        ("Brier skill", shown(found.skill), "1 is perfect; 0 is no better than no growth"),
        ("Hit", area(CellOutcome.HIT), "burned, and in at least half of the runs"),
        ("Missed", area(CellOutcome.MISS), "burned, but in under half of the runs"),
        (
            "False alarm",
            area(CellOutcome.FALSE_ALARM),
            "in at least half of the runs, but not burned",
        ),
    )
    title = f"{found.scenario.name}: forecast for {dated(found.scenario, found.until_minute)}"
    console.table(("Measure", "Value", "Meaning"), rows, title, right=(1,))
