"""What the viewer asks of the server, and what it does not."""

import pytest
from playwright.sync_api import expect

import kitchen
from driver import Driver


@pytest.fixture(scope="module")
def url(serve, tmp_path_factory):
    return serve(kitchen.small(tmp_path_factory.mktemp("kitchen"))).url + "/maps/kitchen/"


def test_pointing_at_a_topic_needs_no_request_and_a_refused_search_is_sent_again(page, url):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    with page.expect_response("**/details*") as batch:
        disc = Driver(page, url)
    batch.value.finished()
    disc.settle()
    for topic, partner in (("soup", "Leek"), ("leek", "Soup")):
        disc.hover(topic)
        expect(disc.panel.get_by_text(partner).first).to_be_visible()
    assert [address for address in asked if "/topics/" in address] == []

    refusal = {"error": "The server is busy.", "code": "busy"}
    page.route("**/search?*", lambda route: route.fulfill(status=429, json=refusal), times=1)
    disc.box.fill("^leek")
    expect(page.get_by_role("option", name="Leek").first).to_be_visible()
    assert sum("/search?" in address for address in asked) == 2
