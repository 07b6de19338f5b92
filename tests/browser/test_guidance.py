"""Guidance as a student meets it: marks, readiness, paths, similar topics and the record."""

import json
import re
from itertools import combinations

import pytest
from playwright.sync_api import expect

import garden
from servers import ROOT, eventually

AXE = ROOT / "viewer/node_modules/axe-core/axe.min.js"
COURSE = """Topic,Parent,Requires,Link,Description
Basics,,,,
Sets,Basics,,"sets.txt\ndrills.txt",A set is a collection of elements.
Maps,Basics,Sets,,A map takes the elements of one set to another.
Algebra,,,,
Groups,Algebra,Maps,,A group is a set with an operation.
<b>Rings</b>,Algebra,Groups,,A ring is a group with a second operation.
Riddles,,,,
Hen,Riddles,Egg,,Lays.
Egg,Riddles,Hen,,Hatches.
"""
REFUSE_STORAGE = """Object.defineProperty(window, "localStorage", {
    get() { throw new DOMException("denied", "SecurityError") } })"""


@pytest.fixture(scope="module")
def maps(serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("guidance")
    (folder / "maths.csv").write_text(COURSE, encoding="utf-8")
    for name in ("sets.txt", "drills.txt"):
        (folder / name).write_text("Read me.", encoding="utf-8")
    (folder / "pair.csv").write_text("Topic\nRed fox\nRed kite\n", encoding="utf-8")
    return serve(folder / "maths.csv", folder / "pair.csv", garden.plant(folder / "garden")).url + "/maps/"


@pytest.fixture
def page(new_page):
    """A small picture is drawn sooner."""
    return new_page(viewport={"width": 900, "height": 560})


def visit(page, address):
    page.goto(address)
    page.wait_for_selector("i-disc[ready]")
    return page


def select(page, topic):
    """Lock this topic alone, or none."""
    page.bring_to_front()
    page.locator("i-disc").evaluate("(disc, id) => { disc.select(null); return disc.select(id) }", topic)


def button(page, name):
    return page.get_by_role("button", name=name)


def finish(page, topic):
    select(page, topic)
    button(page, "Mark as done").click()
    expect(button(page, "Undo")).to_be_visible()


def drawn(page):
    return page.locator(".disc > svg path").evaluate_all("all => all.map((path) => path.getAttribute('d'))")


def steps(page):
    return page.get_by_role("list", name="Path").get_by_role("link")


def test_opening_material_fills_a_mark_makes_a_topic_ready_and_tells_the_server_nothing(page, maps):
    visit(page, maps + "maths/")
    expect(page.locator(".total")).to_have_text("0 of 9 topics done · 3 ready")
    expect(page.get_by_role("list", name="Next").get_by_role("button")).to_have_text(["Sets", "Hen", "Egg"])
    place = page.locator("i-disc").evaluate("(disc) => disc.locate('maps')")
    page.mouse.move(place["x"], place["y"])
    status = page.locator(".topic-status")
    expect(status).to_have_text(re.compile(r"Not ready yet\s+Needs Sets"))
    assert not page.evaluate("Object.keys(localStorage).some((key) => key.includes('record'))")

    page.mouse.move(0, 0)
    page.get_by_role("list", name="Next").get_by_role("button").first.click()
    expect(page.get_by_role("list", name="Similar topics")).to_be_visible()
    asked, pictures = [], [drawn(page)]
    page.on("request", lambda request: "/api/" in request.url and asked.append(request))
    for link, words in (("sets.txt", "Started"), ("drills.txt", "Now ready: Maps")):
        with page.expect_popup() as popup:
            page.get_by_role("link", name=link).click()
        popup.value.close()
        expect(status).to_contain_text(words)
        eventually(lambda: drawn(page) not in pictures)
        pictures.append(drawn(page))
    assert all(request.method == "GET" and "sets" not in request.url for request in asked)

    button(page, "Outline").click()
    basics = page.get_by_role("treeitem", name="Basics")
    expect(basics.get_by_role("img")).to_have_accessible_name("Started, 1 of 2 done")
    button(page, "Undo").click()
    expect(status).to_contain_text("Started")


def test_a_path_is_numbered_on_the_disc_and_kept_as_a_reading_list_that_shrinks(page, maps):
    visit(page, maps + "maths/?topic=groups")
    before = page.locator("i-disc").evaluate("(disc) => disc.locate('sets')")
    button(page, "Path to this topic").click()
    expect(steps(page)).to_have_text(["Sets", "Maps"])
    numbers = page.locator(".disc text").filter(has_text=re.compile(r"^\d+$"))
    expect(numbers).to_have_text(["1", "2"])
    assert page.locator("i-disc").evaluate("(disc) => disc.locate('sets')") == before
    button(page, "Keep as a reading list").click()
    steps(page).first.click()
    expect(page.locator(".path-step")).to_contain_text("Step 1 of 2 to Groups")
    button(page, "Mark as done").click()
    expect(numbers).to_have_text(["2"])
    page.keyboard.press("Escape")
    expect(numbers).to_have_count(0)

    visit(page, maps + "maths/")
    reading = page.get_by_role("list", name="Reading list for Groups")
    expect(reading.get_by_role("link")).to_have_text(["Maps", "Groups"])

    page.get_by_role("switch", name="Guidance").click()
    expect(reading).to_have_count(0)
    eventually(lambda: not drawn(page))


def test_asking_for_a_path_brings_its_steps_into_sight(new_page, maps):
    page = visit(new_page(viewport={"width": 780, "height": 300}), maps + "maths/?topic=groups")
    button(page, "Path to this topic").click()
    expect(steps(page).last).to_be_in_viewport(ratio=0.9)


def test_a_map_without_prerequisites_stays_bare_and_asks_for_no_guide(page, maps):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    visit(page, maps + "garden/")
    expect(page.locator(".guidance")).to_have_text("Guidance")
    assert not drawn(page)
    place = page.locator("i-disc").evaluate("(disc) => disc.locate('rose')")
    page.mouse.move(place["x"], place["y"])
    expect(page.get_by_role("list", name="Material")).to_be_visible()
    expect(page.locator(".topic-status")).to_have_count(0)
    assert not [url for url in asked if re.search("/guide|/similar", url)]
    page.mouse.move(0, 0)
    select(page, "slug")
    expect(page.get_by_role("heading", name="Similar topics")).to_be_visible()
    expect(page.locator(".topic-status")).to_have_count(0)
    finish(page, "rose")
    select(page, None)
    expect(page.locator(".total")).to_contain_text("1 of")
    assert drawn(page)


def test_the_flat_map_zooms_pans_shows_values_and_selects_on_the_disc(page, maps):
    visit(page, maps + "maths/?topic=groups")
    expect(page.get_by_role("list", name="Similar topics").locator("li").first).to_contain_text(
        re.compile(r"<b>Rings</b>.*operation", re.DOTALL)
    )
    expect(page.get_by_text("Something different")).to_be_visible()
    button(page, "Show map").click()
    page.get_by_label("Lines and values").check()
    chart = page.get_by_role("group", name="Map of similar topics")
    expect(chart.locator(".value").first).to_have_text(re.compile(r"0\.\d\d"))
    boxes = chart.locator("text").evaluate_all("all => all.map((text) => text.getBoundingClientRect())")
    for a, b in combinations(boxes, 2):
        assert min(a["right"], b["right"]) < max(a["left"], b["left"]) or abs(a["top"] - b["top"]) > 8

    def places():
        return chart.locator(".reach").evaluate_all("all => all.map((node) => node.cx.baseVal.value)")

    start = places()
    chart.hover()
    page.mouse.wheel(0, -100)
    zoomed = eventually(lambda: places() != start and places())
    assert max(zoomed) - min(zoomed) > max(start) - min(start)
    chart.locator(".own .reach").hover()
    page.mouse.down()
    box = chart.bounding_box()
    page.mouse.move(box["x"] + 30, box["y"] + 100, steps=3)
    page.mouse.up()
    assert places()[0] < zoomed[0]
    button(page, "Zoom out").click()
    assert places() == start
    chart.get_by_role("button", name="Maps, not ready").locator(".reach").click()
    expect(chart.locator(".own")).to_contain_text("Maps")
    expect(chart).to_be_in_viewport()
    assert page.locator("i-disc").evaluate("(disc) => disc.selected").pop() == "maps"


def test_a_similar_topic_is_not_also_offered_as_something_different(page, maps):
    visit(page, maps + "pair/?topic=red-fox")
    expect(page.get_by_role("list", name="Similar topics")).to_contain_text("Red kite")
    expect(page.get_by_text("Something different")).to_have_count(0)


def test_two_tabs_share_a_record_that_can_be_exported_erased_and_imported(page, maps, tmp_path):
    other = visit(page.context.new_page(), maps + "maths/")
    visit(page, maps + "maths/")
    finish(page, "sets")
    finish(other, "hen")
    select(other, "sets")
    button(other, "Undo").click()
    select(page, None)
    expect(page.locator(".total")).to_have_text("1 of 9 topics done · 2 ready")

    button(page, "Your record").click()
    with page.expect_download() as download:
        button(page, "Export").click()
    saved = tmp_path / download.value.suggested_filename
    download.value.save_as(saved)
    assert json.loads(saved.read_text())["topics"]["hen"]["done"]
    button(page, "Erase").click()
    button(page, "Erase everything").click()
    expect(other.locator(".topic-status")).to_contain_text("Ready")
    other.close()

    (tmp_path / "holiday.jpg").write_bytes(bytes(range(256)))
    for path, words, total in (
        (tmp_path / "holiday.jpg", "holiday.jpg cannot be imported. It is not a record", "0 of 9"),
        (saved, "Imported your progress on 1 topic.", "1 of 9"),
    ):
        with page.expect_file_chooser() as chooser:
            button(page, "Import").click()
        chooser.value.set_files(path)
        expect(page.locator(".message")).to_contain_text(words)
        expect(page.locator(".total")).to_contain_text(total)


def test_each_launched_user_has_a_record_of_their_own(page, maps):
    visit(page, maps + "maths/")
    finish(page, "sets")
    page.evaluate("""() => {
        const disc = document.querySelector("i-disc").cloneNode();
        disc.removeAttribute("ready");
        disc.setAttribute("learner", "someone");
        document.querySelector("i-disc").replaceWith(disc);
    }""")
    select(page, None)
    expect(page.locator(".total")).to_contain_text("0 of 9")


def test_guidance_works_without_storage_and_says_that_progress_will_not_be_kept(page, maps):
    page.add_init_script(REFUSE_STORAGE)
    visit(page, maps + "maths/")
    expect(page.locator(".storage-warning")).to_contain_text("your progress will not be kept")
    finish(page, "sets")
    expect(page.locator(".topic-status")).to_contain_text("Now ready: Maps")


@pytest.mark.parametrize(("phone", "scheme"), [(False, "light"), (True, "dark")])
def test_axe_finds_no_fault(new_page, maps, phone, scheme):
    page = visit(new_page(phone=phone, color_scheme=scheme), maps + "maths/")
    page.evaluate(AXE.read_text(encoding="utf-8"))

    def faults():
        found = page.evaluate("axe.run({ include: { fromShadowDom: ['i-disc', '.panel'] } })")["violations"]
        return [(fault["id"], [node["html"] for node in fault["nodes"]]) for fault in found]

    finish(page, "sets")
    select(page, "groups")
    for name in ("Path to this topic", "Keep as a reading list", "Show map"):
        button(page, name).click()
    assert not faults()
    select(page, None)
    button(page, "Your record").click()
    button(page, "Erase").click()
    assert not faults()


def test_metacademy_has_its_known_prerequisites(page, serve, real_data):
    visit(page, serve(real_data / "courses/metacademy.csv").url + "/maps/metacademy/")
    expect(page.locator(".total")).to_have_text("0 of 392 topics done · 24 ready")
    for topic, count in (("backpropagation", 14), ("kalman-filter", 40), ("bayes-rule", 2)):
        select(page, topic)
        button(page, "Path to this topic").click()
        expect(steps(page)).to_have_count(count)
    expect(steps(page)).to_have_text(["probability", "conditional probability"])
    expect(page.get_by_role("heading", name="Leads to 58 topics")).to_be_visible()
