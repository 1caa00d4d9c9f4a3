"""A fire and its suppression as an MP4 video."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import av
import numpy as np
from PIL import Image

from wetline.errors import InputError
from wetline.formats import atomic
from wetline.reports.basemap import Viewport
from wetline.reports.frames import FramePainter
from wetline.reports.wording import Notation, UnitSystem
from wetline.scenario.grid import Grid
from wetline.scenario.scenario import Scenario

if TYPE_CHECKING:
    from wetline.landscape.state import FireState

FRAMES_PER_SECOND = 20

_FRAMES_PER_STEP = 8
_MOST_FRAMES = 400
_HELD_FRAMES = FRAMES_PER_SECOND  # The last picture stays for a second.
_ASPECT = 16 / 9


def write_video(
    path: atomic.StrPath,
    frames: Iterable[tuple[Scenario, FireState]],
    *,
    units: UnitSystem = "metric",
    width: int = 1280,
    progress: Callable[[int, int], None] | None = None,
) -> None:
    """Write successive states, each with the scenario that it belongs to, as H.264.

    Between states the fire follows its arrival times. `progress(done, total)` may raise to stop.
    """
    moments, measures = list(frames), Notation.named(units)
    if not moments:
        raise InputError("there is nothing to show", "Run the fire for a step or more.", path)
    if not 320 <= width <= 3840 or width % 32:
        raise InputError(f"the width is {width}", "Give a multiple of 32 from 320 to 3840.", path)
    between = min(max(_MOST_FRAMES // len(moments), 1), _FRAMES_PER_STEP)
    total = (len(moments) - 1) * between + 1
    with (
        atomic.replacing(path) as temporary,
        av.open(str(temporary), "w", "mp4", options={"movflags": "faststart"}) as file,
    ):
        stream = file.add_stream("h264", FRAMES_PER_SECOND, {"preset": "veryfast", "crf": "22"})
        stream.width, stream.height, stream.pix_fmt = width, round(width / _ASPECT), "yuv420p"
        for done, picture in enumerate(_pictures(moments, measures, width, between), 1):
            for _ in range(_HELD_FRAMES if done == total else 1):
                file.mux(stream.encode(av.VideoFrame.from_ndarray(np.asarray(picture), "rgb24")))
            if progress:
                progress(done, total)
        file.mux(stream.encode())


def _pictures(
    moments: Sequence[tuple[Scenario, FireState]], units: Notation, width: int, between: int
) -> Iterator[Image.Image]:
    last, end = moments[-1]
    reach = np.concatenate([end.cells, end.line_cells, end.drop_cells])
    window = Viewport.around(last.grid, reach, _ASPECT)

    def stage(scenario: Scenario) -> FramePainter:
        return FramePainter(scenario, _same_ground(window, last.grid, scenario.grid), width, units)

    scene = stage(moments[0][0])
    yield from scene.play(moments[0][1], moments[0][1], 1)
    for (before, start), (scenario, state) in pairwise(moments):
        if scenario is not scene.scenario:
            scene = stage(scenario)
        yield from scene.play(start if before.grid == scenario.grid else state, state, between)


def _same_ground(window: Viewport, grid: Grid, other: Grid) -> Viewport:
    if other == grid:
        return window
    row, col = other.to_rowcol(*grid.to_lonlat(window.top - 0.5, window.left - 0.5))
    scale = grid.cell_size_m / other.cell_size_m
    return Viewport(float(row) + 0.5, float(col) + 0.5, window.rows * scale, window.cols * scale)
