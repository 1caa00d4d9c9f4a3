"""Changes to the resources, to the limits on their use, and to who commands them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from wetline.errors import InputError
from wetline.incident.plans import SECONDS
from wetline.incident.timeline.bases import called_up
from wetline.incident.timeline.edits.base import Edit, Points
from wetline.incident.timeline.records import BY_HAND, LonLat, Settings
from wetline.incident.timeline.scene import Scene
from wetline.incident.timeline.shapes import cell_of, drawn, line_through, wrapped
from wetline.planners.registry import parse_parameters
from wetline.scenario.scenario import Scenario


class Muster(Edit):
    """Call up more units of one type, or with a negative `change` release the latest."""

    kind: Literal["muster"]
    type: str
    change: int

    @property
    def label(self) -> str:
        return f"{self.change:+d} {self.type}"

    def scenario(self, scene: Scene) -> Scenario:
        units = scene.scenario.fleet.units
        if self.change < 0:
            own = [unit for unit in units if unit.type == self.type]
            if len(own) < -self.change:
                raise InputError(f"there are only {len(own)} of type {self.type}", "Release fewer.")
            kept = tuple(unit for unit in units if unit not in own[self.change :])
            return _with_fleet(scene.scenario, units=kept)
        return called_up(scene.scenario, self.type, self.change, scene.state.minute)


class Move(Edit):
    """Give a unit another base, and put it there."""

    kind: Literal["move"]
    unit: str
    to: LonLat

    @property
    def label(self) -> str:
        return f"{self.unit} moved"

    def scenario(self, scene: Scene) -> Scenario:
        cell_of(scene.scenario.grid, self.to)
        ((lon, lat),) = wrapped([self.to])
        return with_unit(scene.scenario, self.unit, lon=lon, lat=lat)


class Close(Edit):
    """Keep all units out of the area inside an outline, or with none open all areas again."""

    kind: Literal["close"]
    points: Points | None = None

    @property
    def label(self) -> str:
        return "Area closed" if self.points else "Areas opened"

    def scenario(self, scene: Scene) -> Scenario:
        closed = (*scene.scenario.fleet.closed, drawn(self.points)) if self.points else ()
        return _with_fleet(scene.scenario, closed=closed)


class SetControlLine(Edit):
    """Offer the planner a line on which to stop the fire, or with none take all of them back."""

    kind: Literal["control"]
    points: Points | None = None

    @property
    def label(self) -> str:
        return "Control line drawn" if self.points else "Control lines removed"

    def scenario(self, scene: Scene) -> Scenario:
        if not self.points:
            return _with_fleet(scene.scenario, control_lines=())
        if len({cell_of(scene.scenario.grid, point) for point in self.points}) < 2:
            raise InputError("that line is shorter than a cell", "Draw a longer one.")
        lines = (*scene.scenario.fleet.control_lines, line_through(wrapped(self.points)))
        return _with_fleet(scene.scenario, control_lines=lines)


class SetPlanner(Edit):
    kind: Literal["planner"]
    planner: str
    seconds: float = Field(SECONDS, gt=0, le=60)
    parameters: dict[str, bool | int | float | str] = Field(default_factory=dict)

    @property
    def label(self) -> str:
        return "Orders by hand" if self.planner == BY_HAND else f"Planner {self.planner}"

    def settings(self, scene: Scene) -> Settings:
        texts = [f"{name}={value}" for name, value in self.parameters.items()]
        if self.planner == BY_HAND and texts:
            raise InputError("orders by hand take no parameters", "Leave them out.")
        by_hand = self.planner == BY_HAND
        parameters = {} if by_hand else parse_parameters(self.planner, texts, scene.landscape)
        changes = {"planner": self.planner, "seconds": self.seconds, "parameters": parameters}
        return scene.settings.model_copy(update=changes)


def _with_fleet(scenario: Scenario, **changes: Any) -> Scenario:
    return replace(scenario, fleet=replace(scenario.fleet, **changes))


def with_unit(scenario: Scenario, name: str, **changes: Any) -> Scenario:
    units = scenario.fleet.units
    if all(unit.name != name for unit in units):
        raise InputError(f"there is no unit {name!r}", "Choose one from the list of resources.")
    changed = tuple(replace(unit, **changes) if unit.name == name else unit for unit in units)
    return _with_fleet(scenario, units=changed)
