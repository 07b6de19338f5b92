"""The viewer as a person works it, for browser tests."""

from io import BytesIO

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from servers import ROOT

AXE = ROOT / "viewer/node_modules/axe-core/axe.min.js"
SETTLED = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"

# Each label's four corners, from what the browser has laid out. The box is trimmed to the letters' height.
LABEL_CORNERS = """element => [...element.shadowRoot.querySelectorAll('.labels text')].map(text => {
    const {x, y, width, height} = text.getBBox(), trim = 0.17 * text.getAttribute('font-size');
    const [top, bottom] = [y + trim, y + height - trim];
    const corners = [[x, top], [x + width, top], [x + width, bottom], [x, bottom]]
        .map(([x, y]) => new DOMPoint(x, y).matrixTransform(text.getScreenCTM()));
    return [text.textContent, corners.map(({x, y}) => [x, y])];
})"""


def _apart(one, other):
    for corners in (one, other):
        for side in (corners[1] - corners[0], corners[2] - corners[1]):
            a, b = one @ side, other @ side
            if a.max() <= b.min() or b.max() <= a.min():
                return True
    return False


class Driver:
    def __init__(self, page, url):
        self.page = page
        self.element = page.locator("i-disc")
        self.panel = page.get_by_role("region", name="Details")
        self.box = page.get_by_role("combobox", name="Search")
        self.labels = page.locator(".labels text")
        page.goto(url)
        self.wait()

    def wait(self):
        expect(self.element).to_have_attribute("ready", "", timeout=30_000)

    def settle(self):
        self.page.evaluate(SETTLED)

    def ask(self, expression):
        return self.element.evaluate(f"disc => disc.{expression}")

    def locate(self, topic):
        point = self.element.evaluate("(disc, id) => disc.locate(id)", topic)
        return point and (point["x"], point["y"])

    def hover(self, topic):
        self.page.mouse.move(*self.locate(topic))
        self.settle()

    def click(self, topic):
        self.page.mouse.click(*self.locate(topic))
        self.settle()

    def pin(self, topic):
        self.page.keyboard.down("Shift")
        self.click(topic)
        self.page.keyboard.up("Shift")

    def label(self, text):
        return self.labels.filter(has_text=text)

    def picture(self):
        self.settle()
        return np.asarray(Image.open(BytesIO(self.page.screenshot())).convert("RGB")).astype(int)

    def count(self, colour):
        """How many pixels of the disc have a colour."""
        box = self.page.locator(".disc").bounding_box()
        top, left = int(box["y"]), int(box["x"])
        pixels = self.picture()[top : top + int(box["height"]), left : left + int(box["width"])]
        return int((np.abs(pixels - colour).max(axis=2) <= 8).sum())

    def spoilt_labels(self):
        """Those that overlap another or reach beyond the stage."""
        self.settle()
        labels = [(text, np.array(corners)) for text, corners in self.element.evaluate(LABEL_CORNERS)]
        assert labels
        box = self.page.locator(".disc").bounding_box()
        least, most = (box["x"], box["y"]), (box["x"] + box["width"], box["y"] + box["height"])
        clipped = [text for text, corners in labels if (corners < least).any() or (corners > most).any()]
        return clipped + [
            (text, other)
            for at, (text, corners) in enumerate(labels)
            for other, others in labels[:at]
            if not _apart(corners, others)
        ]

    def violations(self):
        self.page.evaluate(AXE.read_text(encoding="utf-8"))
        found = self.page.evaluate("() => axe.run()")["violations"]
        return [(it["id"], [node["html"][:200] for node in it["nodes"]]) for it in found]
