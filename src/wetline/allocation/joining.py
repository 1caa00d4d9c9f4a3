"""A scenario after units have come and gone."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from wetline.allocation.travel import ASSUMPTION
from wetline.scenario.fleet import Unit
from wetline.scenario.resource_types import STANDARD_TYPES, ResourceType
from wetline.scenario.scenario import Scenario

Visitor = tuple[Unit, ResourceType]


def joined(scenario: Scenario, come: Iterable[Visitor], go: Collection[str] = ()) -> Scenario:
    """A visitor keeps its own figures, under another type's name if the fire's units differ."""
    fleet, assumptions = scenario.fleet, scenario.assumptions
    units, types = [unit for unit in fleet.units if unit.name not in go], list(fleet.types)
    for unit, kind in come:
        known = STANDARD_TYPES | {own.name: own for own in types}
        while known.get(kind.name, kind) != kind and any(u.type == kind.name for u in units):
            kind = replace(kind, name=f"visiting {kind.name}")
        if known.get(kind.name) != kind:
            types = [*(own for own in types if own.name != kind.name), kind]
        units = [*(own for own in units if own.name != unit.name), replace(unit, type=kind.name)]
        assumptions = tuple(dict.fromkeys((*assumptions, ASSUMPTION)))
    fleet = replace(fleet, units=tuple(units), types=tuple(types))
    return replace(scenario, fleet=fleet, assumptions=assumptions)
