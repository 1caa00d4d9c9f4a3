"""`wetline allocate`"""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wetline.cli import console, planning, results
from wetline.cli.options import Out, Seed, Workers, blame, open_scenario
from wetline.cli.plan import PositionStyle
from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.allocation.results import Allocation
    from wetline.reports.wording import Notation


def allocate(
    scenarios: Annotated[
        list[str], typer.Argument(metavar="SCENARIO...", help="A scenario file for each fire.")
    ],
    out: Out,
    fleet: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="The units to share; see `wetline table fleet`."),
    ] = None,
    free: Annotated[
        list[str] | None,
        typer.Option(metavar="UNIT|FIRE|all", help="Units that may leave their fire. Repeatable."),
    ] = None,
    pin: Annotated[
        list[str] | None,
        typer.Option(metavar="UNIT=FIRE", help="A fire's file, name or number. Repeatable."),
    ] = None,
    reserve: Annotated[
        list[str] | None,
        typer.Option(metavar="TYPE=N,…|UNIT", help="Units to keep back. Repeatable."),
    ] = None,
    seconds: Annotated[
        float | None,
        typer.Option(metavar="S", help="The effort, as time on two cores. Default: 5 for a fire."),
    ] = None,
    seed: Seed = 0,
    plans: Annotated[bool, typer.Option(help="Whether each fire then gets its plan.")] = True,
    workers: Workers = None,
    scheduler: planning.Scheduler = None,
    units: planning.UnitsOption = planning.UnitSystem.METRIC,
    positions: Annotated[
        PositionStyle, typer.Option(help="How the plans give positions.")
    ] = PositionStyle.DDM,
    resource_types: Annotated[
        Path | None, typer.Option(metavar="PATH", help="The fleet's own types.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of the fleet file, if it is misread.")
    ] = None,
    date_order: Annotated[
        str | None, typer.Option(metavar="dmy|mdy", help="Of the fleet file's dates.")
    ] = None,
    crs: Annotated[
        str | None, typer.Option("--crs", metavar="CRS", help="Of bases given as x and y.")
    ] = None,
) -> None:
    """Share one fleet among several fires, and plan each.

    Bases may lie far off the maps. The units that a scenario has stay there unless they are freed.
    """
    from dataclasses import replace

    from wetline.allocation import allocate as allocating
    from wetline.allocation import day
    from wetline.formats import atomic
    from wetline.formats.build.shared_fleet import read_shared_fleet
    from wetline.planners import Budget
    from wetline.reports.allocation.files import folder_of
    from wetline.reports.files import allocation_and_plan_files
    from wetline.reports.wording import Notation
    from wetline.scenario.fleet import Fleet

    atomic.check_folder(out)
    with blame("--seconds"):
        Budget(seconds)
    _check_distinct(scenarios)
    opened = [open_scenario(name) for name in scenarios]
    # Checked under the names of the files, so that an error names those.
    day.open_fires([replace(one, name=file) for one, file in zip(opened, scenarios, strict=True)])
    names = day.names_of(opened)
    shared, notes = Fleet(), tuple[str, ...]()
    if fleet is not None:
        reading = {"encoding": encoding, "date_order": date_order, "crs": crs}
        now = day.decision_time(opened)
        shared, notes = read_shared_fleet(fleet, opened, now, resource_types, **reading)
    elif not (free or pin):
        raise InputError("there are no units to share", "Give --fleet PATH, or --free all.")
    with planning.watched(workers, scheduler) as execution:
        if not sys.stderr.isatty():
            execution = replace(execution, progress=console.milestones())
        made = allocating.allocate(
            opened,
            shared,
            free="all" in (free or ()) or [_fire(one, scenarios, names) for one in free or ()],
            pins=_pins(pin or (), scenarios, names),
            reserve=_reserve(reserve or ()),
            seconds=seconds,
            seed=seed,
            plans=plans,
            execution=execution,
        )
        made = replace(made, warnings=(*notes, *made.warnings))
        here = replace(execution, executor=None, workers=workers)
        files = allocation_and_plan_files(made, units.value, positions.value, scenarios, here)
    results.save(out, files, *scenarios)
    _show(made, Notation.named(units, positions))
    folders = (f"{folder_of(made, number)}/" for number in range(len(opened)))
    results.close(made.warnings, out, ["allocation.pdf", "allocation.json", *folders])


def _check_distinct(files: Sequence[str]) -> None:
    paths = [Path(name).resolve() for name in files]
    for name, path in zip(files, paths, strict=True):
        if name != "demo" and paths.count(path) > 1:
            raise InputError("it is given more than once", "Give each fire once.", name)


def _fire(text: str, files: Sequence[str], names: Sequence[str]) -> str:
    """The name of the fire that a file or a number stands for, or else the text as it is."""
    if text in names:
        return text
    for number, (file, name) in enumerate(zip(files, names, strict=True), 1):
        same_file = Path(text).resolve() == Path(file).resolve()
        alone = [Path(other).stem for other in files].count(text) == 1
        if same_file or text == str(number) or (alone and text == Path(file).stem):
            return name
    return text


def _pins(texts: Sequence[str], files: Sequence[str], names: Sequence[str]) -> dict[str, str]:
    pins: dict[str, str] = {}
    for text in texts:
        unit, _, fire = (part.strip() for part in text.partition("="))
        if not unit or not fire:
            remedy = "Write it like 'Helicopter 1=north.json'."
            raise InputError(f"{text!r} is not a unit and a fire", remedy, "--pin")
        if pins.setdefault(unit, _fire(fire, files, names)) != _fire(fire, files, names):
            raise InputError(f"{unit} is pinned to two fires", "Keep one.", "--pin")
    return pins


def _reserve(texts: Sequence[str]) -> dict[str, int]:
    from wetline.formats.build.resources import parse_counts

    counts: dict[str, int] = {}
    with blame("--reserve"):
        for text in texts:
            is_count = "=" in text or re.fullmatch(r"\s*\d\s*", text)
            for name, count in (parse_counts(text) if is_count else {text: 1}).items():
                counts[name] = counts.get(name, 0) + count
    return counts


def _show(made: Allocation, units: Notation) -> None:
    from wetline.reports.allocation import wording

    console.table(*wording.moves_table(made), title=f"Moves, decided at {made.time:%H:%M}")
    for names, reason in wording.unsent_lines(made, units):
        console.say(f"{names}: {reason}")
    if made.unsent:
        console.say()
    title = f"What each fire's share buys, in {wording.runs_words(made)}"
    console.table(*wording.fires_table(made), title=title, right=range(2, 7))
    if (table := wording.one_more_table(made)).rows:
        title = "What one more unit would buy"
        console.table(*table, title=title, right=range(2, len(table.headers)))
        console.say(wording.ONE_MORE, "dim")
    console.say(wording.verdict(made))
    console.say(wording.METHOD, "dim")
