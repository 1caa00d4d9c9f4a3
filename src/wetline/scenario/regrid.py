"""A scenario on other cells or more ground, and one for a place without data."""

from __future__ import annotations

import math
from dataclasses import fields, replace
from datetime import UTC, datetime, timedelta, timezone
from typing import Any, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray

from wetline._arrays import Floats, Ints
from wetline.behavior.conditions import Conditions
from wetline.behavior.fuels import parse_fuel
from wetline.errors import InputError
from wetline.scenario.coarsen import coarse_fuel
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Ignition, Scenario
from wetline.scenario.terrain import Terrain
from wetline.scenario.weather import Period, Weather

T = TypeVar("T")

PLAIN = "There is no data for this place: it is drawn as flat, cured grass, in made-up weather."
PADDED = "The map was extended past its data by repeating the fuel and relief at its border."
_PLAIN_LEGEND = ("O-1b", "C-2", "C-3", "D-1/D-2", "M-1/M-2", "S-1", "non-fuel", "water")


def plain(
    lon: float,
    lat: float,
    cell_size_m: float = 50.0,
    cells: int = 160,
    start: datetime | None = None,
    hours: float = 8.0,
) -> Scenario:
    """Flat grass around an ignition, to be painted on. It starts at noon today by the sun."""
    half = cells * cell_size_m / 2 + cell_size_m / 2
    crs = f"+proj=tmerc +lat_0={lat:.6f} +lon_0={lon:.6f} +datum=WGS84 +units=m +type=crs"
    grid = Grid(crs, -half, half, cell_size_m, cells, cells)
    classes = tuple(parse_fuel(code, label) for code, label in enumerate(_PLAIN_LEGEND, 1))
    today = datetime.now(UTC).astimezone(timezone(timedelta(hours=round(lon / 15))))
    return Scenario(
        name=f"Plain landscape at {lat:.3f}, {lon:.3f}",
        grid=grid,
        terrain=Terrain(classes, np.zeros(grid.shape, np.uint8)),
        weather=Weather((Period(0.0, 12.0, 270.0, Conditions(ffmc=87.0)),)),
        start=start or today.replace(hour=12, minute=0, second=0, microsecond=0),
        hours=hours,
        ignitions=(Ignition(shapely.Point(lon, lat)),),
        assumptions=(PLAIN,),
    )


def regrid(scenario: Scenario, cell_size_m: float | None = None, pad_cells: int = 0) -> Scenario:
    """With `pad_cells` more on every side, counted in new cells. People and buildings are kept."""
    old = scenario.grid
    size = old.cell_size_m if cell_size_m is None else cell_size_m
    try:
        if not size > 0 or pad_cells < 0:
            raise ValueError(f"cannot make cells of {size} m with {pad_cells} to spare")
        rows, cols = (math.ceil(n * old.cell_size_m / size - 1e-6) for n in old.shape)
        west, north = old.west_m - pad_cells * size, old.north_m + pad_cells * size
        grid = Grid(old.crs, west, north, size, rows + 2 * pad_cells, cols + 2 * pad_cells)
    except ValueError as error:
        raise InputError(str(error), "Choose another cell size.") from None
    move = _Resampler(old, grid, pad_cells)
    terrain, values = move.layers(scenario.terrain), scenario.values
    terrain = replace(
        terrain,
        fuel=move.fuel(scenario.terrain) if size > 1.4 * old.cell_size_m else terrain.fuel,
        elevation_m=move.smooth(scenario.terrain.elevation_m),
        canopy=terrain.canopy and move.layers(terrain.canopy),
        roads=move.anywhere(scenario.terrain.roads),
        water=move.anywhere(scenario.terrain.water),
    )
    return replace(
        scenario,
        grid=grid,
        terrain=terrain,
        burned=move.anywhere(scenario.burned, share=0.5),
        values=replace(
            values, people=move.sum(values.people), buildings=move.sum(values.buildings)
        ),
        weather=replace(scenario.weather, grids=tuple(map(move.layers, scenario.weather.grids))),
        assumptions=tuple(dict.fromkeys(scenario.assumptions + (PADDED,) * (pad_cells > 0))),
    )


class _Resampler:
    def __init__(self, old: Grid, new: Grid, pad: int) -> None:
        self._ratio, self._shape, self._pad = new.cell_size_m / old.cell_size_m, old.shape, pad
        self._centres = [(np.arange(n) - pad + 0.5) * self._ratio for n in new.shape]

    def _index(self, axis: int, positions: Floats) -> Ints:
        return np.clip(np.floor(positions), 0, self._shape[axis] - 1).astype(int)

    def layers(self, holder: T) -> T:
        """Every array of a dataclass, taken at the new centres."""
        at = np.ix_(*(self._index(axis, centres) for axis, centres in enumerate(self._centres)))
        given: Any = holder
        layers = {item.name: getattr(given, item.name) for item in fields(given)}
        moved = {name: v[at] for name, v in layers.items() if isinstance(v, np.ndarray)}
        return replace(given, **moved)  # type: ignore[no-any-return]

    def fuel(self, terrain: Terrain) -> Ints:
        per_side = math.ceil(self._ratio - 1e-6)
        within = ((np.arange(per_side) + 0.5) / per_side - 0.5) * self._ratio
        at = (
            self._index(axis, (centres[:, None] + within).reshape(-1))
            for axis, centres in enumerate(self._centres)
        )
        burns = np.array([fuel.burns for fuel in terrain.classes])
        return coarse_fuel(terrain.fuel[np.ix_(*at)], burns, per_side)

    def smooth(self, layer: Floats | None) -> Floats | None:
        """Bilinear, as steps in elevation would read as cliffs."""
        for axis, centres in enumerate(self._centres):
            layer = None if layer is None else self._between(layer, axis, centres - 0.5)
        return None if layer is None else layer.astype(np.float32)

    def sum(self, layer: NDArray[Any] | None) -> Floats | None:
        """Shares out each cell's amount by area."""
        if layer is None:
            return None
        for axis, centres in enumerate(self._centres):
            running = np.insert(layer.cumsum(axis, np.float64), 0, 0, axis)
            borders = np.append(centres, centres[-1] + self._ratio) - self._ratio / 2
            layer = np.diff(self._between(running, axis, borders), axis=axis)
        return np.where(layer > 1e-7, layer, 0).astype(np.float32)

    def anywhere(self, mask: NDArray[Any] | None, share: float = 0.0) -> NDArray[Any] | None:
        covered = self.sum(mask)
        return None if covered is None else covered > max(share * self._ratio**2, 1e-4)

    @staticmethod
    def _between(layer: NDArray[Any], axis: int, positions: Floats) -> Floats:
        positions = np.clip(positions, 0, layer.shape[axis] - 1)
        below = positions.astype(int)
        above = np.minimum(below + 1, layer.shape[axis] - 1)
        weight = np.expand_dims(positions - below, 1 - axis)
        return np.asarray(layer.take(below, axis) * (1 - weight) + layer.take(above, axis) * weight)
