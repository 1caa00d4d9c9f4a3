"""How the commands that simulate end."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from wetline.cli import console
from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.incident.forecast import Forecast
    from wetline.reports.outcomes import OutcomeTable

_MOST_PLACES = 12


def headline(forecast: Forecast) -> None:
    from wetline.reports.wording import clock, count, dated

    scenario = forecast.scenario
    console.say(
        f"{scenario.name}: {dated(scenario, forecast.from_minute)} to "
        f"{clock(scenario, forecast.until_minute)}, {count(forecast.runs, 'run')}",
        "bold",
    )
    console.say()


def figures(table: OutcomeTable, title: str = "") -> None:
    console.table(*table, title=title, right=range(1, len(table.headers)))


def places(table: OutcomeTable, listed_in: str) -> None:
    if not table.rows:
        return
    title = "When the fire may reach each place"
    if len(table.rows) > _MOST_PLACES:
        title += f" (the first {_MOST_PLACES} of {len(table.rows):,}; all are in {listed_in})"
    figures(table._replace(rows=table.rows[:_MOST_PLACES]), title)


def save(folder: Path, files: Mapping[str, bytes], scenario: str) -> None:
    from wetline.formats import atomic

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
