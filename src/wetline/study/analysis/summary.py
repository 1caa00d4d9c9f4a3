"""Everything that a study has found so far."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from wetline.study.analysis.findings import Finding, findings
from wetline.study.analysis.results import Results
from wetline.study.design import Study
from wetline.study.episode import EpisodeResult
from wetline.study.initial_fires import Column, censuses
from wetline.study.store import RunStore


@dataclass(frozen=True, slots=True)
class Summary:
    study: Study
    results: list[Results]
    columns: dict[tuple[str, int], Column]  # of Tables 1 and 2, by grid and k
    findings: list[Finding]
    planned: int
    stored: int
    versions: list[str]
    outdated: Counter[str]  # by planner, the runs that other code made than is installed

    @classmethod
    def of(cls, study: Study, store: RunStore) -> Summary:
        outcomes, taken = store.read(EpisodeResult), store.read(Column)
        results = Results.of(study, outcomes)
        columns = {(c.grid, c.k): taken[c.key] for c in censuses(study) if c.key in taken}
        verdicts = findings(results, columns)
        trials = study.trials()
        stored, codes = [trial for trial in trials if trial.key in outcomes], store.codes()
        outdated = Counter(run.contender.planner for run in stored if codes[run.key] != run.code)
        counts = len(trials), len(stored)
        return cls(study, results, columns, verdicts, *counts, store.versions(), outdated)

    @property
    def has_failures(self) -> bool:
        return any(results.failures for results in self.results)

    @property
    def warnings(self) -> list[str]:
        found = [text for results in self.results for text in _warnings(results)]
        if self.stored < self.planned:
            found.append(
                f"The study is unfinished: {self.stored:,} of {self.planned:,} runs are stored. "
                "Only fires that every planner has met are counted."
            )
        if self.outdated:
            flags = " ".join(f"--redo {name}" for name in self.outdated)
            found.append(
                f"{self.outdated.total():,} runs were made by other code than is installed now, "
                f"which may give other results. To make them again, add {flags}"
            )
        return found


def _warnings(results: Results) -> Iterator[str]:
    name = results.experiment.name
    for label, errors in results.failures.items():
        tried = sum(row["label"] == label for row in results.rows)
        yield (
            f"{name}: {label} failed in {len(errors):,} of {tried:,} runs, so it has no overall "
            f"mean. Most often: {Counter(errors).most_common(1)[0][0]}"
        )
    runs = results.runs
    if not results.failures and (lost := runs.index[runs["improvement"].isna()].nunique()):
        yield (
            f"{name}: {lost:,} fires are left out of the improvements, since the baseline lost "
            "nothing on them and another planner did. Compare the mean costs."
        )
