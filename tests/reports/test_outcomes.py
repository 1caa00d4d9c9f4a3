"""What a plan buys, what else was weighed, and what must not be overlooked."""

import json
from dataclasses import replace

import numpy as np
import pytest

from tests.incident.meadow import meadow, staffed
from tests.reports.campaign import UNITS, campaign
from tests.reports.test_action_plan import pages_of
from wetline.incident.alternatives import Alternative
from wetline.incident.comparison import Comparison
from wetline.incident.plans import plan
from wetline.landscape.assignments import Assignment, Rationale
from wetline.reports.files import comparison_files, forecast_files, plan_files
from wetline.reports.outcomes import comparison_tables
from wetline.reports.verdicts import plan_verdict
from wetline.reports.wording import METRIC
from wetline.scenario.orders import Order, Orders

CAUGHT = "catches a ground unit in 1 of 4 runs"


def with_outcomes(forecast, **arrays):
    arrays = {name: np.array(values) for name, values in arrays.items()}
    return replace(forecast, outcomes=replace(forecast.outcomes, **arrays))


@pytest.fixture(scope="module")
def risky():
    """A crew is caught in one run of four. The other plan is safe, and loses 100 points more."""
    made, losses = campaign(), np.array([100.0, 200, 300, 1000])
    fought = with_outcomes(
        made.with_plan, loss=losses, threatened=[0, 0, 0, 400.0], crews_caught=losses > 900
    )
    safe = with_outcomes(made.with_plan, loss=losses + 100, resource_hours=[7.0] * 4)
    line = Orders([None, Order("line", ((15, 10), (15, 40))), None, None, None])
    choices = (
        Alternative("Direct attack", True, made.action, fought.outcomes, list),
        Alternative("Indirect line", False, line, safe.outcomes, list),
    )
    refused = Assignment(UNITS[4], None, Rationale("refused", "burnout", "unsafe"))
    assignments = (*made.assignments[:4], refused)
    return replace(made, with_plan=fought, alternatives=choices, assignments=assignments)


@pytest.fixture(scope="module")
def files(risky):
    return plan_files(risky)


@pytest.mark.parametrize(
    "words",
    [
        CAUGHT,
        "Crews caught, %",
        "Engine 2: Order refused (burnout): it could not get out",
        "Of the 400 points that remain, 25 % is for what the fire still threatens",
        "Direct attack (this plan)",
        "Loss in the worst tenth",
    ],
)
def test_the_action_plan_and_the_briefing_both_say(files, words):
    assert words in " ".join(pages_of(files["action_plan.pdf"])[:3])
    assert words in files["briefing.html"].decode()


def test_plans_stand_side_by_side(files):
    text = " ".join(pages_of(files["action_plan.pdf"]))
    rows = ("Against this plan – +100", "tenth 1,000 1,100", "caught 25 % 0 %", "line – 1.5 km")
    assert all(row in text for row in rows)
    first, other = json.loads(files["plan.json"])["alternatives"]
    assert (first["chosen"], first["worst_tenth"], first["crews_caught"]) == (True, 1000, 0.25)
    assert (other["loss"]["mean"], other["resource_hours"]) == (500, 7)
    assert [order["resource"] for order in other["orders"]] == ["Dozer 1"]


def test_the_share_of_runs_with_a_crew_caught_is_in_every_summary(risky, files):
    document = json.loads(files["plan.json"])
    summary = json.loads(forecast_files(risky.with_plan)["summary.json"])
    assert document["with_plan"]["crews_caught"] == summary["crews_caught"] == 0.25
    assert summary["threatened"]["mean"] == 100
    assert all(CAUGHT in each["warnings"][0] for each in (document, summary))
    assert not any("catches" in each for each in campaign().warnings)


def test_a_comparison_names_the_contender_whose_crews_are_caught(risky):
    both = Comparison({"careful": campaign().with_plan, "bold": risky.with_plan})
    label, careful, bold = comparison_tables(both, METRIC)[0].rows[-1]
    assert (label, careful.split()[0], bold.split()[0]) == ("Crews caught, %", "0", "25")
    (warning, *_) = json.loads(comparison_files(both)["comparison.json"])["warnings"]
    assert warning.startswith("bold: Dangerous fire catches")


@pytest.mark.parametrize(
    ("scenario", "why"),
    [
        (meadow(hours=0.5), "no resources"),
        (staffed(meadow(wind_kmh=70, hours=0.5), helicopter=2), "For 2 units, it is grounded"),
        (staffed(meadow(wind_kmh=35, hours=0.5), hotshot=1), "flames are longer than the 1.2 m"),
    ],
)
def test_a_plan_without_orders_says_why(scenario, why):
    made = plan(scenario, action=Orders([None] * len(scenario.fleet.units)), runs=2)
    words = plan_verdict(replace(made, planner="auto"), METRIC)
    assert words.startswith("No unit has an order.")
    assert why in words
