"""LTI in a real browser that blocks third-party cookies, from an independent platform on another site."""

import json
import shutil

import pytest
from playwright.sync_api import expect

import garden
from portal import Portal
from servers import free_port

BLOCK_THIRD_PARTIES, BLOCK = 1, 2


@pytest.fixture(scope="module")
def portal(serve, nginx, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("site"), free_port()
    garden.plant(folder / "maps")
    garden.plant(folder / "maps", "pond", "The pond")
    with Portal(f"https://127.0.0.1:{port}/disc") as portal:
        server = serve(folder / "maps", "--lti", portal.write_settings(folder / "lti.toml", ["*"], ["*"]))
        nginx(server, port=port)
        # The platform library cannot be told to trust the test's certificate.
        portal.registration.set_tool_key_set_url(server.url + "/lti/keys")
        yield portal


@pytest.fixture
def open_tab(browser, tmp_path):
    """Opens a browser whose user has these preferences, which only a profile on disk can have."""
    contexts = []

    def start(**preferences):
        (tmp_path / "Default").mkdir()
        (tmp_path / "Default" / "Preferences").write_text(json.dumps({"profile": preferences}))
        context = browser.browser_type.launch_persistent_context(
            tmp_path,
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=["--disable-quic", "--disable-background-networking", "--disable-component-update"],
            ignore_https_errors=True,
            reduced_motion="reduce",
        )
        contexts.append(context)
        return context.pages[0]

    yield start
    for context in contexts:
        context.close()


def test_an_instructor_picks_a_topic_and_a_student_opens_it_in_the_portals_frame(open_tab, portal):
    tab = open_tab(cookie_controls_mode=BLOCK_THIRD_PARTIES)
    tool = tab.frame_locator("iframe[name=tool]")
    tab.goto(portal.address("course", pick=1, role="Instructor"))
    tool.get_by_role("combobox", name="Map", exact=True).select_option("pond")
    spot = tool.locator("i-disc[ready]").evaluate("(disc) => disc.locate('rose')")
    box = tab.locator("iframe[name=tool]").bounding_box()
    tab.mouse.click(box["x"] + 2 + spot["x"], box["y"] + 2 + spot["y"])
    tool.get_by_role("button", name="Link to “Ros").click()
    expect(tool.get_by_text("The link was added")).to_be_visible(timeout=30_000)
    (link,) = portal.links

    tab.goto(portal.address("course", target=link["url"].removeprefix(portal.tool_url + "/")))
    disc = tool.locator("i-disc[ready][learner][compact]")
    material = disc.locator("a[href*='notes/']").first.get_attribute("href")
    assert disc.evaluate("(disc) => disc.selected") == ["rose"]
    plain_cookie = "document.cookie = 'plain=1; Secure; SameSite=None'; document.cookie"
    assert tab.frame("tool").evaluate(plain_cookie) == "", "third-party cookies should be blocked"

    # Outside the frame the material opens, and the page's address alone does not.
    assert tab.goto(material).ok
    assert tab.goto(link["url"]).status == 403


def test_a_new_window_is_offered_where_even_partitioned_cookies_are_refused(open_tab, portal):
    tool_within_portal = "https://127.0.0.1:*,http://localhost:*"
    tab = open_tab(content_settings={"exceptions": {"cookies": {tool_within_portal: {"setting": BLOCK}}}})
    tab.goto(portal.address("course", target="maps/garden/"))
    with tab.context.expect_page() as opened:
        tab.frame_locator("iframe").get_by_role("button", name="Open in a new window").click()
    opened.value.locator("i-disc[ready][learner]:not([compact])").wait_for()
    assert opened.value.url == portal.tool_url + "/maps/garden/"
