"""What is shown before a whole course is read is never hidden, and gives way to the cold build."""

import threading

import pytest

from idisc.maps import previews, reading
from idisc.maps.catalog import Catalog
from idisc.maps.options import Options
from idisc.queries import MapQueries
from topicmaps.packing import unpack_map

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


def ids(topic_map):
    return MapQueries(topic_map, "optics").guide()["ids"]


def test_the_outline_has_the_units_of_the_whole_course(course):
    early = []
    whole = read(
        course, reading.Earlier(), outlined=lambda outline: early.append(previews.of_outline(outline))
    )
    units = [each for each in ids(whole.topic_map) if not each.startswith("term-")]
    assert ids(unpack_map(early[0]["outline"])) == units


def test_a_server_shows_the_outline_before_the_whole_course(course):
    catalog, scenes, has_read = Catalog([course], Options(concepts="marked")), [], threading.Event()

    class Observer:
        def progressed(self, entry):
            scenes.append(entry.first_scene)

        def finished(self, entry):
            has_read.set()

    catalog.observers.append(Observer())
    catalog.open()
    try:
        assert has_read.wait(60)
    finally:
        catalog.close()
    assert "rays.focus" in [each["id"] for each in next(filter(None, scenes))["segments"]]
