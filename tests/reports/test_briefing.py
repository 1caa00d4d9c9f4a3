import re
import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

from tests.incident.meadow import meadow, point, staffed
from wetline.incident.plans import plan
from wetline.incident.strategy import Strategy
from wetline.reports.briefing import briefing
from wetline.reports.reasons import reason
from wetline.scenario.values import Place

LONG = (
    "Holds the north-west flank, where the edge burns at about 1,200 kW/m, on the side of Upper "
    "Meadow Road; stops when it could not get out ahead of the fire with the safety margin."
)


def crowded():
    """Fifty units and eighty places, all of which the fire may reach."""
    places = tuple(
        Place(f"Homestead {n} on the Upper Meadow Road", point(26 + n % 8, 24 + n // 8 * 2))
        for n in range(80)
    )
    scenario = replace(meadow(), values=replace(meadow().values, places=places))
    return staffed(scenario, helicopter=10, airplane=5, uav=5, hotshot=20, bulldozer=10)


@pytest.fixture(scope="module")
def page():
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser.new_page()
        browser.close()


@pytest.fixture(scope="module", params=[staffed, crowded])
def made(request):
    """Every unit has an order, which is the most that the page can be asked to hold."""
    found = plan(request.param(), Strategy("flanks"), runs=4)
    busy = next(own for own in found.assignments if own.order)
    orders = (
        own if own.order else replace(busy, unit=own.unit, reason=LONG) for own in found.assignments
    )
    return replace(found, assignments=tuple(orders))


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_it_prints_on_two_pages_with_every_unit(page, made, paper):
    page.set_content(briefing(made))
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) <= 2
    text = page.inner_text("body")
    assert all(own.unit.name in text and reason(own.rationale) in text for own in made.assignments)
    assert "not validated for operational use" in text


def test_every_place_in_danger_is_listed_or_counted(page, made):
    page.set_content(briefing(made))
    more = re.search(r"(\d+) more place", page.inner_text("body"))
    shown = page.locator(".places tbody tr").count() + (int(more[1]) if more else 0)
    pairs = zip(made.without_plan.places, made.with_plan.places, strict=True)
    assert shown == sum(before.chance + after.chance > 0 for before, after in pairs) > 0


def test_it_has_a_map_and_needs_nothing_else(made):
    text = briefing(made)
    links = re.findall(r'(?:href=|src=|url\()"?([^"]{10})', text)
    assert set(links) == {"data:image"}
    assert "<script" not in text
