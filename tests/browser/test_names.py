"""Labels as things to click, and the wheel and pinch."""

import pytest
from playwright.sync_api import expect

from driver import Driver
from hosts import Host
from servers import ROOT


@pytest.fixture(scope="module")
def address(serve):
    return serve(ROOT / "server/idisc/example/algorithms").url + "/maps/algorithms/"


def middle_of(label):
    box = label.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def trail(page):
    return page.get_by_role("navigation", name="Opened branch")


def test_on_a_phone_a_tap_on_a_name_selects_its_topic_and_a_pinch_opens_and_leaves_it(new_page, address):
    page = new_page(phone=True)
    disc = Driver(page, address)
    for name, topic in (("Shortest", "graph-algorithms.shortest-paths"), ("Foundations", "foundations")):
        disc.ask("select(null)")
        disc.settle()
        page.touchscreen.tap(*middle_of(disc.label(name)))
        assert disc.ask("selected") == [topic]
    expect(disc.label("Recursion")).to_be_visible()
    expect(disc.label("Sequences")).to_be_visible()
    assert not disc.spoilt_labels()

    session, (x, y) = page.context.new_cdp_session(page), disc.locate("sorting")

    def pinch(*gaps):
        for at, gap in enumerate(gaps):
            points = [{"x": x + side * gap, "y": y, "id": side + 1} for side in (-1, 1)]
            kind = "touchMove" if at else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    pinch(20, 40, 60)
    expect(trail(page)).to_contain_text("Sorting")
    pinch(60, 40, 20)
    expect(trail(page)).to_have_count(0)
    assert (disc.ask("selected"), page.evaluate("visualViewport.scale")) == (["foundations"], 1)


def test_in_a_frame_the_wheel_scrolls_the_page_until_the_disc_is_clicked(page, address):
    with Host() as host:
        frame = f'<iframe src="{address}?embed=1" width="800" height="500" style="border:0"></iframe>'
        page.goto(host.page(f'<body style="margin:0">{frame}<div style="height:2000px"></div>'))
        viewer = page.frame_locator("iframe")
        expect(viewer.locator("i-disc")).to_have_attribute("ready", "", timeout=30_000)
        page.evaluate("scrollTo(0, 100)")
        place = middle_of(viewer.locator(".labels text").filter(has_text="Sorting").first)
        page.mouse.move(*place)
        page.mouse.wheel(0, -100)
        page.wait_for_function("scrollY === 0")
        expect(trail(viewer)).to_have_count(0)

        page.mouse.click(place[0], place[1] + 100)
        page.evaluate("scrollTo(0, 100)")
        x, y = viewer.locator("i-disc").evaluate("disc => Object.values(disc.locate('hashing.hash-tables'))")
        page.mouse.move(x, y - 100)
        page.mouse.wheel(0, -100)
        expect(trail(viewer)).to_contain_text("Hash Tables")
        assert page.evaluate("scrollY") == 100
