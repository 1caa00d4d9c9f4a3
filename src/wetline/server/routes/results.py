"""Briefings, files and videos, and the jobs that make them."""

from __future__ import annotations

import io
import mimetypes
import tempfile
import zipfile
from functools import partial
from pathlib import Path
from typing import Any, Literal

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse

from wetline.incident.execution import Execution
from wetline.incident.timeline.outlook import film
from wetline.reports.positions import PositionFormat as Positions
from wetline.reports.wording import UnitSystem
from wetline.server.jobs import Progress
from wetline.server.services import TheServices

router = APIRouter()


@router.get("/plans/{plan}/briefing", response_class=HTMLResponse)
def briefing(
    services: TheServices, plan: str, units: UnitSystem = "metric", positions: Positions = "ddm"
) -> str:
    from wetline.reports.briefing import briefing

    return briefing(services.plans.get(plan).plan, units, positions)


@router.get("/plans/{plan}/files/{name}", response_class=Response)
def field_file(
    services: TheServices,
    plan: str,
    name: Literal["action_plan.pdf", "map.tif", "plan.gpx", "plan.gpkg", "plan.kml"],
    units: UnitSystem = "metric",
    positions: Positions = "ddm",
) -> Response:
    """One of the files for the fireline."""
    data = services.plans.get(plan).files(units, positions)[name]
    return Response(data, media_type=mimetypes.guess_type(name)[0] or "application/octet-stream")


@router.get("/plans/{plan}/files", response_class=Response)
def gis_files(
    services: TheServices, plan: str, units: UnitSystem = "metric", positions: Positions = "ddm"
) -> Response:
    """A zip of what `wetline plan` writes, and of both forecasts' maps."""
    from wetline.reports.files import forecast_files

    found = (held := services.plans.get(plan)).plan
    folders = {
        "": held.files(units, positions),
        "with_plan/": forecast_files(found.with_plan),
        "without_plan/": forecast_files(found.without_plan),
    }
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for folder, files in folders.items():
            for name, data in files.items():
                archive.writestr(folder + name, data)
    return Response(buffer.getvalue(), media_type="application/zip")


@router.post("/incidents/{incident}/moments/{moment}/video", response_model=Progress[str])
def make_video(
    services: TheServices, incident: str, moment: str, units: UnitSystem = "metric"
) -> Any:
    """Film the steps up to a moment. The result is for `/api/videos/{video}`."""
    found = services.workspace.get(incident)
    end = found.moment(moment)

    def work(execution: Execution) -> str:
        from wetline.reports.video import write_video

        with tempfile.TemporaryDirectory() as folder:
            path, report = Path(folder, "fire.mp4"), partial(execution.report, "Making the video")
            write_video(path, film(found.timeline, end), units=units, progress=report)
            return services.videos.put(path.read_bytes())

    return services.jobs.start("Making the video", work)


@router.get("/videos/{video}", response_class=Response)
def video(services: TheServices, video: str) -> Response:
    return Response(services.videos.get(video), media_type="video/mp4")


@router.get("/jobs/{job}")
def job(services: TheServices, job: str) -> Progress[Any]:
    """It answers as soon as the job ends, or else after a quarter of a second."""
    return services.jobs.get(job).progress()


@router.delete("/jobs/{job}")
def cancel(services: TheServices, job: str) -> Progress[Any]:
    """Stop a job. If the answer is "cancelled", it has changed nothing and never will."""
    (found := services.jobs.get(job)).cancel()
    return found.progress()
