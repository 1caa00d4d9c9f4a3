"""Changes to a plan that are worth trying, each aimed at something that it still loses."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.landscape.state import FireState
from wetline.model.state import Cell
from wetline.planners.fleet.lines import Surveyor
from wetline.planners.fleet.situation import Plan, Situation
from wetline.scenario.orders import Order

Change = dict[int, Order | None]

_SHARES = np.array([0.3, 0.34, 0.06, 0.1, 0.2])  # of the kinds of move


def draw(rng: np.random.Generator, weights: Floats) -> int:
    """An index by its weight, several times as fast as `rng.choice`."""
    running = weights.cumsum(dtype=float)
    return int(running.searchsorted(rng.random() * running[-1]))


class Moves:
    def __init__(self, situation: Situation, rng: np.random.Generator) -> None:
        self._situation, self._rng = situation, rng
        rates = np.array([situation.metres_per_hour(number) for number in situation.free])
        self._weights = np.sqrt(rates)
        self._kinds = (self._attack, self._cut_off, self._protect, self._join, self._adjust)

    @cached_property
    def _surveyor(self) -> Surveyor:
        return Surveyor(self._situation, self._rng)

    def propose(self, plan: Plan, end: FireState) -> Plan:
        """A neighbour of `plan`, under which one fire ended as `end`. It may equal `plan`."""
        move = self._kinds[draw(self._rng, _SHARES)]
        change = move(plan, end, self._crew(plan))
        return tuple(change.get(number, order) for number, order in enumerate(plan))

    def _crew(self, plan: Plan) -> list[int]:
        """One unit, all of its type, all that move as it does, or a share of everyone."""
        situation, rng = self._situation, self._rng
        chances = self._weights * [1 if plan[number] else 2 for number in situation.free]
        leader = situation.free[draw(rng, chances)]
        own, pick = situation.types[leader], rng.random()
        others = [number for number in situation.free if number != leader]
        if pick < 0.4:
            others = []
        elif pick < 0.6:
            others = [number for number in others if situation.types[number] == own]
        elif pick < 0.8:
            others = [number for number in others if situation.types[number].moves == own.moves]
        else:
            share = rng.uniform(0.3, 1.3)
            others = [number for number in others if rng.random() < share]
        return [leader, *others]

    def _victim(self, end: FireState) -> Cell:
        """A cell that burns, drawn by its loss."""
        situation = self._situation
        cells, stakes = end.cells[len(situation.state.cells) :], situation.landscape.packed.stakes
        if not len(cells):
            return situation.cell(int(self._rng.integers(len(situation.edge))))
        cell = cells[draw(self._rng, stakes.worth.take(cells) + stakes.area_loss)]
        return divmod(int(cell), end.shape[1])

    def _sides(self, crew: list[int]) -> list[bool]:
        """All one way, or split so that both ways get about as much line."""
        first = bool(self._rng.random() < 0.5)
        if self._rng.random() < 0.4:
            return [first] * len(crew)
        sides, lead = [], 0.0
        for number in crew:
            sides.append(first == (lead <= 0))
            lead += self._situation.metres_per_hour(number) * (1 if lead <= 0 else -1)
        return sides

    def _attack(self, plan: Plan, end: FireState, crew: list[int]) -> Change:
        situation, rng = self._situation, self._rng
        spot = situation.edge[rng.integers(len(situation.edge))]
        if rng.random() < 0.6:
            spot = np.array(self._victim(end))
        return {
            number: self._direct(number, spot, clockwise)
            for number, clockwise in zip(crew, self._sides(crew), strict=True)
        }

    def _direct(self, number: int, spot: Floats | Ints, clockwise: bool) -> Order:
        situation = self._situation
        distance = np.hypot(*(situation.edge - spot).T) + 1e6 * ~situation.workable(number)
        return Order("direct", (situation.cell(int(distance.argmin())),), clockwise)

    def _cut_off(self, plan: Plan, end: FireState, crew: list[int]) -> Change:
        types = self._situation.types
        crew = [n for n in crew if types[n].moves == "ground" or types[n].agent == "retardant"]
        corners = self._surveyor.line(end, self._victim(end), crew) if crew else None
        if corners is None:
            return {}
        clockwise = bool(self._rng.random() < 0.5)
        return {
            number: Order("line", corners if way else corners[::-1], way == clockwise, True)
            for number, way in zip(crew, self._sides(crew), strict=True)
        }

    def _protect(self, plan: Plan, end: FireState, crew: list[int]) -> Change:
        victim = self._victim(end)
        if not self._situation.landscape.packed.stakes.worth[victim]:
            return {}
        return {
            number: Order("protect", (victim,), clockwise, True)
            for number, clockwise in zip(crew, self._sides(crew), strict=True)
        }

    def _join(self, plan: Plan, end: FireState, crew: list[int]) -> Change:
        """Back up another unit, or take the other way from where it starts."""
        order = plan[self._rng.integers(len(plan))]
        if order and self._rng.random() < 0.4:
            order = _reversed(order)
        return dict.fromkeys(crew, order) if order else {}

    def _adjust(self, plan: Plan, end: FireState, crew: list[int]) -> Change:
        """Turn round or shift the order of a unit, and of those in `crew` that share it."""
        situation, rng, order = self._situation, self._rng, plan[crew[0]]
        if order is None:
            return {}
        shift = rng.normal(0, max(200 / situation.cell_m, 1.5), 2)
        if rng.random() < 0.3 or order.task == "protect":
            changed = _reversed(order)
        elif order.task == "direct":
            changed = self._direct(crew[0], order.cells[0] + 2 * shift, order.clockwise)
        else:
            corners = np.array(order.cells, float)
            corners[[slice(None), slice(0, 1), slice(-1, None)][rng.integers(3)]] += shift
            corners = np.clip(np.rint(corners), 0, np.subtract(end.shape, 1))
            changed = replace(order, cells=tuple((int(row), int(col)) for row, col in corners))
        return {number: changed for number in crew if plan[number] == order}


def _reversed(order: Order) -> Order:
    cells = order.cells[::-1] if order.task == "line" else order.cells
    return replace(order, cells=cells, clockwise=not order.clockwise)
