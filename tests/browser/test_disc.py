"""The disc under a mouse, a finger and the keys."""

import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import kitchen
from driver import Driver

LOCKED = (0xC2, 0x18, 0x3A)
FOUND = (0xF7, 0xB5, 0x00)


@pytest.fixture(scope="module")
def url(serve, tmp_path_factory):
    return serve(kitchen.small(tmp_path_factory.mktemp("kitchen"))).url + "/maps/kitchen/"


@pytest.fixture
def disc(page, url):
    return Driver(page, url)


def arcs(disc):
    disc.settle()
    paths = disc.page.locator(".disc path[stroke-opacity='1']").evaluate_all(
        "all => all.map(it => it.getAttribute('d'))"
    )
    return "".join(paths).count("C")


def test_at_rest_the_branches_are_named_and_coloured_and_there_is_a_hint_but_no_arc(disc):
    expect(disc.label("ingredient")).to_have_text(re.compile("243"))
    expect(disc.page.get_by_text("Point at a topic")).to_be_visible()
    picture = disc.picture()
    colours = {tuple(picture[y, x]) for x, y in map(disc.locate, ["spice7", "soup", "baker"])}
    assert len(colours - {(0xF5, 0xF6, 0xF9)}) == 3
    assert arcs(disc) == 0


def test_hover_shows_a_topic_at_once_without_the_server_and_leaves_no_trace(disc):
    before = disc.picture()
    disc.page.route("**/api/**", lambda route: route.abort())
    disc.hover("soup")
    x, y = disc.locate("soup")
    assert disc.ask("hovered") == "soup"
    assert np.abs(disc.picture()[y, x] - before[y, x]).sum() > 100
    # Two binary associations, and three legs of one that is ternary.
    assert arcs(disc) == 5
    expect(disc.label("Leek")).to_be_visible()
    disc.page.mouse.move(5, 5)
    assert disc.ask("hovered") is None
    assert (disc.picture()[100:650, :900] == before[100:650, :900]).all()


def test_nothing_is_drawn_while_nothing_changes(disc):
    disc.hover("soup")
    expect(disc.panel).to_contain_text("Potage")
    disc.settle()
    frames = disc.page.evaluate(
        """async () => {
            let count = 0;
            const {clear} = WebGL2RenderingContext.prototype;
            WebGL2RenderingContext.prototype.clear = function (mask) { count++; clear.call(this, mask); };
            await new Promise(done => setTimeout(done, 400));
            return count;
        }"""
    )
    assert frames == 0


def test_a_click_replaces_the_last_and_with_shift_pins_several_in_another_colour_and_escape_clears_them(disc):
    disc.page.evaluate("() => addEventListener('idisc-select', ({detail}) => { window.told = detail })")
    disc.click("baker")
    disc.click("soup")
    disc.pin("spice100")
    disc.page.mouse.move(5, 5)
    assert disc.page.evaluate("() => window.told") == {"id": "spice100", "selected": ["soup", "spice100"]}
    assert disc.count(LOCKED) > 500
    expect(disc.label("Spice 100")).to_be_visible()
    disc.page.keyboard.press("Escape")
    assert (disc.ask("selected"), disc.count(LOCKED)) == ([], 0)


def test_the_panel_has_names_material_and_associations_worded_from_the_topics_side(disc):
    disc.click("soup")
    expect(disc.panel).to_contain_text("Simmer it <b>gently</b>")
    expect(disc.panel).to_contain_text(
        re.compile(r"Salad \(side\) \+ The baker \(server\)|The baker \(server\) \+ Salad")
    )
    with disc.page.expect_popup() as popup:
        disc.panel.get_by_role("link", name="recipe").click()
    expect(popup.value.locator("body")).to_have_text("Chop the leek.")
    disc.panel.get_by_role("link", name="Salt").first.click()
    expect(disc.panel.get_by_role("button", name="goes into 2")).to_be_visible()
    assert disc.ask("selected") == ["salt"]
    disc.ask("select('pear')")
    expect(disc.panel).to_contain_text("no other topic takes part")


def test_text_from_the_map_stays_text_and_a_script_link_is_inert(disc):
    disc.ask("select('markup')")
    expect(disc.panel.get_by_role("heading", level=2)).to_have_text(
        "<img src=x onerror=document.title='ran'>"
    )
    disc.ask("select('pie')")
    expect(disc.panel).to_contain_text("javascript:")
    assert disc.page.locator("img, a[href^=javascript]").count() == 0


