"""Hovers are shown with reused elements and cached geometry. None of that may be seen."""

import pytest
from playwright.sync_api import expect

import kitchen
from driver import Driver

MARKS = """element => [...element.shadowRoot.querySelectorAll('.disc :is(text, path)')].map(mark => {
    const style = getComputedStyle(mark), {x, y, width, height} = mark.getBoundingClientRect();
    const looks = ['fill', 'stroke', 'strokeWidth', 'strokeOpacity', 'strokeDasharray', 'font'];
    return JSON.stringify([mark.textContent, mark.getAttribute('d'), looks.map(it => style[it]),
        [x, y, width, height].map(Math.round)]);
}).sort()"""


@pytest.fixture(scope="module")
def url(serve, tmp_path_factory):
    return serve(kitchen.small(tmp_path_factory.mktemp("kitchen"))).url + "/maps/kitchen/"


def looks(disc, topic):
    disc.hover(topic)
    box = disc.page.locator(".disc").bounding_box()
    # Short of the line above it, the legend and the ring that shows the focus.
    left, top = int(box["x"]), int(box["y"])
    return disc.element.evaluate(MARKS), disc.picture()[
        top + 30 : top + 560, left + 4 : left + int(box["width"]) - 4
    ]


def test_the_browser_draws_the_disc_itself(page, url):
    Driver(page, url)
    assert page.locator(".disc canvas").evaluate("canvas => canvas.getContext('webgl2') !== null")


def test_a_hover_after_many_others_and_any_change_looks_as_it_does_on_a_new_page(new_page, url):
    used = new_page()
    disc = Driver(used, url)
    themes = ["light"]

    def darken():
        themes.append("dark")
        used.emulate_media(color_scheme="dark")

    for change in (
        lambda: None,
        lambda: disc.click("baker"),
        lambda: used.keyboard.press("Escape") or used.keyboard.press("ArrowLeft"),
        lambda: disc.ask("search('spice 1')"),
        lambda: used.locator(".legend .chips button").first.click(),
        darken,
        lambda: used.set_viewport_size({"width": 1100, "height": 720}),
    ):
        change()
        disc.settle()
        for topic in ("soup", "ingredient", "spice7", "baker"):
            disc.hover(topic)
        marks, pixels = looks(disc, "soup")

        new = new_page(viewport=used.viewport_size, color_scheme=themes[-1])
        fresh = Driver(new, used.url)
        if "q=" in used.url:
            expect(new.get_by_text("topics found")).to_be_visible()
        fresh_marks, fresh_pixels = looks(fresh, "soup")
        new.close()
        assert len(marks) == len(fresh_marks)
        assert marks == fresh_marks
        assert (abs(pixels - fresh_pixels).max(axis=2) > 60).sum() < 30
