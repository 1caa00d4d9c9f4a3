"""Sorts orders into divisions, which are parts of a fire's edge, and groups."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.landscape.assignments import Assignment
from wetline.landscape.outlines import Outline, nearest
from wetline.model.state import Cell
from wetline.scenario.lines import rasterise
from wetline.scenario.orders import Order, course

STRUCTURE_GROUP, AIR_GROUP = "Structure", "Air"
JUMP_M = 600.0  # A ground unit that moves so far has taken up other work.
_SPAN_OF_CONTROL = 7  # units
_APART_M = 300.0  # Work whose middles or starts are nearer than this has one supervisor.
_SMALLEST_M = 1200.0  # Neighbours whose work all lies within this are one division.
_OPENING_MINUTES, _FEWEST_CELLS = 360.0, 4
_HEAD_RAD = math.radians(30)
_LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]
_AT_A_PLACE = ("protect", "defend")


class _Placed(NamedTuple):
    fire: int
    off_axis: float
    unit: int
    start: Floats  # in metres
    middle: Floats
    box: Floats  # two opposite corners
    own: Assignment

    @property
    def side(self) -> tuple[int, float]:
        return self.fire, math.copysign(abs(self.off_axis) > _HEAD_RAD, self.off_axis)


def named(
    told: list[Assignment], outlines: Sequence[Outline], flying: Collection[int], cell_m: float
) -> list[Assignment]:
    """Letters run clockwise from each fire's heel. The units that are `flying` form one group."""
    placed = []
    for unit, first in enumerate(told):
        for own in first.sequence() if outlines and unit not in flying else ():
            if own.order and own.order.task not in _AT_A_PLACE:
                placed.append(_place(unit, own, own.order, outlines, cell_m))
    placed.sort(key=lambda one: one[:2])
    parts = (part for _, side in groupby(placed, lambda one: one.side) for part in _split([*side]))
    letters = {id(one.own): _letter(at) for at, part in enumerate(_merged(parts)) for one in part}

    def with_name(own: Assignment, flies: bool) -> Assignment:
        if own.order is None:
            return own
        group = STRUCTURE_GROUP if own.order.task in _AT_A_PLACE else _LETTERS[0]
        name = AIR_GROUP if flies else letters.get(id(own), group)
        return replace(own, division=name, then=own.then and with_name(own.then, flies))

    return [with_name(own, unit in flying) for unit, own in enumerate(told)]


def opening(path: Sequence[Cell], minutes: Sequence[float], jump_cells: float) -> Sequence[Cell]:
    """The first hours of work on the edge, up to any long jump. They say where it belongs."""
    path = path[: bisect(minutes, minutes[0] + _OPENING_MINUTES)] if minutes else path
    later = range(_FEWEST_CELLS, len(path))
    return path[
        : next((at for at in later if math.dist(*path[at - 1 : at + 1]) > jump_cells), None)
    ]


def _place(
    unit: int, own: Assignment, order: Order, outlines: Sequence[Outline], cell_m: float
) -> _Placed:
    path = opening(own.path, own.path_minutes, JUMP_M / cell_m) if order.task == "direct" else ()
    cells = np.array(path or rasterise(course(order)), float)
    outline = nearest(outlines, cells[0])
    then = outline.at(own.path_minutes[len(path) - 1]) if path and own.path_minutes else outline
    offs = then.off_axis(cells)
    at = offs.argsort()[len(offs) // 2]
    off = offs[at]
    if path and abs(offs[0]) > _HEAD_RAD:  # It keeps to its flank, however far the fire runs.
        off = math.copysign(max(abs(off), 1.01 * _HEAD_RAD), off)
    whole = np.array(opening(own.path, own.path_minutes, math.inf)) if path else cells
    box = np.array([whole.min(axis=0), whole.max(axis=0)]) * cell_m
    start, middle = cells[[0, at]] * cell_m
    return _Placed(outlines.index(outline), off, unit, start, middle, box, own)


def _split(side: list[_Placed]) -> Iterator[list[_Placed]]:
    """A crowded side is cut about evenly, but never between units that work together."""
    parts = math.ceil(len({one.unit for one in side}) / _SPAN_OF_CONTROL)
    cuts = [
        at
        for at in range(1, len(side))
        if math.dist(side[at - 1].middle, side[at].middle) >= _APART_M
        and math.dist(side[at - 1].start, side[at].start) >= _APART_M
    ]
    if parts == 1 or not cuts:
        yield side
        return
    cut = min(cuts, key=lambda at: abs(at - len(side) * (parts // 2) / parts))
    yield from _split(side[:cut])
    yield from _split(side[cut:])


def _merged(parts: Iterable[list[_Placed]]) -> list[list[_Placed]]:
    found: list[list[_Placed]] = []
    for part in parts:
        both = (found[-1] if found else []) + part
        is_small = np.ptp(np.concatenate([one.box for one in both]), axis=0).max() < _SMALLEST_M
        if found and is_small and both[0].fire == part[0].fire:
            found[-1] = both
        else:
            found.append(part)
    return found


def _letter(number: int) -> str:
    return _LETTERS[number % len(_LETTERS)] * (number // len(_LETTERS) + 1)
