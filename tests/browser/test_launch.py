"""LTI in a real browser that blocks third-party cookies, from portals on another site."""

import json
import shutil

import pytest
from playwright.sync_api import expect

import garden
from idisc.web.lti.registrations import Registrations
from idisc.web.lti.settings_file import create_registry, read_registry
from imitated_portals import Canvas, Moodle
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


@pytest.fixture(scope="module")
def site(serve, tmp_path_factory):
    """A server at which no portal is registered yet, and its settings."""
    folder, port = tmp_path_factory.mktemp("site"), free_port()
    garden.plant(folder / "maps")
    settings = folder / "lti.toml"
    create_registry(settings, f"http://127.0.0.1:{port}/")
    settings.write_text(settings.read_text().replace("restricted = []", 'restricted = ["*"]'))
    return serve(folder / "maps", "--lti", settings, "--port", port), Registrations(read_registry(settings))


@pytest.fixture
def tab(open_tab):
    """It refuses even partitioned cookies to the tool within a portal."""
    tool_within_portal = "http://127.0.0.1:*,http://localhost:*"
    return open_tab(content_settings={"exceptions": {"cookies": {tool_within_portal: {"setting": BLOCK}}}})


def register(tab, portal, registrations):
    tab.goto(
        portal.address("admin", invitation=f"{portal.tool_url}/lti/register/{registrations.invite()[0]}")
    )
    tab.get_by_text("Tool added").wait_for()


def new_window(tab):
    with tab.context.expect_page() as opened:
        tab.frame_locator("[name=tool]").get_by_role("button", name="Open in a new window").click()
    return opened.value


def test_without_frame_cookies_moodle_gets_its_link_from_a_new_window(tab, site):
    server, registrations = site
    with Moodle(server.url) as moodle:
        register(tab, moodle, registrations)
        tab.goto(moodle.address("course", pick=1, role="Instructor"))
        window = new_window(tab)
        with window.expect_event("close"):
            window.get_by_role("button", name="Link to the whole map").click()
        tab.get_by_text("Link added").wait_for()
        assert [link["custom"] for link in moodle.links] == [{"map": "garden"}]

        tab.goto(moodle.address("course", target="maps/garden/"))
        window = new_window(tab)
        window.locator("i-disc[ready][learner]:not([compact])").wait_for()
        assert window.url == server.url + "/maps/garden/?locale=en"


def test_without_frame_cookies_canvas_launches_in_its_frame_by_platform_storage(tab, site):
    server, registrations = site
    with Canvas(server.url) as canvas:
        register(tab, canvas, registrations)
        tool = tab.frame_locator("[name=tool]")
        tab.goto(canvas.address("course", pick=1, role="Instructor"))
        tool.get_by_role("button", name="Link to the whole map").click()
        tab.get_by_text("Link added").wait_for()

        tab.goto(canvas.address("course", target="maps/garden/", locale="de"))
        tool.locator("i-disc[ready][learner][compact]").wait_for()
        assert tab.frame("tool").url == server.url + "/maps/garden/?embed=1&locale=de"
        assert tab.frame("post_message_forwarding").evaluate("localStorage.length") == 0
        assert len(tab.context.pages) == 1

        canvas.stores = False
        tab.goto(canvas.address("course", target="maps/garden/"))
        new_window(tab).locator("i-disc[learner]").wait_for()
