"""Who may talk to the server, and how much they may send."""

from __future__ import annotations

import ipaddress
import secrets
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wetline.formats.build.uploads import MAX_UPLOAD_BYTES

UPLOAD_PATHS = ("/api/uploads", "/api/form", "/api/form/preview")
MAX_JSON_BYTES = 2**20

_COOKIE = "wetline-token"
_MAPS = (
    "https://gibs.earthdata.nasa.gov https://tile.openstreetmap.org https://tile.opentopomap.org"
)
_HEADERS = {
    "Content-Security-Policy": (
        f"default-src 'self'; connect-src 'self' data: {_MAPS}; img-src 'self' data: blob: {_MAPS};"
        " style-src 'self' 'unsafe-inline'; font-src 'self' data:; worker-src 'self' blob:;"
        " object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "strict-origin-when-cross-origin",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


@dataclass(frozen=True)
class Guard:
    """Without a token, only a loopback Host is served, which defeats DNS rebinding.

    With one, any Host is, but only to those who hold it. No other site's page is ever served.
    """

    app: ASGIApp
    token: str | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                headers.setdefault("Cache-Control", "no-cache")
            await send(message)

        request = Request(scope)
        answer = _foreign(request) or self._stranger(request) or _oversized(request) or self.app
        return await answer(scope, receive, send_with_headers)

    def _stranger(self, request: Request) -> Response | None:
        if self.token is None:
            if is_loopback(_hostname(request.headers.get("host", ""))):
                return None
            return _refusal(403, "That Host is not served. Open the address that was printed.")
        if request.method == "GET" and self._is_token(request.query_params.get("token")):
            welcome = RedirectResponse("/", 303)
            welcome.set_cookie(_COOKIE, self.token, httponly=True, samesite="lax")
            return welcome
        bearer = request.headers.get("authorization", "").removeprefix("Bearer ")
        if self._is_token(bearer) or self._is_token(request.cookies.get(_COOKIE)):
            return None
        return _refusal(401, "A token is needed. Open the address that Wetline gave at its start.")

    def _is_token(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(), (self.token or "").encode())


def _foreign(request: Request) -> Response | None:
    """Another site may link to the page, and do nothing else."""
    origin, host = request.headers.get("origin"), request.headers.get("host")
    wrong_origin = origin is not None and origin not in (f"http://{host}", f"https://{host}")
    elsewhere = request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
    if wrong_origin or (elsewhere and request.scope["path"] != "/"):
        return _refusal(403, "Requests from other sites are refused.")
    return None


def _oversized(request: Request) -> Response | None:
    if "transfer-encoding" in request.headers:
        return _refusal(411, "The request does not state its size. Send a Content-Length.")
    limit = MAX_UPLOAD_BYTES if request.scope["path"] in UPLOAD_PATHS else MAX_JSON_BYTES
    if int(request.headers.get("content-length", 0)) > limit:
        remedy = "Cut the files to the area of the fire."
        return _refusal(413, f"That is more than the limit of {limit // 2**20} MiB. {remedy}")
    return None


def _hostname(host: str) -> str:
    try:
        return urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


def _refusal(status: int, message: str) -> Response:
    return JSONResponse({"message": message}, status)
