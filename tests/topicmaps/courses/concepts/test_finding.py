import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from topicmaps import psi
from topicmaps.courses.concepts import languages
from topicmaps.courses.concepts.collect import collect
from topicmaps.courses.outline import Evidence, Mention, Outline, Paragraph, Unit

OPTICS = {
    "1.md": """
        # Lenses

        Light travels in straight lines until it meets glass.

        The distance from a lens to its focus is called the focal length. Every lens has a focal length.

        ## Bending

        A refractive index (RI) is a measure of how much glass slows light.
        The refractive index of water is low.
    """,
    "2.md": """
        # Mirrors

        A curved mirror has a focal length too. Two focal lengths add up in a telescope.
    """,
    "3.md": """
        # Prisms

        The RI depends on the colour, so a prism spreads light. The refractive index of a prism is high.
    """,
}


@pytest.fixture
def optics(build):
    return build(OPTICS, concepts="auto")


def test_a_concept_stands_where_it_is_defined_and_opens_at_its_definition(optics):
    assert (optics.parent("focal length"), optics.parent("refractive index")) == ("Lenses", "Bending")
    assert (
        optics.excerpt("focal length") == "The distance from a lens to its focus is called the focal length."
    )
    page, _, anchor = optics.link("focal length").partition("#")
    assert "is called the focal length" in optics.page(page).get_element_by_id(anchor).text_content()


def test_inflections_and_abbreviations_are_one_concept(optics):
    assert optics.aliases("refractive index") == ["RI"]
    assert not {"RI", "focal lengths"} & set(optics.terms)
    assert {("Mirrors", "focal length"), ("Prisms", "refractive index")} <= optics.pairs(psi.MENTIONS)


def test_a_unit_builds_on_the_units_whose_concepts_it_uses_and_requires_nothing(optics):
    assert {("Mirrors", "Lenses"), ("Prisms", "Bending")} <= optics.pairs(psi.BUILDS_ON)
    [hint] = [each for each in optics.map.associations if each.scope and each.roles[0].player.id == "mirrors"]
    assert [topic.id for topic in hint.scope] == ["term-focal-length"]
    assert not optics.requires


def test_what_was_found_is_marked_and_can_be_left_out(optics, build):
    found = {
        topic.id
        for topic in optics.map.topics
        if any(psi.FOUND in t.subject_identifiers for t in topic.types)
    }
    assert {"term-focal-length", "_mentions", "_builds-on"} <= found
    assert "lenses" not in found
    marked = build(OPTICS, concepts="marked")
    assert marked.tree() == [("Lenses", ["Bending"]), "Mirrors", "Prisms"]
    assert len(marked.map.associations) == 1


def test_nothing_is_added_where_the_author_marked_enough(build):
    notes = OPTICS | {"3.md": "# Prisms\n\nA **prism** spreads light into a **spectrum**."}
    assert build(notes, concepts="auto").terms == ["prism", "spectrum"]


def test_the_authors_prerequisites_replace_the_hints(build):
    course = build(OPTICS | {"4.md": "---\nrequires: [Prisms]\n---\n# Rainbows\n\nDrops."}, concepts="auto")
    assert course.requires == {("Rainbows", "Prisms")}
    assert not course.pairs(psi.BUILDS_ON)


def test_slides_without_a_defining_sentence_are_joined_by_their_concept(build):
    slides = "## Surface tension\nIt holds a drop together.\n## Soap\nIt lowers the surface tension.\n"
    course = build(
        {"a.md": f"# Liquids\n{slides}## Insects\nThey walk on surface tension."}, "a.md", concepts="auto"
    )
    assert course.pairs(psi.MENTIONS) == {("Soap", "surface tension"), ("Insects", "surface tension")}
    assert course.excerpt("surface tension") == "Surface tension: It holds a drop together."


@pytest.mark.parametrize(
    ("definition", "use", "name"),
    [
        (
            "Diesen Abstand nennt man die Brennweite. Jede Linse hat eine Brennweite.",
            "Auch die Spiegel haben Brennweiten, und die Brennweite ist hier kurz.",
            "Brennweite",
        ),
        (
            "On appelle distance focale la distance qui sépare les deux. La distance focale est courte.",
            "Les miroirs ont aussi des distances focales, et la distance focale est longue.",
            "distance focale",
        ),
        (
            "Esta medida se llama índice de refracción. El índice de refracción del agua es bajo.",
            "Los índices de refracción de los vidrios son altos, y el índice de refracción cambia.",
            "índice de refracción",
        ),
        (
            "Эта величина называется фокусным расстоянием. У каждой линзы есть фокусное расстояние.",
            "Для зеркала нет фокусного расстояния, и о фокусном расстоянии мы не говорим.",
            "фокусное расстояние",
        ),
        ("这个比值称为折射率。水的折射率很小。", "玻璃的折射率很大，而折射率与颜色有关。", "折射率"),
    ],
)
def test_concepts_are_found_in_other_languages(build, definition, use, name):
    course = build({"1.md": f"# A\n\n{definition}", "2.md": f"# B\n\n{use}"}, concepts="auto")
    assert course.parent(name) == "A"
    assert ("B", name) in course.pairs(psi.MENTIONS)
    assert name[:4].lower() in course.excerpt(name).lower()