def test_a_type_can_be_singled_out_folded_and_switched_off(disc):
    disc.click("soup")
    chip = disc.page.get_by_role("group", name="Association types").get_by_role("button", name="made with")
    chip.hover()
    assert arcs(disc) == 2
    disc.panel.get_by_role("button", name="serves 1").click()
    disc.page.mouse.move(5, 5)
    assert arcs(disc) == 2
    protruding = disc.count(LOCKED)
    chip.click()
    expect(chip).to_have_attribute("aria-pressed", "false")
    assert arcs(disc) == 0
    assert disc.count(LOCKED) < protruding


def test_dragging_turns_the_disc_with_the_pointer_and_selects_nothing(disc):
    start, goal = disc.locate("spice20"), disc.locate("spice60")
    disc.page.mouse.move(*start)
    disc.page.mouse.down()
    disc.page.mouse.move(*goal, steps=6)
    disc.page.mouse.up()
    assert disc.locate("spice20") == pytest.approx(goal, abs=30)
    assert disc.ask("selected") == []


def test_the_keys_turn_the_disc_walk_over_it_and_select(disc):
    keys = disc.page.keyboard
    start = disc.locate("soup")
    keys.press("ArrowRight")
    assert disc.locate("soup") != start
    keys.press("Home")
    assert disc.locate("soup") == start
    disc.page.get_by_role("application").focus()
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "ArrowLeft"):
        keys.press(key)
    cursor = disc.ask("hovered")
    keys.press("Space")
    assert disc.ask("selected") == [cursor] != [None]
    expect(disc.page.get_by_role("status").filter(has_text="selected")).to_be_attached()


def test_hits_light_up_and_choosing_one_turns_it_to_the_front(disc):
    disc.page.keyboard.press("/")
    disc.page.keyboard.type("^CREME|^sal")
    expect(disc.page.get_by_role("listbox").get_by_role("option")).to_have_count(3)
    assert disc.count(FOUND) > 300
    option = disc.page.get_by_role("option", name="Crème brûlée")
    expect(option).to_contain_text("dish")
    option.click()
    expect(disc.page).to_have_url(re.compile("topic=creme"))
    stage = disc.page.locator(".disc").bounding_box()
    x, y = disc.locate("creme")
    assert x == pytest.approx(stage["width"] / 2, abs=2)
    assert y > stage["y"] + stage["height"] * 0.6

    disc.page.keyboard.press("Escape")
    disc.box.click()
    expect(disc.page.get_by_role("listbox").get_by_role("option")).to_have_text(
        ["Crème brûlée", "^CREME|^sal"]
    )


@pytest.mark.parametrize(
    ("pattern", "said"),
    [("C++", "1 topic found.*literally"), ("(?<=a)b", "look-behind"), ("zzz", "No topic")],
)
def test_the_search_says_what_became_of_a_pattern(disc, pattern, said):
    disc.box.fill(pattern)
    expect(disc.page.get_by_role("region", name="Search")).to_contain_text(re.compile(said, re.I))


def test_the_address_holds_the_view_through_reload_and_back(disc):
    disc.click("soup")
    disc.pin("spice100")
    disc.page.keyboard.press("ArrowLeft")
    disc.box.fill("pea")
    place = disc.locate("soup")
    disc.page.reload()
    disc.wait()
    assert disc.ask("selected") == ["soup", "spice100"]
    assert disc.locate("soup") == pytest.approx(place, abs=6)
    expect(disc.box).to_have_value("pea")
    disc.page.go_back()
    expect(disc.box).to_have_value("")
    disc.page.go_back()
    expect(disc.panel.get_by_role("heading", level=2)).to_have_text("Soup")


def test_a_link_to_a_topic_that_is_gone_says_so_and_shows_the_map(page, url):
    disc = Driver(page, url + "?topic=stew&root=gone")
    expect(page.get_by_role("alert")).to_contain_text("no topic “stew”")
    assert disc.ask("selected") == []


def test_names_follow_the_browsers_language_and_the_menu_offers_the_others(new_page, url):
    disc = Driver(new_page(locale="de-DE"), url)
    expect(disc.label("Zutat")).to_be_visible()
    disc.page.get_by_role("combobox", name=re.compile("Language|Sprache")).select_option("und")
    expect(disc.label("ingredient")).to_be_visible()


