"""A change to a unit that comes late leaves the hours before it alone."""

from dataclasses import replace

import pytest

import wetline as wl
from wetline.landscape import draws
from wetline.landscape.problem import Landscape
from wetline.landscape.scratch import NEVER
from wetline.planners.fleet.checkpoints import Checkpoints
from wetline.planners.fleet.rehearsal import Rehearsal
from wetline.scenario.demo import demo


@pytest.fixture(scope="module")
def landscape():
    """The demo, with its bulldozer due after 200 minutes."""
    own = demo()
    *early, dozer = own.fleet.units
    units = (*early, replace(dozer, available_minute=200.0))
    return Landscape(replace(own, fleet=replace(own.fleet, units=units)))


def test_only_a_change_to_a_late_unit_shares_the_fire_and_that_changes_no_result(landscape):
    state = landscape.initial_state()
    rehearsal = Rehearsal(landscape.packed, state, 360.0)
    plan = wl.planner("flanks", landscape).decide(state).action.orders
    world, shared = draws.draw(rehearsal.packed, 1), Checkpoints(rehearsal)
    whole, no_dozer, no_tanker = (
        shared.resumed(rehearsal.ordered(one), world, NEVER)
        for one in (plan, (*plan[:-1], None), (None, *plan[1:]))
    )
    assert whole.state.minute == 200
    assert no_dozer.state is whole.state
    assert no_tanker.state is not whole.state
    alone = Checkpoints(rehearsal).resumed(rehearsal.ordered((*plan[:-1], None)), world, NEVER)
    assert rehearsal.score(no_dozer, world).loss == rehearsal.score(alone, world).loss
    assert rehearsal.score(whole, world).end.units[-1].line_m > 0


def test_auto_gives_a_late_unit_its_order(landscape):
    planner = wl.planner("auto", landscape, iterations=6, fires=8)
    assert planner.decide(landscape.initial_state()).action.orders[-1] is not None
