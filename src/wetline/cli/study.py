"""`wetline study`: the article's experiments, or any other comparison of planners."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wetline._extras import require
from wetline.cli.console import progress, say, table, warn
from wetline.cli.options import Workers
from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.study.design import Study

RUNS_FAILED = 1
INTERRUPTED = 130

Names = list[str] | None


def study(
    name: Annotated[
        str,
        typer.Argument(
            metavar="[STUDY]",
            help="A TOML file, or a preset: quick (minutes), standard (a quarter of an hour on "
            "one core) or paper (the article's 256 runs and budgets, for a cluster).",
        ),
    ] = "quick",
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder for runs and report. Default: study-STUDY."),
    ] = None,
    planner: Annotated[
        Names, typer.Option(metavar="NAME", help="Add this planner to every experiment.")
    ] = None,
    runs: Annotated[
        int | None,
        typer.Option(min=2, max=100_000, metavar="N", help="Fires for each setting, in all."),
    ] = None,
    workers: Workers = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    redo: Annotated[
        Names, typer.Option(metavar="NAME", help="Replace this planner's stored runs.")
    ] = None,
    estimate: Annotated[
        bool, typer.Option("--estimate", help="Say how long it would take, and stop.")
    ] = False,
    report: Annotated[
        bool, typer.Option("--report", help="Report on the runs so far, and make no more.")
    ] = False,
    show: Annotated[
        bool, typer.Option("--show", help="Print the study's TOML, to copy and edit.")
    ] = False,
) -> None:
    """Compare planners, and check the article's findings.

    Runs are stored as they finish. Repeat the command to go on with a study that was stopped.
    """
    to_run = {"--workers": workers, "--scheduler": scheduler, "--redo": redo}
    to_report = {"--out": out, "--planner": planner, "--runs": runs}
    _refuse_with("--show", show, to_run | to_report | {"--estimate": estimate, "--report": report})
    _refuse_with("--report", report, to_run | {"--estimate": estimate})
    _refuse_with("--estimate", estimate, {"--redo": redo})

    from wetline.formats.atomic import check_folder
    from wetline.study import store, study_file

    if show:
        typer.echo(study_file.text_of(name), nl=False)
        return
    require("study", "wetline study")
    design = study_file.read(name, runs, planner or ())
    folder = out or Path(f"study-{Path(name).stem}")
    check_folder(folder)
    if report and not (folder / store.FILE).exists():
        raise InputError("it holds no runs", "Run the study first, or give its --out.", folder)
    if not report:
        _run(design, folder, scheduler, workers, redo or [], estimate)
    if not estimate:
        _report(design, folder)


def _refuse_with(flag: str, given: bool, others: dict[str, object]) -> None:
    for option, value in others.items():
        if given and value:
            raise InputError(f"it has no effect with {flag}", "Leave one of them out.", option)


def _run(
    design: Study,
    folder: Path,
    scheduler: str | None,
    workers: int | None,
    redo: list[str],
    only_estimate: bool,
) -> None:
    from wetline.incident.cluster import connect
    from wetline.study import duration, runner
    from wetline.study.store import FILE, open_store

    stale = runner.runs_of(design, redo)
    with open_store(folder if (folder / FILE).exists() else None) as store:
        tasks = runner.missing(design, store, stale)
    total, left = len(design.trials()), runner.count_runs(tasks)
    say(f"{design.title}: {total:,} runs, of which {total - left:,} are stored.", "bold")
    if not tasks:
        return
    try:
        with connect(scheduler, workers) as cluster, progress() as bar:
            words = duration.in_words(duration.estimate_seconds(tasks, cluster, bar))
            count = cluster.workers
            say(f"Estimated time: about {words} on {count} worker{'s' * (count != 1)}.")
            if only_estimate:
                return
            with open_store(folder) as store:
                store.forget(stale)
                runner.run(tasks, store, cluster, bar)
    except KeyboardInterrupt:
        warn("stopped. Finished runs are kept: repeat the command to go on, or add --report.")
        raise typer.Exit(INTERRUPTED) from None


def _report(design: Study, folder: Path) -> None:
    from wetline.formats.atomic import write_folder
    from wetline.study.analysis.summary import Summary
    from wetline.study.report import files, tables
    from wetline.study.store import open_store

    with open_store(folder) as store:
        summary = Summary.of(design, store)
    write_folder(folder, files.files(summary))
    say()
    for results in summary.results:
        overview = tables.overview(results)
        table(overview.headers, overview.rows, results.experiment.name, right=range(2, 6))
    if summary.findings:
        rows = [(each.source, each.claim, each.verdict) for each in summary.findings]
        table(("Article", "Finding", "Verdict"), rows, "The article's findings")
    say(f"Wrote {folder / files.PAGE} and {folder / files.ROWS}")
    for warning in summary.warnings:
        warn(warning)
    if summary.has_failures:
        raise typer.Exit(RUNS_FAILED)
