"""A placement as a picture: when the fire reaches each vertex, and where the resources stand."""

from __future__ import annotations

import io

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy import sparse
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from wetline._arrays import Floats
from wetline.placement.evaluate import Placement
from wetline.placement.instance import Instance

_SAVED, _RESOURCE = "#cfe3cf", "#123f8c"
_SIDE_POINTS = 1.03 * 6 * 72  # a little over the map's, so that no seam shows between squares
_PIVOTS = 12
_SMALLEST_LABELLED = 9  # points across a vertex


def png(placement: Placement, name: str) -> bytes:
    instance, burned = placement.instance, placement.arrival < placement.instance.deadline
    points = _layout(instance) if instance.coordinates is None else instance.coordinates
    gap, span = _spacing(points), float(np.ptp(points, axis=0).max())
    side = float(np.clip(_SIDE_POINTS * gap / (span + 2 * gap), 1, 40))
    figure = Figure(figsize=(7.5, 7.5), dpi=130)
    axes = figure.add_axes((0.03, 0.1, 0.8, 0.8))
    middle, reach = (points.min(axis=0) + points.max(axis=0)) / 2, span / 2 + gap
    axes.set_xlim(middle[0] - reach, middle[0] + reach)
    axes.set_ylim(middle[1] - reach, middle[1] + reach)
    axes.set_axis_off()

    heat = ListedColormap(colormaps["YlOrRd_r"](np.linspace(0, 0.85, 256)))
    x, y = points.T
    axes.scatter(x[~burned], y[~burned], side**2, _SAVED, marker="s", lw=0)
    fire = axes.scatter(x[burned], y[burned], side**2, placement.arrival[burned], marker="s", lw=0)
    fire.set(cmap=heat, clim=(0, instance.horizon))
    figure.colorbar(fire, figure.add_axes((0.85, 0.2, 0.025, 0.6)), label="The fire's arrival")
    held, lit = placement.vertices, list(instance.ignitions)
    axes.scatter(x[held], y[held], max(side, 4) ** 2, _RESOURCE, lw=0)
    axes.scatter(x[lit], y[lit], max(side, 13) ** 2, "white", marker="*", ec="black", lw=0.6)
    is_labelled = side >= _SMALLEST_LABELLED
    for v, batch in placement.batch_at.items() if is_labelled else ():
        axes.text(x[v], y[v], str(batch), color="white", size=0.55 * side, ha="center", va="center")

    keys = {
        "Ignition": ("*", "white"),
        "Resource, with its batch" if is_labelled else "Resource": ("o", _RESOURCE),
        "Not reached": ("s", _SAVED),
    }
    marks = [Line2D([], [], ls="", marker=m, ms=11, mfc=c, mec="0.3") for m, c in keys.values()]
    figure.legend(marks, list(keys), loc="lower center", ncols=3, frameon=False)
    title = f"{placement.burned:,} of {instance.vertices:,} vertices burn by {instance.horizon:g}"
    figure.suptitle(f"{name}\n{title}", size=11, parse_math=False)
    figure.savefig(file := io.BytesIO(), format="png")
    return file.getvalue()


def _spacing(points: Floats) -> float:
    """The usual distance from a vertex to the nearest other."""
    apart = np.unique(points, axis=0)
    return float(np.median(KDTree(apart).query(apart, k=2)[0][:, 1])) if len(apart) > 1 else 1.0


def _layout(instance: Instance) -> Floats:
    """Places vertices by their distance in arcs from a few far-flung ones (pivot scaling)."""
    ends = (instance.tails.astype(np.int32), instance.heads.astype(np.int32))
    graph = sparse.csr_array((np.ones(len(instance.tails)), ends), (instance.vertices,) * 2)
    rows, pivot = [], instance.ignitions[0]
    for _ in range(_PIVOTS):
        hops = dijkstra(graph, directed=False, unweighted=True, indices=pivot)
        rows.append(np.minimum(hops, hops[np.isfinite(hops)].max() + 1))
        pivot = int(np.min(rows, axis=0).argmax())
    squares = np.square(rows).T
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    return np.asarray(squares @ np.linalg.eigh(squares.T @ squares)[1][:, -2:])
