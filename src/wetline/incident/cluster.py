"""Dask workers, on this machine or behind a scheduler, as an `Executor`."""

from __future__ import annotations

import logging
import math
import pickle
import signal
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from importlib.metadata import PackageNotFoundError, version
from itertools import islice
from multiprocessing import resource_tracker
from typing import Any, TypeVar

from wetline._cores import cores
from wetline._extras import require
from wetline.errors import InputError

THIS_MACHINE = "local"
CONNECT_SECONDS = 4.0
WORKER_SECONDS = 15.0

T = TypeVar("T")
_KILLED = object()
_RECOUNT_SECONDS = 10.0
_LOOPBACK = "127.0.0.1"
_IGNORE_INTERRUPTS = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)"  # for Windows
_LOCAL_SETTINGS = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.tick.limit": "1d",  # A planner may hold the GIL for its whole budget.
    "distributed.scheduler.worker-ttl": None,
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.admin.system-monitor.gil.enabled": False,
}


class Cluster:
    """Hands out futures. Work that a dying worker held is given to another."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._workers, self._recount_at = 1, -math.inf
        self._shared: dict[int, tuple[object, Any]] = {}

    @property
    def workers(self) -> int:
        """How many tasks can run at once."""
        if time.monotonic() > self._recount_at:  # Workers may join or leave at any time.
            self._workers = max(sum(self._client.nthreads().values()), 1)
            self._recount_at = time.monotonic() + _RECOUNT_SECONDS
        return self._workers

    def submit(self, function: Callable[..., Any], /, *args: Any) -> Any:
        """Run `function(*args)`. The first argument is sent once, however often it is used."""
        shared = [self._share(first) for first in args[:1]]
        return self._client.submit(function, *shared, *args[1:], pure=False)

    def completed(
        self, items: Iterable[T], call: Callable[[T], tuple[Any, ...]]
    ) -> Iterator[tuple[T, Any]]:
        """Yield each item with the result of `submit(*call(item))`, as soon as that is ready.

        Items start in order. The result is None for one that keeps killing its worker.
        """
        suspects = []
        for item, result in self._stream(iter(items), call, lambda: 3 * self.workers):
            if result is _KILLED:
                suspects.append(item)
            else:
                yield item, result
        # Dask blames every task that a dead worker held, so each gets another chance alone.
        for item, result in self._stream(iter(suspects), call, lambda: 1):
            yield item, None if result is _KILLED else result

    def _stream(
        self, items: Iterator[T], call: Callable[[T], tuple[Any, ...]], most: Callable[[], int]
    ) -> Iterator[tuple[T, Any]]:
        from distributed import KilledWorker, as_completed

        arriving = as_completed(loop=self._client.loop)
        under_way: dict[Any, T] = {}
        while True:
            for item in islice(items, max(most() - len(under_way), 0)):
                future = self.submit(*call(item))
                under_way[future] = item
                arriving.add(future)
            if not under_way:
                return
            future = next(arriving)
            try:
                result = future.result()
            except KilledWorker:
                result = _KILLED
            yield under_way.pop(future), result

    def _share(self, value: object) -> Any:
        # Scattered data would die with its worker. The result of a task is made again.
        if id(value) not in self._shared or self._shared[id(value)][1].status == "error":
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                future = self._client.submit(pickle.loads, pickle.dumps(value), pure=False)
            self._shared[id(value)] = value, future
        return self._shared[id(value)][1]


@contextmanager
def connect(scheduler: str | None = None, workers: int | None = None) -> Iterator[Cluster]:
    """The cluster at an address. With none, or "local", `workers` processes on this machine."""
    require("study", "running on Dask")
    from distributed import KilledWorker
    from distributed.comm import CommClosedError

    with ExitStack() as stack:
        if scheduler is None or scheduler == THIS_MACHINE:
            client = _start(stack, workers or cores())
        elif workers is not None:
            cause = "the cluster decides how many workers there are"
            raise InputError(cause, "Leave out --workers or --scheduler.", "--workers")
        else:
            client = _join(stack, scheduler)
        try:
            yield Cluster(client)
        except (CancelledError, CommClosedError) as error:
            cause = "the connection to the scheduler was lost"
            raise InputError(cause, "Start it again and repeat the command.", scheduler) from error
        except KilledWorker as error:
            cause = "every worker that tried one of the runs died"
            raise InputError(cause, "Check the workers' memory and logs.", scheduler) from error


def _start(stack: ExitStack, workers: int) -> Any:
    import dask
    from distributed import Client, LocalCluster

    stack.enter_context(dask.config.set(_LOCAL_SETTINGS))
    with _interrupts_held():
        local = LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=_LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": f"{_LOOPBACK}:0"},  # Else it takes port 8787.
            memory_limit=0,
            silence_logs=logging.CRITICAL,
            preload=[_IGNORE_INTERRUPTS],
        )
        stack.enter_context(local)
        return stack.enter_context(Client(local, set_as_default=False))


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C waits until the end, and never reaches a process that is started meanwhile.

    A terminal sends it to the workers too, but it is this process that must stop them, in order.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # Starting it later would let the signal through again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _join(stack: ExitStack, address: str) -> Any:
    from distributed import Client

    if not address.strip():  # Dask would start a cluster of its own.
        raise InputError("the address is empty", "Write tcp://HOST:PORT.", "--scheduler")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        cause = f"this is not a scheduler's address ({error})"
        raise InputError(cause, "Write tcp://HOST:PORT.", address) from error
    except OSError as error:
        cause = f"no Dask scheduler answered within {CONNECT_SECONDS:g} s"
        remedy = "Check the address that `dask scheduler` printed, or leave out --scheduler."
        raise InputError(cause, remedy, address) from error
    stack.enter_context(client)
    try:
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
    except TimeoutError as error:
        cause = "the scheduler has no workers"
        raise InputError(cause, f"Start some with: dask worker {address}", address) from error
    _check_versions(client, address)
    return client


def _check_versions(client: Any, address: str) -> None:
    wanted = version("wetline")
    for worker, found in client.run(version, "wetline", on_error="return").items():
        if found != wanted:
            has = "no Wetline" if isinstance(found, PackageNotFoundError) else f"Wetline {found}"
            cause = f"the worker at {worker} has {has}"
            raise InputError(cause, f"Install Wetline {wanted} on every worker.", address)
