"""The page as a user meets it: by names, places on the map, and colours."""

import base64
import io
import re

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from wetline.formats import scenario_file

_DROP = """(files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) {
        dataTransfer.items.add(new File([Uint8Array.fromBase64(text)], name));
    }
    const drop = new DragEvent("drop", { dataTransfer, bubbles: true });
    document.querySelector("canvas").dispatchEvent(drop);
}"""
_LABEL_BELOW_PX = 24


class Screen:
    def __init__(self, page, server):
        self.page, self.server, self.errors, self.outside = page, server, [], []
        page.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), self._intercept)
        page.on("pageerror", lambda error: self.errors.append(str(error)))

    def open(self, scenario=None, view="flat"):
        """The globe is slow without a graphics card, so most tests use the flat map."""
        name = (
            "new"
            if scenario is None
            else self.server.upload("s.json", scenario_file.dumps(scenario))
        )
        self.page.add_init_script(
            f"if (window === top) localStorage.clear(), localStorage.view = '{view}'"
        )
        self.page.goto(f"{self.server.base_url.copy_with(path='/')}#{name}")
        self.settle()
        return self.page

    @property
    def incident(self):
        return self.page.url.partition("#")[2]

    def settle(self):
        expect(self.page.locator(".app")).to_have_attribute("data-busy", "false")

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).click()
        self.settle()

    def enter(self, label, value):
        field = self.page.get_by_label(label, exact=True)
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def reading(self, name):
        """A figure of the fire's status."""
        return self.page.locator(".status div").filter(has_text=name).locator("dd")

    def number(self, name):
        return float(self.reading(name).inner_text().split()[0].replace(",", ""))

    def at(self, row, col):
        """Where a cell of the meadow is on the screen, judged by the labels of its two places."""
        self._drawn()
        farm, hut = (self.middle(self.page.locator(".place", has_text=n)) for n in ("Farm", "Hut"))
        x, y = farm + (hut - farm) * [(col - 35) / (1 - 35), (row - 30) / (57 - 30)]
        return x, y - _LABEL_BELOW_PX

    def middle(self, locator):
        box = locator.bounding_box()
        return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])

    def click(self, at, shift=False):
        if shift:
            self.page.keyboard.down("Shift")
        self.page.mouse.click(*at)
        if shift:
            self.page.keyboard.up("Shift")
        self.settle()

    def drag(self, *path):
        self.page.mouse.move(*path[0])
        self.page.mouse.down()
        for at in path[1:]:
            self.page.mouse.move(*at, steps=2)
        self.page.mouse.up()
        self.settle()

    def drop(self, *files):
        self.page.evaluate(_DROP, [[name, base64.b64encode(data).decode()] for name, data in files])
        self.settle()

    def pixels(self, colour, top_left=(15, 10), bottom_right=(45, 60), within=24):
        """How many pixels over a block of the meadow's cells have about this colour."""
        (left, top), (right, bottom) = self.at(*top_left), self.at(*bottom_right)
        clip = {"x": left, "y": top, "width": right - left, "height": bottom - top}
        picture = self.page.screenshot(clip=clip, style=".over, .legend, .symbol { opacity: 0 }")
        seen = np.asarray(Image.open(io.BytesIO(picture)).convert("RGB"), int)
        return int((np.abs(seen - list(bytes.fromhex(colour[1:]))).max(axis=2) <= within).sum())

    def download(self, name):
        self.press("Save")
        with self.page.expect_download() as started:
            self.page.locator(".menu").get_by_role("button", name=name).click()
        return started.value.path()

    def _drawn(self):
        self.page.evaluate(
            "new Promise(r => requestAnimationFrame(() => requestAnimationFrame(r)))"
        )
        expect(self.page.locator(".map")).to_have_attribute("aria-busy", "false")

    def _intercept(self, route):
        self.outside.append(route.request.url)
        Image.new("RGB", (256, 256), "magenta").save(tile := io.BytesIO(), "png")
        route.fulfill(body=tile.getvalue(), headers={"Access-Control-Allow-Origin": "*"})
