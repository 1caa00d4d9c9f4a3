"""Requests that change an incident. Each names the revision that its sender has seen."""

from __future__ import annotations

from typing import Any

from fastapi import APIRouter
from pydantic import Field

from wetline.incident.execution import Execution
from wetline.incident.timeline import training
from wetline.incident.timeline.edits import AnyEdit
from wetline.incident.timeline.edits.base import Points
from wetline.incident.timeline.growth import plain_under
from wetline.incident.timeline.records import Checked
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.demo import demo
from wetline.server.jobs import Progress
from wetline.server.services import TheServices, WorkResult
from wetline.server.views.incident import Changed, IncidentView, TrainingScore

router = APIRouter()


class NewIncident(Checked):
    """A fire on a plain landscape at a point or inside an outline, or with neither the demo."""

    points: Points | None = None


class Seen(Checked):
    revision: int


class OnBranch(Seen):
    branch: str


class Change(Seen):
    moment: str
    edit: AnyEdit


class Rename(Seen):
    name: str = Field(min_length=1, max_length=120)


@router.post("/incidents", response_model=Progress[Changed])
def create(services: TheServices, body: NewIncident) -> Any:
    def work(_: Execution) -> WorkResult:
        return WorkResult.new(Timeline.begin(plain_under(body.points) if body.points else demo()))

    return services.create("Making a landscape", work)


@router.post("/incidents/{incident}/edit", response_model=Progress[Changed])
def edit(services: TheServices, incident: str, body: Change) -> Any:
    """Change something at a moment. If steps follow that moment, this starts a branch."""
    old = services.workspace.get(incident, body.revision)
    moment = old.moment(body.moment)
    return services.change(
        old, "Making the change", lambda t, _: WorkResult(t, body.edit.make(t, moment))
    )


@router.post("/incidents/{incident}/step", response_model=Progress[Changed])
def step(services: TheServices, incident: str, body: OnBranch) -> Any:
    def work(timeline: Timeline, execution: Execution) -> WorkResult:
        if timeline.scene(head := timeline.head(body.branch)).is_due:
            execution.report("Planning", 0, 1)
            timeline.decision(head)
        execution.report("Spreading the fire", 0, 1)
        return WorkResult(timeline, timeline.step(body.branch))

    return services.change(services.workspace.get(incident, body.revision), "Playing a step", work)


@router.post("/incidents/{incident}/undo", response_model=Progress[Changed])
def undo(services: TheServices, incident: str, body: OnBranch) -> Any:
    old = services.workspace.get(incident, body.revision)
    return services.change(old, "Undoing", lambda t, _: WorkResult(t, t.undo(body.branch)))


@router.post("/incidents/{incident}/score", response_model=Progress[Changed])
def score(services: TheServices, incident: str, body: OnBranch) -> Any:
    """Play orders given by hand to the end, and let the planner fight the same fire."""

    def work(timeline: Timeline, execution: Execution) -> WorkResult:
        exercise = training.score(timeline, body.branch, execution)
        return WorkResult(
            timeline, timeline.branches[body.branch], score=TrainingScore.of(exercise)
        )

    return services.change(services.workspace.get(incident, body.revision), "Scoring", work)


@router.post("/incidents/{incident}/name")
def rename(services: TheServices, incident: str, body: Rename) -> IncidentView:
    old = services.workspace.get(incident, body.revision)
    timeline = old.timeline.copy()
    timeline.name = body.name
    return IncidentView.of(services.workspace.save(old, timeline))


@router.delete("/incidents/{incident}", status_code=204)
def delete(services: TheServices, incident: str, revision: int) -> None:
    services.workspace.delete(incident, revision)
