"""Polite requests to one service."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from time import monotonic, sleep
from typing import TypeVar

import httpx
import msgspec

from wetline.errors import InputError

MAX_REPLY_BYTES = 50_000_000
MAX_REPLY_S = 300.0

Answer = TypeVar("Answer")
Query = Mapping[str, str | Sequence[str]]

_PAUSES_S = (0.5, 2.0)  # before the second and the third try
_LONGEST_WAIT_S = 20.0
_PASSING = (500, 502, 503, 504)


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    headers: httpx.Headers
    body: bytes

    @property
    def text(self) -> str:
        return self.body.decode("utf-8-sig", errors="replace")


@dataclass(frozen=True, slots=True)
class Service:
    """Errors name the service and never the address, which may hold a key."""

    name: str
    variable: str  # of the environment, for a mirror
    default_url: str
    instead: str  # what to do when it fails

    @property
    def url(self) -> str:
        return os.environ.get(self.variable, self.default_url).rstrip("/")

    def failure(self, cause: str, remedy: str = "Try again later") -> InputError:
        return InputError(cause, f"{remedy}, or {self.instead}.", self.name)

    def refusal(self, reply: Reply, reason: str = "") -> InputError:
        cause = "its limit on requests is reached" if reply.status == 429 else "it refused"
        said = "".join(filter(str.isprintable, reason[:200]))
        return self.failure(f"{cause} (HTTP {reply.status}{f': {said}' if said else ''})")

    def decoded(self, reply: Reply, kind: type[Answer]) -> Answer:
        if reply.status != 200:
            raise self.refusal(reply)
        try:
            return msgspec.json.decode(reply.body, type=kind)
        except (msgspec.DecodeError, UnicodeError, RecursionError):
            raise self.failure("its reply is not in the form that it documents") from None

    def get(
        self,
        client: httpx.Client,
        path: str,
        query: Query | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> Reply:
        """Try again after a passing fault, and after a limit only if the service says when."""
        pauses = list(_PAUSES_S)
        while True:
            try:
                reply = self._once(client, path, query, headers)
            except (httpx.RequestError, httpx.InvalidURL) as error:
                if not pauses:
                    cause = f"it cannot be reached ({type(error).__name__})"
                    raise self.failure(cause, "Check the connection") from None
                sleep(pauses.pop(0))
                continue
            asked = reply.headers.get("retry-after", "")
            again = reply.status in _PASSING or (reply.status == 429 and asked.isdecimal())
            if not again or not pauses or (asked.isdecimal() and int(asked) > _LONGEST_WAIT_S):
                return reply
            pause = pauses.pop(0)
            sleep(int(asked) if asked.isdecimal() else pause)

    def _once(
        self,
        client: httpx.Client,
        path: str,
        query: Query | None,
        headers: Mapping[str, str] | None,
    ) -> Reply:
        with client.stream("GET", self.url + path, params=query, headers=headers) as response:
            body, began = bytearray(), monotonic()
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > MAX_REPLY_BYTES:
                    raise self.failure(f"its reply exceeds {MAX_REPLY_BYTES // 1_000_000} MB")
                if monotonic() - began > MAX_REPLY_S:
                    raise self.failure(f"its reply takes over {MAX_REPLY_S:.0f} s")
            return Reply(response.status_code, response.headers, bytes(body))


def connect() -> httpx.Client:
    return httpx.Client(
        headers={"User-Agent": "wetline"},
        timeout=httpx.Timeout(60, connect=10),
        follow_redirects=True,
    )
