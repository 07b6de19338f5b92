"""A student in a class: from its link or a portal to the instructor's record, and away again."""

import csv
import json
from io import StringIO

import pytest
from playwright.sync_api import expect

import rivers
from classroom import Classroom, answered
from driver import Driver
from exports import call, selected
from hosts import Host
from idisc.export.offline import page as export_page
from instructor import WITH_KEY
from portal import Portal
from servers import eventually, free_port

SMALL = {"width": 800, "height": 500}


class Site:
    """A recording server with a portal, which can be started again at the same address."""

    def __init__(self, serve, folder, portal, port):
        settings = portal.write_settings(folder / "lti.toml", ["restricted"], ["*"])
        maps = [rivers.write(folder / name) for name in ("rivers", "restricted")]
        arguments = [*maps, "--lti", settings, "--port", port]
        self._serve = lambda: serve(*arguments, "--record", f"sqlite:///{folder / 'record.db'}", env=WITH_KEY)
        self.portal = portal
        self.start()

    def start(self):
        self.server = self._serve()


@pytest.fixture(scope="module")
def site(serve, tmp_path_factory):
    port = free_port()
    with Portal(f"http://127.0.0.1:{port}") as portal:
        yield Site(serve, tmp_path_factory.mktemp("membership"), portal, port)


@pytest.fixture
def room(site):
    return Classroom(site.server, "rivers")


@pytest.fixture
def page(new_page):
    return new_page(viewport=SMALL)


def button(viewer, name):
    return viewer.get_by_role("button", name=name, exact=True)


def press(viewer, *names):
    for name in names:
        button(viewer, name).click()


def join(viewer):
    press(viewer, "Join")
    button(viewer, "Your class").wait_for()


def choose(viewer, topic):
    call(viewer, "select", None)
    call(viewer, "select", topic)


def rows(room):
    return list(csv.DictReader(StringIO(room.ask("GET", "events").content.decode("utf-8-sig"))))


def recorded(room, count):
    eventually(lambda: len(rows(room)) >= count)
    return [(row["action"], row["topic"]) for row in rows(room)]


def shows_done(viewer, topic):
    choose(viewer, topic)
    expect(button(viewer, "Undo")).to_be_visible(timeout=30_000)


def test_a_student_joins_by_link_and_can_read_download_and_erase_what_the_instructor_gets(page, room):
    viewer = Driver(page, room.link)
    expect(page.get_by_role("group", name="Spring term")).to_contain_text("deleted after 365 days")
    choose(page, "floods.dykes")
    press(page, "Mark as done")
    assert not viewer.violations()
    call(page, "select", None)
    join(page)

    viewer.hover("mouths")
    viewer.click("sources.springs")
    press(page, "I'm stuck")
    page.get_by_role("link", name="Open the material").click()
    pane = page.get_by_role("region", name="Reading pane")
    press(pane, "No longer stuck", "Done, next")
    springs = [(action, "sources.springs") for action in ("selected", "stuck", "opened", "unstuck", "done")]
    assert recorded(room, 7) == [*springs, ("selected", "sources.glaciers"), ("opened", "sources.glaciers")]
    viewer.box.press_sequentially("xylophone")

    button(page, "Your class").press("Enter")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text(f"you are {rows(room)[0]['student']}")
    press(dialog, "Show my data")
    expect(dialog.get_by_role("row", name="Springs Done")).to_be_visible()
    assert not viewer.violations()
    with page.expect_download() as saved:
        press(dialog, "Download")
    data = json.loads(saved.value.path().read_text("utf-8"))
    assert len(data["events"]) == 7
    assert json.loads(data["progress"])["topics"]["floods.dykes"]["done"]
    searches = eventually(lambda: answered(room.ask("GET", "advice"))["searches"])
    assert [search["text"] for search in searches] == ["xylophone"]

    press(dialog, "Erase my data", "Yes, erase")
    expect(dialog).to_contain_text("Your data has been erased")
    assert rows(room) == []
    page.keyboard.press("Escape")
    with page.expect_request(lambda request: request.method == "PUT") as copied:
        press(pane, "Done, next")
    assert "sources.glaciers" in copied.value.post_data
    assert "floods.dykes" not in copied.value.post_data
    press(page, "Your class", "Sign out on this device")
    expect(dialog).to_contain_text("will lose it for good")
    press(dialog, "Leave the class", "Yes, leave")
    page.get_by_text("You have left the class").wait_for()
    expect(button(page, "Class")).to_be_focused()
    assert answered(room.ask("GET"))["students"] == 0


def test_declining_is_remembered_sends_nothing_and_can_be_changed(page, room):
    asked = []
    page.on("request", lambda request: "/classes" in request.url and asked.append(request))
    viewer = Driver(page, room.link)
    press(page, "No thanks")
    page.reload()
    button(page, "Class").wait_for()
    viewer.click("sources.springs")
    press(page, "Mark as done", "Class")
    expect(button(page, "I'm stuck")).to_have_count(0)
    button(page, "Join").wait_for()
    assert [(request.method, request.headers.get("authorization")) for request in asked] == [
        ("GET", None)
    ] * 2

    join(page)
    assert room.ask("DELETE").ok
    viewer.click("mouths")
    page.get_by_text("Your class has been deleted").wait_for()
    shows_done(page, "sources.springs")


