"""The planner that follows the mean field's index."""

from __future__ import annotations

from dataclasses import dataclass

from wetline.model.graph import View
from wetline.planners.base import Decision
from wetline.planners.budget import Timer
from wetline.planners.grid.meanfield.forecast import FieldForecast
from wetline.planners.grid.on_graph import GraphParameters, GraphPlanner, by_gain, rehearsal
from wetline.planners.parameters import option


@dataclass(frozen=True)
class MeanFieldParameters(GraphParameters):
    horizon: int = option(40, "Steps to look ahead.", minimum=2, maximum=200)
    sweeps: int = option(8, "Most forward and backward passes.", minimum=1)
    damping: float = option(
        0.4, "Share of the old values that a sweep keeps.", minimum=0, maximum=0.99
    )
    softness: float = option(
        0.05, "Relative spread of a team's price, which shares out ties.", minimum=0.01, maximum=1
    )


class MeanField(GraphPlanner[MeanFieldParameters]):
    """Values each burning cell by the harm that it will do, given what teams can do later."""

    Parameters = MeanFieldParameters

    def warm_up(self) -> None:
        FieldForecast(rehearsal(), 2).sweep(0.5, 0.5)

    def plan(self, view: View, timer: Timer) -> Decision:
        settings = self.parameters
        forecast = FieldForecast(view, settings.horizon)
        sweeps = min(settings.sweeps, timer.iterations or settings.sweeps)
        done = forecast.refine(sweeps, settings.damping, settings.softness, timer)
        return Decision(view.to_action(by_gain(view, forecast.index)), iterations=done)
