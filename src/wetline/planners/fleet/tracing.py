"""Lays a rough line on the ground: along roads, round houses, and from one barrier to the next."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from wetline._arrays import Bools, Floats, Ints
from wetline.fire import records as r
from wetline.model.state import Cell
from wetline.planners.fleet.situation import Settlement, Situation
from wetline.scenario.lines import rasterise
from wetline.suppression.flood import flood

_LEG_M = 700.0
_ROAD_TOLL, _BARRIER_TOLL = 0.25, 0.1
_SHORTEST_M = 80.0
_BRIDGED_M = 120.0  # A line goes straight on over a patch of rock that is no wider.
_CLEARANCE_M, _LONGEST_RING_M = 60.0, 7000.0


class Tracer:
    """A piece is an array (n, 2) of touching cells that need line."""

    def __init__(self, situation: Situation) -> None:
        self._situation, self._cell_m, packed = situation, situation.cell_m, situation.packed
        self._traits = packed.map.ground["traits"].reshape(packed.shape)
        self._fuel = packed.map.ground["fuel"].reshape(packed.shape)
        rates = packed.roster.rates[:, :, 1].sum(axis=0) + 1e-9
        self._effort = np.sqrt(np.median(rates) / rates)

    @cached_property
    def _done(self) -> Bools:
        """Burned or lined already."""
        done, state = np.zeros(self._traits.shape, bool), self._situation.state
        done.flat[state.cells] = done.flat[state.line_cells] = True
        return done

    def is_built_on(self, at: tuple[slice, ...] | tuple[Ints, ...]) -> Bools:
        packed = self._situation.packed
        buildings, built = packed.scenario.values.buildings, packed.stakes.worth[at] > 0
        return np.asarray(built if buildings is None else built | (buildings[at] > 0))

    def ring(self, settlement: Settlement, tight: bool = True) -> list[Ints]:
        """Round a settlement, or nothing if that is too large to ring."""
        stride = self._situation.rehearsal.stride
        clearance = max(_CLEARANCE_M / self._cell_m, 1.2 * stride, 1.6)
        hull = shapely.MultiPoint(settlement.cells).convex_hull
        slack = max(1.5, (50 if tight else 200) / self._cell_m)
        outline = hull.buffer(clearance + slack * (0.3 if tight else 0.8), quad_segs=3).exterior
        if outline.length * self._cell_m > _LONGEST_RING_M:
            return []
        guide = shapely.get_coordinates(outline.segmentize(2.0))
        return self.trace(
            np.clip(guide, 0, np.subtract(self._traits.shape, 1)),
            slack,
            hull.buffer(clearance - 0.8),
        )

    def trace(
        self, guide: Floats, slack: float, keep_out: shapely.Geometry | None = None
    ) -> list[Ints]:
        """Within `slack` cells of a closed or open guide. Where there is no way, nothing."""
        along = np.append(0, np.hypot(*np.diff(guide, axis=0).T).cumsum())
        legs = max(math.ceil(along[-1] * self._cell_m / _LEG_M), 4)
        marks = np.unique(along.searchsorted(np.linspace(0, along[-1], legs + 1)))
        cells: list[Cell] = []
        for first, last in pairwise(marks.tolist()):
            closes = last == marks[-1] and bool((guide[0] == guide[-1]).all()) and bool(cells)
            ends = (cells[-1] if cells else None), (cells[0] if closes else None)
            if not (leg := self._leg(guide[first : last + 1], slack, keep_out, *ends)):
                return []
            cells += leg[1:] if cells else leg
        return self.pieces(_without_spurs(cells))

    def _leg(
        self,
        guide: Floats,
        slack: float,
        keep_out: shapely.Geometry | None,
        start: Cell | None,
        end: Cell | None,
    ) -> list[Cell]:
        low = np.maximum(np.floor(guide.min(axis=0) - 3 * slack - 1), 0).astype(int)
        high = np.minimum(np.ceil(guide.max(axis=0) + 3 * slack + 2), self._traits.shape).astype(
            int
        )
        part = np.s_[low[0] : high[0], low[1] : high[1]]
        places, traits = np.indices(high - low).reshape(2, -1).T + low, self._traits[part]
        dense = np.array(rasterise([(round(row), round(col)) for row, col in guide]))
        dense = dense[:: max(int(slack / 2), 1)]
        off = np.sqrt(np.square(places[:, None] - dense).sum(axis=2).min(axis=1)).reshape(
            traits.shape
        )
        toll = np.where(traits & r.ROAD, _ROAD_TOLL, self._effort[self._fuel[part]])
        toll[(traits & (r.BURNS | r.TOWN) == 0) | self._done[part]] = _BARRIER_TOLL
        barred = self.is_built_on(part) | (traits & r.CLOSED > 0)
        if keep_out is not None:
            barred |= shapely.contains_xy(keep_out, *places.T).reshape(traits.shape)
        toll = np.where(barred, np.inf, toll + 0.3 * (off / slack) ** 4)

        def best_near(place: Floats, given: Cell | None) -> int:
            away = np.hypot(*(places - (place if given is None else given)).T)
            return int((away if given else toll.reshape(-1) + 0.5 * (away / slack) ** 2).argmin())

        source, target = np.full(traits.shape, np.inf), best_near(guide[-1], end)
        source.flat[best_near(guide[0], start)] = 0.0
        found = flood(source, toll)
        if found.value[target] == math.inf:
            return []
        return [(row, col) for row, col in places[found.way_back(target)[::-1]].tolist()]

    def pieces(self, cells: list[Cell]) -> list[Ints]:
        """The runs of a path that need line. A closed one is opened at a barrier, if it has any."""
        path = np.array(cells).reshape(-1, 2)
        under = tuple(path.T)
        traits, built = self._traits[under], self.is_built_on(under)
        needed = (traits & r.BURNS > 0) & ~self._done[under] & ~built
        stops = ~needed & ((traits & (r.WATER | r.BURNS | r.TOWN) > 0) | built)
        ground = (traits & (r.WATER | r.TOWN) == 0) & ~built
        if len(path) > 2 and cells[0] == cells[-1] and not needed.all():
            turn = np.roll(np.arange(len(path) - 1), -int((2 * stops + ~needed).argmax()))
            turn = np.append(turn, turn[0])
            path, needed, stops, ground = path[turn], needed[turn], stops[turn], ground[turn]
        at = np.flatnonzero(needed)
        broken = (np.diff(at) - 1) * self._cell_m > _BRIDGED_M
        broken |= np.diff(stops.cumsum()[at]) > 0
        found = []
        for run in np.split(at, np.flatnonzero(broken) + 1) if len(at) else ():
            first = run[0] - (run[0] > 0 and ground[run[0] - 1])  # It ties into its anchors.
            last = run[-1] + (run[-1] + 1 < len(path) and ground[run[-1] + 1])
            found.append(path[first : last + 1])
        return [piece for piece in found if (len(piece) - 1) * self._cell_m >= _SHORTEST_M]

    def corners(self, cells: Ints) -> tuple[Cell, ...]:
        """As few as keep the line on its road, and off houses and water."""
        if len(cells) < 3:
            return tuple((row, col) for row, col in cells.tolist())
        roads = (self._traits[tuple(cells.T)] & r.ROAD > 0).sum()
        for tolerance in (1.5, 0.8, 0.0):
            points = shapely.get_coordinates(shapely.LineString(cells).simplify(tolerance))
            corners = tuple((row, col) for row, col in points.astype(int).tolist())
            fine = shapely.get_coordinates(shapely.LineString(corners).segmentize(0.2))
            under = tuple(np.concatenate([np.rint(fine).astype(int), rasterise(corners)]).T)
            wet = self._traits[under] & (r.WATER | r.BURNS | r.CLOSED)
            clear = not (
                self.is_built_on(under).any() or (wet == r.WATER).any() or (wet & r.CLOSED).any()
            )
            if (
                clear
                and (self._traits[tuple(np.transpose(rasterise(corners)))] & r.ROAD > 0).sum()
                >= roads
            ):
                break
        return corners


def _without_spurs(cells: list[Cell]) -> list[Cell]:
    """Where two legs meet, one may come back along the other."""
    kept: list[Cell] = []
    for cell in cells:
        recent = kept[-min(12, len(cells) // 3) :] if len(cells) > 8 else []
        if cell in recent:
            del kept[len(kept) - len(recent) + recent.index(cell) :]
        kept.append(cell)
    return kept
