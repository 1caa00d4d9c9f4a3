"""Advice on its way from the planner to the forecast, and on to the next step."""

from tests.incident.meadow import meadow, staffed
from tests.incident.timeline.play import change, head, lonlat, play
from wetline.incident.timeline import document
from wetline.incident.timeline.outlook import outlook
from wetline.incident.timeline.tree import Timeline
from wetline.planners.fleet.advice import AdvisedOrders
from wetline.scenario.orders import Order, Orders

ATTACK, USELESS = Order("direct", ((30, 91),)), Order("line", ((50, 2), (55, 2)))
AHEAD = Order("line", ((25, 96), (35, 96)))


def at_the_edge():
    """The forecast needs a larger map than the incident has."""
    timeline = Timeline.begin(staffed(meadow(wind_kmh=8, hours=1), helicopter=2))
    change(timeline, kind="ignite", points=[lonlat(30, 90)], alone=True)
    return timeline


def obeyed(timeline):
    return [
        unit.order and unit.order.task for unit in timeline.state(head(play(timeline, 1))).units
    ]


def test_on_a_larger_map_advice_keeps_its_alternatives_and_loses_an_order_that_adds_nothing():
    timeline = at_the_edge()
    advice = AdvisedOrders(
        [ATTACK, USELESS], "Direct", {"Ahead": Orders([AHEAD, None])}, final=False
    )
    timeline.revise(head(timeline), advice)
    shown = outlook(timeline, head(timeline), runs=2)
    old, new = timeline.scenario(head(timeline)).grid, shown.scenario.grid
    assert new.cols > old.cols
    assert [one.name for one in shown.alternatives] == ["Direct", "Ahead"]
    assert shown.alternatives[1].action.cells[0] == new.cell_at(*lonlat(25, 96))
    assert [own.order is None for own in shown.assignments] == [False, True]
    assert obeyed(timeline) == ["direct", None]


def test_a_chosen_plan_is_still_the_one_in_force_after_the_incident_is_opened_again():
    timeline = at_the_edge()
    timeline.choose(head(timeline), Orders([None, USELESS]), "Plan chosen")
    assert obeyed(document.loads(document.dumps(timeline))) == [None, "line"]


def test_the_place_that_a_roving_aircraft_shields_is_not_drawn_as_its_line():
    timeline = at_the_edge()
    roving = Order("direct", ((30, 91), (10, 40)), roving=True)
    timeline.choose(head(timeline), Orders([roving, None]), "Plan chosen")
    grid, (duty, _) = timeline.scenario(head(timeline)).grid, timeline.duties(head(timeline))
    assert min(grid.cell_at(*point)[1] for point in duty.path) > 85
