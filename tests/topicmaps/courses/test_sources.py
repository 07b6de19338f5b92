import io
import os
import sys
import unicodedata
import zipfile

import pytest

from documents import deck
from topicmaps import TopicMapError, courses
from topicmaps.courses.sources import sources_in

NOTES = {"a.md": "# A\n\n![](p.png)", "sub/b.md": "# B", "p.png": b"png"}


def test_a_table_without_a_topic_column_is_no_map(build, folder):
    course = build({"1.pptx": deck([(1, "Rays", "")]), "class.csv": "Name,Mark\nAda,F"})
    assert courses.is_source(folder)
    assert sources_in(folder) == []
    assert course.files.keys() == {"1.html"}


def test_a_folder_of_courses_is_refused_with_their_names(build):
    with pytest.raises(TopicMapError, match="Name one of these in it: one, two"):
        build({"one/SUMMARY.md": "- [A](a.md)", "one/a.md": "# A", "two/SUMMARY.md": "- [A](a.md)"})


def test_an_archive_is_read_as_its_folder_and_stays_inside(build, zipped, tmp_path):
    packed = {f"optics/{name}": text for name, text in NOTES.items()}
    course = build({"c.zip": zipped({**packed, "../out.md": "# Out", "optics/bad.pdf": "x"})}, "c.zip")
    assert (course.title, course.tree()) == ("Optics", ["A", ("Sub", ["B"])])
    assert course.files["p.png"] == b"png"
    assert [each.file.rpartition("notes")[2][1:].replace(os.sep, "/") for each in course.map.warnings] == [
        "c.zip",
        "c.zip/bad.pdf",
    ]


@pytest.mark.parametrize(
    ("name", "encoding"), [("Größe", "cp850"), ("Лекция", "cp866"), ("第一章力学", "gbk"), ("Größe", "utf-8")]
)
def test_names_in_an_archive_may_be_in_any_code_page(build, name, encoding):
    written, packed = name.encode(encoding), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("Q" * len(written) + ".md", "Text.")
    assert build({"c.zip": packed.getvalue().replace(b"Q" * len(written), written)}, "c.zip").title == name


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems refuse such names.")
def test_any_name_gives_a_title_and_a_page_that_windows_can_hold(build, tmp_path):
    course = build({os.fsdecode(b"caf\xe9.md"): "Text.", "why?.md": "[x](café.md)", "aux.md": "Text."})
    assert course.tree() == ["Aux", "Café", "Why?"]
    assert course.files.keys() == {"aux_.html", "café.html", "why-.html", "contents.html"}
    assert course.references == {("Why?", "Café")}
    courses.save(course.course, tmp_path / "c.xtm")


def test_a_link_finds_its_file_in_either_normal_form(build):
    course = build({"a.md": "# A\n\n![](é.png)", unicodedata.normalize("NFD", "é.png"): b"png"})
    assert (course.warnings, course.dead_links()) == ([], set())


def test_the_courses_folder_can_be_named(build, folder):
    main = r"\documentclass{beamer}\input{../style}\begin{document}"
    main += r"\begin{frame}{\lens}x\end{frame}\end{document}"
    course = build({"w/s.tex": main, "style.tex": r"\def\lens{Thin lens}"}, "w/s.tex", folder=folder)
    assert (course.tree(), course.warnings) == (["Thin lens"], [])


def test_a_short_chinese_table_is_recognised_and_an_encoding_can_be_named(build):
    assert build({"a.csv": "Topic\n力学\n速度".encode("gbk")}, "a.csv").tree() == ["力学", "速度"]
    course = build({"a.csv": "Topic\nμε".encode("cp1253")}, "a.csv", encoding="cp1253")
    assert (course.tree(), course.warnings) == (["με"], [])
    with pytest.raises(TopicMapError, match="no encoding"):
        build({}, "a.csv", encoding="rot13")


def test_a_page_has_the_language_that_is_declared_or_else_that_of_its_text(build):
    german = "# A\n\nDas Licht ist eine Welle, und sie wird von der Linse gebrochen."
    course = build({"a.md": german})
    assert b'<html lang="de">' in course.files["a.html"]
    assert b'<html lang="fr">' in build({"b.md": "---\nlang: fr\n---\n# B"}).files["b.html"]
