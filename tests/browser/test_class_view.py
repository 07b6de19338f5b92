"""An instructor makes a class and watches it, with the pointer, the keys and a finger."""

import csv
import re
from pathlib import Path

import pytest
import requests
from PIL import Image
from playwright.sync_api import expect

from class_driver import ClassView
from classroom import Classroom
from driver import Driver
from instructor import BEARER, WITH_KEY
from servers import eventually

TABLE = """\
Topic,Parent
Sorting,
Merge sort,Sorting
Quicksort,Sorting
Graphs,
Paths,Graphs
Flows,Graphs
"""
NOBODY, FEW, MOST, ALL = "#ffffff", "#cfe2f7", "#3672ba", "#1c4c90"
OPENED, DONE, STUCK = "#a2c6ee", "#277d5d", "#ec9747"


@pytest.fixture(scope="module")
def server(serve, sqlite_url, tmp_path_factory):
    table = tmp_path_factory.mktemp("maps") / "course.csv"
    table.write_text(TABLE, encoding="utf-8")
    return serve(table, "--record", sqlite_url, "--edit", env=WITH_KEY)


def classroom(server, **settings):
    """All ten have finished Merge sort, eight have opened Quicksort, and the first is stuck on Paths."""
    room = Classroom(server, "course", **settings)
    room.students = [room.join() for _ in range(10)]
    for number, student in enumerate(room.students):
        student.send(("merge-sort", "done"), *[("quicksort", "opened")] * (number < 8))
    room.students[0].send(("paths", "stuck"))
    room.students[1].search("<b>tries</b>")
    return room


def is_coloured(view, **colours):
    eventually(lambda: view.colours(*colours) == list(colours.values()), timeout_s=20)
    return True


def test_the_printed_link_leads_to_a_first_class_its_code_its_settings_and_its_end(server, page):
    view = ClassView(page, server)
    view.pane.get_by_label("Name of the class").fill("<i>Spring</i>")
    page.keyboard.press("Enter")
    expect(view.dialog.get_by_role("heading")).to_have_text("Join <i>Spring</i>")
    assert view.dialog.get_by_role("img", name="QR code").bounding_box()["height"] > 400
    link = view.dialog.get_by_label("Link for students").input_value()
    room = Classroom(server, "course", id_=link.rpartition("class=")[2])
    expect(view.dialog).to_contain_text("Joined so far: 0")
    assert view.violations() == []
    page.keyboard.press("Escape")
    expect(view.pane).to_contain_text("Nobody has joined yet")

    student = room.join()
    expect(view.pane).to_contain_text("Nothing has been opened yet")
    student.send(("flows", "opened"))
    expect(view.legend).to_contain_text("n = 1")

    view.press("Settings and export")
    with page.expect_download() as download:
        view.press("All events as CSV")
    rows = list(csv.DictReader(Path(download.value.path()).read_text("utf-8-sig").splitlines()))
    assert [(row["student"], row["action"]) for row in rows] == [(student.pseudonym, "opened")]
    view.dialog.get_by_label("Days to keep records").fill("400")
    view.press("Save")
    expect(view.dialog.get_by_role("alert")).to_contain_text("at most 365 days")
    view.dialog.get_by_label("Days to keep records").fill("30")
    view.dialog.get_by_label("Totals only").check()
    view.press("Save")
    expect(view.pane).to_contain_text("nothing is shown until five students have joined")
    assert room.ask("GET").json().items() >= {"totalsOnly": True, "keepDays": 30}.items()

    view.press("Settings and export")
    view.press("Delete this class…")
    view.press("Delete for good")
    expect(view.pane).to_contain_text("See where your class is")
    assert room.ask("GET").status_code == 404


def test_the_disc_shows_the_shares_live_and_topics_and_students_colour_each_other(server, page):
    room = classroom(server)
    view = ClassView(page, server, room.link)
    expect(view.legend).to_contain_text("Share of students who opened it n = 10")
    assert is_coloured(view, sorting=ALL, quicksort=MOST, paths=FEW, flows=NOBODY)
    expect(view.pane).to_contain_text("Opening is not learning.")
    expect(view.pane.get_by_role("button", name="<b>tries</b>")).to_be_visible()
    expect(view.label(re.compile("^7$"))).to_be_visible()
    assert (view.violations(), view.spoilt_labels()) == ([], [])

    view.hover("quicksort")
    expect(view.figure("Opened")).to_contain_text(re.compile(r"80%\s+8 of 10"))
    expect(view.pane.locator(".class-key")).to_contain_text(re.compile(r"2 not opened\s*8 opened"))
    room.students[9].send(("quicksort", "done"))
    expect(view.figure("Finished")).to_contain_text("1 of 10")
    expect(view.label(re.compile("^8$"))).to_be_visible()

    view.pane.locator(".class-advice").get_by_role("link", name="Paths").click()
    stuck = room.students[0].pseudonym
    view.press(stuck)
    expect(view.legend).to_contain_text(f"One student: {stuck}")
    view.press("Let go of this topic")
    assert is_coloured(view, **{"merge-sort": DONE}, quicksort=OPENED, paths=STUCK, flows=NOBODY)

    first, *_, last = sorted(student.pseudonym for student in room.students)
    view.students.press("End")
    expect(view.legend).to_contain_text(last)
    page.keyboard.press("Escape")
    expect(view.legend).to_contain_text("n = 10")
    view.students.hover(position={"x": 5, "y": 5})
    expect(view.legend).to_contain_text(first)

    view.press("Edit")
    expect(view.pane).to_be_hidden()
    view.press("Class")
    expect(view.legend).to_contain_text("n = 10")
    with page.expect_download() as download:
        view.press("Save picture")
    width, height = Image.open(download.value.path()).size
    box = page.locator(".disc").bounding_box()
    assert height / width > box["height"] / box["width"] + 0.05


