"""The small faulty inputs that lie beside the checkout, each with its right result."""

import re

import pytest

import topicmaps
from topicmaps import TopicMapError, courses, psi

WAVES = ["Waves", "Diffraction"]
OPTICS = ["Lenses", "Mirrors"]
CHAPTERS = {
    "wrong-files/ipynb-folder": OPTICS,
    "wrong-files/rst-folder": ["Lenses"],
    "wrong-files/pretext-folder": ["Lenses"],
    "wrong-files/moodle-unpacked": ["Lenses"],
    "wrong-files/moodle.mbz": ["Lenses"],
    "wrong-files/word.docx": ["Lenses"],
    "wrong-files/toc-lists-ipynb": OPTICS,
    "wrong-files/jekyll-collection": ["About", ("Lectures", ["Lenses"])],
    "wrong-files/stray-md-hides-decks": [("Lecture1", OPTICS), "Syllabus"],
    "wrong-files/roster-beside-decks": [("Lecture1", ["Lecture 1"]), ("Lecture2", ["Lecture 2"])],
    "wrong-files/beamer-subfolders": [("Lenses", ["Lenses in brief"]), ("Mirrors", ["Mirrors in brief"])],
    "wrong-files/toc-in-subfolder": WAVES,
    "wrong-files/pdf-hides-pptx-sections": [
        ("Refraction", ["Thin lenses"]),
        ("Reflection", ["Flat mirrors"]),
    ],
    "order/myst-yml-order": WAVES,
    "order/bookdown-order": [("Basics", WAVES)],
    "order/jekyll-date-order": WAVES,
    "order/jekyll-nav-order": WAVES,
    "order/marp-decks": [
        ("Week1", [("Lab safety", ["Goggles"]), ("Lenses", ["Thin lenses"])]),
        ("Week2", [("Mirrors", ["Flat mirrors"])]),
    ],
    "dialects/pptx-equation.pptx": ["Refraction", "The law of n = c/v"],
    "dialects/myst-figure-options": [("Lenses", ["Thin lenses"]), "Mirrors"],
    "dialects/myst-index-role.md": OPTICS,
    "dialects/mkdocs-nav-entity": ["1 Lenses"],
    "dialects/pdf-detached-accents.pdf": [
        "Optique",
        "Diffraction et filtres",
        "Réfraction et lumière",
        "Größe",
    ],
    "dialects/csv-code-fence.csv": ["Mechanics", "Energy"],
}
TERMS = {
    "dialects/myst-prf.md": ["focal length"],
    "dialects/bookdown-ref-index.Rmd": ["focal length"],
    "terms/bold-junk-terms.md": [],
    "terms/cjk-bold-sentences.md": ["焦距"],
    "terms/cjk-bold-punctuation.md": ["焦距", "折射率"],
}
HIDDEN = {
    "exam.tex": "6 times 7",
    "note.qmd": "Question.",
    "jekyll-liquid.md": "bend light",
    "linked-draft": "the exam",
    "unpublished-marks": "Text.",
    "moodle-hidden.imscc": "Notes",
    "canvas-linked.imscc": "Notes",
}


@pytest.fixture
def faults(real_data):
    return real_data.parent / "faults"


@pytest.fixture
def read(faults, built):
    return lambda name, **options: built(courses.build(faults / name, **options))


def units(course, parent=None):
    terms = {topic for topic in course.topics if psi.TERM in topic.types[0].subject_identifiers}
    children = [each for each in course.topics if course.parents.get(each) is parent and each not in terms]
    names = [(each.names[0].value, units(course, each)) for each in children]
    return [(name, below) if below else name for name, below in names]


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_units_are_the_authors(read, name):
    assert units(read(name)) == CHAPTERS[name]


@pytest.mark.parametrize("name", TERMS)
def test_the_terms_are_the_authors(read, name):
    assert read(name).terms == TERMS[name]


