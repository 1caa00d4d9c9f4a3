"""Where the nodes of a NetCDF variable lie, and which is nearest to each part of the map."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyproj import CRS, Geod, Transformer
from pyproj.exceptions import ProjError
from scipy.spatial import KDTree

from wetline._arrays import Floats, Ints
from wetline.errors import InputError
from wetline.formats.weather.gridded.fields import coarser
from wetline.scenario.grid import Grid

MAX_NODES = 10_000_000

_LATTICE_ACROSS = 256
_LONE_NODE_DEG = 0.5  # how far a file with a single place reaches
_LONGITUDE = "lon", "longitude", "xlong", "xlon", "nav_lon", "gridlon", "lons"
_LATITUDE = "lat", "latitude", "xlat", "nav_lat", "gridlat", "lats"


@dataclass(frozen=True, slots=True, eq=False)
class Nodes:
    """For each point of a lattice on the map, its node's index along each dimension, or −1."""

    lattice: Grid
    indices: dict[str, Ints]
    up_deg: float = 0.0  # where the file's y axis points, from true north

    def window(self, dimension: str) -> slice:
        found = self.indices[dimension][self.indices[dimension] >= 0]
        return slice(int(found.min()), int(found.max()) + 1)

    def spread(self, window: Floats, grid: Grid) -> Floats:
        """Values in the shape (times, *windows), on a grid of the same map."""
        ratio = grid.cell_size_m / self.lattice.cell_size_m
        at = np.ix_(
            *(
                np.minimum((np.arange(size) + 0.5) * ratio, most - 1).astype(int)
                for size, most in zip(grid.shape, self.lattice.shape, strict=True)
            )
        )
        if not self.indices:
            return np.broadcast_to(window[:, None, None], (len(window), *grid.shape))
        picks = [index[at] - self.window(name).start for name, index in self.indices.items()]
        inside = np.logical_and.reduce([pick >= 0 for pick in picks])
        return np.where(inside, window[:, *(np.maximum(pick, 0) for pick in picks)], np.nan)


def floats(values: Any) -> Floats:
    return np.asarray(np.ma.filled(np.ma.asarray(values, float), np.nan))


def attribute(holder: Any, name: str) -> str:
    return str(holder.getncattr(name)) if name in holder.ncattrs() else ""


def locate(file: Any, variable: Any, time_dimension: str | None, grid: Grid) -> Nodes:
    """Errors name no file."""
    lattice = coarser(grid, _LATTICE_ACROSS)
    lon, lat = lattice.to_lonlat(*np.indices(lattice.shape))
    lons, lats = (_coordinate(file, variable, names) for names in (_LONGITUDE, _LATITUDE))
    if lons is None or lats is None:
        nodes = _projected(file, variable, lattice, lon, lat)
    elif max(lons.size, lats.size) > MAX_NODES and time_dimension not in lons.dimensions:
        cause = f"it has {lons.size:,} nodes, and the limit is {MAX_NODES:,}"
        raise InputError(cause, "Cut it down to the area of the fire.")
    elif lons.ndim == lats.ndim == 1 and lons.dimensions != lats.dimensions:
        across = floats(lons[:])
        across = np.unwrap(across, period=360) if np.isfinite(across).all() else across
        middle = (across[0] + across[-1]) / 2
        along = {lats.dimensions[0]: (floats(lats[:]), lat)}
        along[lons.dimensions[0]] = across, (lon - middle + 180) % 360 - 180 + middle
        nodes = Nodes(
            lattice, {name: _nearest(*pair, _LONE_NODE_DEG) for name, pair in along.items()}
        )
    else:
        nodes = _scattered(lons, lats, time_dimension, lattice, lon, lat)
    if any((index < 0).all() for index in nodes.indices.values()):
        raise _elsewhere()
    return nodes


def _elsewhere() -> InputError:
    return InputError("it does not overlap the map", "Give weather for the area of the fire.")


def _coordinate(file: Any, variable: Any, names: tuple[str, ...]) -> Any:
    fitting = (
        one for one in file.variables.values() if {*one.dimensions} <= {*variable.dimensions}
    )
    named = (
        one for one in fitting if {one.name.lower(), attribute(one, "standard_name")} & {*names}
    )
    return next(named, None)


