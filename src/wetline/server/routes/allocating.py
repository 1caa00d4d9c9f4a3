"""Several incidents and one fleet: proposing moves, and sending them."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response, UploadFile
from pydantic import Field

from wetline.allocation.allocate import allocate
from wetline.allocation.pool import labels
from wetline.errors import InputError
from wetline.formats.build.shared_fleet import read_shared_fleet
from wetline.incident.execution import Execution
from wetline.incident.timeline.records import Checked, LonLat
from wetline.incident.timeline.shapes import wrapped
from wetline.incident.timeline.tree import Timeline
from wetline.reports.wording import UnitSystem
from wetline.scenario.fleet import Fleet, Unit
from wetline.server.jobs import Progress
from wetline.server.services import HeldAllocation, TheServices
from wetline.server.views.fires import FireView, Proposal
from wetline.server.wording import Said
from wetline.server.workspace import Incident, Missing

router = APIRouter()


class SpareUnit(Checked):
    """A unit that no incident has yet."""

    name: str = Field(min_length=1, max_length=120)
    type: str
    at: LonLat
    ready_minutes: float = Field(0.0, ge=0)  # after the decision
    pinned_to: str | None = None  # an incident


class SpareFleet(Checked):
    units: list[SpareUnit]
    notes: tuple[Said, ...]


class AllocationRequest(Checked):
    """The units of the incidents in `free` may be moved. All others stay where they are."""

    incidents: list[str] = Field(min_length=1, max_length=50)
    units: list[SpareUnit] = Field([], max_length=500)
    free: tuple[str, ...] = ()
    reserve: dict[str, Annotated[int, Field(ge=0)]] = Field({})  # by type
    seconds: float | None = Field(None, gt=0, le=600)


@router.get("/fires")
def fires(services: TheServices) -> list[FireView]:
    """Every incident. The one that was changed last comes first."""
    workspace = services.workspace
    return [FireView.of(workspace.get(listed.id)) for listed in workspace.listing()]


@router.post("/fleets")
def read_fleet(
    services: TheServices, file: UploadFile, incidents: Annotated[list[str], Query(min_length=1)]
) -> SpareFleet:
    """The units of a fleet file, whose bases may lie far from the incidents."""
    timelines = [services.workspace.get(key).timeline for key in incidents]
    scenarios = [timeline.scenario(timeline.latest) for timeline in timelines]
    now = max(own.time_at(t.latest.minute) for own, t in zip(scenarios, timelines, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        name = Path(file.filename or "").name.lstrip(".") or "fleet"
        (path := Path(folder, name)).write_bytes(file.file.read())
        try:
            fleet, notes = read_shared_fleet(path, scenarios, now)
        except InputError as error:
            raise InputError(error.cause, error.remedy, name) from error
    units = [
        SpareUnit(name=u.name, type=u.type, at=(u.lon, u.lat), ready_minutes=u.available_minute)
        for u in fleet.units
    ]
    if any(unit.pin for unit in fleet.units):
        notes += ("The orders in the file were left out. Give them once the units are sent.",)
    return SpareFleet(units=units, notes=notes)


@router.post("/allocations", response_model=Progress[Proposal])
def propose(services: TheServices, body: AllocationRequest) -> Any:
    """Which unit should go to which fire. Nothing changes until the moves are sent."""
    ids = list(dict.fromkeys(body.incidents))
    incidents = tuple(map(services.workspace.get, ids))
    if astray := [unit.name for unit in body.units if unit.pinned_to not in (None, *ids)]:
        raise InputError(f"{astray[0]} is pinned to a fire that is left out", "Choose another.")
    units = (Unit(u.name, u.type, *wrapped([u.at])[0], u.ready_minutes) for u in body.units)
    fleet = Fleet(tuple(units))

    def work(execution: Execution) -> Proposal:
        timelines = [incident.timeline for incident in incidents]
        scenes = [one.scene(one.latest).roomy(one.seed) for one in timelines]
        scenarios = [
            replace(s.scenario, name=t.name) for s, t in zip(scenes, timelines, strict=True)
        ]
        named = dict(zip(ids, labels(scenarios), strict=True))
        made = allocate(
            scenarios,
            fleet=fleet,
            states=[scene.state for scene in scenes],
            free=[label for key in ids if key in body.free for label in named[key]],
            pins={unit.name: ids.index(unit.pinned_to) for unit in body.units if unit.pinned_to},
            reserve={kind: count for kind, count in body.reserve.items() if count},
            seconds=body.seconds,
            plans=False,
            execution=execution,
        )
        key = services.allocations.put(HeldAllocation(made, incidents))
        return Proposal.of(key, made, incidents)

    return services.jobs.start("Weighing the fires", work)


@router.get("/allocations/{key}/pdf", response_class=Response)
def allocation_pdf(services: TheServices, key: str, units: UnitSystem = "metric") -> Response:
    from wetline.reports.allocation.files import allocation_files

    files = allocation_files(services.allocations.get(key).allocation, units)
    return Response(files["allocation.pdf"], media_type="application/pdf")


@router.post("/allocations/{key}/moves", response_model=Progress[list[str]])
def send(services: TheServices, key: str) -> Any:
    """Make every move or none. The result is the incidents that have changed."""
    made, incidents = services.allocations.get(key)
    for old in incidents:
        if services.workspace.get(old.id).revision != old.revision:
            name = old.timeline.name
            raise Missing(f"“{name}” has changed since these moves were proposed. Propose again.")

    def work(_: Execution) -> list[tuple[Incident, Timeline]]:
        changes = []
        for old, share in zip(incidents, made.shares, strict=True):
            if share.changes:
                timeline = old.timeline.copy()
                scene = timeline.scene(moment := timeline.latest)
                changed = scene.changed(share.scenario, scene.settings)
                timeline.record(moment, changed, "Units moved between fires")
                changes.append((old, timeline))
        return changes

    def commit(changes: list[tuple[Incident, Timeline]]) -> list[str]:
        return [saved.id for saved in services.workspace.save_all(changes)]

    return services.jobs.start("Sending the units", work, commit)