@pytest.mark.parametrize(
    "name", ["myst-index-role.md", "myst-prf.md", "quarto-crossref", "bookdown-ref-index.Rmd"]
)
def test_a_dialects_references_are_followed(read, name):
    course = read(f"dialects/{name}")
    assert course.references == {("Mirrors", "Lenses")}
    assert not re.search(r"@sec-|@ref|\\index|\{index\}|prf:", course.published)


@pytest.mark.parametrize("name", HIDDEN)
def test_nothing_hidden_is_published(read, name):
    text = read(f"hidden/{name}").published
    assert HIDDEN[name] in text
    assert not re.search("SECRET|Exam answer", text)


@pytest.mark.parametrize(
    "name", ["wrong-files/jekyll-collection", "order/myst-yml-order", "dialects/pdf-placeholder-title.pdf"]
)
def test_the_title_is_the_courses(read, name):
    assert read(name).title == "Optics"


def test_a_roster_is_not_published(read, faults):
    rows = (faults / "wrong-files/roster-beside-decks/grades.csv").read_text("utf-8").splitlines()
    assert rows[1].split(",")[0] not in read("wrong-files/roster-beside-decks").published


def test_attachments_in_an_underscored_folder_are_shown(read):
    course = read("wrong-files/obsidian-underscore-attachments")
    assert {"_attachments/lens.png", "_attachments/sheet.pdf"} <= course.files.keys()
    assert not course.warnings


def test_the_courses_folder_can_be_named(read, faults):
    top = "wrong-files/parent-folder-files"
    course = read(f"{top}/week1/slides.tex", folder=faults / top)
    assert (units(course), course.warnings) == (["Thin lens formula"], [])


def test_a_text_box_keeps_its_text_and_its_equation(read):
    page = read("dialects/pptx-equation.pptx").page("pptx-equation.html")
    assert "Light slows down in glass." in page.text_content()
    assert len(page.findall(".//math")) == 2


def test_a_short_table_in_gbk_is_read(read):
    assert read("dialects/gbk-short-csv.csv").tree() == [("力学", ["速度"]), ("能量", ["动能"])]


def test_slides_are_joined_by_their_concepts(read):
    joined = read("terms/slides-no-associations.pptx").pairs(psi.MENTIONS)
    assert {(unit, term.lower()) for unit, term in joined} == {(unit, "focal length") for unit in OPTICS}


@pytest.mark.parametrize("name", ["a.cxl", "a.mm", "a.opml", "a.ttl", "skos.rdf", "a.wpr"])
def test_a_concept_map_opens(faults, name):
    topics = topicmaps.read(faults / "concept-maps" / name).topics
    assert {"Plants", "Acid", "Wärmelehre"} & {each.value for topic in topics for each in topic.names}


def test_the_rings_of_a_concept_map_follow_its_propositions(faults):
    topic_map = topicmaps.read(faults / "concept-maps/cmap.xtm")
    holdings = [each for each in topic_map.associations if psi.CONTAINS in each.type.subject_identifiers]
    pairs = {tuple(role.player.names[0].value for role in each.roles) for each in holdings}
    assert {("Plants", "Leaves"), ("Leaves", "Light")} <= pairs
    assert len({each.type for each in topic_map.associations if each.type.names[0].value == "have"}) == 1


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("ampersand.xtm", "Write & as &amp;"),
        ("missing-include.ctm", r"templates\.ctm, which was not fetched.*beside the map"),
        ("stray-cell.xlsx", "Z1048576"),
    ],
)
def test_a_refusal_names_the_cause(faults, name, message):
    path = faults / "messages" / name
    with pytest.raises(TopicMapError, match=message):
        (courses.build if courses.is_source(path) else topicmaps.read)(path)


def test_a_missing_docs_dir_is_named(read):
    assert re.search("docs_dir .* does not exist", read("messages/mkdocs-missing-docs-dir").warnings[0])
