"""An instructor mends a map with the pointer and the keys, while a student looks at it."""

from pathlib import Path

import pytest
import requests
from playwright.sync_api import expect

from driver import Driver
from editor_driver import Editor
from instructor import BEARER, WITH_KEY

TABLE = """\
Topic,Parent,Description
Sorting,,
Merge sort,Sorting,Splits the array in halves and merges the sorted halves.
Quicksort,Sorting,Splits the array around a pivot and sorts the halves.
Graphs,,
Shortest paths,Graphs,
Spanning trees,Graphs,
"""
OPERAS = """\
[english = "English" @"http://www.topicmaps.org/xtm/1.0/language.xtm#en"]
[opera = "Opera"]
[otello : opera = "Otello" = "Othello" / english]
[corsaro : opera = "Il corsaro" = "The Corsair" / english]
"""


@pytest.fixture(scope="module")
def server(serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    tables = [folder / f"{name}.csv" for name in ("keys", "pointer", "clash", "review", "focus")]
    for table in tables:
        table.write_text(TABLE, encoding="utf-8")
    (folder / "operas.ltm").write_text(OPERAS, encoding="utf-8")
    return serve(*tables, folder / "operas.ltm", folder / "new.xtm", "--edit", env=WITH_KEY)


def test_keys_alone_rename_add_move_and_hide_and_a_student_sees_it_without_the_editor(server, new_page):
    page, scripts = new_page(), []
    page.on("request", lambda request: scripts.append(request.url))
    student = Driver(page, f"{server.url}/maps/keys/")
    editor = Editor(new_page(), server, "keys").open()
    keys = editor.page.keyboard
    editor.tree.press("ArrowDown")
    keys.press("Enter")
    expect(editor.pane.get_by_label("Name")).to_be_focused()
    keys.type("<b>Order</b>\n")
    expect(student.label("<b>Order</b>")).to_be_visible()
    expect(editor.tree).to_be_focused()
    keys.press("+")
    expect(editor.pane.get_by_label("A new topic under this one")).to_be_focused()
    keys.type("Heapsort\n")
    editor.row("Heapsort").click()
    editor.saved()
    keys.press("Shift+ArrowUp")
    expect(editor.rows).to_have_text(["<b>Order</b>", "Merge sort", "Heapsort", "Quicksort", "Graphs"])
    expect(student.label("Heapsort")).to_be_visible()
    keys.press("h")
    expect(student.label("Heapsort")).to_have_count(0)
    expect(editor.button("Show")).to_be_visible()
    assert editor.violations() == []

    editor.page.reload()
    editor.tree.press("Control+z")
    expect(student.label("Heapsort")).to_be_visible()
    expect(student.page.get_by_role("button", name="Edit", exact=True)).to_have_count(0)
    assert not [url for url in scripts if "editor" in url]


def test_dragging_links_topics_on_the_disc_and_moves_them_in_the_outline(server, page):
    editor = Editor(page, server, "pointer").open()
    editor.drag("Shortest paths", "Quicksort")
    editor.button("requires").click()
    expect(editor.button("Remove: Shortest paths requires Quicksort")).to_be_visible()
    editor.drag("Quicksort", "Shortest paths")
    editor.button("requires").click()
    expect(editor.pane.get_by_role("alert")).to_contain_text("Shortest paths")
    editor.pane.get_by_label("Or a new type").fill("is faster than")
    editor.button("Link").click()
    expect(editor.button("Remove: Quicksort is faster than Shortest paths")).to_be_visible()

    editor.row("Spanning trees").drag_to(editor.row("Sorting"))
    expect(editor.rows).to_have_text(
        ["Sorting", "Merge sort", "Quicksort", "Spanning trees", "Graphs", "Shortest paths"]
    )
    expect(editor.pane.get_by_label("Name")).to_have_value("Spanning trees")
    notes = {"name": "notes.txt", "mimeType": "text/plain", "buffer": b"Prim and Kruskal"}
    editor.pane.get_by_label("Attach a file").set_input_files(notes)
    link = editor.pane.get_by_role("link", name="notes.txt")
    assert requests.get(link.get_attribute("href"), timeout=30).text == "Prim and Kruskal"


def test_the_keyboard_goes_on_after_an_edit_and_undoes_from_an_emptied_field(server, new_page):
    editor = Editor(new_page(), server, "focus").open()
    editor.pane.get_by_label("A new topic").press_sequentially("Hashing\n")
    expect(editor.row("Hashing")).to_be_visible()
    editor.page.keyboard.press("Control+z")
    expect(editor.row("Hashing")).to_have_count(0)

    student = Driver(new_page(), f"{server.url}/maps/focus/?topic=Graphs")
    editor.row("Graphs").click()
    editor.button("Delete").press("Enter")
    expect(editor.tree).to_be_focused()
    expect(student.page.get_by_text("“Graphs” is no longer shown in this map.")).to_be_visible()
    editor.saved()
    expect(editor.page.get_by_text("no longer shown")).to_have_count(0)


def test_the_disc_shows_the_names_that_are_edited_and_not_their_translations(server, page):
    editor = Editor(page, server, "operas")
    expect(editor.label("Othello")).to_be_visible()
    editor.open()
    expect(editor.label("Otello")).to_be_visible()
    page.get_by_role("button", name="Edit", exact=True).click()
    expect(editor.label("Othello")).to_be_visible()


def test_what_was_typed_stays_after_a_clash_and_overwrites_only_when_asked_again(server, page):
    editor = Editor(page, server, "clash").open()
    editor.row("Graphs").click()
    field = editor.pane.get_by_label("Name")
    field.fill("Mine")
    edits = [{"op": "rename", "id": editor.id("Graphs"), "name": "Theirs"}]
    body = {"revision": editor.get("/outline")["revision"], "edits": edits}
    requests.post(editor.api, json=body, headers=BEARER, timeout=30)
    expect(editor.row("Theirs")).to_be_visible()
    field.press("Enter")
    expect(editor.pane.get_by_role("alert")).to_contain_text("Theirs")
    expect(field).to_have_value("Mine")
    field.press("Enter")
    expect(editor.row("Mine")).to_be_visible()


def test_a_suggested_link_is_taken_and_downloaded_with_the_map(server, page):
    editor = Editor(page, server, "review").open()
    editor.button("Suggested").click()
    editor.pane.get_by_role("slider").fill("1")
    pair = editor.pane.get_by_role("listitem").filter(has_text="Quicksort").filter(has_text="Merge sort")
    pair.get_by_role("button", name="Link", exact=True).press("k")
    expect(pair).to_have_count(0)
    editor.saved()
    assert editor.violations() == []
    editor.button("Download").click()
    with page.expect_download() as download:
        editor.button("Topic map (XTM)").click()
    assert download.value.suggested_filename == "review.xtm"
    assert "cross-reference" in Path(download.value.path()).read_text("utf-8")


def test_a_map_is_started_from_nothing_on_a_phone(server, new_page):
    editor = Editor(new_page(phone=True), server, "new")
    editor.pane.get_by_label("A new topic").press_sequentially("Plants\nAnimals\n")
    expect(editor.rows).to_have_text(["Plants", "Animals"])
    expect(editor.label("Animals")).to_be_visible()
