"""A file on a server, of which only the parts that are read are fetched."""

from __future__ import annotations

import io
import re
from typing import Any

import httpx

from wetline.errors import InputError
from wetline.sources.service import Service

_BLOCK = 1 << 16


class RemoteFile:
    """GDAL cannot pass on an exception from a read, so the first is kept in `failure`."""

    def __init__(self, service: Service, client: httpx.Client, path: str) -> None:
        self._service, self._client, self._path = service, client, path
        self._blocks: dict[int, bytes] = {}
        self.failure: InputError | None = None
        self.size = 0
        self.exists = self._fetch(0, 0)

    @property
    def fetched(self) -> int:
        """The bytes so far."""
        return _BLOCK * len(self._blocks)

    def open(self) -> io.RawIOBase:
        return _Cursor(self)

    def read(self, start: int, count: int) -> bytes:
        end = min(start + count, self.size)
        blocks = range(start // _BLOCK, -(-end // _BLOCK))
        lacking = [block for block in blocks if block not in self._blocks]
        try:
            if lacking and not self.failure and not self._fetch(lacking[0], lacking[-1]):
                raise self._service.failure("a file vanished while it was read")
        except InputError as error:
            self.failure = error
        if self.failure:
            return b""
        return b"".join(self._blocks[block] for block in blocks)[start % _BLOCK :][: end - start]

    def _fetch(self, first: int, last: int) -> bool:
        start, end = first * _BLOCK, (last + 1) * _BLOCK
        headers = {"Range": f"bytes={start}-{end - 1}", "Accept-Encoding": "identity"}
        reply = self._service.get(self._client, self._path, headers=headers)
        if reply.status == 404:
            return False
        if reply.status == 200:  # A server may ignore the range.
            start, end, self.size = 0, len(reply.body), len(reply.body)
        elif match := re.fullmatch(
            rf"bytes {start}-\d+/(\d+)", reply.headers.get("content-range", "")
        ):
            self.size = int(match[1])
        else:
            raise self._service.refusal(reply)
        if len(reply.body) != min(end, self.size) - start:
            raise self._service.failure("it sent a part of the wrong length")
        for offset in range(0, len(reply.body), _BLOCK):
            self._blocks[(start + offset) // _BLOCK] = reply.body[offset : offset + _BLOCK]
        return True


class _Cursor(io.RawIOBase):
    def __init__(self, file: RemoteFile) -> None:
        self._file, self._place = file, 0

    def readable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        self._place = offset + (0, self._place, self._file.size)[whence]
        return self._place

    def readinto(self, buffer: Any) -> int:
        data = self._file.read(self._place, len(buffer))
        buffer[: len(data)] = data
        self._place += len(data)
        return len(data)
