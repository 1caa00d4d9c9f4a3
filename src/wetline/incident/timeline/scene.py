"""The incident at one moment, in the form that can be played on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from wetline.incident.strategy import Strategy
from wetline.incident.timeline import growth
from wetline.incident.timeline.duties import duties_of
from wetline.incident.timeline.records import BY_HAND, Duty, Settings, Status
from wetline.incident.timeline.shapes import perimeter_m
from wetline.landscape.explain import explain
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.landscape.world import World
from wetline.model.state import Action
from wetline.scenario.orders import Orders
from wetline.scenario.scenario import Scenario

_SLACK_MINUTES = 1e-3
_SEARCH_EVERY_MINUTES = 60.0  # `auto` uses its whole budget, which would hold up every step


@dataclass(frozen=True, slots=True, eq=False)
class Scene:
    landscape: Landscape
    state: FireState
    settings: Settings
    duties: tuple[Duty, ...] = ()
    decided_minute: float | None = None
    obeyed: Action | None = None  # during the step that led here

    @classmethod
    def opening(cls, scenario: Scenario, settings: Settings) -> Scene:
        landscape = Landscape(scenario)
        return cls(landscape, landscape.initial_state(), settings).briefed()

    @property
    def scenario(self) -> Scenario:
        return self.landscape.scenario

    @property
    def strategy(self) -> Strategy:
        settings = self.settings
        minutes = _SEARCH_EVERY_MINUTES if settings.planner == "auto" else None
        return Strategy(settings.planner, settings.seconds, None, settings.parameters, minutes)

    @property
    def is_planned(self) -> bool:
        """Whether a planner has anything to decide."""
        return self.settings.planner != BY_HAND and self.landscape.teams > 0

    @property
    def is_due(self) -> bool:
        """Whether the planner should decide again before the next step."""
        if self.decided_minute is None or not self.is_planned:
            return self.is_planned
        interval = self.strategy.interval_minutes(self.scenario.step_minutes)
        return self.state.minute + _SLACK_MINUTES >= self.decided_minute + interval

    @property
    def is_over(self) -> bool:
        ended = self.state.minute + _SLACK_MINUTES >= self.scenario.end_minute
        return ended or self.landscape.is_over(self.state)

    def standing_orders(self) -> Orders:
        """What the units do if nobody decides anew. The landscape puts pins in their place."""
        return Orders(unit.order if self.is_planned else None for unit in self.state.units)

    def decide(self, seed: int) -> Action:
        if not self.is_planned:
            return self.standing_orders()
        return self.strategy.build(self.landscape, seed).decide(self.state).action

    def changed(self, scenario: Scenario, settings: Settings) -> Scene:
        """The same fire in another scenario. The planner decides again at the next step."""
        if self.state.minute == 0:
            return Scene.opening(scenario, settings)
        return replace(self._in(scenario), settings=settings, decided_minute=None).briefed()

    def advanced(self, seed: int, decision: Action | None = None) -> Scene:
        """One step later, under a new decision or else under the standing orders."""
        until = min(self.state.minute + self.scenario.step_minutes, self.scenario.end_minute)
        scene, action = self, decision or self.standing_orders()
        if decision:
            scene = replace(self.briefed(decision), decided_minute=self.state.minute)
        scene, action, state = scene.with_room(seed, action, until)
        return replace(scene, state=state, obeyed=action)

    def with_room(
        self, seed: int, action: Action, until_minute: float
    ) -> tuple[Scene, Action, FireState]:
        """The scene and the action on a map that holds the fire until then, and that fire."""
        scene = self
        while True:
            grid = scene.scenario.grid
            state = world(scene.landscape, seed).run(scene.state, action, until_minute)
            cramped = scene.settings.grow and growth.touches_edge(grid, state.cells)
            if not cramped or (larger := growth.grown(scene.scenario)) is None:
                return scene, action, state
            scene, action = scene._in(larger), growth.carried(action, grid, larger.grid)

    def roomy(self, seed: int) -> Scene:
        """On a map that holds the unfought fire to the end of the run."""
        idle = Orders([None] * self.landscape.teams)
        return self.with_room(seed, idle, self.scenario.end_minute)[0]

    def status(self) -> Status:
        totals = self.landscape.totals(self.state)
        return Status(
            area_ha=totals.burned_ha,
            perimeter_m=perimeter_m(self.scenario.grid, self.state.cells),
            loss=totals.loss,
            people=totals.people,
            buildings=totals.buildings,
            phase=self._phase(totals.contained),
            at_edge=totals.reached_edge,
            over=self.is_over,
            crews_caught=totals.crews_caught,
        )

    def _phase(self, contained: bool) -> Literal["unlit", "burning", "contained", "out"]:
        if not len(self.state.cells):
            return "unlit"
        return "out" if self.state.is_out else "contained" if contained else "burning"

    def _in(self, scenario: Scenario) -> Scene:
        if scenario is self.scenario:
            return self
        landscape = Landscape(scenario)
        return replace(self, landscape=landscape, state=landscape.adopt(self.state, self.landscape))

    def briefed(self, action: Action | None = None) -> Scene:
        if action is None:
            action = self.standing_orders()
            pinned = any(unit.pin for unit in self.scenario.fleet.units)
            if not pinned and not any(action.orders):
                return replace(self, duties=())
        assignments = explain(self.landscape, self.state, action)
        return replace(self, duties=duties_of(self.scenario, self.state.minute, assignments))


def world(landscape: Landscape, seed: int) -> World:
    """The fire that is played: the stated weather, with one draw of luck."""
    return landscape.realise(seed, fixed_weather=True)
