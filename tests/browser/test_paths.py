"""An instructor uploads a log, reads the page of its paths, and selects students on it."""

import csv
import subprocess

import numpy as np
import pytest
import requests
from PIL import Image, ImageColor
from playwright.sync_api import expect

import moodle_logs
from benchmarks.support.generated_logs import write_log
from classroom import Classroom, answered
from driver import Driver
from idisc.classes.monitoring.spreadsheets import cell
from instructor import BEARER, KEY, WITH_KEY
from servers import IDISC

ODD_NAMES = ["=1+1", "3.10", "Mar 3", "a;=b", "<b>Bold</b>"]
TOPICS = [*moodle_logs.PAGES, *ODD_NAMES, *(f"Lesson {number}" for number in range(15))]
VIEWS = ["order", "groups", "weekly", "composition", "histograms", "forecast", "data"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("paths")


@pytest.fixture(scope="module")
def server(serve, folder, sqlite_url):
    rows = [("Topic", "Parent"), *((f"Part {part}", "") for part in range(6))]
    rows += [(name, f"Part {place // 5}") for place, name in enumerate(TOPICS)]
    with (folder / "garden.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return serve(folder / "garden.csv", "--record", sqlite_url, env=WITH_KEY)


def imported(server, log, name):
    address = f"{server.url}/api/maps/garden/classes/import"
    files = {"file": log.read_bytes()}
    reply = requests.post(address, params={"name": name}, files=files, headers=BEARER, timeout=90)
    return Classroom(server, "garden", id_=answered(reply)["id"])


@pytest.fixture(scope="module")
def room(server, folder):
    return imported(server, write_log(folder / "spring.csv", TOPICS, 60, weeks=6), "Spring")


class Paths(Driver):
    def __init__(self, page, server, query=""):
        page.goto(f"{server.url}/instructor#{KEY}")
        page.wait_for_url(lambda url: "instructor" not in url)
        super().__init__(page, f"{server.url}/maps/garden/{query}")
        self.pane = page.get_by_role("region", name="Paths through the course")
        self.selection = self.pane.locator(".paths-selection").get_by_role("status")

    @classmethod
    def of(cls, page, room):
        return cls(page, room.server, f"?class={room.id}&paths=1")

    def open(self, *views):
        for view in views:
            self.pane.locator(f"[data-section={view}] h4 button").click()
        self.settle()

    def chart(self, name):
        return self.pane.locator(f"[data-chart={name}]")

    def saved(self, name, kind):
        # Chromium drops the eleventh download within a second.
        self.page.wait_for_timeout(120)
        with self.page.expect_download() as download:
            self.chart(name).get_by_role("button", name=f"Save as {kind}").click()
        return download.value.path()

    def data(self, name):
        with self.saved(name, "data").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))


