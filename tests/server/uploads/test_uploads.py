"""Uploading over HTTP, with two replicas that share the folder."""

import json
import os
import subprocess
import zipfile

import pytest
import requests

import garden
from idisc.web.security.access import Access
from instructor import BEARER, KEY, WITH_KEY, Instructor, op
from servers import IDISC, eventually
from uploader import Uploader, zipped

NOTES = {"1-seeds.md": "# Seeds\n\n## Sowing\n\nThinly.\n", "2-water.md": "# Water\n"}
SECRET = "Zeppelin"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The uploads lie in a repository that ignores notes, beside files that are not for them."""
    site = tmp_path_factory.mktemp("site")
    (site / ".git").mkdir()
    (site / ".gitignore").write_text("2-*.md\n")
    (site / "secret.ltm").write_text(f'[secret = "{SECRET}"]')
    (site / "secret.md").write_text(f"# {SECRET}\n")
    garden.plant(site / "maps")
    return site


def start(serve, site):
    limits = ["--max-upload", 3, "--max-uploads-total", 5]
    return serve(site / "maps", "--uploads", site / "uploads", "--merge-from", site, *limits, env=WITH_KEY)


@pytest.fixture(scope="module")
def server(serve, site):
    return start(serve, site)


@pytest.fixture
def uploader(server):
    yield Uploader(server)
    assert "Traceback" not in server.log


def status(server, name):
    return server.get(f"/api/maps/{name}/layout").status_code


def inside(folder, files):
    return {f"{folder}/{name}": content for name, content in files.items()}


def test_a_map_is_private_until_published_and_can_be_withdrawn_and_deleted(server, site, uploader):
    assert uploader.attempt({"Plants.zip": zipped(NOTES)}).json() == {"name": "plants"}
    assert uploader.names("plants") == ["Seeds", "Sowing", "Water"]
    assert status(server, "plants") == server.get("/maps/plants/").status_code == 403
    assert "plants" not in server.get("/api/maps").text + server.get("/").text
    uploader.ask("POST", "plants/publish")
    assert status(server, "plants") == 200
    uploader.ask("POST", "plants/withdraw")
    assert status(server, "plants") == 403
    assert uploader.ask("DELETE", "plants").status_code == 204
    assert status(server, "plants") == 404
    assert not list((site / "uploads/plants").iterdir())
    assert uploader.upload(inside("Plants", NOTES)) == "plants-2", "an old link must not lead to a new map"


def test_a_new_version_keeps_the_ids_and_edits_on_every_replica_and_a_failed_one_keeps_the_old(
    serve, server, site, uploader
):
    name = uploader.upload(inside("Botany", NOTES))
    editor = Instructor(server, name)
    ids = {row["name"]: row["id"] for row in editor.look()["topics"]}
    editor.edit(op("rename", ids["Sowing"], name="Drilling"))
    other = start(serve, site)
    replica = Uploader(other)
    assert replica.names(name) == ["Seeds", "Drilling", "Water"]
    replica.ask("POST", f"{name}/publish")
    eventually(lambda: status(server, name) == 200)

    second = zipped(NOTES | {"3-light.md": "# Light\n", "course.idisc-edits": "not ours"})
    assert uploader.upload({"Another name.zip": second}, f"{name}/versions") == name
    assert uploader.names(name) == ["Seeds", "Drilling", "Water", "Light"]
    assert editor.topic(ids["Water"])["name"] == "Water"
    assert [each["file"] for each in uploader.state(name)["left_out"]] == ["course.idisc-edits"]
    eventually(lambda: "Light" in replica.names(name))

    before = sorted((site / "uploads" / name).iterdir())
    failed = uploader.attempt({"map.xtm": garden.xtm()[:400]}, f"{name}/versions")
    assert failed.status_code == 422 and failed.json()["error"].startswith("map.xtm:")
    assert sorted((site / "uploads" / name).iterdir()) == before
    assert "Light" in uploader.names(name) and server.get(f"/api/maps/{name}/layout").ok

    fresh = uploader.upload({"fresh.md": "# Fresh\n\n## Today\n"})
    assert replica.state(fresh)["title"] == "Fresh"
    replica.ask("DELETE", name)
    eventually(lambda: status(server, name) == 404)
    other.stop()


def test_a_version_that_moves_a_hidden_topic_is_not_shown_to_students(server, uploader):
    quiz = {"quiz.md": "# Quiz\n\n## Questions\n\n## Results\n"}
    name = uploader.upload(quiz)
    Instructor(server, name).edit(op("hide", "results"))
    uploader.ask("POST", f"{name}/publish")
    refused = uploader.attempt(quiz | NOTES, f"{name}/versions")
    assert refused.status_code == 409 and "would show “Results”" in refused.json()["error"]
    assert "Results" not in server.get(f"/api/maps/{name}/layout").text
    uploader.ask("POST", f"{name}/withdraw")
    uploader.upload(quiz | NOTES, f"{name}/versions")
    unhidden, lost, _ = uploader.state(name)["warnings"]
    assert "“Results”" in unhidden and "progress do not carry over" in lost and "“Questions”" in lost


def test_the_instructor_is_told_what_was_read_and_left_out(uploader):
    more = {"3-old.ppt": "old", "4-draft.md": "---\ndraft: true\n---\n# Draft\n", "used.png": "a picture"}
    more["film.mp4"] = "a film"
    state = uploader.state(uploader.upload(NOTES | more | {"2-water.md": "# Water\n\n![A can](used.png)\n"}))
    assert state["read"] == ["1-seeds.md", "2-water.md"]
    reasons = {each["file"]: each["reason"] for each in state["left_out"]}
    assert reasons.keys() == {"3-old.ppt", "4-draft.md", "film.mp4"} and not state["warnings"]
    assert "Save the slides as .pptx" in reasons["3-old.ppt"] and "draft: true" in reasons["4-draft.md"]


def test_a_map_merges_its_own_files_and_reaches_no_other(server, site, uploader):
    beyond = [site / "secret.ltm", "../../../../../secret.ltm", "link.ltm"]
    link = zipfile.ZipInfo("link.ltm")
    link.create_system, link.external_attr = 3, 0o120777 << 16
    main = "".join(f'#MERGEMAP "{each}"\n' for each in ("part.ltm", *beyond[:2]))
    main += f'[main = "Main"] {{main, text, "{(site / "secret.md").as_uri()}"}} /* link.ltm */'
    files = {"main.ltm": main, "part.ltm": '[part = "Part"]', link: str(beyond[0]), "../up.md": "# Up"}
    name = uploader.upload({"maps.zip": zipped(files)})
    assert {"Main", "Part"} <= set(uploader.names(name)) and SECRET not in uploader.names(name)
    assert "files/" not in uploader.ask("GET", f"{name}/topics/main").text
    assert "../up.md" in uploader.state(name)["left_out"][0]["reason"]
    assert not [each for each in (site / "uploads").rglob("*") if each.is_symlink() or each.name == "up.md"]


def test_notes_include_and_link_to_no_file_outside(server, site, uploader):
    ways = [site / "secret.md", "../../../../secret.md", "../../../../../secret.md"]
    note = "".join(f"{{{{#include {way}}}}}\n\n```{{include}} {way}\n```\n\n[it]({way})\n\n" for way in ways)
    latex = "".join(f"\\input{{{way}}}" for way in ways)
    files = {
        "1.md": f"# One\n\n{note}",
        "2.rst": "Two\n===\n\n" + "".join(f".. include:: {way}\n\n" for way in ways),
        "3.tex": rf"\documentclass{{article}}\begin{{document}}\section{{Three}}A {latex}\end{{document}}",
    }
    name = uploader.upload(inside("Reaching", files))
    assert len(uploader.state(name)["read"]) == 3
    assert uploader.ask("GET", f"{name}/find", params={"q": SECRET}).json()["total"] == 0


@pytest.mark.parametrize(
    ("files", "code", "words"),
    [
        ({"../out.md": "# Out"}, 400, "Rename it"),
        ({"a": "x", "a/b.md": "# B"}, 400, "comes twice"),
        ({"talk.ppt": b"\xd0\xcf\x11\xe0\0\0"}, 422, "Save the slides as .pptx"),
        ({"cut.zip": zipped(NOTES)[:60]}, 422, "cut.zip: This cannot be read as a ZIP archive"),
        ({"a.ltm": "[a]", "b.ltm": "[b]"}, 422, "several maps or courses: a.ltm, b.ltm"),
        ({"large.md": b"x" * 3_100_000}, 413, "at most 3 MB"),
        ({"packed.zip": zipped({"large.md": b"x" * 4_000_000})}, 413, "at most 3 MB"),
    ],
    ids=["outside", "twice", "format", "damaged", "several", "large", "large-unpacked"],
)
def test_a_bad_upload_is_explained_and_leaves_nothing(site, uploader, files, code, words):
    before = sorted((site / "uploads").rglob("*"))
    reply = uploader.attempt(files)
    assert reply.status_code == code and words in reply.json()["error"], reply.text
    assert str(site) not in reply.text
    assert set((site / "uploads").rglob("*")) <= set(before)


def test_the_total_counts_all_maps_and_their_attachments(uploader):
    files = {"large.md": "# Large\n\n## Film\n", "film.mp4": os.urandom(2_600_000)}
    name = uploader.upload(files)
    assert "left of its 5 MB" in uploader.attempt(files).json()["error"]
    attached = uploader.ask("POST", f"{name}/edits/files?name=film.mp4", data=files["film.mp4"])
    assert "left of its 5 MB" in attached.json()["error"]
    uploader.ask("DELETE", name)
    uploader.ask("DELETE", uploader.upload(files))


def test_an_empty_map_is_started_by_its_title_with_progress_in_lines(server, uploader):
    lines = Uploader(server, BEARER | {"Accept": "application/x-ndjson"})
    told = [json.loads(line) for line in lines.ask("POST", json={"title": "Garden"}).iter_lines()]
    assert told[0] == {"progress": 0} and told[-1] == {"name": "garden-2"}
    Instructor(server, "garden-2").edit(op("add", name="Roses"))
    assert uploader.names("garden-2") == ["Roses"]
    assert uploader.ask("POST", json={"title": " "}).status_code == 400
    assert uploader.ask("POST", data="no form").status_code == 400


def test_a_portals_instructor_has_their_own_courses_maps_and_no_others(server, uploader):
    def holder(name, role, course):
        token = Access(key=KEY).issue(name, "somebody", 60, role, course)
        return Uploader(server, {"Authorization": f"Bearer {token}"})

    reply = holder("", "instructor", "ours").attempt({"ours.md": "# Ours\n\n## Part\n"}).json()
    owner = Uploader(server, {"Authorization": f"Bearer {reply['editor']}"})
    student, stranger = holder("ours", "learner", "ours"), holder("ours", "instructor", "theirs")
    previewer = Uploader(server, {"Authorization": f"Bearer {reply['token']}"})
    routes = [
        "POST ours/publish",
        "POST ours/withdraw",
        "POST ours/versions",
        "DELETE ours",
        "GET ours/upload",
    ]
    for other in (student, stranger, previewer, Uploader(server, {})):
        assert {other.ask(*route.split()).status_code for route in routes} <= {401, 403}
    for other in (student, previewer, holder("ours", "instructor", None), Uploader(server, {})):
        assert other.attempt(NOTES).status_code in (401, 403)

    def readers():
        return [
            each.ask("GET", "ours/layout").ok for each in (owner, student, stranger, Uploader(server, {}))
        ]

    assert readers() == [True, False, False, False]
    owner.ask("POST", "ours/publish")
    assert readers() == [True, True, False, False]
    assert uploader.ask("DELETE", "garden").status_code == 403, "the operator's own map"


def test_without_the_flag_nothing_is_taken(serve, site):
    server = serve(site / "maps", "--edit", env=WITH_KEY)
    reply = requests.post(f"{server.url}/api/maps", files={"file": ("a.md", "# A")}, headers=BEARER)
    assert (reply.status_code, reply.json()["code"]) == (403, "read-only")


def test_uploads_cannot_lie_in_a_served_folder(site):
    command = [*IDISC, "serve", site / "maps", "--uploads", site / "maps/uploads"]
    assert "would show private uploads" in subprocess.run(command, capture_output=True, text=True).stderr
