"""Work is placed on a long fire that runs east along row 30, from column 10 to 70."""

import math

import numpy as np
import pytest

from wetline.landscape.assignments import Assignment, Rationale
from wetline.landscape.divisions import named
from wetline.landscape.fires import SeparateFire
from wetline.landscape.outlines import Outline
from wetline.scenario.fleet import Unit
from wetline.scenario.orders import Order

CELLS = np.argwhere(np.hypot(*((np.indices((60, 80)).T - (30, 40)) / (8, 30)).T) <= 1).astype(float)
FIRE = SeparateFire(np.array([(30, 10)]), np.array([30.0, 12.0]), math.pi / 2, 1)
OUTLINE = Outline(FIRE, CELLS, CELLS[:, 1])  # It gains a column a minute.


def divisions(*lines, flying=(), cell_m=100):
    unit, why = Unit("Crew", "hotshot", 0, 0), Rationale("working")
    told = [Assignment(unit, Order("line", line), why) for line in lines]
    return [own.division for own in named(told, [OUTLINE], flying, cell_m)]


def test_a_flank_far_downwind_of_the_start_is_not_the_head():
    parts = [OUTLINE.part(np.array(cell)) for cell in ((30, 9), (23, 55), (30, 71))]
    assert parts == ["heel", "flank", "head"]
    assert OUTLINE.facing(np.array([(22.0, 40.0)])) == pytest.approx((-1, 0), abs=1e-6)


def test_the_head_moves_with_the_fire():
    assert (OUTLINE.at(25).part(np.array((30, 26))), OUTLINE.part(np.array((30, 26)))) == (
        "head",
        "heel",
    )


def test_letters_run_clockwise_from_the_heel_and_aircraft_form_a_group():
    south, north, head = ((38, 20), (38, 50)), ((22, 20), (22, 50)), ((27, 72), (33, 72))
    assert divisions(south, north, head, north, flying=[3]) == ["C", "A", "B", "Air"]
    assert divisions(south, north, head, cell_m=10) == ["A"] * 3  # One person can see all of it.


def test_a_crowded_flank_is_split_but_not_between_units_on_one_line():
    west, east = ((22, 15), (22, 30)), ((22, 35), (22, 50))
    assert divisions(*[west] * 8, *[east] * 2) == ["A"] * 8 + ["B"] * 2
