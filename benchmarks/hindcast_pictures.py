"""Maps of each hindcast, and the reliability diagram."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from benchmarks.hindcast_scores import Verdict, reliability

_LEVELS = 0, 0.05, 0.1, 0.3, 0.5, 0.7, 0.9, 1
_COLOURS = ListedColormap(
    ["white", "#fff7d6", "#fee391", "#fec44f", "#f9852a", "#d7431b", "#8c0d0d"]
)
_COLUMNS = 4


def draw_maps(verdicts: Mapping[str, Verdict], path: Path) -> None:
    rows = math.ceil(len(verdicts) / _COLUMNS)
    figure = Figure(figsize=(4.4 * _COLUMNS, 3.8 * rows), layout="constrained")
    figure.suptitle("Grey had burned at the start. The blue line is the growth that was observed.")
    for at, (name, verdict) in enumerate(verdicts.items(), 1):
        axes = figure.add_subplot(rows, _COLUMNS, at, xticks=[], yticks=[])
        shown = np.argwhere(verdict.known | verdict.grew | (verdict.chance >= 0.05))
        box = tuple(map(slice, np.maximum(shown.min(axis=0) - 3, 0), shown.max(axis=0) + 4))
        image = axes.imshow(verdict.chance[box], _COLOURS, BoundaryNorm(_LEVELS, _COLOURS.N))
        axes.imshow(np.ma.masked_equal(verdict.known[box], 0), ListedColormap(["0.6"]))
        if verdict.grew.any():
            axes.contour(verdict.grew[box], [0.5], colors="#0645ad", linewidths=1)
        low, high = verdict.range_ha
        axes.set_title(f"{name}\n{verdict.growth_ha:,.0f} ha (forecast {low:,.0f} to {high:,.0f})")
    figure.colorbar(image, ax=figure.axes, label="Chance of burning", fraction=0.015)
    figure.savefig(path, dpi=90)


def draw_reliability(groups: Mapping[str, Sequence[Verdict]], path: Path) -> None:
    figure = Figure(figsize=(5.5, 5.5), layout="constrained")
    axes = figure.add_subplot(xlabel="Forecast chance", ylabel="Share that burned", aspect="equal")
    axes.plot((0, 1), (0, 1), ":", color="0.5", label="Perfect")
    for name, verdicts in groups.items():
        axes.plot(*reliability(verdicts), "o-", label=name)
    axes.legend()
    figure.savefig(path, dpi=90)
