import pytest

from topicmaps import TopicMapError

ABC = {f"{letter}.md": f"# {letter.upper()}\n\nAbout {letter}.\n" for letter in "abc"}


def inside(prefix, files):
    return {f"{prefix}/{name}": text for name, text in files.items()}


def test_a_single_note_gives_its_title_to_the_course_and_its_headings_to_the_disc(build):
    course = build(
        {"n.md": "# Optics\n\nOn light.\n\n## Lenses\n\n#### Focus\n\n### Power\n\n## Mirrors\n"}, "n.md"
    )
    assert course.title == "Optics"
    assert course.tree() == [("Lenses", ["Focus", "Power"]), "Mirrors"]
    assert course.link("Focus") == "n.html#focus"


def test_several_top_headings_in_a_single_note_are_chapters(build):
    course = build({"wave-optics.md": "# One\n\n## Sub\n\n# Two\n"}, "wave-optics.md")
    assert (course.title, course.tree()) == ("Wave optics", [("One", ["Sub"]), "Two"])


def test_files_come_in_natural_order_and_folders_hold_their_notes(build):
    files = {"week10.md": "Ten.", "week2.md": "Two.", "week3/README.md": "# Three", "week3/lab.md": "# Lab"}
    assert build(files).tree() == ["Week2", ("Three", ["Lab"]), "Week10"]


def test_housekeeping_drafts_and_code_are_not_content(build):
    chores = ["LICENSE.md", "CONTRIBUTING.md", "CODE_OF_CONDUCT.md", ".github/x.md", "node_modules/x/y.md"]
    course = build(
        {
            **dict.fromkeys(chores, "# Chore"),
            "README.md": "# My course\n\nWhat it is about.",
            "a.md": "# A\n\n```sh\n# comment\nA **bold** [[link]]\n```\n\n    # indented\n\n`[[code]]`",
            "b.md": "---\ndraft: true\n---\n# Draft",
            "security.md": "# Security",
        }
    )
    assert (course.title, course.tree()) == ("My course", ["A", "Security"])
    assert "b.html" not in course.files


@pytest.mark.parametrize(
    ("files", "tree", "address"),
    [
        (
            {
                "book.toml": '[book]\ntitle = "T"',
                "src/SUMMARY.md": (
                    "# Summary\n\n[C](c.md)\n\n# Part\n\n- [B](b.md)\n  - [A](./a.md)\n- [Later]()"
                ),
                **inside("src", ABC),
            },
            ["C", ("Part", [("B", ["A"])])],
            "b.html",
        ),
        (
            {
                "mkdocs.yml": (
                    "site_name: T\nx: !!python/name:os.system\nnav:\n- c.md\n- Part:\n  - B: b.md\n  - a.md"
                ),
                **inside("docs", ABC),
            },
            ["C", ("Part", ["B", "A"])],
            "b/",
        ),
        (
            {"config.yaml": "title: T\nepisodes:\n- c.md\n- b.md", **inside("episodes", ABC)},
            ["C", "B"],
            "b.html",
        ),
        ({"_config.yml": "title: T", **inside("_episodes", ABC)}, ["A", "B", "C"], "b/"),
        (
            {
                "_quarto.yml": "book:\n title: T\n chapters:\n - c.md\n - part: Part\n   chapters: [b.md]",
                **ABC,
            },
            ["C", ("Part", ["B"])],
            "b.html",
        ),
        (
            {"_config.yml": "title: T", "_toc.yml": "chapters:\n- file: c\n  sections:\n  - file: b", **ABC},
            [("C", ["B"])],
            "b.html",
        ),
    ],
    ids=["mdBook", "MkDocs", "Workbench", "Jekyll lesson", "Quarto", "Jupyter Book"],
)
def test_a_table_of_contents_gives_the_order_and_the_published_addresses(build, files, tree, address):
    course = build(files, base_url="https://example.org/course")
    assert (course.title, course.tree(), course.warnings) == ("T", tree, [])
    assert course.link("B") == f"https://example.org/course/{address}"
    assert not course.files


def test_on_the_published_site_a_term_opens_its_section(build):
    course = build({"a.md": "# A\n\n## Über Heaps\n\nA **heap** is a tree."}, base_url="https://example.org/")
    assert course.link("heap") == "https://example.org/a.html#%C3%BCber-heaps"


