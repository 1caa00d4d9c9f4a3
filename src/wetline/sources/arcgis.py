"""What ArcGIS servers have in common. They send most errors as JSON with status 200."""

from __future__ import annotations

import msgspec

from wetline.sources.service import Answer, Reply, Service


class _Error(msgspec.Struct):
    code: int = 0
    message: str | None = None


class _Failure(msgspec.Struct):
    error: _Error


def checked(service: Service, reply: Reply) -> Reply:
    try:
        error = msgspec.json.decode(reply.body, type=_Failure).error
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        if reply.status != 200:
            raise service.refusal(reply) from None
        return reply
    raise service.refusal(
        Reply(error.code or reply.status, reply.headers, b""), error.message or ""
    )


def decoded(service: Service, reply: Reply, kind: type[Answer]) -> Answer:
    return service.decoded(checked(service, reply), kind)
