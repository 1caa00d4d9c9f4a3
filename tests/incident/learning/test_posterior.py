import numpy as np
import pytest

from wetline.incident.learning.posterior import PRIOR_SD, Errors, correction_at, infer
from wetline.scenario.uncertainty import Uncertainty

VAGUE = Errors(np.ones(1), np.ones(1))
TRUTH = np.array([20.0, 0.2, -0.4])


def test_a_linear_simulator_gives_the_posterior_of_the_normal_equations():
    rng = np.random.default_rng(0)
    slopes, luck = rng.normal(size=(12, 3)) / PRIOR_SD, 0.4
    precision = slopes.T @ slopes / (luck**2 + 0.3**2)

    def misfits_at(points):
        return (points - TRUTH) @ slopes.T + rng.normal(0, luck, (len(points), 12))

    points = infer(misfits_at, Errors(np.full(12, 0.3), np.zeros(12)), Uncertainty(), rng)
    covariance = np.linalg.inv(precision + np.diag(PRIOR_SD**-2.0))
    deviations = np.sqrt(np.diag(covariance))
    assert (abs(points.mean(axis=0) - covariance @ precision @ TRUTH) < 0.5 * deviations).all()
    assert points.std(axis=0) == pytest.approx(deviations, rel=0.25)


def blind(points):
    return np.zeros((len(points), 1))


def test_an_observation_that_tells_nothing_leaves_the_prior():
    points = infer(blind, VAGUE, Uncertainty(), np.random.default_rng(0))
    assert points.std(axis=0) == pytest.approx(PRIOR_SD, rel=0.15)


def test_an_earlier_fit_counts_until_the_fire_contradicts_it():
    earlier, rng = Uncertainty(fitted=(correction_at(TRUTH),) * 2), np.random.default_rng(0)
    kept = infer(blind, VAGUE, earlier, rng)
    assert (abs(np.median(kept, axis=0) - TRUTH) < 0.25 * PRIOR_SD).all()
    turned = infer(
        lambda points: points + 2 * TRUTH, Errors(PRIOR_SD / 10, np.zeros(3)), earlier, rng
    )
    assert (abs(np.median(turned, axis=0) + 2 * TRUTH) < 0.25 * PRIOR_SD).all()


def test_an_earlier_fit_that_has_faded_counts_for_nothing():
    old = Uncertainty(fitted=(correction_at(TRUTH),) * 2, fitted_minute=-900, half_life_minutes=60)
    points = infer(blind, VAGUE, old, np.random.default_rng(0))
    assert (abs(np.median(points, axis=0)) < 0.25 * PRIOR_SD).all()


def test_observations_that_disagree_widen_the_result():
    def width(apart):
        def misfits_at(points):
            return np.hstack([points / PRIOR_SD - apart, points / PRIOR_SD + apart])

        errors = Errors(np.zeros(6), np.full(6, 0.05))
        return infer(misfits_at, errors, Uncertainty(), np.random.default_rng(0)).std(0)

    assert (width(0.3) > 3 * width(0.0)).all()
