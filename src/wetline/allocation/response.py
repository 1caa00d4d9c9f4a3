"""A curve of a fire's loss against the force that it gets. It suggests what to simulate."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit

from wetline._arrays import Floats, Ints
from wetline.allocation.trials import Bundle

# Priors, in logarithms or logits: the scale of force, how fast delay saps it, the steepness, the
# share of the loss that no force saves, and then each type's worth against its rate of line.
_SPREADS, _TYPE_SPREAD = (2.0, 0.7, 0.5, 1.5), 1.2
_HALF_FORCE_M_PER_H, _DELAY_MINUTES, _STEEPNESS, _FLOOR_LOGIT = 1000.0, 90.0, 1.4, -1.0
_NOISE = 0.04  # in the root of the share of the loss that is left


class ResponseCurve(NamedTuple):
    """S-shaped, since half a force may contain nothing. A force of 1 saves half of what can be."""

    strengths: Floats  # of each member
    steepness: float
    floor: float
    most: float

    def loss(self, force: Floats) -> Floats:
        return np.asarray(self.most * (self.floor + (1 - self.floor) / (1 + force**self.steepness)))

    def of(self, bundle: Bundle) -> float:
        return float(self.loss(self.strengths[list(bundle)].sum()))


class Response:
    """For one fire. The arrays have an entry for each member."""

    def __init__(self, types: Ints, metres_per_hour: Floats, arrival_minutes: Floats) -> None:
        reach = np.isfinite(arrival_minutes)
        self._types, self._rates = types, reach * metres_per_hour / _HALF_FORCE_M_PER_H
        self._delays = np.where(reach, arrival_minutes - arrival_minutes.min(initial=1e9), 0.0)
        self._spreads = np.array([*_SPREADS, *[_TYPE_SPREAD] * (types.max(initial=0) + 1)])
        self._guess = np.zeros(len(self._spreads))

    def fit(
        self, means: Mapping[Bundle, float], rng: np.random.Generator | None = None
    ) -> ResponseCurve:
        """The likeliest curve, or with `rng` one that the evidence allows."""
        most = max(means[Bundle()], 1e-9)
        members = np.zeros((len(means), len(self._types)))
        for row, bundle in enumerate(means):
            members[row, list(bundle)] = 1
        seen, prior = np.sqrt(np.array(list(means.values())) / most), np.zeros(len(self._guess))
        if rng:
            seen, prior = rng.normal(seen, _NOISE), rng.normal(prior)

        def misfit(guess: Floats) -> Floats:
            curve = self._curve(guess, 1.0)
            errors = np.sqrt(curve.loss(members @ curve.strengths)) - seen
            return np.concatenate([errors / _NOISE, guess - prior])

        self._guess = least_squares(misfit, self._guess, method="lm", ftol=0.01).x
        return self._curve(self._guess, most)

    def _curve(self, guess: Floats, most: float) -> ResponseCurve:
        own = np.clip(guess, -4, 4) * self._spreads
        fading = self._delays / (_DELAY_MINUTES * np.exp(own[1]))
        strengths = self._rates * np.exp(own[0] + own[4:][self._types] - fading)
        return ResponseCurve(
            strengths, _STEEPNESS * np.exp(own[2]), expit(_FLOOR_LOGIT + own[3]), most
        )
