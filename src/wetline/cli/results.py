"""How the commands that simulate end."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from wetline.cli import console
from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.incident.forecast import Forecast
    from wetline.reports.outcomes import OutcomeTable

_MOST_ROWS = 12


def headline(forecast: Forecast) -> None:
    from wetline.reports.wording import clock, count, dated

    scenario = forecast.scenario
    console.say(
        f"{scenario.name}: {dated(scenario, forecast.from_minute)} to "
        f"{clock(scenario, forecast.until_minute)}, {count(forecast.runs, 'run')}",
        "bold",
    )
    console.say()


def outlook(words: str) -> None:
    from wetline.incident.track_record import TRACK_RECORD

    console.say(words)
    console.say(TRACK_RECORD, "dim")
    console.say()


def figures(table: OutcomeTable, title: str = "") -> None:
    console.table(*table, title=title, right=range(1, len(table.headers)))


def places(table: OutcomeTable, listed_in: str) -> None:
    listing(table, "When the fire may reach each place", listed_in, range(1, len(table.headers)))


def listing(table: OutcomeTable, title: str, listed_in: str, right: Collection[int] = ()) -> None:
    """The start of a table that may be long, or nothing if it is empty."""
    if len(table.rows) > _MOST_ROWS:
        title += f" (the first {_MOST_ROWS} of {len(table.rows):,}; all are in {listed_in})"
    if table.rows:
        console.table(table.headers, table.rows[:_MOST_ROWS], title, right)


def save(folder: Path, files: Mapping[str, bytes], *scenarios: str) -> None:
    from wetline.formats import atomic

    for scenario in scenarios:
        if Path(scenario).resolve() in [(folder / name).resolve() for name in files]:
            cause = f"a result of the same name in {folder} would replace it"
            raise InputError(cause, "Rename it, or choose another --out.", scenario)
    atomic.write_folder(folder, files)


def close(warnings: Iterable[str], folder: Path | None, files: Iterable[str]) -> None:
    from wetline.reports.wording import NOT_VALIDATED

    for warning in warnings:
        console.warn(warning)
    console.say(NOT_VALIDATED, "dim")
    if folder is not None:
        console.say(f"Wrote to {folder}: {', '.join(files)}")
