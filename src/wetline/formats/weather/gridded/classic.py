"""Checks a file of NetCDF's classic formats against its length, before the C library opens it.

That library reads zeros past a file's end, and allocates whatever a damaged header asks for.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

_VALUE_BYTES = dict(enumerate((1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8), 1))  # by type
_MOST_ITEMS = 10_000


def check_whole(path: Path) -> None:
    """Raises ValueError or LookupError. Files of other formats pass."""
    with path.open("rb") as file:
        if (magic := file.read(4))[:3] == b"CDF":
            length = path.stat().st_size
            if _Header(file, magic[3], length).end_of_data() > length:
                raise ValueError("it ends too soon")


class _Header:
    def __init__(self, file: BinaryIO, version: int, length: int) -> None:
        self._file, self._length = file, length
        self._count_bytes, self._offset_bytes = {1: (4, 4), 2: (4, 8), 5: (8, 8)}[version]

    def end_of_data(self) -> int:
        records = self._count()
        sizes = [self._count() for _ in self._named_items()]
        self._skip_attributes()
        ends, slabs = [0], list[tuple[int, int]]()
        for _ in self._named_items():
            shape = [sizes[self._count()] for _ in range(self._few())]
            self._skip_attributes()
            size = _VALUE_BYTES[self._number(4)] * math.prod(filter(None, shape))
            self._count()
            begin = self._number(self._offset_bytes)
            if shape and not shape[0]:  # It has a slab in each record.
                slabs.append((begin, size))
            else:
                ends.append(begin + size)
        record = sum(size if len(slabs) == 1 else _padded(size) for _, size in slabs)
        return max(ends + [begin + size + (records - 1) * record for begin, size in slabs])

    def _named_items(self) -> Iterator[None]:
        self._number(4)  # which list it is
        for _ in range(self._few()):
            self._skip(self._few())
            yield

    def _skip_attributes(self) -> None:
        for _ in self._named_items():
            self._skip(_VALUE_BYTES[self._number(4)] * self._count())

    def _skip(self, size: int) -> None:
        if size > self._length:
            raise ValueError("it ends too soon")
        self._file.seek(_padded(size), 1)

    def _few(self) -> int:
        if (count := self._count()) > _MOST_ITEMS:
            raise ValueError("its header is impossible")
        return count

    def _count(self) -> int:
        return self._number(self._count_bytes)

    def _number(self, size: int) -> int:
        if len(data := self._file.read(size)) < size:
            raise ValueError("it ends too soon")
        return int.from_bytes(data)


def _padded(size: int) -> int:
    return size + -size % 4
