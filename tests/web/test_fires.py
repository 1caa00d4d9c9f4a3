"""A duty officer with several fires."""

from datetime import datetime

from playwright.sync_api import expect

from tests.allocation.meadows import fire
from wetline.formats import scenario_file

START = datetime.fromisoformat("2023-08-02T12:00-07:00")  # when no other test's fire burns


def test_a_helicopter_is_placed_proposed_for_the_fire_near_houses_and_sent(screen):
    heath = scenario_file.dumps(fire("Heath", 20, start=START, hours=1))
    screen.server.upload("heath.json", heath)
    page = screen.open(fire("Farms", 0, buildings=50, start=START, hours=1))
    screen.press("All fires")
    signs = [page.get_by_role("button", name=f"Open {name}") for name in ("Farms", "Heath")]
    screen.press("Place on the map")
    screen.click(sum(map(screen.middle, signs)) / 2)
    page.route(
        "**/api/allocations",
        lambda route: route.continue_(post_data=route.request.post_data_json | {"seconds": 0.2}),
    )
    screen.press("Propose moves")
    share = page.get_by_role("region", name="Share of Farms").get_by_role("listitem")
    expect(share).to_contain_text("Helicopter")
    name = share.locator("b").inner_text()
    screen.press("Send them")
    expect(page.locator(".symbol")).to_have_count(0)
    screen.press("Open Farms")
    expect(page.get_by_role("listitem", name=name)).to_contain_text("Arrives at 12:")
