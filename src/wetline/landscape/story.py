"""What each unit does under its orders in one fire."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from wetline.landscape import draws
from wetline.landscape.play import Ordered
from wetline.model.state import Cell
from wetline.suppression import records as u
from wetline.suppression.causes import NAMES


@dataclass(slots=True)
class Chapter:
    """One order of one unit. It has no `began` if no work was done on it."""

    began: float | None = None
    ended: float | None = None
    cause: str = ""
    route: list[Cell] = field(default_factory=list)
    path: list[Cell] = field(default_factory=list)
    minutes: list[float] = field(default_factory=list)  # when each cell of the path was done


class Story:
    """`chapters` is by the unit's number and the order's place in its sequence."""

    def __init__(self, ordered: Ordered, drawn: draws.Draw) -> None:
        state, schedule, cols = ordered.state, ordered.schedule, ordered.state.shape[1]
        self.end, trail = ordered.follow(
            drawn, max(ordered.packed.scenario.end_minute, state.minute)
        )
        self.chapters: dict[tuple[int, int], Chapter] = defaultdict(Chapter)
        jobs, marks = ordered.deployment.units.jobs, self.end.front.marks[len(state.front.marks) :]
        self.first = schedule.stages["order"][schedule.first + np.maximum(jobs["stage"], 0)]
        for number, first in enumerate(self.first.tolist()):
            chapter, own = self.chapters[number, first], marks[marks["unit"] == number]
            if jobs["stage"][number] >= 0 and jobs["began"][number] >= 0:
                chapter.began = state.minute
            turns = [(state.minute, chapter)]
            for minute, _, order, activity, cell in trail[trail["unit"] == number].tolist():
                if activity == u.IDLE and self.chapters[number, order] is not chapter:
                    chapter.cause, chapter.ended = NAMES[cell], minute
                    chapter = self.chapters[number, order]
                    turns.append((minute, chapter))
                elif activity == u.BUILD and chapter.began is None:
                    chapter.began, chapter.path = minute, [divmod(cell, cols)]
                elif activity == u.TRAVEL and chapter.began is None:
                    chapter.route.append(divmod(cell, cols))
            chapter.cause = NAMES[self.end.deployment.units.jobs["cause"][number]]
            which = np.searchsorted([minute for minute, _ in turns[1:]], own["minute"])
            for at, (_, chapter) in enumerate(turns):
                if len(done := own[which == at]):
                    firsts = done[np.sort(np.unique(done["cell"], return_index=True)[1])]
                    chapter.path = [divmod(cell, cols) for cell in firsts["cell"].tolist()]
                    chapter.minutes = firsts["minute"].tolist()
                    chapter.ended = float(done["minute"][-1])
