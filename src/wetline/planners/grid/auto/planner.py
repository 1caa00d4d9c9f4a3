"""Rollout improvement of the mean field's action."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.model.graph import View
from wetline.planners.base import Decision
from wetline.planners.budget import Budget, Timer
from wetline.planners.grid.auto.race import Race
from wetline.planners.grid.meanfield.forecast import FieldForecast, steps_to_put_out
from wetline.planners.grid.meanfield.policy import forecast_policy
from wetline.planners.grid.on_graph import (
    GraphParameters,
    GraphPlanner,
    by_gain,
    rehearsal,
    targets,
)
from wetline.planners.parameters import option

_DAMPING = 0.4
_ENTRIES_PER_SECOND = 7e7  # of the forecast's tables, which leaves part of the time for rollouts


@dataclass(frozen=True)
class GridAutoParameters(GraphParameters):
    sweeps: int = option(10, "Most passes of the mean field.", minimum=1)
    softness: float = option(0.3, "Relative spread of a team's price.", minimum=0.01, maximum=1)
    rivals: int = option(24, "Changes to the action that are tried at a time.", minimum=1)
    caution: float = option(1.0, "Standard errors by which a change must win.", minimum=0)


class GridAuto(GraphPlanner[GridAutoParameters]):
    """Starts from the mean field's action and moves teams while simulated fires show a gain."""

    Parameters = GridAutoParameters

    def warm_up(self) -> None:
        self.plan(rehearsal(), Budget(iterations=1).start())

    def plan(self, view: View, timer: Timer) -> Decision:
        settings = self.parameters
        forecast = FieldForecast(view, _horizon(view, settings.sweeps, timer.seconds))
        forecast.refine(settings.sweeps, _DAMPING, settings.softness, timer)
        index = forecast.index
        action = by_gain(view, index)
        if timer.remaining < 0.3 * timer.elapsed:
            return Decision(view.to_action(action))
        race, left = Race(view, forecast_policy(view, forecast), timer, self.rng), set()
        while timer.allows(race.heats):
            left.add(np.sort(action).tobytes())
            moves = [
                move
                for move in _moves(view, index, action, settings.rivals)
                if np.sort(move).tobytes() not in left
            ]
            winner = race.best(np.array([action, *moves]), settings.caution)
            if winner == 0:
                break
            action = moves[winner - 1]
        return Decision(view.to_action(action), iterations=race.heats)


def _horizon(view: View, sweeps: int, seconds: float) -> int:
    """To the fire's likely end, or as far as all the sweeps can be expected to get in time."""
    steps = np.arange(2, steps_to_put_out(view) + 1)
    entries = sweeps * steps * np.minimum(steps, view.fuel.max() + 1) * len(view.fuel)
    return int(steps[entries <= seconds * _ENTRIES_PER_SECOND].max(initial=2))


def _moves(view: View, index: Floats, action: Ints, most: int) -> list[Ints]:
    """The actions that move one team, for the moves that lose least by the index."""
    nodes, miss = targets(view), 1 - view.graph.success
    teams_on = np.bincount(action, minlength=len(index))
    held, team = np.unique(action, return_index=True)
    lost = index[held] * miss[held] ** (teams_on[held] - 1)
    loss = lost[:, None] - index[nodes] * miss[nodes] ** teams_on[nodes]
    loss[held[:, None] == nodes] = np.inf
    moves = []
    for flat in np.argsort(loss, axis=None, kind="stable")[: min(most, loss.size - len(held))]:
        moves.append(action.copy())
        moves[-1][team[flat // len(nodes)]] = nodes[flat % len(nodes)]
    return moves
