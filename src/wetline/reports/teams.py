"""Units that have the same order, which is then written and drawn once."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from wetline.reports.orders import OrderRow
from wetline.reports.wording import figure

_NUMBERED = re.compile(r"(.*?)(\d{1,9})", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Team:
    rows: Sequence[OrderRow]

    @property
    def first(self) -> OrderRow:
        return self.rows[0]

    @property
    def numbers(self) -> str:
        return spans(row.work.number for row in self.rows)

    @property
    def names(self) -> str:
        return ", ".join(row.resource for row in self.rows)

    @property
    def title(self) -> str:
        names = [row.resource for row in self.rows]
        return short_names(names) if len(names) > 2 else self.names

    @property
    def saves(self) -> str:
        """By each of its units, to two digits."""
        ends = [min(points), max(points)] if (points := self._points()) else []
        return " to ".join(dict.fromkeys(figure(float(f"{end:.2g}")) for end in ends)) or "–"

    @property
    def saving(self) -> str:
        """As a sentence."""
        if not (points := self._points()):
            return ""
        if round(max(points), 1) <= 0:
            return f"No saving of its own was measured ({self.saves} points)."
        return f"{'Each saves' if len(self.rows) > 1 else 'Saves'} about {self.saves} points."

    def _points(self) -> list[float]:
        saves = (row.work.assignment.saves for row in self.rows)
        return [points for points in saves if points is not None]


def teams_of(rows: Iterable[OrderRow]) -> list[Team]:
    found: dict[object, list[OrderRow]] = {}
    for row in sorted(rows, key=lambda row: row.work.number):
        work, words = row.work, (row.order, row.when, row.reason, row.safety)
        key = row.type, work.turn, work.division, row.at, row.to, row.stations, words
        found.setdefault(key, []).append(row)
    return [Team(alike) for alike in found.values()]


def spans(numbers: Iterable[int]) -> str:
    """Such as "3, 4, 7–12"."""
    runs = (
        [n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda p: p[1] - p[0])
    )
    return ", ".join(
        f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs
    )


def short_names(names: Sequence[str]) -> str:
    """Such as "Engine 1–4, Dozer 2"."""
    parts = []
    for stem, alike in groupby(names, _stem):
        own = list(alike)
        parts += own if stem is None else [stem + spans(int(name[len(stem) :]) for name in own)]
    return ", ".join(parts)


def _stem(name: str) -> str | None:
    found = _NUMBERED.fullmatch(name)
    return found[1] if found and str(int(found[2])) == found[2] else None
