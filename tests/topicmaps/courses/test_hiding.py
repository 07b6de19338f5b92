import pytest

from documents import pdf
from topicmaps import TopicMapError

OPEN = {"a.md": "# A\n\nText.", "b.md": "# B\n\nText."}
HANDOUT = pdf([[], []], [("One", 0, None), ("Two", 1, None)])


def published(course):
    return b" ".join(each if isinstance(each, bytes) else each.read_bytes() for each in course.files.values())


@pytest.mark.parametrize(
    "mark", ["draft: true", "publish: false", "published: false", "status: draft", "publishDate: 2999-01-01"]
)
def test_a_marked_note_stays_out_with_its_attachments_and_its_export(build, mark):
    course = build(
        {
            **OPEN,
            "a.md": "# A\n\n[Later](exam.md) [[exam]]\n\n{{#include exam.md}}",
            "exam.md": f"---\n{mark}\n---\n# SECRET\n\n[x](x.txt) [y](y.pdf)",
            "x.txt": "SECRET",
            "y.pdf": HANDOUT,
            "exam.pdf": HANDOUT,
        }
    )
    assert (course.tree(), course.warnings) == (["A", "B"], [])
    assert course.files.keys() == {"a.html", "b.html", "contents.html"}
    assert b"SECRET" not in published(course)


def test_the_title_of_a_hidden_chapter_goes_with_it(build):
    summary = "- [A](a.md)\n- [SECRET](c.md)\n  - [B](b.md)"
    course = build({**OPEN, "SUMMARY.md": summary, "c.md": "---\ndraft: true\n---\nText."})
    assert (course.tree(), course.warnings) == (["A", "B"], [])
    assert b"SECRET" not in published(course)


@pytest.mark.parametrize(
    "name",
    [
        *("solutions/x1.md", "drafts/x1.md", "instructor-notes/x1.md", "Lösungen/x1.md", "hw1_sol.md"),
        *("b-solution.md", "corrigé-td2.md", "exam-key.md", "ответы.md", "习题答案.md"),
    ],
)
def test_a_name_hides_by_a_guess_whose_warning_names_nothing(build, name):
    course = build({**OPEN, "a.md": f"# A\n\n[More]({name})", name: "# SECRET"})
    [warning] = course.map.warnings
    assert course.tree() == ["A", "B"]
    assert b"SECRET" not in published(course)
    assert name not in str(warning)


@pytest.mark.parametrize("name", ["solutions-of-the-wave-equation.md", "staff.md", "hidden-markov-models.md"])
def test_a_subject_is_no_sign_of_hiding(build, name):
    assert build({**OPEN, name: "# C"}).tree() == ["A", "B", "C"]


def test_a_table_of_contents_overrules_the_guess(build):
    files = {**OPEN, "SUMMARY.md": "- [A](a.md)\n- [S](solutions/s.md)", "solutions/s.md": "![](s.png)"}
    course = build({**files, "solutions/s.png": b"png"})
    assert (course.tree(), course.warnings) == (["A", "S"], [])
    assert "solutions/s.png" in course.files


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_gitignore_hides_all_but_generated_pictures(build, encoding):
    files = {**OPEN, "a.md": "# A\n\n![](p.png) [x](next/c.md)", "p.png": b"png", "next/c.md": "# SECRET"}
    course = build({**files, ".gitignore": "next/\n*.png\n*.md\n!/[ab].md".encode(encoding)})
    assert course.tree() == ["A", "B"]
    assert "p.png" in course.files
    assert course.course.left_out == (("next", ".gitignore names it"),)
    assert ".gitignore" in course.warnings[0]


def test_in_a_vault_that_marks_notes_for_publishing_the_others_stay_out(build):
    course = build({".obsidian/app.json": "{}", **OPEN, "c.md": "---\npublish: true\n---\n# C"})
    assert course.tree() == ["C"]


def test_include_and_exclude_overrule_everything(build):
    files = {**OPEN, "SUMMARY.md": "- [A](a.md)\n- [B](b.md)", "solutions/s.md": "---\ndraft: true\n---\n# S"}
    course = build(files, include=["solutions"], exclude=["b.*"])
    assert course.tree() == ["A", ("Solutions", ["S"])]
    assert course.course.left_out == (("b.md", "--exclude names it"),)


def test_a_readme_does_not_stand_in_for_lectures_that_are_left_out(build):
    with pytest.raises(TopicMapError, match=r"a\.md: \.gitignore names it"):
        build({"README.md": "# R\n\nText.", "a.md": "# A", ".gitignore": "a.md"})


def test_a_draft_is_known_by_a_header_without_dashes(build):
    course = build({**OPEN, "c.md": "Title: SECRET\nStatus: draft\n\n# SECRET"})
    assert course.tree() == ["A", "B"]
    assert b"SECRET" not in published(course)
