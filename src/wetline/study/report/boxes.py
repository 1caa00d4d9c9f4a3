"""Tukey box plots of improvement and of solution time."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, NullFormatter

from wetline.study.analysis.results import Results, split
from wetline.study.design import Competitor, show

Colour = tuple[float, float, float]

WIDTH_INCHES = 10.0
_AXIS_NAMES = {"k": "Grid size k", "teams": "Teams", "rate": "Cost gradient λ"}
# Okabe and Ito's colours, which stay apart for colour-blind readers.
_USUAL = {"fw": "#999999", "mcts": "#56B4E9", "mcts-double": "#0072B2", "milp": "#E69F00"}
_OTHERS = ("#009E73", "#CC79A7", "#D55E00", "#F0E442", "#8C6D31", "#6A51A3")
_MOST_IN_LEGEND = 10
_INK = "#222222"


def improvement(results: Results) -> Figure:
    baseline = results.experiment.contenders[0].label
    figure, drawn = _boxes(results, "improvement", f"Improvement over {baseline} (%)")
    whiskers = [box[end] for box in drawn for end in ("whislo", "whishi")]
    # A fire on which the baseline was lucky can lie hundreds of points down.
    floor = min(whiskers, default=0) - 0.1 * np.ptp([*whiskers, 0]) - 1
    hidden = sum(int((box["fliers"] < floor).sum()) for box in drawn)
    upright = _is_upright(results)
    for axes in figure.axes:
        (axes.axhline if upright else axes.axvline)(0, color=_INK, linewidth=0.6, zorder=0)
        if hidden:
            (axes.set_ylim if upright else axes.set_xlim)(floor, None)
    if hidden:
        note = f"Outliers off the scale, below {floor:.0f} %: {hidden}".replace("-", "−")
        figure.supxlabel(note, x=0.99, ha="right", fontsize=8, color="#555555")
    return figure


def seconds(results: Results, column: str) -> Figure:
    """`column` is "mean_seconds" or "max_seconds": a run's mean or longest decision."""
    which = "Mean" if column == "mean_seconds" else "Longest"
    figure, drawn = _boxes(results, column, f"{which} decision in a run (s)")
    upright = _is_upright(results)
    limits = {rival.budget.seconds for rival in results.rivals} - {None}
    for axes in figure.axes:
        if any(box["whishi"] > 0 for box in drawn):
            (axes.set_yscale if upright else axes.set_xscale)("log")
        scale = axes.yaxis if upright else axes.xaxis
        scale.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        scale.set_minor_formatter(NullFormatter())
        for limit in filter(None, limits):
            (axes.axhline if upright else axes.axvline)(limit, color=_INK, linestyle=":", lw=0.9)
    return figure


def _is_upright(results: Results) -> bool:
    """Many contenders, or a single setting, read better as labelled rows."""
    return len(results.rivals) <= _MOST_IN_LEGEND and bool(results.experiment.varied)


def _boxes(results: Results, column: str, title: str) -> tuple[Figure, list[dict[str, np.ndarray]]]:
    upright, rivals = _is_upright(results), results.rivals
    factors = results.panel_factors if upright else results.experiment.varied
    panels = list(split(results.runs, factors))
    across = min(len(panels), 3)
    down = math.ceil(len(panels) / across)
    height = 3.3 if upright else 0.6 + 0.24 * len(rivals)
    figure = Figure((WIDTH_INCHES, down * height + 0.5), layout="constrained")
    grid = figure.subplots(down, across, sharey=True, sharex=not upright, squeeze=False)
    colours, drawn = _colours(rivals), []
    for axes, (name, runs) in zip(grid.flat, panels, strict=False):
        axes.set_title(name.replace("rate", "λ"))
        axes.grid(axis="y" if upright else "x", color="#e6e6e6")
        if upright:
            groups = list(runs.groupby(level=results.axis, sort=False))
            axes.set_xticks(range(len(groups)), [show(level) for level, _ in groups])
            axes.set(xlabel=_AXIS_NAMES.get(results.axis, ""), xlim=(-0.5, len(groups) - 0.5))
        else:
            groups = [("", runs)]
            axes.set_yticks(range(len(rivals)), [rival.label for rival in rivals])
            axes.set(xlabel=title, ylim=(len(rivals) - 0.5, -0.5))
        step = 0.82 / len(rivals) if upright else 1.0
        for index, (_, group) in enumerate(groups):
            first = index - step * (len(rivals) - 1) / 2 if upright else 0
            for place, (rival, colour) in enumerate(zip(rivals, colours, strict=True)):
                own = group[group["label"] == rival.label]
                drawn += _box(axes, own, column, first + place * step, step, colour, upright)
    for axes in grid.flat[len(panels) :]:
        axes.remove()
    if upright:
        for axes in grid[:, 0]:
            axes.set_ylabel(title)
        keys = [Patch(facecolor=colour, edgecolor=_INK, linewidth=0.6) for colour in colours]
        labels = [rival.label for rival in rivals]
        figure.legend(keys, labels, loc="outside upper center", ncols=5, frameon=False)
    return figure, drawn


def _box(
    axes: Axes, runs: pd.DataFrame, column: str, at: float, room: float, fill: Colour, upright: bool
) -> list[dict[str, np.ndarray]]:
    if runs["error"].notna().any():
        x, y = (at, 0.5) if upright else (0.5, at)
        mixed = axes.get_xaxis_transform() if upright else axes.get_yaxis_transform()
        words = {"ha": "center", "va": "center", "rotation": 90 * upright, "color": "#b3261e"}
        axes.text(x, y, "failed", words, transform=mixed)
        return []
    if (values := runs[column].dropna()).empty:
        return []
    line = {"color": _INK, "linewidth": 0.7}
    halo = withStroke(linewidth=4.5, foreground=fill)  # A flat box still shows its colour.
    boxes = boxplot_stats(values.to_numpy(float), whis=1.5)
    axes.bxp(
        boxes,
        [at],
        widths=0.8 * room,
        orientation="vertical" if upright else "horizontal",
        patch_artist=True,
        showcaps=False,
        manage_ticks=False,
        boxprops={"facecolor": fill, "edgecolor": _INK, "linewidth": 0.6},
        whiskerprops=line,
        medianprops=line | {"linewidth": 1.4, "solid_capstyle": "butt", "path_effects": [halo]},
        flierprops={"markersize": 2.5, "markerfacecolor": fill, "markeredgewidth": 0.4},
    )
    return boxes


def _colours(rivals: Sequence[Competitor]) -> list[Colour]:
    """A hue for each entry of the study file, and a tint of it for each of its variants."""
    families = [rival.family for rival in rivals]
    others = [family for family in dict.fromkeys(families) if family not in _USUAL]
    hues = _USUAL | {family: _OTHERS[i % len(_OTHERS)] for i, family in enumerate(others)}
    colours = []
    for index, family in enumerate(families):
        pale = 0.75 * families[index + 1 :].count(family) / families.count(family)
        red, green, blue = (part + (1 - part) * pale for part in to_rgb(hues[family]))
        colours.append((red, green, blue))
    return colours
