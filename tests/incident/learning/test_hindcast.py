import math

import numpy as np
import pytest

from tests.incident.learning import made_up
from tests.incident.meadow import meadow
from wetline.incident.learning.hindcast import Hindcast, misfits_of
from wetline.incident.learning.sightings import follow
from wetline.scenario.uncertainty import Correction

SCENARIO = meadow(hours=4)


def hindcast(minutes, seed=0, correction=Correction()):  # noqa: B008
    fire = made_up.burn(SCENARIO, correction, seed)
    return Hindcast(SCENARIO, follow(SCENARIO, made_up.perimeters(SCENARIO, fire, minutes)))


def test_the_run_that_made_the_fire_matches_it_exactly():
    trial = hindcast([90]).trial(0, 0, Correction())
    assert trial.overlap == 1
    assert not np.any(trial.misfits)


def test_starting_afresh_from_each_perimeter_loses_no_ground():
    trials = [hindcast(range(45, 226, 45), seed).trial(seed, 0, Correction()) for seed in range(6)]
    assert abs(np.mean([leg[-1] for trial in trials for leg in trial.misfits[1:]])) < 0.1


def test_runs_opposite_to_the_fire_are_not_right_on_average():
    upwind = hindcast([90], correction=Correction(180))
    turns = misfits_of([upwind.trial(1, 0, Correction(turn)) for turn in range(-40, 41, 10)])[:, 0]
    assert abs(turns.mean()) == pytest.approx(math.pi, abs=0.4)


def test_many_surveys_are_thinned_and_the_latest_are_kept():
    assert [leg.minute for leg in hindcast(range(10, 181, 10)).legs] == [
        80,
        120,
        150,
        160,
        170,
        180,
    ]
