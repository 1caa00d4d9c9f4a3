"""The program as the article words it, over every cell. With t from 0 to the horizon T:

    minimise  Σ cost(x) I[t, x]
    I[t] ≥ I[t−1] + P I[t−1] − Ī[t] Q A[t−1] − M z[t−1]        intensity
    F[t] = F[t−1] − I[t],  from F₀                             fuel left after step t
    δ (1 − z[t]) ≤ F[t] ≤ δ z[t] + F₀ (1 − z[t])               z: the fuel is spent
    I[t] ≤ F₀ (1 − z[t−1])
    Σ A[t, x] ≤ teams

Teams are alike, so A counts the teams on a cell; the article's binary for each team and cell
describes the same plans many times over.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from wetline._arrays import Bools, Floats
from wetline.model.graph import View
from wetline.planners.grid.milp.parameters import ProgramParameters
from wetline.planners.grid.milp.program import VARIABLES, Program
from wetline.planners.grid.on_graph import targets

_LARGEST_BOUND = 1e9  # The article's Ī grows like 5^t, past what a solver can compute with.


class _Rows(NamedTuple):
    """low ≤ the sum of each block times its variable ≤ high."""

    blocks: dict[str, sparse.sparray]
    low: Floats | float
    high: Floats | float


def build_worded(view: View, settings: ProgramParameters) -> Program:
    """With burnout scheduled, z is fixed and F is left out."""
    graph, nodes, steps = view.graph, len(view.fuel), settings.horizon + 1
    edges = (graph.spread, graph.target, graph.first)
    spread = sparse.csr_array(edges, (nodes, nodes), copy=True).T
    adjacent = (spread > 0).astype(float)
    bound = _bounds(view.burning, adjacent if settings.calibration == "article" else spread, steps)
    fuel = settings.threshold + (bound * (np.arange(steps)[:, None] <= view.fuel)).sum(axis=0)

    earlier = sparse.eye_array(steps - 1, steps)
    now, before = _shift(steps, nodes, 1), _shift(steps, nodes, 0)
    intensity = {
        "I": now - before - sparse.kron(earlier, spread),
        "A": _scaled(bound[1:] * graph.success, before),
        "z": _scaled(fuel + adjacent @ fuel, before),
    }
    crews = {"A": sparse.kron(earlier, np.ones((1, nodes)))}
    rows = [_Rows(intensity, 0, np.inf), _Rows(crews, -np.inf, view.teams)]
    if settings.burnout != "scheduled":
        rows += _fuel_rows(fuel, settings.threshold, steps)
    return _assemble(rows, *_columns(view, settings, bound))


def _bounds(burning: Bools, rates: sparse.sparray, steps: int) -> Floats:
    """Ī, (steps, nodes): the intensity with no teams and no end to the fuel."""
    bound = [burning.astype(float)]
    for _ in range(steps - 1):
        bound.append(np.minimum(bound[-1] + rates @ bound[-1], _LARGEST_BOUND))
    return np.array(bound)


def _fuel_rows(fuel: Floats, delta: float, steps: int) -> list[_Rows]:
    nodes = len(fuel)
    each = sparse.eye_array(steps * nodes)
    used = each - sparse.eye_array(steps * nodes, k=-nodes)
    at_first = np.append(fuel, np.zeros((steps - 1) * nodes))
    quenched = {"I": _shift(steps, nodes, 1), "z": _scaled(fuel, _shift(steps, nodes, 0))}
    return [
        _Rows({"I": each, "F": used}, at_first, at_first),
        _Rows({"z": delta * each, "F": each}, delta, np.inf),
        _Rows({"z": _scaled(fuel - delta, each), "F": each}, -np.inf, np.tile(fuel, steps)),
        _Rows(quenched, -np.inf, np.tile(fuel, steps - 1)),
    ]


def _columns(
    view: View, settings: ProgramParameters, bound: Floats
) -> tuple[Floats, Floats, Floats, Bools]:
    """Cost, lower and upper limit, and whether it is whole: each (variables, steps, nodes)."""
    shape = (len(VARIABLES) - (settings.burnout == "scheduled"), *bound.shape)
    cost, lower, upper = np.zeros(shape), np.zeros(shape), np.full(shape, np.inf)
    integer, steps = np.zeros(shape, dtype=bool), len(bound)
    intensity, teams, spent = range(3)
    cost[intensity] = view.graph.cost
    lower[intensity, 0] = upper[intensity, 0] = view.burning
    upper[teams] = 0
    upper[teams, 0, targets(view)] = view.teams
    upper[teams, 1:-1] = view.teams * (bound[1:-1] > 0)
    integer[teams, : settings.whole_steps] = True
    upper[spent], integer[spent] = 1, settings.burnout == "integer"
    if settings.burnout == "scheduled":
        lower[spent] = upper[spent] = np.arange(steps)[:, None] >= view.fuel
    return cost, lower, upper, integer


def _assemble(
    rows: list[_Rows], cost: Floats, lower: Floats, upper: Floats, integer: Bools
) -> Program:
    blocks = [[row.blocks.get(name) for name in VARIABLES[: len(cost)]] for row in rows]
    matrix = sparse.block_array(blocks, format="csr")
    matrix.eliminate_zeros()
    sized = [(next(iter(row.blocks.values())).shape[0], row) for row in rows]
    return Program(
        shape=cost.shape,
        kept=np.ones(cost.shape[2], dtype=bool),
        offset=0.0,
        cost=cost.ravel(),
        lower=lower.ravel(),
        upper=upper.ravel(),
        integer=integer.ravel(),
        matrix=matrix,
        row_lower=np.concatenate([np.full(height, row.low, float) for height, row in sized]),
        row_upper=np.concatenate([np.full(height, row.high, float) for height, row in sized]),
    )


def _shift(steps: int, nodes: int, by: int) -> sparse.sparray:
    """Picks step t + `by` of a variable, for every t but the last."""
    return sparse.eye_array((steps - 1) * nodes, steps * nodes, k=by * nodes)


def _scaled(factors: Floats, picked: sparse.sparray) -> sparse.sparray:
    """Each row times its factor. Factors for one step serve for all."""
    return sparse.diags_array(np.resize(factors, picked.shape[0])) @ picked
