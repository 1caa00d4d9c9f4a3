"""Why a unit has no order."""

from __future__ import annotations

import numpy as np

from wetline.landscape.assignments import Rationale
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.suppression.blocks import blocks_of


def why(packed: PackedScenario, state: FireState, free: FireState, number: int) -> Rationale:
    """`free` is the end of the unfought fire."""
    kind, unit, end = packed.roster.types[number], packed.roster.units[number], free.minute
    if state.deployment.caught[number]:
        return Rationale("unable", cause="caught")
    if not len(state.open_rays):
        return Rationale("reserve", cause="no_fire")
    if unit.available_minute >= packed.scenario.end_minute:
        return Rationale("unable", cause="unavailable")
    if kind.moves == "air":
        weather = packed.climate.stated
        first, last = weather["minute"].searchsorted(
            [max(state.minute, unit.available_minute), end], "right"
        )
        weather = weather[max(first - 1, 0) : last]
        windy = weather["wind_kmh"] >= kind.max_wind_kmh
        if (windy | ((weather["dark"] > 0) & (not kind.flies_at_night))).all():
            return Rationale("unable", cause="wind" if windy.any() else "dark")
    elif kind.moves == "ground" and kind.road_reach_m is not None:
        cols, setting = packed.shape[1], packed.setting
        cells = np.concatenate([state.open_sides, free.cells[len(state.cells) :]])
        roads = setting.blocks["road"][blocks_of(cells, cols, setting.layout[0])]
        away = np.hypot(*np.subtract(np.divmod(cells, cols), np.divmod(roads, cols)))
        if not (away[roads >= 0] * packed.grid.cell_size_m <= kind.road_reach_m).any():
            return Rationale("unable", cause="off_road")
    return Rationale("reserve", cause="no_gain")
