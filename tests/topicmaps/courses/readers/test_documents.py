import pytest

from documents import PROSE, deck, pdf
from topicmaps import TopicMapError


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.pdf", pdf([[], []]), "no outline .* and no usable text"),
        ("a.pdf", pdf([[(10, PROSE)]], password="x"), "password"),
        ("a.pdf", b"%PDF-1.4 cut", "cannot be read as a PDF"),
        ("a.pptx", b"PK cut", "cannot be read as a PowerPoint"),
        ("a.pptx", deck([]), "no slides"),
        ("a.ppt", b"old", r"Save the slides as \.pptx"),
    ],
    ids=["scan", "locked", "cut PDF", "cut deck", "empty deck", "old format"],
)
def test_an_unusable_document_is_refused_with_a_remedy(build, name, content, message):
    with pytest.raises(TopicMapError, match=message):
        build({name: content}, name)


def test_in_a_folder_each_document_is_a_lecture_and_a_bad_one_a_warning(build):
    rays = pdf([[], []], [("A", 0, None), ("B", 1, None)])
    course = build({"2-rays.pdf": rays, "10-waves.pptx": deck([(1, "Slits", "")]), "3-scan.pdf": pdf([[]])})
    assert course.tree() == [("Rays", ["A", "B"]), ("Waves", ["Slits"])]
    assert [warning.file[-10:] for warning in course.map.warnings] == ["3-scan.pdf"]


def test_a_lecture_in_a_format_that_is_not_read_is_reported(build):
    course = build({"1.pptx": deck([(1, "Rays", "")]), "1.ppt": "older", "2.ppt": "only"})
    assert [(warning.file[-5:], warning.message) for warning in course.map.warnings] == [
        ("2.ppt", "This is left out. Save the slides as .pptx or PDF first.")
    ]
