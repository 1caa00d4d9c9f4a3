"""Finds room on a map for labels, so that none hides another."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats

Point = tuple[float, float]

_TURNS = np.radians([-45, 45, -135, 135, 0, 180, -90, 90])


class Labels:
    """The boxes that are taken on a map of a given size. The first to ask get the best places."""

    def __init__(self, width: float, height: float) -> None:
        self._paper = np.array([width, height])
        self._taken = np.empty((0, 4))  # the centre and the size of each

    def take(self, centre: Point, size: Point) -> bool:
        """Reserve a box, if it is free and on the map."""
        return self._take_first(np.array([centre]), size) is not None

    def block(self, centre: Point | Floats, size: Point) -> None:
        """Reserve a box for something that cannot move, or one at each of several centres."""
        centres = np.reshape(centre, (-1, 2))
        boxes = np.hstack([centres, np.broadcast_to(size, centres.shape)])
        self._taken = np.vstack([self._taken, boxes])

    def copy(self) -> Labels:
        other = Labels(*self._paper)
        other._taken = self._taken
        return other

    def near(self, anchor: Point, size: Point, rings: int = 1) -> Point | None:
        """Reserve the nearest free box beside `anchor`, and return its centre."""
        for ring in range(rings):
            reach = size[1] * (0.45 + 0.75 * ring) + np.divide(size, 2)
            turns = _TURNS + ring * 0.4
            centres = anchor + reach * np.column_stack([np.cos(turns), np.sin(turns)])
            if found := self._take_first(centres, size):
                return found
        return None

    def _take_first(self, centres: Floats, size: Point) -> Point | None:
        inside = (size <= 2 * np.minimum(centres, self._paper - centres)).all(axis=1)
        overlap = 2 * np.abs(centres[:, None] - self._taken[:, :2]) < self._taken[:, 2:] + size
        free = centres[inside & ~(overlap[..., 0] & overlap[..., 1]).any(axis=1)]
        if not len(free):
            return None
        self.block(free[0], size)
        return float(free[0, 0]), float(free[0, 1])


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