def test_events_wait_through_a_crash_and_a_reload_and_count_once(page, room, site):
    viewer = Driver(page, room.link + "&topic=mouths.deltas")
    join(page)
    press(page, "I'm stuck")
    recorded(room, 1)
    site.server.process.kill()
    site.server.process.wait()
    press(page, "No longer stuck", "I'm stuck", "Your class")
    expect(page.get_by_role("dialog")).to_contain_text("2 actions wait in this browser")

    def lose_reply(route):
        route.fetch()
        route.abort()

    page.route("**/me/events", lambda route: route.abort())
    site.start()
    with page.expect_event("requestfailed", lambda request: len(rows(room)) > 1):
        page.goto("about:blank")
        page.route("**/me/events", lose_reply)
        page.goto(room.link.partition("?")[0])
    page.unroute_all(behavior="ignoreErrors")
    page.wait_for_function("() => !Object.keys(localStorage).some(key => key.startsWith('idisc:unsent'))")
    viewer.wait()
    assert recorded(room, 3) == [(action, "mouths.deltas") for action in ("stuck", "unstuck", "stuck")]


def test_progress_follows_a_personal_link_and_stays_off_a_shared_computer(page, new_page, room):
    Driver(page, room.link + "&topic=sources.springs")
    join(page)
    press(page, "Mark as done", "Your class", "Show my personal link")
    link = page.get_by_role("textbox", name="Personal link").input_value()
    expect(page.get_by_role("img", name="QR code")).to_be_visible()
    page.keyboard.press("Escape")

    phone = new_page(phone=True)
    Driver(phone, room.link.partition("?")[0] + "?topic=mouths.deltas")
    press(phone, "Mark as done")
    phone.goto(link)
    with phone.expect_response(lambda reply: reply.request.method == "PUT"):
        press(phone, "Continue")
    shows_done(phone, "sources.springs")
    assert "student" not in phone.url
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    shows_done(page, "mouths.deltas")
    assert len({row["student"] for row in rows(room)}) == 1
    assert ("done", "mouths.deltas") not in recorded(room, 1)
    press(phone, "Your class", "Sign out on this device", "Yes, sign out")
    phone.get_by_text("You are signed out").wait_for()
    assert "sources.springs" not in phone.evaluate("JSON.stringify(localStorage)")

    call(page, "select", None)
    page.mouse.move(0, 0)
    press(page, "Not you?", "Join")
    expect(page.get_by_role("dialog")).to_contain_text("forgets you when you close the tab")
    page.reload()
    choose(page, "sources.springs")
    expect(button(page, "Mark as done")).to_be_visible()
    assert answered(room.ask("GET"))["students"] == 2


def test_in_a_portal_progress_follows_each_user_by_itself(page, new_page, site):
    def launch(page, user):
        page.goto(site.portal.address("course", target="maps/restricted/", user=user, course="Hydrology"))
        tool = page.frame_locator("[name=tool]")
        tool.locator("i-disc[ready]").wait_for()
        return tool

    tool = launch(page, "ann")
    expect(tool.get_by_role("group", name="Hydrology")).to_be_visible(timeout=30_000)
    join(tool)
    choose(tool, "sources.springs")
    with page.expect_response(lambda reply: reply.request.method == "PUT"):
        press(tool, "Mark as done")

    tool = launch(page, "ben")
    button(tool, "Join").wait_for()
    choose(tool, "sources.springs")
    expect(button(tool, "Mark as done")).to_be_visible()

    tool = launch(new_page(), "ann")
    shows_done(tool, "sources.springs")
    expect(button(tool, "Join")).to_have_count(0)


def test_a_disc_follows_the_instructor_until_the_student_looks_elsewhere(page, room):
    def lead(topic, begins=False):
        view = {"view": f"?topic={topic}", "session": "lecture", "begins": begins}
        assert room.ask("PUT", "lead", json=view).ok

    # A sandbox on another site, which has no origin and is refused all storage.
    with Host() as host:
        frame = (
            f'<iframe sandbox="allow-scripts" src="{room.link}&embed=1" width="760" height="460"></iframe>'
        )
        page.goto(host.page(frame))
        viewer = page.frame_locator("iframe")
        join(viewer)
    expect(viewer.get_by_role("dialog")).to_contain_text("cannot remember you")
    press(viewer, "Close")

    lead("sources.glaciers", begins=True)
    viewer.get_by_text("Your disc follows your instructor's").wait_for()
    eventually(lambda: selected(viewer) == ["sources.glaciers"])
    choose(viewer, "floods.dykes")
    lead("mouths.deltas")
    press(viewer, "Follow")
    eventually(lambda: selected(viewer) == ["mouths.deltas"])
    assert room.ask("DELETE", "lead", json={"session": "lecture"}).ok
    expect(button(viewer, "Stop")).to_be_hidden(timeout=30_000)
    press(viewer, "I'm stuck")
    assert recorded(room, 2) == [("selected", "floods.dykes"), ("stuck", "mouths.deltas")]


def test_a_viewer_without_a_class_fetches_none_of_this_and_an_export_carries_none(page, site):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    Driver(page, site.server.url + "/maps/rivers/?topic=sources.springs")
    press(page, "Mark as done")
    assert [url for url in asked if "membership" in url or "/classes" in url] == []
    exported = [export_page.script("offline"), *export_page.features().values()]
    assert not any(b"idisc:unsent" in script or b"Beitreten" in script for script in exported)
