"""The program that scales. I is the chance of burning, to first order about a reference Ī, Ā:

    minimise  Σ cost(x) I[t, x] + Σ worth(x) I[W, x]        t within the window of W steps
    I[t+1] − Ī[t+1] ≥ lasting (I[t] − Ī[t]) + room P (I[t] − Ī[t]) − Q (A[t] − Ā[t])
    Σ A[t, x] ≤ teams,   I ≥ 0

Unlike the article's intensity, a chance does not feed a neighbour that burns already. Only the
cells most worth a team are kept. Other cells and later steps have the reference's teams, and what a
kept cell does to them is part of its cost. So the program's size does not depend on the fire's.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from wetline._arrays import Bools, Floats, Ints
from wetline.model.graph import View
from wetline.planners.grid.milp.parameters import ProgramParameters
from wetline.planners.grid.milp.program import Program
from wetline.planners.grid.milp.reference import Reference, reference_fire


def build_linearised(view: View, settings: ProgramParameters) -> Program:
    graph, last = view.graph, settings.free_steps
    fire = reference_fire(
        graph, view.burning, view.fuel, view.teams, settings.horizon, settings.end_value
    )
    kept = _worth_keeping(view, fire, int(settings.most_nodes(view.teams)))
    size, place = int(kept.sum()), np.cumsum(kept) - 1
    source = np.repeat(np.arange(len(kept)), np.diff(graph.first))
    slopes = graph.spread * fire.room[:last, graph.target]  # (steps, edges)
    within, leaving = kept[source] & kept[graph.target], kept[source] & ~kept[graph.target]

    shape = (2, last + 1, size)
    cost, lower, upper = np.zeros(shape), np.zeros(shape), np.full(shape, np.inf)
    cost[0], cost[0, last] = graph.cost[kept], fire.worth[last, kept]
    harm = slopes[:, leaving] * fire.worth[1 : last + 1, graph.target[leaving]]
    np.add.at(cost[0, :last].T, place[source[leaving]], harm.T)
    lower[0, 0] = upper[0, 0] = view.burning[kept]
    upper[1] = view.teams * (fire.teams[: last + 1, kept] > 0)
    upper[1, last] = 0
    integer = np.zeros(shape, dtype=bool)
    integer[1, : settings.whole_steps] = True

    intensity, teams = np.arange(cost.size).reshape(shape)
    row, crew_row = intensity[:last], last * size + np.arange(last)[:, None]
    terms: list[tuple[Ints, Ints, Floats | float]] = [
        (row, intensity[1:], 1.0),
        (row, intensity[:last], -fire.lasting[:last, kept]),
        (row[:, place[graph.target[within]]], row[:, place[source[within]]], -slopes[:, within]),
        (row, teams[:last], graph.success[kept]),
        (crew_row, teams[:last], 1.0),
    ]
    rows, columns, values = (
        np.concatenate([part.ravel() for part in parts])
        for parts in zip(*(np.broadcast_arrays(*term) for term in terms), strict=True)
    )
    matrix = sparse.csr_array((values, (rows, columns)), (last * (size + 1), cost.size))
    matrix.eliminate_zeros()
    about = np.stack([fire.chance[: last + 1, kept], fire.teams[: last + 1, kept]]).ravel()
    unchanged = (fire.chance[:-1] @ graph.cost).sum() + fire.chance[-1] @ fire.worth[-1]
    return Program(
        shape=shape,
        kept=kept,
        offset=float(unchanged - cost.ravel() @ about),
        cost=cost.ravel(),
        lower=lower.ravel(),
        upper=upper.ravel(),
        integer=integer.ravel(),
        matrix=matrix,
        row_lower=np.append((matrix @ about)[:-last], np.full(last, -np.inf)),
        row_upper=np.append(np.full(last * size, np.inf), np.full(last, view.teams)),
    )


def _worth_keeping(view: View, fire: Reference, most: int) -> Bools:
    """The cells on which a team gains most: those that burn now, and then those that soon may."""
    is_target = fire.teams[0] > 0
    gain = view.graph.success * fire.worth[1] * np.where(is_target, 1, fire.chance[1])
    kept = np.zeros(len(gain), dtype=bool)
    kept[np.lexsort((-gain, ~is_target))[:most]] = True
    return kept
