"""Maps as the typesetter takes them, and the whole plan as one georeferenced picture."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PIL import Image

from wetline.formats.export.geotiff import picture_geotiff
from wetline.reports.maps.atlas import FIELD_SCALE, Atlas
from wetline.reports.maps.canvas import MapSheet, joint_legend
from wetline.reports.maps.window import MapWindow
from wetline.reports.orders import OrderBook
from wetline.reports.typeset import typeset
from wetline.reports.wording import NOT_VALIDATED, clock, dated
from wetline.scenario.grid import Grid

_PIXELS_PER_MM = 7
_SMALLEST_MM, _LARGEST_MM = 200, 380  # a side of the picture's map
_SURROUNDINGS_MM = 60


class Plates:
    """Gives each distinct drawing a file name, so that a shared one is set and stored once."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}

    @property
    def files(self) -> dict[str, bytes]:
        return {name: drawing.encode() for drawing, name in self._names.items()}

    def figure(self, maps: Sequence[MapSheet]) -> dict[str, object]:
        """Maps side by side, with one legend, as `map.typ` takes them."""
        scales = " and ".join(f"1:{each.scale:,.0f}" for each in maps)
        return {
            "maps": [replace(m, layers=list(map(self._name, m.layers)), legend={}) for m in maps],
            "legend": [(name, self._name(sample)) for name, sample in joint_legend(maps).items()],
            "scale": f"{scales} at full size.",
            "notes": f"{maps[-1].notes} The arrow is true north.",
        }

    def _name(self, drawing: str) -> str:
        return self._names.setdefault(drawing, f"{len(self._names)}.svg")


def field_map(book: OrderBook) -> bytes:
    """A GeoTIFF for a phone. The legend lies south of the map, so the corner stays true."""
    atlas, plates, scenario = Atlas(book), Plates(), book.scenario
    grid, cells, forecast = scenario.grid, atlas.reach(with_points=True), book.plan.with_plan
    spans = [np.ptp(axis) if len(cells) else 0 for axis in np.divmod(cells, grid.cols)]
    needed = np.array(spans) * grid.cell_size_m * 1000 / FIELD_SCALE + _SURROUNDINGS_MM
    needed *= min(_LARGEST_MM / needed.max(), 1)
    height, width = np.maximum(needed, _SMALLEST_MM).round().tolist()
    window = MapWindow.around(grid, cells, (width, height), book.units)

    span = f"{dated(scenario, forecast.from_minute)} to {clock(scenario, forecast.until_minute)}"
    data = {
        "figure": plates.figure([atlas.whole(window)]) | {"scale": ""},
        "incident": scenario.name,
        "span": span,
        "notice": NOT_VALIDATED,
        "credits": " ".join(scenario.credits),
    }
    png = typeset("field_map.typ", data, plates.files, to="png", ppi=25.4 * _PIXELS_PER_MM)
    picture = np.asarray(Image.open(io.BytesIO(png)))[..., :3]
    west, north = grid.transform @ (window.left, window.top)
    rows, cols, _ = picture.shape
    pixels = Grid(grid.crs, west, north, window.metres_per_mm / _PIXELS_PER_MM, rows, cols)
    return picture_geotiff(
        pixels, picture, INCIDENT=scenario.name, PERIOD=span, NOTICE=NOT_VALIDATED
    )