def test_the_outline_mirrors_the_disc_by_keyboard(disc):
    disc.page.get_by_role("button", name="Outline").click()
    keys = disc.page.keyboard
    # On a busy machine two letters can come too far apart to count as one word.
    disc.page.evaluate("() => { Object.defineProperty(KeyboardEvent.prototype, 'timeStamp', {value: 0}) }")
    keys.type("di")
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        keys.press(key)
    row = disc.page.get_by_role("treeitem", name="Soup")
    expect(row).to_have_attribute("aria-selected", "true")
    expect(row).to_be_focused()
    disc.ask("select('spice200')")
    expect(disc.page.get_by_role("treeitem", name="Spice 200")).to_be_in_viewport()


@pytest.mark.parametrize(("phone", "theme"), [(False, "light"), (True, "dark")])
def test_axe_finds_no_violation(new_page, url, phone, theme):
    disc = Driver(new_page(phone=phone, color_scheme=theme), url)
    assert disc.violations() == []
    disc.ask("select('salt')")
    disc.ask("select('soup')")
    disc.page.get_by_role("button", name="Outline").click()
    disc.box.fill("^s[ao]")
    expect(disc.page.get_by_role("option", name="Salad")).to_be_visible()
    assert disc.violations() == []
    disc.box.blur()
    disc.page.get_by_role("button", name="Help").click()
    assert disc.violations() == []


def test_on_a_phone_a_finger_reaches_a_thin_slot_and_the_panel_is_a_sheet(new_page, url):
    disc = Driver(new_page(phone=True), url)
    before = disc.locate("soup")
    disc.page.touchscreen.tap(*disc.locate("spice100"))
    disc.panel.get_by_role("button", name="Next: Spice 101").tap()
    assert disc.ask("selected") == ["spice101"]
    assert disc.locate("soup") == before
    stage = disc.page.locator(".disc").bounding_box()
    assert disc.panel.bounding_box()["y"] > stage["y"] + stage["height"]
    disc.page.get_by_role("button", name="Enlarge the panel").tap()
    assert disc.panel.bounding_box()["y"] < 150


def test_a_finger_turns_the_disc_or_held_slides_from_slot_to_slot(new_page, url):
    disc = Driver(new_page(phone=True), url)
    touch = disc.page.context.new_cdp_session(disc.page)

    def send(kind, *points):
        touch.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
        )

    start, goal = disc.locate("spice20"), disc.locate("spice50")
    send("touchStart", start)
    disc.page.wait_for_function("() => document.querySelector('i-disc').hovered")
    send("touchMove", goal)
    send("touchEnd")
    disc.settle()
    assert (disc.ask("selected"), disc.locate("spice20")) == (["spice50"], start)

    disc.page.clock.install()
    disc.page.clock.pause_at(2**41 / 1000)
    send("touchStart", start)
    send("touchMove", goal)
    send("touchEnd")
    disc.page.clock.resume()
    disc.settle()
    assert disc.locate("spice20") == pytest.approx(goal, abs=20)


def test_share_gives_the_present_view_and_the_picture_can_be_saved(disc, url):
    disc.click("soup")
    disc.page.get_by_role("button", name="Share").click()
    fields = disc.page.get_by_role("dialog").get_by_role("textbox")
    link, frame, script = (field.input_value() for field in fields.all())
    assert link == disc.page.url
    assert frame.startswith(f'<iframe src="{url}?embed=1&amp;topic=soup')
    assert f'<i-disc src="{url}?topic=soup' in script
    disc.page.keyboard.press("Escape")
    assert disc.ask("selected") == ["soup"]
    with disc.page.expect_download() as download:
        disc.page.get_by_role("button", name="Save picture").click()
    pixels = np.asarray(Image.open(download.value.path()).convert("RGB"))
    assert pixels.shape[1] == 2400
    assert (pixels == LOCKED).all(axis=2).sum() > 1000


def test_the_disc_comes_back_after_the_browser_has_taken_webgl_away_for_a_moment(disc):
    disc.click("soup")
    before = disc.picture()
    disc.page.locator("canvas").evaluate(
        """canvas => new Promise(done => {
            const context = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
            canvas.addEventListener('webglcontextlost', () => setTimeout(() => context.restoreContext()));
            canvas.addEventListener('webglcontextrestored', done);
            context.loseContext();
        })"""
    )
    assert (disc.picture()[100:650, :900] == before[100:650, :900]).mean() > 0.999
