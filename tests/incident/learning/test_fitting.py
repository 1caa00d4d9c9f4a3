from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

from tests.incident.learning import made_up
from tests.incident.meadow import GRID, meadow, point
from wetline.errors import InputError
from wetline.formats.build.restart import restart
from wetline.formats.gis.observed import Observation
from wetline.incident.ensemble import simulate
from wetline.incident.execution import Cancelled, Execution
from wetline.incident.learning import hindcast
from wetline.incident.learning.fitting import LASTING_SHARE, fit
from wetline.incident.learning.scoring import score
from wetline.scenario.scenario import Ignition
from wetline.scenario.uncertainty import Correction, Uncertainty

SCENARIO = meadow(hours=3, uncertainty=Uncertainty().times_the_usual(0.3))
TRUTH = Correction(wind_offset_deg=-25, wind_factor=1.0, spread_factor=1.6)
ALONE = Execution(workers=1)


@cache
def fire(correction=TRUTH):
    return made_up.burn(SCENARIO, correction)


def perimeters(*minutes, correction=TRUTH):
    return made_up.perimeters(SCENARIO, fire(correction), minutes)


@cache
def fitted():
    return fit(SCENARIO, perimeters(45, 90), execution=ALONE)


def assert_near_the_truth(found, degrees=7, share=0.2):
    assert found.wind_offset_deg.median == pytest.approx(TRUTH.wind_offset_deg, abs=degrees)
    assert found.wind_factor.median == pytest.approx(TRUTH.wind_factor, rel=share)
    assert found.spread_factor.median == pytest.approx(TRUTH.spread_factor, rel=share)


def test_perimeters_give_the_true_corrections_back_in_words():
    assert_near_the_truth(fitted())
    assert "anticlockwise" in fitted().findings[0]
    assert "no clear change" not in fitted().findings[2]
    assert not fitted().warnings
    assert any(line.startswith("Fit: ") for line in fitted().scenario.assumptions)


def test_the_forecast_restarts_from_the_last_perimeter_and_keeps_its_end():
    scenario, burned = fitted().scenario, fire().cells[fire().arrival_minutes <= 90]
    assert (scenario.start, scenario.hours) == (SCENARIO.time_at(90), 1.5)
    assert set(GRID.cells_under(scenario.ignitions[0].geometry)) == set(burned)


def test_the_corrections_fade_from_the_last_perimeter_on_and_the_user_is_told():
    left = fitted().scenario.uncertainty.share_left(np.array([0, 240, 480]))
    assert left == pytest.approx(LASTING_SHARE + (1 - LASTING_SHARE) * np.array([1, 0.5, 0.25]))
    assert any("by half in 4 hours" in line for line in fitted().scenario.assumptions)


def test_an_error_that_has_held_for_long_fades_as_slowly():
    slow = meadow(hours=8, uncertainty=SCENARIO.uncertainty)
    seen = made_up.perimeters(slow, made_up.burn(slow, Correction(spread_factor=0.2)), [360])
    left = fit(slow, seen, execution=ALONE).scenario.uncertainty.share_left(np.array([360]))
    assert left == pytest.approx([(1 + LASTING_SHARE) / 2])


def test_a_later_restart_does_not_make_the_fit_fresh_again():
    (later,) = perimeters(150)
    uncertainty = restart(fitted().scenario, later.geometry, later.time).uncertainty
    assert uncertainty.share_left(np.array([180])) == pytest.approx([(1 + LASTING_SHARE) / 2])


def test_the_fitted_forecast_beats_a_bare_restart():
    learned, (final,) = fitted().scenario, perimeters(180)
    bare = replace(learned, uncertainty=SCENARIO.uncertainty)
    after, before = (score(simulate(one, runs=15), final.geometry) for one in (learned, bare))
    assert after.growth_overlap > max(0.7, before.growth_overlap + 0.2)
    assert after.brier < before.brier / 2


def test_later_perimeters_and_more_workers_change_nothing_and_progress_runs_once():
    steps = []
    watched = Execution(workers=2, progress=lambda *step: steps.append(step))
    until = SCENARIO.time_at(90).replace(tzinfo=None)
    found = fit(SCENARIO, perimeters(45, 90, 150), until=until, execution=watched)
    assert found.scenario.uncertainty.fitted == fitted().scenario.uncertainty.fitted
    assert found.scenario.ignitions == fitted().scenario.ignitions
    labels, done, totals = zip(*steps, strict=True)
    assert (set(labels), set(totals)) == ({"Fitting"}, {done[-1]})
    assert list(done) == sorted(done)


