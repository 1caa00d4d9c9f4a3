import numpy as np
import pytest

from tests.incident.meadow import GRID, meadow, staffed
from tests.incident.timeline.play import change, head, lonlat, newest, play
from wetline.errors import InputError
from wetline.incident.timeline import document
from wetline.incident.timeline.outlook import outlook
from wetline.incident.timeline.tree import Timeline
from wetline.landscape.problem import Landscape
from wetline.scenario.regrid import PADDED


def test_steps_burn_what_one_run_of_the_landscape_burns():
    timeline, landscape = play(Timeline.begin(meadow(), seed=4), 4), Landscape(meadow())
    expected = landscape.realise(4, fixed_weather=True).run(landscape.initial_state(), None, 60)
    assert head(timeline).minute == 60
    assert set(timeline.state(head(timeline)).cells) == set(expected.cells)


def test_a_change_at_an_earlier_step_starts_a_branch_and_keeps_the_old_one():
    timeline = play(Timeline.begin(meadow()), 3)
    first, old = newest(timeline), timeline.steps(head(timeline))
    branch = change(timeline, old[1], kind="ignite", points=[lonlat(50, 60)])
    assert (list(timeline.branches), branch.name) == ([first, branch.id], "12:15 New ignition")
    assert timeline.steps(timeline.head(first)) == old
    assert head(timeline).status.area_ha == pytest.approx(old[1].status.area_ha + GRID.cell_ha)

    assert timeline.undo(branch.id).id == first
    assert list(timeline.moments.values()) == old


def test_undo_takes_back_changes_but_not_steps():
    timeline = play(Timeline.begin(meadow()), 1)
    before = head(timeline)
    branch = change(timeline, kind="wind", wind_kmh=40)
    assert timeline.undo(branch.id).head == before.id
    with pytest.raises(InputError, match="no change to undo"):
        timeline.undo(branch.id)


def test_a_run_ends_at_its_last_minute():
    timeline = play(Timeline.begin(meadow(hours=0.6)), 3)
    assert (head(timeline).minute, head(timeline).status.over) == (36, True)
    with pytest.raises(InputError, match="nothing more to play"):
        play(timeline, 1)


@pytest.mark.parametrize("grow", [True, False])
def test_the_map_grows_with_the_fire_unless_told_not_to(grow):
    timeline = Timeline.begin(meadow(wind_kmh=30, step_minutes=60))
    change(timeline, kind="ignite", points=[lonlat(30, 90)], alone=True)
    change(timeline, kind="configure", grow=grow)
    end = head(play(timeline, 1))
    scenario = timeline.scenario(end)
    assert (scenario.grid.cols > GRID.cols, PADDED in scenario.assumptions) == (grow, grow)
    assert end.status.at_edge is not grow


def test_a_step_stored_without_its_front_looks_the_same_and_goes_on_the_same():
    timeline = Timeline.begin(staffed(meadow(hours=3)))
    change(timeline, kind="planner", planner="fw")
    change(
        timeline,
        kind="ignite",
        points=[lonlat(*c) for c in ((15, 15), (15, 40), (45, 40), (45, 15))],
    )
    play(timeline, 3)
    state, again = timeline.state(head(timeline)), document.loads(document.dumps(timeline))
    assert head(again).replay is not None
    assert np.array_equal(again.snapshot(head(again)).fuel_fraction > 0, state.fuel_fraction > 0)
    for name, array in again.state(head(again)).to_arrays().items():
        assert np.array_equal(array, state.to_arrays()[name], equal_nan=True), name


def test_the_next_step_carries_out_the_plan_that_a_forecast_showed():
    timeline = play(Timeline.begin(meadow()), 2)
    change(timeline, kind="muster", type="team", change=3)
    change(timeline, kind="planner", planner="random")
    shown = outlook(timeline, head(timeline), runs=2).action
    obeyed = timeline.state(head(play(timeline, 1))).units
    assert [unit.order.cells[0] for unit in obeyed] == list(shown.cells)
