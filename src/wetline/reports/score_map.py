"""The map of a forecast's hits, misses and false alarms."""

from __future__ import annotations

import io

import numpy as np
from PIL import Image, ImageDraw

from wetline.incident.learning.scoring import CellOutcome, Score
from wetline.reports.basemap import Viewport, basemap
from wetline.reports.labels import shorten
from wetline.reports.lettering import letter, width_of
from wetline.reports.palette import rgb
from wetline.reports.wording import Notation, dated

# Okabe and Ito's colours, which stay apart for colour-blind readers.
LEGEND = {
    CellOutcome.HIT: ("Hit", "#009e73"),
    CellOutcome.MISS: ("Missed", "#d55e00"),
    CellOutcome.FALSE_ALARM: ("False alarm", "#0072b2"),
    CellOutcome.KNOWN: ("Burned at the start", "#4b4b4b"),
}
_WIDTH, _EM = 1280, 20
_BAND = 2.5 * _EM


def score_map(score: Score, units: Notation) -> bytes:
    """A PNG. The ground is grey, so that only the outcomes have colour."""
    scenario = score.scenario
    window = Viewport.around(scenario.grid, np.flatnonzero(score.outcomes), aspect=1.6)
    ground = np.asarray(basemap(scenario, window, _WIDTH).convert("L").convert("RGB"))
    pixels, outcomes = 0.6 * ground + 0.4 * 255, window.sample(score.outcomes, _WIDTH)
    for outcome, (_, colour) in LEGEND.items():
        covered = outcomes == outcome
        pixels[covered] += 0.85 * (rgb(colour) - pixels[covered])
    height = len(pixels) + round(2 * _BAND)
    image = Image.new("RGB", (_WIDTH, height), "white")
    image.paste(Image.fromarray(pixels.astype(np.uint8)), (0, round(_BAND)))

    draw = ImageDraw.Draw(image)
    when = dated(scenario, score.until_minute)
    title = f"{shorten(scenario.name, 30)}: forecast for {when}"
    figures = f"Overlap {score.overlap:.2f}\N{EM SPACE}Brier score {score.brier:.2g}"
    letter(image, (_EM, _BAND / 2), title, _EM)
    letter(image, (_WIDTH - _EM, _BAND / 2), figures, _EM, align="r")

    x, y = float(_EM), height - _BAND / 2
    for outcome, (name, colour) in LEGEND.items():
        text = f"{name} {units.area(score.area_ha(outcome))}"
        draw.rectangle((x, y - _EM / 2, x + _EM, y + _EM / 2), colour)
        letter(image, (x + 1.4 * _EM, y), text, _EM)
        x += 3.4 * _EM + width_of(text, _EM)

    metres_per_px = window.cols * scenario.grid.cell_size_m / _WIDTH
    bar_m, words = units.round_length(metres_per_px * _WIDTH / 6)
    right, y = _EM + bar_m / metres_per_px, height - _BAND - _EM
    draw.line((_EM, y, right, y), "black", 3)
    letter(image, (right + _EM / 2, y), words, _EM, halo=True)
    image.save(file := io.BytesIO(), "PNG")
    return file.getvalue()
