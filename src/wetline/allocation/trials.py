"""One fire, made ready to be fought quickly by any bundle of units."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.allocation import travel
from wetline.allocation.day import OpenFire
from wetline.allocation.joining import joined
from wetline.allocation.pool import Member
from wetline.allocation.travel import Trip
from wetline.incident.execution import checkpoint
from wetline.landscape import carry, draws, standby
from wetline.landscape.packed import PackedScenario
from wetline.landscape.play import Ordered
from wetline.landscape.stakes import Totals
from wetline.landscape.state import FireState
from wetline.planners.fleet import doctrines, openings
from wetline.planners.fleet.rehearsal import Plan, Rehearsal
from wetline.planners.fleet.situation import Situation
from wetline.planners.fleet.tacticians import LOOKAHEAD_HOURS
from wetline.scenario.regrid import regrid

Bundle = frozenset[int]  # of members. Numbers past the last member are spares: see `FireTrials`.

_SIZES_M, _MOST_CELLS = (0.0, 60.0, 100.0, 150.0, 200.0, 300.0, 400.0), 1500
_FORECASTS, _FORECAST_SEED = 8, 0x57A6E


def _for_values(situation: Situation, kept: Plan) -> Plan:
    return openings.improved(situation, doctrines.values(situation, kept), kept)


DOCTRINES = openings.first, _for_values  # the plans from which `auto` starts


class ForceTrial(NamedTuple):
    fire: int
    bundle: Bundle
    doctrine: int | None  # None: nobody fights the fire
    seed: int
    runs: Sequence[int]


class FireTrials:
    """`trips` has an entry for each member that could come, and `own` for each that is here.

    `spares` numbers one more unit of each type: a twin of the member that would be here first.
    """

    def __init__(self, fires: Sequence[OpenFire], number: int, members: Sequence[Member]) -> None:
        fire = fires[number]
        self.until = min(fire.scenario.end_minute, fire.now_minute + 60 * LOOKAHEAD_HOURS)
        packed, state = _staged(fire, self.until)
        forecasts = [
            draws.unfought(
                packed, draws.draw(packed, _FORECAST_SEED, run, run == 0), state, self.until
            )
            for run in range(_FORECASTS)
        ]
        way = travel.approach(fire, packed.grid, forecasts)
        self.position, self.now_minute = way.position, fire.now_minute
        self.own = {at for at, one in enumerate(members) if one.at_fire == number}
        self.trips: dict[int, Trip] = {
            at: way.trip(one, None if one.at_fire is None else fires[one.at_fire].scenario)
            for at, one in enumerate(members)
            if at not in self.own and one.pinned_to in (None, number)
        }
        visitors = {at: (trip.unit, members[at].kind) for at, trip in self.trips.items()}
        self.spares: dict[str, int] = {}
        for at in sorted(self.trips, key=lambda at: self.trips[at].arrives_minute):
            (unit, kind), spare = visitors[at], len(members) + len(self.spares)
            if kind.name not in self.spares and not self.trips[at].obstacle:
                self.spares[kind.name] = spare
                visitors[spare] = replace(unit, name=f"{unit.name}\0", pin=None), kind

        residents = [unit.name for unit in fire.scenario.fleet.units]
        self._packed = PackedScenario(joined(packed.scenario, visitors.values()))
        self._state = carry.adopt(self._packed, state, packed)
        self._slots = {at: residents.index(members[at].unit.name) for at in self.own}
        self._staying = [at for at in range(len(residents)) if at not in self._slots.values()]
        self._slots |= {at: len(residents) + place for place, at in enumerate(visitors)}
        self._cells = sum(len(forecast.cells) for forecast in forecasts) / _FORECASTS
        self._coarseness = packed.grid.cell_size_m / fire.scenario.grid.cell_size_m
        self._hours = (self.until - state.minute) / 60
        self._note_obstacles(max(forecasts, key=lambda forecast: len(forecast.cells)))

    def _note_obstacles(self, free: FireState) -> None:
        for at, trip in self.trips.items():
            why = standby.why(self._packed, self._state, free, self._slots[at])
            if why.role == "unable" and not trip.obstacle:
                self.trips[at] = trip._replace(obstacle=why.cause)

    def arrival_minutes(self, member: int) -> float:
        """From the decision, and infinite for a member that would be of no use here."""
        if member in self.own:
            ready = self._packed.roster.units[self._slots[member]].available_minute
            return max(ready - self.now_minute, 0.0)
        trip = self.trips.get(member)
        return math.inf if not trip or trip.obstacle else trip.arrives_minute - self.now_minute

    def metres_per_hour(self, member: int) -> float:
        situation = self._situation
        return situation.metres_per_hour(self._slots[member]) if situation.fires else 0.0

    def seconds_a_run(self, bundle: Bundle | None, on_true_cells: bool = False) -> float:
        """A rough figure from counts alone, so that no result depends on the machine."""
        types = [] if bundle is None else [self._packed.roster.types[n] for n in self._at(bundle)]
        ground = sum(kind.moves == "ground" for kind in types)
        units = (0.3 * bool(ground) + 0.05 * len(types)) * self._hours / 3
        a_cell = 2 + (0.9 * ground + 0.2 * (len(types) - ground)) * math.sqrt(self._hours / 6)
        cells = self._cells * (self._coarseness**2 if on_true_cells else 1)
        return 1e-3 * (1.2 + units) + 1e-6 * cells * a_cell

    def play(self, trial: ForceTrial) -> list[Totals]:
        rehearsal = self._situation.rehearsal
        stage, slots = rehearsal.packed, list[int]()
        plan: Plan = (None,) * len(self._situation.types)
        if trial.doctrine is not None:
            slots, plan = self._at(trial.bundle), self._orders(trial.bundle, trial.doctrine)
        orders = rehearsal.ordered(plan, with_pins=False).deployment.orders
        # Units that are not sent would cost time, since even idle crews keep a lookout.
        packed = stage.with_units(tuple(stage.roster.units[at] for at in slots))
        state = carry.adopt(packed, rehearsal.state, stage)
        ordered, totals = Ordered.given(packed, state, [orders[at] for at in slots]), []
        for run in trial.runs:
            checkpoint()
            end = ordered.play(self._draw(trial.seed, run), self.until, last=True)
            totals.append(stage.stakes.totals(end))
        return totals

    def _at(self, bundle: Bundle) -> list[int]:
        return sorted([*self._staying, *(self._slots[member] for member in bundle)])

    def _orders(self, bundle: Bundle, doctrine: int) -> Plan:
        """Units that stay go on with their work, and that of a unit which leaves is not done."""
        whole, here, pins = self._situation, self._at(bundle), self._packed.roster.pins
        kept = tuple(
            (pins[at] or order) if at in here else None for at, order in enumerate(whole.standing())
        )
        if not whole.fires:
            return kept
        _ = whole.outlook, whole.settlements  # Worked out once, for every copy.
        situation = copy.copy(whole)
        situation.free = [at for at in whole.free if at in here]
        return DOCTRINES[doctrine](situation, kept)

    def _draw(self, seed: int, run: int) -> draws.Draw:
        if (seed, run) not in self._draws:
            self._draws[seed, run] = draws.draw(self._situation.rehearsal.packed, seed, run)
        return self._draws[seed, run]

    @cached_property
    def _draws(self) -> dict[tuple[int, int], draws.Draw]:
        return {}

    @cached_property
    def _situation(self) -> Situation:
        rehearsal = Rehearsal(self._packed, self._state, self.until, parallel=False)
        return Situation(self._packed, self._state, rehearsal)

    def __getstate__(self) -> dict[str, Any]:
        return {k: v for k, v in self.__dict__.items() if k not in ("_situation", "_draws")}


def play(
    trials: Sequence[ForceTrial], fires: Sequence[FireTrials], numbers: range
) -> list[list[Totals]]:
    """A chunk of trials. Its arguments and its result can be pickled."""
    return [fires[trials[at].fire].play(trials[at]) for at in numbers]


def losses_of(totals: Sequence[Totals]) -> Floats:
    return np.array([total.loss for total in totals])


def _staged(fire: OpenFire, until: float) -> tuple[PackedScenario, FireState]:
    """On the finest cells of which the stated fire burns few enough."""
    scenario, cell_m = fire.scenario, fire.scenario.grid.cell_size_m
    true = PackedScenario(scenario)
    state = fire.state or carry.initial(true)

    def on(stride: int) -> tuple[PackedScenario, FireState]:
        if stride == 1:
            return true, state
        packed = PackedScenario(regrid(scenario, stride * cell_m))
        return packed, carry.adopt(packed, state, true)

    strides = [max(round(size / cell_m), 1) for size in _SIZES_M]
    packed, start = on(strides[2])
    cells = len(draws.unfought(packed, draws.stated(packed), start, until).cells)
    stride = next((k for k in strides if cells * (strides[2] / k) ** 2 <= _MOST_CELLS), strides[-1])
    return (packed, start) if stride == strides[2] else on(stride)
