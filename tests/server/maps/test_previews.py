"""What is shown before a whole course is read is never hidden, and gives way to the cold build."""

import threading

import pytest

from edited import Edited
from idisc.maps import loading, previews, reading
from idisc.maps.catalog import Catalog
from idisc.maps.options import Options
from idisc.queries import MapQueries
from instructor import op
from servers import eventually

RAYS = """# Rays

## Focus

A **focal length** is a distance.

## Mirrors

They need [glass](lenses.md#glass).
"""
FILLING = "Light is bent at the surface of a medium, and is slower within it.\n\n" * 900


@pytest.fixture
def course(tmp_path):
    folder = tmp_path / "optics"
    folder.mkdir()
    notes = {
        "rays": RAYS,
        "lenses": f"# Lenses\n\n## Glass\n\nSee [the focus](rays.md#focus).\n\n## Bending\n\n{FILLING}",
        "waves": "# Waves\n\nThey spread.\n",
        "exam": "---\ndraft: true\n---\n# Exam\n\nSECRET\n",
    }
    for name, text in notes.items():
        (folder / f"{name}.md").write_text(text, encoding="utf-8")
    (folder / "data.csv").write_text("SECRET", encoding="utf-8")
    (folder / "_config.yml").write_text("title: Optics\n", encoding="utf-8")
    return folder


def read(course, earlier, **more):
    return reading.read(course, Options(concepts="marked"), lambda *_: None, earlier, **more)[0]


def previewed(course, *texts):
    read(course, earlier := reading.Earlier())
    for text in texts:
        (course / "rays.md").write_text(text, encoding="utf-8")
        packed = earlier.previews.next()
    return packed and reading.Reading.of(packed)


def ids(topic_map):
    return MapQueries(topic_map, "optics").guide()["ids"]


@pytest.mark.parametrize(
    "text",
    [
        RAYS + "\n### Curved\n\nSee [](lenses.md#bending) and [above](#focus).\n",
        RAYS.replace("## Mirrors", "## Prisms"),
        RAYS.replace("## Focus", "## Pinholes\n\nSmall.\n\n## Focus"),
        RAYS + "\n<!-- SECRET -->\n\n<div hidden><h2>SECRET</h2></div>\n\n[It](exam.md)\n",
    ],
)
def test_a_preview_has_the_page_and_the_ids_of_a_cold_build(course, text):
    preview, cold = (
        previewed(course, RAYS + "\n## Passing\n\nGone again.\n", text),
        read(course, reading.Earlier()),
    )
    page = "optics-material/rays.html"
    assert preview.files[page] == cold.files[page]
    assert ids(preview.topic_map) == ids(cold.topic_map)
    assert not any(b"SECRET" in each for each in preview.files.values())


def test_a_section_that_is_hidden_takes_its_terms_with_it_at_once(course):
    text = RAYS.replace("## Focus", "<!--\n## Focus").replace("distance.", "distance.\n-->")
    assert {"rays.focus", "term-focal-length"}.isdisjoint(ids(previewed(course, text).topic_map))


@pytest.mark.parametrize(
    "text",
    [
        f"---\ndraft: true\n---\n{RAYS}",
        f"---\npublishDate: 2999-01-01\n---\n{RAYS}",
        RAYS.replace("# Rays", "# Solutions"),
        RAYS + "\n# Another chapter\n",
        RAYS + "\n[Data](data.csv)\n",
        "\0" * 20 + "x" + "\0" * 20 + "x",
    ],
)
def test_there_is_no_preview_of_what_only_the_whole_course_can_judge(course, text):
    assert previewed(course, text) is None


@pytest.mark.parametrize(("name", "text"), [(".gitignore", "rays.md"), ("_config.yml", "exclude: [rays.md]")])
def test_there_is_no_preview_of_a_note_that_another_file_hides_at_the_same_time(course, name, text):
    read(course, earlier := reading.Earlier())
    (course / name).write_text(text, encoding="utf-8")
    (course / "rays.md").write_text(RAYS + "\nSECRET\n", encoding="utf-8")
    assert earlier.previews.next() is None


def test_a_deck_has_a_preview_only_while_its_slides_and_so_their_ids_stay(course):
    deck = "---\nmarp: true\n---\n# Rays\n\n---\n\n# Focus\n\nA point.\n"
    (course / "rays.md").write_text(deck, encoding="utf-8")
    assert b"A spot." in previewed(course, deck.replace("point", "spot")).files["optics-material/rays.html"]
    assert previewed(course, deck + "\n---\n\n# Mirrors\n") is None


def test_the_outline_has_the_units_of_the_whole_course(course):
    early = []
    whole = read(
        course, reading.Earlier(), outlined=lambda outline: early.append(previews.of_outline(outline))
    )
    units = [each for each in ids(whole.topic_map) if not each.startswith("term-")]
    assert ids(reading.Reading.of(early[0]).topic_map) == units


def test_the_term_of_a_section_that_an_instructor_hid_does_not_outlast_it(course):
    Edited(course, concepts="marked").edit(op("hide", "rays.focus"))
    catalog, shown = Catalog([course], Options(concepts="marked")), []
    entry, catalog.warm = catalog.get("optics"), lambda entry, queries: shown.extend(queries.guide()["ids"])
    catalog.open()
    try:
        eventually(lambda: not entry.loading)
        (course / "rays.md").write_text("# Rays\n\n## Prisms\n\nGlass.\n", encoding="utf-8")
        eventually(lambda: "rays.prisms" in shown and not entry.loading)
    finally:
        catalog.close()
    assert "term-focal-length" not in shown


def test_a_server_shows_the_outline_then_each_save_and_settles_on_the_cold_build(course):
    catalog, scenes, shown = Catalog([course], options := Options(concepts="marked")), [], []
    entry, has_read = catalog.get("optics"), threading.Event()

    class Observer:
        def progressed(self, entry):
            scenes.append(entry.first_scene)

        def finished(self, entry):
            has_read.set()

    def save_again(entry):
        shown.append(entry.queries.guide()["ids"])
        if len(shown) == 1:
            (course / "rays.md").write_text(RAYS + "\n## Second\n\nA **caustic** is a curve.\n", "utf-8")

    catalog.observers.append(Observer())
    catalog.edit_observers.append(save_again)
    catalog.open()
    try:
        assert has_read.wait(60)
        assert "rays.focus" in [each["id"] for each in next(filter(None, scenes))["segments"]]
        (course / "rays.md").write_text(RAYS + "\n## First\n\nText.\n", encoding="utf-8")
        eventually(lambda: "term-caustic" in entry.queries.guide()["ids"])
    finally:
        catalog.close()
    assert ["rays.first" in each for each in shown] == [True, False]
    assert "rays.second" in shown[1]
    assert entry.queries.revision == loading.load(course, options).revision
