"""Refuses orders by hand that are not safe."""

from __future__ import annotations

from collections.abc import Collection

from wetline.errors import InputError
from wetline.fire.records import BURNS, ROAD
from wetline.landscape import draws
from wetline.landscape.explain import REFUSALS, refusal
from wetline.landscape.packed import PackedScenario
from wetline.landscape.play import Ordered
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.landscape.story import Story
from wetline.scenario.orders import Order
from wetline.suppression.causes import CAUSES

_NEEDS = {"line": "fuel along it", "improve": "fuel along it", "defend": "buildings near it"}


def check_pins(
    landscape: Landscape, state: FireState | None = None, names: Collection[str] | None = None
) -> None:
    """Raise InputError for a unit that could not begin its pin safely in the stated weather.

    Given `names`, only those units are judged.
    """
    packed, roster = landscape.packed, landscape.packed.roster
    asked = (at for at, unit in enumerate(roster.units) if names is None or unit.name in names)
    pinned = {at: pin for at in asked if (pin := roster.pins[at])}
    if not pinned:
        return
    state = landscape.initial_state() if state is None else state
    story = Story(Ordered.given(packed, state, roster.pins), draws.stated(packed))
    for (number, at), chapter in story.chapters.items():
        if number not in pinned or chapter.began is not None:
            continue
        for order in list(pinned[number].sequence())[at : at + 1]:
            what = f"the {order.task} order of {roster.units[number].name}"
            if chapter.cause in REFUSALS and roster.types[number].moves == "ground":
                remedy = (
                    "Choose a place farther from the fire's head, a later time or another unit."
                )
                cause = CAUSES[refusal(packed, state, order, chapter.cause)]
                raise InputError(f"{what} is not safe: {cause}", remedy)
            if order.task in _NEEDS and not _has_work(packed, order):
                raise InputError(f"{what} has no {_NEEDS[order.task]}", "Choose another place.")


def _has_work(packed: PackedScenario, order: Order) -> bool:
    traits = packed.map.ground["traits"].reshape(packed.shape)
    cells = packed.dispatcher.cells_of(order)
    return any(order.task == "defend" or traits[cell] & (BURNS | ROAD) for cell in cells)
