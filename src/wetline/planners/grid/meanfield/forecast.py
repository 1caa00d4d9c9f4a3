"""The mean field of one state."""

from __future__ import annotations

import numpy as np

from wetline._arrays import Floats
from wetline.model.graph import View
from wetline.planners.budget import Timer
from wetline.planners.grid.meanfield.sweeps import Field, backward, forward


class FieldForecast:
    """Starts from values without teams or spread, which each `sweep` refines."""

    def __init__(self, view: View, horizon: int) -> None:
        graph, nodes = view.graph, len(view.fuel)
        self._scale = float(graph.cost.max()) or 1.0
        self._graph = graph._replace(cost=graph.cost / self._scale)
        self._burning, self._teams = view.burning.astype(np.float32), view.teams
        depth = min(horizon, int(view.fuel.max()) + 1)
        extra = np.array([[1], [2]])
        self.field = Field(
            fuel=view.fuel.astype(np.float32),
            success=graph.success.astype(np.float32),
            fading=((1 - graph.success) ** extra * (view.teams > extra)).astype(np.float32),
            gap=np.zeros((horizon + 1, depth + 1, nodes), np.float32),
            out=np.zeros((horizon + 1, depth + 1, nodes), np.float32),
            alight=np.zeros((horizon, nodes), np.float32),
            urgency=np.zeros((horizon, nodes), np.float32),
            hazard=np.zeros((horizon, nodes), np.float32),
            price=np.zeros(horizon),
        )
        backward(self._graph, self.field, 0.5, 0.0)

    def sweep(self, damping: float, softness: float) -> None:
        """One pass each way. `damping` is the share of the old values that is kept."""
        forward(self._graph, self.field, self._burning, self._teams, softness)
        backward(self._graph, self.field, softness, damping)

    def refine(self, sweeps: int, damping: float, softness: float, timer: Timer) -> int:
        """Up to `sweeps` sweeps, starting none that would outlast the timer. Returns how many."""
        last = 0.0
        for done in range(sweeps):
            if timer.remaining <= last:
                return done
            started = timer.elapsed
            self.sweep(damping, softness)
            last = timer.elapsed - started
        return sweeps

    @property
    def stakes(self) -> Floats:
        """(nodes,) the cost to come if a node burns after this step, less that if it does not."""
        gap = self.field.gap[1]
        return np.asarray(
            np.where(self._burning > 0, gap[1], gap[0]).astype(np.float64) * self._scale
        )

    @property
    def later_stakes(self) -> Floats:
        """(horizon − 1, 2, nodes) `stakes` at each step, for a node that is out or burning then."""
        field = self.field
        out = field.out[:-2]
        if_out = np.einsum("tcx,tcx->tx", out, field.gap[1:-1]) / (out.sum(axis=1) + 1e-20)
        if_burning = field.urgency[:-1] / (field.success + 1e-20)
        both: Floats = np.stack([if_out, if_burning], axis=1).astype(np.float64)
        return both * self._scale

    @property
    def index(self) -> Floats:
        """(nodes,) what a first team gains on each burning node."""
        return self._graph.success * self.stakes

    @property
    def cost(self) -> float:
        """The expected cost up to the horizon, as of the last sweep."""
        return float(self.field.alight.sum(axis=0) @ self._graph.cost) * self._scale


def steps_to_put_out(view: View, most: int = 100) -> int:
    """A horizon that outlasts most fires: teams need a few attempts at each burning node, and
    without them the fire lasts a few times its fuel."""
    work = view.burning.sum() / max(view.teams * float(view.graph.success.mean()), 1e-9)
    return int(min(2 * work + 10, 3 * int(view.fuel.max()) + 5, most))
