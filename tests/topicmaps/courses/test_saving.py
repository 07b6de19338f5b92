import pytest

from topicmaps import courses
from topicmaps.courses.saving import LIST_NAME

NOTES = {"README.md": "# T", "a.md": "# A", "b.md": "# B", "sub/c.md": "# C\n\n[x](x.txt)", "sub/x.txt": "x"}
DRAFT = {"sub/c.md": "---\ndraft: true\n---\n# C"}


@pytest.fixture
def material(build, tmp_path):
    courses.save(build(NOTES).course, tmp_path / "out" / "c.xtm")
    return tmp_path / "out" / "t-material"


@pytest.mark.parametrize("has_list", [True, False])
def test_a_rebuild_removes_what_is_withdrawn_and_keeps_the_authors_files(build, material, has_list):
    if not has_list:
        (material / LIST_NAME).unlink()
    (material / "mine.html").write_text("mine")
    assert courses.save(build(DRAFT).course, material.parent / "c.xtm") == []
    assert not (material / "sub").exists()
    assert (material / "mine.html").read_text() == "mine"


def test_a_withdrawn_page_that_the_author_changed_stays_with_a_warning(build, material):
    (material / "sub" / "c.html").write_text("changed")
    [warning] = courses.save(build(DRAFT).course, material.parent / "c.xtm")
    assert warning.file.endswith("c.html")
    assert (material / "sub" / "c.html").read_text() == "changed"


def test_a_new_title_leaves_no_old_folder(build, material):
    courses.save(build({"README.md": "# New"}).course, material.parent / "c.xtm")
    assert not material.exists()


def test_the_pages_of_another_map_stay(build, material):
    courses.save(build(DRAFT).course, material.parent / "other.xtm")
    assert (material / "sub" / "c.html").exists()
