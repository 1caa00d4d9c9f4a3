"""A day's fires and units, ready to be matched."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from wetline.allocation import pool
from wetline.allocation.day import OpenFire
from wetline.allocation.joining import Visitor, joined
from wetline.allocation.ledger import Split
from wetline.allocation.options import NOWHERE, Options, Reserve
from wetline.allocation.results import Transfer, Unsent
from wetline.allocation.trials import Bundle, FireTrials
from wetline.errors import InputError
from wetline.incident.execution import LOCAL, Execution
from wetline.scenario.fleet import Fleet
from wetline.scenario.grid import metres_between
from wetline.scenario.scenario import Scenario


class District:
    """Puts a split into the terms of units and scenarios."""

    def __init__(
        self,
        fires: Sequence[OpenFire],
        fleet: Fleet,
        free: Collection[str] | bool = False,
        pins: Mapping[str, int | str] | None = None,
        reserve: Reserve = (),
        execution: Execution = LOCAL,
    ) -> None:
        self.fires, self._labels = fires, pool.labels([fire.scenario for fire in fires])
        self.members, self.warnings = pool.gather(fires, fleet, free, pins or {})
        here = replace(execution, executor=None)
        self.trials = tuple(here.map("Sizing up the fires", _prepared, self, len(fires)))
        self.options = Options(self.members, self.trials, reserve)

    def come(self, fire: int, bundle: Bundle) -> tuple[Visitor, ...]:
        trips = self.trials[fire].trips
        return tuple(
            (trips[at].unit, self.members[at].kind) for at in sorted(bundle) if at in trips
        )

    def go(self, fire: int, bundle: Bundle) -> tuple[str, ...]:
        return tuple(self.members[at].unit.name for at in sorted(self.trials[fire].own - bundle))

    def scenario(self, fire: int, bundle: Bundle) -> Scenario:
        return joined(self.fires[fire].scenario, self.come(fire, bundle), self.go(fire, bundle))

    def units(self, fire: int, bundle: Bundle) -> tuple[str, ...]:
        gone = {self.members[at].label for at in self.trials[fire].own - bundle}
        stay = [label for label in self._labels[fire] if label not in gone]
        return (*stay, *(unit.name for unit, _ in self.come(fire, bundle)))

    def moves(self, split: Split) -> tuple[Transfer, ...]:
        """Fire by fire, in the order in which they arrive."""
        found = (
            self._move(at, fire)
            for fire, bundle in enumerate(split)
            for at in sorted(bundle - self.trials[fire].own)
        )
        return tuple(sorted(found, key=lambda move: (move.to_fire, move.arrives)))

    def _move(self, at: int, fire: int) -> Transfer:
        member, trials, clock = self.members[at], self.trials[fire], self.fires[fire].scenario
        trip, flies = trials.trips[at], member.kind.moves == "air"
        return Transfer(
            member.label,
            member.kind.name,
            member.at_fire,
            fire,
            member.position,
            trials.position if flies else (trip.unit.lon, trip.unit.lat),
            clock.time_at(trip.leaves_minute),
            clock.time_at(trip.arrives_minute),
            trip.distance_m,
            member.pinned_to is not None,
        )

    def unsent(self, split: Split) -> tuple[Unsent, ...]:
        found = []
        for at, place in enumerate(self.options.places(split)):
            if place != NOWHERE:
                continue
            member = self.members[at]
            metres = [metres_between(member.position, fire.position) for fire in self.trials]
            if at in self.options.reserve or at in self.options.movable:
                cause = "reserve" if at in self.options.reserve else "no_gain"
            else:
                cause = self.trials[metres.index(min(metres))].trips[at].obstacle
            found.append(Unsent(member.label, member.kind.name, cause, min(metres)))
        return tuple(found)


def _prepared(district: District, numbers: range) -> list[FireTrials]:
    found = []
    for number in numbers:
        try:
            found.append(FireTrials(district.fires, number, district.members))
        except InputError as error:
            raise error.about(district.fires[number].name) from error
    return found
