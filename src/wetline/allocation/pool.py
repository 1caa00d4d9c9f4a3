"""The units that may be moved, and the duty officer's limits on that."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from wetline.allocation.day import OpenFire, names_of
from wetline.errors import InputError
from wetline.formats.gis.source import some
from wetline.formats.text import fold
from wetline.scenario.fleet import Fleet, Unit
from wetline.scenario.resource_types import ResourceType
from wetline.scenario.scenario import Scenario


@dataclass(frozen=True, slots=True)
class Member:
    """A unit of the fleet, or one that a fire has and the user has freed."""

    label: str  # no other unit of the day has it
    unit: Unit
    kind: ResourceType
    position: tuple[float, float]  # longitude and latitude, now
    wait_minutes: float  # until it can leave
    at_fire: int | None = None
    pinned_to: int | None = None


def labels(scenarios: Sequence[Scenario]) -> list[list[str]]:
    """Of each scenario's units. A name that several use is followed by that of the fire."""
    uses = Counter(fold(unit.name) for scenario in scenarios for unit in scenario.fleet.units)
    return [
        [
            unit.name if uses[fold(unit.name)] == 1 else f"{unit.name} ({name})"
            for unit in scenario.fleet.units
        ]
        for name, scenario in zip(names_of(scenarios), scenarios, strict=True)
    ]


def gather(
    fires: Sequence[OpenFire],
    fleet: Fleet,
    free: Collection[str] | bool,
    pins: Mapping[str, int | str],
) -> tuple[list[Member], list[str]]:
    """The members, and warnings. Pinning a unit that a fire has frees it."""
    present, warnings = list(_at_fires(fires)), []
    waiting, doubles = [], []
    for unit in fleet.units:
        namesakes = [one.unit.type for one in present if fold(one.unit.name) == fold(unit.name)]
        if namesakes == [unit.type]:
            doubles.append(unit.name)
        else:
            label = f"{unit.name} (fleet)" if namesakes else unit.name
            waiting.append(replace(_waiting(unit, fleet, fires), label=label))
    if doubles:
        warnings.append(
            f"The fleet and a scenario both list {some(doubles)}. Each is taken to be one unit, "
            "which is at that fire. Rename it in the fleet if there are two."
        )
    everyone = waiting + present
    for label, uses in Counter(fold(one.label) for one in everyone).items():
        if uses > 1:
            name = next(one.label for one in everyone if fold(one.label) == label)
            raise InputError(f"{uses} units are named {name!r}", "Give each its own name.")

    if isinstance(free, bool):
        freed = set(present if free else ())
    else:
        names = [free] if isinstance(free, str) else free
        freed = {one for name in names for one in _freed(name, present, fires)}
    places = {named(name, everyone): fire_number(fire, fires) for name, fire in pins.items()}
    for one, fire in places.items():
        if one.pinned_to not in (None, fire):
            why = "it has an order there" if one.at_fire is None else "the fire has caught it"
            cause = f"{one.label} cannot leave {fires[one.pinned_to or 0].name}: {why}"
            raise InputError(cause, "Remove the pin.")
    return [
        replace(one, pinned_to=places.get(one, one.pinned_to))
        for one in everyone
        if one.at_fire is None or one in freed or places.get(one, one.at_fire) != one.at_fire
    ], warnings


def named(name: str, members: Sequence[Member]) -> Member:
    for member in members:
        if fold(member.label) == fold(name):
            return member
    alike = [one for one in members if fold(one.unit.name) == fold(name)]
    choices = some([one.label for one in alike or members], 20) or "none"
    cause = f"several fires have a unit named {name!r}" if alike else f"there is no unit {name!r}"
    raise InputError(cause, f"Choose from: {choices}.")


def fire_number(fire: int | str, fires: Sequence[OpenFire]) -> int:
    """From a fire's index or name."""
    for number, own in enumerate(fires):
        if fire == number or (isinstance(fire, str) and fold(fire) == fold(own.name)):
            return number
    choices = some([own.name for own in fires], 20)
    raise InputError(f"there is no fire {fire!r}", f"Choose from: {choices}.")


def _freed(name: str, present: Sequence[Member], fires: Sequence[OpenFire]) -> list[Member]:
    """The name of a fire stands for all its units."""
    for number, fire in enumerate(fires):
        if fold(fire.name) == fold(name):
            return [one for one in present if one.at_fire == number]
    try:
        return [named(name, present)]
    except InputError as error:
        raise InputError(f"{error.cause} to be freed from a fire", error.remedy) from None


def _at_fires(fires: Sequence[OpenFire]) -> Iterator[Member]:
    for number, (fire, own) in enumerate(
        zip(fires, labels([fire.scenario for fire in fires]), strict=True)
    ):
        fleet, grid = fire.scenario.fleet, fire.scenario.grid
        for at, (unit, label) in enumerate(zip(fleet.units, own, strict=True)):
            lon, lat = unit.pin.path[0] if unit.pin and unit.pin.path else (unit.lon, unit.lat)
            if fire.state and fire.state.minute > 0:
                status = fire.state.units[at]
                lon, lat = map(float, grid.to_lonlat(status.row, status.col))
            wait = max(unit.available_minute - fire.now_minute, 0.0)
            trapped = fire.state is not None and fire.state.deployment.caught[at]
            kind = fleet.type_named(unit.type)
            yield Member(label, unit, kind, (lon, lat), wait, number, number if trapped else None)


def _waiting(unit: Unit, fleet: Fleet, fires: Sequence[OpenFire]) -> Member:
    """A type that the fleet does not define is looked for in the scenarios."""
    if not (abs(unit.lat) <= 90 and abs(unit.lon) <= 360):
        cause = f"the base of {unit.name} is at latitude {unit.lat:g}, longitude {unit.lon:g}"
        raise InputError(cause, "Give a position on the Earth.")
    known = [kind for fire in reversed(fires) for kind in fire.scenario.fleet.types]
    kind = replace(fleet, types=(*known, *fleet.types)).type_named(unit.type)
    member = Member(unit.name, unit, kind, (unit.lon, unit.lat), max(unit.available_minute, 0.0))
    if unit.pin is None or not unit.pin.path:
        return member
    for number, fire in enumerate(fires):
        if all(fire.scenario.grid.cell_at(*point) for point in unit.pin.path):
            return replace(member, pinned_to=number)
    cause = f"the order that {unit.name} is pinned to is on no fire's map"
    raise InputError(cause, "Move it onto one, or remove it.")
