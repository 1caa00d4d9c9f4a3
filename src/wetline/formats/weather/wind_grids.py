"""WindNinja's grids of speed and direction, as what the terrain makes of a general wind."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.gis.align import resample
from wetline.formats.gis.raster import open_raster
from wetline.scenario.grid import Grid
from wetline.scenario.weather import WindGrid

_NAME = re.compile(r"(.*)_(vel|ang)\.(asc|tiff?)", re.IGNORECASE)
_GENERAL = re.compile(r"_(\d{1,3})_\d+_(?:.*_)?\d+(?:m|ft)$")  # direction, speed, cell size


def is_wind_grid(path: Path) -> bool:
    return _NAME.fullmatch(path.name) is not None


def pair_of(path: Path) -> tuple[Path, Path]:
    """The files of speed and of direction, given either."""
    stem = path.stem[:-4]
    found = {file.name.lower(): file for file in path.parent.glob("*")}
    names = [f"{stem}_{part}{path.suffix}" for part in ("vel", "ang")]
    for name in names:
        if name.lower() not in found:
            raise InputError(f"{name} is missing", "WindNinja's grids come in pairs.", path)
    return found[names[0].lower()], found[names[1].lower()]


def general_direction(path: Path) -> float | None:
    """The wind that WindNinja was given, which it writes into the name."""
    match = _GENERAL.search(path.stem[:-4])
    return float(match[1]) if match else None


def read_wind_grid(speed_path: Path, direction_path: Path, grid: Grid) -> tuple[WindGrid, str]:
    """Speeds count against their mean on the map, so neither their unit nor height matters."""
    speed, direction = _on_grid(speed_path, grid), _on_grid(direction_path, grid)
    covered = np.isfinite(speed) & np.isfinite(direction)
    if not covered.any():
        raise InputError("it holds no wind on the map", "Run WindNinja again.", speed_path)
    if speed[covered].min() < 0 or not speed[covered].any():
        raise InputError("its speeds are negative or all 0", "Run WindNinja again.", speed_path)
    if np.abs(direction[covered]).max() > 360:
        raise InputError("it holds directions above 360°", "Run WindNinja again.", direction_path)
    general = general_direction(speed_path)
    if general is None:
        mean = np.sum(speed[covered] * np.exp(1j * np.radians(direction[covered])))
        general = round(float(np.degrees(np.angle(mean))), 1) % 360
    turn = np.where(covered, (direction - general + 180) % 360 - 180, 0).astype(np.float32)
    factor = np.where(covered, speed / speed[covered].mean(), 1).astype(np.float32)
    account = (
        f"{speed_path.name}: a wind grid for wind from {general:g}°, on {covered.mean():.0%} of "
        f"the map, with {factor.min():.1f} to {factor.max():.1f} times the general speed."
    )
    return WindGrid(general, turn, factor), account


def _on_grid(path: Path, grid: Grid) -> Floats:
    raster = open_raster(path)
    if raster.crs is None:
        raise InputError("it has no CRS", "Put its .prj file beside it.", path)
    return resample(raster, grid, "nearest")  # Directions cannot be averaged across north.
