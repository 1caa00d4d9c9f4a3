"""Sorts orders into divisions, which are parts of a fire's edge, and groups."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from string import ascii_uppercase

import numpy as np

from wetline.landscape import fires
from wetline.landscape.assignments import Assignment

STRUCTURE_GROUP = "Structure"
_SPAN_OF_CONTROL = 7
_LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]
_AT_A_PLACE = ("protect", "defend")


def named(told: list[Assignment], burning: list[fires.Fire]) -> list[Assignment]:
    """Letters run clockwise from each fire's heel. A crowded flank is split."""
    placed: list[tuple[int, float, int]] = []
    work = [own for first in told for own in first.sequence() if own.order]
    for at, own in enumerate(work):
        if own.order and own.order.task not in _AT_A_PLACE and burning:
            cells = np.array(own.path or own.order.cells)
            middle = cells[: 20 if own.order.task == "direct" else None].mean(axis=0)
            fire = fires.nearest(burning, middle)
            placed.append((burning.index(fire), fire.off_axis(middle), at))
    sides = [
        (fire, 0 if abs(off) < math.radians(30) else int(math.copysign(1, off)))
        for fire, off, _ in sorted(placed)
    ]
    sizes, seen, sectors = Counter(sides), Counter[tuple[int, int]](), {}
    for side, (_, _, at) in zip(sides, sorted(placed), strict=True):
        parts = math.ceil(sizes[side] / _SPAN_OF_CONTROL)
        sectors[id(work[at])] = (*side, seen[side] * parts // sizes[side])
        seen[side] += 1
    letters = {sector: _letter(at) for at, sector in enumerate(sorted(set(sectors.values())))}

    def with_name(own: Assignment) -> Assignment:
        if own.order is None:
            return own
        other = STRUCTURE_GROUP if own.order.task in _AT_A_PLACE else _LETTERS[0]
        name = letters[sectors[id(own)]] if id(own) in sectors else other
        return replace(own, division=name, then=own.then and with_name(own.then))

    return list(map(with_name, told))


def _letter(number: int) -> str:
    return _LETTERS[number % len(_LETTERS)] * (number // len(_LETTERS) + 1)
