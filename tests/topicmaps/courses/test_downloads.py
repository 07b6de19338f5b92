"""What one file hides must not come out through another that links to it, or was made from it."""

import io
import json

import pptx
import pytest

from topicmaps import TopicMapError

NOTE = "# Lenses\n\nRays meet.\n\n"
DRAFT = "---\ndraft: true\n---\n# SECRET\n"
SOLVED = "### BEGIN SOLUTION\nSECRET\n### END SOLUTION\n"


def pdf(text, page=""):
    lines = " ".join(f"0 -14 Td (A sentence of the running text on {text}, line {n}.) Tj" for n in range(9))
    stream = f"BT /F1 11 Tf 72 700 Td {lines} ET"
    return (
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        "2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        f"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R{page}"
        "/Resources<</Font<</F1<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj\n"
        f"4 0 obj<</Length {len(stream)}>>stream\n{stream}\nendstream endobj\ntrailer<</Root 1 0 R>>"
    ).encode()


def deck(notes=""):
    slides, data = pptx.Presentation(), io.BytesIO()
    slide = slides.slides.add_slide(slides.slide_layouts[1])
    slide.shapes.title.text = "Mirrors"
    if notes:
        slide.notes_slide.notes_text_frame.text = notes
    slides.save(data)
    return data.getvalue()


def notebook(kind, text):
    return json.dumps({"cells": [{"cell_type": kind, "source": text}]})


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("sheet.tex", "\\begin{solution}SECRET\\end{solution}"),
        ("sheet.tex", "Why? % SECRET"),
        ("sheet.Rnw", "\\iffalse SECRET \\fi"),
        ("book.ptx", "<p><!-- SECRET --></p>"),
        ("lab.py", SOLVED),
        ("lab.ipynb", notebook("code", SOLVED)),
        ("lab.md", "<!-- SECRET -->"),
        ("lab.rst", ".. SECRET\n"),
        ("backup.mbz", "SECRET"),
        ("locked.pptx", "SECRET"),
        ("locked.docx", "SECRET"),
    ],
)
def test_a_source_that_hides_something_is_no_download_unless_it_is_included(build, name, content):
    files = {"topics.csv": f"Topic,Link\nLenses,{name}#top\n", name: content}
    course = build(files, "topics.csv")
    assert "SECRET" not in course.published
    assert "no copy is offered" in course.warnings[0]
    assert name in build(files, "topics.csv", include=[name]).files


def test_a_source_that_hides_nothing_is_a_download(build):
    files = {"a.md": NOTE + "[One](a.tex) [Two](b.py)", "a.tex": "5\\% $a \\iff b$", "b.py": "# Your turn\n"}
    assert {"a.tex", "b.py"} <= build(files, "a.md").files.keys()


def test_a_page_that_a_table_links_to_obeys_its_stylesheet(build):
    page = "<style>.key{display:none}</style><p>Why?</p><p class=key>SECRET</p>"
    course = build({"t.csv": "Topic,Link\nLenses,p.html", "p.html": page}, "t.csv")
    assert "Why?" in course.published
    assert "SECRET" not in course.published


LINKS = NOTE + "[Next](d.pdf)"
STYLED = NOTE + "::: {.key}\nSECRET\n:::\n\n[SECRET]{.key}\n\n"
RULE = ".key { display: none }"
HIDDEN = {
    "a draft's PDF on a site": {
        "mkdocs.yml": "nav: [a.md]",
        "docs/a.md": LINKS,
        "docs/d.md": DRAFT,
        "docs/d.pdf": pdf("SECRET"),
    },
    "a draft's PDF in a folder of exports": {"a.md": NOTE, "notes/d.md": DRAFT, "pdf/d.pdf": pdf("SECRET")},
    "a deck's notes pages": {"a.md": NOTE, "d.pptx": deck("Slowly"), "d_notes.pdf": pdf("SECRET")},
    "Git's own exclusions": {"a.md": NOTE, ".git/info/exclude": "d.md", "d.md": "# SECRET"},
    "front matter in JSON": {"a.md": NOTE, "d.md": '{\n  "draft": true\n}\n# SECRET'},
    "a note's stylesheet": {
        "a.Rmd": "---\noutput: {html_document: {css: s.css}}\n---\n" + STYLED,
        "s.css": RULE,
    },
    "a chunk of CSS": {"a.Rmd": STYLED + f"```{{css, echo=FALSE}}\n{RULE}\n```"},
    "a site's stylesheet": {
        "mkdocs.yml": "extra_css: [s.css]",
        "docs/a.md": NOTE + "!!! key\n    SECRET",
        "docs/s.css": RULE,
    },
    "a drawing's layer": {
        "a.md": NOTE + "![](f.svg)",
        "f.svg": '<svg><!-- SECRET --><g id="g" style="display:none"><text>SECRET</text></g></svg>',
    },
    "a rule for solutions within exercises": {
        "a.md": NOTE
        + "<style>.task > .answer {display: none}</style><p class=task><b class=answer>SECRET</b>"
    },
    "a warning about a draft": {
        "a.md": NOTE,
        "d.ipynb": notebook("markdown", DRAFT + "{{< include SECRET.md >}}"),
    },
    "students' work in nbgrader": {
        "a.md": NOTE,
        **{f"{place}/ann/p.md": "# SECRET" for place in ("submitted", "autograded", "feedback")},
    },
    "a shortcode in Hugo's HTML": {
        "hugo.toml": "",
        "content/a.html": '+++\ntitle = "A"\n+++\n<p>Rays meet.</p>{{< comment >}}SECRET{{< /comment >}}',
    },
}


