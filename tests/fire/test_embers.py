import numpy as np
import pytest

from tests.landscape.plains import CERTAIN, ROCK, covered, model_fire, plain
from wetline import Landscape, simulate
from wetline.fire.records import NO_EDGE


@pytest.mark.parametrize(
    ("fuel", "spotting", "in_fixed", "in_varied"),
    [
        ("C-2", None, False, True),
        ("C-2", True, True, True),
        ("C-2", False, False, False),
        ("O-1b", True, False, False),
    ],
)
def test_where_embers_cross_a_strip_of_rock(fuel, spotting, in_fixed, in_varied):
    scenario = covered(plain(fuel, 30, hours=3, spotting=spotting), np.s_[:, 70:72], ROCK)
    for fixed, expected in ((True, in_fixed), (False, in_varied)):
        assert simulate(scenario, runs=8, fixed_weather=fixed).raster()[:, 72:].any() == expected


def test_embers_fly_downwind_as_far_as_the_published_law_says():
    scenario = plain(wind=30, size=301, hours=2, spotting=True, uncertainty=CERTAIN)
    landscape, ratios = Landscape(scenario), []
    for run in range(150):
        state = landscape.realise(0, run, fixed_weather=True).run(landscape.initial_state())
        embers = state.front.rays[state.front.rays["edge"] == NO_EDGE]
        intensity = dict(zip(state.cells, state.intensity_kw_per_m, strict=True))
        for source, target in embers[["source", "target"]].tolist():
            mean_m = 5 * intensity[source] ** 0.3 * (30 / 1.609 / 1.15) ** 0.7
            ratios.append(50 * (target % 301 - source % 301) / mean_m)
    assert model_fire(scenario).intensity_kw_per_m > 10_000
    assert min(ratios) > 0
    # Those still in the air are a little farther than most, as the front has overrun the nearest.
    assert 0.95 < np.mean(ratios) < 1.4
