from pathlib import Path

import pytest

from documents import deck, pdf
from topicmaps.courses.readers import notebook as notebook_reader

HANDOUT = pdf([[], []], [("One", 0, None), ("Two", 1, None)])
FIGURE = pdf([[]], size=(200, 100))


def notebook(title):
    return (
        f'{{"nbformat": 4, "metadata": {{}}, "cells": [{{"cell_type": "markdown", "source": "# {title}"}}]}}'
    )


def latex(title, body, kind="beamer"):
    return rf"\documentclass{{{kind}}}\title{{{title}}}\begin{{document}}{body}\end{{document}}"


def frame(title):
    return rf"\begin{{frame}}{{{title}}}Text.\end{{frame}}"


def titles(course):
    return [each if isinstance(each, str) else each[0] for each in course.tree()]


def test_every_kind_of_lecture_is_read_and_a_readme_only_describes_them(build):
    course = build(
        {
            "README.md": "# Optics\n\nOn light.",
            "1-rays.md": "# Rays",
            "2-lenses.ipynb": notebook("Lenses"),
            "3-mirrors.pptx": deck([(1, "Flat", "")]),
            "4-waves.pdf": HANDOUT,
            "5-slits.tex": latex("Slits", frame("Two slits")),
        }
    )
    assert (course.title, titles(course)) == ("Optics", ["Rays", "Lenses", "Mirrors", "Waves", "Slits"])
    assert not course.course.left_out


@pytest.mark.parametrize("export", ["rays.pdf", "rays-handout.pdf", "pdf/rays.pdf"])
def test_a_deck_and_its_export_are_one_lecture(build, export):
    course = build({"rays.pptx": deck([(1, "Lenses", "")]), export: HANDOUT, "waves.md": "# Waves"})
    assert course.tree() == [("Rays", ["Lenses"]), "Waves"]
    assert [each.file for each in course.course.left_out] == [export]


def test_a_folder_with_one_document_and_its_figures_is_that_document(build):
    files = {
        f"week{at}/slides.tex": latex(title, frame("Start")) for at, title in enumerate(["Rays", "Waves"])
    }
    course = build({**files, "week0/figures/plot.pdf": HANDOUT, "week1/sketch.pdf": FIGURE})
    assert titles(course) == ["Rays", "Waves"]


def test_one_edition_of_a_book_is_the_course_and_its_slides_follow(build):
    chapters = {f"{name}.tex": rf"\chapter{{{name}}} Text." for name in "ABC"}
    body = r"\include{A}\include{B}\include{C}"
    editions = {name: latex("Optics", body, "book") for name in ("optics.tex", "optics-a5.tex")}
    course = build({**chapters, **editions, "ideas.md": "# Ideas", "talk.pptx": deck([(1, "Rays", "")])})
    assert (course.title, titles(course)) == ("Optics", ["A", "B", "C", "Talk"])
    assert [each.file for each in course.course.left_out] == ["ideas.md", "optics-a5.tex"]


@pytest.mark.parametrize(
    "files",
    [
        {"w.md": "---\nnav_order: 1\n---\n# W", "d.md": "---\nnav_order: 2\n---\n# D"},
        {"w.md": "---\ndate: 2020-01-05\n---\n# W", "d.md": "---\ndate: 2020-01-12\n---\n# D"},
        {
            "README.md": "# T\n\n1. [x](https://example.org/blob/main/w.md)\n2. [y](d.md)",
            "w.md": "# W",
            "d.md": "# D",
        },
        {"Book.txt": "w.md\nd.md", "text/w.md": "# W", "text/d.md": "# D"},
        {"Part V.md": "# W", "Part IX.md": "# D"},
        {"第二章.md": "# W", "第三章.md": "# D"},
    ],
    ids=["position", "date", "README", "list", "Roman", "Chinese"],
)
def test_files_come_in_the_order_that_their_author_gave(build, files):
    assert build(files).tree() == ["W", "D"]


