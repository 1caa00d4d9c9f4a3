"""The area inside a GPS track, which seldom ends just where it began."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from wetline._arrays import Floats
from wetline.formats.gis import date_line
from wetline.formats.gis.features import Features

# The gaps in a track, as a share of its length: closed as a matter of course, and closed at all.
SMALL_GAP, LARGEST_GAP = 0.05, 0.35
MAX_PIECES = 300
MAX_CORNERS = 2000  # A longer track that crosses itself is thinned, since crossings cost time.

_M_PER_DEGREE = 111_200
_FEWEST_FIXES = 10


def is_ring(line: BaseGeometry) -> bool:
    return _ring([line]) is not None


def enclosed(features: Features) -> Features:
    """With an area in the place of each track that goes round one, alone or with others."""
    features = _walked(features)
    shapes, keep = features.geometries.copy(), np.ones(len(features), bool)
    lines = np.flatnonzero(features.dimensions == 1).tolist()
    rings = {at: ring for at in lines[:MAX_PIECES] if (ring := _ring([shapes[at]]))}
    closed = {at: ring for at, ring in rings.items() if ring[2] <= SMALL_GAP}
    rest = [at for at in lines if at not in closed]
    together = _ring([shapes[at] for at in rest]) if rest[1:] else None
    if together and together[2] < min((rings[at][2] for at in rest if at in rings), default=np.inf):
        rings, keep[rest[:-1]] = closed | {rest[-1]: together}, False
    notes, doubts = list(features.notes), list(features.doubts)
    for at, (area, gap_m, share) in rings.items():
        shapes[at] = area
        if share > SMALL_GAP:
            doubts.append(
                f"{features.label}: a track lacks {gap_m:,.0f} m to close, and is closed with a "
                "straight line. Check that on the map."
            )
        elif gap_m >= 1:
            notes.append(f"a track is closed over a gap of {gap_m:,.0f} m")
    found = replace(features, geometries=shapes, notes=tuple(notes), doubts=tuple(doubts))
    return found.where(keep)


def _walked(features: Features) -> Features:
    """A unit's fixes may come as points. They are a track if, in their order, they go round."""
    if len(features) < _FEWEST_FIXES or (shapely.get_type_id(features.geometries) != 0).any():
        return features
    line = shapely.LineString(shapely.get_coordinates(features.geometries))
    whole = date_line.joined(line)
    if _length_m(shapely.get_coordinates(whole)) > 1.5 * whole.convex_hull.length or not is_ring(
        line
    ):
        return features
    last = features.where(np.arange(len(features)) == len(features) - 1)
    doubt = f"{features.label}: its {len(features):,} points are joined in their order, as a track."
    return replace(last, geometries=np.array([line]), doubts=(*features.doubts, doubt))


def _ring(lines: list[BaseGeometry]) -> tuple[BaseGeometry, float, float] | None:
    """The area inside these lines, and the gaps in them: in metres, and as a share of the whole."""
    whole = date_line.joined(shapely.GeometryCollection(lines))
    parts = [part for part in shapely.get_parts(shapely.get_parts(whole)) if part.length]
    if not 0 < len(parts) <= MAX_PIECES:
        return None
    scale = _M_PER_DEGREE * np.array([np.cos(np.radians(whole.centroid.y)), 1])
    pieces = [shapely.get_coordinates(part) * scale for part in parts]
    length_m, loops = sum(map(_length_m, pieces)), _loops(pieces)
    gap_m = sum(shapely.LineString(loop).length - _overlap_m(loop) for loop in loops)
    gap_m -= sum(shapely.LineString(piece).length for piece in pieces)
    if gap_m > LARGEST_GAP * length_m:
        return None
    faces = shapely.union_all([_inside(loop) for loop in loops])
    # A walk out and back along one edge closes too, but round next to nothing.
    if faces.area < 1e-4 * length_m**2:
        return None
    area = shapely.make_valid(shapely.transform(faces, lambda xy: xy / scale), method="structure")
    return date_line.cut(area), gap_m, gap_m / length_m


def _length_m(points: Floats) -> float:
    """Without the jitter of a unit that stands still or logs often."""
    tolerance_m = 0.02 * np.ptp(points, axis=0).max()
    return float(_thinned(points).simplify(tolerance_m, preserve_topology=False).length)


def _thinned(points: Floats) -> BaseGeometry:
    return shapely.LineString([*points[: -1 : len(points) // MAX_CORNERS + 1], points[-1]])


def _overlap_m(loop: Floats) -> float:
    """A walker who passes the start before stopping leaves a smaller gap than the ends show."""
    outset = (
        shapely.LineString(loop[: max(len(loop) // 4, 2)])
        if len(loop) > 12
        else shapely.Point(loop[0])
    )
    return float(np.linalg.norm(loop[-2] - loop[0]) - outset.distance(shapely.Point(loop[-2])))


def _loops(pieces: list[Floats]) -> list[Floats]:
    """Each piece is followed by the nearest other, either way round, until home is nearer."""
    loops, left = [], list(pieces)
    while left:
        chain = [left.pop(0)]
        while left:
            ends = np.array([(piece[0], piece[-1]) for piece in left])
            apart = np.linalg.norm(ends - chain[-1][-1], axis=2)
            if np.linalg.norm(chain[0][0] - chain[-1][-1]) <= apart.min() and _is_long(chain):
                break
            at, backwards = divmod(int(apart.argmin()), 2)
            chain.append(left.pop(at)[:: -1 if backwards else 1])
        loops.append(np.vstack([*chain, chain[0][:1]]))
    return loops


def _is_long(chain: list[Floats]) -> bool:
    """Beside the gap between its ends."""
    points = np.vstack(chain)
    return bool(np.linalg.norm(points[0] - points[-1]) <= LARGEST_GAP * _length_m(points))


def _inside(loop: Floats) -> BaseGeometry:
    """All that a loop goes round, even twice."""
    line: BaseGeometry = shapely.LineString(loop)
    # A tangle shows much sooner in a short stretch than in the whole.
    stretches = (shapely.LineString(loop[at : at + 200]) for at in range(0, len(loop) - 1, 200))
    if len(loop) > MAX_CORNERS and not (all(one.is_simple for one in stretches) and line.is_simple):
        line = _thinned(loop)
    return shapely.union_all(shapely.get_parts(shapely.polygonize([shapely.union_all([line])])))
