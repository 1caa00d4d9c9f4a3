"""An experiment's runs as tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property

import pandas as pd

from wetline.study.design import Competitor, Experiment, Study, show
from wetline.study.episode import EpisodeResult

FACTORS = ("grid", "k", "teams", "rate", "scenario")
COLUMNS = (
    *("experiment", *FACTORS, "replicate", "label", "planner", "parameters"),
    *("budget_seconds", "budget_iterations", "clock", "improvement"),
    *(field.name for field in fields(EpisodeResult)),
)
_AXES = {"size": "k", "branching": "teams", "horizon": "rate"}


@dataclass(frozen=True, eq=False)
class Results:
    """`rows` has one entry for each stored run, failed ones included."""

    experiment: Experiment
    rows: list[dict[str, object]]

    @classmethod
    def of(cls, study: Study, outcomes: Mapping[str, EpisodeResult]) -> list[Results]:
        return [cls(each, list(_rows(each, study.seed, outcomes))) for each in study.experiments]

    @property
    def factors(self) -> list[str]:
        return list(self.experiment.cases[0].factors)

    @property
    def axis(self) -> str:
        """The factor under study. Each combination of the others gets a panel and models."""
        varied, wanted = self.experiment.varied, _AXES.get(self.experiment.reproduces or "")
        return wanted if wanted in varied else (varied or self.factors[:2][::-1])[0]

    @property
    def panel_factors(self) -> list[str]:
        return [name for name in self.experiment.varied if name != self.axis]

    @property
    def rivals(self) -> tuple[Competitor, ...]:
        """Every contender but the baseline."""
        return self.experiment.contenders[1:]

    @cached_property
    def failures(self) -> dict[str, list[str]]:
        """The error of each failed run, by label."""
        found: dict[str, list[str]] = {}
        for row in self.rows:
            if row["error"] is not None:
                found.setdefault(str(row["label"]), []).append(str(row["error"]))
        return found

    @cached_property
    def runs(self) -> pd.DataFrame:
        """The runs on fires that every contender has met, indexed by factors and replicate."""
        frame = pd.DataFrame(self.rows, columns=COLUMNS).set_index([*self.factors, "replicate"])
        met = frame.groupby(level=frame.index.names)["label"].transform("size")
        frame = frame[met.to_numpy() == len(self.experiment.contenders)]
        return frame.astype({"improvement": float, "cost": float})

    @cached_property
    def gains(self) -> pd.DataFrame:
        """Improvement, with a row for each fire and a column for each rival that never failed.

        A planner may fail on just the hardest fires, so its other runs would flatter it.
        """
        sound = [rival.label for rival in self.rivals if rival.label not in self.failures]
        if self.experiment.contenders[0].label in self.failures:
            sound = []
        return (
            self.runs.pivot(columns="label", values="improvement").reindex(columns=sound).dropna()
        )

    @cached_property
    def families(self) -> pd.DataFrame:
        """Like `gains`, with the contenders of one entry in the study file averaged."""
        labels: dict[str, list[str]] = {}
        for rival in self.rivals:
            labels.setdefault(rival.family, []).append(rival.label)
        means = {
            family: self.gains[members].mean(axis=1)
            for family, members in labels.items()
            if set(members) <= set(self.gains)
        }
        return pd.DataFrame(means, index=self.gains.index)


def split(frame: pd.DataFrame, factors: list[str]) -> Iterator[tuple[str, pd.DataFrame]]:
    """The rows for each combination of `factors`, with a title such as "k = 8, teams = 4"."""
    for values, part in frame.groupby(level=factors, sort=False) if factors else [((), frame)]:
        levels = values if isinstance(values, tuple) else (values,)
        pairs = zip(factors, levels, strict=True)
        yield ", ".join(f"{name} = {show(value)}" for name, value in pairs), part


def improvement(cost: float | None, baseline: float | None) -> float | None:
    """The percentage of the baseline's cost on the same fire that was saved, if there is one."""
    if cost is None or baseline is None:
        return None
    if baseline == 0:
        return 0.0 if cost == 0 else None
    return 100 * (1 - cost / baseline)


def _rows(
    experiment: Experiment, seed: int, outcomes: Mapping[str, EpisodeResult]
) -> Iterator[dict[str, object]]:
    baseline = None
    for trial in experiment.trials(seed):
        contender, outcome = trial.contender, outcomes.get(trial.key)
        if contender is experiment.contenders[0]:
            baseline = outcome.cost if outcome else None
        if outcome is not None:
            yield {
                "experiment": experiment.name,
                **trial.case.factors,
                "replicate": trial.replicate,
                "label": contender.label,
                "planner": contender.planner,
                "parameters": " ".join(f"{k}={show(v)}" for k, v in contender.parameters),
                "budget_seconds": contender.budget.seconds,
                "budget_iterations": contender.budget.iterations,
                "clock": contender.budget.clock,
                "improvement": improvement(outcome.cost, baseline),
                **vars(outcome),
            }
