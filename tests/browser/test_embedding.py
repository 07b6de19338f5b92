"""The viewer on other people's pages, served by way of nginx with TLS and a path prefix."""

import pytest
from playwright.sync_api import expect

import garden
from hosts import Host
from servers import eventually

LISTENER = "<script>heard = []; addEventListener('message', (event) => heard.push(event.data))</script>"


@pytest.fixture(scope="module")
def host():
    with Host() as site:
        yield site


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return garden.plant(tmp_path_factory.mktemp("site") / "maps")


@pytest.fixture(scope="module")
def address(serve, nginx, path, host):
    return nginx(serve(path, "--embed-origin", host.url)).url + "/maps/garden/"


@pytest.fixture
def tab(new_page):
    tab = new_page(ignore_https_errors=True)
    yield tab
    assert not tab.context.cookies()


def frame(address, attributes=""):
    return f'<iframe src="{address}?embed=1" width="900" height="560" style="border:0" {attributes}></iframe>'


def heard(tab, **fields):
    def find():
        messages = tab.evaluate("heard")
        return next((message for message in messages if fields.items() <= message.items()), None)

    return eventually(find)


def call(tab, call_id, method, *args):
    message = {"idisc": 1, "id": call_id, "method": method, "args": args}
    tab.evaluate("(message) => frames[0].postMessage(message, '*')", message)
    return heard(tab, id=call_id)


def knows(element, topic_id):
    return element.evaluate("(disc, id) => Boolean(disc.locate(id))", topic_id)


def test_a_sandboxed_frame_is_driven_by_messages_and_reports_the_pointer(tab, host, address):
    tab.goto(host.page(LISTENER + frame(address, 'sandbox="allow-scripts"')))
    heard(tab, event="listening")
    assert call(tab, 1, "select", "rose")["result"]["selected"] == ["rose"]
    assert heard(tab, event="select")["selected"] == ["rose"]
    assert "methods are" in call(tab, 2, "remove", "rose")["error"]
    assert "string" in call(tab, 3, "select", 7)["error"]

    spot, box = call(tab, 4, "locate", "pest")["result"], tab.locator("iframe").bounding_box()
    tab.mouse.move(box["x"] + spot["x"], box["y"] + spot["y"], steps=2)
    heard(tab, event="hover", hovered="pest")
    assert call(tab, 5, "select", None)["result"]["selected"] == []
    tab.evaluate("frames[0].postMessage({idisc: 1, id: 6, method: 'search', args: 'rose'}, '*')")
    assert "args: [" in heard(tab, id=6)["error"]


def test_a_frame_tells_nothing_unasked_and_obeys_only_its_parent(tab, host, address):
    order = "parent.frames[0].postMessage({idisc: 1, id: 9, method: 'select', args: ['slug']}, '*')"
    tab.goto(host.page(LISTENER + frame(address) + '<iframe name="neighbour" srcdoc=""></iframe>'))
    disc = tab.frame_locator("iframe >> nth=0").locator("i-disc[ready]")
    disc.evaluate("(disc) => disc.select('rose')")
    tab.frame("neighbour").evaluate(order)
    assert call(tab, 1, "connect")["result"]["selected"] == ["rose"]
    assert [message.get("event") for message in tab.evaluate("heard")] == ["listening", None]


def test_a_site_that_the_operator_has_not_named_cannot_frame_it(tab, address):
    with Host() as stranger, tab.expect_console_message(lambda message: "frame-ancestors" in message.text):
        tab.goto(stranger.page(frame(address)))
    assert not tab.frames[1].url.startswith(address)


def test_two_elements_on_a_page_are_independent_and_follow_edits_over_the_socket(tab, host, address, path):
    asked = []
    tab.on("request", lambda request: asked.append(request.url))
    element = f'<i-disc src="{address}" compact style="height:340px"></i-disc>'
    script = f'<script src="{address}../../embed.js" defer></script>'
    with tab.expect_websocket() as opened:
        tab.goto(host.page(script + element * 2))
    assert opened.value.url == address.replace("https", "wss").replace("maps/garden/", "ws")
    discs = tab.locator("i-disc[ready]")
    expect(discs).to_have_count(2, timeout=30_000)
    discs.first.evaluate("(disc) => disc.select('rose')")

    path.write_text(garden.xtm(garden.topic("leek", "Leek", "plant")), encoding="utf-8")
    eventually(lambda: knows(discs.first, "leek") and knows(discs.last, "leek"))
    assert discs.evaluate_all("(discs) => discs.map((disc) => disc.selected)") == [["rose"], []]
    assert all(url.startswith((host.url, address.removesuffix("maps/garden/"))) for url in asked)
