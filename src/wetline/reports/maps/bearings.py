"""What a reader finds their way by: the graticule, north, the wind and the scale."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache

import contourpy
import numpy as np
from pyproj import Transformer

from wetline._arrays import Floats
from wetline.reports.maps.canvas import Canvas, MapText, extent
from wetline.reports.maps.symbols import ARROW, INK, PAPER, placed
from wetline.reports.positions import degrees_minutes, position, wrapped
from wetline.reports.wording import Notation, compass
from wetline.scenario.weather import Period

_CLOSEST_LINES_MM = 32
_MINUTES = tuple(minutes / 60 for minutes in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300))
_DEGREES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5)
_METRES = (100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000)
_LETTER_MM = 2.1


def draw_north_and_scale(canvas: Canvas, units: Notation) -> None:
    window = canvas.window
    x = window.width - 6
    canvas.room.block((x, 9.5), (9, 12))
    canvas.add_on_top(placed(ARROW, (x, 8), -window.grid.up_azimuth_deg))
    canvas.write(MapText("N", x, 13.5, bold=True))

    bar_m, words = units.round_length(30 * window.metres_per_mm)
    bar, y = bar_m / window.metres_per_mm, window.height - 4
    canvas.room.block((4 + bar / 2, y - 1.5), (bar + 4, 7))
    canvas.add_on_top(
        f'<path d="M4,{y}h{bar:.2f}v1h-{bar:.2f}z" fill="{PAPER}" stroke="{INK}" '
        'stroke-width=".2"/>'
        f'<path d="M4,{y}h{bar / 2:.2f}v1H4z" fill="{INK}"/>'
    )
    canvas.write(MapText("0", 4, y - 1.8, 2.3))
    canvas.write(MapText(words, 4 + bar, y - 1.8, 2.3))


def draw_wind(canvas: Canvas, weather: Period, when: str, units: Notation) -> None:
    window = canvas.window
    x, y = window.width - 15, window.height - 10
    canvas.room.block((x, y + 2), (29, 14))
    words = "No wind"
    if weather.wind_kmh:
        speed = f"{weather.wind_kmh * units.speed.factor:.0f} {units.speed.symbol}"
        words = f"Wind {compass(weather.wind_from_deg)} {speed}"
        shaft = (
            f'<path d="M0,3.5V-3.5M-1.6,-1.3 0,-3.5 1.6,-1.3" stroke="{INK}" stroke-width=".6"/>'
        )
        canvas.add_on_top(
            placed(shaft, (x, y - 1), weather.wind_from_deg + 180 - window.grid.up_azimuth_deg)
        )
    canvas.write(MapText(words, x, y + 4.5))
    canvas.write(MapText(f"at {when}", x, y + 7.5, 2.1))


def draw_graticule(canvas: Canvas, units: Notation) -> None:
    """Lines of latitude and longitude, or for MGRS the UTM grid, labelled as positions are."""
    window = canvas.window
    x, y = np.meshgrid(np.linspace(0, window.width, 9), np.linspace(0, window.height, 9))
    lon, lat = window.lonlat(x, y)
    middle = float(lon[4, 4]), float(lat[4, 4])
    lon = middle[0] + (lon - middle[0] + 180) % 360 - 180  # unbroken across 180°
    square = position(middle, "mgrs").rsplit(" ", 2)[0] if units.position_format == "mgrs" else ""
    if square[:1].isdigit():  # Near the poles there is no UTM.
        east, north = _to_utm(int(square[:2]), middle[1] < 0).transform(lon, lat)
        _rule(canvas, (x, y, east), _METRES, _grid_digits, is_meridian=True)
        _rule(canvas, (x, y, north), _METRES, _grid_digits, is_meridian=False)
        canvas.notes.append(f"WGS 84, MGRS grid; the centre is in {square}.")
        return
    if units.position_format == "degrees":
        _rule(canvas, (x, y, lon), _DEGREES, lambda at: f"{wrapped(at):.6g}°", is_meridian=True)
        _rule(canvas, (x, y, lat), _DEGREES, lambda at: f"{at:.6g}°", is_meridian=False)
    else:
        _rule(canvas, (x, y, lon), _MINUTES, lambda at: _ddm(wrapped(at), "EW"), is_meridian=True)
        _rule(canvas, (x, y, lat), _MINUTES, lambda at: _ddm(at, "NS"), is_meridian=False)
    canvas.notes.append("WGS 84.")


def _rule(
    canvas: Canvas,
    field: tuple[Floats, Floats, Floats],
    steps: tuple[float, ...],
    name: Callable[[float], str],
    is_meridian: bool,
) -> None:
    x, y, values = field
    per_mm = np.hypot(*np.gradient(values, y[:, 0], x[0])).mean()
    step = next((each for each in steps if each >= _CLOSEST_LINES_MM * per_mm), steps[-1])
    tracer = contourpy.contour_generator(x, y, values)
    for count in range(math.ceil(values.min() / step), math.floor(values.max() / step) + 1):
        for line in map(np.asarray, tracer.lines(count * step)):
            canvas.trace("graticule", [line])
            words = name(count * step)
            half = extent(words, _LETTER_MM)[0] / 2 + 0.3
            across, down = line[line[:, int(is_meridian)].argmin()].tolist()
            across, down = (across, 1.8) if is_meridian else (half, down)
            canvas.write_if_free(MapText(words, across, down, _LETTER_MM))


def _ddm(angle_deg: float, sides: str) -> str:
    return degrees_minutes(angle_deg, sides, 1).replace(".0'", "'")


def _grid_digits(metres: float) -> str:
    """The four digits that a position on this line has."""
    return f"{round(metres) % 100_000 // 10:04}"


@lru_cache(maxsize=4)
def _to_utm(zone: int, is_south: bool) -> Transformer:
    return Transformer.from_crs(4326, (32700 if is_south else 32600) + zone, always_xy=True)
