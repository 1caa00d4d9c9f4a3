"""Data from the user's files and from open services, and learning from an observed fire."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Query, UploadFile
from pydantic import Field

from wetline.errors import InputError
from wetline.formats import scenario_file
from wetline.formats.build.uploads import SETTINGS, apply_files
from wetline.incident.execution import Execution
from wetline.incident.timeline import bases, document, intake, next_day
from wetline.incident.timeline.records import Checked, LonLat
from wetline.incident.timeline.shapes import wrapped
from wetline.incident.timeline.tree import Timeline
from wetline.server.jobs import Progress
from wetline.server.routes.playing import Seen
from wetline.server.services import TheServices, WorkResult, notes_of
from wetline.server.views.incident import Changed

router = APIRouter()

_HEAD_BYTES = 100  # within which a scenario file names its format


class Drop(Checked):
    """Where files were dropped, if on an incident, and what they do not say themselves."""

    incident: str | None = None
    revision: int = 0
    moment: str = ""
    role: str | None = None
    setting: list[str] = Field([], description="NAME=VALUE, for names in the catalogue")

    def hints(self) -> dict[str, Any]:
        given: dict[str, Any] = dict(text.partition("=")[::2] for text in self.setting)
        if unknown := sorted(set(given) - set(SETTINGS)):
            raise InputError(f"there is no setting {unknown[0]!r}", f"Use {', '.join(SETTINGS)}.")
        try:
            given |= {"hours": float(given["hours"])} if "hours" in given else {}
        except ValueError:
            raise InputError(f"hours cannot be {given['hours']!r}", "Give a number.") from None
        return given | {"role": self.role}


class Fetch(Checked):
    """With a moment of an incident, its ignitions and resources are brought along."""

    at: LonLat
    incident: str | None = None
    moment: str = ""


class FitRequest(Seen):
    offer: str


@router.post("/uploads", response_model=Progress[Changed])
def upload(services: TheServices, files: list[UploadFile], drop: Annotated[Drop, Query()]) -> Any:
    """Read the files of one drop together: GIS layers, weather, a scenario or a saved incident."""
    named = [(file.filename or "file", file.file.read()) for file in files]
    hints = drop.hints()
    if saved := [(name, data) for name, data in named if document.is_timeline(data)]:
        ((name, data), *_) = saved
        if len(named) > 1:
            raise InputError("a saved incident came with other files", "Open it alone.", name)
        return services.create("Opening", lambda _: WorkResult.new(document.loads(data, name)))
    is_whole = any(scenario_file.FORMAT.encode() in data[:_HEAD_BYTES] for _, data in named)
    if drop.incident is None or is_whole:
        return services.create(
            "Reading", lambda _: WorkResult.begun(apply_files(named, None, **hints))
        )
    old = services.workspace.get(drop.incident, drop.revision)
    moment = old.moment(drop.moment)

    def work(timeline: Timeline, _: Execution) -> WorkResult:
        before = timeline.scenario(moment)
        built = apply_files(named, before, change=next_day.change, **hints)
        if intake.is_another(before, built.scenario):
            return WorkResult.begun(built)
        built = replace(built, scenario=bases.following(before, built.scenario))
        branch = intake.take(timeline, moment, built.scenario, f"Added {named[0][0]}")
        return WorkResult(timeline, branch, notes_of(built), services.offer(moment, before, built))

    return services.change(old, "Reading", work)


@router.post("/fetch", response_model=Progress[Changed])
def fetch(services: TheServices, body: Fetch) -> Any:
    """Start an incident on land cover, elevation and weather from open services."""
    old = services.workspace.get(body.incident) if body.incident else None
    plain = old.timeline.scenario(old.moment(body.moment)) if old else None

    def work(_: Execution) -> WorkResult:
        from wetline.sources.scenario import around

        built = around(*wrapped([body.at])[0])
        return WorkResult.begun(replace(built, scenario=intake.furnished(built.scenario, plain)))

    return services.create("Fetching land cover, elevation and weather", work)


@router.post("/incidents/{incident}/fit", response_model=Progress[Changed])
def fit(services: TheServices, incident: str, body: FitRequest) -> Any:
    """Learn wind and spread from an observed fire that was dropped, and restart from it."""
    old, offer = services.workspace.get(incident, body.revision), services.offers.get(body.offer)
    moment = old.moment(offer.moment)

    def work(timeline: Timeline, execution: Execution) -> WorkResult:
        try:
            scenario, notes = offer.lesson.fitted(timeline.seed, execution)
        except InputError as error:
            remedy = "The incident goes on from the perimeter without a fit. Check its time."
            raise InputError(error.cause, remedy) from error
        branch = intake.take(timeline, moment, scenario, "Fitted to the observed fire")
        return WorkResult(timeline, branch, notes)

    return services.change(old, "Fitting", work)
