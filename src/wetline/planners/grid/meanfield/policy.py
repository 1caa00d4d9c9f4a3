"""A forecast as a policy that is cheap enough for rollouts."""

from __future__ import annotations

import numpy as np

from wetline.model.graph import View
from wetline.planners.grid.meanfield.forecast import FieldForecast
from wetline.planners.grid.rollouts.lanes import Policy

_MOST_TEAMS_ON_A_NODE = 3


def forecast_policy(view: View, forecast: FieldForecast) -> Policy:
    """At each later step, the nodes in the order in which the forecast expects to attack them."""
    stakes = forecast.later_stakes
    success, nodes = view.graph.success, len(view.fuel)
    fading = (1 - success) ** np.arange(min(view.teams, _MOST_TEAMS_ON_A_NODE))[:, None]
    gains = (stakes[:, 1, None] * success * fading).reshape(len(stakes), -1)
    order = (np.argsort(-gains, axis=1) % nodes).astype(np.int32)
    return Policy(order, stakes, view.teams, 2 * len(order), shuffled=False, thrifty=True)
