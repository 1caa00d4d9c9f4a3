"""Comparing plans, and reading one on a phone."""

from playwright.sync_api import expect

from tests.incident.meadow import established, staffed


def test_trials_stand_beside_the_plan_and_the_chosen_one_reads_on_a_phone(screen):
    page = screen.open(staffed(established(), helicopter=1, bulldozer=1))
    page.get_by_label("Orders come from").select_option("flanks")
    screen.press("Forecast", "tab")
    page.get_by_label("Fires to simulate").select_option("10")
    screen.press("Plan and forecast")
    screen.press("Try one more")
    screen.press("Close")
    screen.press("Try my own line")
    screen.drag(screen.at(30, 22), screen.at(30, 25))  # into the flames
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
