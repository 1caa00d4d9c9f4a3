"""How much a planner may think about one decision."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from numbers import Integral, Real

import numpy as np

from wetline._arrays import Ints
from wetline.errors import InputError

CLOCKS = {"wall": time.perf_counter, "cpu": time.thread_time}


@dataclass(frozen=True, slots=True)
class Budget:
    """Stops at whichever limit comes first. With neither, the limit is one second.

    Only a limit on iterations alone makes decisions repeatable. The "cpu" clock counts the time
    for which the deciding thread runs, so results do not depend on the machine's other load.
    """

    seconds: float | None = None
    iterations: int | None = None
    clock: str = "wall"

    def __post_init__(self) -> None:
        seconds, iterations = self.seconds, self.iterations
        if seconds is not None and not (isinstance(seconds, Real) and 0 < seconds < math.inf):
            raise InputError(f"seconds is {seconds!r}", "Give a number above 0.")
        if iterations is not None and not (isinstance(iterations, Integral) and iterations >= 1):
            raise InputError(f"iterations is {iterations!r}", "Give a whole number, 1 or more.")
        if self.clock not in CLOCKS:
            raise InputError(f"unknown clock {self.clock!r}", f"Choose from {', '.join(CLOCKS)}.")
        if seconds is None and iterations is None:
            object.__setattr__(self, "seconds", 1.0)

    def start(self) -> Timer:
        return Timer(self)


class Timer:
    """A budget that is being spent."""

    def __init__(self, budget: Budget) -> None:
        self.seconds = budget.seconds or math.inf
        self.iterations = budget.iterations
        self.clock = budget.clock
        self._now = CLOCKS[budget.clock]
        self._started = self._now()

    @property
    def elapsed(self) -> float:
        """Seconds spent."""
        return self._now() - self._started

    @property
    def remaining(self) -> float:
        """Seconds left: infinite without a time limit, and never below 0."""
        return max(self.seconds - self.elapsed, 0.0)

    def part(self, share: float) -> Timer:
        """A timer for a share of the time left, which starts now."""
        part = Timer(Budget(None, self.iterations, self.clock))
        part.seconds = share * self.remaining
        return part

    @contextmanager
    def alarm(self) -> Iterator[Ints]:
        """A flag that kernels can read, and that is raised when the time is up."""
        flag, over, now = np.zeros(1, np.int64), threading.Event(), _from_afar(self.clock)
        deadline = now() + self.remaining

        def watch() -> None:
            while now() < deadline:
                if over.wait(max(deadline - now(), 1e-3)):
                    return
            flag[0] = 1

        if deadline < math.inf:
            threading.Thread(target=watch, name="wetline-alarm", daemon=True).start()
        try:
            yield flag
        finally:
            over.set()

    def allows(self, done: int) -> bool:
        """Whether another iteration may follow the `done` so far."""
        return (self.iterations is None or done < self.iterations) and self.remaining > 0


def _from_afar(clock: str) -> Callable[[], float]:
    """This thread's clock, for another to read. Where the system has no such thing, the wall's."""
    if clock == "cpu" and hasattr(time, "pthread_getcpuclockid"):
        return partial(time.clock_gettime, time.pthread_getcpuclockid(threading.get_ident()))
    return time.perf_counter
