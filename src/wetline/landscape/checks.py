"""Refuses orders by hand that are not safe."""

from __future__ import annotations

from collections.abc import Collection

from wetline.errors import InputError
from wetline.landscape import draws
from wetline.landscape.explain import REFUSALS
from wetline.landscape.play import Ordered
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.landscape.story import Story
from wetline.suppression.causes import CAUSES


def check_pins(
    landscape: Landscape, state: FireState | None = None, names: Collection[str] | None = None
) -> None:
    """Raise InputError for a unit that could not begin its pin safely in the stated weather.

    Given `names`, only those units are judged.
    """
    packed, roster = landscape.packed, landscape.packed.roster
    pinned = [
        at for at, pin in enumerate(roster.pins) if pin and roster.types[at].moves == "ground"
    ]
    pinned = [at for at in pinned if names is None or roster.units[at].name in names]
    if not pinned:
        return
    state = landscape.initial_state() if state is None else state
    story = Story(Ordered.given(packed, state, roster.pins), draws.stated(packed))
    for (number, at), chapter in story.chapters.items():
        pin = roster.pins[number]
        if pin and number in pinned and chapter.began is None and chapter.cause in REFUSALS:
            for order in list(pin.sequence())[at : at + 1]:
                raise InputError(
                    f"the {order.task} order of {roster.units[number].name} is not safe: "
                    f"{CAUSES[chapter.cause]}",
                    "Choose a place farther from the fire's head, a later time or another unit.",
                )
