"""An order as it is given: what to do, from where to where, and when to leave."""

from __future__ import annotations

import math

from wetline.landscape.assignments import Assignment
from wetline.reports.fieldwork.gazetteer import Gazetteer
from wetline.reports.fieldwork.waypoints import Stations
from wetline.reports.fieldwork.work import Work
from wetline.reports.reasons import part_words
from wetline.reports.wording import Notation, percent

NO_WAY_OUT = "No escape route is given: choose one before work."
MOVED_ON = "The fire will have moved: set a new trigger point and safety zone before work."

_MOST_COUNTED = 4  # stretches
_MOST_SHIELDED = 2  # places that are named
_SHORT_M = 250  # Of a shorter line, the direction says more than the far end.
_STUB_M = 100  # A shorter attack only finds little edge left in the stated weather.
_FAR_MINUTES = 30  # to a safety zone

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
    if work.order.roving and work.is_air:
        return f"Hot-spotting with {work.means}"
    if work.order.task == "direct":
        return f"{work.means.capitalize()} drops" if work.is_air else "Direct attack"
    return _TASKS.get(work.order.task) or _LINES[work.means]


def order_words(work: Work, gazetteer: Gazetteer, units: Notation) -> str:
    order, words, further = work.order, task_words(work), units.line(work.further_m)
    if order.task == "direct" and work.assignment.rationale.role == "backup":
        return f"{words} if the fire escapes{_aim_and_start(work, gazetteer)}"
    if order.roving and work.is_air:
        return _hot_spotting(work, gazetteer, units)
    if work.is_at_a_place:
        place = gazetteer.place_at(order.cells[0])
        where = f"{'at ' * (order.task == 'defend')}{place}" if place else ""
        near = f"{'the buildings ' * (order.task == 'protect')}{_at(gazetteer, order.cells[0])}"
        words += f" {where or near}"
        words += f" ({units.line(work.length_m)} of line)" * bool(work.length_m)
    else:
        followed = None if order.task == "direct" else gazetteer.followed(work.cells)
        if work.has_moved_on:
            words = f"Continue {words.lower()}"
        elif order.task == "direct":
            words += f" on {part_words(work.assignment.rationale)},"
        elif followed and order.task != "improve":
            words += f" along {followed},"
        words += f" {_stretch(work, gazetteer, units, followed)}"
    if order.task == "burnout" and order.start_minute is None:
        words += ", lit only once the lookout expects the fire"
    if order.then_attack and order.task != "direct":
        return f"{words}, then attack the edge" + f" ({further})" * bool(work.further)
    if order.roving:
        places = _shielded(work, gazetteer)
        where = f"most threatens {places}" if places else "is most urgent"
        return f"{words}, then where the edge {where}" + f" ({further} more)" * bool(work.further)
    if work.further:
        parts = f" in {len(work.further)} stretches" * (1 < len(work.further) <= _MOST_COUNTED)
        return f"{words}, and {further} more{parts}" + " along the edge" * (
            len(work.further) > _MOST_COUNTED
        )
    return words


def safety_words(own: Assignment, stations: Stations, units: Notation) -> str:
    """When to leave, and where to. Empty without a safety zone."""
    if stations.safety_zone is None:
        return ""
    text = f"Escape to {stations.safety_zone.label}"
    if zone := own.safety_zone:
        text += f", {max(math.ceil(zone.minutes_away), 1)} min away"
        if zone.separation_m:
            text += f", and keep {units.at_least(zone.separation_m)} from the flames"
    leave = f"Leave when the fire reaches {stations.trigger.label}. " if stations.trigger else ""
    caution = ""
    if doubt := stations.safety_zone.burn_chance:
        caution = f" Fire reaches it in {percent(doubt)} of the runs: pick a second."
    elif zone and zone.minutes_away > _FAR_MINUTES:
        caution = " That is far: find a nearer one."
    return f"{leave}{text}.{caution}"


def _hot_spotting(work: Work, gazetteer: Gazetteer, units: Notation) -> str:
    """Its drops are scattered, so they have a beginning and a length but no end."""
    words = task_words(work) + _aim_and_start(work, gazetteer)
    metres = work.length_m + work.further_m
    return words + f" (along {units.line(metres)} of edge)" * bool(metres)


def _aim_and_start(work: Work, gazetteer: Gazetteer) -> str:
    places = _shielded(work, gazetteer)
    return f", to shield {places}" * bool(places) + f", beginning {_at(gazetteer, work.cells[0])}"


def _shielded(work: Work, gazetteer: Gazetteer) -> str:
    """The first of a roving order's places. One with no name goes by its direction."""
    start, *cells = work.order.cells if work.order.roving else work.order.cells[:1]
    names = (gazetteer.place_at(one) or f"the {gazetteer.way(start, one)} side" for one in cells)
    return " and ".join([*dict.fromkeys(names)][:_MOST_SHIELDED])


def _stretch(work: Work, gazetteer: Gazetteer, units: Notation, followed: str | None) -> str:
    anchors = work.assignment.rationale.anchors or (None, None)
    start, end = map(gazetteer.describe, (work.cells[0], work.cells[-1]), anchors, [followed] * 2)
    if work.order.task == "direct" and work.length_m < _STUB_M:
        return f"from {start}"
    if not work.length_m:
        return _at(gazetteer, work.cells[0])
    length = units.line(work.length_m)
    if work.done_m:
        length += f", of which {units.line(work.done_m)} gets done"
    if "ring" in anchors or work.cells[0] == work.cells[-1]:
        return f"in a ring from {start} ({length})"
    if end == start or work.length_m < _SHORT_M:
        return f"from {start}, heading {gazetteer.way(work.cells[0], work.cells[-1])} ({length})"
    return f"from {start} to {end} ({length})"


def _at(gazetteer: Gazetteer, cell: tuple[int, int]) -> str:
    where = gazetteer.describe(cell)
    return where if where[0].isdigit() and " of " in where else f"at {where}"
