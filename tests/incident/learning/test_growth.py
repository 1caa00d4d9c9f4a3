import math

import numpy as np
import pytest

from wetline.incident.learning.growth import ObservedGrowth, growth, reach_m
from wetline.scenario.grid import Grid

GRID = Grid("EPSG:32611", 500_000, 5_600_000, 10, rows=400, cols=400)
UP, RIGHT = (200 - np.indices(GRID.shape)[0]) * 10.0, (np.indices(GRID.shape)[1] - 200) * 10.0
MIDDLE = np.array([200 * 400 + 200])


def ellipse(heading_deg, length_m=1200, width_m=400, right_m=0):
    """Its rear tip lies `right_m` from the middle of the grid."""
    sin, cos = math.sin(math.radians(heading_deg)), math.cos(math.radians(heading_deg))
    along, across = (RIGHT - right_m) * sin + UP * cos, (RIGHT - right_m) * cos - UP * sin
    return np.flatnonzero(np.hypot(2 * along / length_m - 1, 2 * across / width_m) <= 1)


@pytest.mark.parametrize("heading_deg", [0, 37, 90, 200, 315])
def test_an_ellipse_gives_its_heading_length_width_and_area(heading_deg):
    found = growth(GRID, reach_m(GRID, MIDDLE), ellipse(heading_deg))
    assert abs(math.remainder(math.degrees(found.heading_rad) - heading_deg, 360)) < 1
    assert (found.drift_m, found.head_m, found.width_m) == pytest.approx((600, 1200, 400), abs=15)
    assert found.area_m2 == pytest.approx(math.pi * 600 * 200, rel=0.01)


def test_the_shape_that_the_fire_had_does_not_matter():
    line = np.flatnonzero((UP == 0) & (abs(RIGHT) <= 300))
    swept = np.unique(np.concatenate([ellipse(30, right_m=x) for x in range(-300, 301, 20)]))
    found = growth(GRID, reach_m(GRID, line), np.setdiff1d(swept, line))
    assert math.degrees(found.heading_rad) == pytest.approx(30, abs=1)
    assert (found.head_m, found.width_m) == pytest.approx((1200, 400), abs=15)


def test_a_turn_is_measured_the_short_way_round():
    seen, run = (growth(GRID, reach_m(GRID, MIDDLE), ellipse(deg)) for deg in (170, 190))
    assert math.degrees(ObservedGrowth(seen, 10, None).misfit(run)[0]) == pytest.approx(20, abs=1)


def test_no_growth_has_a_finite_misfit_and_no_heading():
    before = reach_m(GRID, MIDDLE)
    growth_seen = ObservedGrowth(growth(GRID, before, MIDDLE[:0]), 10, 60)
    assert np.isfinite(growth_seen.misfit(growth(GRID, before, ellipse(0)))).all()
    assert growth_seen.survey_errors[0] > 1.5
