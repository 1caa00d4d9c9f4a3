"""Orders as a commander reads them: where, from when, by which way, and why."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from wetline._arrays import Ints
from wetline.landscape.state import FireState
from wetline.model.state import Action, Cell
from wetline.scenario.fleet import Unit
from wetline.scenario.orders import Order
from wetline.suppression import units as u
from wetline.suppression.dispatch import Dispatcher

if TYPE_CHECKING:
    from wetline.landscape.problem import Landscape

_COMPASS = "north north-east east south-east south south-west west north-west".split()  # noqa: SIM905
_GAP_CELLS = 3
_ENDINGS = {
    u.UNSAFE: "leaves in time for its safety margin",
    u.OVERRUN: "stops where it meets the fire",
    u.STEEP: "stops at steep ground",
    u.OFF_ROAD: "stays near the road",
    u.SHUT: "stops at the closed area",
    u.TOO_HOT: "waits while the edge is too intense",
    u.WIND: "is later grounded by wind",
    u.DARK: "stops at dark",
}
_SHIELD_RAD = math.radians(30)


@dataclass(frozen=True, slots=True)
class Assignment:
    """One unit's order, as it plays out in the stated weather."""

    unit: Unit
    order: Order | None  # None for a unit that stands by or cannot help
    reason: str
    start_minute: float | None = None  # of the work itself
    path: tuple[Cell, ...] = ()  # the line that it builds or drops
    route: tuple[Cell, ...] = ()  # its way there
    escape: tuple[Cell, ...] = ()  # from its most exposed cell; empty where it is in no danger


def explain(landscape: Landscape, state: FireState, action: Action) -> list[Assignment]:
    orders = landscape.orders_of(action)
    story = _Story(landscape, landscape.dispatcher(state).covering(orders), action)
    return [story.assignment(number, order) for number, order in enumerate(orders)]