def test_the_slider_replays_the_term_and_the_weeks_are_woven_in_streamed_frames_too(server, page):
    view = ClassView(page, server, classroom(server).link + "&render=server")
    expect(view.legend).to_contain_text("Live")
    view.legend.get_by_role("slider").press("Home")
    expect(view.figure("Opened")).to_contain_text("0%")
    view.press("Replay the term")
    expect(view.legend.get_by_role("slider")).not_to_have_value("0")
    view.legend.get_by_role("slider").press("End")
    expect(view.legend.get_by_role("button", name="Replay the term")).to_be_visible()
    eventually(lambda: view.count((0x1C, 0x4C, 0x90)) > 20_000, timeout_s=30)
    view.press("First opened")
    view.press("Woven")
    expect(view.legend).to_contain_text("drawn by lot")
    eventually(lambda: view.count((0x42, 0x4A, 0x88)) > 20_000, timeout_s=30)


def test_on_a_phone_a_tap_chooses_a_student_and_totals_only_withholds(server, new_page):
    classroom(server, name="Anonymous", totalsOnly=True)
    view = ClassView(new_page(phone=True, color_scheme="dark"), server, classroom(server).link)
    view.students.tap(position={"x": 5, "y": 5})
    expect(view.legend).to_contain_text("One student")
    view.pane.get_by_role("combobox", name="Class").select_option(label="Anonymous")
    expect(view.legend).to_contain_text(re.compile(r"n ≈ 10.*withheld", re.DOTALL))
    view.page.touchscreen.tap(*view.locate("paths"))
    expect(view.figure("Opened")).to_contain_text("fewer than 5")
    expect(view.students).to_have_count(0)
    assert view.violations() == []


def test_follow_me_sends_the_view_and_a_student_gets_none_of_the_class_view(server, new_page):
    room = Classroom(server, "course")
    page, scripts = new_page(), []
    page.on("request", lambda request: scripts.append(request.url))
    Driver(page, room.link)
    expect(page.get_by_role("button", name="Join")).to_be_visible()
    assert not [url for url in scripts if "class-view" in url]

    view = ClassView(new_page(), server, room.link)
    view.press("Follow me")
    view.press("Class")
    view.click("flows")
    eventually(lambda: "topic=flows" in (room.ask("GET", "lead").json()["view"] or ""))
    view.press("Stop")
    eventually(lambda: room.ask("GET", "lead").json()["view"] is None)


def test_a_log_shows_only_what_was_opened_and_its_map_goes_with_its_class(server, page):
    rows = "".join(f"s{at % 6},Page {at % 5},2025-03-{at + 1:02}T10:00\n" for at in range(24))
    log = {"file": ("log.csv", f"student,topic,time\n{rows}")}
    made = requests.post(
        f"{server.url}/api/maps/course/classes/import", files=log, headers=BEARER, timeout=90
    ).json()
    view = ClassView(page, server, f"{server.url}/maps/{made['map']}/")
    expect(view.legend).to_contain_text("End of the log")
    expect(view.topic.get_by_role("rowheader")).to_have_text(["Opened"])
    for name in ("Settings and export", "Delete this class…", "Delete for good"):
        view.press(name)
    page.wait_for_url("**/maps/course/*")


def test_an_absent_database_is_explained_and_the_view_comes_back(server, page):
    room = classroom(server)
    away = {"error": "The record cannot be reached.", "code": "record-away"}
    page.route("**/classes**", lambda route: route.fulfill(status=503, json=away))
    view = ClassView(page, server, room.link)
    expect(view.pane.get_by_role("alert")).to_contain_text("The database cannot be reached")
    expect(view.label("Sorting")).to_be_visible()
    page.unroute("**/classes**")
    expect(view.legend).to_contain_text("n = 10", timeout=15_000)
    page.route("**/classes/**", lambda route: route.fulfill(status=503, json=away))
    room.students[0].send(("flows", "opened"))
    expect(view.legend).to_contain_text("Not live")
