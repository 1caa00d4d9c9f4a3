import pytest

from tests.incident.meadow import meadow
from wetline.incident.estimates import Effect, Estimate
from wetline.reports.labels import Labels
from wetline.reports.outcomes import verdict
from wetline.reports.wording import METRIC, US, clock, dated, figure, percent


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (-0.01, "0"), (2.34, "2.3"), (9.97, "10"), (123.4, "123"), (-10216, "−10,200")],
)
def test_figures_keep_three_digits_at_most(value, text):
    assert figure(value) == text


def test_a_rare_event_is_not_rounded_away():
    found = [percent(share) for share in (0, 0.002, 0.5, 0.998, 1)]
    assert found == ["0 %", "<1 %", "50 %", ">99 %", "100 %"]


def test_us_units_follow_their_definitions():
    assert US.area(258.9988) == "640 acres"
    assert (US.length(30.48), US.length(3218.7), US.speed(96.56)) == ("100 ft", "2 mi", "60 mph")


def test_a_distance_for_safety_is_rounded_up():
    assert (METRIC.at_least(24), METRIC.at_least(400), US.at_least(7.4)) == (
        "30 m",
        "400 m",
        "30 ft",
    )


def test_a_scale_bar_has_a_round_length():
    assert METRIC.round_length(740) == (500, "500 m")
    assert US.round_length(4000) == (pytest.approx(3218.688), "2 mi")


def test_times_are_local_never_rounded_up_and_name_a_later_day():
    assert clock(meadow(), 59.9) == "12:59"
    assert clock(meadow(), 13 * 60) == "16 Jul 01:00"
    assert dated(meadow(), 0) == "15 Jul 2024, 12:00 UTC−07:00"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ((-50, -60, -40), "cuts the expected loss by 50 points (25 %)"),
        ((50, 40, 60), "raises"),
        ((-50, -110, 10), "no clear difference"),
        ((0, 0, 0), "no difference"),
    ],
)
def test_a_gain_is_claimed_only_if_its_interval_leaves_out_zero(change, words):
    base = Estimate(200, 150, 250)
    assert words in verdict(Effect(base, base, Estimate(*change)))


def test_fifty_marks_on_one_spot_do_not_hide_each_other():
    room = Labels(80, 66)
    marks = [room.near((40, 33), (3.8, 3.8), rings=12) for _ in range(50)]
    for index, (x, y) in enumerate(marks):
        assert all(max(abs(x - u), abs(y - v)) >= 3.8 for u, v in marks[:index])


def test_fireline_is_in_chains_and_flames_in_feet():
    assert (US.line(1609.344), METRIC.line(1609.344)) == ("80 ch", "1.6 km")
    assert US.flames(346) == "3.7 ft"  # 100 Btu/ft/s, and Byram's 0.45 I^0.46 ft


@pytest.mark.parametrize(
    ("stored", "us"),
    [
        ("Wind 16 to 32 km/h at 10 m.", "Wind 9.9 to 20 mph at 33 ft."),
        ("1,000 ha within 1.609 km", "2,470 acres within 1 mi"),
        ("dem_30 m.tif, 5 min, 3 km², 4 m/s", "dem_30 m.tif, 5 min, 3 km², 4 m/s"),
    ],
)
def test_a_stored_sentence_is_restated_in_us_units(stored, us):
    assert (US.restate(stored), METRIC.restate(stored)) == (us, stored)
