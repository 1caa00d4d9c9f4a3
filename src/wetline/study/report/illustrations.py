"""The article's Figures 3 to 6, drawn from Wetline's own search, weights and grids."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wetline.model.article import GridOne, GridTwo
from wetline.model.problem import Problem
from wetline.planners import planner
from wetline.planners.grid.fw import fw_weights
from wetline.study.report.boxes import WIDTH_INCHES

if TYPE_CHECKING:
    from wetline.planners.grid.search.tree import ActionNode, StateNode

_ITERATIONS = (10, 50, 250)


class _Mark(NamedTuple):
    x: float
    depth: int
    visits: int
    value: float | None  # Q for an action, and None for a state
    children: list[_Mark]


def search_trees() -> Figure:
    """Figure 3. The tree widens slowly here, so that it stays small enough to read."""
    grid = GridOne(8)
    fire = grid.initial_fire(np.random.default_rng(0))
    figure = Figure((WIDTH_INCHES, 3.2), layout="constrained")
    panels = figure.subplots(1, len(_ITERATIONS), sharey=True, width_ratios=(1, 2, 4))
    for axes, iterations in zip(panels, _ITERATIONS, strict=True):
        narrow = {"action_k": 1, "action_alpha": 0.35, "state_k": 1, "state_alpha": 0.2, "depth": 3}
        search = planner("mcts", grid.problem(4), iterations=iterations, **narrow)  # type: ignore[arg-type]
        tree = search.decide(fire).tree
        assert tree is not None
        _draw_tree(axes, _place(tree.root, 0, count()))
        axes.set_title(f"{iterations} iterations")
    panels[0].invert_yaxis()
    return figure


def _place(node: StateNode | ActionNode, depth: int, leaves: Iterator[int]) -> _Mark:
    """Leaves stand side by side, and a parent above the middle of its children."""
    below = getattr(node, "children" if depth % 2 else "actions")
    children = [_place(child, depth + 1, leaves) for child in below]
    x = (children[0].x + children[-1].x) / 2 if children else next(leaves)
    return _Mark(
        x, depth, node.visits, getattr(node, "value", None) if depth % 2 else None, children
    )


def _draw_tree(axes: Axes, root: _Mark) -> None:
    marks = [root]
    for mark in marks:
        marks += mark.children
    links = [(mark, child) for mark in marks for child in mark.children]
    lines = [[(a.x, a.depth), (b.x, b.depth)] for a, b in links]
    widths = [0.3 + 6 * child.visits / max(root.visits, 1) for _, child in links]
    axes.add_collection(LineCollection(lines, linewidths=widths, colors="#8a8a8a", zorder=1))
    for depth in range(max(mark.depth for mark in marks) + 1):
        row = [mark for mark in marks if mark.depth == depth]
        # Values are shaded within a row, since less of the fire remains at each level.
        fill = {"c": [m.value for m in row], "cmap": "Blues", "marker": "s"} if depth % 2 else {}
        look = {"s": 46 - 4 * depth, "edgecolors": "#222222", "linewidths": 0.5, "zorder": 2}
        axes.scatter([m.x for m in row], [depth] * len(row), **look, **(fill or {"c": "white"}))  # type: ignore[arg-type]
    axes.margins(0.06)
    axes.set_axis_off()


def weights() -> Figure:
    """Figure 4."""
    towns = np.ones((8, 8))
    towns[1:3, 1:3], towns[5:7, 5:7] = 10, 30
    profiles = {
        "Even": np.ones((8, 8)),
        "Grid one": GridOne(8).cost,
        "Grid two, λ = 0.4": GridTwo(8, 0.4).cost,
        "Two towns": towns,
    }
    figure = Figure((WIDTH_INCHES, 5.0), layout="constrained")
    panels = figure.subplots(2, len(profiles), subplot_kw={"xticks": [], "yticks": []})
    for (above, below), (name, cost) in zip(panels.T, profiles.items(), strict=True):
        above.imshow(cost, cmap="Oranges", vmin=0, vmax=1.3 * cost.max())
        above.set_title(name)
        below.imshow(fw_weights(Problem.uniform(cost).graph).reshape(cost.shape), cmap="cividis")
    panels[0, 0].set_ylabel("Cost (dark is dear)")
    panels[1, 0].set_ylabel("FW weight (light is high)")
    return figure


def grid_one_rewards() -> Figure:
    """Figure 5."""
    figure = Figure((WIDTH_INCHES, 4.4), layout="constrained")
    panels = figure.subplots(1, 2, subplot_kw={"xticks": [], "yticks": []})
    for axes, k in zip(panels, (8, 12), strict=True):
        cost = GridOne(k).cost
        axes.imshow(cost, cmap="Oranges", vmin=0, vmax=1.6 * cost.max())
        for (row, column), value in np.ndenumerate(cost):
            axes.text(column, row, f"−{value:.0f}", ha="center", va="center", fontsize=8)
        axes.set_title(f"k = {k}")
    return figure


def grid_two_rewards() -> Figure:
    """Figure 6."""
    figure = Figure((WIDTH_INCHES, 3.0), layout="constrained")
    axes = figure.subplots()
    for rate, colour in ((0.1, "#56B4E9"), (0.2, "#009E73"), (0.4, "#D55E00")):
        axes.plot(range(1, 21), -GridTwo(20, rate).cost[0], "o-", color=colour, label=f"λ = {rate}")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="Column of the grid, k = 20", ylabel="Reward for a burning cell")
    axes.legend(frameon=False)
    return figure
