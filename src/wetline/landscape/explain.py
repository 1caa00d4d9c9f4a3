"""Orders as a commander reads them: where, from when, by which way, and why."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from wetline._arrays import Ints
from wetline.landscape.assignments import Assignment, Part, Rationale
from wetline.landscape.dispatch import Dispatcher, dispatcher
from wetline.landscape.problem import Landscape
from wetline.landscape.state import FireState
from wetline.model.state import Action, Cell
from wetline.scenario.orders import Order
from wetline.suppression import units as u
from wetline.suppression.causes import NAMES

_GAP_CELLS = 3
_SHIELD_RAD = math.radians(30)


def explain(landscape: Landscape, state: FireState, action: Action) -> list[Assignment]:
    orders = landscape.packed.roster.orders_of(action)
    story = _Story(landscape, dispatcher(landscape.packed, state).covering(orders), action)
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
        unit, record = landscape.packed.roster.units[number], self._end.deployment.units[number]
        kind, cols = landscape.packed.roster.types[number], landscape.shape[1]
        if order is None:
            return Assignment(unit, None, self._why_idle(number))
        marks = self._marks[self._marks["unit"] == number]
        told = Rationale("working", order.task, NAMES[record["cause"]], unit.pin is not None)
        if record["began"] < 0 and record["cause"] == u.FINISHED:
            return Assignment(unit, order, replace(told, role="backup"))
        if record["began"] < 0:
            return Assignment(unit, None, replace(told, role="unable", cause=told.cause or "late"))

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
        dry = kind.refills_at_water and not len(landscape.packed.water_cells)
        told = self._purpose(replace(told, refills_at_base=dry), order, cells, began)
        path, way, out = (
            tuple(divmod(int(cell), cols) for cell in some)
            for some in (cells, [*route, cells[0]], escape)
        )
        return Assignment(unit, order, told, "", began, None, path, way, out)

    def _purpose(self, told: Rationale, order: Order, cells: Ints, began: float) -> Rationale:
        last = self._part(self._bearing(self._middle(cells[-3:])))
        steps = np.abs(np.diff(np.divmod(cells, self._landscape.shape[1]))).max(axis=0)
        cells = cells[: np.argmax([*(steps > _GAP_CELLS), True]) + 1]  # its first unbroken stretch
        bearing = self._bearing(self._middle(cells[: max(len(cells) // 2, 1)]))
        met = self._ahead[np.isin(self._ahead["cell"], cells)]
        protects = order.task == "protect"
        return replace(
            told,
            part=self._part(bearing),
            last_part=last,
            side_deg=math.degrees(bearing) + self._landscape.grid.up_azimuth_deg,
            intensity_kw_per_m=float(np.median(met["intensity"])) if len(met) else None,
            lead_minutes=max(float(met["minute"].min()) - began, 0.0) if len(met) else None,
            place=self._place_near(order.cells[0]) if protects else self._place_behind(bearing),
            then_attack=order.then_attack,
        )

    def _part(self, bearing: float) -> Part:
        off = self._off_axis(bearing)
        return "head" if off < math.radians(25) else "flank" if off < math.radians(135) else "heel"

    def _why_idle(self, number: int) -> Rationale:
        """Tries the unit on its own against the mildest edge, to see what holds it back."""
        landscape, state = self._landscape, self._state
        if not len(state.open_rays):
            return Rationale("reserve", cause="no_fire")
        if landscape.packed.roster.units[number].available_minute >= landscape.scenario.end_minute:
            return Rationale("unable", cause="unavailable")
        kind = landscape.packed.roster.types[number]
        if kind.moves == "air":
            ready = self._dispatcher.start_of(number)[1]
            weather = landscape.packed.climate.stated
            first, last = weather["minute"].searchsorted(
                [ready, landscape.scenario.end_minute], "right"
            )
            weather = weather[max(first - 1, 0) : last]
            windy = weather["wind_kmh"] >= kind.max_wind_kmh
            if (windy | ((weather["dark"] > 0) & (not kind.flies_at_night))).all():
                return Rationale("unable", cause="wind" if windy.any() else "dark")
        elif kind.moves == "ground":
            theatre = self._dispatcher.theatre
            threatened = theatre.fire_minute < math.inf
            reach = math.inf if kind.road_reach_m is None else kind.road_reach_m
            if not (theatre.road_m[threatened] <= reach).any():
                return Rationale("unable", cause="off_road")
            arrival = theatre.journeys(kind, *self._dispatcher.start_of(number)).value
            if not (arrival[threatened.reshape(-1)] < landscape.scenario.end_minute).any():
                return Rationale("unable", cause="no_route")
        return Rationale("reserve", cause="no_gain")

    def _place_near(self, cell: Cell) -> str | None:
        named = zip(
            self._landscape.scenario.values.places,
            self._landscape.packed.stakes.place_cells,
            strict=True,
        )
        found = [
            (math.dist(self._middle(own), cell), place.name) for place, own in named if len(own)
        ]
        near = min(found, default=(math.inf, ""))
        return near[1] if near[0] * self._landscape.grid.cell_size_m < 1000 else None

    def _place_behind(self, bearing: float) -> str | None:
        """The most valuable place in that direction that the unfought fire reaches."""
        landscape, found = self._landscape, []
        for place, own in zip(
            landscape.scenario.values.places, landscape.packed.stakes.place_cells, strict=True
        ):
            off = (self._bearing(self._middle(own)) - bearing + math.pi) % math.tau - math.pi
            if abs(off) < _SHIELD_RAD and np.isin(own, self._ahead["cell"]).any():
                found.append((landscape.packed.stakes.worth.flat[own].sum(), place.name))
        return max(found)[1] if found else None

    def _off_axis(self, bearing: float) -> float:
        return abs((bearing - self._heading + math.pi) % math.tau - math.pi)

    def _middle(self, cells: Ints) -> tuple[float, float]:
        rows, cols = np.divmod(cells if len(cells) else np.zeros(1, int), self._landscape.shape[1])
        return float(rows.mean()), float(cols.mean())

    def _bearing(self, to: tuple[float, float]) -> float:
        return math.atan2(to[1] - self._origin[1], self._origin[0] - to[0])
