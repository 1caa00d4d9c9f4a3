"""Giving orders, comparing plans, and reading one on a phone."""

import re

from playwright.sync_api import expect

from tests.incident.meadow import established, meadow, staffed


def test_trials_stand_beside_the_plan_and_the_chosen_one_reads_on_a_phone(screen):
    page = screen.open(staffed(established(), helicopter=1, bulldozer=1))
    page.get_by_label("Orders come from").select_option("flanks")
    screen.press("Forecast", "tab")
    page.get_by_label("Fires to simulate").select_option("10")
    screen.press("Plan and forecast")
    screen.press("Try one more")
    screen.press("Close")
    screen.press("Try my own line")
    screen.drag(screen.at(30, 19), screen.at(30, 21))  # into the flames
    expect(page.get_by_role("alert")).to_contain_text("Bulldozer 1 cannot")
    screen.drag(screen.at(38, 14), screen.at(39, 20))
    table = page.get_by_role("table", name="Plans side by side")
    names = table.get_by_role("columnheader").locator("b")
    expect(names).to_contain_text(["The planner's plan", "+1 helicopter", "Bulldozer 1"])
    assert len(screen.server.frame(screen.incident)["units"]) == 2

    table.get_by_role("button", name="Use this plan").first.click()
    expect(page.locator(".symbol")).to_have_count(3)
    page.set_viewport_size({"width": 360, "height": 740})
    page.reload()
    expect(page.locator(".verdict")).to_be_in_viewport()
    page.get_by_role("button", name="Air Group").click()
    expect(page.locator(".symbol.dimmed")).to_have_count(1)
    order = page.get_by_role("listitem", name="Helicopter 2")
    order.scroll_into_view_if_needed()
    expect(order).to_be_in_viewport(ratio=0.99)
    expect(order).to_contain_text("drops")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_crew_gets_a_timed_sequence_with_its_way_out_and_the_planner_a_control_line(screen):
    page = screen.open(staffed(meadow(wind_kmh=8), hotshot=1, helicopter=1))
    screen.press("Control")
    screen.drag(screen.at(20, 45), screen.at(40, 45))
    assert len(screen.server.setup(screen.incident)["control_lines"]) == 1

    helicopter, crew = (page.get_by_role("listitem", name=n) for n in ("Helicopter", "Hotshot 1"))
    helicopter.get_by_role("button").last.click()
    expect(page.get_by_role("button", name="Burn out")).to_have_count(0)
    crew.get_by_role("button").click()
    screen.press("Line")
    page.get_by_label("Until").select_option(label="13:00")
    screen.drag(screen.at(38, 18), screen.at(38, 21))
    screen.press("Hold")
    page.get_by_label("After the orders that it has").check()
    page.get_by_label("From", exact=True).select_option(label="12:30")
    screen.drag(screen.at(38, 18), screen.at(38, 21))
    expect(page.get_by_role("alert")).to_contain_text("overlaps itself")
    page.get_by_label("From", exact=True).select_option(label="13:00")
    screen.drag(screen.at(38, 18), screen.at(38, 21))
    expect(crew).to_contain_text(re.compile("Safety zone.*Trigger point.*Then.*Hold"))
