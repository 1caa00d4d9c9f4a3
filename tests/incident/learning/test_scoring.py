import numpy as np
import pytest
import shapely

from tests.incident.meadow import GRID, meadow
from wetline.errors import InputError
from wetline.formats.gis.observed import Observation
from wetline.incident.learning.scoring import CellOutcome, ObservedPerimeter, measure, perimeter_by

SCENARIO = meadow()
FUEL_CELLS = 60 * 100 - 4 * 6 - 1  # less the lake and the ignition


def columns(left, right):
    cells = np.zeros(GRID.shape, bool)
    cells[40:50, left:right] = True
    return cells


def test_the_figures_match_a_count_by_hand():
    probability = 0.75 * columns(10, 30) + 0.25 * columns(30, 35)
    found = measure(SCENARIO, probability, 60, ObservedPerimeter(GRID.outline(columns(15, 45)), 60))
    areas = [
        found.area_ha(one) for one in (CellOutcome.HIT, CellOutcome.MISS, CellOutcome.FALSE_ALARM)
    ]
    squares = 50 * 0.75**2 + 150 * 0.25**2 + 50 * 0.75**2 + 100
    assert areas == [150 / 4, 150 / 4, 50 / 4]
    assert found.overlap == found.growth_overlap == 150 / 350
    assert (found.brier, found.skill) == pytest.approx((squares / FUEL_CELLS, 1 - squares / 300))
    assert not found.warnings


def test_old_burns_count_for_the_whole_fire_only_and_only_inside_the_perimeter():
    scenario = meadow(burned=columns(0, 10) | columns(80, 90))
    found = measure(
        scenario, 1.0 * columns(10, 15), 60, ObservedPerimeter(GRID.outline(columns(0, 20)), 60)
    )
    assert (found.overlap, found.growth_overlap) == (150 / 200, 50 / 100)


def test_no_growth_on_either_side_has_no_figures_of_growth():
    scenario, area = meadow(burned=columns(0, 10)), GRID.outline(columns(0, 10))
    found = measure(scenario, np.zeros(GRID.shape), 60, ObservedPerimeter(area, 60))
    assert (found.overlap, found.growth_overlap, found.brier, found.skill) == (1, None, 0, None)


@pytest.mark.parametrize(
    ("minute", "warning"), [(None, "has no time"), (30, "false alarm"), (90, "counts as missed")]
)
def test_a_perimeter_of_another_time_is_warned_of(minute, warning):
    found = measure(
        SCENARIO, np.zeros(GRID.shape), 60, ObservedPerimeter(GRID.outline(columns(5, 9)), minute)
    )
    assert warning in found.warnings[0]


def test_an_area_off_the_map_is_refused():
    with pytest.raises(InputError, match="off the map"):
        measure(SCENARIO, np.zeros(GRID.shape), 60, ObservedPerimeter(shapely.box(0, 0, 1, 1), 60))


def survey(minute, left, kind="perimeter"):
    return Observation(SCENARIO.time_at(minute), GRID.outline(columns(left, left + 10)), kind)


@pytest.mark.parametrize(("by", "minute", "right"), [(10, 30, 20), (70, 60, 30), (500, 90, 40)])
def test_increments_add_up_to_the_time_asked_or_the_first_after_it(by, minute, right):
    surveys = [survey(0, 0), survey(30, 10), survey(60, 20), survey(90, 30)]
    found = perimeter_by(SCENARIO, surveys, by)
    assert found.minute == minute
    assert np.array_equal(GRID.mask(found.area), columns(0, right))


@pytest.mark.parametrize(
    ("given", "message"),
    [(survey(0, 0), "not after the start"), (survey(30, 0, "detections"), "Give a perimeter")],
)
def test_what_cannot_be_scored_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        perimeter_by(SCENARIO, [given], 60)
