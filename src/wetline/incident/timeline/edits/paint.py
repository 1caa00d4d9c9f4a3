"""One stroke of a brush on the ground."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Bools
from wetline.behavior.fuels import WATER, parse_fuel
from wetline.errors import InputError
from wetline.incident.timeline.edits.base import Edit, Points
from wetline.incident.timeline.scene import Scene
from wetline.incident.timeline.shapes import line_through, wrapped
from wetline.scenario.scenario import Scenario
from wetline.scenario.terrain import Terrain
from wetline.scenario.values import Place, Values

PAINTED = "Parts of the map were painted by hand."
_LABELS = {
    "water": "Water",
    "people": "Population",
    "fuel": "Vegetation",
    "load": "Fuel level",
    "road": "Road",
}


class Paint(Edit):
    """The brush "fuel" takes `model`, "people" `people_per_km2` and "load" `load`."""

    kind: Literal["paint"]
    brush: Literal["water", "people", "fuel", "load", "road"]
    points: Points
    radius_m: float = Field(gt=0, le=100_000)
    model: str = ""
    people_per_km2: float = Field(500.0, ge=0, le=100_000)
    load: float = Field(1.0, ge=0.1, le=3)

    @property
    def label(self) -> str:
        return f"{_LABELS[self.brush]} painted"

    def scenario(self, scene: Scene) -> Scenario:
        scenario, grid = scene.scenario, scene.scenario.grid
        path = line_through(wrapped(self.points))
        if not np.isfinite((metres := grid.project(path)).bounds).all():
            raise _off_the_map()
        stroke = grid.unproject(metres.buffer(self.radius_m, quad_segs=6))
        cells = grid.mask(path) if self.brush == "road" else grid.mask(stroke, path)
        if not cells.any():
            raise _off_the_map()
        if PAINTED not in scenario.assumptions:
            scenario = replace(scenario, assumptions=(*scenario.assumptions, PAINTED))
        if self.brush == "people":
            return replace(scenario, values=self._settled(scenario, cells, stroke))
        return replace(scenario, terrain=self._covered(scenario.terrain, cells))

    def _covered(self, terrain: Terrain, cells: Bools) -> Terrain:
        if self.brush == "load":
            return replace(terrain, load=_filled(terrain.load, cells, np.float32(self.load), 1))
        if self.brush == "road":
            return replace(terrain, roads=_filled(terrain.roads, cells, np.True_))
        code = max(known.code for known in terrain.classes) + 1
        fuel, classes = (
            parse_fuel(code, WATER if self.brush == "water" else self.model),
            terrain.classes,
        )
        index = next((i for i, known in enumerate(classes) if known.model == fuel.model), None)
        if index is None:
            index, classes = len(classes), (*classes, fuel)
        if index > np.iinfo(np.uint8).max:
            raise InputError("the map has no room for another fuel type", "Use one that it has.")
        water = None if terrain.water is None else terrain.water & ~cells
        painted = _filled(terrain.fuel, cells, np.uint8(index))
        return replace(terrain, classes=classes, fuel=painted, water=water)

    def _settled(self, scenario: Scenario, cells: Bools, stroke: BaseGeometry) -> Values:
        """New settlements become places, so that they are defended and named in the briefing."""
        values, each = scenario.values, self.people_per_km2 * scenario.grid.cell_ha / 100
        places = values.places
        if each and not any(place.geometry.intersects(stroke) for place in places):
            places = (*places, Place(f"Settlement {len(places) + 1}", stroke))
        return replace(
            values, people=_filled(values.people, cells, np.float32(each)), places=places
        )


def _filled(layer: NDArray[Any] | None, cells: Bools, value: Any, blank: int = 0) -> NDArray[Any]:
    return np.where(cells, value, value.dtype.type(blank) if layer is None else layer)


def _off_the_map() -> InputError:
    return InputError("that stroke is off the map", "Paint inside the map's outline.")
