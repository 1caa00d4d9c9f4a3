"""A scenario's fleet, packed for the kernels."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from wetline._arrays import Records
from wetline.errors import InputError
from wetline.model.state import Action, Cell
from wetline.scenario.fleet import Pin, Unit
from wetline.scenario.grid import Grid, metres_between
from wetline.scenario.orders import Order, Orders
from wetline.scenario.resource_types import ResourceType
from wetline.scenario.scenario import Scenario
from wetline.suppression import records as u
from wetline.suppression.deployment import Deployment
from wetline.suppression.production import line_rates

_MOVES = {"air": u.AIR, "ground": u.GROUND, "instantly": u.INSTANT}


class Roster:
    def __init__(self, scenario: Scenario) -> None:
        grid, self.units, classes = scenario.grid, scenario.fleet.units, scenario.terrain.classes
        self.types = tuple(scenario.fleet.type_named(unit.type) for unit in self.units)
        self.bases = tuple(_on_map(grid, x.lon, x.lat, f"the base of {x.name}") for x in self.units)
        self.pins = tuple(_pinned(grid, unit.pin, unit.name) for unit in self.units)
        self.kinds: Records = np.zeros(len(self.units), u.KIND)
        self.rates = np.zeros((len(self.units), len(classes), 2))
        rates = {kind: line_rates(kind, classes) for kind in set(self.types)}
        for number, (unit, kind) in enumerate(zip(self.units, self.types, strict=True)):
            for name, value in _in_kernel_units(kind, unit, self.bases[number]).items():
                self.kinds[name][number] = value
            self.kinds["gait"][number] = self.types.index(kind) << 40
            self.rates[number] = rates[kind]
            self.check(number, self.pins[number])

    def check(self, number: int, order: Order | None) -> None:
        """Refuses an order that the unit cannot carry out."""
        kind = self.types[number]
        for own in order.sequence() if order else ():
            if own.task not in kind.tasks:
                raise InputError(
                    f"{self.units[number].name} cannot carry out the order {own.task!r}",
                    f"A unit of the type {kind.name} takes {', '.join(kind.tasks)}.",
                )

    def orders_of(self, action: Action) -> tuple[Order | None, ...]:
        """With pins applied. A bare cell means direct attack there."""
        if isinstance(action, Orders):
            given = action.orders
        else:
            given = tuple(cell and Order("direct", (cell,)) for cell in action.cells)
        return tuple(pin or order for pin, order in zip(self.pins, given, strict=True))

    def at_base(self, minute: float = 0.0) -> Deployment:
        """Every unit standing by, with aircraft loaded."""
        fresh = Deployment.standing_by(self.kinds["base_row"], self.kinds["base_col"], minute)
        fresh.units.supplies["loaded"] = self.kinds["load"]
        return fresh


def _in_kernel_units(kind: ResourceType, unit: Unit, base: Cell) -> dict[str, Any]:
    away = _minutes_off_the_map(kind, unit)
    # The kernels count only the flight over the map, which is about a drop and a minute a load.
    counted = (kind.drop_minutes + 1) / (kind.drop_minutes + 1 + away)
    return {
        "base_row": base[0],
        "base_col": base[1],
        "available": unit.available_minute,
        "moves": _MOVES[kind.moves],
        "speed": max(kind.speed_kmh, kind.off_road_kmh) / 0.06,
        "off_road": kind.off_road_kmh / 0.06,
        "holds": kind.holds_kw_per_m,
        "fails": kind.fails_kw_per_m,
        "attacks": kind.workable_kw_per_m,
        "load": kind.load_l,
        "litres_per_m": kind.litres_per_m,
        "lasting": kind.agent == "retardant",
        "wet_minutes": kind.wet_minutes,
        "reload_minutes": kind.reload_minutes + away,
        "drop_minutes": kind.drop_minutes,
        "endurance": kind.endurance_minutes,
        "refuel_minutes": kind.refuel_minutes + away,
        "steady_wind": kind.steady_wind_kmh,
        "max_wind": kind.max_wind_kmh,
        "flies_at_night": kind.flies_at_night,
        "flight_limit": kind.flight_hours * 60 * counted,
        "max_uphill": kind.max_uphill_pct / 100,
        "max_sidehill": kind.max_sidehill_pct / 100,
        "road_reach": math.inf if kind.road_reach_m is None else kind.road_reach_m,
        "tracked": kind.line_table == "dozer",
        "shift": kind.shift_hours * 60,
        "rest": kind.rest_hours * 60,
        "success": kind.success,
    }


def _minutes_off_the_map(kind: ResourceType, unit: Unit) -> float:
    """To an aircraft's home and back, for each load."""
    if unit.home is None or kind.moves != "air":
        return 0.0
    return 2 * metres_between((unit.lon, unit.lat), unit.home) * 0.06 / kind.speed_kmh


def _pinned(grid: Grid, pin: Pin | None, name: str) -> Order | None:
    if pin is None:
        return None
    what = f"the order that {name} is pinned to"
    if not pin.path:
        raise InputError(f"{what} has no position", "Give it at least one point.")
    cells = tuple(_on_map(grid, lon, lat, what) for lon, lat in pin.path)
    then = _pinned(grid, pin.then, name)
    return Order(pin.task, cells, pin.clockwise, False, pin.start_minute, pin.end_minute, then)


def _on_map(grid: Grid, lon: float, lat: float, what: str) -> Cell:
    if (cell := grid.cell_at(lon, lat)) is None:
        raise InputError(f"{what} ({lat:.5f}, {lon:.5f}) is off the map", "Move it onto the map.")
    return cell
