"""Why a fire stays where it was lit."""

from __future__ import annotations

import numpy as np

from wetline.landscape import carry, draws
from wetline.landscape.packed import PackedScenario


def why_no_spread(packed: PackedScenario) -> str:
    scenario, ignitions = packed.scenario, packed.ignitions
    if not len(ignitions):
        return "No ignition lies on fuel that has not burned already."
    minute = float(ignitions["since"].min())
    if minute >= scenario.end_minute:
        return "The first ignition comes after the end of the run."
    state = draws.unfought(packed, draws.stated(packed), carry.initial(packed), minute)
    targets = np.unique(state.front.rays["target"])
    if not len(targets):
        return "It is surrounded by water, non-fuel or ground that has burned already."
    if not len(state.open_rays):
        return "It is surrounded by roads, which hold a fire this mild."
    fastest = min(
        1 / float(draws.rates(packed, minute, cells)[0].min()) for cells in (state.cells, targets)
    )
    kinds = np.unique(packed.map.ground["fuel"][np.concatenate([state.cells, targets])])
    fuels = ", ".join(sorted({scenario.terrain.classes[kind].model for kind in kinds}))
    if fastest == 0:
        return f"The fuel there ({fuels}) is too wet or too green to carry fire in this weather."
    return (
        f"The fuel there ({fuels}) burns at {fastest:.2g} m/min at most, too slowly to cross a "
        f"cell of {scenario.grid.cell_size_m:g} m in {scenario.hours:g} h. Check the moisture, "
        "the curing and the wind, or use smaller cells."
    )
