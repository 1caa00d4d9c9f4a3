"""A map while it is drawn, and when it is finished.

Shapes are SVG. Words are kept apart from them, for the browser or the typesetter to set.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wetline._arrays import Floats
from wetline.reports.labels import Labels, Point
from wetline.reports.maps.symbols import INK, PAPER, PENS, SIGNS, path_of, placed, svg
from wetline.reports.maps.window import MapWindow

_SIGN_MM = 3.2
_MARK_MM = 3.8


@dataclass(frozen=True, slots=True)
class MapText:
    words: str
    x: float  # of its centre
    y: float
    size: float = 2.5
    colour: str = INK
    bold: bool = False
    turn_deg: float = 0.0
    halo: bool = True


@dataclass(frozen=True, slots=True)
class MapSheet:
    width: float
    height: float
    layers: list[str]  # whole SVG documents, from the bottom up
    texts: list[MapText]
    legend: dict[str, str]  # a small SVG document for each name
    scale: float  # 24,000 for 1:24,000
    notes: str  # on the contours and the datum


class Canvas:
    """The first to ask for room for a label get the best places."""

    def __init__(self, window: MapWindow) -> None:
        self.window = window
        self.room = Labels(window.width, window.height)
        self.notes: list[str] = []
        self._layers: list[str] = []
        self._shapes: list[str] = []
        self._signs: list[str] = []  # which lie above all shapes
        self._texts: list[MapText] = []
        self._legend: dict[str, str] = {}

    def overlay(self) -> Canvas:
        """A new layer over a copy of this one, so that several maps can share their ground."""
        other = Canvas(self.window)
        other.room, other.notes = self.room.copy(), list(self.notes)
        other._layers = [*self._layers, self._flattened(self._shapes)]
        other._signs = list(self._signs)
        other._texts, other._legend = list(self._texts), dict(self._legend)
        return other

    def finish(self) -> MapSheet:
        layers = [*self._layers, self._flattened(self._shapes + self._signs)]
        size = self.window.width, self.window.height
        legend = dict(reversed(self._legend.items()))  # What lies on top matters most.
        return MapSheet(*size, layers, self._texts, legend, self.window.scale, " ".join(self.notes))

    def add(self, shapes: str) -> None:
        self._shapes.append(shapes)

    def add_on_top(self, shapes: str) -> None:
        self._signs.append(shapes)

    def explain(self, name: str, shapes: str) -> None:
        """Add to the legend. `shapes` are centred on the origin."""
        self._legend.setdefault(name, svg(8, 4.4, placed(shapes, (4, 2.2))))

    def trace(self, kind: str, lines: Sequence[Floats], colour: str = INK, name: str = "") -> None:
        if lines:
            pen = PENS[kind]
            self.add(pen.draw(path_of(lines), colour))
            if (name := name or pen.name) and self.window.meets(lines):
                sample = "M-3.5,0H3.5" if pen.fill == "none" else "M-3,-1.3h6v2.6h-6z"
                self.explain(name, pen.draw(sample) + pen.ornament)

    def sign(self, kind: str, at: Point, turn_deg: float = 0) -> None:
        self.add_on_top(placed(SIGNS[kind], at, turn_deg))
        self.explain(kind.capitalize(), SIGNS[kind])
        self.room.block(at, (_SIGN_MM, _SIGN_MM))

    def write(self, text: MapText) -> None:
        self._texts.append(text)

    def write_if_free(self, text: MapText) -> bool:
        width, height = extent(text.words, text.size)
        across, up = np.abs([np.cos(turn := np.radians(text.turn_deg)), np.sin(turn)])
        box = (width * across + height * up, width * up + height * across)
        if is_free := self.room.take((text.x, text.y), box):
            self.write(text)
        return is_free

    def name(
        self, words: str, at: Point, size: float = 2.5, colour: str = INK, rings: int = 8
    ) -> bool:
        """Write beside a point, with a leader if the nearest room is some way off."""
        box = extent(words, size)
        if (centre := self.room.near(at, box, rings)) is None:
            return False
        edge = np.clip(
            at, np.subtract(centre, np.divide(box, 2)), np.add(centre, np.divide(box, 2))
        )
        if (gap := float(np.hypot(*(edge - at)))) > _SIGN_MM:
            start = at + (edge - at) * (_SIGN_MM / 2 / gap)
            self.trace("leader", [np.array([start, edge])], colour)
        self.write(MapText(words, *centre, size, colour, bold=True))
        return True

    def mark(self, numbers: str, at: Point, colour: str) -> None:
        """An order's number in a disc, which is drawn out to hold those of a team."""
        width = max(_MARK_MM, extent(numbers, 2.3)[0] + 0.4)
        if centre := self.room.near(at, (width, _MARK_MM), rings=14):
            self.trace("leader", [np.array([at, centre])], colour)
            self.add(placed(f'<circle r="0.55" fill="{colour}"/>', at))
            disc = (
                f'<rect x="{-width / 2:.2f}" y="{-_MARK_MM / 2}" width="{width:.2f}" '
                f'height="{_MARK_MM}" rx="{_MARK_MM / 2}" fill="{colour}" stroke="{PAPER}" '
                'stroke-width=".3"/>'
            )
            self.add_on_top(placed(disc, centre))
            self.write(MapText(numbers, *centre, 2.3, PAPER, bold=True, halo=False))

    def _flattened(self, shapes: list[str]) -> str:
        return svg(self.window.width, self.window.height, "".join(shapes))


def extent(words: str, size: float) -> Point:
    """About how much room words take. East Asian letters are square."""
    ems = sum(1.0 if unicodedata.east_asian_width(letter) in "WF" else 0.59 for letter in words)
    return ems * size + 0.6, size + 0.4


def joint_legend(maps: Sequence[MapSheet]) -> dict[str, str]:
    return {name: sample for each in reversed(maps) for name, sample in each.legend.items()}
