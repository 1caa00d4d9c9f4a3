"""Results as rows of text, for the page and the terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import pandas as pd

from wetline.incident.estimates import mean_of
from wetline.planners.paired import ratio
from wetline.study.analysis import models
from wetline.study.analysis.results import Results, split
from wetline.study.analysis.summary import Summary
from wetline.study.analysis.sweeps import sweeps
from wetline.study.analysis.verdicts import interval, p_value
from wetline.study.design import Competitor, show
from wetline.study.initial_fires import PUBLISHED

_NOTHING = "–"
_OVERALL = ("Runs", "Improvement, %", "Decision, ms", "Iterations")
_MEASURES = (*_OVERALL, "Mean cost", "Cost ÷ baseline's")
_FEWEST_FOR_MODELS = 3  # fires at each level


class StudyTable(NamedTuple):
    title: str
    headers: Sequence[str]
    rows: list[list[str]]
    words: int = 1  # how many of the first columns hold words, not numbers


def design(results: Results) -> str:
    """The settings, and how many fires were run in each."""
    cases = [case.factors for case in results.experiment.cases]
    levels = {name: dict.fromkeys(show(case[name]) for case in cases) for name in results.factors}
    said = "; ".join(f"{name} = {', '.join(values)}" for name, values in levels.items())
    fires = [runs.index.nunique() for _, runs in split(results.runs, results.factors)]
    fewest, most = min(fires) if len(fires) == len(cases) else 0, max(fires, default=0)
    count = f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"
    return f"Settings: {said}. Fires in each: {count}."


def overview(results: Results) -> StudyTable:
    """Each contender over all settings. Costs are left out, as their scale differs between them."""
    rows = []
    for contender in results.experiment.contenders:
        cells = _measures(results, results.runs, contender)
        if errors := results.failures.get(contender.label):
            cells[1:] = _failed(len(errors))
        rows.append([contender.label, _budget(contender), *cells[: len(_OVERALL)]])
    return StudyTable("All settings", ("Planner", "Budget", *_OVERALL), rows, 2)


def settings(results: Results) -> StudyTable:
    rows = [
        [name, contender.label, *_measures(results, runs, contender)]
        for name, runs in split(results.runs, results.experiment.varied or results.factors)
        for contender in results.experiment.contenders
    ]
    return StudyTable("Each setting", ("Setting", "Planner", *_MEASURES), rows, 2)


def differences(results: Results) -> list[StudyTable]:
    """Paired intervals between planners, and for each parameter with a list of values."""
    gains, found = results.families, []
    if len(gains) < 2:
        return []
    pairs = [
        [f"{b} − {a}", interval(mean_of((gains[b] - gains[a]).to_numpy()))]
        for a, b in combinations(gains, 2)
    ]
    if pairs:
        found.append(
            StudyTable(f"Paired differences on {len(gains):,} fires", ("", "Points"), pairs)
        )
    for sweep in sweeps(results):
        rows = [[c.parameter, f"{c.before} → {c.after}", interval(c.gain)] for c in sweep.changes]
        found.append(StudyTable(f"Parameters of {sweep.family}", ("", "Change", "Points"), rows, 2))
    return found


def statistics(results: Results) -> Iterator[StudyTable]:
    """The article's models, for each panel of the plot."""
    if results.families.empty:
        return
    axis = results.axis
    for panel, gains in split(results.families, results.panel_factors):
        counts = gains.index.get_level_values(axis).value_counts()
        if counts.min() < _FEWEST_FOR_MODELS:
            continue
        where = f", {panel}" if panel else ""
        if tests := models.anova(gains, axis):
            yield _tests(f"Analysis of variance{where}", tests)
        if len(counts) > 1:
            yield _terms(f"Additive effects{where}", models.additive(gains, axis))
        if len(counts) > 1 and axis != "scenario":
            yield _terms(f"Regression{where}", models.regression(gains, axis))
    if len(results.families) >= _FEWEST_FOR_MODELS:
        for sweep in sweeps(results):
            yield _tests(f"Parameters of {sweep.family}, with Holm's correction", sweep.tests)


def initial_fires(summary: Summary) -> StudyTable:
    rows = []
    for (grid, k), column in summary.columns.items():
        pairs = zip(column, PUBLISHED[grid, k], (".1f", "d", ".1f", "d"), strict=False)
        rows.append([f"Grid {grid}, k = {k}", *(f"{a:{form}} ({b})" for a, b, form in pairs)])
    headers = ("", "Mean cells burning", "Most", "Mean fuel of burning cells", "Unburnt fuel")
    title = f"{summary.study.initial_fires:,} fires each, with the article's figure in brackets"
    return StudyTable(title, headers, rows)


def parameters(results: Results) -> list[str]:
    """What each label stands for, where it is not just a planner with its defaults."""
    found = {}
    for each in results.experiment.contenders:
        fixed = [f"{k} = {show(v)}" for k, v in each.parameters if (k, v) not in each.swept]
        if fixed or each.family != each.planner:
            given = f" with {', '.join(fixed)}" if fixed else ""
            found[each.family] = f"“{each.family}” is the planner {each.planner}{given}."
    return list(found.values())


def _measures(results: Results, runs: pd.DataFrame, contender: Competitor) -> list[str]:
    first = results.experiment.contenders[0]
    own, baseline = (runs[runs["label"] == each.label] for each in (contender, first))
    count = f"{len(own):,}"
    if failed := int(own["error"].notna().sum()):
        return [count, *_failed(failed)]
    if own.empty:
        return [count, *[_NOTHING] * 5]
    gain = share = _NOTHING
    if contender is first:
        gain = "baseline"
    elif baseline["error"].notna().any():
        gain = "the baseline failed"
    else:
        if len(gains := own["improvement"].dropna()) > 1:
            gain = interval(mean_of(gains.to_numpy()))
        if len(own) > 1 and baseline["cost"].sum() > 0:
            found = ratio(own["cost"], baseline["cost"])
            share = f"{found.value:.2f} [{max(found.low, 0):.2f}, {found.high:.2f}]"
    effort = f"{1000 * own['mean_seconds'].mean():,.1f}", _amount(own["mean_iterations"].mean())
    return [count, gain, *effort, _amount(own["cost"].mean()), share]


def _failed(runs: int) -> list[str]:
    return [f"failed in {runs:,} run{'s' * (runs != 1)}", *[_NOTHING] * 4]


def _amount(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _budget(contender: Competitor) -> str:
    budget, limits = contender.budget, []
    if budget.seconds:
        limits.append(f"{budget.seconds:g} s{' of CPU' * (budget.clock == 'cpu')}")
    if budget.iterations:
        limits.append(f"{budget.iterations:,} iterations")
    return " or ".join(limits)


def _terms(title: str, terms: list[models.Term]) -> StudyTable:
    rows = [[term.name, interval(term.estimate, 2), p_value(term.p)] for term in terms]
    return StudyTable(title, ("Term", "Points", "p"), rows)


def _tests(title: str, tests: list[models.FTest]) -> StudyTable:
    rows = [[t.name, f"{t.f:.2f}", f"{t.df:.1f}, {t.error_df:.1f}", p_value(t.p)] for t in tests]
    return StudyTable(title, ("Effect", "F", "Degrees of freedom", "p"), rows)
