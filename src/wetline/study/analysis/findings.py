"""The article's findings, each with the test that decides it.

The article's MO is `milp` here, and `mcts-double` is the search with twice the budget.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from wetline.incident.estimates import Estimate, mean_of
from wetline.study.analysis import models
from wetline.study.analysis.evidence import Evidence, NoEvidenceError
from wetline.study.analysis.results import Results
from wetline.study.analysis.sweeps import sweeps
from wetline.study.analysis.verdicts import (
    ALPHA,
    MARGIN,
    Judgement,
    Verdict,
    above,
    below,
    every,
    judge,
    p_value,
    similar,
)
from wetline.study.initial_fires import PUBLISHED, Column

TABLE_PERCENT = 4.0
_METHODS = ("fw", "mcts", "milp")


class Finding(NamedTuple):
    source: str
    claim: str
    verdict: Verdict
    evidence: str


class _Claim(NamedTuple):
    source: str
    part: str
    text: str
    test: Callable[[Evidence], Judgement]


def _no_interaction(e: Evidence) -> Judgement:
    """Significance contradicts it. To confirm it, each planner's lead must hardly move with k."""
    panels = [e.at(teams=teams) for teams in e.levels("teams", fewest=1)]
    p_values, steady = [], []
    for panel in panels:
        gains = panel.fires(*_METHODS)
        leads = gains.sub(gains.mean(axis=1), axis=0)
        for k in panel.levels("k"):
            at_k = (leads - leads.mean()).loc[panel.at(k=k).fires().index]
            steady += [similar(name, mean_of(at_k[name].to_numpy())).verdict for name in at_k]
        p_values.append(models.anova(gains, "k")[-1].p)
    p = min(min(p_values) * len(panels), 1.0)
    evidence = f"planner × k, corrected for {len(panels)} models: p {_equals(p)}"
    return judge(set(steady) == {Verdict.CONFIRMED}, p < ALPHA, evidence)


def _parameters_interact(e: Evidence) -> Judgement:
    e.fires("mcts")
    tests = [test for sweep in sweeps(e.results) if sweep.family == "mcts" for test in sweep.tests]
    if not (pairs := [test for test in tests if " × " in test.name]):
        raise NoEvidenceError("mcts has fewer than two parameters with lists of values")
    best = min(pairs, key=lambda test: (test.p, -test.f))
    return judge(best.p < ALPHA, False, f"strongest pair, {best.name}: p {_equals(best.p)}")


def _equals(p: float) -> str:
    text = p_value(p)
    return text if text.startswith("<") else f"= {text}"


