"""Indirect attack: a line on the best ground ahead of the fire, which is then burned out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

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

_TRIAL_FIRES, _TRIAL_SEED = 6, 0xB0C5
CUT_SECONDS = 0.8  # that finding a line may take. It cannot be interrupted.
_MET_SHARE = 0.3
_SHORTEST_M = 150.0  # of a piece that is worth an order of its own


class BoxChoice(NamedTuple):
    """`load` is as in `CutFinder.box`, or None for the user's own control lines."""

    load: float | None
    dusk: float | None = None  # the minute from which it is burned out, if that waits for the night
    stands_off: bool = False  # whether it must keep clear of the flames all the way round


class Boxes:
    """The lines on which the fire could be stopped, which are worked out as they are asked for."""

    def __init__(self, situation: Situation) -> None:
        self._situation, self.tracer = situation, Tracer(situation)
        self._builders = [at for at in situation.free if situation.on_ground(at)]
        self._lines: dict[BoxChoice, list[Ints]] = {}
        self._finders: dict[BoxChoice, CutFinder] = {}
        own = (None,) * bool(situation.packed.scenario.fleet.control_lines)
        choices = [BoxChoice(load) for load in (*own, *LOADS)]
        if (dusk := _next_dusk(situation)) is not None:
            choices[1:1] = [BoxChoice(load, dusk) for load in (*own, *LOADS[:2])]
        choices += [BoxChoice(load, None, True) for load in LOADS[:2]]
        self.choices = tuple(choices) if self._builders else ()

    def orders(self, choice: BoxChoice, units: Sequence[int], method: Method) -> dict[int, Order]:
        if choice not in self._lines:
            self._lines[choice] = self._cut_lines(choice) if choice.load else self._chosen_lines()
        method = method._replace(fired_at=choice.dusk, cautious=False)
        return staff(self._situation, self.tracer, self._lines[choice], units, method)

    def _cut_lines(self, choice: BoxChoice) -> list[Ints]:
        """Where the cut runs along the flames, it is left to direct attack."""
        situation, window, pieces = self._situation, self._situation.likely.window, []
        if (key := choice._replace(load=None)) not in self._finders:
            self._finders[key] = CutFinder(situation, self._builders, key.dusk or 0, key.stands_off)
        finder, corner = self._finders[key], np.subtract(situation.packed.shape, 1)
        for guide in finder.box(choice.load or 1.0):
            for piece in self.tracer.trace(guide, max(0.8 * window.stride, 1.2)):
                nodes = window.nodes_of(piece @ (window.map_cols, 1))
                on_border = ((piece == 0) | (piece == corner)).any(axis=1)
                ahead = ~(finder.direct.flat[nodes] & (nodes >= 0)) & ~on_border
                runs = np.flatnonzero(np.diff(ahead, prepend=False, append=False)).reshape(-1, 2)
                for first, last in runs[np.diff(runs)[:, 0] * situation.cell_m >= _SHORTEST_M]:
                    pieces.append(piece[max(first - window.stride, 0) : last + window.stride])
                if ahead.all() and len(piece) * situation.cell_m < _SHORTEST_M:
                    pieces.append(piece)
        return pieces if choice.stands_off or _meets_the_fire(situation, pieces) else []

    def _chosen_lines(self) -> list[Ints]:
        grid, pieces = self._situation.packed.grid, []
        for line in shapely.get_parts(self._situation.packed.scenario.fleet.control_lines):
            points = shapely.get_coordinates(line.boundary if line.area else line)
            cells = np.rint(np.column_stack(grid.to_rowcol(*points.T)))
            cells = cells[((cells >= 0) & (cells < grid.shape)).all(axis=1)].astype(int)
            if len(cells) > 1:
                pieces += self.tracer.pieces(rasterise([(row, col) for row, col in cells.tolist()]))
        return pieces


def _meets_the_fire(situation: Situation, pieces: list[Ints]) -> bool:
    """A line that the likely fire hardly reaches stops nothing."""
    if not pieces:
        return False
    likely, cols = situation.likely, situation.packed.shape[1]
    nodes = likely.window.nodes_of(np.concatenate(pieces) @ (cols, 1))
    return bool((likely.chance.flat[nodes[nodes >= 0]] > 0).sum() > _MET_SHARE * len(nodes))


def _next_dusk(situation: Situation) -> float | None:
    """The first dark minute from now, if the lookahead goes well past it."""
    weather = situation.packed.climate.stated
    later = weather[max(weather["minute"].searchsorted(situation.state.minute, "right") - 1, 0) :]
    dark = later["minute"][later["dark"] > 0]
    in_time = len(dark) and dark[0] < situation.rehearsal.until - 6 * 60
    return max(float(dark[0]), situation.state.minute + 1) if in_time else None


def candidates(situation: Situation, boxes: Boxes, kept: Plan) -> Iterator[Plan]:
    """Units that the line does not need anchor at the heel and work the flanks."""
    units = [at for at in situation.free if kept[at] is None and situation.on_ground(at)]
    for choice, burn in product(boxes.choices, (True, False)):
        if orders := boxes.orders(choice, units, Method(1.5, burn)):
            yield doctrines.flanks(situation, tuple(map(orders.get, range(len(kept)), kept)))


def box(situation: Situation, kept: Plan, timer: Timer, boxes: Boxes | None = None) -> Plan:
    """The box that does best in a few fires. One that is being built is kept."""
    if any(order and order.task != "direct" for order in kept):
        return doctrines.flanks(situation, kept)
    rehearsal, best, least = situation.rehearsal, None, (np.inf, np.inf)
    worlds = [draws.draw(rehearsal.packed, _TRIAL_SEED, at, not at) for at in range(_TRIAL_FIRES)]
    if situation.fires and timer.remaining < CUT_SECONDS:
        return doctrines.flanks(situation, kept)
    for plan in candidates(situation, boxes or Boxes(situation), kept):
        scores = rehearsal.in_time(timer, partial(rehearsal.score, rehearsal.ordered(plan)), worlds)
        result = sum(score.caught for score in scores), sum(score.loss for score in scores)
        if len(scores) == len(worlds) and result < least:
            best, least = plan, result
        if timer.remaining < CUT_SECONDS / 2:
            break
    return best or doctrines.flanks(situation, kept)
