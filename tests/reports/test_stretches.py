"""An order's line and length come from the cells that its unit really works."""

from dataclasses import replace

import pytest

from tests.reports.campaign import UNITS, campaign, told
from wetline.landscape.stretches import stretches
from wetline.reports.maps.assignments import shown
from wetline.reports.orders import OrderBook
from wetline.reports.teams import short_names, teams_of

CREW, DOZER, _, COPTER, _ = UNITS
NORTH, SOUTH = ([(row, col) for col in range(10, 51)] for row in (20, 40))


def row_of(unit, task, cells, path, **order):
    own = told(unit, task, cells, "A", (0, 300), path=tuple(path))
    own = replace(own, order=replace(own.order, **order))
    return OrderBook(replace(campaign(), assignments=(own,))).rows[0]


def test_drops_that_leapfrog_on_two_flanks_make_one_line_on_each():
    by_turns = [cell for pair in zip(SOUTH[::5], NORTH[::5], strict=True) for cell in pair]
    row = row_of(COPTER, "direct", (SOUTH[0],), by_turns)
    assert (row.work.cells, row.work.further) == ([(40, 10), (40, 50)], [[(20, 10), (20, 50)]])
    assert row.order.endswith("(2 km), and 2 km more")  # 40 cells of 50 m


def test_going_back_to_fill_a_gap_adds_no_length():
    row = row_of(CREW, "direct", (NORTH[0],), NORTH[::2] + NORTH[1::2])
    assert (row.work.length_m, row.work.further_m) == (2000, 0)


def test_a_lone_first_drop_is_not_taken_for_the_order():
    assert row_of(COPTER, "direct", (SOUTH[0],), [SOUTH[0], *NORTH]).work.length_m == 2000


def test_a_crew_is_sent_to_where_it_begins_however_little_it_does_there():
    work = row_of(CREW, "direct", (SOUTH[0],), [SOUTH[0], *NORTH]).work
    assert (work.cells, work.further_m) == ([SOUTH[0]], 2000)


@pytest.mark.parametrize(("is_barred", "lines"), [(False, 1), (True, 2)])
def test_a_stretch_runs_across_a_gap_unless_that_is_barred(is_barred, lines):
    assert len(stretches(NORTH[:18] + NORTH[22:], 6, lambda *_: is_barred)) == lines


def test_hot_spotting_names_what_it_shields():
    row = row_of(COPTER, "direct", (NORTH[0], (30, 35)), NORTH, roving=True)
    assert row.order.startswith("Hot-spotting with water, to shield Farm, beginning ")
    assert row.order.endswith("(along 2 km of edge)")


def test_a_roving_crew_has_a_first_stretch_and_then_the_places_that_it_shields():
    row = row_of(CREW, "direct", (NORTH[0], (30, 35), (2, 10)), NORTH + SOUTH, roving=True)
    assert "(2 km), then where the edge most threatens Farm and the N side" in row.order
    assert len(shown(row.work)) == 2


def test_an_attack_with_no_path_is_not_drawn_through_the_places_that_it_shields():
    row = row_of(CREW, "direct", (NORTH[0], (30, 35)), (), roving=True)
    assert (row.geometry.geom_type, row.work.length_m) == ("Point", 0)


def test_each_period_has_the_edge_that_is_worked_in_it_and_a_night_of_rest_has_none():
    minutes = (*range(100, 141), *range(1200, 1241))  # The second day begins at minute 1,140.
    path = {"path": (*NORTH, *SOUTH), "path_minutes": minutes}
    own = told(CREW, "direct", (NORTH[0],), "A", (100, 1240), **path)
    book = OrderBook(replace(campaign(), assignments=(own,)))
    (first,), night, (last,) = book.shifts.values()
    assert (first.work.cells, first.work.further, night) == ([NORTH[0], NORTH[-1]], [], [])
    assert (first.when, last.when) == ("13:40 to 14:20", "16 Jul 08:00 to 08:40")
    assert last.work.cells == [SOUTH[0], SOUTH[-1]]
    assert "set a new trigger point and safety zone" in last.safety


def test_units_with_the_same_order_are_one_team():
    crews = [replace(CREW, name=f"Crew {number}") for number in range(1, 5)]
    lines = [NORTH, SOUTH, NORTH, NORTH]
    own = (
        told(crew, "line", (line[0], line[-1]), "A", (0, 60), saves=saves)
        for crew, line, saves in zip(crews, lines, (5, -2, 9, 7), strict=True)
    )
    three, one = teams_of(OrderBook(replace(campaign(), assignments=tuple(own))).rows)
    assert (three.numbers, three.title, three.saving) == (
        "1–3",
        "Crew 1, 3, 4",
        "Each saves about 5 to 9 points.",
    )
    assert (one.title, one.saving) == ("Crew 2", "No saving of its own was measured (−2 points).")
    assert short_names(["E 01", "E 02", "E 3", "E 4", "E 5"]) == "E 01, E 02, E 3–5"


def test_a_line_that_is_left_unfinished_says_how_much_gets_done():
    row = row_of(DOZER, "line", (NORTH[0], NORTH[-1]), NORTH[:10])
    assert row.order.endswith("(2 km, of which 500 m gets done)")


def test_the_attack_after_a_line_has_a_length_of_its_own():
    row = row_of(DOZER, "line", (NORTH[0], NORTH[-1]), NORTH + SOUTH[:21], then_attack=True)
    assert row.order.endswith("(2 km), then attack the edge (1 km)")
