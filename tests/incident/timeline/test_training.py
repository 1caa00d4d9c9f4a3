from dataclasses import replace

import pytest

from tests.incident.meadow import GRID, fierce, meadow, staffed
from tests.incident.timeline.play import change, head, lonlat, newest, play
from wetline.errors import InputError
from wetline.incident.timeline.training import score
from wetline.incident.timeline.tree import Timeline


def exercise():
    timeline = Timeline.begin(staffed(meadow(wind_kmh=5), helicopter=3))
    change(timeline, kind="planner", planner="flanks")
    change(timeline, kind="planner", planner="hand")
    return timeline


def test_giving_no_order_scores_nothing_even_when_the_wind_is_changed_on_the_way():
    timeline = play(exercise(), 2)
    change(timeline, kind="wind", wind_kmh=12, wind_from_deg=200)
    result = score(timeline, newest(timeline))
    assert result.by_hand == result.unfought
    assert result.score(result.by_hand) == 0


def test_the_planner_fights_the_same_fire_without_the_trainees_pins():
    timeline = exercise()
    change(timeline, kind="pin", unit="Helicopter 1", task="direct", points=[lonlat(30, 21)])
    result = score(timeline, newest(timeline))
    assert result.score(result.by_hand) > 0
    assert timeline.head(result.replay.id).status == result.by_planner
    assert not any(unit.pin for unit in timeline.scenario(head(timeline)).fleet.units)

    alone = Timeline.begin(staffed(meadow(wind_kmh=5), helicopter=3))
    change(alone, kind="planner", planner="flanks")
    while not head(alone).status.over:
        play(alone, 1)
    assert result.by_planner == head(alone).status


def test_only_orders_by_hand_are_scored():
    timeline = Timeline.begin(meadow())
    with pytest.raises(InputError, match="Take command"):
        score(timeline, newest(timeline))


def test_a_loss_an_eighth_below_the_planners_is_no_draw():
    timeline = exercise()
    result = score(timeline, newest(timeline))

    def verdict(*losses):
        own, rival, nobody = (result.by_hand.model_copy(update={"loss": x}) for x in losses)
        return replace(result, by_hand=own, by_planner=rival, unfought=nobody).verdict

    assert verdict(218, 247, 50_000) == "won"
    assert verdict(247, 218, 50_000) == "lost"
    assert verdict(218, 219, 50_000) == "draw"


def test_an_order_that_cannot_be_carried_out_is_refused_with_its_reason():
    timeline = Timeline.begin(staffed(meadow(wind_kmh=90), helicopter=1))
    before = head(timeline)
    with pytest.raises(InputError, match=r"Helicopter 1.*wind"):
        change(timeline, kind="pin", unit="Helicopter 1", task="direct", points=[lonlat(30, 21)])
    assert head(timeline) == before


def test_the_debrief_counts_the_time_of_a_unit_without_an_order():
    timeline = exercise()
    idle = score(timeline, newest(timeline)).debrief.idle
    assert [(one.minutes, one.share, one.cause) for one in idle] == [(120, 1, "")] * 3


def test_the_debrief_finds_retardant_that_the_fire_crossed():
    timeline = Timeline.begin(staffed(fierce(), airplane=1))
    change(timeline, kind="planner", planner="hand")
    line = [lonlat(26, 32), lonlat(34, 32)]
    change(timeline, kind="pin", unit="Airplane 1", task="line", points=line)
    first, *_ = score(timeline, newest(timeline)).debrief.breaches
    assert (first.unit, GRID.cell_at(*first.at)[1]) == ("Airplane 1", 32)
    assert first.flame_m > 2


def test_the_debrief_tells_of_a_crew_left_before_the_head_and_not_of_one_behind():
    timeline = Timeline.begin(staffed(fierce(), hotshot=2))
    change(timeline, kind="planner", planner="hand")
    change(timeline, kind="move", unit="Hotshot 1", to=lonlat(30, 25))
    change(timeline, kind="move", unit="Hotshot 2", to=lonlat(55, 2))
    misses = score(timeline, newest(timeline)).debrief.near_misses
    assert [miss.unit for miss in misses] == ["Hotshot 1"]
    assert misses[0].minutes_to_spare < 30
