"""Requests that change nothing and are answered at once."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import APIRouter, Path, Response

from wetline.formats import scenario_file
from wetline.formats.build.uploads import FUEL_SYSTEMS, MAX_UPLOAD_BYTES, ROLES, SETTINGS
from wetline.incident.timeline import document
from wetline.incident.timeline.records import Checked
from wetline.planners.registry import Description, describe, names
from wetline.reports import palette
from wetline.reports.wording import NOT_VALIDATED
from wetline.scenario.resource_types import STANDARD_TYPES
from wetline.server.services import TheServices
from wetline.server.tiles import ground_tile, height_tile
from wetline.server.views import legend
from wetline.server.views.form import FormField
from wetline.server.views.frame import Frame
from wetline.server.views.incident import IncidentView
from wetline.server.views.setup import Setup
from wetline.server.workspace import Incident, Missing

router = APIRouter()
Tile = Annotated[int, Path(ge=0, lt=2**24)]


class Catalogue(Checked):
    opening: str | None
    ramps: dict[str, tuple[str, ...]]
    chances: tuple[tuple[float, str], ...]  # the least chance of burning that each colour means
    marks: dict[str, str]
    pens: dict[str, legend.PenView]
    signs: dict[str, str]
    roles: tuple[str, ...]
    fuel_systems: tuple[str, ...]
    upload_settings: tuple[str, ...]
    fields: list[FormField]
    unit_types: dict[str, str]  # the standard ones, with their colours
    max_upload_bytes: int
    caution: str
    is_temporary: bool  # whether the workspace is


class Entry(Checked):
    id: str
    name: str
    revision: int
    changed: float


@router.get("/catalogue")
def catalogue(services: TheServices) -> Catalogue:
    """What does not depend on an incident."""
    return Catalogue(
        opening=services.opening,
        ramps={**palette.RAMPS, "probability": tuple(colour for _, colour in palette.CHANCES)},
        chances=palette.CHANCES,
        marks=palette.MARKS,
        pens=legend.pens(),
        signs=legend.signs(),
        roles=ROLES,
        fuel_systems=FUEL_SYSTEMS,
        upload_settings=SETTINGS,
        fields=list(FormField.all()),
        unit_types={name: palette.colour_of(name) for name in STANDARD_TYPES},
        max_upload_bytes=MAX_UPLOAD_BYTES,
        caution=NOT_VALIDATED,
        is_temporary=services.is_temporary,
    )


@router.get("/incidents")
def incidents(services: TheServices) -> list[Entry]:
    return [Entry(**listed._asdict()) for listed in services.workspace.listing()]


@router.get("/incidents/{incident}")
def incident(services: TheServices, incident: str) -> IncidentView:
    return IncidentView.of(services.workspace.get(incident))


@router.get("/incidents/{incident}/file", response_class=Response)
def timeline_file(services: TheServices, incident: str) -> Response:
    """Every step of every branch, as a file that can be uploaded again."""
    return _json_file(document.dumps(services.workspace.get(incident).timeline))


@router.get("/incidents/{incident}/moments/{moment}")
def frame(services: TheServices, incident: str, moment: str) -> Frame:
    found = services.workspace.get(incident)
    return Frame.of(found.timeline, found.moment(moment))


@router.get("/incidents/{incident}/moments/{moment}/planners")
def planners(services: TheServices, incident: str, moment: str) -> list[Description]:
    found = services.workspace.get(incident)
    landscape = found.timeline.scene(found.moment(moment)).landscape
    return [describe(name, landscape) for name in names(landscape)]


@router.get("/incidents/{incident}/setups/{setup}")
def setup(services: TheServices, incident: str, setup: str) -> Setup:
    return Setup.of(_with_setup(services.workspace.get(incident), setup).timeline.shelf, setup)


@router.get("/incidents/{incident}/setups/{setup}/file", response_class=Response)
def setup_file(services: TheServices, incident: str, setup: str) -> Response:
    """The scenario alone, as the command line reads it."""
    shelf = _with_setup(services.workspace.get(incident), setup).timeline.shelf
    return _json_file(scenario_file.dumps(shelf.scenario(setup)))


@router.get("/incidents/{incident}/setups/{setup}/{layer}/{z}/{x}/{y}", response_class=Response)
def tile(
    services: TheServices,
    incident: str,
    setup: str,
    layer: Literal["ground", "height"],
    z: Annotated[int, Path(ge=0, le=24)],
    x: Tile,
    y: Tile,
) -> Response:
    scenario = _with_setup(services.workspace.get(incident), setup).timeline.shelf.scenario(setup)
    image = (ground_tile if layer == "ground" else height_tile)(scenario, z, x, y % 2**z)
    return Response(
        image, media_type="image/png", headers={"Cache-Control": "private, max-age=3600"}
    )


def _with_setup(incident: Incident, setup: str) -> Incident:
    if all(moment.scenario != setup for moment in incident.timeline.moments.values()):
        raise Missing("That change was undone.")
    return incident


def _json_file(data: bytes) -> Response:
    return Response(data, media_type="application/json")
