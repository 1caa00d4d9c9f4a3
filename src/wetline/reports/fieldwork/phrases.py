"""An order as it is given: what to do, from where to where, and when to leave."""

from __future__ import annotations

import math

from wetline.landscape.assignments import Assignment
from wetline.reports.fieldwork.gazetteer import Gazetteer
from wetline.reports.fieldwork.waypoints import Stations
from wetline.reports.fieldwork.work import Work
from wetline.reports.reasons import part_words
from wetline.reports.wording import Units

NO_WAY_OUT = "No escape route is given: choose one before work."

_LINES = {
    "hand": "Hand line",
    "dozer": "Dozer line",
    "hose": "Wet line",
    "water": "Line of water drops",
    "retardant": "Retardant line",
    "abstract": "Indirect line",
}
_TASKS = {
    "burnout": "Burn out",
    "hold": "Hold and mop up",
    "improve": "Improve the road as line",
    "protect": "Protect",
    "defend": "Defend the houses",
}


def task_words(work: Work) -> str:
    """In a word or three, such as "Dozer line"."""
    if work.order.task == "direct":
        return f"{work.means.capitalize()} drops" if work.is_air else "Direct attack"
    return _TASKS.get(work.order.task) or _LINES[work.means]


def order_words(work: Work, gazetteer: Gazetteer, units: Units) -> str:
    order, words = work.order, task_words(work)
    if work.is_at_a_place:
        place = gazetteer.place_at(order.cells[0])
        where = f"{'at ' * (order.task == 'defend')}{place}" if place else ""
        near = f"{'the buildings ' * (order.task == 'protect')}{_at(gazetteer, order.cells[0])}"
        words += f" {where or near}"
    else:
        followed = None if order.task == "direct" else gazetteer.followed(work.cells)
        if order.task == "direct":
            words += f" on {part_words(work.assignment.rationale)},"
            words += " clockwise" if order.clockwise else " anticlockwise"
        elif followed and order.task != "improve":
            words += f" along {followed},"
        words += f" {_stretch(work, gazetteer, units, followed)}"
    return words + ", then attack the edge" * (order.then_attack and order.task != "direct")


def safety_words(own: Assignment, stations: Stations, units: Units) -> str:
    """When to leave, and where to. Empty without a safety zone."""
    if stations.safety_zone is None:
        return ""
    text = f"Escape to {stations.safety_zone.label}"
    if zone := own.safety_zone:
        text += f", {max(math.ceil(zone.minutes_away), 1)} min away"
        if zone.separation_m:
            text += f", and keep {units.about(zone.separation_m)} from the flames"
    leave = f"Leave when the fire reaches {stations.trigger.label}. " if stations.trigger else ""
    return f"{leave}{text}."


def _stretch(work: Work, gazetteer: Gazetteer, units: Units, followed: str | None) -> str:
    anchors = work.assignment.rationale.anchors or (None, None)
    start, end = map(gazetteer.describe, (work.cells[0], work.cells[-1]), anchors, [followed] * 2)
    if not work.length_m:
        return f"from {start}" if work.order.task == "direct" else f"at {start}"
    if "ring" in anchors or work.cells[0] == work.cells[-1]:
        return f"in a ring from {start} ({units.line(work.length_m)})"
    is_open_ended = work.order.task == "direct" and not gazetteer.is_named(work.cells[-1])
    if is_open_ended or end == start:
        return f"from {start}, for {units.line(work.length_m)}"
    return f"from {start} to {end} ({units.line(work.length_m)})"


def _at(gazetteer: Gazetteer, cell: tuple[int, int]) -> str:
    where = gazetteer.describe(cell)
    return where if where[0].isdigit() and " of " in where else f"at {where}"