def test_each_markdown_deck_is_a_unit(build):
    marp = "---\nmarp: true\n---\n# {}\n\n---\n# {}\n\nText."
    course = build({"w/a.md": marp.format("Safety", "Goggles"), "w/w.md": marp.format("Lenses", "Focus")})
    assert course.tree() == [("Safety", ["Goggles"]), ("Lenses", ["Focus"])]


def test_one_language_is_read_and_the_guess_is_a_warning(build):
    course = build({f"{tag}/{name}.md": f"# {name} {tag}" for tag in ("de", "en") for name in "AB"})
    assert course.tree() == ["A en", "B en"]
    assert "translation" in course.warnings[0]


def test_attachments_in_a_folder_with_an_underscore_are_shown(build):
    course = build(
        {".obsidian/app.json": "{}", "A.md": "![[a.png]]", "B.md": "Text.", "_files/a.png": b"png"}
    )
    assert ("_files/a.png" in course.files, course.warnings) == (True, [])


def test_a_library_that_fails_costs_one_file(build, monkeypatch):
    monkeypatch.setattr(notebook_reader, "load", lambda path, folder: 1 / 0)
    course = build({"a.md": "# A", "b.ipynb": notebook("B"), "c.md": "# C"})
    assert course.tree() == ["A", "C"]
    assert [Path(each.file).name for each in course.map.warnings] == ["b.ipynb"]


def test_a_folder_that_the_readme_lists_is_a_chapter_whatever_its_name(build):
    files = {
        f"{name}/{file}": f"# {name}" for name in ("css", "js", "fonts") for file in ("README.md", "a", "b")
    }
    assert build({**files, "README.md": "- [x](js)\n- [y](css/README.md)"}).tree() == ["js", "css"]


def test_a_workshop_in_one_readme_is_read_without_its_solutions(build):
    course = build({"README.md": "# T\n\n## A\n\n## B", "solutions/a.md": "# S"})
    assert course.tree() == ["A", "B"]


def test_bookdown_is_known_by_its_index_alone(build):
    index = "---\ntitle: T\nsite: bookdown::bookdown_site\n---\n# Start\n\nText."
    assert build({"index.Rmd": index, "a.Rmd": "# A", "notes.md": "# N"}).tree() == ["Start", "A"]


def test_lectures_come_before_exercises_and_exams(build):
    places = ("exams", "labs", "reading", "slides")
    files = {f"{place}/{name}.md": f"# {place} {name}" for place in places for name in "ab"}
    assert titles(build(files)) == ["Slides", "Reading", "Labs", "Exams"]


def test_a_readme_may_reach_its_files_through_githubs_own_addresses(build):
    readme = "# Optics\n\n- [W](../../raw/main/waves.md)\n- [R](../../blob/main/rays.md)"
    course = build({"README.md": readme, "rays.md": "# Rays", "waves.md": "# Waves"})
    assert (course.tree(), course.warnings) == (["Waves", "Rays"], [])


def test_a_pretext_file_that_is_cut_short_does_not_push_the_notes_out(build):
    assert titles(build({"a.md": "# A", "b.md": "# B", "x.ptx": "<pretext><book><chap"})) == ["A", "B"]


def test_a_notebook_that_opens_with_a_section_is_named_by_its_file(build):
    files = {"Chapter 8 - Waves.ipynb": notebook("8.1 Ripples"), "Chapter 9 - Rays.ipynb": notebook("Rays")}
    assert build(files).tree() == [("Chapter 8 - Waves", ["8.1 Ripples"]), "Rays"]


def test_latexs_line_break_is_no_part_of_a_pdfs_title(build):
    lecture = pdf(
        [[("Optics Lecture one", 24)], []],
        [("One", 0, None), ("Two", 1, None)],
        title="Optics [4mm] Lecture one",
    )
    assert build({"a.pdf": lecture}).title == "Optics Lecture one"
