"""The rules by which an interval confirms a claim, contradicts it, or does neither."""

from __future__ import annotations

from dataclasses import astuple
from enum import StrEnum
from typing import NamedTuple

from wetline.incident.estimates import Estimate

MARGIN = 3.0  # points of improvement; a smaller difference counts as "similar"
ALPHA = 0.05
FEWEST_FIRES = 8


class Verdict(StrEnum):
    CONFIRMED = "confirmed"
    CONTRADICTED = "contradicted"
    UNDECIDED = "undecided"
    NOT_TESTED = "not tested"


class Judgement(NamedTuple):
    verdict: Verdict
    evidence: str


def above(what: str, estimate: Estimate, limit: float = 0.0) -> Judgement:
    return judge(estimate.low > limit, estimate.high < limit, f"{what}: {interval(estimate)}")


def below(what: str, estimate: Estimate, limit: float = 0.0) -> Judgement:
    return judge(estimate.high < limit, estimate.low > limit, f"{what}: {interval(estimate)}")


def similar(what: str, estimate: Estimate, margin: float = MARGIN) -> Judgement:
    """A wide interval around zero is no proof of similarity: all of it must be near zero."""
    inside = estimate.low > -margin and estimate.high < margin
    outside = estimate.low > margin or estimate.high < -margin
    return judge(inside, outside, f"{what}: {interval(estimate)}")


def every(*parts: Judgement) -> Judgement:
    """A claim of several parts stands if all do, and falls if one does."""
    verdicts = {part.verdict for part in parts}
    evidence = "; ".join(part.evidence for part in parts)
    return judge(verdicts == {Verdict.CONFIRMED}, Verdict.CONTRADICTED in verdicts, evidence)


def judge(confirmed: bool, contradicted: bool, evidence: str) -> Judgement:
    if contradicted:
        return Judgement(Verdict.CONTRADICTED, evidence)
    return Judgement(Verdict.CONFIRMED if confirmed else Verdict.UNDECIDED, evidence)


def interval(estimate: Estimate, decimals: int = 1) -> str:
    mean, low, high = (f"{value:+z,.{decimals}f}" for value in astuple(estimate))
    return f"{mean} [{low}, {high}]".replace("-", "−")


def p_value(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}"
