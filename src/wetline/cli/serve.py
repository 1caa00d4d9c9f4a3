"""`wetline serve`."""

from __future__ import annotations

import secrets
import socket
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wetline.cli.console import say, warn
from wetline.cli.options import blame, open_scenario
from wetline.errors import InputError

if TYPE_CHECKING:
    from wetline.server.workspace import Workspace

DEFAULT_PORT = 8750


def serve(
    scenario: Annotated[
        str | None,
        typer.Argument(
            metavar="[SCENARIO]",
            help="A scenario file, an incident saved from the page, or the word demo.",
        ),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(
            min=0, max=65535, metavar="N", help=f"Default: {DEFAULT_PORT}, or else any free one."
        ),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open one.")] = False,
    workspace: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where incidents are kept. Default: your data folder."),
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any but a loopback address demands a token.")
    ] = "127.0.0.1",
) -> None:
    """Open the map in a browser: light, paint, play, plan and train."""
    import webbrowser

    import uvicorn

    from wetline.server.app import PAGE, create_app
    from wetline.server.services import Services
    from wetline.server.workspace import Workspace

    if not PAGE.is_dir():
        raise InputError("the page has not been built", "Install Wetline again, or `make page`.")
    token = token_for(host)
    with _listen(host, port) as listener:
        store, is_temporary = (Workspace(workspace), False) if workspace else _usual_workspace()
        opening = _open(store, scenario) if scenario else None
        app = create_app(Services(store, opening, is_temporary), token)
        url = address(host, listener.getsockname()[1], token)
        say(f"Wetline is at {url}", "bold")
        say(f"Every change is saved in {store.folder}. Stop with Ctrl+C.")
        if token:
            warn("Whoever has this address can use the server, and traffic is not encrypted.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        config = uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=2)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def token_for(host: str) -> str | None:
    from wetline.server.guard import is_loopback

    return None if is_loopback(host) else secrets.token_urlsafe(24)


def address(host: str, port: int, token: str | None) -> str:
    name = socket.gethostname() if host in ("", "0.0.0.0", "::") else host
    return f"http://{f'[{name}]' if ':' in name else name}:{port}/" + (
        f"?token={token}" if token else ""
    )


def _usual_workspace() -> tuple[Workspace, bool]:
    """That in the user's data folder, or else a temporary one, and which it is."""
    import platformdirs

    from wetline.server.workspace import Unwritable, Workspace

    try:
        return Workspace(platformdirs.user_data_path("wetline", appauthor=False)), False
    except Unwritable as error:
        folder = Path(tempfile.mkdtemp(prefix="wetline-"))
        warn(
            f"{error.source}: {error.cause}. They go to a temporary folder instead. "
            f"To go on with them later, start with --workspace {folder}"
        )
        return Workspace(folder), True


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server(
            (host, DEFAULT_PORT if port is None else port), family=family
        )
    except OSError as error:
        if port is None:
            return _listen(host, 0)
        cause = f"the server cannot listen on {host}, port {port} ({error.strerror})"
        raise InputError(cause, "Choose another --port or --host.") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _open(workspace: Workspace, name: str) -> str:
    """The incident that was made from these very bytes, so that a restart goes on with it."""
    from wetline.incident.timeline import document
    from wetline.incident.timeline.shelf import digest
    from wetline.incident.timeline.tree import Timeline

    data = Path(name).read_bytes() if name != "demo" and Path(name).is_file() else name.encode()
    if known := workspace.find(origin := digest(data)):
        return known
    say("Preparing the incident. The first start after installing takes longer.")
    with blame(name):
        saved = document.is_timeline(data)
        timeline = document.loads(data) if saved else Timeline.begin(open_scenario(name))
    return workspace.add(timeline, origin).id
