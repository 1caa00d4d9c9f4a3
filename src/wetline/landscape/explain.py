"""Orders as a commander reads them: where, from when, by which way, and why."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from wetline._arrays import Floats, Ints
from wetline.fire import records as r
from wetline.landscape import divisions, draws, fires, outlines, standby
from wetline.landscape.assignments import Anchor, Assignment, Rationale
from wetline.landscape.packed import PackedScenario
from wetline.landscape.play import Ordered
from wetline.landscape.problem import Landscape
from wetline.landscape.safety import SafetyMap
from wetline.landscape.state import FireState
from wetline.landscape.story import Chapter, Story
from wetline.landscape.stretches import leading
from wetline.model.state import Action, Cell
from wetline.scenario.lines import rasterise
from wetline.scenario.orders import Order, course

REFUSALS = ("unsafe", "too_hot", "overrun", "caught")
_OFF_DUTY = ("dark", "rest", "flight_hours")  # which end no work once the fire is held
_OTHER_FIRES, _SEED = 4, 0x5707
_SECONDS = 0.25  # of `FireState.work`, for the other fires
_ANCHOR_M = 60.0
_SHIELD_RAD = math.radians(30)
_ONE_SIDED = 0.45  # Work that faces one way less than this lies on both sides of its fire.


def explain(
    landscape: Landscape, state: FireState, action: Action, by_hand: bool = False
) -> list[Assignment]:
    """Each order as it plays out in the stated weather, or else in another fire that needs it.

    A pin, or an order `by_hand`, is refused if it cannot be begun safely in the stated weather.
    """
    orders = landscape.packed.roster.orders_of(action)
    landscape.check(state, action)
    teller = _Teller(landscape, Ordered.given(landscape.packed, state, orders))
    pins = landscape.packed.roster.pins
    told = [teller.tell(at, order, by_hand or bool(pins[at])) for at, order in enumerate(orders)]
    flying = [at for at, kind in enumerate(landscape.packed.roster.types) if kind.moves == "air"]
    cell_m = landscape.grid.cell_size_m
    return divisions.named(teller.with_safety(told), teller.outlines, flying, cell_m)


def refusal(packed: PackedScenario, state: FireState, order: Order, cause: str) -> str:
    """Ground that the fire only takes later was refused for being unsafe."""
    cells = np.reshape(packed.dispatcher.cells_of(order), (-1, 2)) @ (packed.shape[1], 1)
    return "unsafe" if cause == "overrun" and not np.isin(cells, state.cells).all() else cause


class _Teller:
    def __init__(self, landscape: Landscape, ordered: Ordered) -> None:
        self._landscape, self._packed, self._ordered = landscape, landscape.packed, ordered
        self._state = state = ordered.state
        self._stories = [Story(ordered, draws.stated(self._packed))]
        self._free = landscape.unfought(state, self._stories[0].end.minute)
        self._ahead = ahead = self._free.front.burns[len(state.cells) :]
        cell_m = landscape.grid.cell_size_m
        self.fires = fires.find(state, cell_m, self._places(ahead["cell"]), ahead["minute"])
        self.outlines = outlines.outlines_of(self.fires, self._stories[0].end)

    def tell(self, number: int, order: Order | None, strict: bool) -> Assignment:
        unit, first = self._packed.roster.units[number], int(self._stories[0].first[number])
        if order is None or not (left := list(order.sequence())[first:]):
            why = standby.why(self._packed, self._state, self._free, number)
            # Among orders by hand, no planner has looked for one for this unit.
            unsought = strict and why.cause == "no_gain" and any(self._ordered.deployment.orders)
            return Assignment(unit, None, replace(why, cause="") if unsought else why)
        told = [self._one(number, at, own, strict) for at, own in enumerate(left, first)]
        kept = [own for own in told if own.order]
        if refused := [own for own in told if own.rationale.role == "refused"]:
            return refused[0]
        if not kept:
            return told[0]
        chain = kept[-1]
        for own in kept[-2::-1]:
            chain = replace(own, then=chain)
        return chain

    def _chapters(self, number: int, at: int) -> Iterator[Chapter]:
        for run in range(min(_OTHER_FIRES, int(_SECONDS / self._stories[0].end.work)) + 1):
            if run == len(self._stories):
                self._stories.append(Story(self._ordered, draws.draw(self._packed, _SEED, run)))
            yield self._stories[run].chapters[number, at]

    def _one(self, number: int, at: int, order: Order, strict: bool) -> Assignment:
        unit, kind = self._packed.roster.units[number], self._packed.roster.types[number]
        stated = self._stories[0].chapters[number, at]
        if stated.began is not None and stated.cause in _OFF_DUTY and self._is_held:
            stated = replace(stated, cause="done")
        told = Rationale("working", order.task, stated.cause, unit.pin is not None)
        if strict and kind.moves == "ground" and stated.began is None and stated.cause in REFUSALS:
            cause = refusal(self._packed, self._state, order, stated.cause)
            return Assignment(unit, None, replace(told, role="refused", cause=cause))
        if stated.began is None and stated.cause in ("wind", "dark"):
            return Assignment(unit, None, replace(told, role="unable"))
        chapter = next((one for one in self._chapters(number, at) if one.began is not None), None)
        if chapter is None and stated.cause != "done":
            cut_off = order.task == "direct" and told.cause == "unsafe"
            cause = "no_route" if cut_off else told.cause or "late"
            return Assignment(unit, None, replace(told, role="unable", cause=cause))
        if stated.began is None and stated.cause == "done":
            told = replace(told, role="backup")
        # Where an attack goes in a fire that escapes is no guide to where it would go in the next.
        is_unknown = order.task == "direct" and told.role == "backup"
        if chapter is None or chapter.began is None or is_unknown:
            return Assignment(unit, order, told)

        path = chapter.path or [order.cells[0]]
        dry = kind.refills_at_water and not len(self._packed.water_cells)
        told = self._purpose(
            replace(told, refills_at_base=dry), order, chapter, kind.moves == "air"
        )
        if order.task == "direct" and told.intensity_kw_per_m and kind.moves != "instantly":
            # The unfought fire comes later, and perhaps from elsewhere, than the edge worked.
            told = replace(
                told, intensity_kw_per_m=min(told.intensity_kw_per_m, kind.workable_kw_per_m)
            )
        if order.task not in ("direct", "defend"):
            told = replace(told, anchors=self._anchors(number, order))
        row, col = np.rint(self._state.deployment.places(self._state.minute)[number]).astype(int)
        start = [(int(row), int(col))] if at == self._stories[0].first[number] else []
        return Assignment(
            unit,
            order,
            told,
            start_minute=chapter.began,
            end_minute=chapter.ended and max(chapter.ended, chapter.began),
            path=tuple(path),
            path_minutes=tuple(chapter.minutes),
            route=(*start, *chapter.route, path[0]),
            refill=self._packed.dispatcher.refill(number, path[0]) if kind.moves == "air" else None,
        )

    def with_safety(self, told: list[Assignment]) -> list[Assignment]:
        """Units that stand by get a way out too, if the fire may come to them."""
        state, end = self._state, self._stories[0].end
        types, cell_m = self._packed.roster.types, self._packed.grid.cell_size_m
        walkers = [at for at, kind in enumerate(types) if kind.moves == "ground"]
        if not walkers or not self.fires:
            return told
        rounded = np.rint(state.deployment.places(state.minute)).astype(int)
        here = [(row, col) for row, col in rounded.tolist()]
        work = [own for at in walkers for own in told[at].sequence() if own.order]
        places = [cell for own in work if own.order for cell in (*own.path, own.order.cells[0])]
        places += [here[at] for at in walkers]
        safety = SafetyMap(self._packed, state, end, self._free, places)

        def covered(own: Assignment, at: int) -> Assignment:
            start = state.minute if own.start_minute is None else own.start_minute
            on_edge = bool(own.order and own.order.task == "direct")
            cells: Sequence[Cell] = own.path
            if on_edge and own.path_minutes:
                at_first = _midway(own.path, own.path_minutes, cell_m)
                cells, start = (own.path[at_first],), own.path_minutes[at_first]
            cells = cells or (own.order.cells[:1] if own.order else [here[at]])
            way = safety.way_out(cells, start, own.end_minute or end.minute, on_edge)
            own = replace(own, then=own.then and covered(own.then, at))
            if way is None or not (own.order or way.zone.minutes_away):
                return own
            return replace(own, escape=way.route, safety_zone=way.zone, trigger=way.trigger)

        return [covered(own, at) if at in walkers else own for at, own in enumerate(told)]

    def _purpose(self, told: Rationale, order: Order, chapter: Chapter, flies: bool) -> Rationale:
        is_direct, began = order.task == "direct", chapter.began or 0.0
        follows_path = is_direct or order.task in ("protect", "defend")
        if is_direct and not flies and chapter.minutes:
            lead = leading(chapter.path, self._packed.grid.cell_size_m)
            path, minutes = [chapter.path[n] for n in lead], [chapter.minutes[n] for n in lead]
            chapter = replace(chapter, path=path, minutes=minutes)
        jump = math.inf if flies else divisions.JUMP_M / self._packed.grid.cell_size_m
        path = list(divisions.opening(chapter.path, chapter.minutes, jump)) * follows_path
        cells = np.array(path or rasterise(course(order)))
        met = self._ahead[np.isin(self._ahead["cell"], cells @ (self._packed.shape[1], 1))]
        told = replace(
            told,
            intensity_kw_per_m=float(np.median(met["intensity"])) if len(met) else None,
            lead_minutes=max(float(met["minute"].min()) - began, 0.0) if len(met) else None,
            then_attack=order.then_attack,
            place=None if is_direct else self._place_near(cells.mean(axis=0)),
        )
        if not self.fires:
            return told
        outline = first = last = outlines.nearest(self.outlines, cells[0])
        far = -1
        if is_direct:  # The fire grows under it, and it may end with odd jobs anywhere.
            far = int(np.hypot(*(cells - cells[0]).T).argmax())
            reached = chapter.minutes[far] if path and chapter.minutes else began
            first, last = outline.at(began), outline.at(reached)
        down, right = last.facing(cells)
        side_deg = math.degrees(math.atan2(right, -down)) + self._landscape.grid.up_azimuth_deg
        place, fire = told.place, outline.fire
        if not (place or (order.roving and is_direct)):  # A roving attack names its own places.
            place = self._place_behind(fire, fire.bearing(cells.mean(axis=0)))
        return replace(
            told,
            part=first.part(cells[0]),
            last_part=last.part(cells[far]),
            side_deg=side_deg if math.hypot(down, right) >= _ONE_SIDED else None,
            place=place,
        )

    def _anchors(self, number: int, order: Order) -> tuple[Anchor, Anchor]:
        cells = self._packed.dispatcher.cells_of(order)
        if order.task == "protect" or (len(order.cells) > 2 and order.cells[0] == order.cells[-1]):
            return "ring", "ring"
        return self._anchor(number, cells[0], cells), self._anchor(number, cells[-1], cells)

    def _anchor(self, number: int, end: Cell, own: list[Cell]) -> Anchor:
        reach = max(round(_ANCHOR_M / self._packed.grid.cell_size_m), 1)
        rows, cols = self._packed.shape
        down, right = (
            np.arange(max(at - reach, 0), min(at + reach + 1, n))
            for at, n in zip(end, (rows, cols), strict=True)
        )
        near = (down[:, None] * cols + right).reshape(-1)
        traits, fought = self._packed.map.ground["traits"][near], self._stories[0].end
        lines = np.setdiff1d(
            np.concatenate([self._state.line_cells, self._planned]), np.array(own) @ (cols, 1)
        )
        found: dict[Anchor, bool] = {
            "black": bool(np.isin(near, self._state.cells).any()),
            "water": bool((traits & (r.WATER | r.BURNS) == r.WATER).any()),
            "road": bool((traits & r.ROAD).any()),
            "bare": bool((traits & (r.BURNS | r.TOWN) == 0).any()),
            "line": bool(np.isin(near, lines).any()),
        }
        others = fought.front.marks["cell"][fought.front.marks["unit"] != number]
        found["line"] |= bool(np.isin(near, others).any())
        later: Anchor = "black" if np.isin(near, fought.cells).any() else "open"
        return next((anchor for anchor, there in found.items() if there), later)

    @cached_property
    def _is_held(self) -> bool:
        return not len(self._stories[0].end.open_rays)

    @cached_property
    def _planned(self) -> Ints:
        return np.asarray(self._ordered.schedule.steps["cell"])

    def _place_near(self, cell: Floats) -> str | None:
        found = [(math.dist(middle, cell), name) for name, middle, _ in self._named_places]
        near = min(found, default=(math.inf, ""))
        return near[1] if near[0] * self._landscape.grid.cell_size_m < 700 else None

    def _place_behind(self, fire: fires.SeparateFire, bearing: float) -> str | None:
        """The most valuable place in that direction that the unfought fire reaches."""
        found = [
            (threatened, name)
            for name, middle, threatened in self._named_places
            if threatened and math.cos(fire.bearing(middle) - bearing) > math.cos(_SHIELD_RAD)
        ]
        return max(found)[1] if found else None

    @cached_property
    def _named_places(self) -> list[tuple[str, Floats, float]]:
        """Each with its middle, and with its worth if the unfought fire reaches it."""
        stakes, reached = self._packed.stakes, np.zeros(self._packed.shape, bool)
        reached.flat[self._ahead["cell"]] = True
        named = zip(self._landscape.scenario.values.places, stakes.place_cells, strict=True)
        return [
            (
                place.name,
                self._places(own).mean(axis=0),
                reached.flat[own].any() * (1 + stakes.worth.flat[own].sum()),
            )
            for place, own in named
            if len(own)
        ]

    def _places(self, cells: Ints) -> Floats:
        return np.column_stack(np.divmod(cells, self._packed.shape[1])).astype(float)


def _midway(path: Sequence[Cell], minutes: Sequence[float], cell_m: float) -> int:
    """Where an attack is, halfway through the first hour on the stretch that its order names."""
    lead = leading(path, cell_m)
    early = [at for at in lead if minutes[at] <= minutes[lead[0]] + 60]
    return early[len(early) // 2]