def test_a_listed_file_that_is_missing_is_a_warning_with_its_line(build):
    course = build({"SUMMARY.md": "- [A](a.md)\n- [Gone](gone.md)\n- [B](b.md)", **ABC})
    [warning] = course.map.warnings
    assert (course.tree(), warning.line) == (["A", "B"], 2)
    assert "gone.md" in warning.message


def test_links_are_cross_references_and_work_between_the_pages(build):
    course = build(
        {
            "a.md": "# A\n\n## Here\n\n[one](sub/b%20c.md#far-away), [[D]], [[b c#Far away|two]] ![](p.png)",
            "sub/b c.md": "# B\n\n## Far away\n\n[back home, as published](../a.html#own)\n\n[Next](../d.md)",
            "d.md": "# D\n\n[x](a.md#here) ![[p.png]] [data](data.csv)",
            "p.png": b"png",
            "data.csv": "1",
        }
    )
    assert course.references == {("Here", "Far away"), ("Here", "D"), ("Far away", "A"), ("D", "Here")}
    assert course.page("a.html").xpath(".//a/@href")[0] == "sub/b%20c.html#far-away"
    assert {"p.png", "data.csv"} <= course.files.keys()
    assert (course.dead_links(), course.warnings) == (set(), [])


def test_a_broken_link_is_reported_and_left_as_text(build):
    course = build({**ABC, "a.md": "---\ntitle: A\n---\n\nSee\n\n[this](gone.md) and ![a cat](cat.png)."})
    assert [warning.line for warning in course.map.warnings] == [7, 7]
    assert "this and a cat" in course.page("a.html").text_content()
    assert not course.dead_links()


@pytest.mark.parametrize(
    "written", ["[a, B]", "a.md, b", "\n  - ./a.md\n  - '[[B]]'", "\n  - [[a]]\n  - [[b]]", "A; B"]
)
def test_prerequisites_are_named_by_file_title_or_wiki_link(build, written):
    course = build({**ABC, "c.md": f"---\nrequires: {written}\n---\n# C"})
    assert (course.requires, course.warnings) == ({("C", "A"), ("C", "B")}, [])


def test_a_prerequisite_may_be_a_heading_or_a_term(build):
    course = build(
        {
            "a.md": "# A\n## Sets, maps\nA **heap** is a tree.",
            "b.md": "---\nrequires:\n- Sets, maps\n- heaps\n---\n# B",
        }
    )
    assert course.requires == {("B", "Sets, maps"), ("B", "heap")}


def test_an_unknown_prerequisite_is_reported_with_the_nearest_name(build):
    course = build({"a.md": "# Recursion", "b.md": "---\ntitle: B\nrequires:\n  - Recursoin\n---\n"})
    [warning] = course.map.warnings
    assert (warning.line, warning.file[-4:]) == (4, "b.md")
    assert 'nearest name is "Recursion"' in warning.message


def test_faulty_front_matter_is_reported_and_still_read(build):
    course = build({**ABC, "c.md": "---\ntitle: Trees: a start\nrequires: a\n---\nText."})
    assert course.requires == {("Trees: a start", "A")}
    assert [warning.line for warning in course.map.warnings] == [2]


def test_a_titled_box_is_a_leaf_and_its_solution_is_folded_away(build):
    note = """
        # A
        ## Loops
        ::::: challenge
        ## Count to ten
        Try it.
        ::: solution
        ## Solution
        Like so.
        :::::::::
        :::
        A **counter** is a variable.
        """
    course = build({**ABC, "a.md": note})
    assert course.tree()[0] == ("A", [("Loops", ["counter", "Count to ten"])])
    assert course.excerpt("Count to ten") == "Try it."
    assert course.page("a.html").xpath(".//details/summary/text()") == ["Solution"]


def test_titles_are_plain_text_and_formulas_are_mathml(build):
    course = build({"a.md": "# T\n## The `ls` *tool* & $x^2$ {#ls}\n\nIt costs $5 or $6.\n\n$$a<b$$\n## Z"})
    assert course.link("The ls tool & x²") == "a.html#ls"
    assert course.excerpt("The ls tool & x²").startswith("It costs $5 or $6.")
    assert [each.text_content() for each in course.page("a.html").iter("math")] == ["x2", "a<b"]


