"""Reading layers of slope and aspect. Where they cannot be made to fit the heights, those count."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats
from wetline.errors import InputError
from wetline.formats.build.job import BuildJob
from wetline.formats.build.slope import (
    ASPECT_UNITS,
    LEAST_ALIGNMENT,
    MOST_MISMATCH,
    SLOPE_UNITS,
    Implied,
)
from wetline.formats.gis import align, lengths, names, roles
from wetline.formats.gis.raster import Raster
from wetline.scenario.grid import Grid

_SLOPE_WORDS = {
    "percent": "slpp|percent|pct|perc",
    "degrees": "slpd|deg|degrees?",
    "radians": "rad|radians?",
}
_LCP_ASPECTS = {"0": "classes", "1": "from-east", "2": "degrees"}


class InclineMatch(NamedTuple):
    grid: Grid
    implied: Implied


def height_unit(job: BuildJob, slope: Raster, comparison: InclineMatch, assumed: str) -> str | None:
    """Feet for metres or the reverse, if only that gives the slopes of this layer."""
    values = _slopes(job, slope, comparison.grid)
    units = [job.inputs.relief.slope_unit] if job.inputs.relief.slope_unit else _possible(values)
    other = "m" if assumed == "ft" else "ft"
    as_assumed, otherwise = (
        min(
            comparison.implied.scaled(lengths.METRES[height]).mismatch(SLOPE_UNITS[unit][1](values))
            for unit in units
        )
        for height in (assumed, other)
    )
    better = otherwise < min(MOST_MISMATCH / 2, as_assumed / 2, as_assumed - 0.1)
    return other if better and _is_varied(values, comparison, other) else None


def _is_varied(values: Floats, comparison: InclineMatch, unit: str) -> bool:
    """Enough steep ground is left in that unit for the likeness to mean anything."""
    return comparison.implied.scaled(lengths.METRES[unit]).mismatch(np.zeros_like(values)) > 1


def slope_pct(
    job: BuildJob, raster: Raster, grid: Grid, comparison: InclineMatch | None = None
) -> Floats | None:
    """With NaN for gaps, or None if the heights are to count in its place."""
    values = _slopes(job, raster, grid, "" if comparison else "the ground there is flat")
    possible, given = _possible(values), job.inputs.relief.slope_unit
    if given and given not in possible:
        cause = f"its slope reaches {np.nanmax(values):g}, which cannot be {given}"
        raise InputError(cause, "Check --slope-unit, and its no-data value.", raster.label)
    stated = _stated(raster)
    unit = given or (stated if stated in possible else None)
    basis = "as --slope-unit says" if given else "as the file says"
    if comparison:
        sample = values if comparison.grid == grid else _slopes(job, raster, comparison.grid)
        off = {one: comparison.implied.mismatch(SLOPE_UNITS[one][1](sample)) for one in possible}
        best = min(off, key=off.__getitem__)
        if not given and (unit is None or off[unit] > MOST_MISMATCH):
            if unit and off[best] <= MOST_MISMATCH:
                job.warnings.append(
                    f"{raster.label} says {unit}, but the heights show it is in {best}."
                )
            unit, basis = best, "as the heights show"
        assert unit is not None
        if off[unit] > MOST_MISMATCH and not _counts_anyway(job, "slope", raster):
            return None
        basis += f"; it is within {off[unit]:.0%} of the slope of the heights"
    elif unit is None:
        unit, basis = _without_evidence(job, raster, values, possible)
    job.tell("Slope", raster.label, f"read in {unit}, {basis}")
    return SLOPE_UNITS[unit][1](values)


def aspect_deg(
    job: BuildJob, raster: Raster, grid: Grid, comparison: InclineMatch | None = None
) -> tuple[Floats, Bools] | None:
    """From the grid's up, with NaN for gaps and flat ground, and which cells are flat."""
    values, given = job.resample(raster, grid, "nearest"), job.inputs.relief.aspect_unit
    radians = 0 < np.nanmax(values) <= 6.29 and (np.nan_to_num(values) % 1).any()
    usual = _LCP_ASPECTS.get(
        raster.band.tags.get("ASPECT_UNIT", ""), "radians" if radians else "degrees"
    )
    norths = {"true north": -grid.up_azimuth_deg, "the map's north": align.turn_deg(raster, grid)}
    unit, north = given or usual, "true north"
    basis = "as --aspect-unit says" if given else "which no heights confirm"
    if comparison:
        sample = (
            values if comparison.grid == grid else job.resample(raster, comparison.grid, "nearest")
        )
        units = (
            [given]
            if given
            else [
                usual,
                *(
                    one
                    for one in ASPECT_UNITS
                    if one != usual and (radians or "radians" not in one)
                ),
            ]
        )
        azimuths = {one: ASPECT_UNITS[one].azimuth_deg(sample) for one in units}
        fits = {
            (one, where): fit
            for one in units
            for where, turn in norths.items()
            if (fit := comparison.implied.alignment(azimuths[one] + turn)) is not None
        }
        if fits:
            unit, north = max(fits, key=lambda key: round(fits[key], 4))
            if fits[unit, north] < LEAST_ALIGNMENT and not _counts_anyway(job, "aspect", raster):
                return None
            off_deg = np.degrees(np.arccos(np.clip(fits[unit, north], -1, 1)))
            basis = basis if given else "as the heights show"
            basis += f"; it is within {off_deg:.0f}° of theirs"
    elif not given and names.has_word(roles.name_of(raster), "saz"):
        job.warnings.append(
            f"The aspect {raster.label} is read as facing downhill. If not, give --aspect-unit."
        )
    job.tell("Aspect", raster.label, f"read as {ASPECT_UNITS[unit].words} ({north}), {basis}")
    azimuth = (ASPECT_UNITS[unit].azimuth_deg(values) + norths[north]) % 360
    return azimuth, np.isnan(azimuth) & np.isfinite(values)


