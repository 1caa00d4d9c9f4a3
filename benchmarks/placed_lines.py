"""Whether the placement search draws lines that help the fleet planner.

    python -m benchmarks.placed_lines [INCIDENT ...]

It gets the stated fire as a graph, and a resource for each cell of line that the ground units can
build. Its lines are staffed as a box's are, and scored against the plan that `auto` begins with.
"""

from __future__ import annotations

import sys

import numpy as np
import shapely
from scipy import ndimage

import wetline as wl
from benchmarks.incident_set import incident
from wetline.fire.records import BURNS
from wetline.fire.stencil import EDGES
from wetline.landscape import draws
from wetline.placement.instance import Batch, Instance
from wetline.placement.search import place
from wetline.planners.fleet import doctrines, openings
from wetline.planners.fleet.rehearsal import Rehearsal
from wetline.planners.fleet.situation import Situation
from wetline.planners.fleet.staffing import Method, staff
from wetline.planners.fleet.tracing import Tracer
from wetline.scenario.lines import rasterise

_FIRES, _SEED = 48, 515


def instance_of(situation: Situation, walkers: list[int]) -> tuple[Instance, np.ndarray]:
    """With the flat cell of each vertex."""
    packed, state = situation.packed, situation.state
    near = np.zeros(packed.shape, bool)
    near.flat[situation.forecasts[0].cells] = True
    near = ndimage.binary_dilation(near, iterations=6).reshape(-1)
    cells = np.flatnonzero(near & (packed.map.ground["traits"] & BURNS > 0))
    vertex = np.full(near.size + packed.shape[1], -1)
    vertex[cells] = np.arange(len(cells))
    minutes = draws.rates(packed, state.minute, cells)[0][:, ::2] * situation.cell_m
    heads = vertex[cells[:, None] + EDGES["down"][:8:2] * packed.shape[1] + EDGES["right"][:8:2]]
    tails, ways = np.nonzero((heads >= 0) & np.isfinite(minutes))
    horizon = packed.scenario.end_minute - state.minute
    each = max(round(sum(map(situation.metres_per_hour, walkers)) / situation.cell_m / 2), 1)
    batches = tuple(Batch(release, each, horizon) for release in np.arange(60, horizon, 60))
    alight = tuple(int(one) for one in vertex[state.cells] if one >= 0)
    arcs = tails, heads[tails, ways], minutes[tails, ways]
    return Instance(len(cells), *arcs, alight, horizon, batches), cells


def pieces_of(cells: np.ndarray, shape: tuple[int, int], tracer: Tracer) -> list[np.ndarray]:
    """The protected cells, joined where they touch."""
    places = np.column_stack(np.divmod(cells, shape[1]))
    apart = np.abs(places[:, None] - places).max(axis=2)
    links = [places[[a, b]] for a, b in np.argwhere(np.triu(apart == 1))]
    lines = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(links)))
    corners = (list(map(tuple, shapely.get_coordinates(one).astype(int).tolist())) for one in lines)
    return [piece for some in corners for piece in tracer.pieces(rasterise(some))]


def ratio(number: int) -> float:
    made = incident(number)
    made = made if made.stated.grid.cell_size_m == 100 else made.on_cells_of(100.0)
    packed, nobody = made.landscape.packed, (None,) * made.landscape.teams
    situation = Situation(packed, made.state, Rehearsal(packed, made.state, made.stated.end_minute))
    walkers, tracer = list(filter(situation.on_ground, situation.free)), Tracer(situation)
    instance, cells = instance_of(situation, walkers)
    protected = cells[np.array(place(instance, iterations=20).vertices, int)]
    pieces = sorted(pieces_of(protected, packed.shape, tracer), key=len)[-2 * len(walkers) :]
    orders = staff(situation, tracer, pieces, walkers, Method(cautious=False))
    lined = doctrines.flanks(situation, tuple(map(orders.get, range(len(nobody)))))
    plans = openings.improved(situation, lined, nobody), openings.first(situation, nobody)
    worlds = [made.world(_SEED, run) for run in range(_FIRES)]
    losses = [
        sum(made.loss_to_come(w.run(made.state, wl.Orders(p))) for w in worlds) for p in plans
    ]
    print(f"{number}: {len(orders)} units on line, ratio {losses[0] / losses[1]:.2f}", flush=True)
    return losses[0] / losses[1]


if __name__ == "__main__":
    ratios = [ratio(number) for number in map(int, sys.argv[1:] or (0, 1, 2, 3, 5, 7, 8, 10))]
    print(f"Mean {np.mean(ratios):.2f}, best {min(ratios):.2f}")
