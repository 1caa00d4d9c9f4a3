"""Orders given by hand, scored against a planner on the very same fire."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal

from wetline.errors import InputError
from wetline.incident.execution import LOCAL, Execution
from wetline.incident.timeline.debrief import Debrief
from wetline.incident.timeline.growth import covering
from wetline.incident.timeline.records import BY_HAND, Branch, Moment, Settings, Status
from wetline.incident.timeline.scene import Scene
from wetline.incident.timeline.shapes import corners
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.scenario import Scenario

Verdict = Literal["won", "draw", "lost"]

_DRAW = 0.01


@dataclass(frozen=True, slots=True)
class Exercise:
    """How the fire ended in three ways. The planner's way is a branch that can be played back."""

    by_hand: Status
    by_planner: Status
    unfought: Status
    replay: Branch
    first_step: int
    debrief: Debrief

    @property
    def verdict(self) -> Verdict:
        """By the losses themselves, since scores are rounded shares of a far larger one. No saving
        makes up for a crew that was caught."""
        if self.by_hand.crews_caught or self.by_planner.crews_caught:
            return "lost" if self.by_hand.crews_caught else "won"
        own, rival = self.by_hand.loss, self.by_planner.loss
        if abs(own - rival) <= _DRAW * max(own, rival):
            return "draw"
        return "won" if own < rival else "lost"

    def score(self, outcome: Status) -> float | None:
        """The percentage of the unfought fire's loss that was saved."""
        return 100 * (1 - outcome.loss / self.unfought.loss) if self.unfought.loss > 0 else None


def score(timeline: Timeline, branch: str, execution: Execution = LOCAL) -> Exercise:
    """Play the standing orders to the end, then the same fire with the planner and with nobody.

    The planner is the one that was in charge before the exercise. It meets each change of wind,
    fuel or resources at the minute at which the trainee met it.
    """
    if timeline.head(branch).settings.planner != BY_HAND:
        raise InputError("no orders were given by hand here", "Take command first.")
    while not (head := timeline.head(branch)).status.over:
        _report(execution, "Playing your orders", head.minute, timeline.scenario(head))
        timeline.step(branch)

    path = timeline.path(head)
    played = list(takewhile(lambda moment: moment.settings.planner == BY_HAND, path[::-1]))[::-1]
    before = path[-len(played) - 1] if len(played) < len(path) else None
    rival = before.settings if before and before.settings.planner != "none" else Settings()
    unfought, _ = _replay(timeline, played, Settings(planner=BY_HAND), execution, None)
    planned, replay = _replay(timeline, played, rival, execution, before or played[0])
    assert replay is not None
    return Exercise(
        head.status, planned, unfought, replay, played[0].step, Debrief.of(timeline, played)
    )


def _replay(
    timeline: Timeline,
    played: list[Moment],
    settings: Settings,
    execution: Execution,
    fork: Moment | None,
) -> tuple[Status, Branch | None]:
    """The exercise without its pins, recorded after `fork` if there is one."""
    label = "The planner's turn" if fork else "With no suppression"
    scene, branch, changes = timeline.scene(played[0]), None, [m for m in played if m.label]
    last: Scenario | None = None

    def record(scene: Scene, label: str = "") -> Scene:
        nonlocal branch
        if fork:
            branch = timeline.record(timeline.head(branch.id) if branch else fork, scene, label)
        return scene

    while True:
        while changes and changes[0].minute <= scene.state.minute + 1e-3:
            change = changes.pop(0)
            scenario = _unpinned(timeline.scenario(change))
            if last is None or timeline.shelf.put_scenario(last) != timeline.shelf.put_scenario(
                scenario
            ):
                own = settings.model_copy(update={"grow": change.settings.grow})
                scene = scene.changed(_holding(scenario, scene), own)
                record(scene, change.label if last else label)
            last = scenario
        if scene.is_over and (not changes or scene.state.minute >= scene.scenario.end_minute):
            return scene.status(), branch
        _report(execution, label, scene.state.minute, scene.scenario)
        decision = scene.decide(timeline.seed) if scene.is_due else None
        before, scene = scene.state.minute, record(scene.advanced(timeline.seed, decision))
        if scene.state.minute <= before:
            return scene.status(), branch


def _holding(scenario: Scenario, scene: Scene) -> Scenario:
    """A fire that was fought less well may have outgrown the trainee's map."""
    old, new = scene.scenario.grid, scenario.grid
    if old.cols * old.cell_size_m <= (new.cols + 1) * new.cell_size_m:
        return scenario
    return covering(scenario, corners(old))


def _unpinned(scenario: Scenario) -> Scenario:
    units = tuple(replace(unit, pin=None) for unit in scenario.fleet.units)
    return replace(scenario, fleet=replace(scenario.fleet, units=units))


def _report(execution: Execution, label: str, minute: float, scenario: Scenario) -> None:
    execution.report(label, round(minute), round(scenario.end_minute))