def _counts_anyway(job: BuildJob, role: str, raster: Raster) -> bool:
    """What becomes of a layer that does not fit the heights."""
    if job.inputs.given(f"{role}_unit"):
        job.warnings.append(
            f"The {role} {raster.label} does not fit the elevation, but is used as given."
        )
        return True
    cause = f"it fits the elevation in no unit of {role}"
    if job.inputs.given(role):
        raise InputError(
            cause, f"Leave it out, or give --{role}-unit to use it anyway.", raster.label
        )
    job.warnings.append(
        f"{raster.label}: {cause}, so slope and aspect are taken from the elevation. Check "
        f"--elevation-unit, or give --{role}-unit to use it anyway."
    )
    return False


def _slopes(job: BuildJob, raster: Raster, grid: Grid, otherwise: str = "") -> Floats:
    values = job.resample(raster, grid, "nearest", otherwise)
    if np.nanmax(values) == 255 and (values[values < 255] <= 90).all():  # a byte's mark for gaps
        values[values == 255] = np.nan
    return values.clip(min=0)


def _possible(values: Floats) -> list[str]:
    return [unit for unit, (most, _) in SLOPE_UNITS.items() if not (values > most).any()]


def _stated(raster: Raster) -> str | None:
    about = f"{raster.band.tags.get('SLOPE_UNIT_NAME', '')} {raster.band.unit}".replace("%", "pct")
    for text in (about, roles.name_of(raster)):
        if found := [unit for unit, words in _SLOPE_WORDS.items() if names.has_word(text, words)]:
            return found[0]
    return None


def _without_evidence(
    job: BuildJob, raster: Raster, values: Floats, possible: list[str]
) -> tuple[str, str]:
    if len(possible) == 1 or not np.nanmax(values):
        return "percent", f"since it reaches {np.nanmax(values):g}"
    if roles.is_landscape(raster):
        return "degrees", "as is usual in a landscape file"
    if (aspect := job.raster("aspect")) and names.has_word(roles.name_of(aspect), "saz"):
        return "percent", "as Cell2Fire has it"
    cause = f"its slope reaches {np.nanmax(values):g}, in a unit that nothing tells"
    remedy = f"Give --slope-unit {' or '.join(possible)}, or --elevation."
    raise InputError(cause, remedy, raster.label)
