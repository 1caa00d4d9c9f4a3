"""The one form that starts an incident or edits it."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import APIRouter, Form, UploadFile
from pydantic import Json

from wetline.errors import InputError
from wetline.formats.build import Built
from wetline.incident.execution import Execution
from wetline.incident.timeline import intake
from wetline.incident.timeline.form.details import Details
from wetline.incident.timeline.form.draft import Draft
from wetline.incident.timeline.records import Checked
from wetline.incident.timeline.tree import Timeline
from wetline.server.jobs import Progress, by_field, sentence
from wetline.server.services import TheServices, WorkResult
from wetline.server.views.form import FormView
from wetline.server.views.incident import Changed

router = APIRouter()


class Submission(Checked):
    """With an incident the form edits that, at a moment. `details` is `Details` as JSON."""

    details: Json[Details]
    files: list[UploadFile] = []  # noqa: RUF012
    incident: str | None = None
    revision: int = 0
    moment: str = ""

    def read(self) -> list[tuple[str, bytes]]:
        return [(file.filename or "file", file.file.read()) for file in self.files]


Sent = Annotated[Submission, Form(media_type="multipart/form-data")]


@router.post("/form/preview", response_model=Progress[FormView])
def preview(services: TheServices, sent: Sent) -> Any:
    """What the form would make, or what is wrong with it. Nothing is saved or fetched."""
    files, details = sent.read(), sent.details
    old = services.workspace.get(sent.incident) if sent.incident else None
    moment = old.moment(sent.moment) if old else None

    def work(_: Execution) -> FormView:
        view = FormView(is_new=old is None)
        try:
            draft = Draft(details, files, old.timeline.scenario(moment) if old and moment else None)
            view = FormView.begun(draft)
            built = draft.build(rehearsal=True)
        except InputError as error:
            return view.but(errors=by_field(error) or {"files": sentence(error)})
        if draft.old and old and moment:
            minute = 0 if draft.restarts(built.scenario) else moment.minute
            return view.filled(built, old.timeline.name, minute, has_wind=True)
        return view.filled(built, built.scenario.name, 0, draft.has_weather_file)

    return services.jobs.start("Reading", work)


@router.post("/form", response_model=Progress[Changed])
def submit(services: TheServices, sent: Sent) -> Any:
    """A failure names the fields that are wrong in `fields`."""
    files, details = sent.read(), sent.details
    if sent.incident is None:
        message = "Fetching open data" if details.open_data else "Making the incident"
        return services.create(message, lambda _: _begun(Draft(details, files, None).build()))
    old = services.workspace.get(sent.incident, sent.revision)
    moment = old.moment(sent.moment)

    def work(timeline: Timeline, _: Execution) -> WorkResult:
        draft = Draft(details, files, timeline.scenario(moment))
        built = draft.build(moment.minute)
        if draft.old is None:
            return _begun(built)
        timeline.name = details.fields.get("name", "").strip() or timeline.name
        label = f"Added {files[0][0]}" if files else "Details changed"
        branch = intake.take(
            timeline, moment, built.scenario, label, draft.restarts(built.scenario)
        )
        offer = services.offer(moment, draft.old, built)
        return WorkResult(timeline, branch, built.warnings, offer)

    return services.change(old, "Making the change", work)


def _begun(built: Built) -> WorkResult:
    """The form has shown what was read, so only warnings are left to tell."""
    return WorkResult.begun(built)._replace(notes=built.warnings)
