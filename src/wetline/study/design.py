"""What a study consists of, and the runs that follow from it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wetline.model.problem import Problem
from wetline.planners import Budget, Planner, planner
from wetline.planners.parameters import Value
from wetline.study import fingerprint
from wetline.study.cases import Case, ScenarioCase

Settings = tuple[tuple[str, Value], ...]


@dataclass(frozen=True)
class Competitor:
    """A planner with its budget and parameters.

    `family` is the label in the study file. A parameter with a list of values makes a contender
    for each, and `swept` holds the values that tell them apart.
    """

    family: str
    planner: str
    budget: Budget
    parameters: Settings = ()
    swept: Settings = ()

    @cached_property
    def label(self) -> str:
        return " ".join([self.family, *(f"{name}={show(value)}" for name, value in self.swept)])

    @cached_property
    def key(self) -> str:
        return json.dumps(
            [self.planner, asdict(self.budget), dict(self.parameters)], sort_keys=True
        )

    def build(self, problem: Problem, seed: int) -> Planner[Any]:
        options: dict[str, Any] = asdict(self.budget) | dict(self.parameters)
        return planner(self.planner, problem, seed=seed, **options)


@dataclass(frozen=True, slots=True)
class Trial:
    """One contender against one fire. Every contender meets the same fires."""

    case: Case
    contender: Competitor
    seed: int
    replicate: int

    @property
    def key(self) -> str:
        """All that decides the outcome, so that equal runs are made once and others never mix."""
        return f"{self.seed} {self.replicate} {self.case.key} {self.contender.key}"

    @property
    def code(self) -> str:
        """The fingerprint of the installed code that would make this run."""
        return fingerprint.of_planner(self.contender.planner, isinstance(self.case, ScenarioCase))


@dataclass(frozen=True, slots=True)
class Experiment:
    """Every contender on `runs` fires in every case. The first contender is the baseline."""

    name: str
    cases: tuple[Case, ...]
    contenders: tuple[Competitor, ...]
    runs: int
    reproduces: str | None = None

    @property
    def varied(self) -> list[str]:
        """The factors that differ between cases."""
        factors = [case.factors for case in self.cases]
        return [name for name in factors[0] if len({each[name] for each in factors}) > 1]

    def trials(self, seed: int) -> Iterator[Trial]:
        for replicate in range(self.runs):
            for case in self.cases:
                for contender in self.contenders:
                    yield Trial(case, contender, seed, replicate)


@dataclass(frozen=True, slots=True)
class Study:
    title: str
    seed: int
    experiments: tuple[Experiment, ...]
    initial_fires: int = 0  # for each column of the article's Tables 1 and 2

    def trials(self) -> list[Trial]:
        """Each run once, replicate by replicate, so that a study cut short is still balanced."""
        placed = [
            (trial.replicate / experiment.runs, trial)
            for experiment in self.experiments
            for trial in experiment.trials(self.seed)
        ]
        placed.sort(key=lambda pair: pair[0])
        return list({trial.key: trial for _, trial in placed}.values())


def stream(*name: object) -> np.random.Generator:
    """Random numbers that depend on `name` alone, on any machine."""
    return np.random.default_rng(int.from_bytes(hashlib.sha256(repr(name).encode()).digest()))


def show(value: object) -> str:
    """A value as the study file spells it."""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:g}" if isinstance(value, float) else str(value)
