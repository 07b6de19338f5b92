import contextlib
import os
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import topicmaps
from topicmaps import TopicMapError, courses, psi
from topicmaps.courses import vocabulary

NOTES = {
    "README.md": "# Optics",
    "1-rays.md": "# 1. Rays\n\nA **ray** is a line. ![](a.png)\n\n## 1.1 Lenses\n\n## Summary",
    "2-waves.md": "---\nrequires: Rays\n---\n# 2. Waves\n\nNot [[ray"
    "|rays]], nor [lenses](1-rays.md#11-lenses).",
    "a.png": b"png",
}


def test_ids_survive_insertion_and_renumbering(build, folder):
    before = build(NOTES)
    (folder / "1-rays.md").unlink()
    rays = NOTES["1-rays.md"].replace("# 1. ", "# 2. ").replace("## 1.1", "## 2.1 Mirrors\n## 2.2")
    after = build({"0-light.md": "# 1. Light\n## Lenses\n## Summary", "1b-rays.md": rays})
    assert before.ids == ["rays", "term-ray", "rays.lenses", "rays.summary", "waves"]
    assert set(before.ids) < set(after.ids)
    assert after.topic("2.2 Lenses").id == "rays.lenses"


def test_positions_count_through_the_whole_course(build):
    course = build(NOTES)
    assert [course.values(name, psi.POSITION) for name in ("1. Rays", "ray", "2. Waves")] == [
        ["1"],
        ["2"],
        ["5"],
    ]


def test_the_same_input_gives_the_same_bytes_wherever_it_lies(write, tmp_path):
    sources = [write(NOTES), shutil.copytree(write({}), tmp_path / "elsewhere")]
    script = "import sys; from topicmaps import courses as c; c.save(c.build(sys.argv[1]), sys.argv[2])"
    results = []
    for seed, source in enumerate(sources):
        out = tmp_path / f"out{seed}" / f"{seed}.xtm"
        subprocess.run(
            [sys.executable, "-c", script, source, out],
            check=True,
            env={**os.environ, "PYTHONHASHSEED": str(seed)},
        )
        results.append([path.read_bytes() for path in sorted(out.parent.rglob("*.*"))])
    assert results[0] == results[1]


def test_a_saved_course_is_strict_xtm_whose_links_lead_to_the_saved_files(build, tmp_path):
    course = build(NOTES)
    courses.save(course.course, tmp_path / "out" / "c.xtm")
    moved = (tmp_path / "out").rename(tmp_path / "moved")
    read = topicmaps.read(moved / "c.xtm", strict=True)
    assert set(course.ids) <= {topic.id for topic in read.topics}
    links = [
        each.value for topic in read.topics for each in topic.occurrences if each.datatype == psi.ANY_URI
    ]
    assert {Path(unquote(urlsplit(link).path)) for link in links} == set(moved.glob("*/*.*"))


def test_saving_into_the_source_does_not_change_the_course(build, folder):
    first = build(NOTES)
    courses.save(first.course, folder / "course.xtm")
    assert courses.is_source(folder)
    assert build({}).course.files == first.course.files


def test_a_failed_save_keeps_the_old_map(build, folder, tmp_path):
    course, out = build(NOTES).course, tmp_path / "c.xtm"
    out.write_text("old")
    (folder / "a.png").unlink()
    with pytest.raises(TopicMapError, match="cannot be saved"):
        courses.save(course, out)
    assert out.read_text() == "old"


def test_a_source_is_never_overwritten(build, folder):
    with pytest.raises(TopicMapError, match=r"ends in \.xtm"):
        courses.save(build(NOTES).course, folder / "1-rays.md")


def test_the_files_to_watch_include_the_folder_and_what_is_missing(build, folder):
    watched = build({**NOTES, "3.md": "# C\n![](later.png)"}).map.files
    assert {folder, folder / "1-rays.md", folder / "a.png", folder / "later.png"} <= set(watched)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["a.md", "b.md", "data.csv"], True),
        (["week1/a.md"], True),
        (["1.pdf", "2.pptx"], True),
        (["SUMMARY.md", "x.xtm"], True),
        (["README.md", "x.xtm", "y.ltm"], False),
        (["x.imscc", "y.csv", "z/a.md"], False),
        (["one/SUMMARY.md", "two/mkdocs.yml"], False),
        ([], False),
    ],
)
def test_a_folder_is_one_course_or_a_collection(write, names, expected):
    assert courses.is_source(write(dict.fromkeys(names, "x"))) is expected


