"""Indirect attack: a line on the best ground ahead of the fire, which is then burned out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, partial

import numpy as np
import shapely

from wetline._arrays import Ints
from wetline.landscape import draws
from wetline.planners.budget import Timer
from wetline.planners.fleet import doctrines
from wetline.planners.fleet.cuts import LOADS, CutFinder
from wetline.planners.fleet.rehearsal import Plan
from wetline.planners.fleet.situation import Situation
from wetline.planners.fleet.staffing import Method, staff
from wetline.planners.fleet.tracing import Tracer
from wetline.scenario.lines import rasterise
from wetline.scenario.orders import Order

_TRIAL_FIRES, _TRIAL_SEED = 4, 0xB0C5
_SHORTEST_M = 150.0  # of a piece that is worth an order of its own


class Boxes:
    """The lines on which the fire could be stopped, which are worked out as they are asked for."""

    def __init__(self, situation: Situation) -> None:
        self._situation, self.tracer = situation, Tracer(situation)
        self._builders = [at for at in situation.free if situation.on_ground(at)]
        self._lines: dict[float | None, list[Ints]] = {}
        # None stands for the user's own control lines.
        own = (None,) * bool(situation.packed.scenario.fleet.control_lines)
        self.choices: tuple[float | None, ...] = (*own, *LOADS) if self._builders else ()

    def orders(
        self, choice: float | None, units: Sequence[int], method: Method
    ) -> dict[int, Order]:
        if choice not in self._lines:
            self._lines[choice] = (
                self._chosen_lines() if choice is None else self._cut_lines(choice)
            )
        return staff(self._situation, self.tracer, self._lines[choice], units, method)

    @cached_property
    def _finder(self) -> CutFinder:
        return CutFinder(self._situation, self._builders)

    def _cut_lines(self, load: float) -> list[Ints]:
        """Where the cut runs along the flames, it is left to direct attack."""
        situation, window, pieces = self._situation, self._situation.outlook.window, []
        for guide in self._finder.box(load):
            for piece in self.tracer.trace(guide, max(0.8 * window.stride, 1.2)):
                nodes = window.nodes_of(piece @ (window.map_cols, 1))
                on_border = ((piece == 0) | (piece == np.subtract(situation.packed.shape, 1))).any(
                    axis=1
                )
                ahead = ~(self._finder.direct.flat[nodes] & (nodes >= 0)) & ~on_border
                runs = np.flatnonzero(np.diff(ahead, prepend=False, append=False)).reshape(-1, 2)
                for first, last in runs[np.diff(runs)[:, 0] * situation.cell_m >= _SHORTEST_M]:
                    pieces.append(piece[max(first - window.stride, 0) : last + window.stride])
                if ahead.all() and len(piece) * situation.cell_m < _SHORTEST_M:
                    pieces.append(piece)
        return pieces

    def _chosen_lines(self) -> list[Ints]:
        grid, pieces = self._situation.packed.grid, []
        for line in shapely.get_parts(self._situation.packed.scenario.fleet.control_lines):
            points = shapely.get_coordinates(line.boundary if line.area else line)
            cells = np.rint(np.column_stack(grid.to_rowcol(*points.T)))
            cells = cells[((cells >= 0) & (cells < grid.shape)).all(axis=1)].astype(int)
            if len(cells) > 1:
                pieces += self.tracer.pieces(rasterise([(row, col) for row, col in cells.tolist()]))
        return pieces


def candidates(situation: Situation, boxes: Boxes, kept: Plan) -> Iterator[Plan]:
    """Units that the line does not need anchor at the heel and work the flanks."""
    units = [at for at in situation.free if kept[at] is None and situation.on_ground(at)]
    for burn in (True, False):
        for choice in boxes.choices:
            if orders := boxes.orders(choice, units, Method(1.5, burn)):
                yield doctrines.flanks(
                    situation, tuple(orders.get(at, order) for at, order in enumerate(kept))
                )


def box(situation: Situation, kept: Plan, timer: Timer, boxes: Boxes | None = None) -> Plan:
    """The box that does best in a few fires. One that is being built is kept."""
    if any(order and order.task != "direct" for order in kept):
        return doctrines.flanks(situation, kept)
    rehearsal, best, least = situation.rehearsal, None, (np.inf, np.inf)
    worlds = [
        draws.draw(rehearsal.packed, _TRIAL_SEED, run, run == 0) for run in range(_TRIAL_FIRES)
    ]
    fresh = tuple(
        None if situation.on_ground(at) and not any(kept) else order
        for at, order in enumerate(kept)
    )
    longest, began = 0.0, timer.elapsed
    for plan in candidates(situation, boxes or Boxes(situation), fresh):
        ordered = rehearsal.ordered(plan)
        scores = rehearsal.map(partial(rehearsal.score, ordered), worlds)
        result = sum(score.caught for score in scores), sum(score.loss for score in scores)
        if result < least:
            best, least = plan, result
        longest, began = max(longest, timer.elapsed - began), timer.elapsed
        if timer.remaining < longest:
            break
    return best or doctrines.flanks(situation, kept)
