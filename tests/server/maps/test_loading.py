import shutil

import pytest

from idisc.maps.loading import Options, discover, load, map_name
from topicmaps import TopicMapError

MAP = '[a : thing = "A"] [b : thing = "B"] in(a : part, b : whole)'


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("opera.xtm", "opera"),
        ("mondial.XTM.gz", "mondial"),
        ("course-2.1.ltm", "course-2.1"),
        ("Dr.Who.jtm", "Dr.Who"),
        ("plain", "plain"),
    ],
)
def test_a_map_is_named_after_its_file(file, name):
    assert map_name(file) == name


def test_a_folder_gives_its_maps_and_courses_but_not_their_material(tmp_path):
    for name in (
        "b.LTM",
        "a.xtm.gz",
        "table.csv",
        ".a.xtm",
        "part.xtmm",
        "talk.pdf",
        "slides/1.pdf",
        "notes/1.md",
    ):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("Topic" if name == "table.csv" else "# One")
    found = discover([tmp_path, tmp_path / "b.LTM"])
    assert [path.name for path in found] == ["a.xtm.gz", "b.LTM", "notes", "table.csv"]
    assert discover([tmp_path / "notes"]) == [tmp_path / "notes"]


def test_a_path_with_nothing_to_serve_gets_a_plain_message(tmp_path):
    with pytest.raises(TopicMapError, match="no such file"):
        discover([tmp_path / "absent.xtm"])
    with pytest.raises(TopicMapError, match="holds no topic map"):
        discover([tmp_path])


@pytest.mark.parametrize(
    ("file", "text"), [("map.ltm", MAP), ("notes.md", "# A\n\nText.\n\n## B\n\nMore.\n")]
)
def test_the_revision_follows_the_content_and_not_the_place(tmp_path, file, text):
    (tmp_path / "here").mkdir()
    here = tmp_path / "here" / file
    here.write_text(text)
    there = shutil.copytree(here.parent, tmp_path / "there") / file
    assert load(here).scene() == load(there).scene()
    there.write_text(text.replace("B", "C"))
    assert load(here).revision != load(there).revision


def test_options_change_the_revision_and_a_wrong_one_names_the_file(tmp_path):
    path = tmp_path / "map.ltm"
    path.write_text(MAP)
    fractions = []
    arranged = load(path, Options(hierarchy=("in",)), fractions.append)
    assert arranged.topic("a")["parent"] == "b"
    assert arranged.revision != load(path).revision
    assert fractions == sorted(fractions) and fractions[-1] == 1
    with pytest.raises(TopicMapError, match=r"map\.ltm: --hierarchy out: .* It has “in”"):
        load(path, Options(hierarchy=("out",)))
