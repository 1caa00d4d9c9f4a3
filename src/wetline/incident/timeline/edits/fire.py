"""Changes to the fire, the wind and the simulation."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from pydantic import Field

from wetline.errors import InputError
from wetline.incident.timeline.bases import following
from wetline.incident.timeline.edits.base import Edit, Points
from wetline.incident.timeline.growth import MOST_CELLS, covering
from wetline.incident.timeline.records import Settings
from wetline.incident.timeline.scene import Scene
from wetline.incident.timeline.shapes import cell_of, drawn, line_through, wrapped
from wetline.scenario.edge import EdgeMark, zone_of
from wetline.scenario.regrid import regrid
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.weather import Periods

_FEWEST_CELLS_ACROSS = 10


class Ignite(Edit):
    """Light a point, or the area inside an outline. `alone` removes all other ignitions."""

    kind: Literal["ignite"]
    points: Points
    alone: bool = False

    @property
    def label(self) -> str:
        return "Fire moved" if self.alone else "New ignition"

    def scenario(self, scene: Scene) -> Scenario:
        if self.alone and scene.state.minute > 0:
            raise InputError("the fire has spread already", "Go back to the start to move it.")
        scenario, shape = covering(scene.scenario, self.points), drawn(self.points)
        under = set(scenario.terrain.fuel[scenario.grid.mask(shape)].tolist())
        fuels = [scenario.terrain.classes[index] for index in under]
        if fuels and not any(fuel.burns for fuel in fuels):
            cause = f"nothing can burn there ({fuels[0].name})"
            raise InputError(cause, "Choose a place with vegetation, or paint some.")
        others = () if self.alone else scenario.ignitions
        lit = replace(scenario, ignitions=(*others, Ignition(shape, scene.state.minute)))
        lit = replace(lit, edge_marks=()) if self.alone else lit
        return following(scene.scenario, lit)


class MarkEdge(Edit):
    """Say that the fire's edge along a line is contained, or that it is active."""

    kind: Literal["edge"]
    points: Points
    active: bool

    @property
    def label(self) -> str:
        return f"Edge marked {'active' if self.active else 'contained'}"

    def scenario(self, scene: Scene) -> Scenario:
        scenario, state = scene.scenario, scene.state
        for point in self.points:
            cell_of(scenario.grid, point)
        mark = EdgeMark(line_through(wrapped(self.points)), self.active, state.minute)
        if not scenario.grid.mask(zone_of(scenario.grid, mark)).flat[state.cells].any():
            raise InputError("nothing has burned there", "Draw along the fire's edge.")
        return replace(scenario, edge_marks=(*scenario.edge_marks, mark))


class SetWind(Edit):
    """Hold the speed, the direction or both from now to the end. The rest goes on as stated."""

    kind: Literal["wind"]
    wind_kmh: float | None = Field(None, ge=0, le=150)
    wind_from_deg: float | None = Field(None, ge=0, le=360)

    @property
    def label(self) -> str:
        return "Wind changed"

    def scenario(self, scene: Scene) -> Scenario:
        now, wind = scene.state.minute, self.model_dump(exclude={"kind"}, exclude_none=True)

        def held(periods: Periods) -> Periods:
            present = [period for period in periods if period.minute <= now][-1]
            rest = [replace(present, minute=now), *(one for one in periods if one.minute > now)]
            past = [period for period in periods if period.minute < now]
            return *past, *(replace(period, grid=None, **wind) for period in rest)

        return replace(scene.scenario, weather=scene.scenario.weather.edited(held))


class Configure(Edit):
    """Change the settings that are given, and leave the others."""

    kind: Literal["configure"]
    step_minutes: float | None = Field(None, ge=1, le=240)
    cell_size_m: float | None = Field(None, ge=1, le=2000)
    hours: float | None = Field(None, gt=0, le=24 * 14)
    safety_margin_minutes: float | None = Field(None, ge=0, le=600)
    spotting: bool | None = None
    grow: bool | None = None

    @property
    def label(self) -> str:
        return "Cell size changed" if self.cell_size_m else "Settings changed"

    def scenario(self, scene: Scene) -> Scenario:
        if self.hours is not None and self.hours * 60 < scene.state.minute:
            raise InputError("the run is past that time already", "Give more hours, or go back.")
        given = self.model_dump(include={"step_minutes", "hours", "spotting"}, exclude_none=True)
        scenario = replace(scene.scenario, **given)
        if self.safety_margin_minutes is not None:
            fleet = replace(scenario.fleet, safety_margin_minutes=self.safety_margin_minutes)
            scenario = replace(scenario, fleet=fleet)
        return _resized(scenario, self.cell_size_m) if self.cell_size_m else scenario

    def settings(self, scene: Scene) -> Settings:
        return scene.settings.model_copy(
            update=self.model_dump(include={"grow"}, exclude_none=True)
        )


def _resized(scenario: Scenario, cell_size_m: float) -> Scenario:
    grid, finer = scenario.grid, scenario.grid.cell_size_m / cell_size_m
    if finer > 1 and (cells := grid.rows * grid.cols * finer**2) > MOST_CELLS:
        cause = f"the map would have {cells:,.0f} cells, and the limit is {MOST_CELLS:,}"
        raise InputError(cause, "Choose larger cells.")
    if finer < 1 and min(grid.shape) * finer < _FEWEST_CELLS_ACROSS:
        raise InputError("the map would be only a few cells wide", "Choose smaller cells.")
    return regrid(scenario, cell_size_m=cell_size_m)
