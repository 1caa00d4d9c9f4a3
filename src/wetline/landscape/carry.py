"""Ways into a state: ignitions, a bare State, and a state of another landscape."""

from __future__ import annotations

import math
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from wetline._arrays import Floats, Ints, Records
from wetline.fire import old_edge
from wetline.fire import records as r
from wetline.fire.front import UNLIT, Front, ignition_rays, joined, new_rays
from wetline.fire.stencil import NEIGHBOURS
from wetline.landscape import draws
from wetline.landscape.packed import PackedScenario
from wetline.landscape.state import FireState
from wetline.model.state import Cell, State
from wetline.scenario.grid import Grid
from wetline.scenario.orders import Order
from wetline.suppression import records as u
from wetline.suppression.deployment import Deployment, take_stock_anew

_INITIAL: WeakKeyDictionary[PackedScenario, FireState] = WeakKeyDictionary()


def initial(packed: PackedScenario) -> FireState:
    """The fire at the scenario's start."""
    if packed not in _INITIAL:
        rays = packed.ignitions[packed.ignitions["since"] == 0]
        out = np.intersect1d(old_edge.interior(packed.scenario), rays["target"])
        front = Front(_burned_out(out), rays[~np.isin(rays["target"], out)], UNLIT.marks)
        _INITIAL[packed] = draws.kindle(packed, 0.0, front)
    return _INITIAL[packed]


def from_bare(packed: PackedScenario, state: State) -> FireState:
    """Burning cells ignite now, and cells whose fuel is gone have burned."""
    can_burn = packed.fuel_steps > 0
    gone = np.flatnonzero(can_burn & ~state.burning & (state.fuel == 0))
    lit = np.flatnonzero(can_burn & state.burning)
    front = Front(_burned_out(gone), new_rays(lit, lit, r.NO_EDGE, 0.0), UNLIT.marks)
    return draws.kindle(packed, 0.0, front)


def _burned_out(cells: Ints) -> Records:
    burns = np.zeros(len(cells), r.BURN)
    burns["cell"] = cells
    return burns


def adopt(new: PackedScenario, state: FireState, old: PackedScenario) -> FireState:
    burns, rays, marks = state.front
    if new.grid != old.grid:
        burns, rays, marks = _regridded(new, state, old.grid)
    flags = new.map.ground["traits"]
    added = (i for i in new.scenario.ignitions if i not in old.scenario.ignitions)
    lit = ignition_rays((i for i in added if i.minute <= state.minute), new.grid, flags)
    lit["since"] = state.minute
    rays = joined([rays[flags[rays["target"]] & r.BURNS > 0], lit])
    return draws.kindle(new, state.minute, Front(burns, rays, marks), _redeployed(new, state, old))


def _regridded(new: PackedScenario, state: FireState, old: Grid) -> Front:
    """Each new cell takes after the old cell at its centre, and the open edge spreads afresh."""
    grid, (burns, rays, marks) = new.grid, state.front
    at, cells = _covered(old, grid, burns["cell"])
    spreading = np.isin(burns["cell"], state.open_rays["source"])
    rows, cols = np.divmod(burns["cell"], old.cols)
    border = np.isin(rows, (0, old.rows - 1)) | np.isin(cols, (0, old.cols - 1))
    spreading |= border & np.isin(burns["cell"], state.burning_cells)
    if grid.cell_size_m > old.cell_size_m:  # A front must not slip between the larger centres.
        own = _moved(old, grid, burns["cell"])
        flames = np.flatnonzero(spreading & (own >= 0))
        at, cells = np.concatenate([flames, at]), np.concatenate([own[flames], cells])
    first = np.unique(cells, return_index=True)[1]
    first = first[np.argsort(at[first], kind="stable")]
    burns, spreading = burns[at[first]], spreading[at[first]]
    burns["cell"] = cells[first]

    if grid.cell_size_m == old.cell_size_m and grid.crs == old.crs:
        rays = rays.copy()
        for end in ("source", "target"):
            rays[end] = _moved(old, grid, rays[end])
        rays = rays[(rays["source"] >= 0) & (rays["target"] >= 0)]
    else:
        rays = UNLIT.rays
    rows, cols = np.divmod(burns["cell"][spreading], grid.cols)
    parts = [rays]
    for edge, (down, right) in enumerate(NEIGHBOURS):
        inside = (rows + down >= 0) & (rows + down < grid.rows)
        inside &= (cols + right >= 0) & (cols + right < grid.cols)
        sources = (rows * grid.cols + cols)[inside]
        sources = sources[~np.isin(sources + down * grid.cols + right, burns["cell"])]
        parts.append(new_rays(sources, sources + down * grid.cols + right, edge, state.minute))

    at, cells = _covered(old, grid, marks["cell"])
    if grid.cell_size_m > old.cell_size_m:
        cells = _moved(old, grid, marks["cell"])
        at, cells = np.flatnonzero(cells >= 0), cells[cells >= 0]
    marks = marks[at]
    marks["cell"] = cells
    return Front(burns, joined(parts), marks)


