"""What the parameters that were given several values do to a planner."""

from __future__ import annotations

from typing import NamedTuple

import pandas as pd

from wetline.incident.estimates import Estimate, mean_of
from wetline.study.analysis import models
from wetline.study.analysis.results import Results
from wetline.study.design import show


class SweepGain(NamedTuple):
    """The gain from changing one parameter, averaged over the values of the others."""

    parameter: str
    before: str
    after: str
    gain: Estimate


class Sweep(NamedTuple):
    family: str
    changes: list[SweepGain]
    tests: list[models.FTest]


def sweeps(results: Results) -> list[Sweep]:
    """One for each planner that has lists of values and never failed."""
    swept = dict.fromkeys(rival.family for rival in results.rivals if rival.swept)
    return [_sweep(results, family) for family in swept if family in results.families]


def _sweep(results: Results, family: str) -> Sweep:
    members = [rival for rival in results.rivals if rival.family == family]
    gains = results.gains[[member.label for member in members]]
    values = pd.DataFrame([{k: show(v) for k, v in member.swept} for member in members])
    changes = []
    for name, column in values.items():
        means = {v: gains.loc[:, (column == v).to_numpy()].mean(axis=1) for v in column.unique()}
        first, *others = means
        changes += [
            SweepGain(name, first, other, mean_of((means[other] - means[first]).to_numpy()))
            for other in others
        ]
    return Sweep(family, changes, models.factorial(gains, values.nunique().to_dict()))
