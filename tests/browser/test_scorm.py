"""A SCORM package in a portal whose runtime is scorm-again."""

import json
import re
import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from exports import StaticHost, call, selected
from idisc.export import offline
from idisc.maps.loading import load

RUNTIME = Path(__file__).parents[2] / "viewer/node_modules/scorm-again/dist/scorm12.min.js"
PORTAL = """<!doctype html><title>Portal</title><script src="scorm12.min.js"></script>
<body style="margin: 0"><script>
window.API = new Scorm12API({ logLevel: 5 });
API.loadFromJSON(%s);
const faults = [], calls = [];
let committed = null;
for (const name of ["LMSInitialize", "LMSGetValue", "LMSSetValue", "LMSCommit", "LMSFinish"]) {
  const original = API[name].bind(API);
  API[name] = (...parameters) => {
    const answer = original(...parameters);
    calls.push(name);
    if (API.LMSGetLastError() !== "0") faults.push([name, ...parameters, API.LMSGetLastError()]);
    if (name === "LMSCommit") committed = API.renderCMIToJSONObject().cmi;
    return answer;
  };
}
</script>%s"""
FRAME = '<iframe src="{}" style="border: 0; width: 100%; height: 700px"></iframe>'


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    with StaticHost(tmp_path_factory.mktemp("portal")) as host:
        shutil.copy(RUNTIME, host.folder)
        yield host


def upload(host, name, rows, view="", score=True):
    """Export a course table, and unpack the package as a portal does."""
    table = host.folder / "course.csv"
    table.write_text("\n".join(["title,parent,prerequisites", *rows]))
    queries = load(table)
    offline.write(queries, host.folder / "course.zip", view, score=score)
    with ZipFile(host.folder / "course.zip") as package:
        package.extractall(host.folder / name)
    return queries


def launch(new_page, host, body, kept=None):
    """In a new profile, so that only the portal can have kept anything."""
    core = {name: kept["core"][name] for name in ("lesson_location", "lesson_status")} if kept else {}
    data = {"core": {"student_id": "s1", **core}, "suspend_data": kept["suspend_data"] if kept else ""}
    path = f"launch{len(host.asked)}.html"
    (host.folder / path).write_text(PORTAL % (json.dumps(data), body))
    page = new_page()
    page.goto(f"{host.url}/{path}")
    return page


def mark_done(frame, topic):
    call(frame, "select", None)
    call(frame, "select", topic)
    frame.get_by_role("button", name=re.compile("^Mark .*done")).click()


def record_of(done):
    """A student's exported record."""
    topics = {id_: {"at": 1, "done": True, "opened": [], "share": 0} for id_ in done}
    record = {"kind": "i-disc progress", "format": 1, "erased": 0, "guidance": {"at": 0, "on": True}}
    text = json.dumps(record | {"topics": topics, "lists": {}})
    return {"name": "record.json", "mimeType": "application/json", "buffer": text.encode()}


def left(page):
    """What the portal has stored when the package has ended its session."""
    page.wait_for_function("() => calls.includes('LMSFinish')")
    assert page.evaluate("faults") == []
    return page.evaluate("committed")


def leave(page):
    page.evaluate("document.querySelector('iframe').src = 'about:blank'")
    return left(page)


def test_a_student_resumes_a_rebuilt_course_elsewhere_and_completes_it(new_page, host):
    rows = ["Sets,,", "Maps,,Sets"]
    upload(host, "first", rows, "?topic=maps")
    # Portals nest their frames, and add parameters.
    (host.folder / "player.html").write_text(FRAME.format("first/index.html?attempt=1"))
    page = launch(new_page, host, FRAME.format("player.html"))
    frame = page.frame_locator("iframe").frame_locator("iframe")
    assert selected(frame) == ["maps"]
    mark_done(frame, "sets")
    page.wait_for_function("() => committed?.core.score.raw === '50'")
    kept = leave(page)
    assert (kept["core"]["lesson_status"], kept["core"]["exit"]) == ("incomplete", "suspend")

    upload(host, "second", ["Logic,,", *rows], "?topic=maps")
    page = launch(new_page, host, FRAME.format("second/index.html?attempt=1"), kept)
    frame = page.frame_locator("iframe")
    assert selected(frame) == ["sets"]
    mark_done(frame, "logic")
    assert page.evaluate("API.cmi.core.lesson_status") == "incomplete"
    mark_done(frame, "maps")
    assert leave(page)["core"]["lesson_status"] == "completed"


def test_the_record_of_2000_topics_fits_in_a_window_that_the_portal_opened(new_page, host):
    chapters = [f"Chapter {n},," for n in range(20)]
    topics = [f"A topic with a long name {n},Chapter {n % 20}," for n in range(1980)]
    guide = upload(host, "large", chapters + topics).guide()
    page = launch(new_page, host, "<button onclick=\"window.open('large/index.html')\">Start</button>")
    with page.expect_popup() as popup:
        page.get_by_role("button").click()
    window = popup.value
    window.get_by_role("button", name="Your record").click()
    done = [id_ for order, id_ in enumerate(guide["ids"]) if guide["sizes"][order] == 1 and order % 3]
    window.locator("input[type=file]").set_input_files(record_of(done))
    expect(window.get_by_text(re.compile(f"^{len(done):,} of 2,000 topics done"))).to_be_visible()
    window.goto("about:blank")
    kept = left(page)
    assert 0 < len(kept["suspend_data"]) <= 4096

    page = launch(new_page, host, FRAME.format("large/index.html"), kept)
    expect(page.frame_locator("iframe").get_by_text(re.compile(f"^{len(done):,} of 2,000"))).to_be_visible()


def test_without_a_portal_the_browser_keeps_the_record(page, host):
    upload(host, "alone", ["Sets,,", "Maps,,Sets"])
    page.goto((host.folder / "alone" / "index.html").as_uri())
    mark_done(page, "sets")
    page.goto((host.folder / "alone" / "index.html").as_uri())
    expect(page.get_by_text("1 of 2 topics done")).to_be_visible()


def test_a_student_is_warned_in_their_language_until_a_lost_commit_has_been_made_good(new_page, host):
    upload(host, "unlucky", ["Sets,,", "Maps,,Sets"], score=False)
    page = launch(new_page, host, FRAME.format("unlucky/index.html?locale=de"))
    frame = page.frame_locator("iframe")
    call(frame, "select", "sets")
    page.evaluate("() => { window.working = API.LMSCommit; API.LMSCommit = () => 'false'; }")
    frame.get_by_role("button", name="Abhaken").click()
    expect(frame.get_by_role("alert")).to_contain_text("noch nicht gespeichert")
    page.evaluate("() => { API.LMSCommit = working; }")
    expect(frame.get_by_role("alert")).to_contain_text("jetzt gespeichert", timeout=30_000)
    kept = leave(page)
    assert kept["suspend_data"].startswith("idisc") and kept["core"]["score"]["raw"] == ""
