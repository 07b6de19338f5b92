import io

import pytest
from PIL import Image

from documents import PROSE, pdf
from topicmaps.courses.course import read_outline
from topicmaps.courses.outline import descend
from topicmaps.courses.pages.figures import pdf_figure
from topicmaps.courses.readers.pdf import is_figure

SLIDE = (800, 600)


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


def test_the_address_of_a_published_pdf_may_end_in_a_slash(build):
    book = pdf([[], []], [("A", 0, None), ("B", 1, None)])
    course = build({"a.pdf": book}, "a.pdf", base_url="https://example.org/book.pdf/")
    assert course.link("B") == "https://example.org/book.pdf#page=2"


def prose_of(write, content):
    outline, _ = read_outline(write({"a.pdf": content}) / "a.pdf")
    return {unit.title: unit.prose for unit, _ in descend(outline.units)}


@pytest.mark.parametrize(
    ("stated", "title"),
    [
        ("Презентация PowerPoint", "Optics"),
        ("PowerPoint 演示文稿", "Optics"),
        ("Diapositiva 1", "Optics"),
        ("Last year's chemistry", "Optics"),
        ("Optics, part 1", "Optics, part 1"),
    ],
)
def test_a_title_property_counts_only_if_it_fits_the_first_pages(build, stated, title):
    pages = [[(24, name), (14, f"On {name}")] for name in ("Optics", "Lenses", "Mirrors")]
    assert build({"a.pdf": pdf(pages, size=SLIDE, title=stated)}, "a.pdf").title == title


def test_accents_that_stand_before_their_letters_are_put_on_them(build):
    titles = ["R´efraction et lumi`ere", "Gr¨oße", "It´s `echo` time", "Le¸con"]
    course = build({"a.pdf": pdf([[(24, title), (14, PROSE)] for title in titles], size=SLIDE)}, "a.pdf")
    assert course.tree() == ["Réfraction et lumière", "Größe", "It´s `echo` time", "Leçon"]


def test_bookmarks_that_a_program_made_up_give_way_to_the_slides_titles(build):
    pages = [[(24, name), (14, f"On {name}")] for name in ("Lenses", "Mirrors", "Slits")]
    marks = [("Standardabschnitt", 0, None), ("Folie 1", 0, "Standardabschnitt"), ("Waves", 2, None)]
    marks[2:2] = [("Слайд 2: Flat mirrors", 1, "Standardabschnitt")]
    marks += [("幻灯片 3", 2, "Waves")]
    course = build({"a.pdf": pdf(pages, marks, SLIDE)}, "a.pdf")
    assert course.tree() == ["Lenses", "Flat mirrors", ("Waves", ["Slits"])]


def test_prose_is_whole_paragraphs_with_their_pages_and_without_running_heads(write):
    def page(number, head, *lines):
        return [
            (8, f"{number} {head}", 40),
            *((size, text, 200 + 13 * row) for row, (size, text) in enumerate(lines)),
        ]

    pages = [
        page(
            1,
            "RAYS",
            (14, "Rays"),
            (10, f"{PROSE} by re-"),
            (10, ") Tj /B 10 Tf (fraction of light) Tj /F 10 Tf ( there."),
        ),
        page(2, "RAYS", (10, "A second paragraph."), (10, "A third one.")),
        page(3, "WAVES", (14, "Waves"), (10, PROSE)),
    ]
    prose = prose_of(write, pdf(pages, [("Rays", 0, None), ("Waves", 2, None)]))
    assert [each[:2] for each in prose["Rays"]] == [
        (f"{PROSE} by refraction of light there.", "page=1"),
        ("A second paragraph.", "page=2"),
        ("A third one.", "page=2"),
    ]
    assert prose["Rays"][0].emphasised == ("fraction of light",)


def test_overlays_say_each_thing_once_and_what_is_off_the_page_not_at_all(write):
    first = [(24, "Lenses"), (14, "• Convex"), (14, "Covered", -2000)]
    pages = [first, [(24, "Lenses"), (14, "• Convex"), (14, "• Concave")], [(24, "Slits"), (14, PROSE)]]
    prose = prose_of(write, pdf(pages, size=SLIDE))
    assert [each[:2] for each in prose["Lenses"]] == [("Convex", "page=1"), ("Concave", "page=2")]


def test_a_scan_gives_its_pages_and_says_why(build):
    file, sheet = io.BytesIO(), Image.new("L", (60, 84))
    sheet.save(file, "PDF", save_all=True, append_images=[sheet] * 11)
    course = build({"a.pdf": file.getvalue()}, "a.pdf")
    assert (course.tree(), course.link("Pages 11–12")) == (["Pages 1–10", "Pages 11–12"], "a.pdf#page=11")
    assert "seems to be a scan" in course.warnings[0]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (pdf([[(10, PROSE)]], size=(300, 200)), True),
        (pdf([[(10, "x axis")]]), True),
        (pdf([[(10, PROSE)]]), False),
        (pdf([[(24, "A")], [(24, "B")]], size=(364, 273)), False),
        (b"damaged", False),
    ],
    ids=["cropped", "labels", "handout", "slides", "damaged"],
)
def test_figures_are_told_from_lectures(write, content, expected):
    assert is_figure(write({"a.pdf": content}) / "a.pdf") == expected


def test_a_figure_is_rendered_alike_each_time_and_within_bounds(write):
    poster = pdf([[(90, "Ray")]], size=(5000, 2500))
    figure = pdf_figure(poster)
    assert figure == pdf_figure(write({"a.pdf": poster}) / "a.pdf")
    assert Image.open(io.BytesIO(figure.png)).size == (1200, 600)
    assert (pdf_figure(poster, page=2), pdf_figure(b"%PDF cut")) == (None, None)


def test_a_books_author_and_bold_list_items_are_no_headings_and_parts_hold_chapters(build):
    items = [(10, f") Tj /B 10 Tf ({number}. A step to take") for number in (1, 2)]
    chapters = [[(18, name), (10, f"{name}: {PROSE}"), *items] for name in ("Lenses", "Mirrors", "Prisms")]
    filler = [[(10, f"{PROSE} {'on ' * count}")] for count in range(4)]
    pages = [[(28, "Optics"), (18, "The author")], [(18, "Part I Rays")], *chapters, *filler]
    course = build({"a.pdf": pdf(pages)}, "a.pdf")
    assert (course.title, course.tree()) == ("Optics", [("Part I Rays", ["Lenses", "Mirrors", "Prisms"])])
