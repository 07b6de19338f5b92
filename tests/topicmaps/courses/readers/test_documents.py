import pytest

from documents import PROSE, deck, pdf
from topicmaps import TopicMapError


def test_a_pdfs_bookmarks_open_its_pages(build):
    pages = [[(10, "Contents")], [(18, "1 Rays"), (10, PROSE), (14, "Lenses"), (10, "They focus.")], []]
    marks = [("Contents", 0, None), ("Rays", 1, None), ("Lenses", 1, "Rays"), ("Waves", 2, None)]
    course = build({"my book.pdf": pdf(pages, marks)}, "my book.pdf")
    assert course.tree() == [("Rays", ["Lenses"]), "Waves"]
    assert (course.link("Waves"), list(course.files)) == ("my%20book.pdf#page=3", ["my book.pdf"])
    assert (course.excerpt("Rays"), course.excerpt("Lenses")) == (PROSE, "They focus.")


def test_without_bookmarks_large_type_gives_the_headings(build):
    pages = [
        [(28, "Optics"), (18, "Rays"), (10, PROSE)],
        [(14, "Lenses"), (10, PROSE)],
        [(18, "Waves"), (10, "2")],
    ]
    course = build({"a.pdf": pdf(pages)}, "a.pdf")
    assert (course.title, course.tree()) == ("Optics", [("Rays", ["Lenses"]), "Waves"])


def test_slides_in_a_pdf_are_titled_and_go_under_its_bookmarks(build):
    titles = ["Mirrors", "Mirrors", "Prisms", "Slits", "Gratings"]
    pages = [[(24, title), (14, f"On {title}"), (8, "Optics, autumn term")] for title in titles]
    course = build({"a.pdf": pdf(pages, [("Rays", 0, None), ("Waves", 3, None)], (800, 600))}, "a.pdf")
    assert course.tree() == [("Rays", ["Mirrors", "Prisms"]), ("Waves", ["Slits", "Gratings"])]
    assert (course.link("Prisms"), course.excerpt("Prisms")) == ("a.pdf#page=3", "On Prisms")


@pytest.mark.parametrize("base", ["https://example.org/x", "https://example.org/x/a.pdf"])
def test_a_published_pdf_is_linked_where_it_is(build, base):
    course = build({"a.pdf": pdf([[], []], [("A", 0, None), ("B", 1, None)])}, "a.pdf", base_url=base)
    assert course.link("B") == "https://example.org/x/a.pdf#page=2"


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


def test_a_decks_sections_hold_its_slides(build):
    slides = [(0, "Optics", "A course"), (1, "Lenses", "Convex\nConcave <b>"), (1, "Lenses (2)", "More")]
    slides += [(1, "Hidden", "Private"), (1, "Slits", "")]
    course = build(
        {"a.pptx": deck(slides, [("Default Section", [0]), ("Rays", [1, 2, 3]), ("Waves", [4])])}, "a.pptx"
    )
    assert (course.title, course.tree()) == ("Optics", [("Rays", ["Lenses"]), ("Waves", ["Slits"])])
    assert (course.link("Slits"), course.excerpt("Lenses")) == (
        "a.html#slide-5",
        "Convex · Concave <b> · More",
    )
    assert b"Private" not in course.files["a.html"]
    assert course.warnings == ["Hidden slides are left out until you show them: slide 4."]
    assert not course.dead_links()


def test_without_sections_header_slides_divide_a_deck(build):
    slides = [(1, "Welcome", ""), (2, "Rays", ""), (1, "Lenses", ""), (2, "Waves", ""), (1, "Slits", "")]
    assert build({"a.pptx": deck(slides)}, "a.pptx").tree() == [
        "Welcome",
        ("Rays", ["Lenses"]),
        ("Waves", ["Slits"]),
    ]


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


def test_the_address_of_a_published_pdf_may_end_in_a_slash(build):
    book = pdf([[], []], [("A", 0, None), ("B", 1, None)])
    course = build({"a.pdf": book}, "a.pdf", base_url="https://example.org/book.pdf/")
    assert course.link("B") == "https://example.org/book.pdf#page=2"
