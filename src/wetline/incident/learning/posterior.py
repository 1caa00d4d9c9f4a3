"""Bayesian inference for a simulator with three parameters, by synthetic likelihood.

A point is (wind offset in degrees, log wind factor, log spread factor). Each round simulates
points from a proposal, regresses their misfits on them, and weighs many more points by the
likelihood which that regression gives. The next round's proposal closes in on the result.
The regression's residuals hold the luck of the hourly weather, so the posterior allows for it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wetline._arrays import Floats
from wetline.scenario.uncertainty import Correction, Uncertainty

# Assumptions: standard deviations of the three before any fire is seen.
PRIOR_SD = np.array([30.0, 0.35, 0.5])
ROUNDS = 100, 70, 70, 160
DRAWS = 200

_CANDIDATES = 20_000
_WIDENING = 1.5
# The chances that the model's error is so many times the usual one. Observations that no
# correction can reconcile point to a large multiple, and so widen the result.
_ERROR_SCALES = {0.5: 0.3, 1: 0.3, 2: 0.2, 4: 0.1, 8: 0.07, 16: 0.03}
_FRESH_START = 0.2  # the chance that an earlier fit no longer holds


class Errors(NamedTuple):
    """Standard deviations of each misfit."""

    survey: Floats
    model: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Normal:
    mean: Floats
    covariance: Floats

    def draw(self, rng: np.random.Generator, count: int) -> Floats:
        return rng.multivariate_normal(self.mean, self.covariance, count, method="cholesky")

    def whiten(self, points: Floats) -> Floats:
        inverse = np.linalg.inv(np.linalg.cholesky(self.covariance))
        return np.asarray((points - self.mean) @ inverse.T)

    def log_density(self, points: Floats) -> Floats:
        """Up to a constant that all normals of this dimension share."""
        squares = (self.whiten(points) ** 2).sum(axis=1)
        return np.asarray(-(squares + np.linalg.slogdet(self.covariance)[1]) / 2)


BROAD = Normal(np.zeros(3), np.diag(PRIOR_SD**2))


def correction_at(point: Floats) -> Correction:
    offset, wind, spread = point.tolist()
    return Correction(round(offset, 2), round(math.exp(wind), 4), round(math.exp(spread), 4))


def points_of(corrections: Sequence[Correction]) -> Floats:
    return np.array([correction.point for correction in corrections])


def log_prior(uncertainty: Uncertainty, points: Floats) -> Floats:
    """An earlier fit counts, blurred by the usual variation between runs, since weather drifts.

    The more it has faded by minute 0, the less it counts.
    """
    broad = BROAD.log_density(points)
    if not uncertainty.fitted:
        return broad
    earlier, usual = points_of(uncertainty.fitted), Uncertainty()
    drift = np.diag([usual.wind_direction_deg, usual.wind_speed, usual.spread]) ** 2
    known = Normal(earlier.mean(axis=0), np.cov(earlier.T, ddof=0) + drift).log_density(points)
    holds = max((1 - _FRESH_START) * float(uncertainty.share_left(np.zeros(()))), 1e-12)
    return np.asarray(np.logaddexp(math.log1p(-holds) + broad, math.log(holds) + known))


def infer(
    misfits_at: Callable[[Floats], Floats],
    errors: Errors,
    uncertainty: Uncertainty,
    rng: np.random.Generator,
) -> Floats:
    """`DRAWS` equally likely points.

    `misfits_at` maps (n, 3) points to (n, m) differences between a run and the observations.
    """
    proposal = BROAD
    for runs in ROUNDS:
        tried, points = proposal.draw(rng, runs), proposal.draw(rng, _CANDIDATES)
        terms = _quadratic(proposal.whiten(tried)), _quadratic(proposal.whiten(points))
        logs = _log_likelihood(terms[0], misfits_at(tried), errors, terms[1])
        logs += log_prior(uncertainty, points) - proposal.log_density(points)
        weights = np.exp(logs - logs.max())
        weights /= weights.sum()
        covariance = _WIDENING**2 * np.cov(points.T, aweights=weights, ddof=0)
        # A trace of the old width, in case a few points took all the weight.
        proposal = Normal(weights @ points, covariance + proposal.covariance / 100)
    picks = weights.cumsum().searchsorted((np.arange(DRAWS) + 0.5) / DRAWS)
    return np.asarray(points[picks])


def _quadratic(points: Floats) -> Floats:
    padded = np.column_stack([np.ones(len(points)), points])
    first, second = np.triu_indices(padded.shape[1])
    return np.asarray(padded[:, first] * padded[:, second])


def _log_likelihood(tried: Floats, misfits: Floats, errors: Errors, wanted: Floats) -> Floats:
    slopes = np.linalg.lstsq(tried, misfits)[0]
    residuals = misfits - tried @ slopes
    luck = residuals.T @ residuals / (len(tried) - len(slopes))
    expected, logs = wanted @ slopes, []
    for scale, chance in _ERROR_SCALES.items():
        noise = luck + np.diag(errors.survey**2 + (scale * errors.model) ** 2)
        logs.append(math.log(chance) + Normal(np.zeros(len(noise)), noise).log_density(expected))
    return np.asarray(np.logaddexp.reduce(logs))