def _covered(old: Grid, new: Grid, cells: Ints) -> tuple[Ints, Ints]:
    """Pairs of a position in `cells` and a new cell whose centre lies in that old cell."""
    per_side = math.ceil(1.5 * old.cell_size_m / new.cell_size_m)
    shifts = (np.arange(per_side) + 0.5) / per_side - 0.5
    rows, cols = np.divmod(cells, old.cols)
    rows, cols = np.broadcast_arrays(
        rows[:, None, None] + shifts[:, None], cols[:, None, None] + shifts
    )
    found = np.unique(_flat(new, *_convert(old, new, rows.reshape(-1), cols.reshape(-1))))
    found = found[found >= 0]
    home = _moved(new, old, found)
    order = np.argsort(cells, kind="stable")
    place = np.minimum(np.searchsorted(cells[order], home), len(cells) - 1)
    matches = cells[order[place]] == home
    return order[place][matches], found[matches]


def _moved(old: Grid, new: Grid, cells: Ints) -> Ints:
    return _flat(new, *_convert(old, new, *np.divmod(cells, old.cols)))


def _convert(
    old: Grid, new: Grid, rows: Floats | Ints, cols: Floats | Ints
) -> tuple[Floats, Floats]:
    if old.crs != new.crs:
        return new.to_rowcol(*old.to_lonlat(rows, cols))
    down = new.north_m - old.north_m + (rows + 0.5) * old.cell_size_m
    right = old.west_m - new.west_m + (cols + 0.5) * old.cell_size_m
    return down / new.cell_size_m - 0.5, right / new.cell_size_m - 0.5


def _flat(grid: Grid, rows: Floats, cols: Floats) -> Ints:
    down, right = np.floor(rows + 0.5).astype(int), np.floor(cols + 0.5).astype(int)
    inside = (down >= 0) & (down < grid.rows) & (right >= 0) & (right < grid.cols)
    return np.where(inside, down * grid.cols + right, -1)


def _redeployed(new: PackedScenario, state: FireState, old: PackedScenario) -> Deployment:
    """Units are matched by name. One whose type or base has changed starts from its base."""
    fresh, before = new.roster.at_base(state.minute), state.deployment
    units, orders, places = fresh.units, list(fresh.orders), before.places(state.minute)
    known = {(x.name, x.type, x.lon, x.lat): at for at, x in enumerate(old.roster.units)}
    corner = np.subtract(new.shape, 1)

    def convert(row: float, col: float) -> Cell:
        moved = np.clip(_convert(old.grid, new.grid, np.array(row), np.array(col)), 0, corner)
        return round(moved[0]), round(moved[1])

    def moved(order: Order) -> Order:
        cells = tuple(convert(*cell) for cell in order.cells)
        return replace(order, cells=cells, then=order.then and moved(order.then))

    for number, given in enumerate(new.roster.units):
        if (at := known.get((given.name, given.type, given.lon, given.lat))) is None:
            continue
        order = orders[number] = before.orders[at]
        if new.grid == old.grid:
            for table, was in zip(units, before.units, strict=True):
                table[number] = was[at]
            continue
        units.supplies[number], units.tallies[number] = (
            before.units.supplies[at],
            before.units.tallies[at],
        )
        units.tallies["line_m"][number], move = state.units[at].line_m, units.moves[number]
        move["from_row"], move["from_col"] = move["row"], move["col"] = convert(*places[at])
        orders[number] = order and moved(order)
        if before.caught[at]:
            units.jobs["cause"][number], move["activity"] = u.CAUGHT, u.TRAPPED
        take_stock_anew(units, number, state.minute)
    return Deployment(units, tuple(orders))
