"""How fire behaves in one cell, by whichever system its fuel belongs to.

The work is split by how often it changes: `fuel_table` once for a season, `prepare` once for each
period of weather, and `behave` for each cell.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from wetline._arrays import Floats
from wetline._jit import hot, inner, kernel
from wetline.behavior import fbp, rothermel
from wetline.behavior.conditions import Conditions, Season
from wetline.behavior.fuels import FuelClass
from wetline.behavior.site import Fire, Site, no_fire

__all__ = [
    "PREPARED", "Fire", "Site", "behave", "fire_at", "flame_length_m", "fuel_table", "prepare"
]  # fmt: skip

_OWN_MOISTURE = max(fbp.COLUMNS, rothermel.COLUMNS)  # five columns, 0 where the weather's holds
PREPARED = _OWN_MOISTURE + 5

_FBP, _US = 1, 2  # in column 0, where non-fuel has 0


def fuel_table(
    classes: Sequence[FuelClass],
    season: Season,
    moistures_pct: Mapping[str, Sequence[float]] | None = None,
) -> Floats:
    """The constants of each class, in the shape (classes, PREPARED).

    `moistures_pct` gives US fuel models five moistures of their own; 0 stands for the weather's.
    """
    table = np.zeros((len(classes), PREPARED))
    for row, fuel in zip(table, classes, strict=True):
        if fuel.burns:
            describe = fbp.describe if fuel.system == "fbp" else rothermel.describe
            columns = [_FBP if fuel.system == "fbp" else _US, *describe(fuel, season)]
            row[: len(columns)] = columns
            row[_OWN_MOISTURE:] = (moistures_pct or {}).get(fuel.model, 0)
    return table


@kernel
def prepare(table: Floats, conditions: Conditions, out: Floats) -> None:
    """Fill `out`, of the table's shape, with all that does not depend on the cell."""
    for i in range(table.shape[0]):
        for column in range(PREPARED):
            out[i, column] = table[i, column]
        if table[i, 0] == _FBP:
            fbp.prepare(out, i, conditions)
        elif table[i, 0] == _US:
            rothermel.prepare(out, i, _with_own_moistures(table, i, conditions))


@inner
def _with_own_moistures(table: Floats, i: int, general: Conditions) -> Conditions:
    return Conditions(
        general.ffmc,
        general.bui,
        table[i, _OWN_MOISTURE] or general.moisture_1h_pct,
        table[i, _OWN_MOISTURE + 1] or general.moisture_10h_pct,
        table[i, _OWN_MOISTURE + 2] or general.moisture_100h_pct,
        table[i, _OWN_MOISTURE + 3] or general.moisture_herb_pct,
        table[i, _OWN_MOISTURE + 4] or general.moisture_woody_pct,
    )


@kernel
def behave(prepared: Floats, fuel: int, site: Site) -> Fire:
    """The fire in a cell whose class is row `fuel`."""
    return fire_at(prepared, fuel, site)


@hot
def fire_at(prepared: Floats, fuel: int, site: Site) -> Fire:
    """`behave` for kernels."""
    if prepared[fuel, 0] == _FBP:
        return fbp.behave(prepared, fuel, site)
    if prepared[fuel, 0] == _US:
        return rothermel.behave(prepared, fuel, site)
    return no_fire()


def flame_length_m(intensity_kw_per_m: ArrayLike) -> Floats:
    """Byram's (1959) relation, which understates the flames of a crown fire."""
    return np.asarray(0.0775 * np.asarray(intensity_kw_per_m) ** 0.46)
