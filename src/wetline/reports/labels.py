"""Finds room on a map for labels, so that none hides another."""

from __future__ import annotations

import math

Point = tuple[float, float]

_TURNS = tuple(math.radians(angle) for angle in (-45, 45, -135, 135, 0, 180, -90, 90))


class Labels:
    """The boxes that are taken on a map of a given size. The first to ask get the best places."""

    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        self._taken: list[tuple[float, float, float, float]] = []

    def take(self, centre: Point, size: Point) -> bool:
        """Reserve a box, if it is free and on the map."""
        (x, y), (width, height) = centre, size
        inside = width <= 2 * min(x, self._width - x) and height <= 2 * min(y, self._height - y)
        if not inside or any(
            2 * abs(x - u) < width + wide and 2 * abs(y - v) < height + tall
            for u, v, wide, tall in self._taken
        ):
            return False
        self._taken.append((x, y, width, height))
        return True

    def block(self, centre: Point, size: Point) -> None:
        """Reserve a box for something that cannot move."""
        self._taken.append((*centre, *size))

    def copy(self) -> Labels:
        other = Labels(self._width, self._height)
        other._taken = list(self._taken)
        return other

    def near(self, anchor: Point, size: Point, rings: int = 1) -> Point | None:
        """Reserve the nearest free box beside `anchor`, and return its centre."""
        for ring in range(rings):
            gap = size[1] * (0.45 + 0.75 * ring)
            for turn in (base + ring * 0.4 for base in _TURNS):
                centre = (
                    anchor[0] + math.cos(turn) * (gap + size[0] / 2),
                    anchor[1] + math.sin(turn) * (gap + size[1] / 2),
                )
                if self.take(centre, size):
                    return centre
        return None


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
