"""A map too large to draw whole, and the labels of a real course."""

import re

import pytest
from playwright.sync_api import expect

import kitchen
from driver import LABEL_CORNERS, Driver
from servers import ROOT


@pytest.fixture(scope="module")
def server(serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pantry")
    (folder / "empty.xtm").write_text('<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.1"/>')
    return serve(kitchen.large(folder), folder / "empty.xtm", ROOT / "server/idisc/example/algorithms")


@pytest.fixture
def disc(page, server):
    return Driver(page, server.url + "/maps/pantry/")


def trail(disc):
    return disc.page.get_by_role("navigation", name="Opened branch")


def wedge_of(server, topic):
    return server.get(f"/api/maps/pantry/topics/{topic}").json()["home"]


def test_a_double_click_opens_a_branch_and_crumbs_overview_and_back_lead_out(disc):
    place = disc.locate("top")
    for leave in (
        lambda: trail(disc).get_by_role("button", name="Whole map").click(),
        lambda: disc.page.get_by_role("button", name="Back to the whole map").click(),
        disc.page.go_back,
    ):
        disc.page.mouse.dblclick(*place)
        expect(trail(disc)).to_contain_text("top shelf")
        assert (disc.ask("selected"), disc.locate("low")) == ([], None)
        leave()
        expect(trail(disc)).to_have_count(0)
        assert disc.locate("top") == place


def test_a_branch_opens_through_pictures_in_between(new_page, server):
    disc = Driver(new_page(reduced_motion="no-preference"), server.url + "/maps/pantry/")
    disc.hover("top")
    disc.page.clock.install()
    disc.page.clock.pause_at(2**41 / 1000)
    disc.page.keyboard.press("Enter")
    expect(trail(disc)).to_be_visible()
    pictures = []
    for _ in range(4):
        disc.page.clock.run_for(140)
        pictures.append(disc.page.locator(".disc").screenshot())
    assert len(set(pictures)) == 4
    disc.page.clock.resume()
    expect(disc.label("top shelf").first).to_be_visible()
    assert disc.ask("hovered") is None


def test_wedges_count_their_hits_and_choosing_one_reveals_it(disc):
    disc.box.fill("^mma")
    expect(disc.label("1 found")).to_have_count(3)
    disc.page.get_by_role("option", name="Mma low").click()
    expect(disc.label("Mma low")).to_be_visible()
    expect(trail(disc)).to_contain_text("low shelf")


def test_a_deep_link_reveals_its_topic_which_stays_visible_from_the_overview(page, server):
    disc = Driver(page, server.url + "/maps/pantry/?topic=top777")
    disc.hover("top777")
    assert disc.ask("hovered") == "top777"
    expect(disc.label("to tool")).to_be_visible()
    trail(disc).get_by_role("button", name="Whole map").click()
    expect(trail(disc)).to_have_count(0)
    expect(disc.label("Xdb top")).to_be_visible()
    page.reload()
    disc.wait()
    expect(trail(disc)).to_have_count(0)


def test_hovering_a_wedge_previews_what_is_inside(disc, server):
    wedge = wedge_of(server, "middle500")
    first = server.get(f"/api/maps/pantry/topics/{wedge}").json()["children"][0]["name"]
    disc.hover(wedge)
    expect(disc.panel.get_by_role("link", name=first)).to_be_visible()


def test_a_hubs_arcs_carry_counts_and_its_list_is_paged(disc):
    disc.ask("select('opener')")
    expect(disc.labels.filter(has_text=re.compile(r"^\d+$")).first).to_be_visible()
    jars = disc.panel.locator(".group").get_by_role("link")
    expect(jars).to_have_count(10)
    for rest, shown in (("990", 60), ("940", 110)):
        disc.panel.get_by_role("button", name=f"{rest} more").click()
        expect(jars).to_have_count(shown)
    assert len(set(jars.all_inner_texts())) == 110


@pytest.mark.parametrize("phone", [False, True])
def test_labels_never_overlap_and_are_never_clipped(new_page, server, phone):
    disc = Driver(new_page(phone=phone), server.url + "/maps/algorithms/")
    assert disc.spoilt_labels() == []
    disc.ask("search('tree|sort')")
    for topic in ("trees.heaps", "sorting", "strings"):
        disc.ask(f"select('{topic}')")
        for _ in range(2):
            assert disc.spoilt_labels() == []
            disc.page.keyboard.press("ArrowLeft")


def test_a_low_frame_gives_the_disc_its_room_and_still_shows_a_locked_topic(new_page, server):
    disc = Driver(new_page(viewport={"width": 400, "height": 300}), server.url + "/maps/pantry/?embed=1")
    assert disc.page.locator(".disc").bounding_box()["height"] > 200
    disc.click("top")
    expect(disc.panel.get_by_role("heading", name="top shelf")).to_be_in_viewport()


def test_an_empty_map_and_a_failing_server_say_what_is_happening(page, server):
    Driver(page, server.url + "/maps/empty/")
    expect(page.get_by_text("no topics yet")).to_be_visible()
    page.route("**/scene*", lambda route: route.fulfill(status=400, json={"error": "Out of order."}))
    page.goto(server.url + "/maps/pantry/")
    expect(page.get_by_role("alert").first).to_contain_text("Out of order.")
    page.unroute("**/scene*")
    # It tries again by itself.
    expect(page.locator("i-disc")).to_have_attribute("ready", "")


def test_a_selected_topic_shows_that_its_details_are_still_to_come(page, server):
    held = []
    page.route(re.compile("/topics/|/details"), lambda route: held.append(route))
    disc = Driver(page, server.url + "/maps/pantry/")
    disc.click("top")
    expect(disc.panel.get_by_role("progressbar")).to_be_visible()
    for route in held:
        route.continue_()
    expect(disc.panel.get_by_role("progressbar")).to_have_count(0)


def test_thin_wedges_share_names_so_that_each_is_named_once(new_page, server):
    page = new_page(viewport={"width": 740, "height": 430})
    disc = Driver(page, server.url + "/maps/pantry/")
    segments = server.get("/api/maps/pantry/layout").json()["segments"]
    # The three shelves are cut alike.
    wedges = [each for each in segments if each["parent"] == "top"]
    starts, ends = ([each["name"].split(" – ")[side] for each in wedges] for side in (0, -1))
    labels = page.locator(".labels text[font-style=italic]").evaluate_all(
        "all => all.map(text => [...text.childNodes].map(line => line.textContent).join(' '))"
    )
    names = [found for label in labels if (found := re.fullmatch(r"(\w\w?)(?: – (\w\w?))?[ ·]*(\d*)", label))]
    named = []
    for first, last, count in (name.groups() for name in names):
        run = wedges[starts.index(first) : ends.index(last or first) + 1]
        assert count in ("", str(sum(each["topics"] for each in run)))
        named += [each["id"] for each in run]
    assert len(names) < len(named)
    assert sorted(named) == sorted(3 * [each["id"] for each in wedges])
    assert disc.spoilt_labels() == []
    for wedge in wedges[1::6]:
        disc.hover(wedge["id"])
        expect(disc.label(wedge["name"]).first).to_be_visible()
        assert disc.spoilt_labels() == []


def test_no_label_lies_under_the_menus_above_the_disc(new_page, server):
    page = new_page(viewport={"width": 1100, "height": 440})
    disc = Driver(page, server.url + "/maps/algorithms/?q=e")
    expect(page.get_by_text("topics found.")).to_be_visible()
    strip = page.locator(".top-bar").bounding_box()
    for _ in range(4):
        page.keyboard.press("ArrowLeft")
        disc.settle()
        top = min(y for _, corners in disc.element.evaluate(LABEL_CORNERS) for _, y in corners)
        assert top >= strip["y"] + strip["height"]


def test_the_numbers_of_a_path_leave_its_steps_their_names(new_page, server):
    page = new_page(viewport={"width": 1280, "height": 800})
    disc = Driver(page, server.url + "/maps/algorithms/?turn=0&topic=foundations.problems-and-programs")
    page.get_by_role("button", name="Mark as done").click()
    page.keyboard.press("Escape")
    disc.click("strings.text-indexes")
    page.get_by_role("button", name="Path to this topic").click()
    expect(disc.label(re.compile("^6$"))).to_have_count(1)
    for name in ("Correctness", "Amortised"):
        expect(disc.label(name)).to_have_count(1)
    assert disc.spoilt_labels() == []
