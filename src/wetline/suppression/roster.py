"""A scenario's fleet, packed for the kernels."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from wetline._arrays import Records
from wetline.errors import InputError
from wetline.model.state import Action, Cell
from wetline.scenario.fleet import Unit
from wetline.scenario.grid import Grid
from wetline.scenario.orders import Order, Orders
from wetline.scenario.resource_types import ResourceType
from wetline.scenario.scenario import Scenario
from wetline.suppression import units as u
from wetline.suppression.deployment import Deployment

NO_PATH = np.empty(0, u.WAYPOINT)
_MOVES = {"air": u.AIR, "ground": u.GROUND, "instantly": u.INSTANT}


class Roster:
    def __init__(self, scenario: Scenario) -> None:
        grid, self.units = scenario.grid, scenario.fleet.units
        self.types = tuple(scenario.fleet.type_named(unit.type) for unit in self.units)
        self.bases = tuple(_on_map(grid, x.lon, x.lat, f"the base of {x.name}") for x in self.units)
        self.pins = tuple(_pinned_order(grid, unit) for unit in self.units)
        self.kinds: Records = np.zeros(len(self.units), u.KIND)
        for number, (kind, base) in enumerate(zip(self.types, self.bases, strict=True)):
            for name, value in (_in_kernel_units(kind, base) | {"number": number}).items():
                self.kinds[name][number] = value

    def orders_of(self, action: Action) -> tuple[Order | None, ...]:
        """With pins applied. A bare cell means direct attack there."""
        if isinstance(action, Orders):
            given = action.orders
        else:
            given = tuple(cell and Order("direct", (cell,)) for cell in action.cells)
        return tuple(pin or order for pin, order in zip(self.pins, given, strict=True))

    def at_base(self) -> Deployment:
        """Every unit standing by, with aircraft loaded."""
        units = np.zeros(len(self.units), u.UNIT)
        for axis in ("row", "col"):
            for name in (axis, f"from_{axis}", f"aim_{axis}", f"refill_{axis}"):
                units[name] = self.kinds[f"base_{axis}"]
        units["until"], units["loaded"] = math.inf, self.kinds["load"]
        units["cursor"] = units["pending"] = units["began"] = -1
        return Deployment(units, (None,) * len(units), (NO_PATH,) * len(units))


def _in_kernel_units(kind: ResourceType, base: Cell) -> dict[str, Any]:
    return {
        "base_row": base[0],
        "base_col": base[1],
        "moves": _MOVES[kind.moves],
        "speed": kind.speed_kmh / 0.06,
        "off_road": kind.off_road_kmh / 0.06,
        "holds": kind.holds_kw_per_m,
        "fails": kind.fails_kw_per_m,
        "workable": kind.workable_kw_per_m,
        "load": kind.load_l,
        "litres_per_m": kind.litres_per_m,
        "lasting": kind.agent == "retardant",
        "wet_minutes": kind.wet_minutes,
        "reload_minutes": kind.reload_minutes,
        "drop_minutes": kind.drop_minutes,
        "endurance": kind.endurance_minutes,
        "refuel_minutes": kind.refuel_minutes,
        "steady_wind": kind.steady_wind_kmh,
        "max_wind": kind.max_wind_kmh,
        "flies_at_night": kind.flies_at_night,
        "max_uphill": kind.max_uphill_pct / 100,
        "max_sidehill": kind.max_sidehill_pct / 100,
        "road_reach": math.inf if kind.road_reach_m is None else kind.road_reach_m,
        "direct": np.divide(kind.direct_m_per_h, 60),
        "indirect": np.divide(kind.indirect_m_per_h, 60),
        "success": kind.success,
    }


def _pinned_order(grid: Grid, unit: Unit) -> Order | None:
    if unit.pin is None:
        return None
    what = f"the order that {unit.name} is pinned to"
    if not unit.pin.path:
        raise InputError(f"{what} has no position", "Give it at least one point.")
    cells = tuple(_on_map(grid, lon, lat, what) for lon, lat in unit.pin.path)
    return Order(unit.pin.task, cells, unit.pin.clockwise)


def _on_map(grid: Grid, lon: float, lat: float, what: str) -> Cell:
    if (cell := grid.cell_at(lon, lat)) is None:
        raise InputError(f"{what} ({lat:.5f}, {lon:.5f}) is off the map", "Move it onto the map.")
    return cell
