"""Changes to the leading plan, as an officer thinks of them: whole tasks, aimed at its losses."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, product, zip_longest
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.landscape.fires import SeparateFire, nearest
from wetline.model.state import Cell
from wetline.planners.fleet import doctrines, openings
from wetline.planners.fleet.boxes import CUT_SECONDS, Boxes
from wetline.planners.fleet.race import Entrant, PlanRace
from wetline.planners.fleet.rehearsal import Plan
from wetline.planners.fleet.situation import Settlement, Situation
from wetline.planners.fleet.staffing import Method, chained, staff
from wetline.scenario.orders import Order
from wetline.suppression.dispatch import DEFENCE_M, MINUTES_A_BUILDING

Project = tuple[str] | tuple[str, object]  # its kind, and its place

_DEAREST, _RANDOM_CHANGES = 3, 18
_PARTS = "place", "shoulders", "head", "left", "right", "heel"
_WORTHWHILE = 0.02  # of the loss, for a settlement to get a change of its own


class PlanChange(NamedTuple):
    orders: dict[int, Order | None]
    first: Sequence[int] = ()  # the worlds in which it must pay


class PlanProposer:
    """Each order belongs to a project. A unit that leaves a line takes the whole line with it."""

    def __init__(
        self, situation: Situation, race: PlanRace, boxes: Boxes, rng: np.random.Generator
    ) -> None:
        self._situation, self._race, self._boxes, self._rng = situation, race, boxes, rng
        self._tracer = boxes.tracer
        self._fallback = openings.first(situation, (None,) * len(situation.types))
        self.projects: dict[Order, Project] = {}
        self._rings: dict[tuple[int, bool], list[Ints]] = {}
        self._losses: dict[tuple[int, int], Floats] = {}
        self._owner = np.full(situation.rehearsal.packed.shape, len(situation.settlements), np.int8)
        for at, settlement in enumerate(situation.settlements):
            self._owner[tuple((settlement.cells // situation.rehearsal.stride).T)] = at

    def changes(self) -> Iterator[PlanChange]:
        """Round after round of every kind, each made for the plan that leads by then."""
        while True:
            places, attacks = self.for_places(), self.for_attack()
            kinds = zip_longest(
                attacks, attacks, places, attacks, attacks, places, self.for_boxes()
            )
            yield from (change for row in kinds for change in row if change and change.orders)
            yield from islice(self.at_random(), _RANDOM_CHANGES)

    def applied(self, change: PlanChange) -> Plan:
        plan = self._race.leader.plan
        left = {self._line_of(plan[at]) for at, new in change.orders.items() if new != plan[at]}
        freed = [at for at, order in enumerate(plan) if self._line_of(order) in left - {None}]
        orders = {at: self._fallback[at] for at in freed} | change.orders
        return tuple(orders.get(at, order) for at, order in enumerate(plan))

    def teams(self, plan: Plan) -> list[frozenset[int]]:
        keys = [self._line_of(order) for order in plan]
        lines = [key for key in dict.fromkeys(keys) if key]
        return [frozenset(at for at, key in enumerate(keys) if key == line) for line in lines]

    def _line_of(self, order: Order | None) -> Project | None:
        key = self.projects.get(order) if order else None
        return key if key and key[0] != "defend" else None

    def _noted(self, key: Project, orders: dict[int, Order]) -> PlanChange:
        """The change that gives these orders, and frees the others who were on this project."""
        plan = self._race.leader.plan if orders else ()
        orders = {at: openings.roving(self._situation, order) for at, order in orders.items()}
        freed = [at for at, order in enumerate(plan) if order and self.projects.get(order) == key]
        self.projects |= dict.fromkeys(orders.values(), key)
        return PlanChange({at: self._fallback[at] for at in freed} | dict(orders))

    def for_places(self) -> Iterator[PlanChange]:
        """Each way of saving each of the places that cost the leader most."""
        ways: list[Callable[[int], PlanChange]] = [
            partial(self._ring, method=Method(1.5), tight=True),
            partial(self._defence, haste=1.0),
            self._shield,
            partial(self._ring, method=Method(3.0), tight=True),
            partial(self._defence, haste=2.5),
            partial(self._ring, method=Method(0.7), tight=True),
            partial(self._ring, method=Method(1.5), tight=False),
            partial(self._ring, method=Method(3.0, burn=True), tight=False),
        ]
        for way, rank in product(ways, range(min(_DEAREST, len(self._situation.settlements)))):
            worlds, losses = self._race.worlds, self._place_losses()
            totals = self._race.leader.losses(worlds)
            at = int(np.argsort(-losses.sum(axis=0), kind="stable")[rank])
            if losses[:, at].sum() > _WORTHWHILE * totals.sum():
                lost = np.flatnonzero(losses[:, at] > 0.3 * losses[:, at].max())
                lost = lost[totals[lost].argsort(kind="stable")][:: max(len(lost) // 4, 1)]
                yield way(at)._replace(first=[worlds[one] for one in lost[:4]])

    def for_boxes(self) -> Iterator[PlanChange]:
        methods = Method(1.5), Method(1.5, burn=True), Method(0.8), Method(3.0, True, "hold")
        for choice, method in product(self._boxes.choices, methods):
            if self._race.timer.remaining < CUT_SECONDS:
                return
            orders = self._boxes.orders(choice, self._available(("box",)), method)
            yield self._noted(("box",), orders)

    def for_attack(self) -> Iterator[PlanChange]:
        """Other places to shield, and other starts for the ground units: all, and then half."""
        fires = self._situation.fires
        for share in (1, 2):
            fire = fires[int(self._rng.integers(len(fires))) * (share - 1)]
            both = zip_longest(self._other_starts(fire, share), self._other_aims(share))
            yield from (change for pair in both for change in pair if change)

    def _other_aims(self, share: int) -> Iterator[PlanChange]:
        """To shield the dearest place alone or none, or for ground units to keep to one stretch."""
        for on_ground, most in ((None, 1), (True, None), (None, 0), (False, 0), (False, 1)):
            plan = self._race.leader.plan
            units = self._attackers(on_ground)[share - 1 :: share]
            yield PlanChange({at: self._aimed(at, plan[at], most) for at in units if plan[at]})

    def _aimed(self, number: int, order: Order | None, most_places: int | None) -> Order | None:
        if order is None or self._situation.types[number].moves == "instantly":
            return order
        if most_places is None:
            return replace(order, cells=order.cells[:1], roving=False)
        return openings.roving(self._situation, order, most_places)

    def _other_starts(self, fire: SeparateFire, share: int) -> Iterator[PlanChange]:
        situation, places = self._situation, openings.places(self._situation, fire)
        nobody = (None,) * len(situation.types)
        for part in _PARTS[not places :]:
            units = self._attackers(True)[share - 1 :: share]
            orders = {at: _attack(fire, part, places, n % 2 == 0) for n, at in enumerate(units)}
            plan = openings.improved(situation, tuple(map(orders.get, range(len(nobody)))), nobody)
            yield PlanChange({at: plan[at] for at in orders})

    def at_random(self) -> Iterator[PlanChange]:
        """A few like units join another's work, or attack somewhere else."""
        situation, rng, types = self._situation, self._rng, self._situation.types
        while True:
            plan, number = self._race.leader.plan, int(rng.choice(situation.free))
            like = [
                at
                for at in situation.free
                if (plan[at], types[at]) == (plan[number], types[number])
            ]
            shared = {"direct", "defend"}.intersection(types[number].tasks)
            others = [one for one in plan if one and one != plan[number] and one.task in shared]
            fire = situation.fires[rng.integers(len(situation.fires))]
            start = doctrines.cell_of(fire, rng.random(len(fire.edge)))
            order: Order | None = Order("direct", (start,), bool(rng.integers(2)))
            order = self._aimed(number, order, openings.MOST_PLACES)
            if others and rng.random() < 0.4:
                order = others[rng.integers(len(others))]
            yield PlanChange(dict.fromkeys(like[: rng.integers(len(like)) + 1], order))

    def _attackers(self, on_ground: bool | None) -> list[int]:
        situation, plan = self._situation, self._race.leader.plan
        group = [at for at in situation.free if on_ground in (None, situation.on_ground(at))]
        group = [at for at in group if (order := plan[at]) is None or order.task == "direct"]
        return doctrines.strongest_first(situation, group)

    def _available(self, key: Project) -> list[int]:
        """The ground units that are on the edge, idle or on this project. Failing those, all."""
        plan = self._race.leader.plan
        ground = [at for at in self._situation.free if self._situation.on_ground(at)]
        return [
            at
            for at in ground
            if (order := plan[at]) is None
            or order.task == "direct"
            or self.projects.get(order) == key
        ] or ground

    def _pieces(self, at: int, tight: bool) -> list[Ints]:
        if (at, tight) not in self._rings:
            self._rings[at, tight] = self._tracer.ring(self._situation.settlements[at], tight)
        return self._rings[at, tight]

    def _ring(self, at: int, method: Method, tight: bool) -> PlanChange:
        key, pieces = ("ring", at), self._pieces(at, tight)
        orders = staff(self._situation, self._tracer, pieces, self._available(key), method)
        return self._noted(key, orders)

    def _shield(self, at: int) -> PlanChange:
        """Tankers lay retardant round the place, on any line there, from the fire's side."""
        situation, pieces = self._situation, self._pieces(at, True)
        tankers = [
            n
            for n in situation.free
            if situation.types[n].moves == "air" and situation.types[n].agent == "retardant"
        ]
        if not tankers or not pieces:
            return PlanChange({})
        fire = nearest(situation.fires, np.array(situation.settlements[at].cell))
        ring = max(pieces, key=len)
        facing = int(np.square(ring - fire.centre).sum(axis=1).argmin())
        if len(pieces) == 1 and (ring[0] == ring[-1]).all():
            ring = np.roll(ring[:-1], len(ring) // 2 - facing, axis=0)
            ring, facing = np.vstack([ring, ring[:1]]), len(ring) // 2
        halves = [half for half in (ring[facing:], ring[facing::-1]) if len(half) > 1] or [ring]
        lines = [Order("line", self._tracer.corners(half)) for half in halves]
        if len(tankers) == 1:
            return self._noted(("shield", at), {tankers[0]: chained(lines)})
        return self._noted(
            ("shield", at), {n: chained([line]) for n, line in zip(tankers, lines, strict=False)}
        )

    def _defence(self, at: int, haste: float) -> PlanChange:
        """The nearest crews prepare the buildings, engines first, until there are enough."""
        situation, key = self._situation, ("defend", at)
        settlement = situation.settlements[at]
        place, orders = np.array(settlement.cell, float), dict[int, Order]()
        reach = situation.road_m(place[None])[0]
        able = [n for n in self._available(key) if "defend" in situation.types[n].tasks]
        able = [n for n in able if (situation.types[n].road_reach_m or np.inf) >= reach]
        arrivals = situation.arrival_minutes(able, place) if able else np.empty(0)
        deadline = min(settlement.minute, situation.rehearsal.until) - 45
        points, minutes = self._points(settlement)
        for rank in np.argsort(
            arrivals - [60 * bool(situation.types[n].road_reach_m) for n in able], kind="stable"
        ):
            if points and minutes * haste > 0:
                turn = len(orders) % len(points)
                orders[able[rank]] = chained(
                    [Order("defend", (cell,)) for cell in (points[turn:] + points[:turn])[:2]]
                )
                minutes -= max(deadline - arrivals[rank], 45) / haste
        return self._noted(key, orders)

    def _points(self, settlement: Settlement) -> tuple[list[tuple[int, int]], float]:
        """From which the settlement's buildings can be defended, and the minutes that takes."""
        counts = self._situation.packed.structures[tuple(settlement.cells.T)]
        cells, reach = settlement.cells[counts > 0], DEFENCE_M / self._situation.cell_m
        points: list[tuple[int, int]] = []
        while len(cells) and len(points) < 6:
            aim = cells.mean(axis=0) if points else settlement.cell
            centre = cells[np.square(cells - aim).sum(axis=1).argmin()]
            points.append((int(centre[0]), int(centre[1])))
            cells = cells[np.abs(cells - centre).max(axis=1) > reach]
        return points, float(counts.sum()) * MINUTES_A_BUILDING

    def _place_losses(self) -> Floats:
        """(worlds, settlements), under the leader."""
        rows = [self._in_world(self._race.leader, at) for at in self._race.worlds]
        return np.array(rows).reshape(len(rows), len(self._situation.settlements))

    def _in_world(self, entry: Entrant, world: int) -> Floats:
        if (id(entry), world) not in self._losses:
            end, count = entry.scores[world].end, len(self._situation.settlements)
            cells = end.cells if end else np.empty(0, int)
            worth = self._situation.rehearsal.packed.stakes.worth.take(cells)
            totals = np.bincount(self._owner.take(cells), worth, count + 1)
            self._losses[id(entry), world] = totals[:count].astype(float)
        return self._losses[id(entry), world]


def _attack(fire: SeparateFire, part: str, places: list[Cell], clockwise: bool) -> Order:
    clockwise = {"left": True, "right": False}.get(part, clockwise)
    ahead, right = fire.axes()
    outwards = -right if clockwise else right
    ranks = {"head": -ahead, "heel": ahead, "shoulders": -outwards - ahead / 2}
    if places:
        ranks["place"] = np.hypot(*(fire.edge - places[0]).T)
    start = doctrines.cell_of(fire, ranks.get(part, ahead - 2 * outwards))
    return Order("direct", (start,), clockwise)
