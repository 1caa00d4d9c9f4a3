"""The application: the API under /api, its OpenAPI description, and the page."""

from __future__ import annotations

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles

from wetline.errors import InputError
from wetline.incident.timeline.records import Checked
from wetline.server.guard import Guard
from wetline.server.jobs import failure, sentence
from wetline.server.routes import allocating, data, form, planning, playing, reading, results
from wetline.server.services import Services
from wetline.server.wording import Said
from wetline.server.workspace import Conflict, Missing, Unsaved

PAGE = Path(__file__).parent / "page"

_STATUS = {InputError: 422, RequestValidationError: 422, Conflict: 409, Missing: 404, Unsaved: 507}


class Refusal(Checked):
    message: Said


def create_app(services: Services | None, token: str | None = None) -> FastAPI:
    """Without services it can only describe itself."""

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        if services:
            services.jobs.close()
            services.workspace.close()

    app = FastAPI(
        title="Wetline",
        version=version("wetline"),
        summary="Play a wildfire step by step, plan for it, and see what the plan buys.",
        docs_url=None,  # Those pages load their scripts from the network.
        redoc_url=None,
        lifespan=lifespan,
        responses={"4XX": {"model": Refusal}},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.services = services
    for routes in (reading, playing, planning, results, data, form, allocating):
        app.include_router(routes.router, prefix="/api")
    for kind in _STATUS:
        app.add_exception_handler(kind, _refuse)
    app.add_exception_handler(Exception, _refuse)
    app.add_middleware(Guard, token=token)
    if PAGE.is_dir():
        app.mount("/", StaticFiles(directory=PAGE, html=True))
    return app


async def _refuse(_: Request, error: Exception) -> JSONResponse:
    message = sentence(error)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        field = next(part for part in reversed(first["loc"]) if isinstance(part, str))
        message = f"{field}: {first['msg']}."
    status = next((code for kind, code in _STATUS.items() if isinstance(error, kind)), 500)
    refusal = Refusal(message=failure(error) if status == 500 else message)
    return JSONResponse(refusal.model_dump(), status)
