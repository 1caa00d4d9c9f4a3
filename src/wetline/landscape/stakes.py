"""What a fire has cost."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from wetline._arrays import Bools, Floats, Ints
from wetline.behavior.fuels import NO_DATA
from wetline.fire.records import DEFENCE
from wetline.landscape.state import FireState
from wetline.scenario.scenario import Scenario

EXPOSURE_M = 200.0
# Assumptions: the share of prepared buildings that survive fire of these intensities.
_DEFENDED_KW_PER_M, _DEFENDED_SHARE = (2000.0, 20_000.0), (0.8, 0.3)
_BUILDINGS_A_PLACE = 3.0


class Totals(NamedTuple):
    burned_ha: float
    loss: float
    people: float
    buildings: float
    contained: bool  # nothing is left that could spread, and the fire has not left the map
    reached_edge: bool
    crews_caught: bool = False  # Dangerous fire has reached a ground unit.
    threatened: float = 0.0  # the part of the loss that is charged for what would burn next
    exposure_hours: float = 0.0  # of ground units at the flames or in the way of dangerous fire
    resource_hours: float = 0.0


class Stakes:
    """`worth` (rows, columns) is what each cell loses when it ignites, besides its area.

    People and buildings on ground that cannot burn, such as a town, count with the nearest fuel
    within `EXPOSURE_M`, since fire there reaches them.
    """

    def __init__(self, scenario: Scenario, burns: Bools) -> None:
        grid, values = scenario.grid, scenario.values
        self._scenario, costs = scenario, values.costs
        self._fringe = _fringe(scenario)
        self.area_loss = costs.per_ha * grid.cell_ha
        exposure = _Exposure(burns.reshape(grid.shape), grid.cell_size_m)
        self._people, self._buildings = map(exposure.layer, (values.people, values.buildings))
        self.worth = np.zeros(grid.shape, np.float32)
        flat = self.worth.reshape(-1)
        for layer, cost in (
            (self._people, costs.per_person),
            (self._buildings, costs.per_building),
        ):
            if layer is not None:
                flat += cost * layer
        places = [exposure.cells(grid.cells_under(place.geometry)) for place in values.places]
        for place, cells in zip(values.places, places, strict=True):
            np.add.at(flat, cells, place.value / max(len(cells), 1))
        self.place_cells = tuple(np.unique(cells) for cells in places)

    def loss(self, state: FireState) -> float:
        burns, scenario = state.front.burns, self._scenario
        minutes = np.minimum(state.minute - burns["minute"], burns["burn_minutes"]).sum(dtype=float)
        burning = minutes / 60 * scenario.grid.cell_ha * scenario.values.costs.per_ha_hour_burning
        lost = len(burns) * self.area_loss + _sum(self.worth.reshape(-1), state) + burning
        cells, shares = _saved(state)
        people = 0.0 if self._people is None else self._people[cells]
        saved = shares @ (self.worth.flat[cells] - scenario.values.costs.per_person * people)
        return float(lost - saved + state.threatened)

    def structures(self) -> Floats:
        """(rows, columns): what there is to defend, in buildings. A valued place is a few more."""
        places = zip(self._scenario.values.places, self.place_cells, strict=True)
        valued = [cells for place, cells in places if place.value > 0 and len(cells)]
        if self._buildings is None and not valued:
            return np.broadcast_to(np.float32(0), self.worth.shape)
        count = (
            np.zeros(self.worth.size, np.float32)
            if self._buildings is None
            else self._buildings.copy()
        )
        for cells in valued:
            count[cells] += _BUILDINGS_A_PLACE / len(cells)
        return count.reshape(self.worth.shape)

    def totals(self, state: FireState) -> Totals:
        scenario = self._scenario
        edge = bool(self._fringe.take(state.cells).any())
        to_come = any(state.minute < i.minute <= scenario.end_minute for i in scenario.ignitions)
        deployment, (cells, shares) = state.deployment, _saved(state)
        saved = 0.0 if self._buildings is None else float(shares @ self._buildings[cells])
        return Totals(
            len(state.cells) * scenario.grid.cell_ha,
            self.loss(state),
            _sum(self._people, state),
            _sum(self._buildings, state) - saved,
            not (len(state.open_rays) or edge or to_come),
            edge,
            bool(deployment.caught.any()),
            state.threatened,
            float(deployment.units.tallies["exposed_minutes"].sum() / 60),
            float(deployment.busy_minutes(state.minute).sum() / 60),
        )


def _saved(state: FireState) -> tuple[Ints, Floats]:
    """Cells that have burned, and the share of their buildings that a defence has saved."""
    burns, marks = state.front.burns, state.front.marks
    prepared = marks["kind"] == DEFENCE
    if not prepared.any():
        return np.empty(0, int), np.empty(0)
    cells, at = np.unique(marks["cell"][prepared], return_inverse=True)
    shares = np.minimum(np.bincount(at, marks["holds"][prepared]), 1.0)
    met = burns[np.isin(burns["cell"], cells, kind="table")]
    odds = np.interp(np.log1p(met["intensity"]), np.log(_DEFENDED_KW_PER_M), _DEFENDED_SHARE)
    return met["cell"], shares[cells.searchsorted(met["cell"])] * odds


def _fringe(scenario: Scenario) -> Bools:
    """The cells beside the map's border, or beside ground for which it has no data."""
    terrain = scenario.terrain
    unknown = np.array([fuel.name == NO_DATA.name for fuel in terrain.classes])[terrain.fuel]
    unknown = np.pad(unknown, 1, constant_values=True)
    beside = unknown[:-2, 1:-1] | unknown[2:, 1:-1] | unknown[1:-1, :-2] | unknown[1:-1, 2:]
    return np.asarray(beside.reshape(-1))


def _sum(layer: Floats | None, state: FireState) -> float:
    return 0.0 if layer is None else float(layer.take(state.cells).sum(dtype=float))


class _Exposure:
    def __init__(self, burns: Bools, cell_m: float) -> None:
        self._burns, reach = burns, max(int(EXPOSURE_M / cell_m), 1)
        offsets = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T
        distances = np.hypot(*offsets.T)
        self._offsets = offsets[distances.argsort(kind="stable")][np.sort(distances) <= reach + 0.5]

    def cells(self, cells: Ints) -> Ints:
        """Each flat cell, moved to the nearest that can burn if there is one in reach."""
        (height, width), moved = self._burns.shape, cells.astype(np.int64)
        waiting = np.arange(len(cells))
        for down, right in self._offsets:
            if not len(waiting):
                break
            rows, cols = np.divmod(moved[waiting], width)
            rows, cols = np.clip(rows + down, 0, height - 1), np.clip(cols + right, 0, width - 1)
            found = self._burns[rows, cols]
            moved[waiting[found]] = (rows * width + cols)[found]
            waiting = waiting[~found]
        return moved

    def layer(self, counts: Floats | None) -> Floats | None:
        if counts is None:
            return None
        cells, moved = np.flatnonzero(counts), np.zeros(counts.size, np.float32)
        np.add.at(moved, self.cells(cells), counts.reshape(-1)[cells])
        return moved