def test_a_moodle_log_goes_from_the_upload_to_its_findings_and_takes_grades(server, page):
    paths = Paths(page, server)
    page.get_by_role("button", name="Upload a log").click()

    def choose(label, content):
        page.get_by_label(label).set_input_files({"name": "f.csv", "mimeType": "text/csv", "buffer": content})

    page.get_by_label("Name of the class").fill("Autumn")
    choose("Choose a log", b"")
    expect(paths.pane.get_by_role("alert")).to_contain_text("f.csv")
    rows = moodle_logs.term(pages=[*moodle_logs.PAGES, "Weeds", "Tools", "Sheds"])
    for place, row in enumerate(rows):
        row[0] = row[0].replace(month=9, day=12 - 12 * place // len(rows))
    choose("Choose a log", moodle_logs.as_csv(rows, spelling="%d/%m/%Y, %H:%M"))
    page.get_by_role("radio", name="day, month, year").check()
    assert not paths.violations()
    page.get_by_role("button", name="Continue").click()

    paths.pane.get_by_text("8 students keep to the teaching order").wait_for()
    expect(paths.pane.get_by_role("heading", name="Paths: Autumn")).to_be_visible()
    page.get_by_role("button", name="See which").click()
    expect(paths.pane.get_by_role("row", name="Weeds")).to_contain_text("8")
    choose("Choose a table of grades", moodle_logs.grade_export())
    expect(paths.pane).to_contain_text("8 students have a grade")
    paths.open("histograms")
    expect(paths.chart("histogram-grade").locator("[aria-label=dot] circle")).to_have_count(8)
    assert not any(name in paths.pane.inner_text() for name in moodle_logs.NAMES)
    page.reload()
    page.get_by_role("button", name="Back to the class").click()
    expect(paths.pane).to_have_count(0)


def test_a_selection_anywhere_shows_everywhere(room, page):
    analysis = answered(room.ask("GET", "paths"))["analysis"]
    count = analysis["groups"][1]["count"]
    paths = Paths.of(page, room)
    page.get_by_role("button", name="Group B").click()
    expect(paths.selection).to_have_text(f"{count} students Group B")
    expect(paths.chart("topics")).to_contain_text(f"n = {count}")
    expect(page.locator(".scale-legend")).to_contain_text("Group B: the most central path")
    expect(paths.labels.get_by_text("1", exact=True)).to_have_count(1)
    paths.open(*VIEWS)
    assert {row["Group"] for row in paths.data("paths") if row["Selected"] == "1"} == {"B"}
    assert sum(int(row["Selected"]) for row in paths.data("histogram-order")) == count
    assert not paths.violations()

    topics = answered(room.ask("GET", "paths"))["topics"]
    paths.click(topics[-1]["id"])
    expect(paths.selection).to_have_text(f"{topics[-1]['opened']} students Opened “Lesson 14”")
    page.get_by_role("button", name="The others").click()
    expect(paths.selection).to_contain_text(f"{60 - topics[-1]['opened']} students")
    assert paths.ask("selected") == []

    bins = next(each["counts"] for each in analysis["histograms"] if each["measure"] == "coverage")
    paths.chart("histogram-coverage").get_by_role("application").focus()
    for key in ["ArrowRight"] * (1 + bins.index(max(bins))) + ["Enter"]:
        page.keyboard.press(key)
    expect(paths.selection).to_contain_text(f"{max(bins)} students Coverage")
    page.keyboard.press("Escape")
    expect(paths.selection).to_contain_text("Select students in any chart")


def test_the_brush_selects_the_lines_that_the_rule_gives_by_pointer_and_by_keys(room, page):
    lines = np.array([each["covered"] for each in answered(room.ask("GET", "paths"))["analysis"]["students"]])
    paths = Paths.of(page, room)
    paths.open("weekly")
    axes = paths.chart("weekly-lines").locator("[aria-label=rule] line")
    places = "line => ['x1', 'y1', 'y2'].map(name => line[name].baseVal.value)"
    (x, top, bottom), (next_x, _, _) = (axes.nth(axis).evaluate(places) for axis in (2, 3))
    surface = paths.chart("weekly-lines").get_by_role("application")
    box = surface.bounding_box()
    heights = bottom - lines * (bottom - top)
    start, halfway = heights[:, 2], heights[:, 2:4].mean(axis=1)

    def drag(*points):
        for step, (across, down) in enumerate(points):
            page.mouse.move(box["x"] + across, box["y"] + down)
            if not step:
                page.mouse.down()
        page.mouse.up()

    def check(wanted):
        assert 1 < wanted.sum() < len(wanted)
        expect(paths.selection).to_contain_text(f"{wanted.sum()} students")
        assert [row["Selected"] == "1" for row in paths.data("weekly-lines")] == wanted.tolist()

    apex, middle = round(np.median(start)), (x + next_x) / 2
    drag((x, apex), (middle, apex - 25))
    check((abs(start - apex) <= 10) & (abs(halfway - (apex - 25)) <= 12.5))
    drag((x, apex - 8), (x, apex + 40))
    in_range = (apex - 8 <= start) & (start <= apex + 40)
    check(in_range)
    drag((x, apex), (middle, apex + 15))
    check(in_range & (abs(halfway - (apex + 15)) <= 12.5))

    surface.focus()
    page.keyboard.press("Escape")
    expect(paths.selection).to_contain_text("Select students")
    for key in ["ArrowRight"] * 3 + ["ArrowUp"] * 15 + ["Enter"] + ["ArrowUp"] * 4:
        page.keyboard.press(key)
    apex = np.sort(heights[:, 0])[len(heights) // 2] - 75
    check((abs(start - apex) <= 10) & (abs(halfway - (apex - 20)) <= 12.5))


def test_every_chart_has_its_n_and_saves_as_a_picture_and_as_data(server, room, folder, new_page):
    imported(server, write_log(folder / "winter.csv", TOPICS, 80, weeks=12, seed=1), "Winter")
    paths = Paths.of(page := new_page(color_scheme="dark"), room)
    paths.open(*VIEWS)
    page.get_by_label("Earlier class").select_option(label="Winter")
    paths.chart("forecast-error").get_by_text("Guessing the mean").wait_for()
    names = [each.get_attribute("data-chart") for each in paths.pane.locator("figure").all()]
    assert len(names) >= 11
    for name in names:
        expect(paths.chart(name)).to_contain_text("n = 80" if name == "forecast-error" else "n = 60")
        assert paths.chart(name).locator("[aria-label$='axis label']").count() == 2
        assert len(paths.data(name)) > 1
    for name, colour in (("progress", "#ff9c50"), ("distances", "#e3f0ff")):
        picture = Image.open(paths.saved(name, "a picture")).convert("RGB")
        assert picture.getpixel((0, 0)) == (0x19, 0x1E, 0x28)
        assert ImageColor.getrgb(colour) in {each for _, each in picture.getcolors(1 << 20)}
    saved = {row["Topic"] for row in paths.data("topics")}
    assert {next(csv.reader([cell(name)]))[0] for name in ODD_NAMES} <= saved

    page.get_by_label("By chapter").check()
    page.get_by_text("of the 6 chapters").wait_for()
    page.get_by_label("By chapter").uncheck()
    page.get_by_text("of the 30 topics").wait_for()


def test_totals_only_show_no_student_and_a_class_without_events_says_why(server, folder, new_page):
    room = imported(server, write_log(folder / "summer.csv", TOPICS, 60, weeks=6), "Summer")
    names = [each["name"] for each in answered(room.ask("GET", "paths"))["analysis"]["students"]]
    answered(room.ask("PATCH", json={"totalsOnly": True}))
    paths = Paths.of(page := new_page(phone=True), room)
    page.get_by_role("button", name="Group A").tap()
    paths.open(*VIEWS)
    expect(paths.pane).to_contain_text("no student has a line")
    assert [row["Name"] for row in paths.data("paths")][:2] == ["Group A", "Group B"]
    assert not any(name in paths.pane.inner_text() for name in names)
    assert paths.pane.locator(".paths-body").evaluate("body => body.scrollWidth <= body.clientWidth")

    page.goto(f"{server.url}/maps/garden/?class={Classroom(server, 'garden').id}&paths=1")
    expect(paths.pane).to_contain_text("There is too little to compare yet")
    expect(paths.pane.locator("figure")).to_have_count(0)


def test_the_report_has_the_same_page_without_a_server(server, folder, page):
    log, report = write_log(folder / "report.csv", TOPICS, 60, weeks=6), folder / "report.html"
    subprocess.run([*IDISC, "paths", log, "--map", folder / "garden.csv", "-o", report], check=True)
    driver = Driver(page, report.as_uri())
    page.get_by_role("button", name="Group A").click()
    expect(driver.labels.get_by_text("1", exact=True)).to_have_count(1)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as a picture: Who opened").click()
    assert Image.open(download.value.path()).width > 600
    page.get_by_label("By chapter").check()
    page.get_by_text("of the 6 chapters").wait_for()
