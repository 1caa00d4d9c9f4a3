"""Why each unit has its order, in words."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import ParamSpec

from wetline.incident import plans
from wetline.landscape.assignments import Assignment, Rationale
from wetline.reports.wording import METRIC, Notation
from wetline.suppression.causes import CAUSES

P = ParamSpec("P")

_COMPASS = "north north-east east south-east south south-west west north-west".split()  # noqa: SIM905
_ENDINGS = {
    "unsafe": "leaves in time for its safety margin",
    "overrun": "stops where it meets the fire",
    "steep": "leaves out steep ground",
    "off_road": "stays near the road",
    "closed": "stops at the closed area",
    "too_hot": "waits while the flames are too long",
    "wind": "is later grounded by wind",
    "dark": "stops at dark",
    "unneeded": "lights nothing in the stated weather, as the fire does not come",
    "unready": "waits until the line beside it is ready",
    "rest": "rests after its shift",
    "flight_hours": "stops at its limit of flight hours",
}
_WITHOUT_ORDER = {
    "reserve": "In reserve",
    "release": "Free to release",
    "unable": "Cannot help",
    "refused": "Order refused",
}
_TASKS = {
    "direct": "direct attack",
    "line": "indirect line",
    "protect": "line round a place",
    "burnout": "burnout",
    "hold": "hold and mop up",
    "improve": "improve the road",
    "defend": "defend houses",
}
_ANCHORS = {
    "black": "the black",
    "road": "a road",
    "water": "water",
    "bare": "bare ground",
    "line": "another line",
    "open": "an open end",
}
_AHEAD = {
    "line": "Builds line ahead of",
    "burnout": "Burns out ahead of",
    "improve": "Improves the road ahead of",
    "hold": "Holds and mops up the line on",
}


def reason(why: Rationale, units: Notation = METRIC) -> str:
    pinned = "Pinned by the commander. " * why.pinned
    if why.role == "release" and why.cause == "no_gain":
        return f"{pinned}Free to release: the fire is expected to be contained without it."
    if why.role == "refused" and why.task:
        return f"{pinned}Order refused ({_TASKS[why.task]}): {CAUSES[why.cause]}."
    if why.role == "reserve" and not why.cause:
        return "Standing by: it has no order."
    if why.role in _WITHOUT_ORDER:
        return f"{pinned}{_WITHOUT_ORDER[why.role]}: {CAUSES[why.cause]}."
    if why.role == "backup":
        return f"{pinned}Backs up the others, in case the fire escapes."
    text = _attack(why, units) if why.task == "direct" else _ahead(why)
    if why.cause in _ENDINGS:
        text += f"; {_ENDINGS[why.cause]}"
    if why.refills_at_base:
        text += "; refills at base, as the map has no water"
    return f"{pinned}{text}."


def _attack(why: Rationale, units: Notation) -> str:
    text = f"Attacks {part_words(why)}"
    if why.part != why.last_part and why.last_part:
        text += f" from the {why.part}" * (why.part != "flank")
        text += f" to the {why.last_part}" * (why.last_part != "flank")
    if why.intensity_kw_per_m:
        text += f", in flames of about {units.flames(why.intensity_kw_per_m)}"
    return text + (f", on the side of {why.place}" if why.place else "")


def _ahead(why: Rationale) -> str:
    if why.task in _AHEAD:
        text = f"{_AHEAD[why.task]} {part_words(why)}"
        if why.anchors and "ring" not in why.anchors:
            first, last = (_ANCHORS[anchor] for anchor in why.anchors)
            text += f", with {first} at each end" if first == last else f", from {first} to {last}"
        text += f", on the side of {why.place}" if why.place else ""
    else:
        verb = "Shields" if why.task == "protect" else "Defends"
        text = f"{verb} {why.place or 'the buildings there'}"
    if why.lead_minutes:
        text += f", starting {_duration(why.lead_minutes)} before the fire is due"
    return text + ", then works the edge" * why.then_attack


def part_words(why: Rationale) -> str:
    """Where most of the work lies."""
    if why.side_deg is None:
        return "both flanks" if why.part else "the fire"
    side = _COMPASS[round(why.side_deg / 45) % 8]
    if why.part in ("head", "heel") and why.last_part in (why.part, None):
        return f"the {why.part} ({side} side)"
    return f"the {side} flank"


def _duration(minutes: float) -> str:
    return f"{max(round(minutes / 5), 1) * 5} min" if minutes < 90 else f"{minutes / 60:.1f} h"


def _worded(told: Assignment) -> Assignment:
    return replace(told, reason=reason(told.rationale), then=told.then and _worded(told.then))


def _with_reasons(make: Callable[P, plans.Plan]) -> Callable[P, plans.Plan]:
    @wraps(make)
    def worded(*arguments: P.args, **options: P.kwargs) -> plans.Plan:
        made = make(*arguments, **options)
        return replace(made, assignments=tuple(map(_worded, made.assignments)))

    return worded


plan = _with_reasons(plans.plan)
