import io
import json
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from instructor import WITH_KEY, Instructor, op, plant_course
from servers import eventually

NAMES = [f"plants{number}" for number in range(10)]
_unused = count()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    return [plant_course(folder, name) for name in NAMES]


@pytest.fixture(scope="module")
def server(serve, site):
    running = serve(*site, "--edit", "--concepts", "marked", env=WITH_KEY)
    yield running
    assert "Traceback" not in running.log


@pytest.fixture(scope="module")
def replica(serve, site):
    return serve(*site, "--edit", "--concepts", "marked", env=WITH_KEY)


@pytest.fixture
def course(site):
    return site[next(_unused)]


@pytest.fixture
def ann(server, course):
    return Instructor(server, course.name)


def children(who, id_):
    return [each["id"] for each in who.topic(id_)["children"]]


def test_edits_show_at_once_and_change_no_source(server, course, ann):
    sources = {path: path.read_bytes() for path in course.iterdir()}
    first = ann.revision
    (added,) = ann.edit(op("rename", "seeds", name="Seed <b>"), op("add", name="Compost", parent="water"))[
        "added"
    ]
    ann.edit(op("move", "seeds.sowing", parent="water", before="water.drought"))
    assert ann.topic("seeds")["name"] == "Seed <b>"
    assert children(ann, "water") == ["water.watering", "seeds.sowing", "water.drought", added]
    listed = {each["name"]: each["revision"] for each in server.get("/api/maps").json()["maps"]}
    assert first != ann.revision == listed[course.name]
    assert {path: path.read_bytes() for path in sources} == sources
    header, step, _ = map(json.loads, (course / "course.idisc-edits").read_text("utf-8").splitlines())
    assert header == {"format": "i-Disc edits", "version": 1}
    assert step["summary"] == "Rename “Seeds” to “Seed <b>”, and 1 more"
    assert server.get(f"/maps/{course.name}/files/course.idisc-edits").status_code == 404


def test_a_batch_with_one_bad_edit_changes_nothing(ann, course):
    before = ann.look()
    for edit, status, words in [
        (
            op("move", "seeds", parent="seeds.marking-scheme.bonus-marks"),
            422,
            "is under “Marking scheme”, which is under “Seeds”",
        ),
        (op("reorder", "water", before="seeds.sowing"), 400, "“Sowing” is not at the top"),
        (op("rename", "nowhere", name="X"), 404, "no topic “nowhere”"),
        (op("rename", "seeds", name=" \n"), 400, "cannot be empty"),
        (op("rename", "seeds", name=3), 400, "needs name, as text"),
        (op("rename", "seeds", nmae="X"), 400, "but not “nmae”"),
        (op("attach", "seeds", url="javascript:alert(1)"), 400, "must begin with https://"),
        (op("attach", "seeds", file="../3-exam.md"), 400, "what the server answered"),
        (op("add", "water", name="X"), 400, "not in use"),
        (op("paint", "seeds"), 400, "op is one of"),
        ("rename", 400, "op is one of"),
    ]:
        reply = ann.attempt(op("describe", "water", text="Wet"), edit)
        assert (reply.status_code, words in reply.json()["error"]) == (status, True), reply.text
    assert ann.ask("POST", data="[").status_code == 400
    assert ann.ask("POST", "undo").status_code == 409
    assert ann.look() == before and not (course / "course.idisc-edits").exists()


def test_undo_and_redo_go_on_in_another_process(ann, replica, course):
    ann.edit(op("rename", "seeds", name="One"))
    ann.edit(op("delete", "water"))
    bob = Instructor(replica, course.name)
    assert bob.look()["undo"] == "Delete “Water”"
    assert bob.edit(route="undo")["redo"] == "Delete “Water”"
    assert bob.topic("water.drought")["name"] == "Drought"
    assert ann.attempt(route="undo").json()["code"] == "clash"
    assert ann.ask("POST", "undo").json()["undo"] is None
    assert ann.ask("POST", "undo").status_code == 409
    assert ann.topic("seeds")["name"] == "Seeds"
    assert ann.ask("POST", "redo").ok
    eventually(lambda: bob.topic("seeds")["name"] == "One")


