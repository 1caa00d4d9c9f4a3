"""One quantity through time. Times are seconds since 1970 in UTC."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime, tzinfo

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wetline._arrays import Floats, Ints
from wetline.errors import InputError
from wetline.formats.atomic import StrPath

HOUR_S, DAY_S = 3600.0, 86_400.0
BRIDGED_S = 3 * HOUR_S  # Readings this close are joined by a line, and never leave a gap.
ALWAYS_S = -1e10  # before any weather

_WIDEST_STEP_S = 6 * HOUR_S


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """Each value holds until the next, or runs evenly into it. The last holds for one more step."""

    seconds: Floats
    values: Floats
    step_s: float  # the usual time between the file's rows
    source: StrPath
    instants: bool = False  # whether values are of an instant, rather than in force from then on

    def at(self, seconds: ArrayLike) -> Floats:
        """The values in force. Before the first, the first."""
        return self.values[np.maximum(np.searchsorted(self.seconds, seconds, "right") - 1, 0)]

    def spans(self, seconds: Floats) -> tuple[Ints, Ints, Floats]:
        """The readings on either side of each time, and how far along it is. One twice if held."""
        before = np.maximum(np.searchsorted(self.seconds, seconds, "right") - 1, 0)
        after = before + np.append(self._joined(), False)[before]
        length = np.maximum(self.seconds[after] - self.seconds[before], 1e-9)
        share = np.clip((seconds - self.seconds[before]) / length, 0, 1)
        return before, after, np.asarray(share)

    def between(self, seconds: Floats) -> Floats:
        """Like `at`, but on the line between readings that are joined."""
        before, after, share = self.spans(seconds)
        return np.asarray(self.values[before] + share * (self.values[after] - self.values[before]))

    def jumps(self) -> Floats:
        """The times of the values that the one before does not run into."""
        return np.asarray(self.seconds[~np.append(False, self._joined())])

    def _joined(self) -> NDArray[np.bool_]:
        return (np.diff(self.seconds) <= BRIDGED_S) & self.instants

    def total_until(self, seconds: ArrayLike) -> Floats:
        """For rain, which is reported at the end of the time in which it fell."""
        totals = np.concatenate([[0], np.cumsum(self.values)])
        return np.asarray(totals[np.searchsorted(self.seconds, seconds, "right")])

    def overlaid(self, later: Series) -> Series:
        """This series, with `later` in its place wherever that reaches."""
        if np.isinf(self.step_s):  # Steady weather has no span of its own to keep.
            return later
        kept = (self.seconds < later.seconds[0]) | (
            self.seconds >= later.seconds[-1] + later.step_s
        )
        seconds = np.concatenate([self.seconds[kept], later.seconds])
        values, order = np.concatenate([self.values[kept], later.values]), np.argsort(seconds)
        step_s, instants = max(self.step_s, later.step_s), self.instants and later.instants
        return Series(seconds[order], values[order], step_s, later.source, instants)

    def longest_gap_s(self, start: float, end: float) -> tuple[float, float]:
        """The longest wait for the next value between two times, and when it began."""
        inside = (self.seconds[1:] > start) & (self.seconds[:-1] < end)
        gaps = np.where(inside, np.diff(self.seconds), 0)
        return (gaps.max(), self.seconds[gaps.argmax()]) if gaps.size else (0.0, start)

    def reach(
        self, start: datetime, end: datetime, label: str, early_s: float = 0
    ) -> tuple[float, float]:
        """From when until when it goes on without a break. It must be there at `start`.

        It counts from `early_s` before its first value. A break during the run is refused.
        """
        zone, first, last = start.tzinfo, self.seconds[0], self.seconds[-1]
        if not first - early_s <= start.timestamp() < last + self.step_s:
            raise InputError(
                f"the weather does not cover the run: it gives {label} from {shown(first, zone)} "
                f"to {shown(last, zone)}, and the run lasts from {start:%Y-%m-%d %H:%M} to "
                f"{end:%Y-%m-%d %H:%M} (all {zone_name(start)})",
                "Change --start, give more weather, or correct --weather-zone.",
                self.source,
            )
        since, until = first - early_s, last + self.step_s
        for at in self._breaks().tolist():
            stops, resumes = self.seconds[at : at + 2]
            if resumes <= start.timestamp():
                since = resumes
            elif stops + self.step_s >= end.timestamp():
                return since, stops + self.step_s
            else:
                raise InputError(
                    f"the weather does not cover the run: it gives no {label} for "
                    f"{(resumes - stops) / HOUR_S:.3g} hours after {shown(stops, zone)} "
                    f"({zone_name(start)})",
                    "Fill in the gap.",
                    self.source,
                )
        return since, until

    def _breaks(self) -> Ints:
        """The readings after which the wait is too long. Forecasts go on in wider, even steps."""
        waits = np.diff(self.seconds)
        alike = np.diff(waits) == 0
        even = (np.append(alike, False) | np.append(False, alike))[: len(waits)]
        long = waits > max(BRIDGED_S, 2 * self.step_s)
        return np.flatnonzero(long & ~(even & (waits <= _WIDEST_STEP_S)))


def steady(value: float, source: StrPath = "") -> Series:
    return Series(np.array([ALWAYS_S]), np.array([float(value)]), np.inf, source)


def usual_step_s(seconds: Floats) -> float:
    return min(float(np.median(np.diff(seconds))), DAY_S) if len(seconds) > 1 else HOUR_S


def shown(seconds: float, zone: tzinfo | None) -> str:
    return f"{datetime.fromtimestamp(seconds, zone):%Y-%m-%d %H:%M}"


def zone_name(moment: datetime) -> str:
    offset = f"{moment:%z}"
    return "UTC" if offset == "+0000" else f"UTC{offset[:3]}:{offset[3:5]}"
