"""Where runs are made, and how they are watched and stopped."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, Protocol, TypeVar

from wetline._cores import cores
from wetline.errors import InputError

Job = TypeVar("Job")
Result = TypeVar("Result")

_LARGEST_CHUNK = 8
_POLL_SECONDS = 0.1
_worker = threading.local()


class Cancelled(Exception):  # noqa: N818
    """The caller asked for the work to stop."""


class Executor(Protocol):
    """An executor of `concurrent.futures`, or anything that hands out such futures."""

    def submit(self, function: Callable[..., Any], /, *args: Any) -> Any: ...


@dataclass(frozen=True, slots=True)
class Execution:
    """How work is carried out. Nothing here changes a result.

    Runs go to `workers` threads, since the spread releases the GIL, or else to `executor`.
    `progress(label, done, total)` and `cancelled()` are called on the caller's thread.
    """

    workers: int | None = None  # one for each core
    executor: Executor | None = None
    progress: Callable[[str, int, int], None] | None = None
    cancelled: Callable[[], bool] | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and self.workers < 1:
            raise InputError(f"there cannot be {self.workers} workers", "Give 1 or more.")

    def report(self, label: str, done: int, total: int) -> None:
        """Pass on progress, or raise Cancelled."""
        if self.cancelled and self.cancelled():
            raise Cancelled
        if self.progress:
            self.progress(label, done, total)

    def map(
        self, label: str, function: Callable[[Job, range], list[Result]], job: Job, count: int
    ) -> Iterator[Result]:
        """Yield `count` results in order, made in chunks by `function(job, numbers)`.

        Only a few chunks are under way at a time, so memory does not grow with `count`.
        """
        workers = self.workers or cores()
        size = min(max(count // (8 * workers), 1), _LARGEST_CHUNK)
        chunks = (range(first, min(first + size, count)) for first in range(0, count, size))
        waiting: deque[Any] = deque()
        done = 0
        self.report(label, done, count)
        with self._pool(workers) as pool:
            try:
                while done < count:
                    for chunk in islice(chunks, 3 * workers - len(waiting)):
                        waiting.append(pool.submit(function, job, chunk))
                    if (results := _wait(waiting[0])) is not None:
                        waiting.popleft()
                        done += len(results)
                        yield from results
                    self.report(label, done, count)
            finally:
                for future in waiting:
                    future.cancel()

    @contextmanager
    def _pool(self, workers: int) -> Iterator[Executor]:
        if self.executor is not None:
            yield self.executor
            return
        ended = threading.Event()
        with ThreadPoolExecutor(workers, "wetline", setattr, (_worker, "ended", ended)) as pool:
            try:
                yield pool
            finally:
                ended.set()


LOCAL = Execution()


def checkpoint() -> None:
    """Give up a long chunk if nobody waits for it any more."""
    if hasattr(_worker, "ended") and _worker.ended.is_set():
        raise Cancelled


def _wait(future: Any) -> Any:
    """The result, or None if it is not ready soon."""
    try:
        future.exception(_POLL_SECONDS)  # A time limit on `result` can cancel Dask's transfer.
    except TimeoutError:
        return None
    return future.result()