def test_independent_edits_both_land_and_a_clash_is_explained(ann, replica, course):
    bob = Instructor(replica, course.name)
    seen = bob.revision
    ann.edit(
        op("rename", "seeds", name="Ann's"),
        op("delete", "final-exam"),
        op("move", "water", parent="seeds.sowing"),
    )
    for edit in [
        op("rename", "seeds", name="Bob's"),
        op("describe", "final-exam.part-one", text="Hard"),
        op("move", "seeds.sowing", parent="water.drought"),
        op("delete", "seeds"),
    ]:
        reply = bob.attempt(edit)
        assert (reply.status_code, reply.json()["code"]) == (409, "clash")
        assert "Rename “Seeds” to “Ann's”" in reply.json()["error"]
    bob.edit(op("describe", "seeds", text="Bob's words"))
    assert bob.topic("seeds")["name"] == "Ann's"

    def add(number):
        body = {"revision": seen, "edits": [op("add", f"t{number}", name="T", parent="water.drought")]}
        return (ann, bob)[number % 2].ask("POST", json=body).status_code

    with ThreadPoolExecutor(8) as threads:
        assert set(threads.map(add, range(16))) == {200}
    assert ann.look() == bob.look()
    assert len(children(ann, "water.drought")) == 16


def test_edits_outlast_a_change_of_the_notes_and_a_stranded_one_is_reported(ann, course):
    ann.edit(op("rename", "water.drought", name="Dry spells"))
    ann.edit(op("rename", "water.watering", name="Rain"))
    note = course / "2-water.md"
    text = note.read_text("utf-8")
    note.write_text(text.replace("## Drought", "## Frost"), "utf-8")
    eventually(lambda: "name" in ann.topic("water.frost"))
    assert ann.topic("water.watering")["name"] == "Rain"
    (finding,) = [each for each in ann.get("findings")["findings"] if each["code"] == "stranded-edit"]
    assert (finding["file"], finding["line"]) == ("course.idisc-edits", 2)
    assert "Rename “Drought” to “Dry spells”" in finding["message"]
    assert ann.attempt(op("hide", "water.drought")).status_code == 409
    note.write_text(text, "utf-8")
    eventually(lambda: ann.topic("water.drought").get("name") == "Dry spells")


def test_an_attached_file_is_served_until_it_is_detached(server, ann, course):
    content = bytes(range(256)) * 4096
    file = ann.ask("POST", "files", params={"name": "../Übung 1.pdf"}, data=content).json()["file"]
    ann.edit(
        op("attach", "seeds", file=file), op("attach", "seeds", url="https://example.org/a", name="A film")
    )
    *_, sheet, film = ann.topic("seeds")["occurrences"]
    assert (sheet["type"], film) == ("Übung 1.pdf", {"type": "A film", "href": "https://example.org/a"})
    assert server.get(f"/maps/{course.name}/{sheet['href']}").content == content
    listed = ann.get("topics/seeds")["attachments"][0]
    assert server.get(f"/maps/{course.name}/{listed['href']}").ok
    ann.edit(op("detach", "seeds", key=listed["key"]))
    assert server.get(f"/maps/{course.name}/{sheet['href']}").status_code == 404


def test_the_editor_sees_hidden_topics_and_downloads_what_students_see(ann):
    ann.edit(op("hide", "final-exam"), op("rename", "water", name="Hydration"))
    rows = {row["id"]: row for row in ann.look()["topics"]}
    assert rows["final-exam"]["hidden"] and rows["final-exam.part-one"]["parent"] == "final-exam"
    assert "xylophone" in ann.get("topics/final-exam")["description"]
    assert ann.topic("final-exam")["code"] == "no-such-topic"
    xtm = ann.ask("GET", "download/xtm").text
    assert "Hydration" in xtm and "Final exam" not in xtm
    assert ann.ask("GET", "download/html").text.startswith("<!doctype html>")
    names = zipfile.ZipFile(io.BytesIO(ann.ask("GET", "download/scorm").content)).namelist()
    assert "imsmanifest.xml" in names and not [name for name in names if "exam" in name]


