"""How much of a fire's cost was down to the draws: a control variate for comparing planners."""

from __future__ import annotations

import numpy as np

from wetline.model.problem import GridProblem
from wetline.model.state import Action, State
from wetline.planners.grid.meanfield.forecast import FieldForecast, steps_to_put_out
from wetline.planners.grid.meanfield.policy import forecast_policy
from wetline.planners.grid.rollouts.lanes import heats

_SWEEPS, _HEATS = 4, 12


def luck_of_step(
    problem: GridProblem, state: State, action: Action, after: State, rng: np.random.Generator
) -> float:
    """The cost to come given that `after` followed, less that expected before the draws.

    Both are estimated without bias for one policy, which is fixed without sight of `after`. So
    the mean is exactly 0, however poor that policy is and whichever planner chose `action`.
    """
    now, then = problem.view(state), problem.view(after)
    forecast = FieldForecast(now, steps_to_put_out(now))
    for _ in range(_SWEEPS):
        forecast.sweep(damping=0.3, softness=0.4)
    policy = forecast_policy(now, forecast)
    later = policy._replace(
        order=policy.order[1:], stakes=policy.stakes[1:], steps=policy.steps - 1
    )
    keys = rng.integers(2**64, size=_HEATS, dtype=np.uint64)
    nodes = problem.to_nodes(action)
    taken = np.array([nodes], dtype=np.int32)
    expected = heats(now.graph, policy, now.burning, now.fuel, taken, keys).mean()
    found = heats(
        now.graph, later, then.burning, then.fuel, np.empty((1, 0), np.int32), keys
    ).mean()
    return float(now.graph.cost[now.burning].sum() + found - expected)
