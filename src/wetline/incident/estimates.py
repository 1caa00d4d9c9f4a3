"""What runs add up to, and how sure that is. Intervals are at 95 %."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import stdtrit

from wetline._arrays import Bools, Floats

if TYPE_CHECKING:
    from wetline.landscape.stakes import Totals

AMOUNTS = ("burned_ha", "loss", "people", "buildings")
CHANCES = ("contained", "crews_caught")
MEASURES = (*AMOUNTS, *CHANCES)
_Z = 1.959964


@dataclass(frozen=True, slots=True, eq=False)
class Outcomes:
    """How each run ended. Every array has the shape (runs,)."""

    burned_ha: Floats
    loss: Floats
    people: Floats
    buildings: Floats
    contained: Bools
    reached_edge: Bools
    crews_caught: Bools  # Dangerous fire has reached a ground unit.
    threatened: Floats  # the part of the loss that is charged for what would burn next
    exposure_hours: Floats
    resource_hours: Floats

    @classmethod
    def of(cls, totals: Sequence[Totals]) -> Outcomes:
        names = [field.name for field in fields(cls)]
        return cls(*(np.array([getattr(total, name) for total in totals]) for name in names))

    @property
    def worst_tenth(self) -> float:
        """The mean loss of the tenth of the runs that lose most."""
        return float(np.sort(self.loss)[-max(len(self.loss) // 10, 1) :].mean())

    def spread(self, measure: str) -> dict[str, float]:
        """The mean, and the 10th, 50th and 90th percentiles between runs."""
        values = getattr(self, measure)
        p10, p50, p90 = np.percentile(values, [10, 50, 90]).tolist()
        return {"mean": float(values.mean()), "p10": p10, "p50": p50, "p90": p90}


@dataclass(frozen=True, slots=True)
class Estimate:
    """A mean or a chance, with the interval left by the limited number of runs.

    The interval says nothing of errors in the model or its data.
    """

    mean: float
    low: float
    high: float

    @property
    def is_clear(self) -> bool:
        """Whether the interval leaves out zero."""
        return self.low > 0 or self.high < 0


@dataclass(frozen=True, slots=True)
class Effect:
    """One measure under two responses to the same fires. `change` is after minus before."""

    before: Estimate
    after: Estimate
    change: Estimate


def effects(before: Outcomes, after: Outcomes) -> dict[str, Effect]:
    """An effect for each of `MEASURES`. Run i of both must have had the same weather."""
    found = {name: _on_amount(getattr(before, name), getattr(after, name)) for name in AMOUNTS}
    return found | {
        name: _on_chance(getattr(before, name), getattr(after, name)) for name in CHANCES
    }


def mean_of(values: Floats, least: float = -math.inf) -> Estimate:
    """Student's interval, from two or more values."""
    mean, count = float(values.mean()), len(values)
    half = float(stdtrit(count - 1, 0.975) * values.std(ddof=1) / math.sqrt(count))
    return Estimate(mean, max(mean - half, least), mean + half)


def chance_of(events: Bools) -> Estimate:
    """Wilson's interval, which keeps a width when an event always or never occurs."""
    share, weight = float(events.mean()), _Z**2 / len(events)
    centre = (share + weight / 2) / (1 + weight)
    half = math.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    return Estimate(share, centre - half if share > 0 else 0.0, centre + half if share < 1 else 1.0)


def _on_amount(before: Floats, after: Floats) -> Effect:
    """The runs may miss the rare fire that gets away, so three more such are allowed for."""
    unseen = min(3 / len(before), 1.0) * max(float((before - after).mean()), 0.0)
    own, change = (
        replace(one, high=one.mean + math.hypot(one.high - one.mean, unseen))
        for one in (mean_of(after, 0.0), mean_of(after - before))
    )
    return Effect(mean_of(before, 0.0), own, change)


def _on_chance(before: Bools, after: Bools) -> Effect:
    """The change has Bonett and Price's adjusted interval for paired proportions."""
    count = len(before) + 2
    won, lost = (int((a & ~b).sum() + 1) / count for a, b in ((after, before), (before, after)))
    half = _Z * math.sqrt((won + lost - (won - lost) ** 2) / count)
    change = float(after.mean() - before.mean())
    interval = Estimate(change, max(won - lost - half, -1.0), min(won - lost + half, 1.0))
    return Effect(chance_of(before), chance_of(after), interval)
