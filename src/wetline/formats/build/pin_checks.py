"""What is wrong with orders by hand, told when the scenario is made and not in the first plan."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

import shapely

from wetline.errors import InputError
from wetline.formats.build import schedule
from wetline.formats.build.job import Built
from wetline.scenario.fleet import Pin, Unit
from wetline.scenario.scenario import Scenario


def doubts(unit: Unit, scenario: Scenario) -> Iterator[str]:
    """Orders that can stand, but will hardly do what was meant."""
    values = scenario.values
    for pin in schedule.each(unit.pin):
        what = f"The {pin.task} order of {unit.name}"
        if (pin.start_minute or 0) >= scenario.end_minute:
            yield f"{what} starts after the run ends. Check its date, or give more --hours."
        elif pin.end_minute is not None and pin.end_minute <= 0:
            yield f"{what} is over before the run starts."
        if pin.task == "improve" and (share := _share_on_roads(pin, scenario)) < 0.5:
            yield f"{what} lies {share:.0%} on roads. The rest is built as new line."
        if pin.task == "defend" and values.buildings is None:
            yield f"{what} has nothing to defend. Give --buildings or --values."


def vetted(built: Built) -> Built:
    """Refuses an unsafe order that was just given. One that has become unsafe is warned of, since
    that must not keep a new perimeter or forecast out."""
    scenario, fleet = built.scenario, built.scenario.fleet
    pinned = [u.name for u in fleet.units if u.pin and fleet.type_named(u.type).moves == "ground"]
    for source in dict.fromkeys(built.ordered.values()):
        if error := _fault(scenario, [one for one in pinned if built.ordered.get(one) == source]):
            raise error.about(source)
    if error := _fault(scenario, [name for name in pinned if name not in built.ordered]):
        warning = f"As things now stand, {error.cause}. Change it with --pin."
        return replace(built, warnings=(*built.warnings, warning))
    return built


def _fault(scenario: Scenario, names: Collection[str]) -> InputError | None:
    if not names:
        return None
    from wetline.landscape.checks import check_pins
    from wetline.landscape.problem import Landscape

    landscape = Landscape(scenario)
    try:
        check_pins(landscape, names=names)
    except InputError as error:
        return error
    return None


def _share_on_roads(pin: Pin, scenario: Scenario) -> float:
    if (roads := scenario.terrain.roads) is None:
        return 0.0
    return float(roads.flat[scenario.grid.cells_under(shapely.LineString(pin.path))].mean())
