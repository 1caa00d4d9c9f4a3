"""The tables against the equations as they are published."""

import math

import numba
import numpy as np
import pytest

from wetline.behavior import fbp_curves as curves


def read(table, places, row=0):
    @numba.njit
    def at(x, row):
        return table(x, row)

    return [at(x, row) for x in places]


def spread_over(low, high):
    return np.exp(np.random.default_rng(0).uniform(math.log(low), math.log(high), 2000))


@pytest.mark.parametrize("c", [1.0, 1.5, max(curves.EXPONENTS)])
def test_saturation(c):
    x = spread_over(1e-5, 100)
    found = read(curves.saturation, x, curves.EXPONENTS.index(c))
    np.testing.assert_allclose(found, (1 - np.exp(-x)) ** c, rtol=1e-6)


def test_unsaturation_undoes_it():
    x = spread_over(1e-6, 4.6)
    found = read(curves.unsaturation, -np.log(1 - np.exp(-x)))
    np.testing.assert_allclose(np.exp(found), x, rtol=1e-6)


def test_wind_from_a_calm_to_a_hurricane():
    wind = np.array([0, 0.999, 1, 39.999, 40.001, *spread_over(0.01, 250)])
    gale = 12 * (1 - np.exp(-0.0818 * (wind - 28)))
    expected = {
        curves.HEAD_PUSH: np.where(wind > 40, gale, np.exp(0.05039 * wind)),
        curves.BACK_PUSH: np.exp(-0.05039 * wind),
        curves.FOREST_BREADTH: 1 / (1 + 8.729 * (1 - np.exp(-0.03 * wind)) ** 2.155),
        curves.GRASS_BREADTH: 1 / np.where(wind >= 1, 1.1 * wind**0.464, 1),
    }
    for row, values in expected.items():
        np.testing.assert_allclose(read(curves.by_wind, wind**2, row), values, rtol=1e-5)


def test_slope():
    slope = np.array([0, *spread_over(1e-4, 0.7)])
    found = np.exp(read(curves.log_slope_factor, slope**2))
    np.testing.assert_allclose(found, np.exp(3.533 * slope**1.2), rtol=1e-6)


def test_a_table_is_level_beyond_its_ends():
    found = read(curves.saturation, [-1.0, math.nan, 1e300, math.inf])
    assert found == pytest.approx([0, 0, 1, 1], abs=1e-6)
