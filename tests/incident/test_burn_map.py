import warnings

import numpy as np
import pytest

from tests.incident.meadow import GRID, point
from wetline.incident.burn_map import Tally
from wetline.incident.threats import ArrivalLog, find_flare_ups
from wetline.scenario.values import Place

CELLS = GRID.rows * GRID.cols


def tally(arrivals, intensity=100.0, **options):
    """From a dense array of the shape (runs, cells), with NaN where a run does not reach."""
    counter = Tally(GRID, **options)
    for run in arrivals:
        cells = np.flatnonzero(~np.isnan(run))
        counter.add(cells, run[cells], np.broadcast_to(intensity, run.shape)[cells])
    return counter.finish()


def random_runs(runs):
    rng = np.random.default_rng(0)
    arrivals = rng.uniform(0, 500, (runs, CELLS)).astype(np.float32)
    arrivals[rng.random(arrivals.shape) > np.linspace(0, 1, CELLS)] = np.nan
    return arrivals


def medians(arrivals):
    with warnings.catch_warnings(action="ignore"):
        return np.nanmedian(arrivals, axis=0)


def test_maps_agree_with_dense_arithmetic():
    arrivals = random_runs(12)
    burn = tally(arrivals)
    np.testing.assert_allclose(burn.raster("probability").ravel(), np.isfinite(arrivals).mean(0))
    np.testing.assert_allclose(burn.raster("arrival_minutes").ravel(), medians(arrivals), 1e-6)


def test_past_the_limit_on_memory_rare_cells_keep_their_exact_median():
    arrivals = random_runs(60)
    burn = tally(arrivals, max_samples=1000)
    rare = np.isfinite(arrivals).sum(0) <= 31
    found = burn.raster("arrival_minutes").ravel()
    np.testing.assert_allclose(found[rare], medians(arrivals)[rare], 1e-6)
    np.testing.assert_allclose(burn.raster("probability").ravel(), np.isfinite(arrivals).mean(0))


def test_a_cropped_map_lies_on_the_same_ground():
    arrivals = np.full((1, CELLS), np.nan)
    arrivals[0, 12 * GRID.cols + 40] = 5
    small = tally(arrivals).cropped()
    assert small.grid.shape == (1, 1)
    np.testing.assert_allclose(small.grid.to_lonlat(0, 0), GRID.to_lonlat(12, 40))


def test_a_flare_up_is_marked_where_fire_enters_a_fierce_patch():
    rows, cols = np.divmod(np.arange(CELLS), GRID.cols)
    fierce = (abs(rows - 20) <= 2) & (abs(cols - 50) <= 2)
    (found,) = find_flare_ups(tally([np.hypot(rows - 20, cols)], np.where(fierce, 9000, 300)))
    assert GRID.cell_at(found.lon, found.lat) == (20, 48)
    assert (found.minute, found.area_ha) == pytest.approx((48, 25 * 0.25))


def test_a_place_is_reached_when_its_first_cell_is():
    places = [Place(name, point(0, 0)) for name in ("Town", "School in town", "Far")]
    arrivals = ArrivalLog(places, [np.array([5, 6]), np.array([6]), np.array([99])], CELLS)
    arrivals.add(np.array([4, 5, 6]), np.array([1.0, 10, 30]))
    arrivals.add(np.array([4, 5]), np.array([1.0, 20]))
    found = [(threat.chance, threat.median_minute) for threat in arrivals.finish()]
    assert found == [(1, 15), (0.5, 30), (0, None)]
