"""The page by keys and fingers, and what is drawn with them."""

import math

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.incident.meadow import GRID, meadow
from wetline.formats import scenario_file


def test_a_fire_is_lit_and_played_by_keyboard_alone(screen):
    page = screen.open(meadow())
    screen.at(30, 50)
    page.get_by_role("region", name="Map", exact=True).focus()
    for key in ("i", "Enter"):
        page.keyboard.press(key)
    expect(screen.reading("Area")).to_have_text("0.5 ha")
    page.keyboard.press(".")
    expect(page.locator("time")).to_have_text("12:15")
    page.keyboard.press("?")
    expect(page.get_by_role("dialog")).to_contain_text("Play or pause")


def test_a_finger_draws_and_paints_on_an_upright_tablet(screen):
    screen.page.set_viewport_size({"width": 820, "height": 1100})
    device = screen.page.context.new_cdp_session(screen.page)
    device.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    page = screen.open(meadow())

    def swipe(*cells):
        for index, (x, y) in enumerate([screen.at(*cell) for cell in cells]):
            touch = {
                "type": "touchMove" if index else "touchStart",
                "touchPoints": [{"x": x, "y": y}],
            }
            device.send("Input.dispatchTouchEvent", touch)
        device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    undo = page.get_by_role("button", name="Undo")
    screen.press("Draw")
    swipe((30, 60), (30, 65), (30, 70), (30, 80), (40, 80), (50, 80), (50, 70), (50, 60), (40, 60))
    expect(undo).to_have_attribute("title", "New ignition")
    screen.settle()
    assert screen.number("Area") > 50
    screen.press("Paint")
    swipe((30, 50), (40, 50), (50, 50))
    expect(undo).to_have_attribute("title", "Water painted")


def test_a_shape_keeps_its_size_when_it_is_a_few_pixels_wide_or_drawn_by_keys(screen):
    page = screen.open(meadow())
    cell_px = (screen.at(30, 60)[0] - screen.at(30, 50)[0]) / 10
    for key in ("d", "Enter", *["ArrowRight"] * 4, "Enter", *["ArrowDown"] * 4, "Enter", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    screen.settle()
    triangle_ha = (80 / cell_px) ** 2 / 2 * GRID.cell_ha
    assert drawn(screen).area / 1e4 == pytest.approx(triangle_ha, rel=0.1)

    for _ in range(3):
        screen.press("Zoom out")
    x, y = screen.at(15, 75)
    radius = 6 * cell_px / 8  # 300 m, in about 5 pixels
    screen.press("Draw")
    turns = np.linspace(0, math.tau, 16, endpoint=False)
    screen.drag(*zip(x + radius * np.cos(turns), y + radius * np.sin(turns), strict=True))
    loop = drawn(screen)
    assert loop.area == pytest.approx(math.pi * 300**2, rel=0.15)
    assert 4 * math.pi * loop.area / loop.length**2 > 0.9


def drawn(screen):
    setup = screen.server.frame(screen.incident)["setup"]
    data = screen.server.get(f"/api/incidents/{screen.incident}/setups/{setup}/file").content
    return GRID.project(scenario_file.loads(data).ignitions[-1].geometry)
