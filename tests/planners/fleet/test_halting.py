"""A run that has begun gives way when the planner's time is up."""

import time

import numpy as np
import pytest

from wetline.fire.records import Halted
from wetline.landscape import draws
from wetline.landscape.problem import Landscape
from wetline.planners import Budget
from wetline.planners.fleet.rehearsal import Rehearsal
from wetline.scenario.demo import demo


@pytest.fixture(scope="module")
def rehearsal():
    landscape = Landscape(demo())
    return Rehearsal(landscape.packed, landscape.initial_state(), 240.0)


def test_a_halted_run_leaves_nothing_behind_for_the_next(rehearsal):
    ordered = rehearsal.ordered([None] * len(rehearsal.state.units))
    world, raised = draws.draw(rehearsal.packed, 1), np.ones(1, np.int64)
    before = rehearsal.score(ordered, world).loss
    with pytest.raises(Halted):
        rehearsal.score(ordered, world, raised)
    with pytest.raises(Halted):
        draws.unfought(rehearsal.packed, world, rehearsal.state, 240.0, raised)
    assert rehearsal.score(ordered, world).loss == before > 0


def test_only_the_jobs_that_end_in_time_give_results(rehearsal):
    def job(ends, halt):
        while not ends and not halt[0]:
            time.sleep(0.005)
        if not ends:
            raise Halted
        return ends

    timer = Budget(seconds=0.5).start()
    assert rehearsal.in_time(timer, job, [1, 2, 0, 0, 3]) == [1, 2]
    assert timer.remaining == 0


def test_without_a_limit_on_time_nothing_is_halted(rehearsal):
    timer = Budget(iterations=1).start()
    assert rehearsal.in_time(timer, lambda job, halt: job + int(halt[0]), [1, 2]) == [1, 2]