def test_a_fit_can_be_cancelled():
    done = []
    execution = Execution(1, None, lambda _, n, __: done.append(n), lambda: sum(done[-1:]) > 20)
    with pytest.raises(Cancelled):
        fit(SCENARIO, perimeters(45), execution=execution)
    assert done[-1] < 50


def test_detections_give_the_heading_less_surely():
    seen = made_up.detections(SCENARIO, fire(), (90, 170), np.random.default_rng(0))
    found = fit(SCENARIO, seen, execution=ALONE)
    assert_near_the_truth(found, degrees=12, share=0.5)
    assert np.ptp(found.spread_factor) > np.ptp(fitted().spread_factor)
    assert "Fire detections: NASA FIRMS." in found.scenario.credits


def test_a_second_fit_replaces_the_first():
    found = fit(fitted().scenario, perimeters(45, 90, 150), execution=ALONE)
    assert_near_the_truth(found)
    assert sum(line.startswith("Fit: ") for line in found.scenario.assumptions) == 1
    assert found.scenario.start == SCENARIO.time_at(150)


def test_a_perimeter_that_takes_in_an_old_burn_is_not_read_as_a_run_upwind():
    burned = np.zeros(GRID.shape, bool)
    burned[35:50, 2:17] = True
    (seen,) = perimeters(90)
    loosely = GRID.unproject(GRID.project(GRID.outline(burned)).buffer(26, join_style="mitre"))
    whole = replace(seen, geometry=seen.geometry | loosely)
    found = fit(replace(SCENARIO, burned=burned), [whole], execution=ALONE)
    assert_near_the_truth(found, degrees=10, share=0.35)


def test_a_large_fire_is_fitted_on_larger_cells(monkeypatch):
    monkeypatch.setattr(hindcast, "MOST_CELLS", len(fire().cells) // 6)
    found = fit(SCENARIO, perimeters(170), execution=ALONE)
    assert_near_the_truth(found, share=0.3)
    assert found.scenario.grid == GRID
    assert any("cells of 150 m" in note for note in found.notes)


def test_a_fire_that_ran_against_the_wind_is_refused():
    upwind = perimeters(90, correction=Correction(wind_offset_deg=180))
    with pytest.raises(InputError, match=r"cannot explain.*towards 2[67]\d°.*towards [89]\d°"):
        fit(SCENARIO, upwind, execution=ALONE)


def test_a_fire_that_was_held_all_round_has_a_sleeping_edge_that_can_still_run():
    area = perimeters(20)[0]
    held = replace(SCENARIO, ignitions=(Ignition(area.geometry),))
    found = fit(held, [replace(area, time=SCENARIO.time_at(150))], execution=ALONE)
    assert "may be held" in found.warnings[0]
    assert found.spread_factor.low < 1 < found.spread_factor.high
    assert 0 < max(one.chance for one in found.scenario.ignitions[0].edge) < 0.5


def test_a_fire_ten_times_slower_than_forecast_is_fitted():
    found = fit(
        SCENARIO, perimeters(170, correction=Correction(spread_factor=0.1)), execution=ALONE
    )
    assert found.spread_factor.median * found.wind_factor.median < 0.3


def test_a_held_flank_is_learned_as_that_and_not_as_a_slower_fire():
    first, second = perimeters(60, 120, correction=Correction(spread_factor=1.6))
    west, south, east, _ = second.geometry.bounds
    free = second.geometry & shapely.box(west, south, east, first.geometry.centroid.y)
    found = fit(SCENARIO, [first, replace(second, geometry=first.geometry | free)], execution=ALONE)
    sectors = found.scenario.uncertainty.fitted[0].sector_factors
    assert found.spread_factor.median * found.wind_factor.median > 1.3
    assert sectors[1] < 0.8 * sectors[3]
    assert any("slower, or held, to the" in line and "north" in line for line in found.findings)


def test_a_fire_somewhere_else_on_the_map_is_refused():
    elsewhere = GRID.unproject(GRID.project(point(10, 45)).buffer(250))
    with pytest.raises(InputError, match=r"cannot explain.*overlaps its growth"):
        fit(SCENARIO, [Observation(SCENARIO.time_at(60), elsewhere, "perimeter")], execution=ALONE)


def test_a_fire_off_the_map_is_refused():
    with pytest.raises(InputError, match="off the map"):
        fit(SCENARIO, [Observation(SCENARIO.time_at(60), shapely.box(0, 0, 1, 1), "perimeter")])


def test_a_scenario_without_a_fire_is_refused():
    with pytest.raises(InputError, match="no fire"):
        fit(replace(SCENARIO, ignitions=()), perimeters(45))
