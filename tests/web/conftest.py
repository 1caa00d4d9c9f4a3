"""Chromium from PATH against `wetline serve` on loopback. Nothing else can be reached."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.server.live import command
from tests.sources.services import open_data  # noqa: F401
from tests.web.screen import Screen

# The first test waits for the model to compile.
PATIENCE_MS = int(os.environ.get("WETLINE_PATIENCE_MS", 180_000))
FLAGS = [
    "--disable-gpu",
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with command(tmp_path_factory.mktemp("workspace")) as client:
        yield client


@pytest.fixture(scope="package")
def browser():
    """Software rendering costs by the pixel, so it draws a quarter of them."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    assert program, "Install Chromium to test the page."
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        context = playwright.chromium.launch(executable_path=program, args=FLAGS).new_context(
            viewport={"width": 1100, "height": 720},
            device_scale_factor=0.5,
            reduced_motion="reduce",
        )
        context.set_default_timeout(PATIENCE_MS)
        context.new_page()  # which keeps the window open between tests
        yield context


@pytest.fixture
def screen(browser, server):
    """A test fails if the page throws, or asks for anything outside that it was not told to."""
    with browser.new_page() as page:
        yield (screen := Screen(page, server))
    assert (screen.errors, screen.outside) == ([], [])
