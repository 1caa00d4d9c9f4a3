import numpy as np
import pytest
from scipy import stats

from wetline.incident.estimates import Outcomes, chance_of, effects, mean_of


def outcomes(loss, contained=None):
    loss = np.array(loss, float)
    flags = np.zeros(len(loss), bool)
    contained = flags if contained is None else contained
    return Outcomes(*[loss] * 4, contained, flags, flags, *[loss] * 3)


def test_a_mean_has_students_interval():
    values = np.array([3.0, 9, 4, 12, 7])
    expected = stats.ttest_1samp(values, 0).confidence_interval()
    found = mean_of(values)
    assert (found.mean, found.low, found.high) == pytest.approx((7, *expected))


@pytest.mark.parametrize("events", [0, 1, 12, 30])
def test_a_chance_has_wilsons_interval(events):
    expected = stats.binomtest(events, 30).proportion_ci(method="wilson")
    found = chance_of(np.arange(30) < events)
    assert (found.low, found.high) == pytest.approx(expected, abs=1e-6)


def test_pairing_shows_a_small_saving_among_fires_that_differ_greatly():
    before = np.array([100.0, 900, 5000, 20, 2500])
    found = effects(outcomes(before), outcomes(before - [9, 10, 11, 10, 10]))["loss"]
    assert found.change.mean == pytest.approx(-10)
    assert found.change.is_clear
    assert found.before.low == 0


def test_intervals_on_a_change_in_containment_hold_the_truth():
    rng, held = np.random.default_rng(0), 0
    for _ in range(300):
        luck = rng.random(40)
        change = effects(outcomes(luck, luck < 0.2), outcomes(luck, luck < 0.5))["contained"].change
        held += change.low <= 0.3 <= change.high
    assert 0.92 <= held / 300 <= 0.995
