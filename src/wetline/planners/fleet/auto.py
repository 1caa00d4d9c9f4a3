"""The default on landscapes: a local search over orders, judged by simulating them."""

from __future__ import annotations

from dataclasses import dataclass

from wetline.planners.base import Decision
from wetline.planners.budget import Timer
from wetline.planners.fleet import doctrines
from wetline.planners.fleet.moves import Moves, draw
from wetline.planners.fleet.situation import Plan, Situation
from wetline.planners.fleet.trials import Trials
from wetline.planners.parameters import Parameters, option
from wetline.scenario.orders import Orders

_PATIENCE = 100  # fruitless changes for each unit, after which the search ends early


@dataclass(frozen=True)
class FleetAutoParameters(Parameters):
    lookahead_hours: float = option(8.0, "How far ahead each plan is simulated.", minimum=0.25)
    fires: int = option(64, "Most simulated fires that judge each plan.", minimum=1, maximum=200)
    least_gain: float = option(
        0.03, "Share of the loss that changing every standing order must save.", minimum=0.0
    )


class FleetAuto(doctrines.Tactician[FleetAutoParameters]):
    """Simulates many plans hours ahead, starting from the doctrines, and keeps the best."""

    Parameters = FleetAutoParameters

    def plan(self, situation: Situation, timer: Timer) -> Decision:
        landscape, state, settings = situation.landscape, situation.state, self.parameters
        standing = situation.standing()
        rules = [doctrines.flanks, doctrines.head]
        if situation.settlements:
            rules.insert(0, doctrines.values)
        first = rules[0](situation, standing, timer)
        if not timer.remaining:
            return Decision(Orders(first))
        seed = int(self.rng.integers(2**63))
        worlds = (landscape.realise(seed, run) for run in range(settings.fires))
        until = min(state.minute + 60 * settings.lookahead_hours, landscape.scenario.end_minute)
        trials = Trials(situation, first, worlds, until, settings.least_gain, timer)

        nobody: Plan = (None,) * landscape.teams
        openings = [(rule, standing) for rule in rules[1:]]
        if standing != nobody:
            openings += [(rule, nobody) for rule in rules if rule is not doctrines.flanks]
        for rule, kept in openings:
            if trials.has_time:
                trials.open_with(rule(situation, kept, timer))

        moves, done, gained_at = Moves(situation, self.rng), 0, 0
        while timer.allows(done) and trials.has_time and trials.losses.any():
            if done - gained_at > _PATIENCE * len(situation.free):
                break
            best, world = trials.best, draw(self.rng, trials.losses)
            trials.challenge(moves.propose(best, trials.ends[world]), world)
            done += 1
            gained_at = gained_at if trials.best is best else done
        idlers = (set(situation.idlers(trials.best, end)) for end in trials.ends.values())
        useless = set.intersection(*idlers)
        orders = (None if number in useless else order for number, order in enumerate(trials.best))
        return Decision(Orders(orders), iterations=done)
