"""The air summary, in the manner of ICS 220."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.outcomes import OutcomeTable
from wetline.reports.wording import type_title
from wetline.scenario.scenario import Scenario
from wetline.scenario.sun import is_dark

_DAY = 1440


@dataclass(frozen=True, slots=True)
class AirSummary:
    daylight: OutcomeTable
    types: OutcomeTable
    missions: OutcomeTable


def air_summary(book: OrderBook) -> AirSummary:
    fleet, units, forecast = book.scenario.fleet, book.units, book.plan.with_plan
    names = dict.fromkeys(unit.type for unit in fleet.units)
    flying = {name: kind for name in names if (kind := fleet.type_named(name)).moves == "air"}
    types = [
        (
            type_title(name),
            f"{units.volume(kind.load_l)} of {kind.agent}",
            units.speed(kind.max_wind_kmh),
            "yes" if kind.flies_at_night else "no",
        )
        for name, kind in flying.items()
    ]
    missions = [_mission(book, row) for row in book.rows if row.work.is_air]
    missions += [
        ("", row.assignment.unit.name, "", row.reason, "", "")
        for row in book.standby
        if row.assignment.unit.type in flying
    ]
    return AirSummary(
        daylight(book.scenario, forecast.from_minute, forecast.until_minute),
        OutcomeTable(("Type", "Load", "Grounded by wind of", "Flies at night"), types),
        OutcomeTable(("", "Aircraft", "When", "Mission", "Base", "Fills at"), missions),
    )


def daylight(scenario: Scenario, start: float, end: float) -> OutcomeTable:
    """Sunrise and sunset on each local day from minute `start` to `end`, over level ground."""
    past = scenario.start.hour * 60 + scenario.start.minute
    rows = []
    for day in range(int(start + past) // _DAY, int(end + past - 1e-3) // _DAY + 1):
        minutes = np.arange(_DAY + 1.0) + day * _DAY - past
        dark = is_dark(scenario.start, minutes, *scenario.grid.centre).astype(int)
        never = "dark all day" if dark.all() else "light all day" if not dark.any() else "–"
        rise, fall = (
            next(
                (f"{scenario.time_at(m):%H:%M}" for m in minutes[:-1][np.diff(dark) == way]), never
            )
            for way in (-1, 1)
        )
        date = scenario.time_at(minutes[0])
        rows.append((f"{date.day} {date:%b %Y}", rise, fall))
    return OutcomeTable(("Day", "Sunrise", "Sunset"), rows)


def _mission(book: OrderBook, row: OrderRow) -> tuple[str, ...]:
    return (
        *(str(row.work.number), row.resource, row.when),
        f"{row.order}. Starts at {book.units.position(row.at)}.",
        *(point.label if point else "" for point in (row.stations.base, row.stations.refill)),
    )