@pytest.mark.parametrize("way", HIDDEN)
def test_what_is_hidden_stays_out(build, way):
    text = build(HIDDEN[way]).published
    assert "Rays meet." in text
    assert "SECRET" not in text


def test_notes_beside_a_deck_without_speaker_notes_are_a_lecture(build):
    assert "d_notes.pdf" in build({"d.pptx": deck(), "d_notes.pdf": pdf("lenses")}).course.read


def test_private_keys_are_a_subject(build):
    assert build({"a.md": NOTE, "private-keys.md": "# Keys\n\nText."}).tree() == ["Lenses", "Keys"]


@pytest.mark.parametrize(
    ("rule", "read"), [("/docs/b.md", ("a.md",)), ("docs/", ("a.md", "b.md")), ("*", ("a.md", "b.md"))]
)
def test_the_repository_around_a_course_hides_parts_of_it_but_not_all(build, rule, read):
    files = {".git/HEAD": "", ".gitignore": rule, "docs/a.md": NOTE, "docs/b.md": NOTE}
    assert build(files, "docs").course.read == read


def test_comments_in_a_pdf_are_warned_of(build):
    comment = "/Annots[<</Type/Annot/Subtype/Text/Rect[0 0 9 9]/Contents(Too hard?)>>]"
    assert "comments in it, the first on page 1" in build({"a.pdf": pdf("lenses", comment)}).warnings[0]
    assert not build({"a.pdf": pdf("lenses", comment.replace("/Text", "/Link"))}).warnings


def test_a_guessed_comment_is_warned_of(build):
    assert "taken for a comment" in build({"a.md": NOTE + "% of the light is lost.\n"}).warnings[0]


@pytest.mark.parametrize(
    ("content", "remedy"),
    [(pdf("lenses"), "ends in .pdf"), ("version https://git-lfs.github.com/", "lfs pull")],
)
def test_a_file_that_is_not_what_its_name_says_costs_only_itself(build, content, remedy):
    course = build({"a.md": NOTE, "b.md": content})
    assert course.course.read == ("a.md",)
    assert remedy in course.warnings[0]


def test_a_zip_archive_that_cannot_be_unpacked_says_why(build, zipped):
    data = bytearray(zipped({"a.md": NOTE}))
    with pytest.raises(TopicMapError, match="cut short"):
        build({"a.zip": bytes(data[:40])}, "a.zip")
    data[data.index(b"PK\1\2") + 8] |= 1
    with pytest.raises(TopicMapError, match="encrypted"):
        build({"a.zip": bytes(data)}, "a.zip")


def test_a_slip_in_the_settings_publishes_nothing_that_they_exclude(build):
    notes = {"docs/a.md": NOTE, "docs/d.md": "# SECRET"}
    course = build(notes | {"mkdocs.yml": "site_name: Optics: a course\nexclude_docs: d.md\n"})
    assert "not valid YAML" in course.warnings[0]
    assert "SECRET" not in course.published
    with pytest.raises(TopicMapError, match=r'mkdocs\.yml:2: .* what "exclude_docs" keeps back'):
        build(notes | {"mkdocs.yml": "site_name: Optics\nexclude_docs: |\n\td.md\n"})


def test_a_course_whose_notes_are_all_hidden_says_so_by_a_code(build):
    with pytest.raises(TopicMapError) as caught:
        build({"d.md": DRAFT})
    assert caught.value.problem.code == "left-out"
