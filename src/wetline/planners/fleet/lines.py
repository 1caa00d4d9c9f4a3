"""Proposes indirect lines across the fire's way, by the mildest ground and between anchors."""

from __future__ import annotations

import math

import numpy as np
import shapely

from wetline._arrays import Floats
from wetline.fire import records as r
from wetline.fire.window import Window
from wetline.landscape.state import FireState
from wetline.model.state import Cell
from wetline.planners.fleet.situation import Situation
from wetline.suppression.flood import flood

_MOST_NODES = 4000
_SAMPLES = 12
_WALK, _BREACH = 0.1, 5.0  # tolls, where building a line that holds costs 1


class Surveyor:
    """Works on a coarse window of all that the unfought fire may reach."""

    def __init__(self, situation: Situation, rng: np.random.Generator) -> None:
        self._situation, self._rng = situation, rng
        state, ground = situation.state, situation.landscape.packed.map
        ahead = [end.cells[len(state.cells) :] for end in situation.dispatcher.forecasts]
        cells = np.concatenate([state.open_rays["target"], *ahead])
        self._window = window = Window.around(cells, state.shape, 4, _MOST_NODES)
        flags = ground.ground["traits"][window.cells()]
        self._fuel = (flags & r.BURNS > 0).mean(axis=2)
        lasting = state.front.marks[state.front.marks["until"] == math.inf]
        self._fuel[np.isfinite(window.least(lasting["cell"], 0.0))] = 0
        self._closed = (flags & r.CLOSED).any(axis=2)
        self._centres = situation.positions(window.centres().reshape(-1))
        self._slope = ground.slope_at(window.centres())

    def line(self, end: FireState, victim: Cell, crew: list[int]) -> tuple[Cell, ...] | None:
        """Corners of a line that `crew` could build to keep the fire of `end` from `victim`."""
        situation, window, rng = self._situation, self._window, self._rng
        kind, burns = situation.types[crew[0]], end.front.burns
        ready = situation.dispatcher.start_of(crew[0])[1] + (20 if kind.moves == "ground" else 5)
        arrival = window.least(burns["cell"], burns["minute"])
        heat = -window.least(burns["cell"], -burns["intensity"])
        risk = np.interp(heat, (kind.holds_kw_per_m, kind.fails_kw_per_m), (0.0, 1.0))
        toll = _WALK + self._fuel * (1 + _BREACH * risk)
        toll[(arrival < ready) | self._closed] = np.inf
        if kind.moves == "ground":
            toll[self._slope > kind.max_sidehill_pct / 100] = np.inf

        origin = self._node(situation.edge[np.hypot(*(situation.edge - victim).T).argmin()])
        way = self._node(np.array(victim)) - origin
        spots = np.rint(origin + rng.random((_SAMPLES, 1)) * way).astype(int)
        spots = np.clip(spots, 0, np.subtract(window.shape, 1))
        tolls = toll[spots[:, 0], spots[:, 1]] * rng.lognormal(0, 0.7, _SAMPLES)
        if tolls.min() == math.inf:
            return None
        row, col = spots[tolls.argmin()]

        start = np.full(window.shape, np.inf)
        start[row, col] = 0
        found = flood(start, toll)
        cost = found.value
        hours = (min(arrival[row, col] + 60, end.minute) - ready) / 60
        budget = sum(map(situation.metres_per_hour, crew)) * hours * rng.uniform(0.3, 1.2)
        reach = max(budget / (situation.cell_m * window.stride) / 2, 1.5)
        # Each wing runs sideways, and ends where it gets most clear of the fire for its cost.
        rows, cols = np.indices(window.shape).reshape(2, -1) - np.array([[row], [col]])
        turn = math.atan2(*way) + rng.normal(0, 0.3)
        sideways = rows * math.cos(turn) - cols * math.sin(turn)
        onwards = rows * math.sin(turn) + cols * math.cos(turn)
        anchored = ((self._fuel < 0.5) | np.isinf(arrival)).reshape(-1) * rng.uniform(0, reach)
        wings = []
        for side in (1, -1):
            merit = side * sideways + rng.normal(0, 0.5) * onwards - 0.4 * cost + anchored
            allowed = (side * sideways >= 0) & (cost <= reach * rng.uniform(0.7, 2.5))
            wings.append(found.way_back(int(np.where(allowed, merit, -np.inf).argmax())))
        nodes = wings[0] + wings[1][-2::-1]
        if len(nodes) < 2:
            return None
        simple = shapely.LineString(self._centres[nodes]).simplify(0.7 * window.stride)
        return tuple((int(down), int(right)) for down, right in simple.coords)

    def _node(self, cell: Floats) -> Floats:
        return np.asarray(
            (cell - np.array([self._window.top, self._window.left])) / self._window.stride
        )
