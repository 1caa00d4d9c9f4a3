"""Two days of an incident, from dropped files to the printed plan, with no terminal."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect
from pypdfium2 import PdfDocument

from tests.server.field_files import START, block, fuel_map, perimeters, station
from wetline.formats import scenario_file

COMMAND = re.compile(r"--[a-z]|wetline [a-z]|command line")


def printed(screen):
    pages = PdfDocument(screen.download("Action plan"))
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def test_files_lead_to_the_action_plan_and_the_next_days_perimeter_to_another(screen):
    page, other = screen.open(), block(2, 90, 6, 95)
    first_day = perimeters(START, Willow=block(26, 18, 34, 26), Aspen=other)
    screen.drop(fuel_map(), station(), first_day)
    form = page.get_by_role("dialog")
    form.get_by_label("Which fire").select_option(index=2)
    expect(form.get_by_role("alert")).to_contain_text("fuel system")
    assert not COMMAND.search(form.inner_text())
    form.get_by_label("Fuel system").select_option("fbp")
    expect(form.get_by_label("Time zone", exact=True)).to_have_value("America/Vancouver")
    form.get_by_label("Name", exact=True).fill("Willow Cañon")
    form.get_by_label("Length of the run").fill("2")
    for kind in ("Helicopter", "Bulldozer"):
        screen.press(kind)
    arrives = form.get_by_label("Arrives: new Bulldozer")
    arrives.fill("soon")
    screen.press("Start the incident")
    expect(arrives).to_have_attribute("aria-invalid", "true")
    expect(form.get_by_label("Name", exact=True)).to_have_value("Willow Cañon")
    arrives.fill("13:20")
    screen.press("Start the incident")
    assert screen.number("Area") == pytest.approx(16, rel=0.3)

    screen.enter("Time to decide", 0.2)
    screen.press("Forecast", "tab")
    page.get_by_label("Fires to simulate").select_option("10")
    screen.press("Plan and forecast")
    order = page.get_by_role("listitem", name="Helicopter 1").locator("small")
    expect(page.locator(".verdict")).to_be_visible()
    loss = page.get_by_role("row", name="Loss, points").get_by_role("cell").last.inner_text()
    paper = printed(screen)
    for words in ("Willow Cañon", "15 Jul", order.inner_text().rstrip("."), f"{loss.split()[0]} ("):
        assert words in paper

    seen = START + timedelta(hours=20)
    screen.drop(perimeters(seen, Willow=block(22, 16, 44, 50), Aspen=other))
    expect(page.locator("time")).to_have_text("09:00")
    screen.press("Fit the forecast to it")
    expect(page.locator(".verdict")).to_be_visible()
    assert "16 Jul" in printed(screen)
    assert scenario_file.load(screen.download("Scenario")).uncertainty.fitted
    assert not COMMAND.search(page.locator("body").inner_text())