class _Story:
    def __init__(self, landscape: Landscape, dispatcher: Dispatcher, action: Action) -> None:
        self._landscape, self._dispatcher = landscape, dispatcher
        self._state = state = dispatcher.state
        self._end = landscape.run(state, action)
        self._marks = self._end.front.marks[len(state.front.marks) :]
        self._free = landscape.unfought(state, max(landscape.scenario.end_minute, state.minute))
        self._ahead = self._free.front.burns[len(state.cells) :]
        self._origin = self._middle(state.open_rays["source"])
        self._heading = self._bearing(self._middle(self._ahead["cell"]))

    def assignment(self, number: int, order: Order | None) -> Assignment:
        landscape = self._landscape
        unit, record = landscape.roster.units[number], self._end.deployment.units[number]
        kind, cols = landscape.roster.types[number], landscape.shape[1]
        if order is None:
            return Assignment(unit, None, self._why_idle(number))
        marks = self._marks[self._marks["unit"] == number]
        pinned = "Pinned by the commander. " if unit.pin else ""
        if record["began"] < 0 and record["cause"] == u.FINISHED:
            return Assignment(
                unit, order, f"{pinned}Backs up the others, in case the fire escapes."
            )
        if record["began"] < 0:
            cause = u.CAUSES[record["cause"]] or "it does not get there before the run ends"
            return Assignment(unit, None, f"{pinned}Cannot help: {cause}.")

        cells = np.array(list(dict.fromkeys(marks["cell"].tolist())), int)
        if not len(cells):
            cells = np.array([round(record["aim_row"]) * cols + round(record["aim_col"])])
        route = [self._dispatcher.start_of(number)[0]]
        before = self._state.deployment
        behind = before.units[number]["at"] if before.orders[number] == order else 0
        route += self._end.deployment.paths[number]["cell"][behind : record["route"]].tolist()
        escape: list[int] = []
        if kind.moves == "ground":
            theatre = self._dispatcher.theatre
            leave_by = theatre.nodes["leave_by"][theatre.window.nodes_of(cells)]
            escape = theatre.escape_from(int(cells[leave_by.argmin()]))
        began = max(float(record["began"]), self._state.minute)
        reason = pinned + self._purpose(order, cells, began) + self._limits(number, record["cause"])
        path, way, out = (
            tuple(divmod(int(cell), cols) for cell in some)
            for some in (cells, [*route, cells[0]], escape)
        )
        return Assignment(unit, order, reason, began, path, way, out)

    def _purpose(self, order: Order, cells: Ints, began: float) -> str:
        last = self._off_axis(self._bearing(self._middle(cells[-3:])))
        steps = np.abs(np.diff(np.divmod(cells, self._landscape.shape[1]))).max(axis=0)
        cells = cells[: np.argmax([*(steps > _GAP_CELLS), True]) + 1]  # its first unbroken stretch
        bearing = self._bearing(self._middle(cells[: max(len(cells) // 2, 1)]))
        off = self._off_axis(bearing)
        part = "head" if off < math.radians(25) else "flank" if off < math.radians(135) else "heel"
        turn = math.degrees(bearing) + self._landscape.grid.up_azimuth_deg
        side = _COMPASS[round(turn / 45) % 8]
        where = f"the {side} flank" if part == "flank" else f"the {part} ({side} side)"
        met = self._ahead[np.isin(self._ahead["cell"], cells)]
        place = self._place_near(order.cells[0]) if order.task == "protect" else None
        if order.task == "direct":
            text = f"Attacks {where}"
            if len(met):
                text += f" at about {_rounded(np.median(met['intensity']))} kW/m"
        else:
            text = f"Shields {place or 'the buildings there'}" if order.task == "protect" else ""
            text = text or f"Builds line across {where}"
            if len(met) and (lead := met["minute"].min() - began) > 0:
                text += f", starting {_duration(lead)} before the fire is due"
        if order.task == "direct" and last < off - _SHIELD_RAD:
            text += ", and works towards the head"
        if order.then_attack:
            text += ", then works the edge"
        if order.task != "protect" and (behind := self._place_behind(bearing)):
            text += f", on the side of {behind}"
        return text

    def _limits(self, number: int, cause: int) -> str:
        kind = self._landscape.roster.types[number]
        text = f"; {_ENDINGS[cause]}" if cause in _ENDINGS else ""
        if kind.refills_at_water and not len(self._landscape.water_cells):
            text += "; refills at base, as the map has no water"
        return text + "."

    def _why_idle(self, number: int) -> str:
        """Tries the unit on its own against the mildest edge, to see what holds it back."""
        landscape, state = self._landscape, self._state
        if not len(state.open_rays):
            return "Stands by: the fire is not spreading."
        if landscape.roster.units[number].available_minute >= landscape.scenario.end_minute:
            return "Cannot help: it is not available before the run ends."
        kind = landscape.roster.types[number]
        if kind.moves == "air":
            ready = self._dispatcher.start_of(number)[1]
            weather = landscape.weather_between(ready, landscape.scenario.end_minute)
            windy = weather["wind_kmh"] >= kind.max_wind_kmh
            if (windy | ((weather["dark"] > 0) & (not kind.flies_at_night))).all():
                return f"Cannot help: {u.CAUSES[u.WIND if windy.any() else u.DARK]}."
        elif kind.moves == "ground":
            theatre = self._dispatcher.theatre
            threatened = theatre.fire_minute < math.inf
            reach = math.inf if kind.road_reach_m is None else kind.road_reach_m
            if not (theatre.road_m[threatened] <= reach).any():
                return f"Cannot help: {u.CAUSES[u.OFF_ROAD]} to the fire."
            arrival = theatre.journeys(kind, *self._dispatcher.start_of(number)).value
            if not (arrival[threatened.reshape(-1)] < landscape.scenario.end_minute).any():
                return "Cannot help: it has no safe route to the fire in time."
        return "Stands by: no order was found that is safe and saves anything."

    def _place_near(self, cell: Cell) -> str | None:
        named = zip(
            self._landscape.scenario.values.places, self._landscape.place_cells, strict=True
        )
        found = [
            (math.dist(self._middle(own), cell), place.name) for place, own in named if len(own)
        ]
        near = min(found, default=(math.inf, ""))
        return near[1] if near[0] * self._landscape.grid.cell_size_m < 1000 else None

    def _place_behind(self, bearing: float) -> str | None:
        """The most valuable place in that direction that the unfought fire reaches."""
        landscape, found = self._landscape, []
        for place, own in zip(landscape.scenario.values.places, landscape.place_cells, strict=True):
            off = (self._bearing(self._middle(own)) - bearing + math.pi) % math.tau - math.pi
            if abs(off) < _SHIELD_RAD and np.isin(own, self._ahead["cell"]).any():
                found.append((landscape.stakes.worth.flat[own].sum(), place.name))
        return max(found)[1] if found else None

    def _off_axis(self, bearing: float) -> float:
        return abs((bearing - self._heading + math.pi) % math.tau - math.pi)

    def _middle(self, cells: Ints) -> tuple[float, float]:
        rows, cols = np.divmod(cells if len(cells) else np.zeros(1, int), self._landscape.shape[1])
        return float(rows.mean()), float(cols.mean())

    def _bearing(self, to: tuple[float, float]) -> float:
        return math.atan2(to[1] - self._origin[1], self._origin[0] - to[0])


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.0f}"


def _duration(minutes: float) -> str:
    return f"{max(round(minutes / 5), 1) * 5} min" if minutes < 90 else f"{minutes / 60:.1f} h"
