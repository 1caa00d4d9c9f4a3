"""Orders by hand. One that its unit cannot carry out safely is refused, with the reason."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Literal

from pydantic import Field

from wetline.errors import InputError
from wetline.incident.timeline.edits.base import Edit, Points
from wetline.incident.timeline.edits.command import with_unit
from wetline.incident.timeline.scene import Scene
from wetline.incident.timeline.shapes import cell_of, wrapped
from wetline.landscape import draws
from wetline.landscape.checks import check_pins
from wetline.landscape.explain import REFUSALS, explain
from wetline.landscape.play import Ordered
from wetline.landscape.story import Story
from wetline.scenario.fleet import Pin
from wetline.scenario.orders import Task
from wetline.scenario.scenario import Scenario
from wetline.suppression.causes import CAUSES

_ALONG_LINES = "line", "burnout", "hold", "improve"
_MINUTE = re.compile(r"(?:minute |(?<=starts at ))(\d+(?:\.\d+)?)")


class PinUnit(Edit):
    """Give a unit an order that no planner may change, or with no task unpin it.

    One that `follows` is added to the unit's pinned orders, and any other replaces them.
    """

    kind: Literal["pin"]
    unit: str
    task: Task | None = None
    points: Points | None = None
    clockwise: bool = True
    start_minute: float | None = Field(None, ge=0)
    end_minute: float | None = Field(None, ge=0)
    follows: bool = False

    @property
    def label(self) -> str:
        return f"Order to {self.unit}" if self.task else f"{self.unit} unpinned"

    def scenario(self, scene: Scene) -> Scenario:
        released = with_unit(scene.scenario, self.unit, pin=None)
        if self.task is None:
            return released
        if not self.points or (self.task in _ALONG_LINES and len(set(self.points)) < 2):
            raise InputError("the order has no place", "Give a point, or two or more for a line.")
        for point in self.points:
            cell_of(scene.scenario.grid, point)
        if self.end_minute is not None and self.end_minute <= scene.state.minute:
            raise InputError("that time has passed", "Let the order end later.")
        path = tuple(wrapped(self.points))
        with _on_the_clock(scene.scenario):
            pin = Pin(self.task, path, self.clockwise, self.start_minute, self.end_minute)
            pin = _then(self._unfinished(scene), pin) if self.follows else pin
        return with_unit(scene.scenario, self.unit, pin=pin)

    def check(self, changed: Scene) -> None:
        """An order that is given before there is a fire waits for one."""
        if self.task and len(changed.state.cells) and (cause := self._hindrance(changed)):
            far = "a place farther from the fire's head" if cause in REFUSALS else "another place"
            remedy = f"Choose {far}, another time or another unit."
            raise InputError(f"{self.unit} cannot do that: {CAUSES[cause]}", remedy)
        check_pins(changed.landscape, changed.state, [self.unit])

    def _hindrance(self, scene: Scene) -> str:
        """Why the unit would never begin the last of its orders, or nothing if it would."""
        number = self._number(scene)
        pin = scene.landscape.packed.roster.pins[number]
        assert pin
        orders = list(pin.sequence())
        told = explain(scene.landscape, scene.state, scene.standing_orders())[number]
        if any(own.order == orders[-1] for own in told.sequence()):
            return ""
        if told.order is None:
            return told.rationale.cause
        return _story(scene).chapters[number, len(orders) - 1].cause or "late"

    def _number(self, scene: Scene) -> int:
        return [unit.name for unit in scene.scenario.fleet.units].index(self.unit)

    def _unfinished(self, scene: Scene) -> Pin | None:
        """A changed sequence is begun anew, and must not send the unit back to finished work."""
        pin = scene.scenario.fleet.units[number := self._number(scene)].pin
        for _ in range(_story(scene).first[number]):
            pin = pin and pin.then
        return pin


def _story(scene: Scene) -> Story:
    packed = scene.landscape.packed
    orders = packed.roster.orders_of(scene.standing_orders())
    return Story(Ordered.given(packed, scene.state, orders), draws.stated(packed))


def _then(first: Pin | None, last: Pin) -> Pin:
    return replace(first, then=_then(first.then, last)) if first else last


@contextmanager
def _on_the_clock(scenario: Scenario) -> Iterator[None]:
    """Times were chosen by the clock, so a refusal names them that way."""
    try:
        yield
    except InputError as error:
        cause, remedy = (
            _MINUTE.sub(lambda found: f"{scenario.time_at(float(found[1])):%H:%M}", text)
            for text in (error.cause, error.remedy)
        )
        raise InputError(cause, remedy) from error
