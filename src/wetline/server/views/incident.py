"""An incident's branches and steps."""

from __future__ import annotations

from itertools import groupby

from wetline.incident.timeline.debrief import Debrief
from wetline.incident.timeline.records import Branch, Checked, Status
from wetline.incident.timeline.training import Exercise, Verdict
from wetline.incident.timeline.tree import Timeline
from wetline.server.wording import Said
from wetline.server.workspace import Incident


class StepView(Checked):
    moment: str
    origin: str  # the moment before the step's changes, which branches from here share
    minute: float
    area_ha: float
    changes: list[str]


class BranchView(Checked):
    id: str
    name: str
    steps: list[StepView]
    undo: str | None  # the change that can be taken back
    over: bool

    @classmethod
    def of(cls, timeline: Timeline, branch: Branch) -> BranchView:
        head, steps = timeline.head(branch.id), []
        for _, group in groupby(timeline.path(head), lambda moment: moment.step):
            moments = list(group)
            steps.append(
                StepView(
                    moment=moments[-1].id,
                    origin=moments[0].id,
                    minute=moments[-1].minute,
                    area_ha=moments[-1].status.area_ha,
                    changes=[moment.label for moment in moments if moment.label and moment.parent],
                )
            )
        undo = head.label if timeline.can_undo(branch.id) else None
        return cls(id=branch.id, name=branch.name, steps=steps, undo=undo, over=head.status.over)


class IncidentView(Checked):
    id: str
    name: str
    revision: int
    branches: list[BranchView]

    @classmethod
    def of(cls, incident: Incident) -> IncidentView:
        timeline = incident.timeline
        branches = [BranchView.of(timeline, branch) for branch in timeline.branches.values()]
        return cls(
            id=incident.id, name=timeline.name, revision=incident.revision, branches=branches
        )


class Result(Checked):
    outcome: Status
    saved_pct: float | None  # of the loss with no suppression


class TrainingScore(Checked):
    by_hand: Result
    by_planner: Result
    unfought: Result
    replay: str  # the planner's branch
    first_step: int  # at which the trainee took command
    verdict: Verdict
    debrief: Debrief

    @classmethod
    def of(cls, exercise: Exercise) -> TrainingScore:
        by_hand, by_planner, unfought = (
            Result(outcome=outcome, saved_pct=exercise.score(outcome))
            for outcome in (exercise.by_hand, exercise.by_planner, exercise.unfought)
        )
        return cls(
            by_hand=by_hand,
            by_planner=by_planner,
            unfought=unfought,
            replay=exercise.replay.id,
            first_step=exercise.first_step,
            verdict=exercise.verdict,
            debrief=exercise.debrief,
        )


class Changed(Checked):
    """A change that is on disk."""

    incident: IncidentView
    branch: str  # that which the change ends
    notes: tuple[Said, ...]
    fit_offer: str | None
    score: TrainingScore | None
