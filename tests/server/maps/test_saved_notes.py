"""A saved note is shown before its course is read again. That is true, consistent, and never hidden."""

import json
import threading
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from edited import Edited
from idisc.hierarchy import tree
from idisc.maps import loading, reading, watching
from idisc.maps.catalog import Catalog
from idisc.maps.options import Options
from idisc.maps.saves import splicing
from idisc.maps.saves.reader import KnownCourse
from idisc.queries import MapQueries
from instructor import op
from servers import eventually
from topicmaps.courses.notes import loader
from topicmaps.courses.previews.amending import Amender
from topicmaps.packing import pack_map

MARKED = Options(concepts="marked")
PAGE = "optics-material/rays.html"
RAYS = """# Rays

## Focus

A **focal length** is a distance.

## Mirrors

They need [glass](lenses.md#glass).
"""
LENSES = """# Lenses

## Glass

See [the focus](rays.md#focus). A **crown glass** is a glass with a short focal length.

It has an {index}`aperture`.

(bending-label)=
## Bending

![A lens](lens.svg)
"""
DOT = "data:image/gif;base64,R0lGODlhAQABAAAAACwAAAAAAQABAAACAkQBADs="
FILLING = "Light is bent at the surface of a medium, and is slower within it.\n\n" * 900


def write(folder, filling=""):
    files = {
        "rays.md": RAYS,
        "lenses.md": LENSES + filling,
        "waves/index.md": "# Waves\n\nThey spread.\n\n## Crests\n\nA **wavelength** is a distance.\n",
        "waves/sound.md": "# Sound\n\nIt has a wavelength.\n",
        "waves/water.md": "# Water\n\n## Ripples\n\nSee [crests](index.md#crests).\n",
        "exam.md": "---\ndraft: true\n---\n# Exam\n\nSECRET\n",
        "ignored.md": "# Ignored\n\nSECRET\n",
        ".gitignore": "ignored.md\n",
        "data.csv": "SECRET",
        "lens.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
        "_config.yml": "title: Optics\n",
    }
    (folder / "waves").mkdir(parents=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.setattr(loader, "_LEAST_LETTERS", 0)
    return write(tmp_path / "optics")


def whole(course, options=MARKED):
    read, packed = reading.read(course, options, lambda *_: None, reading.Earlier())
    return MapQueries(read.topic_map, "optics", packed=read.files), read.files, packed["skeleton"]


class Saving:
    """As a server does it, without the processes."""

    def __init__(self, course, options=MARKED):
        self.course = course
        self.whole, self.files, skeleton = whole(course, options)
        self.known, self.amender = KnownCourse(skeleton), Amender(self.whole.graph.map)

    def save(self, text, name="rays.md"):
        (self.course / name).write_text(text, encoding="utf-8")
        if not (saved := self.known.saved(b"none")) or not (amendment := self.amender.amend(saved[2])):
            return None
        files = self.files | {name: each for note in saved[2] for name, each in note.files.items()}
        self.structure = splicing.Splicer(self.whole.structure).spliced(amendment)
        return MapQueries(amendment.topic_map, "optics", packed=files, structure=self.structure)


def material(queries):
    return {name: queries.material(name) for name in queries.materials()}


def units(queries):
    """What the panel shows of each, without what depends on terms and links."""
    topics = (queries.topic(each) for each in queries.guide()["ids"] if not each.startswith("term-"))
    return [[each[key] for key in ("id", "names", "parent", "occurrences")] for each in topics]


def answers(queries):
    ids = queries.guide()["ids"]
    asked = (queries.topic, queries.prerequisites, queries.similar, queries.scene)
    return json.dumps(
        [
            *(query() for query in (queries.scene, queries.guide, queries.readings, queries.check_report)),
            *(query(each) for query in asked for each in ids),
            queries.search("s"),
            queries.find("distance"),
        ]
    )


@pytest.mark.parametrize(
    "text",
    [
        RAYS + "\n### Curved\n\nSee [](lenses.md#bending), [](waves/sound.md) and [above](#focus).\n",
        RAYS + "\nSee [[Lenses#Glass]], [[crown glass]], [[Ripples]] and {ref}`bending-label`.\n",
        RAYS + f"\n![A lens](lens.svg) ![A dot]({DOT}) ![None](gone.png) [None](gone.md)\n",
        RAYS.replace("## Mirrors", "## Prisms") + "\nA {index}`prism` has faces.\n",
        RAYS.replace("## Focus", "## Pinholes\n\n### Small\n\n### Small\n\n## 2 Focus"),
        RAYS + "\n<!-- SECRET -->\n\n<div hidden><h2>SECRET</h2></div>\n\n[](exam.md) [](ignored.md)\n",
        RAYS + "\n{% include_relative exam.md %}\n\n{% include_relative ignored.md %}\n\n![[exam]]\n",
    ],
)
def test_a_saved_note_has_the_page_and_the_sections_of_a_cold_build(course, text):
    saving = Saving(course)
    saving.save(RAYS + f"\n## Passing\n\nGone again. ![A dot]({DOT}A)\n")
    shown, cold = saving.save(text), whole(course)[0]
    assert shown.material(PAGE) == cold.material(PAGE)
    assert (shown.materials(), units(shown)) == (cold.materials(), units(cold))
    assert not any(b"SECRET" in each for each in material(shown).values() if isinstance(each, bytes))


def test_its_sections_lead_to_the_site_that_the_author_publishes(course):
    options = Options(concepts="marked", base_url="https://example.org/optics/")
    shown = Saving(course, options).save(RAYS + "\n## Prisms\n\nGlass.\n")
    assert (shown.materials(), units(shown)) == ([], units(whole(course, options)[0]))


def test_a_section_keeps_its_terms_and_links_until_it_is_hidden(course):
    saving = Saving(course)
    kept = saving.save(RAYS.replace("## Focus", "## First\n\n## Focus")).topic("rays.focus")
    assert [each["id"] for each in kept["children"]] == ["term-focal-length"]
    assert [each["others"][0]["id"] for each in kept["associations"]] == ["lenses.glass"]
    text = RAYS.replace("## Focus", "<!--\n## Focus").replace("distance.", "distance.\n-->")
    told = answers(saving.save(text))
    assert "rays.focus" not in told
    assert "term-focal-length" not in told


BLOCKS = ("## Focus", "## Mirrors", "### Crests", "## Crests", "## Ripples", "#### Deep", "## Sound", "Text.")
TITLES = {"rays.md": "Rays", "waves/index.md": "Waves", "waves/sound.md": "Sound", "waves/water.md": "Water"}


@settings(max_examples=15)
@given(
    st.lists(
        st.tuples(st.sampled_from(list(TITLES)), st.lists(st.sampled_from(BLOCKS), max_size=5)),
        min_size=1,
        max_size=3,
    ),
    st.sampled_from([(1100, 64), (0, 2), (0, 3), (14, 2)]),
)
@example([("rays.md", ["## Mirrors", "### Crests", "## Focus"])], (1100, 64))
@example([("rays.md", ["## Mirrors"]), ("waves/water.md", ["## Sound", "## Ripples"])], (1100, 64))
def test_what_is_spliced_answers_as_if_it_had_been_built_whole(saves, limits):
    # The smaller limits give the course ranges, as a large one has them.
    named = dict(zip(("WHOLE_TOPICS_MOST", "CHILDREN_MOST"), limits, strict=True))
    with (
        TemporaryDirectory() as scratch,
        patch.object(loader, "_LEAST_LETTERS", 0),
        patch.multiple(tree, **named),
        patch.multiple(splicing, **named),
    ):
        saving = Saving(write(Path(scratch, "optics").resolve()))
        before = pack_map(saving.whole.graph.map)
        for name, blocks in saves:
            shown = saving.save("\n\n".join([f"# {TITLES[name]}", *blocks]) + "\n", name)
        if shown:
            assert saving.structure or limits[0] < 1100
            assert answers(shown) == answers(MapQueries(shown.graph.map, "optics", packed=material(shown)))
        assert pack_map(saving.whole.graph.map) == before


@pytest.mark.parametrize(
    "text",
    [
        f"---\ndraft: true\n---\n{RAYS}",
        f"---\npublishDate: 2999-01-01\n---\n{RAYS}",
        RAYS.replace("# Rays", "# Solutions"),
        RAYS + "\n# Another chapter\n",
        RAYS + "\n[Data](data.csv)\n",
        RAYS + "\n[Settings](_config.yml)\n",
        RAYS + "\n{% include_relative data.csv %}\n",
        "\0" * 20 + "x" + "\0" * 20 + "x",
    ],
)
def test_what_only_the_whole_course_can_judge_waits_for_it(course, text):
    saving = Saving(course)
    assert [saving.save(text), saving.save(text)] == [None, None]
    assert saving.save(RAYS + "\n## Prisms\n")


@pytest.mark.parametrize(
    ("name", "text"),
    [(".gitignore", "rays.md"), ("_config.yml", "exclude: [rays.md]"), ("exam.md", "# Exam"), ("new.md", "")],
)
def test_so_does_a_note_that_is_saved_together_with_any_such_change(course, name, text):
    saving = Saving(course)
    (course / name).write_text(text, encoding="utf-8")
    assert saving.save(RAYS + "\nSECRET\n") is None


def test_a_commit_keeps_only_the_note_waiting_that_git_now_ignores(course):
    (course / ".git").mkdir()
    (course / ".git/index").write_bytes(b"\x07rays.md\0")
    (course / ".gitignore").write_text("ignored.md\nrays.md\n", encoding="utf-8")
    saving = Saving(course)
    (course / ".git/index").write_bytes(b"\x07rays.md\0\x09lenses.md\0")
    assert saving.save(RAYS + "\nMore.\n")
    (course / ".git/index").write_bytes(b"\x09lenses.md\0")
    assert saving.save(RAYS + "\nSECRET\n") is None


def test_a_section_never_takes_the_id_of_another_topic(course):
    assert Saving(course).save("# Waves\n\n## Sound\n", "waves/index.md") is None


def test_a_deck_is_shown_only_while_its_slides_and_so_their_ids_stay(course):
    deck = "---\nmarp: true\n---\n# Rays\n\n---\n\n# Focus\n\nA point.\n"
    (course / "rays.md").write_text(deck, encoding="utf-8")
    saving = Saving(course)
    shown = saving.save(deck.replace("point", "spot"))
    assert b"A spot." in shown.material(PAGE)
    assert units(shown) == units(whole(course)[0])
    assert saving.save(deck + "\n---\n\n# Mirrors\n") is None


@pytest.fixture
def large(tmp_path):
    return write(tmp_path / "optics", FILLING)


def served(course):
    """The catalog, its entry, and the ids of each revision that it shows."""
    catalog, shown = Catalog([course], MARKED), []
    catalog.warm = lambda entry, queries: shown.append(queries.guide()["ids"])
    catalog.open()
    entry = catalog.get("optics")
    eventually(lambda: not entry.loading)
    return catalog, entry, shown


def test_the_term_of_a_section_that_an_instructor_hid_does_not_outlast_it(large):
    Edited(large, concepts="marked").edit(op("hide", "rays.focus"), op("hide", "rays.mirrors"))
    catalog, entry, shown = served(large)
    with closing(catalog):
        (large / "rays.md").write_text("# Rays\n\n## Prisms\n\nGlass.\n\n## Mirrors\n\nSECRET\n", "utf-8")
        eventually(lambda: entry.followed.times_shown)
        assert b"SECRET" not in entry.queries.material(PAGE)
    assert "rays.prisms" in shown[1]
    assert {"term-focal-length", "rays.mirrors"}.isdisjoint(each for ids in shown for each in ids)


def test_a_course_from_the_cache_shows_each_save_and_settles_on_the_cold_build(large):
    loading.load(large, MARKED)
    catalog, entry, shown = served(large)
    is_reading, may_go_on = threading.Event(), threading.Event()

    class Observer:
        def progressed(self, entry):
            if entry.fraction == loading.READING_SHARE:
                is_reading.set()
                may_go_on.wait(60)

        def finished(self, entry):
            pass

    catalog.observers.append(Observer())
    with closing(catalog):
        assert entry.spent_s is None
        (large / "rays.md").write_text(RAYS + "\n## First\n\nText.\n", encoding="utf-8")
        assert is_reading.wait(60)
        (large / "rays.md").write_text(RAYS + "\n## Second\n\nA **caustic** is a curve.\n", "utf-8")
        eventually(lambda: entry.followed.times_shown == 2)
        # The first save's revision is gone, and must not take the topics with it that it shares.
        catalog._former.free(0)
        assert entry.queries.topic("lenses")["names"] == ["Lenses"]
        may_go_on.set()
        eventually(lambda: "term-caustic" in entry.queries.guide()["ids"])
    news = [sorted(set(each) - set(shown[0])) for each in shown[1:]]
    assert news == [["rays.first"], ["rays.second"], ["rays.second", "term-caustic"]]
    assert entry.queries.revision == loading.load(large, MARKED).revision


@pytest.mark.parametrize("lacking", ["events", "time stamps"])
def test_a_save_is_noticed_in_either_way(large, monkeypatch, lacking):
    if lacking == "events":
        monkeypatch.setattr("watchfiles.watch", lambda *_, **__: open(large / "no such file"))  # noqa: PTH123, SIM115
    else:
        monkeypatch.setattr(watching.Watch, "has_changed", lambda self: False)
    loading.load(large, MARKED)
    catalog, entry, shown = served(large)
    with closing(catalog):
        followed = entry.followed
        eventually(lambda: followed.is_prepared)
        (large / "rays.md").write_text(RAYS + "\n## First\n\nA **caustic** is a curve.\n", encoding="utf-8")
        eventually(lambda: followed.times_shown)
    assert set(shown[1]) - set(shown[0]) == {"rays.first"}
