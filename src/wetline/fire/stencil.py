"""Which rays a burning cell sends, and which cells each of them crosses.

Eight neighbours can carry a round fire, but a narrow one needs longer rays near its heading. Each
shape and heading gets the few that keep its ellipse's outline within a chord of `_WIDEST_GAP`.
"""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from wetline._arrays import Ints, Records
from wetline._jit import hot
from wetline._tabulated import tabulated
from wetline.fire.records import EDGE, LEG

Offset = tuple[int, int]  # rows down, columns right

REACH = 8
_WIDEST_GAP = math.radians(50)  # in the angle that makes the ellipse a circle
# Rays an eighth of a turn apart outline an octagon, whose radius falls short by this factor on
# average. Long rays make up for it. Short ones need not, as they pick the faster of noisy cells.
CHORD_LOSS = math.sqrt(math.sin(math.pi / 4) / (math.pi / 4))
_HEADINGS = 128
_ELONGATIONS = (1.25, 1.7, 2.4, 3.3, 4.5, 6.0)  # length over breadth
_OFF_CENTRES = (0.3, 0.7, 0.95)  # the origin's distance from the centre, over the half length
_MOST_RAYS = 31

# Clockwise from the right. These are edges 0 to 7, of which the odd ones are diagonal.
NEIGHBOURS: tuple[Offset, ...] = (
    (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1)
)  # fmt: skip
_SPAN = range(-REACH, REACH + 1)
_OFFSETS = NEIGHBOURS + tuple(
    (r, c) for r in _SPAN for c in _SPAN if math.gcd(r, c) == 1 and max(abs(r), abs(c)) > 1
)
_EDGE_OF = {offset: edge for edge, offset in enumerate(_OFFSETS)}


@lru_cache(maxsize=8)
def edges_for(cols: int) -> tuple[Records, Records]:
    """The edges and their legs, on a map that is this wide."""
    edges = []
    legs: list[tuple[int, float]] = []
    for down, right in _OFFSETS:
        cuts = {(k + 0.5) / abs(n) for n in (down, right) for k in range(abs(n))}
        first, sides = len(legs), [0, 0]
        for start, end in pairwise(sorted({0.0, 1.0} | cuts)):
            middle = (start + end) / 2
            legs.append((round(down * middle) * cols + round(right * middle), end - start))
        if down % 2 and right % 2:
            turn = 1 if down * right > 0 else -1
            sides = [(down + way) // 2 * cols + (right - way * turn) // 2 for way in (1, -1)]
        length = math.hypot(down, right)
        place = down, right, down * cols + right, first, len(legs), *sides
        edges.append((length, right / length, -down / length, *place))
    return np.array(edges, EDGE), np.array(legs, LEG)


EDGES = edges_for(0)[0]  # for their lengths and directions, which hold on any map


def _rays(heading: float, elongation: float, off_centre: float) -> list[Offset]:
    cos, sin = math.cos(heading), math.sin(heading)
    angles: dict[Offset, float] = {}

    def angle(offset: Offset) -> float:
        if offset not in angles:
            along = offset[1] * cos - offset[0] * sin
            across = (offset[0] * cos + offset[1] * sin) * elongation
            bearing = math.atan2(across, along)
            angles[offset] = bearing + math.asin(off_centre * math.sin(bearing))
        return angles[offset]

    def too_wide(a: Offset, b: Offset) -> bool:
        return (angle(b) - angle(a)) % math.tau > _WIDEST_GAP

    def between(a: Offset, b: Offset) -> list[Offset]:
        mediant = (a[0] + b[0], a[1] + b[1])
        if mediant not in _EDGE_OF or not too_wide(a, b):
            return []
        return [*between(a, mediant), mediant, *between(mediant, b)]

    rays = list(NEIGHBOURS)
    for a, b in pairwise((*NEIGHBOURS, NEIGHBOURS[0])):
        for ray, following in pairwise([*between(a, b), b]):
            if too_wide(a, following):
                rays.append(a := ray)
    return rays


def _tabulate_stencils() -> Ints:
    """(heading, elongation, off-centre, ray): edges, ended by -1."""
    quarter = _HEADINGS // 4
    table = np.full((quarter, len(_ELONGATIONS), len(_OFF_CENTRES), _MOST_RAYS + 1), -1, np.int16)
    for h, e, o in np.ndindex(table.shape[:3]):
        rays = _rays((h + 0.5) * math.tau / _HEADINGS, _ELONGATIONS[e], _OFF_CENTRES[o])
        table[h, e, o, : len(rays)] = [_EDGE_OF[ray] for ray in rays]
    turned = np.array([*(_EDGE_OF[-right, down] for down, right in _OFFSETS), -1], np.int16)
    quarters = [table]
    for _ in range(3):
        quarters.append(turned[quarters[-1]])
    return np.concatenate(quarters).reshape(-1)


STENCILS = _tabulate_stencils()
_COUNTS = (STENCILS.reshape(-1, _MOST_RAYS + 1) >= 0).sum(axis=1, dtype=np.uint8)
_ELONGATION_LIMITS = np.sqrt(np.multiply(_ELONGATIONS[:-1], _ELONGATIONS[1:]))
_turns = tabulated(lambda tangent: np.arctan(tangent) / math.tau, -8, 8)


@hot
def choose(x: float, y: float, along: float, across: float, drift: float) -> tuple[int, int]:
    """Where in STENCILS the rays of a fire with this heading and shape begin, and how many."""
    turns = _turns(abs(y / x), 0)
    heading = int((1 + math.copysign(turns if x >= 0 else 0.5 - turns, y)) * _HEADINGS) % _HEADINGS
    elongation, length_to_breadth = 0, across / math.sqrt(along * along - drift * drift)
    for i in range(len(_ELONGATIONS) - 1):
        elongation += length_to_breadth > _ELONGATION_LIMITS[i]
    off_centre = int(drift > 0.5 * along) + int(drift > 0.85 * along)
    shape = (heading * len(_ELONGATIONS) + elongation) * len(_OFF_CENTRES) + off_centre
    return shape * (_MOST_RAYS + 1), int(_COUNTS[np.uint64(shape)])
