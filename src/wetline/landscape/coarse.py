"""The article's model of the ground around a fire, for the article's planners."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.fire import records as r
from wetline.fire.stencil import EDGES
from wetline.fire.window import Window
from wetline.landscape import draws
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.model.graph import Graph, View
from wetline.model.state import Action

_LOOKAHEAD_MINUTES = 180.0
_MOST_STEPS = 20
_BEST_SUCCESS, _LEAST_SUCCESS = 0.8, 0.02


def view(packed: PackedScenario, state: FireState, max_nodes: int) -> View:
    """Nodes cover the front and the next hours' spread, with P = 1 − exp(−λΔt) between them."""
    ahead = draws.unfought(
        packed, draws.stated(packed), state, state.minute + _LOOKAHEAD_MINUTES
    ).cells[len(state.cells) :]
    rays = state.open_rays
    front = np.unique(rays["source"])
    cells = np.concatenate([front, ahead]) if len(front) + len(ahead) else np.zeros(1, int)
    window = Window.around(cells, state.shape, 3, max_nodes)
    size, step = window.rows * window.cols, packed.scenario.step_minutes

    # Each node is represented by a cell of the front, or else by one that can burn.
    blocks = window.cells().reshape(size, -1)
    unburned = (packed.map.ground["traits"][blocks] & r.BURNS > 0) & ~np.isin(blocks, state.cells)
    samples = blocks[np.arange(size), unburned.argmax(axis=1)]
    burning = np.zeros(size, bool)
    burning[window.nodes_of(front)], samples[window.nodes_of(front)] = True, front
    share = np.where(burning, 1.0, unburned.mean(axis=1))

    paces, intensities = draws.rates(packed, state.minute, samples)
    crossing = paces * EDGES["length"][:8] * window.stride * packed.grid.cell_size_m
    steps = np.maximum(packed.fuel_steps.flat[samples], np.median(crossing, axis=1) / step)
    fuel = np.where(share > 0, np.ceil(np.minimum(steps, _MOST_STEPS)), 0).astype(np.int32)
    worth = window.total(packed.stakes.worth).reshape(-1)
    loss = worth + packed.stakes.area_loss * window.stride**2 * share
    first, target, spread = _edges(window, crossing / step, share)
    cost = np.maximum(loss / (fuel + 1), 1e-6)
    graph = Graph(first, target, spread, cost, _success(packed, np.median(intensities, axis=1)))

    def to_action(nodes: Ints) -> Action:
        cols = state.shape[1]
        return Action(divmod(int(samples[node]), cols) if node >= 0 else None for node in nodes)

    return View(graph, burning, fuel, len(packed.roster.units), to_action)


def _edges(window: Window, steps: Floats, share: Floats) -> tuple[Ints, Ints, Floats]:
    """`steps` (nodes, 8) is how long the fire takes to cross each node in each direction."""
    rows, cols = np.divmod(np.arange(len(steps)), window.cols)
    rows, cols = rows[:, None] + EDGES["down"][:8], cols[:, None] + EDGES["right"][:8]
    inside = (rows >= 0) & (rows < window.rows) & (cols >= 0) & (cols < window.cols)
    source, way = inside.nonzero()
    target = (rows * window.cols + cols)[inside]
    rate = 2 * share[target] / (steps[source, way] + steps[target, way])
    first = np.concatenate([[0], inside.sum(axis=1).cumsum()])
    return first.astype(np.int32), target.astype(np.int32), np.minimum(-np.expm1(-rate), 0.999)


def _success(packed: PackedScenario, intensity_kw_per_m: Floats) -> Floats:
    """Q of the fleet's average unit."""
    total = np.zeros_like(intensity_kw_per_m)
    for kind in packed.roster.types:
        limits = (kind.holds_kw_per_m, kind.fails_kw_per_m)
        real = np.interp(intensity_kw_per_m, limits, (_BEST_SUCCESS, _LEAST_SUCCESS))
        total += kind.success if kind.moves == "instantly" else real
    return total / len(packed.roster.units) if len(packed.roster.units) else total + _BEST_SUCCESS
