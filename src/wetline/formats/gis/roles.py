"""What a raster is for: from its bands' own names, its values, and last its file's name."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from wetline._arrays import Floats
from wetline.errors import InputError
from wetline.formats.gis import legends, names
from wetline.formats.gis.names import FoundRole
from wetline.formats.gis.raster import Raster

# The order of FARSITE's themes, which landscape GeoTIFFs keep.
_LANDSCAPE = (
    *("elevation", "slope", "aspect", "fuel"),
    *("canopy_cover", "canopy_height", "canopy_base", "canopy_density"),
)
# What nearly all of a layer's values lie within, in any of its units.
_RANGES = {"slope": (-1, 400), "aspect": (-360, 361), "canopy_cover": (-1, 255), "red": (-1e4, 7e4)}
_RANGES |= dict.fromkeys(("curing", "percent_conifer", "percent_dead_fir"), (-1, 255))
_MOST_CLASSES = 250


def name_of(raster: Raster) -> str:
    """All that a layer is called. The file's name says nothing of one band among several."""
    stem = "" if len(raster.bands) > 1 else raster.source.path.stem
    return f"{stem} {raster.band.description}".strip()


def is_landscape(raster: Raster) -> bool:
    """Whether it has FARSITE's themes in FARSITE's order. More may follow them."""
    if raster.driver == "LCP":
        return True
    count = len(raster.bands)
    named = [names.claims(band.description, names.RASTERS) for band in raster.bands]
    pairs = list(zip(named, _LANDSCAPE[: 8 if count >= 8 else 5], strict=False))
    if count < 5 or count == 6 or any(one and one[0].role != usual for one, usual in pairs):
        return False
    return any(named) or all(
        _can_be(_LANDSCAPE[at], raster.with_band(at + 1).glance()) for at in (1, 2, 3)
    )


def findings(raster: Raster, places: Collection[str] = ()) -> list[tuple[FoundRole, Raster]]:
    """Each band and its role. `places` are words that name the place."""
    themes = _LANDSCAPE[: 8 if len(raster.bands) >= 8 else 5] if is_landscape(raster) else ()
    bands = [raster.with_band(band.number) for band in raster.bands]
    placed = [FoundRole(theme, "its place among a landscape's bands") for theme in themes]
    # FARSITE's duff and coarse wood, and whatever FlamMap adds, never replace a theme.
    rest = [_finding(band, places) for band in bands[len(themes) :]]
    rest = [FoundRole(None) if one.role in themes else one for one in rest]
    return list(zip(placed + rest, bands, strict=True))


def layers_in(raster: Raster) -> list[tuple[str | None, Raster]]:
    return [(finding.role, band) for finding, band in findings(raster)]


def band_for(raster: Raster, role: str) -> Raster:
    """The band that plays a role, unless the user named one."""
    if len(raster.bands) == 1 or raster.source.part:
        return raster
    for found, layer in layers_in(raster):
        if found == role:
            return layer
    cause = f"it has {len(raster.bands)} bands, and none is named as {role.replace('_', ' ')}"
    raise InputError(cause, f"Name one, as in {raster.source}#1.", raster.source)


def _finding(raster: Raster, places: Collection[str]) -> FoundRole:
    stem = raster.source.path.stem if len(raster.bands) == 1 else ""
    own = names.claims(raster.band.description, names.RASTERS, places)
    claims = own + names.claims(stem, names.RASTERS, places)
    certain = len({claim.role for claim in claims}) == 1 and claims[0].firm
    values = raster.glance() if claims and not certain else None
    for claim in claims:
        if values is None or _can_be(claim.role, values):
            where = "its band's name" if claim in own else "its name"
            return FoundRole(claim.role, f"{claim.word!r} in {where}")
    return FoundRole(None)


def _can_be(role: str, values: Floats) -> bool:
    values = values[np.isfinite(values)]
    if not values.size:
        return True
    if role == "fuel":
        return not (values % 1).any() and np.unique(values).size <= _MOST_CLASSES
    low, high = _RANGES.get(role, (-np.inf, np.inf))
    return bool(low <= np.percentile(values, 2) and np.percentile(values, 98) <= high)


def holds_fuel_codes(raster: Raster, system: str | None) -> bool:
    """Whether its values are the codes of `system`, or codes that only the 40 US models have."""
    values = raster.glance()
    codes = set(np.unique(values[np.isfinite(values)]).tolist()) - {0}
    fitting = legends.systems_that_fit(codes) if 0 < len(codes) <= _MOST_CLASSES else []
    return (
        system in fitting and codes != {1} if system else fitting == ["fbfm40"] and len(codes) > 2
    )


def holds_heights(raster: Raster) -> bool:
    """Whether it is a smooth surface, with more levels and relief than a map of classes has."""
    values = raster.glance()
    known = values[np.isfinite(values)]
    if known.size < values.size / 2 or min(values.shape) < 3 or np.unique(known).size < 30:
        return False
    low, middle, high = np.percentile(known, [5, 50, 95])
    steps = abs(np.diff(values, 2, axis=0))
    smooth = np.nanmean(steps) < 0.05 * (high - low) if np.isfinite(steps).any() else False
    return bool(smooth and low > -500 and 100 < middle < 6000)
