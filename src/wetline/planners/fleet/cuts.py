"""Where to stop the fire: closed lines round it, as minimum cuts.

What the fire would burn pulls the line inwards. Each place's share of the time in which line can be
built there pushes it outwards, and onto roads, water, rock and light fuel.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from contourpy import contour_generator

from wetline._arrays import Bools, Floats
from wetline.fire import records as r
from wetline.planners.fleet.situation import Situation
from wetline.scenario.resource_types import MACHINE_KW_PER_M

# A box may take these multiples of the time that there is, since the fire is often late.
LOADS = (1.2, 0.5, 2.5)
_SAFE_MINUTES = 45.0  # between the end of the work and the fire
_DIRECT_MINUTES = 120.0  # in which a mild edge is taken to be caught directly
_ROAD_SHARE, _CHOSEN_SHARE = 0.2, 0.3  # of the effort, along a road and along the user's lines
_NO_CUT = 2**22


class CutFinder:
    """Arrays are (rows, columns) of the likely fire's window. Work begins `not_before` a minute."""

    def __init__(
        self, situation: Situation, builders: Sequence[int], not_before: float, stands_off: bool
    ) -> None:
        packed, state, outlook = situation.packed, situation.state, situation.likely
        self._window = window = outlook.window
        ground, node_m = packed.map.ground[window.cells()], window.stride * situation.cell_m
        burns, road = ground["traits"] & r.BURNS > 0, (ground["traits"] & r.ROAD).any(axis=2)
        roaming = [at for at in builders if situation.types[at].road_reach_m is None]
        rates = packed.roster.rates[roaming, :, 1].sum(axis=0) + 1e-3
        minutes = (burns / rates[ground["fuel"]]).mean(axis=2) * node_m
        by_road = node_m / packed.roster.rates[builders, :, 1].sum(axis=0)[ground["fuel"][:, :, 0]]
        minutes = np.where(road, np.minimum(minutes, _ROAD_SHARE * by_road), minutes)
        slope = packed.map.slope_at(window.centres())
        minutes *= np.where(road, 1.0, 1 + (slope / 0.45) ** 2) * (
            1 + np.minimum(outlook.intensity / 4000, 3)
        )
        chosen = packed.grid.cells_under(*packed.scenario.fleet.control_lines)
        minutes[np.isfinite(window.least(chosen, 0.0))] *= _CHOSEN_SHARE

        self.fuel = burns.mean(axis=2) > 0.4
        self.burned = np.isfinite(
            window.least(np.concatenate([state.cells, state.open_sides]), 0.0)
        )
        begins = max(float(np.median(situation.ready[builders])) + 30, not_before)
        spare = np.minimum(outlook.early, situation.rehearsal.until) - begins - _SAFE_MINUTES
        self.direct = (spare < 30) | self.burned
        mild = (outlook.intensity <= MACHINE_KW_PER_M) & (not stands_off)
        self.load = np.where(
            self.direct, minutes / _DIRECT_MINUTES, minutes / np.maximum(spare, 30)
        )
        worth = window.total(packed.stakes.worth)
        barred = (self.direct & ~mild) | (worth > 0) | (ground["traits"] & r.CLOSED).any(axis=2)
        self.load = np.where(self.fuel, np.where(barred, np.inf, self.load), 0.0)
        self.load[np.isfinite(window.least(state.line_cells, 0.0)) & ~self.burned] = 0.0
        area = packed.stakes.area_loss * window.stride**2 * self.fuel
        self._stake = (outlook.chance + 0.05) * (area + worth) + 1e-9
        self._price, self._tried = float(self._stake.sum()) / 8, dict[float, tuple[Bools, float]]()

    def box(self, load: float) -> list[Floats]:
        """Closed lines in true rows and columns, which take about this multiple of the time."""
        price = self._price
        for _ in range(3):
            if price not in self._tried:
                self._tried[price] = self._cut(price)
            taken = self._tried[price][1]
            if 0.6 * load <= taken <= 1.4 * load:
                break
            dearer = [
                one for one in self._tried if (one > price) == (taken > load) and one != price
            ]
            limit = min(
                dearer,
                key=lambda one: abs(np.log(one / price)),
                default=price * 16.0 ** (1 if taken > load else -1),
            )
            price = float(np.sqrt(price * limit))
        inside, _ = min(self._tried.values(), key=lambda cut: abs(np.log((cut[1] + 1e-3) / load)))
        outlines = contour_generator(z=np.pad(inside, 1).astype(float)).lines(0.01)
        corner, stride = np.array([self._window.top, self._window.left]), self._window.stride
        limit = np.array([self._window.map_rows, self._window.map_cols]) - 1
        lines = [
            np.rint(np.asarray(line)[:, ::-1] - 1) * stride + corner + stride // 2
            for line in outlines
        ]
        return [np.clip(line, 0, limit) for line in lines if len(line) > 8]

    def _cut(self, price: float) -> tuple[Bools, float]:
        """The ground inside the cheapest cut, and the time that the cut takes."""
        from scipy import ndimage, sparse
        from scipy.sparse.csgraph import breadth_first_order, maximum_flow

        shape, count = self.load.shape, self.load.size
        ins = np.arange(count).reshape(shape)
        outs, source, sink = ins + count, 2 * count, 2 * count + 1
        unit = (self._stake.sum() + price) / 2**20
        pull = np.ceil(self._stake / unit)
        through = np.where(
            self.burned, _NO_CUT, np.minimum(np.ceil(self.load * price / unit), _NO_CUT)
        )
        border = np.pad(
            np.zeros(np.maximum(np.subtract(shape, 2), 0), bool), 1, constant_values=True
        )[: shape[0], : shape[1]]
        pull[border] += np.ceil(price / unit / 50)  # A fire that leaves the window goes on burning.
        arcs = [(ins, outs, through), (outs, sink, pull), (source, ins[self.burned], _NO_CUT // 64)]
        for a, b in ((np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:])):
            arcs += [(outs[a], ins[b], _NO_CUT), (outs[b], ins[a], _NO_CUT)]
        tails, heads, room = (
            np.concatenate([one.reshape(-1) for one in part]).astype(np.int32)
            for part in zip(*(np.broadcast_arrays(*arc) for arc in arcs), strict=True)
        )
        graph = sparse.csr_array((room, (tails, heads)), shape=(sink + 1, sink + 1))
        left = graph - maximum_flow(graph, source, sink).flow
        left.eliminate_zeros()
        reached = np.zeros(sink + 1, bool)
        reached[breadth_first_order(left, source, return_predecessors=False)] = True
        inside = ndimage.binary_fill_holes(reached[outs] | self.burned)
        line = ndimage.binary_dilation(inside) & ~inside
        return inside, float(self.load[line & np.isfinite(self.load)].sum())
