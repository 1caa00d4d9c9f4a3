"""The maps of one plan: of the whole fire, and of each division in each period."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from wetline._arrays import Ints
from wetline.incident.forecast import LIKELY, PLAUSIBLE_WORST
from wetline.reports.fieldwork.periods import OperationalPeriod
from wetline.reports.maps import assignments, bearings, fire
from wetline.reports.maps.canvas import Canvas, MapSheet, MapText
from wetline.reports.maps.ground import draw_ground
from wetline.reports.maps.window import MapWindow
from wetline.reports.orders import OrderBook, OrderRow
from wetline.reports.teams import teams_of
from wetline.reports.wording import clock

Size = tuple[float, float]

_CLOSE_UP_SHARE = 0.6  # of the paper's width
_CLOSE_UP_ZOOM = 1.45  # the least that is worth a second map
_GUTTER_MM = 2
FIELD_SCALE = 25_000  # about that of a topographic map
_OF_LINES = ("Division Break", "Drop Point", "Dip Site")  # which any order's words may refer to
_OF_SAFETY = ("Safety Zone", "Trigger Point")
_MM2_PER_DETAILED_ORDER = 900  # With less room, routes and safety are left to the divisions' maps.
_CROWDED = 2  # With this many times more orders, so are drop points and each unit's later numbers.


class Atlas:
    def __init__(self, book: OrderBook) -> None:
        self._book, self._plan, self._units = book, book.plan, book.units
        self._grounds: dict[MapWindow, tuple[Canvas, list[MapText]]] = {}

    def overview(self, size: Size) -> list[MapSheet]:
        """The whole fire, and beside it a close-up if the orders would be too small to read."""
        reach, narrow = self.reach(), round(size[0] * _CLOSE_UP_SHARE)
        on_ground = [row for row in self._book.opening if not row.work.is_air]
        whole, work = self._window(reach, size), self._cells(on_ground or self._book.opening)
        near = self._with_fire(work, (narrow, size[1])) if len(work) else whole
        if whole.scale < _CLOSE_UP_ZOOM * near.scale:
            return [self._briefing_map(whole)]
        wide = self._window(reach, (size[0] - narrow - _GUTTER_MM, size[1]))
        return [self._briefing_map(wide, inset=near), self._briefing_map(near)]

    def division(self, title: str, period: OperationalPeriod, size: Size) -> MapSheet:
        """It shows the division's work and ways out in that period."""
        divisions = self._book.divisions(period)
        window = self._with_fire(self._cells(divisions[title], with_points=True), size)
        others = [row for name, rows in divisions.items() if name != title for row in rows]
        return self._field_map(window, period, divisions[title], others)

    def whole(self, window: MapWindow) -> MapSheet:
        """Every order and point, on a map that may be as large as it needs."""
        first, last = self._book.periods[0], self._book.periods[-1]
        run = OperationalPeriod(0, "", first.start_minute, last.end_minute)
        return self._field_map(window, run, self._book.opening, [])

    def reach(self, with_points: bool = False) -> Ints:
        """The work, and the fire at its plausible worst with the plan and likely without."""
        fought, free = self._plan.with_plan.burn, self._plan.without_plan.burn
        parts = (
            self._plan.state.cells,
            self._cells(self._book.opening, with_points),
            fought.cells[fought.probability >= np.float32(PLAUSIBLE_WORST)],
            free.cells[free.probability >= LIKELY],
        )
        return np.concatenate(parts)

    def _briefing_map(self, window: MapWindow, inset: MapWindow | None = None) -> MapSheet:
        book, forecast = self._book, self._plan.with_plan
        canvas, late = self._start(window, forecast.from_minute)
        fire.draw_chances(canvas, self._plan)
        late = (
            fire.draw_hours(canvas, self._plan, forecast.from_minute, forecast.until_minute) + late
        )
        fire.draw_likely(canvas, self._plan, forecast.until_minute, "likely edge")
        fire.draw_extents(canvas, self._plan, "worst edge")
        fire.draw_present(canvas, self._plan)
        orders = len(teams_of(book.opening))
        room = window.width * window.height / _MM2_PER_DETAILED_ORDER
        if is_detailed := inset is None and orders <= room:
            assignments.draw_routes(canvas, book.opening)
        assignments.draw_work(canvas, book.opening)
        if inset is None:
            is_crowded = orders > _CROWDED * room
            kinds = _OF_LINES[:1] if is_crowded else _OF_LINES + _OF_SAFETY * is_detailed
            points = (point for point in book.waypoints if point.kind in kinds)
            assignments.draw_points(canvas, points, self._plan)
            assignments.draw_divisions(canvas, book.divisions())
            firsts = [row for row in book.opening if row.work.turn == 1]
            assignments.draw_numbers(canvas, firsts if is_crowded else book.opening)
        else:
            corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) * (
                inset.width,
                inset.height,
            )
            across, down = (corners / inset.cell_mm - 0.5).T
            canvas.trace("inset", [window.place(inset.top + down, inset.left + across)])
            assignments.draw_points(canvas, (), self._plan)
        return self._finish(canvas, late)

    def _field_map(
        self,
        window: MapWindow,
        period: OperationalPeriod,
        rows: Sequence[OrderRow],
        others: Sequence[OrderRow],
    ) -> MapSheet:
        book = self._book
        canvas, late = self._start(window, period.start_minute)
        fire.draw_extents(canvas, self._plan)
        fire.draw_likely(canvas, self._plan, period.end_minute)
        late = fire.draw_hours(canvas, self._plan, period.start_minute, period.end_minute) + late
        fire.draw_present(canvas, self._plan)
        assignments.draw_routes(canvas, rows)
        assignments.draw_work(canvas, rows, others)
        own = {point for row in rows for point in row.stations}
        points = (point for point in book.waypoints if point in own or point.kind in _OF_LINES)
        assignments.draw_points(canvas, points, self._plan)
        assignments.draw_divisions(canvas, book.divisions(period if period.number else None))
        assignments.draw_numbers(canvas, rows)
        return self._finish(canvas, late)

    def _start(self, window: MapWindow, minute: float) -> tuple[Canvas, list[MapText]]:
        scenario = self._plan.scenario
        if window not in self._grounds:
            ground = Canvas(window)
            heights = draw_ground(ground, scenario, self._units)
            bearings.draw_north_and_scale(ground, self._units)
            bearings.draw_graticule(ground, self._units)
            self._grounds[window] = ground, heights
        ground, heights = self._grounds[window]
        canvas, when = ground.overlay(), clock(scenario, minute)
        bearings.draw_wind(canvas, scenario.weather.at(minute), when, self._units)
        return canvas, heights

    def _finish(self, canvas: Canvas, late: list[MapText]) -> MapSheet:
        for text in late:
            canvas.write_if_free(text)
        return canvas.finish()

    def _with_fire(self, work: Ints, size: Size) -> MapWindow:
        """Round the work and all of the fire, or its nearest edge, if the work stays readable."""
        burning, cols = self._plan.state.cells, self._plan.scenario.grid.cols
        offsets = np.transpose(np.divmod(burning, cols)) - np.mean(np.divmod(work, cols), axis=1)
        nearest, alone = burning[np.hypot(*offsets.T).argsort()[:1]], self._window(work, size)
        wider = (self._window(np.append(work, more), size) for more in (burning, nearest))
        return next((each for each in wider if each.scale <= max(FIELD_SCALE, alone.scale)), alone)

    def _window(self, cells: Ints, size: Size) -> MapWindow:
        return MapWindow.around(self._plan.scenario.grid, cells, size, self._units)

    def _cells(self, rows: Sequence[OrderRow], with_points: bool = False) -> Ints:
        only_air = all(row.work.is_air for row in rows)
        lines = (line for row in rows for line in assignments.shown(row.work, only_air))
        cells = [cell for line in lines for cell in line]
        for row in rows if with_points else ():
            points = row.stations.drop_point, row.stations.safety_zone, row.stations.trigger
            cells += [(round(point.cell[0]), round(point.cell[1])) for point in points if point]
            cells += row.work.assignment.escape
        return np.array(cells, np.intp).reshape(-1, 2) @ (self._plan.scenario.grid.cols, 1)
