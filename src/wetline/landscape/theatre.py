"""Where ground units can go from one state, and by when they must have left.

All of it follows from forecasts of the unfought fire, never from the weather that a run will meet.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.fire import records as r
from wetline.fire.surface import Map
from wetline.fire.window import Window
from wetline.landscape.state import FireState
from wetline.scenario.resource_types import ResourceType
from wetline.suppression import units as u
from wetline.suppression.filters import spread_out
from wetline.suppression.flood import Flood, flood

DANGER_KW_PER_M = 2000.0  # flames of about 2.5 m, which nobody on the ground can work beside
ESCAPE_KMH = 3.0  # on foot and on the flat, whatever the unit drives
_REFUGE_RADIUS_M = 100.0  # a smaller pocket within dangerous fire is no refuge
_PAD_M = 2000.0
_MOST_NODES = 40_000
_SAFE = -1e9


class Theatre:
    """Arrays are (rows, columns) of `window`. The first forecast is in the stated weather."""

    def __init__(
        self,
        ground: Map,
        state: FireState,
        forecasts: Sequence[FireState],
        include: Ints,
        margin_minutes: float,
        escape_kmh: float,
    ) -> None:
        status, known = ground.status[0], len(state.cells)
        cells = np.concatenate([include, *(forecast.cells for forecast in forecasts)])
        pad = math.ceil(_PAD_M / status["cell_m"])
        self.window = window = Window.around(cells, state.shape, pad, _MOST_NODES)
        self.node_m = float(window.stride * status["cell_m"])
        self.centres = window.centres()

        flags = ground.ground["traits"][window.cells()]
        self.road = (flags & r.ROAD).any(axis=2)
        self.closed = (flags & r.CLOSED).any(axis=2)
        self._water = ((flags & r.WATER) > 0).mean(axis=2) > 0.5
        self.slope = ground.slope_at(self.centres).astype(np.float64)
        self.drag = 1 + (self.slope / u.HALVING_SLOPE) ** 2
        self.road_m = self._distance_to_road()

        likely = forecasts[0].front.burns[known:]
        self.fire_minute = np.minimum(
            window.least(likely["cell"], likely["minute"]),
            window.least(state.burning_cells, -math.inf),
        )
        ahead = np.concatenate([forecast.front.burns[known:] for forecast in forecasts])
        fierce = ahead[ahead["intensity"] > DANGER_KW_PER_M]
        radius = max(round(_REFUGE_RADIUS_M / self.node_m), 1)
        danger = window.least(fierce["cell"], fierce["minute"])
        self.danger_minute = spread_out(spread_out(danger, radius, np.minimum), radius, np.maximum)
        self._plan_escapes(margin_minutes, escape_kmh)
        self._journeys: dict[tuple[str, int, float], Flood] = {}

    def _distance_to_road(self) -> Floats:
        found = flood(np.where(self.road, 0.0, np.inf), np.full(self.window.shape, self.node_m))
        return found.value.reshape(self.window.shape)

    def _plan_escapes(self, margin_minutes: float, escape_kmh: float) -> None:
        """The latest minute at which a unit can leave each node and keep the margin all the way."""
        walk = self.node_m * 0.06 / escape_kmh * np.where(self.road, 1.0, self.drag)
        walk[self._water & ~self.road] = np.inf
        refuge = np.isinf(self.danger_minute) & np.isfinite(walk)
        found = flood(np.where(refuge, _SAFE, np.inf), walk, margin_minutes - self.danger_minute)
        leave_by = np.where(found.value < _SAFE / 2, np.inf, -found.value)
        leave_by[np.isinf(self.danger_minute).reshape(-1)] = np.inf
        self.leave_by = leave_by.reshape(self.window.shape)

        self.nodes = nodes = np.zeros(leave_by.size + 1, u.NODE)
        nodes[-1]["leave_by"], nodes[-1]["road_m"], nodes[-1]["escape"] = np.inf, np.inf, -1
        inside = nodes[:-1]
        inside["leave_by"], inside["escape"] = leave_by, found.previous
        inside["road_m"], inside["cell"] = self.road_m.reshape(-1), self.centres.reshape(-1)
        walk = np.where(np.isfinite(walk), walk, walk[np.isfinite(walk)].max(initial=1.0))
        inside["escape_minutes"] = (walk.reshape(-1) + walk.reshape(-1)[found.previous]) / 2

    def node_of(self, cell: int) -> int:
        return int(self.window.nodes_of(np.array([cell]))[0])

    def toll(self, kind: ResourceType) -> Floats:
        """Minutes to cross each node, infinite where this type cannot go."""
        toll = self.node_m * 0.06 / kind.off_road_kmh * self.drag
        toll[self._water | (self.slope > kind.max_uphill_pct / 100)] = np.inf
        if kind.road_reach_m is not None:
            toll[self.road_m > kind.road_reach_m] = np.inf
        toll[self.road] = self.node_m * 0.06 / kind.speed_kmh
        toll[self.closed] = np.inf
        return toll

    def journeys(self, kind: ResourceType, cell: int, minute: float) -> Flood:
        """When a unit that sets off from `cell` reaches each node, safely and not through fire."""
        key = (kind.name, self.node_of(cell), minute)
        if key not in self._journeys:
            start, toll = np.full(self.window.shape, np.inf), self.toll(kind)
            start.flat[key[1]] = minute
            dead_end = np.where(np.isfinite(toll), self.fire_minute, -np.inf)
            self._journeys[key] = flood(start, toll, ceiling=self.leave_by, dead_end=dead_end)
        return self._journeys[key]

    def escape_from(self, cell: int) -> list[int]:
        """The cells of the way out, or none if `cell` is in no danger."""
        node, route = self.node_of(cell), []
        while (node := int(self.nodes["escape"][node])) >= 0:
            route.append(int(self.nodes["cell"][node]))
        return [cell, *route] if route else []