def test_findings_and_suggestions_lead_to_their_topics(ann, course):
    (best, *_) = ann.get("suggestions")["links"]
    assert (best["from"]["id"], best["to"]["id"], best["spanning"]) == (
        "water.drought",
        "water.watering",
        True,
    )
    assert ann.get("suggestions", threshold=1)["links"] == []
    assert ann.ask("GET", "suggestions?threshold=nan").status_code == 400
    ann.edit(op("dismiss", source="water.watering", to="water.drought"))
    assert best["score"] not in [each["score"] for each in ann.get("suggestions")["links"]]
    ann.edit(op("link", source="seeds", to="water", type="_requires"))
    (late,) = [each for each in ann.get("findings")["findings"] if each["code"] == "late-prerequisite"]
    assert [each["id"] for each in late["topics"]] == ["seeds", "water"]
    (course / "solutions.md").write_text("# Solutions\n\nAll of them.\n")
    (missed,) = eventually(
        lambda: [each for each in ann.get("findings")["findings"] if each["file"] == "solutions.md"]
    )
    assert "its name suggests" in missed["message"]


def test_a_damaged_file_is_reported_and_shows_nothing_that_it_hid(server, ann, course):
    ann.edit(op("hide", "final-exam"))
    file = course / "course.idisc-edits"
    good = file.read_bytes()
    file.write_bytes(good.replace(b'"edits"', b'edits"'))
    status = f"/api/maps/{course.name}/status"
    assert eventually(lambda: server.get(status).json()["error"])["line"] == 2
    assert ann.topic("final-exam")["code"] == "no-such-topic"
    assert "course.idisc-edits, line 2" in ann.attempt(op("hide", "water")).json()["error"]
    file.write_bytes(good)
    eventually(lambda: not server.get(status).json()["error"])


@pytest.mark.skipif(sys.platform != "linux", reason="the disk is filled by a limit on the size of files")
def test_a_map_from_nothing_survives_a_full_disk_and_being_killed(serve, tmp_path):
    import resource

    path, file = tmp_path / "new-course.xtm", tmp_path / "new-course.xtm.idisc-edits"
    first = serve(path, "--edit", env=WITH_KEY)
    ann = Instructor(first, "new-course")
    assert (ann.look()["title"], first.get("/api/maps/new-course/layout").json()) == (
        "New course",
        {"segments": []},
    )
    ann.edit(op("add", "z", name="Zebra"), op("add", "a", name="Ant"), op("describe", "a", text="x" * 9000))
    saved, unlimited = file.read_bytes(), resource.RLIM_INFINITY

    resource.prlimit(first.process.pid, resource.RLIMIT_FSIZE, (len(saved) + 20, unlimited))
    refused = ann.attempt(op("rename", "z", name="Lost"))
    assert (refused.status_code, "disk is full" in refused.json()["error"]) == (507, True)
    assert ann.ask("POST", "files?name=a.pdf", data=bytes(100_000)).status_code == 507
    assert (file.read_bytes(), ann.topic("z")["name"]) == (saved, "Zebra")
    resource.prlimit(first.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))

    ann.edit(op("add", "b", name="Bee", parent="a"))
    first.process.kill()
    with file.open("ab") as torn:
        torn.write(b'{"step": "12", "edi')
    second = serve(path, "--edit", env=WITH_KEY)
    ann = Instructor(second, "new-course")
    ann.edit(op("title", name="Animals"))
    assert [row["id"] for row in ann.look()["topics"]] == ["z", "a", "b"]
    assert len(list(map(json.loads, file.read_text("utf-8").splitlines()))) == 4
