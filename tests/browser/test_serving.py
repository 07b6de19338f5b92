"""What the server does for a page in a real browser: the first picture, edits and material."""

from collections import Counter

import pytest
from playwright.sync_api import expect

import garden
from servers import eventually


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return garden.plant(tmp_path_factory.mktemp("site") / "maps")


@pytest.fixture(scope="module")
def server(serve, path):
    return serve(path)


@pytest.fixture
def tab(new_page):
    return new_page(locale="de-CH")


def knows(tab, topic_id):
    return tab.locator("i-disc").evaluate("(disc, id) => Boolean(disc.locate(id))", topic_id)


@pytest.mark.parametrize("view", ["", "?root=plant&lang=it"])
def test_the_preloaded_scene_and_translation_are_those_that_the_viewer_uses(tab, server, view):
    asked = Counter()
    tab.on("request", lambda request: asked.update([request.url.partition("?")[0].rpartition("/")[2]]))
    tab.goto(f"{server.url}/maps/garden/{view}")
    tab.locator("i-disc[ready]").wait_for()
    assert (asked["scene"], asked["i-disc-locale-de.js"]) == (1, 1)


def test_the_first_picture_of_xmltools_takes_under_200_kb(tab, xmltools_server):
    tab.add_init_script(
        """addEventListener('idisc-ready', () => {
            const loaded = performance.getEntries().filter((entry) => entry.transferSize);
            window.bytes = loaded.reduce((sum, entry) => sum + entry.transferSize, 0);
        }, true)"""
    )
    tab.goto(xmltools_server.url + "/maps/xmltools-tm/")
    assert 50_000 < eventually(lambda: tab.evaluate("window.bytes")) < 200_000


@pytest.mark.parametrize("socket", ["open", "blocked"])
def test_a_save_reaches_the_viewer_and_keeps_its_selection_and_a_broken_one_is_shown(
    tab, server, path, socket
):
    frames, polls = [], []
    tab.on("websocket", lambda opened: opened.on("framereceived", lambda frame: frames.append(frame)))
    tab.on("request", lambda request: "/status" in request.url and polls.append(request))
    if socket == "blocked":
        tab.route_web_socket("**/ws", lambda route: route.close())
    tab.goto(server.url + "/maps/garden/?topic=rose")
    tab.locator("i-disc[ready]").wait_for()
    eventually(lambda: tab.evaluate("1") and (polls if socket == "blocked" else len(frames) > 2))

    path.write_text(garden.xtm(garden.topic(socket, "Leek", "plant")), encoding="utf-8")
    eventually(lambda: knows(tab, socket))
    assert tab.locator("i-disc").evaluate("(disc) => disc.selected") == ["rose"]
    path.write_text(garden.xtm("<topic <"), encoding="utf-8")
    expect(tab.get_by_text("garden.xtm").first).to_be_visible(timeout=30_000)
    assert knows(tab, socket)
    path.write_text(garden.xtm(), encoding="utf-8")
    eventually(lambda: not knows(tab, socket))
    expect(tab.get_by_text("garden.xtm")).to_have_count(0)


@pytest.mark.parametrize("name", ["notes/größe 1.html", "drawing.svg"])
def test_material_has_an_origin_of_its_own_and_runs_no_script(tab, server, name):
    tab.goto(f"{server.url}/maps/garden/files/{name}")
    assert tab.evaluate("[origin, document.title === 'ran']") == ["null", False]


def test_a_preview_shows_in_a_sandbox_and_in_a_file_with_its_key_but_not_without(tab, server, tmp_path):
    address, file = server.url + "/maps/garden/", tmp_path / "page.html"
    frame = f'<iframe src="{address}?embed=1" sandbox="allow-scripts" width="900" height="500"></iframe>'
    file.write_text(frame)
    with tab.expect_websocket() as opened:
        tab.goto(file.as_uri())
    opened.value.wait_for_event("framereceived")
    framed = tab.frame_locator("iframe")
    framed.get_by_role("button", name="Teilen").click()
    snippet = framed.get_by_role("textbox", name="Skript").input_value()

    file.write_text(f'{snippet}<i-disc src="{address}"></i-disc>')
    tab.reload()
    tab.locator("i-disc[ready][compact]").wait_for()
    expect(tab.locator("i-disc").last).to_contain_text("Diese Karte ist eine lokale Vorschau")
