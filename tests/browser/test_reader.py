"""Reading beside the disc: served, in other people's pages, and in exports."""

import re
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

import rivers
from driver import AXE, Driver
from exports import StaticHost, call, selected
from hosts import Host
from idisc.export import offline
from idisc.maps.loading import load
from servers import eventually

SMALL = {"width": 800, "height": 500}
INK = """canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height / 4)
    .data.some((value, at) => at % 4 === 0 && value < 60)"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return rivers.write(tmp_path_factory.mktemp("reader") / "rivers")


@pytest.fixture(scope="module")
def server(serve, course):
    return serve(course, rivers.write_loose(course.parent / "loose"))


@pytest.fixture
def page(new_page):
    return new_page(viewport=SMALL)


def text_of(viewer):
    expect(viewer.get_by_role("region", name="Reading pane")).to_have_attribute(
        "aria-busy", "false", timeout=30_000
    )
    return viewer.frame_locator(".pane iframe")


def arrives(viewer, topic):
    eventually(lambda: selected(viewer) == [topic], timeout_s=20)
    return text_of(viewer)


def violations(frame):
    frame.evaluate(AXE.read_text(encoding="utf-8"))
    found = frame.evaluate("() => axe.run({ iframes: false })")["violations"]
    return [(each["id"], each["nodes"][0]["html"][:200]) for each in found]


def reads_a_page_and_a_pdf(viewer):
    text = text_of(viewer)
    expect(text.get_by_role("heading", name="Springs")).to_be_in_viewport()
    expect(text.get_by_role("img", name="A drop")).to_have_js_property("naturalWidth", 1)
    assert text.locator("html").evaluate("() => origin") == "null"
    call(viewer, "select", "floods.warnings")
    expect(text.get_by_text("Sirens sound")).to_be_in_viewport(timeout=30_000)
    assert text.get_by_role("group", name="Page 3").locator("canvas").evaluate(INK)


def test_the_disc_follows_the_text_and_its_links_and_back_returns_to_the_line(page, server):
    disc = Driver(page, server.url + "/maps/rivers/?topic=sources.springs")
    disc.panel.locator("a[href*='sources.html']").click()
    text = text_of(page)
    expect(page).to_have_url(re.compile("read=1"))
    assert disc.locate("mouths")[0] < page.locator(".pane").bounding_box()["x"]

    page.mouse.move(600, 300)
    page.mouse.wheel(0, text.get_by_role("heading", name="Glaciers").bounding_box()["y"] - 130)
    arrives(page, "sources.glaciers")
    expect(text.get_by_role("link", name="the atlas")).to_have_attribute("target", "_blank")
    text.get_by_role("link", name="aquifer").hover()
    expect(text.get_by_role("dialog")).to_contain_text("a layer of rock")
    own_tab = page.get_by_role("link", name="Open in a new tab")
    expect(own_tab).to_have_attribute("href", re.compile(r"/files/.*sources\.html#glaciers$"))

    for go_back in (page.go_back, page.get_by_role("button", name="Back to where").click):
        line = text.get_by_role("link", name="deltas").bounding_box()["y"]
        text.get_by_role("link", name="deltas").click()
        expect(arrives(page, "mouths.deltas").get_by_role("heading", name="Deltas")).to_be_in_viewport()
        go_back()
        link = arrives(page, "sources.glaciers").get_by_role("link", name="deltas")
        assert link.bounding_box()["y"] == pytest.approx(line, abs=2)

    page.keyboard.press("Escape")
    expect(disc.panel.get_by_role("heading", name="Glaciers")).to_be_focused()
    expect(page).not_to_have_url(re.compile("read=1"))


def test_on_a_phone_a_term_shows_its_definition_and_leads_to_where_it_is_introduced(new_page, server):
    page = new_page(phone=True, color_scheme="dark")
    disc = Driver(page, server.url + "/maps/rivers/?topic=mouths.estuaries&read=1")
    text = text_of(page)
    assert page.locator(".pane").bounding_box()["width"] == page.viewport_size["width"]
    text.get_by_role("button", name="aquifers").tap()
    expect(text.get_by_role("dialog", name="aquifer")).to_contain_text("a layer of rock that holds water")
    assert violations(page.locator(".pane iframe").element_handle().content_frame()) == []
    assert violations(page.main_frame) == []

    text.get_by_role("button", name="where it is introduced: Springs").tap()
    expect(arrives(page, "term-aquifer").locator("mark")).to_be_in_viewport()
    page.get_by_role("button", name="Back to the disc").tap()
    expect(disc.panel).to_contain_text("a layer of rock")


def test_three_actions_find_a_term_and_open_the_sentence_that_introduces_it(page, server):
    disc = Driver(page, server.url + "/maps/rivers/?embed=1")
    disc.box.click()
    page.keyboard.type("aquifer")
    page.get_by_role("listbox", name="Topics").get_by_title("Read it").click()
    sentence = arrives(page, "term-aquifer").locator("p:has(mark)")
    expect(sentence).to_contain_text("is a layer of rock")
    expect(sentence).to_be_in_viewport()
    disc.box.press("Escape")
    expect(disc.box).to_have_value("")
    expect(sentence).to_be_visible()


def test_one_action_finishes_a_lesson_and_opens_the_next_into_a_pdf(page, server):
    disc = Driver(page, server.url + "/maps/rivers/?topic=sources.glaciers&read=1")
    text_of(page)
    page.get_by_role("button", name="Done, next").click()
    text = arrives(page, "mouths.estuaries")
    expect(text.get_by_role("heading", name="Mouths")).to_be_in_viewport()
    for topic in ("mouths.deltas", "floods", "floods.causes", "floods.dykes"):
        expect(page.locator(".pane iframe")).to_be_focused()
        page.keyboard.press("Control+Enter")
        text = arrives(page, topic)
    # Both sections begin on one page.
    expect(text.get_by_text("Dykes", exact=True)).to_be_in_viewport()
    expect(text.get_by_text("Causes", exact=True)).not_to_be_in_viewport()
    expect(text.get_by_role("button", name="aquifer")).to_be_visible()
    assert violations(page.locator(".pane iframe").element_handle().content_frame()) == []
    page.mouse.move(600, 300)
    page.mouse.wheel(0, -150)
    arrives(page, "floods.causes")
    disc.ask("select(null)")
    expect(page.locator(".total")).to_contain_text("5 of 11 topics done")


def test_a_path_keeps_its_numbers_over_a_reload_and_done_next_follows_it(page, tmp_path):
    rows = ["Topic,Requires", "Sets,", "Chess,", "Maps,Sets", "Groups,Maps", "Rings,Groups"]
    (tmp_path / "maths.csv").write_text("\n".join(rows))
    offline.write(load(tmp_path / "maths.csv"), tmp_path / "maths.html")
    disc = Driver(page, (tmp_path / "maths.html").as_uri() + "?topic=rings")
    page.get_by_role("button", name="Path to this topic").click()
    page.get_by_role("list", name="Path").get_by_role("link").first.click()
    page.get_by_role("button", name="Done, next").click()
    expect(page).to_have_url(re.compile("topic=maps"))
    page.reload()
    disc.wait()
    expect(page.locator(".path-step")).to_contain_text("Step 2 of 3 to Rings")
    expect(page.locator(".disc text").filter(has_text=re.compile(r"^\d+$"))).to_have_text(["2", "3"])


def test_next_keeps_to_an_opened_branch_until_that_is_done(page, server):
    Driver(page, server.url + "/maps/rivers/?root=mouths&topic=mouths.estuaries&read=1")
    page.get_by_role("button", name="Done, next").click()
    arrives(page, "mouths.deltas")
    page.get_by_role("button", name="Done", exact=True).click()
    expect(page.locator(".done-next")).to_contain_text("outside this branch")
    expect(page).to_have_url(re.compile("topic=mouths.deltas&root=mouths"))


def test_a_maps_own_files_run_nothing_play_from_their_second_or_say_what_is_wrong(page, server):
    disc = Driver(page, server.url + "/maps/loose/?topic=old&read=1")
    text = text_of(page)
    text.get_by_text("Run").click()
    expect(text.get_by_role("heading")).to_have_text("Größe")
    assert text.locator("html").evaluate("() => document.title") == ""

    disc.ask("select('ending')")
    expect(page.locator("audio")).to_have_js_property("currentTime", 12)
    page.locator("audio").evaluate("player => { player.currentTime = 3 }")
    eventually(lambda: selected(page)[-1] == "opening", timeout_s=20)

    for topic, words in (("broken", "may be damaged"), ("locked", "needs a password")):
        disc.ask(f"select('{topic}')")
        expect(page.locator(".pane [role=alert]")).to_contain_text(words, timeout=30_000)
        expect(page.locator(".pane [role=alert]").get_by_role("link")).to_have_attribute(
            "href", re.compile(topic)
        )
    disc.ask("select('outside')")
    expect(disc.panel.get_by_role("link", name="atlas.example")).to_have_attribute("target", "_blank")


def test_it_works_in_a_sandboxed_frame_and_as_an_element_on_a_strict_page(page, server):
    address = server.url + "/maps/rivers/?topic=sources.springs&read=1"
    policy = f'<meta http-equiv="Content-Security-Policy" content="default-src {server.url}">'
    with Host() as host:
        page.goto(
            host.page(
                f'<iframe sandbox="allow-scripts" width=760 height=460 src="{address}&embed=1"></iframe>'
            )
        )
        reads_a_page_and_a_pdf(page.frame_locator("iframe"))
        page.goto(host.page(f'{policy}<script src="{server.url}/embed.js"></script><i-disc src="{address}">'))
        reads_a_page_and_a_pdf(page)


@pytest.mark.parametrize("name", ["rivers.html", "site"])
def test_it_works_from_a_disk(new_page, course, tmp_path, name):
    offline.write(load(course), out := tmp_path / name, "?topic=sources.springs&read=1")
    page = new_page(offline=True, viewport=SMALL)
    page.goto((out / "index.html" if out.is_dir() else out).as_uri())
    reads_a_page_and_a_pdf(page)


def test_it_works_in_a_package_whose_portal_gives_nothing_to_a_sandboxed_frame(page, course, tmp_path):
    offline.write(load(course), tmp_path / "rivers.zip", "?topic=sources.springs&read=1")
    with ZipFile(tmp_path / "rivers.zip") as package:
        package.extractall(tmp_path)
    page.route(
        "**/*.gif", lambda route: route.abort() if route.request.frame.parent_frame else route.continue_()
    )
    with StaticHost(tmp_path) as host:
        page.goto(host.url + "/index.html")
        reads_a_page_and_a_pdf(page)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_on_the_generated_pages(new_page, course, tmp_path, theme):
    """From a disk, since a served page runs no timer, not even axe's."""
    page = new_page(color_scheme=theme, viewport={"width": 1400 if theme == "light" else 380, "height": 600})
    offline.write(load(course), tmp_path)
    paths = sorted(tmp_path.glob("files/**/*.html"))
    assert len(paths) == 3
    for path in paths:
        page.goto(path.as_uri())
        assert violations(page.main_frame) == [], path.name
