"""The default on landscapes: a strategy, then its stretches and units, confirmed by simulation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

import numpy as np

from wetline.planners.base import Decision
from wetline.planners.budget import Timer
from wetline.planners.fleet import advice, boxes, doctrines
from wetline.planners.fleet.advice import Advice
from wetline.planners.fleet.proposals import Change, Proposer
from wetline.planners.fleet.race import FEWEST_FIRES, Entry, Race
from wetline.planners.fleet.rehearsal import Plan
from wetline.planners.fleet.situation import Situation
from wetline.planners.fleet.tacticians import LOOKAHEAD_HOURS, Tactician
from wetline.planners.parameters import Parameters, option
from wetline.scenario.orders import Orders

_BATCH = 6
_RUNS_A_FIRE = 30  # The search has a fire for each so many runs that it can afford.
_FIRES_WITHOUT_A_CLOCK = 32
_FINAL_SHARE = 0.1  # of the time, for the last race on fresh fires
_PATIENCE = 40  # fruitless heats, after which the search ends early


@dataclass(frozen=True)
class FleetAutoParameters(Parameters):
    lookahead_hours: float = option(
        LOOKAHEAD_HOURS, "How far ahead each plan is simulated.", minimum=0.25
    )
    fires: int = option(128, "Most simulated fires that judge each plan.", minimum=1, maximum=200)
    least_gain: float = option(
        0.1, "Share of the loss that changing every standing order must save.", minimum=0.0
    )


class FleetAuto(Tactician[FleetAutoParameters]):
    """Weighs direct attack, lines ahead and the defence of places in simulated fires."""

    Parameters = FleetAutoParameters

    @property
    def lookahead_hours(self) -> float:
        return self.parameters.lookahead_hours

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        standing, settings = situation.standing(), self.parameters
        first, seed = doctrines.flanks(situation, standing), int(self.rng.integers(2**63))
        race = Race(
            situation.rehearsal,
            first,
            standing,
            settings.least_gain,
            seed,
            timer.part(1 - _FINAL_SHARE),
        )
        began = timer.elapsed
        race.widen(min(FEWEST_FIRES, settings.fires))
        pace = (timer.elapsed - began) / max(race.runs, 1)
        if (
            race.timer.remaining < 4 * FEWEST_FIRES * pace or not race.worlds
        ):  # No evidence can be had.
            return Decision(Advice(first, advice.DIRECT))
        fires = (
            race.timer.remaining / pace / _RUNS_A_FIRE
            if timer.iterations is None
            else _FIRES_WITHOUT_A_CLOCK
        )
        fires = min(max(round(fires), FEWEST_FIRES), settings.fires)
        race.widen(fires)

        lines = boxes.Boxes(situation)
        proposer = Proposer(situation, race, lines, self.rng)
        doctrine, done = self._open(situation, race, proposer, lines), 0
        changes, carried, fruitless = self._changes(proposer), list[Change](), 0
        while (
            timer.allows(done)
            and race.has_time
            and fruitless < _PATIENCE
            and race.leader.losses(race.worlds).any()
        ):
            batch: dict[Entry, Change] = {}
            for change in chain(carried, islice(changes, 10 * _BATCH)):
                if (plan := proposer.applied(change)) not in race.entries:
                    batch[race.enter(plan, change.first)] = change
                if len(batch) >= _BATCH or not (race.has_time and timer.allows(done + len(batch))):
                    break
            winners = race.heat(list(batch))
            carried, done = [batch[one] for one in winners[1:]], done + max(len(batch), 1)
            fruitless = 0 if winners else fruitless + 1
            race.forget()

        race.timer, fresh = timer, range(10**6, 10**6 + fires)
        if doctrine is not race.leader:
            race.play([(one, at) for at in fresh for one in (race.leader, doctrine)])
            race.settle(doctrine, fresh)
        return Decision(self._advice(situation, race, proposer), iterations=done)

    def _open(
        self, situation: Situation, race: Race, proposer: Proposer, lines: boxes.Boxes
    ) -> Entry:
        """Race the doctrines, and return the best."""
        standing, nobody = situation.standing(), (None,) * len(situation.types)
        rules = doctrines.values, doctrines.head, doctrines.flanks
        plans = [
            rule(situation, kept) for kept in dict.fromkeys([standing, nobody]) for rule in rules
        ]
        for plan in plans:
            for order in plan:
                if order and order.task == "protect":
                    proposer.projects[order] = ("ring", order.cells[0])
        race.heat([race.enter(plan) for plan in plans], patience=0.7, proof=0.0)
        if race.timer.remaining > 2 * race.timer.elapsed and lines.choices:
            plan = boxes.box(situation, nobody, race.timer.part(0.2), lines)
            proposer.projects |= {
                order: ("box",) for order in plan if order and order.task != "direct"
            }
            race.heat([race.enter(plan)], patience=0.7, proof=0.0)
        return race.leader

    @staticmethod
    def _changes(proposer: Proposer) -> Iterator[Change]:
        """Round after round of every kind, each made for the plan that leads by then."""
        while True:
            places = proposer.for_places()
            kinds = zip_longest(places, proposer.for_attack(), places, proposer.for_boxes())
            yield from (change for row in kinds for change in row if change and change.orders)
            yield from islice(proposer.at_random(), 3 * _BATCH)

    @staticmethod
    def _advice(situation: Situation, race: Race, proposer: Proposer) -> Advice:
        def strategy(plan: Plan) -> str:
            keys = [
                proposer.projects.get(order, order.task)
                for order in plan
                if order and order.task != "direct"
            ]
            if not keys:
                return advice.DIRECT
            return (
                advice.BOX
                if any(key in (("box",), "line", "burnout", "improve", "hold") for key in keys)
                else advice.PLACES
            )

        leader = race.leader
        ends = [score.end for score in leader.scores.values() if score.end]
        known = len(situation.rehearsal.state.front.marks)
        worked = {
            unit for end in ends for unit in np.unique(end.front.marks["unit"][known:]).tolist()
        }
        worked |= {
            at for at, kind in enumerate(situation.types) if kind.moves == "instantly" or not ends
        }
        under_way = situation.standing()
        plan = tuple(
            order if at in worked or order == under_way[at] else None
            for at, order in enumerate(leader.plan)
        )
        best: dict[str, Entry] = {}
        for entry in sorted(
            race.entries.values(), key=lambda one: (len(one.scores) < FEWEST_FIRES, one.ratio)
        ):
            if entry.ratio < float("inf") and not any(
                score.caught > leader.scores.get(at, score).caught
                for at, score in entry.scores.items()
            ):
                best.setdefault(strategy(entry.plan), entry)
        own = strategy(plan)
        others = {name: Orders(entry.plan) for name, entry in best.items() if name != own}
        return Advice(plan, own, others, proposer.teams(plan), final=False)
