import math

import numpy as np
import pytest

from tests.incident.meadow import GRID
from wetline.incident.timeline.shapes import corners, drawn, perimeter_m
from wetline.scenario.regrid import plain


@pytest.mark.parametrize("hole", [0, 10])
def test_a_round_fire_has_the_perimeter_of_its_circle_whatever_is_unburnt_inside(hole):
    rows, cols = np.indices(GRID.shape)
    distance = np.hypot(rows - 30, cols - 50)
    cells = np.flatnonzero((distance <= 25) & (distance >= hole))
    assert perimeter_m(GRID, cells) == pytest.approx(math.tau * 25 * GRID.cell_size_m, rel=0.02)


def test_an_outline_that_crosses_itself_keeps_both_loops():
    assert drawn([(0, 0), (2, 2), (2, 0), (0, 2)]).area == pytest.approx(2)


def test_a_map_on_the_antimeridian_does_not_span_the_world():
    longitudes = [lon for lon, _ in corners(plain(179.99, -17).grid)]
    assert max(longitudes) - min(longitudes) < 0.1
