"""The viewer on frames from the server, and its likeness to the viewer on WebGL."""

import re
from base64 import b64decode
from struct import iter_unpack
from urllib.parse import urlencode

import numpy as np
import pytest
from playwright.sync_api import expect

import garden
from frames import differing, pixels, without
from idisc.cli.serve import EXAMPLE
from idisc.export.pictures.content import gather
from idisc.export.pictures.geometry import lay_out
from idisc.export.view import View, identify
from idisc.maps import loading
from idisc.render.solids import channels
from servers import eventually

FRAME = re.compile(r"/frame\b")
NO_WEBGL = """
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
  return kind.includes("webgl") ? null : getContext.call(this, kind, ...rest);
};
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return garden.plant(tmp_path_factory.mktemp("maps") / "garden")


@pytest.fixture(scope="module")
def server(serve, path):
    return serve(path, EXAMPLE)


def show(page, server, query="", name="garden"):
    page.goto(f"{server.url}/maps/{name}/{query}")
    page.wait_for_selector("i-disc[ready]", timeout=90_000)
    return page


def surface(page):
    """The renderer's picture, without what lies over it."""
    box = page.locator(".disc").bounding_box()
    canvas = page.locator(".disc canvas")
    canvas.evaluate("canvas => { canvas.style.zIndex = 99; }")
    picture = pixels(page.screenshot(clip=box))
    canvas.evaluate("canvas => { canvas.style.zIndex = ''; }")
    return picture


def is_streamed(page):
    return page.locator(".disc canvas").evaluate("canvas => Boolean(canvas.getContext('2d'))")


def locate(page, topic):
    point = page.evaluate("id => document.querySelector('i-disc').locate(id)", topic)
    return point["x"], point["y"]


def label(page, text):
    return page.locator(".disc svg text").filter(has_text=text)


def frames_over_socket(page):
    frames = []
    page.on(
        "websocket",
        lambda socket: socket.on("framereceived", lambda data: b"JFIF" in data and frames.append(data)),
    )
    return frames


@pytest.mark.parametrize(("theme", "phone"), [("light", False), ("dark", True)])
def test_the_servers_picture_is_the_browsers(new_page, server, theme, phone):
    topic = server.get("/api/maps/algorithms/search?q=^Quicksort$").json()["results"][0]["id"]

    def picture(**more):
        page = new_page(phone=phone, color_scheme=theme)
        show(page, server, "?" + urlencode({"topic": topic, "turn": 70, **more}), "algorithms")
        assert is_streamed(page) == ("render" in more)
        return page

    local, streamed = surface(picture()), picture(render="server")
    eventually(lambda: differing(surface(streamed), local) < 0.004, timeout_s=20)
    assert np.abs(surface(streamed) - local).mean() < 2.5
    # The tolerance is tight enough to see a shift of two pixels.
    assert differing(np.roll(local, 2, axis=0), local) > 0.012


def test_an_export_raises_the_same_solids_as_the_viewer(page, server):
    queries = loading.load(EXAMPLE)
    sorting, *topics = (
        identify(queries, name, queries.presentation()) for name in ("Sorting", "Heaps", "pivot", "Quicksort")
    )
    page.route_web_socket("**/ws", lambda socket: socket.close())
    asked = []
    page.on("request", lambda request: "/frame" in request.url and asked.append(request.post_data_json))
    # As patterns, because the viewer would look for plain words in the text too.
    for view in (View(None, tuple(topics), "tre[e]"), View(sorting, tuple(topics), "sor[t]")):
        exported = lay_out("picture", gather(queries, view, "light", None), 1280, 720)
        expected = sorted([*channels(each.colour), *each.prism[:6]] for each in exported.highlights)

        def agree(expected=expected):
            page.wait_for_timeout(30)
            sent = sorted(
                [*row[6:], *row[:6]] for row in iter_unpack("<6f3Bx", b64decode(asked[-1]["prisms"]))
            )
            return len(sent) == len(expected) and np.allclose(sent, expected, atol=1e-5)

        show(page, server, view.query() + "&render=server", "algorithms")
        eventually(agree, timeout_s=20)
        assert np.cos(asked[-1]["turn"] - exported.turn) == pytest.approx(1)


def test_without_webgl_everything_works_over_the_socket(page, server):
    frames = frames_over_socket(page)
    page.add_init_script(NO_WEBGL)
    show(page, server)
    rest = surface(page)

    def hovering_is_streamed():
        for topic in ("slug", "aphid"):
            page.mouse.move(*locate(page, topic))
            page.wait_for_timeout(150)
        return frames

    eventually(hovering_is_streamed)
    page.mouse.click(*locate(page, "aphid"))
    assert page.evaluate("() => document.querySelector('i-disc').selected") == ["aphid"]
    expect(page.locator(".disc svg path[stroke='#d55e00']")).to_have_count(1)
    eventually(lambda: differing(surface(page), rest) > 0.02)

    before = label(page, "Aphid").get_attribute("transform")
    page.mouse.move(*locate(page, "rose"))
    page.mouse.down()
    page.mouse.move(*locate(page, "slug"), steps=5)
    page.mouse.up()
    expect(label(page, "Aphid")).not_to_have_attribute("transform", before)

    page.mouse.dblclick(*locate(page, "pest"))
    expect(label(page, "Rosemary")).to_have_count(0)
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save picture").click()
    assert max(pixels(saved.value.path().read_bytes()).shape) == 2400


def test_labels_wait_for_their_frame_and_a_server_that_was_away_is_asked_again(page, server):
    page.route_web_socket("**/ws", lambda socket: socket.close())
    show(page, server, "?render=server")
    before, refused = label(page, "Aphid").get_attribute("transform"), []
    page.route(FRAME, lambda route: (refused.append(route), route.abort()))
    page.evaluate("() => { document.querySelector('i-disc').select('slug'); }")
    eventually(lambda: page.wait_for_timeout(30) or len(refused) >= 2)
    assert label(page, "Aphid").get_attribute("transform") == before
    page.unroute(FRAME)
    expect(label(page, "Aphid")).not_to_have_attribute("transform", before, timeout=20_000)


def test_a_server_with_another_revision_still_draws_the_viewers_disc(new_page, server):
    current = surface(show(new_page(), server, "?render=server"))
    page = new_page()
    page.route(
        FRAME,
        lambda route: route.continue_(
            post_data=route.request.post_data.replace('"revision":"', '"revision":"old')
        ),
    )
    with page.expect_response(lambda response: response.status == 409):
        show(page, server, "?render=server")
    assert differing(surface(page), current) < 0.01


def test_a_context_that_is_lost_for_good_gives_way_to_frames(page, server):
    show(page, server, "?topic=aphid")
    before = surface(page)
    page.locator(".disc canvas").evaluate(
        "c => c.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()"
    )
    eventually(lambda: is_streamed(page) and differing(surface(page), before) < 0.004)


def test_without_any_gl_the_viewer_is_an_outline_and_the_operator_is_told(page, serve, path, tmp_path):
    bare = serve(path, env=without(tmp_path))
    page.add_init_script(NO_WEBGL)
    show(page, bare, "?topic=aphid")
    expect(page.get_by_text("The server has no graphics library")).to_be_visible()
    expect(page.get_by_role("treeitem", name="Aphid").first).to_be_visible()
    assert "Install libegl1" in bare.log
