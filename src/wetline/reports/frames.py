"""The pictures of a video: one scenario, seen through one window."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image, ImageDraw

from wetline._arrays import Floats, Ints
from wetline.reports.basemap import Viewport, basemap
from wetline.reports.labels import Labels, Point, shorten
from wetline.reports.lettering import letter, width_of
from wetline.reports.palette import MARKS, RAMPS, colour_of, rgb
from wetline.reports.wording import Notation, compass, dated
from wetline.scenario.scenario import Scenario

if TYPE_CHECKING:
    from wetline.landscape.state import FireState

LINE, DROP = MARKS["line"], MARKS["drop"]
_WHITE = "#ffffff"

# A cell's colour, by the steps that have passed since it caught fire.
_AGES = (0, 0.3, 0.8, 1.5, 3)
_GLOW = np.array([rgb(colour) for colour in (*RAMPS["fire"], MARKS["burned"])])
_MOST_NAMES = 12  # More would hide the fire.
_NOTICE = "Simulated. Not validated for operational use."


class FramePainter:
    def __init__(self, scenario: Scenario, window: Viewport, width: int, units: Notation) -> None:
        self.scenario, self._window, self._width, self._units = scenario, window, width, units
        self._em = max(width // 64, 9)
        self._ground = np.asarray(basemap(scenario, window, width))
        self._overlay = self._furniture()

    def play(self, start: FireState, end: FireState, count: int) -> Iterator[Image.Image]:
        """`count` pictures after `start`, of which the last shows `end`."""
        arrival = self._pixels(end.cells, end.arrival_minutes, np.inf).reshape(-1)
        burned = np.flatnonzero(np.isfinite(arrival))
        ground = self._ground.copy()
        for cells, colour in ((end.drop_cells, DROP), (end.line_cells, LINE)):
            ground[self._pixels(cells, 1.0, 0) > 0] = rgb(colour)
        ground = ground.reshape(-1, 3)
        cold = arrival[burned] <= start.minute - _AGES[-1] * self.scenario.step_minutes
        ground[burned[cold]] = _blend(_GLOW[-1], ground[burned[cold]])
        burned = burned[~cold]
        for share in np.linspace(0, 1, count + 1)[1:].tolist():
            minute = start.minute + share * (end.minute - start.minute)
            lit = burned[arrival[burned] <= minute]
            age = (minute - arrival[lit]) / self.scenario.step_minutes
            glow = np.column_stack([np.interp(age, _AGES, channel) for channel in _GLOW.T])
            pixels = ground.copy()
            pixels[lit] = _blend(glow, pixels[lit])
            picture = Image.fromarray(pixels.reshape(self._ground.shape))
            picture.paste(self._overlay, mask=self._overlay)
            self._fleet(picture, start, end, share)
            self._status(picture, minute, int((end.arrival_minutes <= minute).sum()))
            yield picture

    def _pixels(self, cells: Ints, values: Floats | float, elsewhere: float) -> Floats:
        layer = np.full(self.scenario.grid.shape, elsewhere, np.float32)
        layer.reshape(-1)[cells] = values
        return self._window.sample(layer, self._width, elsewhere)

    def _fleet(self, picture: Image.Image, start: FireState, end: FireState, share: float) -> None:
        draw, room = ImageDraw.Draw(picture), Labels(*picture.size)
        before = start.units if len(start.units) == len(end.units) else end.units
        for unit, was, now in zip(self.scenario.fleet.units, before, end.units, strict=True):
            row, col = was.row + share * (now.row - was.row), was.col + share * (now.col - was.col)
            x, y = self._window.place(row, col, self._width).tolist()
            draw.circle((x, y), 0.4 * self._em, colour_of(unit.type), "white", 2)
            if len(end.units) <= _MOST_NAMES:
                self._name(picture, room, (x, y), unit.name)

    def _status(self, picture: Image.Image, minute: float, cells: int) -> None:
        weather = self.scenario.weather.at(minute)
        parts = (
            dated(self.scenario, minute),
            f"{self._units.area(cells * self.scenario.grid.cell_ha)} burned",
            f"forecast wind {compass(weather.wind_from_deg)} {self._units.speed(weather.wind_kmh)}",
        )
        at = (self._width - self._em, self._em)
        letter(picture, at, "\N{EM SPACE}".join(parts), self._em, _WHITE, "r")

    def _furniture(self) -> Image.Image:
        """All that stays the same from picture to picture and lies over the fire."""
        (width, height), em, grid = self._window.size(self._width), self._em, self.scenario.grid
        image = Image.new("RGBA", (width, height))
        draw, room = ImageDraw.Draw(image), Labels(width, height)
        for place in self.scenario.values.places:
            point = place.geometry.representative_point()
            x, y = self._window.place(*grid.to_rowcol(point.x, point.y), width).tolist()
            draw.regular_polygon((x, y, 0.4 * em), 4, 45, "black", "white")
            self._name(image, room, (x, y), place.name)

        metres_per_px = self._window.cols * grid.cell_size_m / width
        bar_m, words = self._units.round_length(metres_per_px * width / 6)
        right = em + bar_m / metres_per_px
        draw.line((em, height - 3 * em, right, height - 3 * em), "black", 3)
        letter(image, (right + em / 2, height - 3 * em), words, em, halo=True)

        for top in (0, height - 2 * em):
            draw.rectangle((0, top, width, top + 2 * em), (20, 22, 26, 225))
        letter(image, (em, em), shorten(self.scenario.name, 30), em, _WHITE)
        letter(image, (width - em, height - em), _NOTICE, em, _WHITE, "r")
        for index, (name, colour) in enumerate(
            (("Fire", RAMPS["fire"][1]), ("Line", LINE), ("Drop", DROP))
        ):
            x = em + 5 * em * index
            draw.rectangle((x, height - 1.4 * em, x + 0.8 * em, height - 0.6 * em), colour, "white")
            letter(image, (x + 1.2 * em, height - em), name, em, _WHITE)
        return image

    def _name(self, picture: Image.Image, room: Labels, at: Point, name: str) -> None:
        name = shorten(name, 24)
        if centre := room.near(at, (width_of(name, self._em) + 4, 1.2 * self._em)):
            letter(picture, centre, name, self._em, align="m", halo=True)


def _blend(glow: Floats, ground: Ints) -> Floats:
    return 0.8 * glow + 0.2 * ground