def _nearest(axis: Floats, wanted: Floats, lone_reach: float) -> Ints:
    if not axis.size or not np.isfinite(axis).all():
        raise InputError("its coordinates have gaps", "Download it again.")
    order = np.argsort(axis)
    nearest = order[np.searchsorted((axis[order][1:] + axis[order][:-1]) / 2, wanted)]
    reach = np.diff(axis[order]).max() if len(axis) > 1 else lone_reach
    return np.where(np.abs(axis[nearest] - wanted) <= reach, nearest, -1)


def _projected(file: Any, variable: Any, lattice: Grid, lon: Floats, lat: Floats) -> Nodes:
    axes = [file.variables.get(name) for name in variable.dimensions]
    x, y = (
        next((one for one in axes if one is not None and _is_axis(one, letter)), None)
        for letter in "xy"
    )
    if x is None or y is None:
        return Nodes(lattice, {})
    mapping = file.variables.get(attribute(variable, "grid_mapping"))
    try:
        named = (
            {} if mapping is None else {name: mapping.getncattr(name) for name in mapping.ncattrs()}
        )
        convert = Transformer.from_crs("EPSG:4326", CRS.from_cf(named), always_xy=True)
    except (ProjError, KeyError, TypeError, ValueError):
        remedy = "Export it with latitude and longitude, or with a grid_mapping."
        raise InputError("it does not say where on the Earth it lies", remedy) from None
    indices = {}
    for axis, wanted in zip((y, x), convert.transform(lon, lat)[::-1], strict=True):
        scale = 1000 if attribute(axis, "units") == "km" else 1
        indices[axis.name] = _nearest(floats(axis[:]) * scale, wanted, 50_000)
    east, north = convert.transform(*lattice.centre)
    step = 0.01 if convert.target_crs and convert.target_crs.is_geographic else 100
    above = convert.transform(east, north + step, direction="INVERSE")
    return Nodes(lattice, indices, float(Geod(ellps="WGS84").inv(*lattice.centre, *above)[0]))


def _is_axis(variable: Any, letter: str) -> bool:
    said = {variable.name.lower(), attribute(variable, "axis").lower()}
    return (
        letter in said or attribute(variable, "standard_name") == f"projection_{letter}_coordinate"
    )


def _scattered(
    lons: Any, lats: Any, time_dimension: str | None, lattice: Grid, lon: Floats, lat: Floats
) -> Nodes:
    """A curved grid with a position for each node, a list of stations, or a single place."""
    if lons.dimensions != lats.dimensions or not lons.size:
        raise InputError("its latitudes and longitudes do not match", "Download it again.")
    names = [name for name in lons.dimensions if name != time_dimension]
    once = tuple(0 if name == time_dimension else slice(None) for name in lons.dimensions)
    across, along = floats(lons[once]), floats(lats[once])

    def flat(lons: Floats, lats: Floats) -> Floats:
        """Degrees of latitude from the middle of the map."""
        east = ((lons - lon.mean() + 180) % 360 - 180) * math.cos(math.radians(lat.mean()))
        return np.stack([east, lats - lat.mean()], axis=-1)

    places, wanted = flat(across, along).reshape(-1, 2), flat(lon, lat)
    near = np.flatnonzero(np.hypot(*places.T) < np.abs(wanted).max() + 4)
    if not near.size:
        raise _elsewhere()
    tree = KDTree(places[near])
    away, found = tree.query(wanted)
    nearest = near[found]
    spacing = tree.query(places[nearest.flat[away.argmin()]], [2])[0][0]
    inside = away <= (spacing if across.ndim > 1 and near.size > 1 else _LONE_NODE_DEG)
    if not inside.any():
        raise _elsewhere()
    each = np.unravel_index(nearest, across.shape) if names else ()
    indices = {name: np.where(inside, index, -1) for name, index in zip(names, each, strict=True)}
    if across.ndim != 2 or len(across) < 2:
        return Nodes(lattice, indices)
    row, col = np.unravel_index(nearest.flat[away.argmin()], across.shape)
    column = places.reshape(*across.shape, 2)[:, col]
    east, north = np.diff(column[max(row - 1, 0) :][:2], axis=0)[0]
    return Nodes(lattice, indices, (math.degrees(math.atan2(east, north)) + 90) % 180 - 90)
