"""The rough shape of each fire as it grows, by which work is said to be on a flank or a head."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from wetline._arrays import Floats
from wetline.landscape.assignments import Part
from wetline.landscape.fires import SeparateFire
from wetline.landscape.state import FireState

_HEAD_RAD, _HEEL_RAD = math.radians(35), math.radians(140)
_SAMPLES = 1000
_SHIFT = 0.5  # standard deviations that a fire's middle must move to show which way it heads


class Outline:
    """An ellipse through a fire's cells. Places are rows and columns, in arrays of shape (n, 2)."""

    def __init__(self, fire: SeparateFire, places: Floats, minutes: Floats) -> None:
        self.fire, self._places, self._minutes = fire, places, minutes
        inside = places if len(places) else fire.edge
        self._centre = inside.mean(axis=0)
        self._offsets = inside - self._centre
        spread = self._offsets.T @ self._offsets / len(inside) + np.eye(2)
        variances, axes = np.linalg.eigh(spread)
        self._to_circle = axes / np.sqrt(variances) @ axes.T
        self._heading = (self._centre - fire.centre) @ self._to_circle
        if math.hypot(*self._heading) < _SHIFT:
            self._heading = (
                -math.cos(fire.heading_rad),
                math.sin(fire.heading_rad),
            ) @ self._to_circle

    def at(self, minute: float) -> Outline:
        burned = self._minutes <= minute
        return Outline(self.fire, self._places[burned], self._minutes[burned])

    def off_axis(self, places: Floats) -> Floats:
        """From −π to π, as if the fire were round. The left flank is below 0."""
        (down, right), (ahead_down, ahead_right) = self._rounded(places).T, self._heading
        along = down * ahead_down + right * ahead_right
        return np.asarray(np.arctan2(down * ahead_right - right * ahead_down, along))

    def part(self, place: Floats) -> Part:
        off = abs(self.off_axis(place))
        return "head" if off < _HEAD_RAD else "flank" if off < _HEEL_RAD else "heel"

    def facing(self, places: Floats) -> Floats:
        """The mean of the ways out of the fire there. It is short for places on opposite sides."""
        outward = self._rounded(places) @ self._to_circle
        return np.asarray((outward / (np.hypot(*outward.T)[:, None] + 1e-9)).mean(axis=0))

    def distance(self, place: Floats) -> float:
        near = np.concatenate([self._offsets + self._centre, self.fire.edge])
        return float(np.hypot(*(near - place).T).min())

    def _rounded(self, places: Floats) -> Floats:
        return np.asarray((places - self._centre) @ self._to_circle)


def outlines_of(fires: Sequence[SeparateFire], end: FireState) -> list[Outline]:
    """Of each fire as it is at the `end`."""
    if not fires:
        return []
    step = len(end.cells) // _SAMPLES + 1
    places = np.column_stack(np.divmod(end.cells[::step], end.shape[1])).astype(float)
    edges = (fire.edge[:: len(fire.edge) // 50 + 1] for fire in fires)
    away = [np.square(places[:, None] - edge).sum(axis=2).min(axis=1) for edge in edges]
    owners, minutes = np.argmin(away, axis=0), end.arrival_minutes[::step]
    return [
        Outline(one, places[owners == at], minutes[owners == at]) for at, one in enumerate(fires)
    ]


def nearest(outlines: Sequence[Outline], place: Floats) -> Outline:
    return min(outlines, key=lambda outline: outline.distance(place))
