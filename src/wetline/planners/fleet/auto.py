"""The default on landscapes: a strategy, then its stretches and units, confirmed by simulation."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain, islice, product

from wetline.planners.base import Decision
from wetline.planners.budget import Timer
from wetline.planners.fleet import advice, boxes, choices, doctrines, openings
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.planners.fleet.proposals import PlanChange, PlanProposer, Project
from wetline.planners.fleet.race import FEWEST_FIRES, Entrant, PlanRace
from wetline.planners.fleet.rehearsal import Plan
from wetline.planners.fleet.situation import Situation
from wetline.planners.fleet.tacticians import LOOKAHEAD_HOURS, Tactician
from wetline.planners.parameters import Parameters, option

_RULES = doctrines.values, doctrines.head, doctrines.flanks
_BATCH = 6
_RUNS_A_FIRE = 14  # The search has a fire for each so many runs that it can afford.
_FIRES_WITHOUT_A_CLOCK = 32
_FINAL_SHARE = 0.2  # of the time, for the last race on fresh fires
_TRIAL_SHARE = 0.25  # of the time. If the first few fires take longer, there is no search.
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
        first, seed = openings.first(situation, standing), int(self.rng.integers(2**63))
        searching = timer.part(1 - _FINAL_SHARE)
        race = PlanRace(situation.rehearsal, first, standing, settings.least_gain, seed, searching)
        if not self._draw_fires(race):
            return Decision(AdvisedOrders(first, advice.DIRECT, final=False))
        lines = boxes.Boxes(situation)
        proposer = PlanProposer(situation, race, lines, self.rng)
        rivals = [race.leader, *_race_doctrines(situation, race, proposer, lines)]
        done = _search(race, proposer, timer)
        race.timer = timer
        race.final(rivals)
        return Decision(choices.advise(situation, race, proposer), iterations=done)

    def _draw_fires(self, race: PlanRace) -> bool:
        """As many as the time allows. Returns whether they can give any evidence."""
        most, timer = self.parameters.fires, race.timer
        race.timer = timer.part(_TRIAL_SHARE)
        race.widen(min(FEWEST_FIRES, most))
        race.timer = timer
        if race.runs < min(FEWEST_FIRES, most) * 3 / 4:
            return False
        runs = timer.remaining / (timer.elapsed + 1e-9) * race.runs
        fires = runs / _RUNS_A_FIRE if timer.iterations is None else _FIRES_WITHOUT_A_CLOCK
        race.widen(min(max(round(fires), FEWEST_FIRES), most))
        return True


def _race_doctrines(
    situation: Situation, race: PlanRace, proposer: PlanProposer, lines: boxes.Boxes
) -> list[Entrant]:
    """Races them improved. Returns the one that came closest, as it is taught."""
    standing, nobody = situation.standing(), (None,) * len(situation.types)
    taught: dict[Plan, Entrant] = {}

    def enter(plan: Plan, kept: Plan, project: Project) -> None:
        better = openings.improved(situation, plan, kept)
        new = {order for order in (*plan, *better) if order and order not in kept}
        proposer.projects |= {order: project for order in new if order.task != "direct"}
        taught[plan] = race.enter(better)

    for kept, rule in product(dict.fromkeys([standing, nobody]), _RULES):
        enter(openings.traced(situation, lines.tracer, rule(situation, kept)), kept, ("ring", 0))
    race.heat(list(taught.values()), patience=0.5)
    if race.timer.remaining > max(2 * race.timer.elapsed, boxes.CUT_SECONDS) and lines.choices:
        enter(boxes.box(situation, nobody, race.timer.part(0.3), lines), nobody, ("box",))
        race.heat(list(taught.values())[-1:])
    return [race.enter(min(taught, key=lambda plan: taught[plan].ratio))]


def _search(race: PlanRace, proposer: PlanProposer, timer: Timer) -> int:
    """Races batch after batch of changes, and returns how many it tried."""
    changes, carried, done, fruitless = proposer.changes(), list[PlanChange](), 0, 0
    while timer.allows(done) and race.has_time and fruitless < _PATIENCE:
        if not race.leader.losses(race.worlds).any():
            break
        batch: dict[Entrant, PlanChange] = {}
        for change in chain(carried, islice(changes, 10 * _BATCH)):
            if (plan := proposer.applied(change)) not in race.entries:
                batch[race.enter(plan, change.first)] = change
            if len(batch) >= _BATCH or not (race.has_time and timer.allows(done + len(batch))):
                break
        winners = race.heat(list(batch))
        carried, done = [batch[one] for one in winners[1:]], done + max(len(batch), 1)
        fruitless = 0 if winners else fruitless + 1
        race.forget()
    return done