# fmt: off
_CLAIMS = (
    _Claim("Figure 7", "size", "MO's mean solution time is well below its limit (under half)",
           lambda e: below(*e.budget_used("milp"), 50)),
    _Claim("Figure 8", "size", "MCTS beats FW",
           lambda e: above(*e.gap("mcts", "fw"))),
    _Claim("Figure 8", "size", "MO beats FW",
           lambda e: above(*e.gap("milp", "fw"))),
    _Claim("Figure 8", "size", "Doubling the time of MCTS makes little difference",
           lambda e: similar(*e.gap("mcts-double", "mcts"))),
    _Claim("Figure 8", "size", "MO beats MCTS, even when MCTS has twice the time",
           lambda e: every(above(*e.gap("milp", "mcts")), above(*e.gap("milp", "mcts-double")))),
    _Claim("Figure 8", "size", "MO does better than MCTS on the hardest fires",
           lambda e: above(*e.tail("milp", "mcts"))),
    _Claim("Figure 8", "size", "The effects of planner and grid size simply add up",
           _no_interaction),
    _Claim("Summary", "size", "MO is as good as MCTS, or better",
           lambda e: above(*e.gap("milp", "mcts"), -MARGIN)),
    _Claim("Summary", "size", "MCTS beats MO on small problems",
           lambda e: above(*e.at(k=e.levels("k")[0]).gap("mcts", "milp"))),
    _Claim("Summary", "size", "MCTS loses ground to MO as the grid grows",
           lambda e: below(*e.trend("k", "mcts", "milp"))),
    _Claim("Figure 9", "branching", "The gain over random shrinks as teams are added",
           lambda e: every(*(below(*e.at(k=10).trend("teams", name)) for name in _METHODS))),
    _Claim("Figure 9", "branching", "At k = 10, FW is worse than both MCTS and MO",
           lambda e: every(*(above(*e.at(k=10).gap(name, "fw")) for name in ("mcts", "milp")))),
    _Claim("Figure 9", "branching", "At k = 10, MO and MCTS are alike",
           lambda e: similar(*e.at(k=10).gap("milp", "mcts"))),
    _Claim("Figure 11", "branching", "At k = 20, MO beats MCTS",
           lambda e: above(*e.at(k=20).gap("milp", "mcts"))),
    _Claim("Figure 11", "branching", "At k = 20, MO beats FW with any number of teams",
           lambda e: every(*(above(*e.at(k=20, teams=teams).gap("milp", "fw"))
                             for teams in e.at(k=20).levels("teams")))),
    _Claim("Figure 11", "branching", "At k = 20, MCTS beats FW with few teams",
           lambda e: above(*e.at(k=20, teams=4).gap("mcts", "fw"))),
    _Claim("Figure 11", "branching", "At k = 20, MCTS is worse than FW with 16 or 32 teams",
           lambda e: every(*(below(*e.at(k=20, teams=n).gap("mcts", "fw")) for n in (16, 32)))),
    _Claim("Figure 12", "horizon", "Every method gains more as λ rises",
           lambda e: every(*(above(*e.trend("rate", name)) for name in _METHODS))),
    _Claim("Figure 12", "horizon", "At small λ, MO beats the other methods",
           lambda e: every(*(above(*e.at(rate=e.levels("rate")[0]).gap("milp", name))
                             for name in ("fw", "mcts")))),
    _Claim("Figure 12", "horizon", "MO's lead shrinks as λ rises",
           lambda e: every(*(below(*e.trend("rate", "milp", name)) for name in ("fw", "mcts")))),
    _Claim("Text", "search", "Genetic action generation beats each way of drawing afresh",
           lambda e: every(*(above(*e.gap("mcts-genetic", other))
                             for other in e.variants("mcts-drawn")))),
    _Claim("Text", "search", "The search's parameters act in a complex way (they interact)",
           _parameters_interact),
)
# fmt: on


def findings(
    results: Sequence[Results], columns: Mapping[tuple[str, int], Column]
) -> list[Finding]:
    """A verdict on every finding, or none at all if the study is not about the article."""
    parts = {each.experiment.reproduces: each for each in results if each.experiment.reproduces}
    if not parts and not columns:
        return []
    found = [
        Finding(source, f"Grid {grid}'s initial fires match, within 4 %", *_table(grid, columns))
        for source, grid in (("Table 1", "one"), ("Table 2", "two"))
    ]
    for claim in _CLAIMS:
        try:
            if claim.part not in parts:
                raise NoEvidenceError(f'no experiment has reproduces = "{claim.part}"')
            judgement = claim.test(Evidence(parts[claim.part]))
        except NoEvidenceError as reason:
            judgement = Judgement(Verdict.NOT_TESTED, str(reason))
        found.append(Finding(claim.source, claim.text, *judgement))
    return found


def _table(grid: str, columns: Mapping[tuple[str, int], Column]) -> Judgement:
    """Maxima are left out, since they grow with the number of fires."""
    gaps = []
    for key, published in PUBLISHED.items():
        if key[0] != grid:
            continue
        if key not in columns:
            return Judgement(Verdict.NOT_TESTED, "the study has no initial fires")
        own = columns[key]
        for what, value, margin, target in (
            ("cells burning", own.mean_burning, own.burning_margin, published.mean_burning),
            ("their fuel", own.mean_fuel_burning, own.fuel_margin, published.mean_fuel_burning),
            ("unburnt fuel", own.fuel_unburnt, 0, published.fuel_unburnt),
        ):
            gap = Estimate(*(100 * ((value + side * margin) / target - 1) for side in (0, -1, 1)))
            judged = similar(f"largest gap in %, {what} at k = {key[1]}", gap, TABLE_PERCENT)
            gaps.append((abs(gap.mean), judged))
    return Judgement(every(*(judged for _, judged in gaps)).verdict, max(gaps)[1].evidence)