def test_a_russian_name_keeps_its_capitals_in_the_nominative():
    assert languages.language("ru").name(["АВЛ-дерева"]) == "АВЛ-дерево"


def test_a_language_without_lists_of_its_own_is_known_by_its_commonest_words():
    text = "Het licht gaat door een lens en is dan niet meer recht, maar dat doet de spiegel ook."
    assert languages.detect([text] * 10, "en").tag == "nl"


def test_a_list_of_links_gives_a_plain_outline_and_says_why(build):
    links = "".join(f"- [Wave optics, part {n}](https://example.org/{n})\n" for n in range(8))
    course = build({"a.md": f"# Reading\n## Videos\n{links}## Sites\n{links}"}, "a.md", concepts="auto")
    assert course.tree() == ["Videos", "Sites"]
    assert ["little more than links" in warning for warning in course.warnings] == [True]


def test_the_same_input_gives_the_same_bytes(write, tmp_path):
    script = "import sys; from topicmaps import courses as c; c.save(c.build(sys.argv[1]), sys.argv[2])"
    for seed in "12":
        command = [sys.executable, "-c", script, write(OPTICS), tmp_path / f"{seed}.xtm"]
        subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": seed})
    assert b"term-focal-length" in (tmp_path / "1.xtm").read_bytes()
    assert (tmp_path / "1.xtm").read_bytes() == (tmp_path / "2.xtm").read_bytes()


def test_on_slides_bold_type_and_names_of_people_make_no_concept_by_themselves(build):
    def deck(number):
        slides = [
            f"## Step {number}.{n}\n- Try {number}{n} **right away**\n- Ask Martin Wagner, {number}{n}\n"
            f"- The page table of process {number}{n}\n"
            for n in range(8)
        ]
        return f"# Deck {number}\n" + "".join(slides)

    notes = {f"{number}.md": deck(number) for number in (2, 3, 4)}
    course = build(notes | {"1.md": "# Page table\n\nA page table is a list of frames."}, concepts="auto")
    assert course.parent("page table") == "Page table"
    assert not {"right away", "Martin Wagner"} & set(course.terms)


def test_the_pieces_of_formulas_and_numbered_labels_are_no_concepts(build):
    def lesson(n):
        return (
            f"# Part {n}\n\nLemma {n}. The sum is called the aik = b × aik + c, where aik ≤ {n} + x.\n\n"
            f"The number {n} is called a pivot, and this is called a lemma. The pivot of a lemma is big."
        )

    assert build({f"{n}.md": lesson(n) for n in range(1, 5)}, concepts="auto").terms == ["pivot"]


def test_a_chapter_with_a_concept_in_its_title_alone_leaves_it_to_the_section_that_explains_it(build):
    chapter = (
        "# Dispersion\n## Colours\nDispersion is the spreading of light.\n## Rain\nWe see the dispersion."
    )
    course = build(OPTICS | {"4.md": chapter}, concepts="auto")
    assert course.parent("dispersion") == "Colours"
    assert course.excerpt("dispersion") == "Dispersion is the spreading of light."


def test_an_author_who_is_cited_is_no_concept(build):
    citing = (
        "# Lalonde\n\nLalonde is the first, as Lalonde (1986) and Lalonde et al. say of the focal length."
    )
    course = build(OPTICS | {"4.md": citing, "5.md": "# Trials\n\nRead Lalonde, 1986."}, concepts="auto")
    assert "focal length" in course.terms and "Lalonde" not in course.terms


def test_the_name_of_an_exercise_is_no_concept_though_it_is_in_italics(build):
    exercise = "\n\n*Swing voters.* Of 2373 people, 23% are swing voters. How many is that?"
    teaching = "\n\nWe halve the *sampling error* with more people. The sampling error remains."
    course = build(OPTICS | {"4.md": f"# Polls{teaching}{exercise}"}, concepts="auto")
    assert "sampling error" in course.terms and "swing voters" not in map(str.lower, course.terms)


WORDS = (
    "a the of is called heap B-tree ( ) DFS . : 3 - ' _ l' de Brennweite die называется куча 称为 堆 の İ ǅ"
)
SENTENCES = st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=4), max_size=25).map(" ".join)


@given(st.lists(st.tuples(SENTENCES, SENTENCES, SENTENCES), min_size=1, max_size=5))
def test_any_text_gives_concepts_that_have_a_name_and_a_home(texts):
    units = [
        Unit(title, prose=[Paragraph(text, "p-1", (stress,), (stress,)), Paragraph(f"{text} {stress}")])
        for title, text, stress in texts
    ]
    marks = [Mention(stress, units[0], Evidence.EMPHASIS, excerpt=text) for _, text, stress in texts[3:]]
    concepts = collect(Outline("A", units=units, mentions=marks), find=True, warn=print)
    assert all(term.name and term.home in units for term in concepts.terms.values())
    assert all(units.index(hint.source) < units.index(hint.unit) for hint in concepts.hints)
