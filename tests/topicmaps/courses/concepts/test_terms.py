import pytest

from topicmaps.courses.vocabulary import GLOSSARY


def test_a_term_stands_once_where_it_is_defined_and_other_sections_use_it(build):
    course = build(
        {
            "1.md": "# One\n\nWe will meet hash-tables later.",
            "2.md": "# Two\n\nFirst things first. A **hash table** (HT) maps keys. More follows.",
            "3.md": "# Three\n\nA **hash table** is fast.",
            "4.md": "# Four\n\nAn HT again.",
            "5.md": "# Five\n\n```\nhash table\n```",
        }
    )
    assert (course.terms, course.parent("hash table")) == (["hash table"], "Two")
    assert course.uses == {(user, "hash table") for user in ("One", "Three", "Four")}
    assert course.excerpt("hash table") == "A hash table (HT) maps keys."
    assert course.link("hash table") == "2.html#term-hash-table"


@pytest.mark.parametrize(
    "text",
    [
        "Do **not** do it.",
        "**Note:** it is slow.",
        "**Warning**: it is slow.",
        "This is **very important** here.",
        "It is **extremely** slow.",
        "The **l**ong format.",
        "To **quit**, press q.",
        "**A line of its own**",
        "**Back up first.** Then go on.",
        "**Cost:** one.\n\n**Cost:** two.\n\n**Cost:** three.",
    ],
)
def test_emphasis_and_labels_are_not_terms(build, text):
    assert build({"a.md": f"# A\n\n{text}"}).terms == []


@pytest.mark.parametrize(
    "entries",
    [
        "heap\n:   A tree.\n\n[trie]{#trie}\n:   Not a [heap](#heap).",
        "- **heap**: A tree.\n- **trie:** Not a [[heap]].",
        "**heap** — A tree.\n\n**trie** — Not a [[heap]].",
        "- heap: A tree.\n- trie - Not a [[heap]].",
        "## heap\n\nA tree.\n\n## trie\n\nNot a [heap](#heap).",
        "| Term | Meaning |\n|--|--|\n| heap | A tree. |\n| trie | Not a [[heap]]. |",
        "```{glossary}\nheap\n  A tree.\n\ntrie\n  Not a {term}`heap`.\n```",
    ],
)
def test_a_glossary_term_goes_where_the_course_first_uses_it(build, entries):
    course = build(
        {
            "a.md": "# A\n\nHeaps are handy.",
            "b.md": "# B\n\nA heap.",
            "glossary.md": f"# Glossary\n\n{entries}",
        }
    )
    assert course.tree() == [("A", ["heap"]), "B", ("Glossary", ["trie"])]
    assert (course.excerpt("heap"), course.uses) == ("A tree.", {("B", "heap")})
    assert course.references == {("trie", "heap")}
    assert course.link("heap", GLOSSARY).startswith("glossary.html#")
    assert not course.dead_links()


def test_definition_lists_and_unwritten_wiki_pages_are_terms(build):
    course = build(
        {
            "a.md": "# A\n\nStack\n: Last in, first out.\n\nSee [[entropy|disorder]].",
            "b.md": "# B\n[[Entropy]]",
        }
    )
    assert course.tree() == [("A", ["Stack", "entropy"]), "B"]
    assert (course.uses, course.warnings) == ({("B", "entropy")}, [])


def test_the_longest_name_counts_and_signs_tell_names_apart(build):
    first = "# A\nA **tree**, a **B-tree**, a **B+-tree** and **C++** or **C#** code."
    course = build({"a.md": first, "b.md": "# B\nUse B+-trees in C++."})
    assert len(course.terms) == 5
    assert course.uses == {("B", "B+-tree"), ("B", "C++")}


def test_recurring_headings_stay_apart_and_gather_no_associations(build):
    notes = {
        f"{n}.md": f"# C{n}\nA **t{n}x** is new.\n## Wrap-up\nWe saw t1x, t2x and t3x." for n in (1, 2, 3)
    }
    course = build(notes)
    assert [each for each in course.ids if "wrap" in each] == ["c1.wrap-up", "c2.wrap-up", "c3.wrap-up"]
    assert not course.uses


def test_an_everyday_word_does_not_become_a_hub(build):
    sections = "".join(f"## S{n}\nA file.\n" for n in range(40))
    assert len(build({"a.md": f"# A\n## First\nA **file** is data.\n{sections}"}).uses) == 8


def test_a_capital_that_only_opens_the_sentence_is_dropped(build):
    course = build({"a.md": "# A\n**Merging** joins runs. **Timsort** is built on merging.\n"})
    assert course.terms == ["merging", "Timsort"]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("It saves a **good deal** of time. A prism **splits and turns** light.", []),
        ("You need **2 or more right** answers. For **Task3** use a pen.", []),
        ("We sort by **divide and conquer**. Later, divide and conquer multiplies.", ["divide and conquer"]),
        ("我们看到，**每一束光线都会在表面改变方向**。这个比值叫做**折射率**。", ["折射率"]),
        ("Das Licht wird **stark gebrochen**, wenn die **Brennweite** kurz ist.", ["Brennweite"]),
    ],
)
def test_bold_type_that_only_stresses_words_marks_no_term(build, text, terms):
    assert build({"a.md": f"# A\n\n{text}"}).terms == terms


def test_an_index_entry_opens_at_its_word_and_not_where_the_entry_stands(build):
    body = "Lists can change, and that has a price.\\index{aliasing}\n\nTwo names for one list are aliasing."
    course = build(
        {"a.tex": f"\\documentclass{{article}}\\begin{{document}}\\section{{Lists}}{body}\\end{{document}}"}
    )
    assert course.excerpt("aliasing") == "Two names for one list are aliasing."
    page, _, anchor = course.link("aliasing").partition("#")
    assert "aliasing" in course.page(page).get_element_by_id(anchor).text_content()


def test_a_translation_in_brackets_stays_in_the_id_that_it_was_released_with(build):
    course = build({"a.md": "# 光学\n\n## 透镜\n\n透镜有一个**焦距（focal length）**，很重要。"})
    assert course.topic("焦距").id == "term-焦距-focal-length"
