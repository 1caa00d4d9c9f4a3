"""The questions that findings put to one experiment's results."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from wetline.incident.estimates import Estimate, mean_of
from wetline.study.analysis import models
from wetline.study.analysis.results import Results
from wetline.study.analysis.verdicts import FEWEST_FIRES
from wetline.study.design import show

Measured = tuple[str, Estimate]


class NoEvidenceError(Exception):
    """The study cannot answer the question. The message says why."""


@dataclass(frozen=True)
class Evidence:
    """Planners go by their labels in the study file."""

    results: Results
    where: dict[str, Any] = field(default_factory=dict)

    def at(self, **levels: object) -> Evidence:
        return replace(self, where=self.where | levels)

    def levels(self, factor: str, fewest: int = 2) -> list[Any]:
        found = sorted(self.fires().index.unique(factor))
        if len(found) < fewest:
            raise NoEvidenceError(f"the experiment does not vary {factor}")
        return found

    def variants(self, label: str) -> list[str]:
        """The labels of the contenders that `label` stands for."""
        found = [each.label for each in self.results.rivals if label in (each.family, each.label)]
        if not found:
            raise NoEvidenceError(f"the experiment has no planner labelled {label}")
        return found

    def fires(self, *labels: str) -> pd.DataFrame:
        """The improvement of each of `labels` on each fire."""
        cases = self.results.experiment.cases
        if not any(self.where.items() <= case.factors.items() for case in cases):
            raise NoEvidenceError(f"the experiment has no setting{self._place}")
        frame = self.results.gains.assign(**self.results.families)
        for label in labels:
            if self.variants(label) and label not in frame:
                raise NoEvidenceError(f"{label} or the baseline failed in some runs")
        for factor, level in self.where.items():
            frame = frame[frame.index.get_level_values(factor) == level]
        if len(frame) < FEWEST_FIRES:
            raise NoEvidenceError(f"it takes {FEWEST_FIRES} fires{self._place}, not {len(frame)}")
        return frame[list(labels)]

    def gap(self, first: str, second: str) -> Measured:
        """The mean of the first's improvement less the second's, fire by fire."""
        return f"{first} − {second}{self._place}", mean_of(self._gaps(first, second).to_numpy())

    def trend(self, factor: str, first: str, second: str | None = None) -> Measured:
        """How a planner's improvement, or its lead over another, changes with `factor`."""
        values = self._gaps(first, second) if second else self.fires(first)[first]
        lowest, *_, highest = map(show, self.levels(factor))
        if len(values) < FEWEST_FIRES * 2:
            raise NoEvidenceError(f"a trend takes {2 * FEWEST_FIRES} fires, not {len(values)}")
        what = f"{first} − {second}" if second else first
        span = f"from {factor} = {lowest} to {highest}"
        return f"{what} {span}{self._place}", models.trend(values, factor)

    def tail(self, first: str, second: str) -> Measured:
        fires = self.fires(first, second)
        if len(fires) < 5 * FEWEST_FIRES:
            raise NoEvidenceError(f"a tail takes {5 * FEWEST_FIRES} fires, not {len(fires)}")
        gap = models.tail_gap(fires[first], fires[second])
        return f"10th percentiles, {first} − {second}", gap

    def budget_used(self, label: str) -> Measured:
        """The percentage of its time limit that the mean decision took."""
        self.fires(label)
        runs = self.results.runs[self.results.runs["label"].isin(self.variants(label))]
        if runs["budget_seconds"].isna().any():
            raise NoEvidenceError(f"{label} has no time limit here")
        used = np.asarray(100 * runs["mean_seconds"] / runs["budget_seconds"], float)
        return f"% of the time limit used{self._place}", mean_of(used)

    def _gaps(self, first: str, second: str) -> pd.Series:
        fires = self.fires(first, second)
        return fires[first] - fires[second]

    @property
    def _place(self) -> str:
        levels = ", ".join(f"{factor} = {show(level)}" for factor, level in self.where.items())
        return f" at {levels}" if levels else ""
