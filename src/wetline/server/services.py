"""What all requests share."""

from __future__ import annotations

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Any, Generic, NamedTuple, TypeVar

from fastapi import Depends, Request

from wetline.allocation.results import Allocation
from wetline.formats.build import Built
from wetline.incident.execution import Execution
from wetline.incident.timeline.next_day import Lesson
from wetline.incident.timeline.recent import Recent
from wetline.incident.timeline.records import Branch, Moment
from wetline.incident.timeline.tree import Timeline
from wetline.scenario.scenario import Scenario
from wetline.server.jobs import Jobs, Progress
from wetline.server.options import HeldPlans
from wetline.server.views.incident import Changed, IncidentView, TrainingScore
from wetline.server.workspace import Incident, Missing, Workspace

T = TypeVar("T")
_KEPT = 6


class RecentResults(Generic[T]):
    """The last few results of one kind, which are held in memory to be collected."""

    def __init__(self) -> None:
        self._items: Recent[T] = Recent(_KEPT)

    def put(self, item: T) -> str:
        self._items.put(key := secrets.token_hex(8), item)
        return key

    def get(self, key: str) -> T:
        if (item := self._items.get(key)) is None:
            raise Missing("That result is no longer held. Make it again.")
        return item


class WorkResult(NamedTuple):
    """What work leaves behind. A timeline other than the one it was given is a new incident."""

    timeline: Timeline
    branch: Branch
    notes: tuple[str, ...] = ()
    fit_offer: str | None = None
    score: TrainingScore | None = None
    once_saved: Callable[[], object] = lambda: None

    @classmethod
    def new(cls, timeline: Timeline, notes: tuple[str, ...] = ()) -> WorkResult:
        return cls(timeline, next(iter(timeline.branches.values())), notes)

    @classmethod
    def begun(cls, built: Built) -> WorkResult:
        return cls.new(Timeline.begin(built.scenario), notes_of(built))


def notes_of(built: Built) -> tuple[str, ...]:
    return (*built.warnings, *built.understood)


class Offer(NamedTuple):
    """Observations that were dropped on the incident at a moment, and can be learned from."""

    moment: str
    lesson: Lesson


class HeldAllocation(NamedTuple):
    allocation: Allocation
    incidents: tuple[Incident, ...]  # as they were when it was made


@dataclass(frozen=True)
class Services:
    workspace: Workspace
    opening: str | None = None  # the incident that the page shows first
    is_temporary: bool = False  # The next start will not find the workspace.
    jobs: Jobs = field(default_factory=Jobs)
    plans: HeldPlans = field(default_factory=HeldPlans)
    videos: RecentResults[bytes] = field(default_factory=RecentResults)
    offers: RecentResults[Offer] = field(default_factory=RecentResults)
    allocations: RecentResults[HeldAllocation] = field(default_factory=RecentResults)

    def offer(self, moment: Moment, before: Scenario, built: Built) -> str | None:
        """The key of a fit to what some files showed, if there is anything to learn from them."""
        lesson = Lesson.of(before, built)
        return self.offers.put(Offer(moment.id, lesson)) if lesson else None

    def create(self, message: str, work: Callable[[Execution], WorkResult]) -> Progress[Any]:
        return self.jobs.start(message, work, lambda new: _changed(self.workspace.add(new[0]), new))

    def change(
        self, old: Incident, message: str, work: Callable[[Timeline, Execution], WorkResult]
    ) -> Progress[Any]:
        """Let `work` change a copy, which is saved whole or not at all."""
        copy = old.timeline.copy()

        def commit(outcome: WorkResult) -> Changed:
            if outcome.timeline is copy:
                return _changed(self.workspace.save(old, copy), outcome)
            return _changed(self.workspace.add(outcome.timeline), outcome)

        return self.jobs.start(message, lambda execution: work(copy, execution), commit)


def _changed(incident: Incident, outcome: WorkResult) -> Changed:
    outcome.once_saved()
    return Changed(
        incident=IncidentView.of(incident),
        branch=outcome.branch.id,
        notes=outcome.notes,
        fit_offer=outcome.fit_offer,
        score=outcome.score,
    )


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


TheServices = Annotated[Services, Depends(_services)]
