import wetline as wl
from examples import three_days


def test_night_work_contains_a_fire_that_no_attack_by_day_can():
    landscape = wl.Landscape(three_days.scenario())
    start = landscape.initial_state()
    attacks = [wl.planner(name, landscape).decide(start).action for name in ("head", "flanks")]
    by_day = [landscape.totals(landscape.run(start, action)) for action in attacks]
    by_night = landscape.totals(landscape.run(start, three_days.night_work()))
    assert not any(one.contained for one in by_day)
    assert by_night.contained
    assert not by_night.crews_caught
    assert by_night.burned_ha < min(one.burned_ha for one in by_day) / 3
