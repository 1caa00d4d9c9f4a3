"""Puts rows in order, and makes one of those that share a time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.formats.tables import Table

# Two reports of one hour differ this little when they are only rounded or corrected.
_ALIKE = {"wind": 4.0, "direction": 23.0, "temperature": 1.5, "humidity": 5.0}
_OTHERS_ALIKE = 1.0


class Merged(NamedTuple):
    seconds: Floats
    values: dict[str, Floats]
    account: str


def merge(table: Table, seconds: Floats, values: dict[str, Floats], keep: str | None) -> Merged:
    """Rows of one time fill each other's gaps. `keep`, "first" or "last", settles a conflict."""
    order = np.argsort(seconds, kind="stable")
    times, slots = np.unique(seconds[order], return_inverse=True)
    merged = {}
    for key, numbers in values.items():
        read = np.isfinite(numbers[order])
        rows, at = order[read], slots[read]
        again = np.diff(at) == 0
        change = np.abs(np.diff(numbers[rows]))
        change = np.minimum(change, 360 - change) if key == "direction" else change
        conflicts = again & (change > _ALIKE.get(key, _OTHERS_ALIKE)) & (keep is None)
        for first in np.flatnonzero(conflicts)[:1].tolist():
            cause = f"it has the same time as line {table.lines[rows[first]]}, but other weather"
            remedy = (
                "Give --repeated-rows first or last to choose, --weather-zone with the zone's name "
                "if the clocks go back then, or each row its hour."
            )
            raise table.error(int(rows[first + 1]), cause, remedy)
        kept = ~(np.append(False, again) if keep == "first" else np.append(again, False))[: len(at)]
        merged[key] = np.full(len(times), np.nan)
        merged[key][at[kept]] = numbers[rows][kept]
    account = ""
    if repeated := len(seconds) - len(times):
        account = (
            f"{repeated:,} rows repeat a time; where they differ, the {keep or 'last'} counts."
        )
    return Merged(times, merged, account)
