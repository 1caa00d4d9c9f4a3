"""A binary heap of expected ignitions. An entry is stale once its cell expects another time."""

from __future__ import annotations

from wetline._arrays import Record, Records
from wetline._jit import hot
from wetline.fire.records import OutOfRoom


@hot
def push(status: Record, events: Records, minute: float, slot: int) -> None:
    at = status.events
    if at == len(events):
        raise OutOfRoom
    status.events += 1
    _rise(events, at, minute, slot)


@hot
def _rise(events: Records, at: int, minute: float, slot: int) -> None:
    while at > 0 and events[(at - 1) >> 1].minute > minute:
        _move(events, (at - 1) >> 1, at)
        at = (at - 1) >> 1
    events[at].minute, events[at].slot = minute, slot


@hot
def drop_first(status: Record, events: Records) -> None:
    """The gap sinks to the bottom, where the last entry most likely belongs."""
    status.events -= 1
    last, at, child = status.events, 0, 1
    while child < last:
        child += events[child + 1].minute < events[child].minute
        _move(events, child, at)
        at, child = child, 2 * child + 1
    _rise(events, at, events[last].minute, events[last].slot)


@hot
def _move(events: Records, old: int, new: int) -> None:
    events[new].minute, events[new].slot = events[old].minute, events[old].slot
