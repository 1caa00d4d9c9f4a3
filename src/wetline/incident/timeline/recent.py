"""A few values that were used lately."""

from __future__ import annotations

import threading
from typing import Generic, TypeVar

T = TypeVar("T")


class Recent(Generic[T]):
    """It forgets the value that was used longest ago. Threads may share it."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, threading.RLock()
        self._values: dict[str, T] = {}

    def get(self, key: str) -> T | None:
        with self._lock:
            return self.put(key, self._values[key]) if key in self._values else None

    def values(self) -> list[T]:
        with self._lock:
            return list(self._values.values())

    def put(self, key: str, value: T) -> T:
        with self._lock:
            self._values.pop(key, None)
            self._values[key] = value
            if len(self._values) > self._size:
                del self._values[next(iter(self._values))]
        return value
