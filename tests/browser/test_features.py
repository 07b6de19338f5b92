"""Features are scripts of their own. Guidance is the one that every viewer loads."""

import pytest
from playwright.sync_api import expect

import garden
from driver import Driver
from hosts import Host

SCRIPT = "**/i-disc-guidance.js*"


@pytest.fixture(scope="module")
def server(serve, tmp_path_factory):
    return serve(garden.plant(tmp_path_factory.mktemp("features") / "maps"))


@pytest.mark.parametrize(
    "reply",
    [
        {"status": 404},
        {
            "content_type": "text/javascript",
            "body": "document.currentScript.defineFeature('newer', () => {})",
        },
    ],
    ids=["missing", "of another version"],
)
def test_a_feature_that_cannot_be_loaded_costs_only_itself(page, server, reply):
    page.route(SCRIPT, lambda route: route.fulfill(**reply))
    disc = Driver(page, server.url + "/maps/garden/")
    expect(page.get_by_text("Guidance could not be loaded")).to_be_visible()
    disc.click("rose")
    expect(disc.panel.get_by_role("heading", level=2)).to_have_text("Rose")


def test_viewers_on_a_strict_page_of_another_site_share_a_feature_and_each_has_its_styles(page, server):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    policy = f'<meta http-equiv="Content-Security-Policy" content="default-src {server.url}">'
    script = f'<script src="{server.url}/embed.js" defer></script>'
    with Host() as host:
        page.goto(host.page(policy + script + f'<i-disc src="{server.url}/maps/garden/"></i-disc>' * 2))
        buttons = page.locator(".guidance .unfold")
        expect(buttons).to_have_count(2, timeout=30_000)
    for button in buttons.all():
        expect(button).to_have_css("min-height", "28px")
    assert sum("i-disc-guidance.js" in url for url in asked) == 1
    assert page.locator("script").count() == 1


def test_a_feature_holds_no_copy_of_lit_and_the_main_script_none_of_the_feature(server):
    main, feature = (server.get(path).text for path in ("/embed.js", "/i-disc-guidance.js"))
    assert ["litHtmlVersions" in script for script in (main, feature)] == [True, False]
    assert ["Mark as done" in script for script in (main, feature)] == [False, True]
