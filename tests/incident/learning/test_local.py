import numpy as np
import pytest

from tests.incident.meadow import meadow
from wetline.fire.surface import middle
from wetline.incident.learning.local import SectorCounter, learn

EVEN = np.full((1, 8, 2), 500.0)


def learned(seen, slack=1.0):
    simulated = np.broadcast_to(EVEN, seen.shape)
    return learn(seen, simulated, np.full(len(seen), slack), ["C-2", "O-1b"])


def test_a_fuel_that_lags_on_every_side_is_told_from_a_side_that_lags():
    fuels = dict(learned(EVEN * [0.25, 1.75]).by_fuel)
    assert fuels["C-2"] < 0.7 < 1.2 < fuels["O-1b"]
    assert learned(EVEN * [0.25, 1.75]).by_sector == (1,) * 8
    by_side = learned(EVEN * (np.arange(8) != 2)[:, None])
    assert (np.argmin(by_side.by_sector), by_side.by_fuel) == (2, ())


def test_the_latest_leg_counts_most_and_a_rough_survey_little():
    assert learned(np.concatenate([3 * EVEN, EVEN / 3])).by_sector[0] < 1
    assert learned(np.concatenate([EVEN / 3, 3 * EVEN])).by_sector[0] > 1
    assert learned(3 * EVEN, slack=1e6).by_sector == pytest.approx([1] * 8, abs=0.02)


def test_sectors_run_clockwise_from_the_top_of_the_map():
    scenario = meadow()
    row, col = map(round, middle(scenario))
    for sector, (down, right) in {0: (-5, 0), 2: (0, 5), 5: (5, -5)}.items():
        cell = (row + down) * scenario.grid.cols + col + right
        assert SectorCounter(scenario).of(np.array([cell])).sum(axis=1).argmax() == sector
