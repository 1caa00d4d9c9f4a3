"""A scenario, without its layers."""

from __future__ import annotations

from typing import Literal

import numpy as np
import shapely

from wetline.behavior.fuels import FuelClass, standard_legend
from wetline.incident.timeline.records import Checked, LonLat
from wetline.incident.timeline.shapes import corners, lines_of, lonlats
from wetline.incident.timeline.shelf import Shelf, digest
from wetline.reports.basemap import BURNED, ROAD, SETTLED, WATER
from wetline.reports.palette import colour_of
from wetline.scenario.coverage import weather_warnings
from wetline.scenario.edge import CONTAINED_CHANCE, chance_of, stretches_of
from wetline.scenario.regrid import PLAIN
from wetline.scenario.resource_types import STANDARD_TYPES
from wetline.scenario.scenario import Scenario
from wetline.server.tiles import HEAVY_LOAD, ground_colour
from wetline.server.wording import Said


class Swatch(Checked):
    key: str
    name: str
    colour: str


class PlaceView(Checked):
    name: str
    at: LonLat


class EdgeView(Checked):
    """What is known of a part of the fire's edge at `minute`."""

    pen: Literal["contained", "quiet", "active"]
    minute: float
    lines: list[tuple[LonLat, ...]]


class Setup(Checked):
    ground: str  # changes whenever the tiles do
    start: str  # ISO 8601, with the UTC offset in which times are shown
    hours: float
    step_minutes: float
    cell_size_m: float
    rows: int
    cols: int
    spotting: bool
    safety_margin_minutes: float
    corners: tuple[LonLat, ...]
    has_relief: bool
    is_plain: bool
    legend: list[Swatch]
    fuels: list[Swatch]  # which can be painted
    types: list[Swatch]  # of resources
    places: list[PlaceView]
    closed: list[list[LonLat]]
    edges: list[EdgeView]
    control_lines: list[tuple[LonLat, ...]]
    assumptions: tuple[Said, ...]
    warnings: tuple[Said, ...]
    credits: tuple[str, ...]

    @classmethod
    def of(cls, shelf: Shelf, key: str) -> Setup:
        scenario = shelf.scenario(key)
        grid, terrain, fleet = scenario.grid, scenario.terrain, scenario.fleet
        counts = np.bincount(terrain.fuel.reshape(-1))
        present = [terrain.classes[i] for i in np.argsort(-counts)[: np.count_nonzero(counts)]]
        types = dict.fromkeys((*STANDARD_TYPES, *(kind.name for kind in fleet.types)))
        return cls(
            ground=digest(repr((grid, terrain.classes, shelf.layer_keys(key))).encode()),
            start=scenario.start.isoformat(timespec="seconds"),
            hours=scenario.hours,
            step_minutes=scenario.step_minutes,
            cell_size_m=grid.cell_size_m,
            rows=grid.rows,
            cols=grid.cols,
            spotting=scenario.spotting is not False,
            safety_margin_minutes=fleet.safety_margin_minutes,
            corners=corners(grid),
            has_relief=terrain.elevation_m is not None,
            is_plain=PLAIN in scenario.assumptions,
            legend=_swatches(present) + _overlays(scenario),
            fuels=_swatches(present + _standard_fuels(present)),
            types=[Swatch(key=name, name=name, colour=colour_of(name)) for name in types],
            places=_places(scenario),
            closed=[
                [(x, y) for x, y in shapely.get_coordinates(ring).tolist()]
                for ring in shapely.get_rings(shapely.get_parts(list(fleet.closed)))
            ],
            edges=_edges(scenario),
            control_lines=[line for own in fleet.control_lines for line in lines_of(grid, own)],
            assumptions=scenario.assumptions,
            warnings=tuple(weather_warnings(scenario)),
            credits=scenario.credits,
        )


def _swatches(fuels: list[FuelClass]) -> list[Swatch]:
    """One for each model, named after its first class."""
    firsts = {fuel.model: fuel for fuel in reversed(fuels)}
    models = dict.fromkeys(fuel.model for fuel in fuels)
    return [Swatch(key=m, name=firsts[m].name, colour=ground_colour(firsts[m])) for m in models]


def _standard_fuels(present: list[FuelClass]) -> list[FuelClass]:
    """Those of the system that the map uses, since the weather is given for that one."""
    american = [fuel.model for fuel in present if fuel.system == "us"]
    system = "fbp" if not american else "fbfm13" if american[0].startswith("FM") else "fbfm40"
    burning = [fuel for fuel in standard_legend(system).values() if fuel.burns]
    return [*burning, FuelClass(0, "Bare ground", "non-fuel")]


def _overlays(scenario: Scenario) -> list[Swatch]:
    terrain, values = scenario.terrain, scenario.values
    layers = (
        ("Water source", WATER, terrain.water),
        ("Road", ROAD, terrain.roads),
        (
            "People, buildings",
            SETTLED,
            values.buildings if values.people is None else values.people,
        ),
        ("Burned earlier", BURNED, scenario.burned),
        ("Darker: more fuel", HEAVY_LOAD, terrain.load),
    )
    return [
        Swatch(key=n, name=n, colour=colour) for n, colour, layer in layers if layer is not None
    ]


def _edges(scenario: Scenario) -> list[EdgeView]:
    """Nothing for a fire that was only lit, whose whole edge is plainly active."""
    is_known = scenario.edge_marks or any(fire.edge for fire in scenario.ignitions)
    found = [(one.geometry, one.chance, 0.0) for one in stretches_of(scenario) if is_known]
    found += [
        (one.geometry, chance_of(one), one.minute) for one in scenario.edge_marks if one.minute
    ]
    return [
        EdgeView(
            pen="contained"
            if chance <= CONTAINED_CHANCE
            else "quiet"
            if chance < 0.5
            else "active",
            minute=minute,
            lines=lines_of(scenario.grid, geometry),
        )
        for geometry, chance, minute in found
        if minute >= 0
    ]


def _places(scenario: Scenario) -> list[PlaceView]:
    places, grid = scenario.values.places, scenario.grid
    spots = shapely.get_coordinates([place.geometry.representative_point() for place in places])
    points = lonlats(grid, np.column_stack(grid.to_rowcol(*spots.T)))
    return [PlaceView(name=place.name, at=at) for place, at in zip(places, points, strict=True)]