def test_includes_are_filled_in_and_a_missing_one_is_a_warning(build):
    note = (
        "# A\n```py\n{{#include x.py:2}}\n{{#include x.py:core}}\n```\n{{#include gone.md}}"
        "\n{{#include a.md}}"
    )
    course = build({"a.md": note, "x.py": "one\ntwo\n# ANCHOR: core\nthree\n# ANCHOR_END: core\n"})
    assert course.page("a.html").find("pre").text_content().split() == ["two", "three"]
    assert [warning.line for warning in course.map.warnings] == [6, 7]


def test_nothing_outside_the_folder_or_hidden_in_it_is_published(build, folder):
    for name in ("secret.md", "secret.png"):
        (folder.parent / name).write_text("# Classified")
    (folder / "link.md").symlink_to(folder.parent / "secret.md")
    note = f"# A\n[x](../secret.md) [y]({folder.parent}/secret.md) ![](../secret.png) [z](.env) [[link]]\n"
    course = build({"a.md": note + "{{#include ../secret.md}}", ".env": "Classified"})
    assert list(course.files) == ["a.html"]
    assert b"Classified" not in course.files["a.html"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_the_encoding_and_line_ends_make_no_difference(build, encoding):
    text = "---\r\ntitle: Größen\r\n---\r\n## Café\r\n## Naïve\r\n"
    course = build({"a.md": text.encode(encoding)})
    assert (course.title, course.tree()) == ("Größen", ["Café", "Naïve"])


def test_an_empty_note_is_refused(build):
    with pytest.raises(TopicMapError, match="no notes with any text"):
        build({"a.md": ""}, "a.md")


def test_boxes_of_every_dialect_are_titled_and_stay_out_of_the_excerpt(build):
    note = """
        # A
        !!! warning "One"
            Boxed.

        === "Two"
            Boxed.

        > [!tip] Three
        > Boxed.

        :::note Four
        Boxed.
        :::

        Running text.[^1]

        [^1]: A footnote.
        """
    course = build({**ABC, "a.md": note})
    assert course.page("a.html").xpath(".//*[@class='title']/text()") == ["One", "Two", "Three", "Four"]
    assert course.excerpt("A") == "Running text."


def test_an_obsidian_vault_reads_as_it_does_in_obsidian(build):
    course = build(
        {
            ".obsidian/templates.json": '{"folder": "Forms"}',
            "Forms/Lecture.md": "# {{title}}",
            "Sketch.excalidraw.md": "# Excalidraw Data",
            "Untitled.md": "",
            "Cells.md": """
                #lecture #week/1

                A cell %%Private%% is ==small==, `a %% b %% c`. ^size

                # Nucleus
                - [x] Read
                > [!question]- Where is it?
                > Inside.

                # Membrane
                %%Private

                too%%
                """,
            "Energy.md": "See [[Cells#^size]].",
        }
    )
    assert course.tree() == [("Cells", ["Nucleus", "Membrane"]), "Energy"]
    assert course.excerpt("Cells") == "A cell is small, a %% b %% c."
    assert (course.excerpt("Nucleus"), course.excerpt("Energy")) == ("☑ Read", "See Cells.")
    assert course.page("Cells.html").findtext(".//details/summary") == "Where is it?"
    assert course.page("Energy.html").find(".//a").get("href") == "Cells.html#size"
    assert b"Private" not in course.files["Cells.html"]
    assert not course.dead_links()


def test_percent_signs_in_code_are_no_comment(build):
    course = build({"a.md": "# A\n\n5 %% 2 or 7 %% 3\n\n```\n%% Setup\nx = 1\n%%\n```\n"})
    assert course.excerpt("A") == "5 %% 2 or 7 %% 3"
    assert "%% Setup\nx = 1" in course.page("a.html").text_content()


def test_an_excerpt_prefers_running_text_to_a_box_and_never_shows_a_solution(build):
    text = "# A\n## B\n> Aside\n\nText.\n\n::: challenge\n## C\n- Ask\n\n::: solution\nTell\n:::\n:::\n"
    course = build({"a.md": text})
    assert (course.excerpt("B"), course.excerpt("C")) == ("Text.", "Ask")