def test_nothing_from_a_source_can_run(build):
    markup = """<script>run()</script><img src=x.svg onerror="run()">
        <a href="javascript:run()">a</a>
        <a href=" DATA:text/html,run()">b</a><svg onload="run()"></svg><form action="run()">
        <style>run()</style>
        <iframe srcdoc="run()"></iframe><math href="javascript:run()"></math> [c](x.html) [d](x.xml)"""
    course = build(
        {
            "a.md": (
                f'---\ntitle: "`</title><script>`"\nlang: \'"><script>\'\n---'
                f"\nText {markup} $\\text{{<script>run()}}$"
            ),
            "x.svg": (
                '<svg xmlns="http://www.w3.org/2000/svg" onload="run()"><script>run()</script>'
                '<a href="javascript:run()"/></svg>'
            ),
            "x.html": markup,
            "x.xml": "<x/>",
        }
    )
    assert course.files.keys() == {"a.html", "x.html", "x.svg", "x.xml.txt"}
    for name in ("a.html", "x.html"):
        assert b"<script" not in course.files[name]
        assert not course.page(name).xpath(".//@*[contains(., 'run()')] | .//style | .//iframe | .//form")
    assert b"run()" not in course.files["x.svg"]


def test_every_identifier_is_documented():
    text = (Path(__file__).parents[3] / "docs" / "course-vocabulary.md").read_text()
    values = [
        value for module in (psi, vocabulary) for value in vars(module).values() if isinstance(value, str)
    ]
    names = [
        value.removeprefix(psi.COURSE_VOCABULARY)
        for value in values
        if value.startswith(psi.COURSE_VOCABULARY)
    ]
    assert [name for name in names if name and f"`{name}`" not in text] == []


SCRAPS = {
    "a.md": (
        "# |## |\n|\n\n|**|[[|]]|[|](|)|#|$|:::|: |---\n|requires: |Glossary|<div>|</p>|`|{#"
        "|}|a.md|- |![|\0|<!--|%|.."
    ),
    "a.tex": r"\section|\index|\label|\ref|\def|\newcommand|\a|{|}|[|]|$|#1|!|@|\begin{frame}"
    r"|\end{frame}|\item|\input|\fi"
    r"|\iffalse|\begin{document}|\begin{itemize}|\begin{tabular}|\\|\'|\chapter|\let|\text|&|^",
    "a.csv": 'Topic,Parent,Requires,Link\n|,|\n|"|;|A|B|http://[|#|../',
}


@pytest.mark.parametrize("name", SCRAPS)
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_any_text_gives_a_valid_map_or_a_message(build, tmp_path, name, data):
    scraps = data.draw(st.lists(st.sampled_from([*SCRAPS[name].split("|"), "word ", "é"]), max_size=40))
    course = None
    with contextlib.suppress(TopicMapError):
        course = build({name: "".join(scraps).encode()}, name)
    if course:
        topicmaps.write(course.map, tmp_path / "c.xtm")
        assert set(course.ids) <= {
            topic.id for topic in topicmaps.read(tmp_path / "c.xtm", strict=True).topics
        }


def test_the_bundled_example_builds_without_a_warning_or_a_dead_link(build):
    course = build({}, str(files("idisc") / "example" / "algorithms"))
    assert (course.warnings, course.dead_links()) == ([], set())
    assert all(course.excerpt(term) and course.link(term) for term in course.terms)


def test_open_data_structures_has_its_chapters_sections_and_terms(build, real_data):
    course = build({}, real_data / "courses/open-data-structures/ods.tex")
    chapters = [topic for topic in course.topics if topic not in course.parents][2:]  # After two prefaces.
    sections = [topic for topic, parent in course.parents.items() if parent in chapters]
    sections = [topic for topic in sections if topic.types[0].id == "_section"]
    assert (course.title, len(chapters), len(sections)) == ("Open Data Structures", 14, 57)
    assert course.parent("Eytzinger's method") == "BinaryHeap: An Implicit Binary Tree"
    assert ("Heaps", "Heap-sort") in course.references
    assert not [name for topic in course.topics for name in topic.names if set(name.value) & set("\\{}#$")]
    assert not course.dead_links()


def test_shell_novice_has_its_episodes_and_glossary(build, real_data):
    course = build({}, real_data / "courses/shell-novice")
    assert [title for title, _ in course.tree()][6:] == ["Finding Things", "Glossary"]
    assert (
        sum(bool(course.values(term, vocabulary.GLOSSARY)) for term in course.terms)
        + len(course.tree()[7][1])
        == 40
    )
    assert not course.dead_links()


def test_the_real_cartridge_and_table_have_their_counts(build, real_data):
    workshop = build({}, real_data / "courses/allyworkshop.imscc")
    assert [len(items) for _, items in workshop.tree()] == [5, 1, 3, 1]
    assert (workshop.warnings, workshop.dead_links()) == ([], set())
    table = build({}, real_data / "courses/metacademy.csv")
    assert (len(table.topics), len(table.requires), table.warnings) == (392, 964, [])
