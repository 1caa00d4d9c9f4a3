"""An order's line and length come from the cells that its unit really works."""

from dataclasses import replace

import pytest

from tests.reports.campaign import UNITS, campaign, told
from wetline.reports.fieldwork.stretches import stretches
from wetline.reports.orders import OrderBook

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


@pytest.mark.parametrize(("is_barred", "lines"), [(False, 1), (True, 2)])
def test_a_stretch_runs_across_a_gap_unless_that_is_barred(is_barred, lines):
    assert len(stretches(NORTH[:18] + NORTH[22:], 6, lambda *_: is_barred)) == lines


def test_a_line_that_is_left_unfinished_says_how_much_gets_done():
    row = row_of(DOZER, "line", (NORTH[0], NORTH[-1]), NORTH[:10])
    assert row.order.endswith("(2 km, of which 500 m gets done)")


def test_the_attack_after_a_line_has_a_length_of_its_own():
    row = row_of(DOZER, "line", (NORTH[0], NORTH[-1]), NORTH + SOUTH[:21], then_attack=True)
    assert row.order.endswith("(2 km), then attack the edge (1 km)")
