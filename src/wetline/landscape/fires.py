"""The separate fires on a map, each with its own head, flanks and heel."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.fire.window import Window
from wetline.landscape.assignments import Part
from wetline.landscape.state import FireState

_APART_M = 400.0  # Fires that are nearer than this are one.
_HEADING_MINUTES = 120.0
_HEAD_RAD, _HEEL_RAD = math.radians(30), math.radians(135)


@dataclass(frozen=True, slots=True, eq=False)
class SeparateFire:
    """Positions are rows and columns, and bearings run clockwise from the grid's up."""

    edge: Ints  # (n, 2): the open cells beside it
    centre: Floats
    heading_rad: float
    growth: int  # the cells that it is about to burn

    def bearing(self, place: Floats) -> float:
        return math.atan2(place[1] - self.centre[1], self.centre[0] - place[0])

    def off_axis(self, place: Floats) -> float:
        """From −π to π. The left flank is below 0."""
        return (self.bearing(place) - self.heading_rad + math.pi) % math.tau - math.pi

    def part(self, place: Floats) -> Part:
        off = abs(self.off_axis(place))
        return "head" if off < _HEAD_RAD else "flank" if off < _HEEL_RAD else "heel"

    def axes(self) -> tuple[Floats, Floats]:
        """How far each cell of the edge lies towards the head, and to the right of the axis."""
        cos, sin = math.cos(self.heading_rad), math.sin(self.heading_rad)
        offsets = self.edge - self.centre
        return offsets @ (-cos, sin), offsets @ (sin, cos)


def find(state: FireState, cell_m: float, coming: Floats, minutes: Floats) -> list[SeparateFire]:
    """The fires that are spreading, the fastest growing first.

    `coming` (n, 2) holds the places that will burn at `minutes`, in order of time. With nothing
    spreading yet, the first of them stand for the fire.
    """
    from scipy import ndimage

    cols, sides, burned = state.shape[1], np.unique(state.open_sides), state.cells
    if not len(sides) and not len(coming):
        return []
    if not len(sides):
        sides = burned = np.unique(np.rint(coming[minutes == minutes[0]]).astype(int) @ (cols, 1))
    cells = np.concatenate([sides, burned])
    window = Window.around(cells, state.shape, 1, 250_000)
    window = window.coarsened(max(round(_APART_M / 2 / cell_m / window.stride), 1))
    taken = np.isfinite(window.least(cells, 0.0))
    labels = ndimage.label(ndimage.binary_dilation(taken), np.ones((3, 3)))[0].reshape(-1)
    of_sides, of_burned = labels[window.nodes_of(sides)], labels[window.nodes_of(burned)]
    edge, inside = (np.column_stack(np.divmod(some, cols)) for some in (sides, burned))

    soon = coming[: minutes.searchsorted(minutes[0] + _HEADING_MINUTES)] if len(coming) else coming
    soon = soon[:: len(soon) // 1000 + 1]
    step = len(edge) // 500 + 1
    nearest = np.square(soon[:, None] - edge[::step]).sum(axis=2).argmin(axis=1) * step
    fires = []
    for label in np.unique(of_sides):
        own, ahead = of_burned == label, of_sides[nearest] == label
        centre = (inside[own] if own.any() else edge[of_sides == label]).mean(axis=0)
        down, right = (soon[ahead] - edge[nearest[ahead]]).sum(axis=0)
        if ahead.any() and math.hypot(down, right) < 0.5 * ahead.sum():  # It has hardly moved.
            down, right = soon[ahead].mean(axis=0) - centre
        fires.append(
            SeparateFire(
                edge[of_sides == label], centre, math.atan2(right, -down), int(ahead.sum())
            )
        )
    return sorted(fires, key=lambda fire: -fire.growth)


def nearest(fires: list[SeparateFire], place: Floats) -> SeparateFire:
    return min(fires, key=lambda fire: np.square(fire.edge - place).sum(axis=1).min())
