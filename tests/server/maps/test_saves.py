"""Whatever is reused from earlier readings, the result is that of a cold build."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from idisc.maps import inputs, reading
from idisc.maps.disk_cache import DiskCache
from idisc.maps.options import Options
from topicmaps import TopicMapError, courses
from topicmaps.courses.notes import helpers, loader
from topicmaps.courses.readers import markdown
from topicmaps.packing import pack_map

NOTES = ("rays.md", "lenses.md", "part/waves.md", "part/index.md", "solutions.md")
FRONTS = ("", "", "---\ndraft: true\n---\n", "---\nrequires: [Rays]\n---\n", "---\ntitle: [\n---\n")
BLOCKS = (
    "# Rays",
    "# Light {{ site.title }}",
    "## Focus",
    "A **focal length** is a distance. $\\f$",
    "The focal length of [[Rays]] and [[a mirror]].",
    "See [lenses](lenses.md#focus), [waves](part/waves.md) and [none](gone.md).",
    "![A lens](lens.svg)",
    "{% include_relative lenses.md %}",
    '--8<-- "rays.md"',
    "![[waves]]",
    "{% if site.time > page.date %}Later{% endif %}",
    "<div hidden>A secret</div>",
    '<p a"b="c" @click="d">Odd <o:p>names</o:p></p>',
    "```python\nprint(1)\n```",
)
OTHERS = {
    "_config.yml": ("title: Optics\n", "title: Sight\nexclude: [lenses.md]\n"),
    "mkdocs.yml": ("docs_dir: .\n", "docs_dir: .\nnav: [lenses.md, rays.md]\n"),
    "macros.tex": ("\\newcommand{\\f}{x}", "\\newcommand{\\f}{y}"),
    ".gitignore": ("rays.md\n", "part/\n"),
    "lens.svg": ('<svg xmlns="http://www.w3.org/2000/svg"/>',),
}
texts = st.builds(
    lambda front, blocks: front + "\n\n".join(blocks),
    st.sampled_from(FRONTS),
    st.lists(st.sampled_from(BLOCKS), min_size=1, max_size=6),
)
of_note = st.tuples(st.sampled_from(NOTES), texts)
of_other = st.sampled_from([(name, text) for name, each in OTHERS.items() for text in each])
deletions = st.tuples(st.sampled_from([*NOTES, *OTHERS]), st.none())


def save(folder, name, text):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.unlink(missing_ok=True) if text is None else path.write_text(text, encoding="utf-8")


def outcome(build):
    try:
        course = build()
    except TopicMapError as error:
        return error.problem
    topic_map = course.topic_map
    # Scopes are sets, which have no order.
    for each in topic_map.associations:
        each.scope = tuple(sorted(each.scope, key=lambda topic: topic.id))
    return (
        topic_map.warnings,
        topic_map.files,
        course.read,
        course.left_out,
        course.files,
        pack_map(topic_map),
    )


def as_served(folder, earlier, **more):
    packed = reading.cached(DiskCache(folder, Options()))
    packed = packed or reading.read(folder, Options(), lambda *_: None, earlier, **more)[1]
    return reading.Reading.of(packed).course


@settings(max_examples=20)
@given(
    st.lists(texts, min_size=len(NOTES), max_size=len(NOTES)),
    st.lists(of_other, max_size=2),
    st.lists(
        st.tuples(st.one_of(of_note, of_note, of_other, deletions), st.booleans()), min_size=2, max_size=6
    ),
)
def test_any_series_of_saves_and_restarts_gives_the_map_of_a_cold_build(first, others, saves):
    with TemporaryDirectory() as scratch, patch.object(loader, "_LEAST_LETTERS", 0):
        folder, earlier = Path(scratch).resolve(), reading.Earlier()
        for each in (*zip(NOTES, first, strict=True), *others):
            save(folder, *each)
        outcome(lambda: as_served(folder, earlier))
        for each, restarts in saves:
            save(folder, *each)
            earlier = reading.Earlier() if restarts else earlier
            assert outcome(lambda: as_served(folder, earlier)) == outcome(lambda: courses.build(folder))  # noqa: B023


@pytest.fixture
def course(tmp_path):
    folder = tmp_path / "optics"
    folder.mkdir()
    save(folder, "_config.yml", "title: Optics\n")
    for number in range(8):
        save(folder, f"note{number}.md", f"# Note {number}\n\n{BLOCKS[3]}\n\n{BLOCKS[6]}\n")
    save(folder, "note0.md", "# Whole\n\n{% include_relative note1.md %}\n")
    return folder


@pytest.fixture
def parsed(monkeypatch):
    """The notes that this process has parsed."""
    names, load = [], markdown.load
    monkeypatch.setattr(markdown, "load", lambda path, folder: names.append(path.name) or load(path, folder))
    return names


@pytest.mark.parametrize("restarts", [False, True])
def test_a_save_parses_only_the_saved_notes_and_those_that_take_them_in(
    course, parsed, restarts, monkeypatch
):
    # A large picture is read only once it is known to be used.
    (course / "lens.svg").write_text(OTHERS["lens.svg"][0] + " " * 1_000_000)
    monkeypatch.setattr(inputs, "_COARSEST_CLOCK_NS", 0)
    as_served(course, earlier := reading.Earlier())
    parsed.clear()
    save(course, "note1.md", "Mirrors.\n")
    save(course, "note2.md", "# Prisms\n")
    as_served(course, reading.Earlier() if restarts else earlier)
    assert parsed == ["note0.md", "note2.md"]


def test_a_save_that_keeps_the_size_and_the_time_is_seen(course):
    as_served(course, earlier := reading.Earlier())
    before = (course / "note2.md").stat()
    save(course, "note2.md", (course / "note2.md").read_text("utf-8").replace("Note 2", "Lens 2"))
    os.utime(course / "note2.md", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert b"Lens 2" in as_served(course, earlier).files["optics-material/note2.html"]


def test_a_reading_during_which_a_note_was_saved_is_not_kept(course):
    def save_once(_done, file):
        if file == course / "note7.md":
            save(course, "note2.md", "# Saved meanwhile\n")

    reading.read(course, Options(), save_once, earlier := reading.Earlier())
    assert b"Saved meanwhile" in as_served(course, earlier).files["optics-material/note2.html"]


def test_notes_that_other_processes_parse_give_the_same_course(course, parsed, monkeypatch):
    take = helpers.Helpers.take

    def patiently(self, path):
        if path in self._batches:
            self._batches[path].result()
        return take(self, path)

    monkeypatch.setattr(helpers.Helpers, "take", patiently)
    monkeypatch.setattr(loader, "_BYTES_FOR_A_HELPER", 1)
    helped = outcome(lambda: as_served(course, reading.Earlier(), helpers=1))
    assert parsed == ["note0.md"]
    assert helped == outcome(lambda: courses.build(course))
