import re

import pytest

RAW = re.compile(r"[{}]|:::|```|\\[a-z@]|@\w|<\w|!!!|\]\(")


def text_of(course, page):
    return " ".join(course.page(page).text_content().split())


def test_myst_has_targets_roles_boxes_and_figures(build):
    course = build(
        {
            "a.md": """
                ---
                myst:
                  substitutions: {unit: dioptre}
                ---
                (optics)=
                # Lenses

                ```{figure} lens.png
                ---
                width: 50%
                name: fig-lens
                ---
                A thin lens.
                ```

                ## {index}`Power <single: power; optical>`

                One {{ unit }}:

                $$
                D = 1/f
                $$ (eq-d)

                :::{prf:definition} Focal length
                :label: def-f

                Where rays meet.
                :::

                ```{index} single: aperture
                ```
                ## Stops

                ```{glossary}
                stop
                  A ring that limits the light.
                ```
                """,
            "b.md": """
                # Mirrors

                See {ref}`optics`, {numref}`Fig. %s <fig-lens>`, {eq}`eq-d`, {prf:ref}`def-f`, {doc}`a`,
                [](a.md#stops) and {term}`stops <stop>`.

                ```{list-table} Kinds
                :header-rows: 1
                * - Kind
                  - Image
                * - Flat
                  - Virtual
                ```
                """,
            "lens.png": b"png",
        }
    )
    assert course.tree() == [
        ("Lenses", [("Power", ["Focal length", "power, optical"]), ("Stops", ["stop", "aperture"])]),
        "Mirrors",
    ]
    assert course.excerpt("Mirrors") == "See Lenses, Fig. 1, (1), Definition 1, Lenses, Stops and stops."
    assert course.references == {("Mirrors", "Lenses"), ("Mirrors", "Power"), ("Mirrors", "Stops")}
    assert ("Mirrors", "stop") in course.uses
    assert "One dioptre" in text_of(course, "a.html")
    assert [each.text_content() for each in course.page("b.html").iter("th")] == ["Kind", "Image"]
    assert not RAW.search(text_of(course, "a.html") + text_of(course, "b.html"))
    assert (course.warnings, course.dead_links()) == ([], set())


def test_a_gated_solution_is_folded_with_all_that_it_holds(build):
    note = "# A\n```{solution-start} x\n```\nFirst.\n\n## Inside\n```{solution-end}\n```\nAfter."
    course = build({"a.md": note})
    assert "Inside" in course.page("a.html").find(".//details").text_content()
    assert (course.tree(), course.excerpt("A")) == (["A"], "After.")


def test_a_box_ends_even_if_indented_code_in_it_does_not(build):
    course = build({"a.qmd": "# A\n::: callout\n## B\n\n    ```r\n:::\n\n## C\n```\n:::\n```"})
    assert course.tree() == ["B", "C"]


def test_a_label_goes_before_a_heading_that_reads_the_same(build):
    course = build({"a.md": "# A\n## Waves\n## Use\n{ref}`waves`", "b.md": "(waves)=\n# Light"})
    assert course.references == {("Use", "Light")}


def test_bookdown_has_references_index_entries_theorems_and_children(build):
    course = build(
        {
            "a.Rmd": r"""
                ---
                title: Optics
                ---
                # (PART) Basics {-}

                # Lenses {#lens .unnumbered}
                \index{focal length}\index{lens!thin@\texttt{thin}}

                (ref:cap) A *thin* lens.

                ```{r ray, echo=FALSE, fig.cap="(ref:cap)"}
                knitr::include_graphics("ray.png")
                ```

                ```{theorem, snell, name="Snell"}
                Sines keep their ratio.
                ```

                ```{r child="_more.Rmd"}
                ```

                # (APPENDIX) Appendix {-}

                # Mirrors

                See \@ref(lens), Figure \@ref(fig:ray), Theorem \@ref(thm:snell),
                [Prisms] and [other] [@hecht].
                """,
            "_more.Rmd": "## Prisms\n\nThey split light.",
            "ray.png": b"png",
        },
        "a.Rmd",
    )
    assert course.tree() == [
        ("Basics", [("Lenses", ["focal length", "thin lens", "Prisms"])]),
        ("Appendix", ["Mirrors"]),
    ]
    assert course.excerpt("Mirrors").startswith("See Lenses, Figure 1, Theorem 1, Prisms and [other]")
    assert course.references == {("Mirrors", "Lenses"), ("Mirrors", "Prisms")}
    assert "Figure 1. A thin lens. Theorem 1 (Snell)" in text_of(course, "a.html").replace(".T", ". T")
    assert "ray.png" in course.files
    assert not RAW.search(text_of(course, "a.html"))


def test_quarto_has_cross_references_callouts_tabs_variables_and_macros(build):
    course = build(
        {
            "_quarto.yml": "book:\n  title: Optics\n  chapters: [a.qmd, b.qmd]",
            "_variables.yml": "room: {name: B12}",
            "a.qmd": r"""
                # Lenses {#sec-lenses}

                ::: {.hidden}
                $$\newcommand{\power}[1]{1/#1}$$
                :::

                In {{< var room.name >}} we find $\power{f}$.

                $$
                D = 1
                $$ {#eq-d}

                ![A lens](a.png){#fig-lens width=50%}

                | a |
                |---|
                | 1 |
                : Data {#tbl-data}

                ::: {.callout-tip title="Try it" collapse="true"}
                Look.
                :::

                ::: panel-tabset
                ## R
                One.
                :::

                ::: {#def-focus}
                The **focus** is a point.
                :::
                """,
            "b.qmd": "# Mirrors\n\nAs in @sec-lenses, @fig-lens, [-@eq-d], @tbl-data, @def-focus; "
            "me@sec-a.org.",
            "a.png": b"png",
        }
    )
    assert course.tree() == [("Lenses", ["focus"]), "Mirrors"]
    assert course.excerpt("Lenses").startswith("In B12 we find 1/f.")
    assert course.excerpt("Mirrors") == "As in Lenses, Figure 1, 1, Table 1, Definition 1; me@sec-a.org."
    assert course.references == {("Mirrors", "Lenses")}
    assert course.page("a.html").findtext(".//summary") == "Try it"
    assert not RAW.search(text_of(course, "a.html"))


def test_mkdocs_has_folded_boxes_snippets_and_attribute_lists(build):
    course = build(
        {
            "mkdocs.yml": "site_name: T\nplugins: [macros]\nextra: {year: 2030}",
            "code/a.py": "one\n# --8<-- [start:b]\ntwo\nthree\n# --8<-- [end:b]",
            "docs/a.md": """
                # A :material-eye: { #top data-toc-label="A" }

                In {{ year }} press ++ctrl+c++ and [go](b.md){ .md-button }.

                ??? question "Why?"
                    === "Python"
                        ```python title="a.py"
                        --8<-- "code/a.py:b"
                        ```

                <div class="grid" markdown>
                **Inside** a grid.
                </div>

                /// note | Slashes
                Text.
                ///
                """,
            "docs/b.md": "#B\n\n##Tight",
        }
    )
    assert course.excerpt("A").startswith("In 2030 press Ctrl+C and go.")
    assert course.tree()[1] == ("B", ["Tight"])
    assert course.page("a.html").find(".//details//pre").text_content() == "two\nthree\n"
    assert not re.search(r"[{}*]|///", text_of(course, "a.html"))


def test_jekyll_has_variables_includes_loops_and_kramdown(build):
    course = build(
        {
            "_config.yml": "title: T\nbaseurl: /optics\nroom: B12",
            "_data/staff.yml": "- name: Ada\n- name: Bo",
            "_includes/note.html": "<div>\n    <p>Mind {{ include.what }}.</p>\n</div>",
            "a.md": """
                ---
                title: A
                ---
                * TOC
                {:toc}

                In {{ site.room }}: {% for each in site.data.staff %}{{ each.name }} {% endfor %}
                [go]({{ site.baseurl }}/b/)
                [on]({{ '/second/' | relative_url }}){:target="_blank"} {% raw %}{{ page.title }}{% endraw %}

                {% include note.html what="the step" %}

                {% highlight python %}
                x = 1
                {% endhighlight %}

                > ## Solution
                > Two.
                {: .solution}
                """,
            "b.md": "---\ntitle: B\npermalink: /second/\n---\nText.",
        }
    )
    assert course.excerpt("A").startswith("In B12: Ada Bo go on {{ page.title }}")
    assert course.page("a.html").xpath(".//a/@href") == ["b.html", "b.html"]
    assert text_of(course, "a.html").endswith("Mind the step. x = 1 Solution Two.")
    assert (course.page("a.html").findtext(".//summary"), course.warnings) == ("Solution", [])


def test_a_link_finds_a_file_of_a_jekyll_collection(build):
    files = {"_config.yml": "collections: {labs: {output: true}}", "_labs/a.c": "", "b.md": "# B"}
    course = build({**files, "_labs/a.md": "---\ntitle: A\n---\n[code](/labs/a.c)"})
    assert (course.warnings, any(name.endswith("a.c") for name in course.files)) == ([], True)


def test_hugo_has_shortcodes_and_references(build):
    course = build(
        {
            "hugo.toml": 'title = "T"\n[params]\ntool = "git"',
            "content/a.md": """
                +++
                title = "A"
                +++
                Use {{< param tool >}}, as [there]({{< relref "b.md#deep" >}}) and {{</* so */>}}.

                {{% notice style="tip" title="Mind" %}}
                Boxed *text*.
                {{% /notice %}}

                {{< figure src="/a.png" caption="A lens" >}} {{< youtube abc >}} {{< unknown >}}
                """,
            "content/b.md": "# B\n## Deep",
            "static/a.png": b"png",
        }
    )
    assert course.excerpt("A").startswith("Use git, as there and {{< so >}}.")
    assert course.references == {("A", "Deep")}
    assert course.page("a.html" if "a.html" in course.files else "content/a.html").xpath(".//em/text()") == [
        "text"
    ]
    assert (course.warnings, course.dead_links()) == ([], set())


def test_mdx_has_components_and_partials(build):
    note = """
        import Tabs from '@theme/Tabs';
        import More from './_more.mdx';

        # A \\{#top}

        :::tip[Mind *this*]
        A `List<String>`.
        :::

        <Tabs>
          <TabItem value="j" label="Java" default>

            ```java
            int x;
            ```

          </TabItem>
        </Tabs>

        <img src={require('./a.png').default} />

        <More />
        <DocCardList items={[{a: 1}]} />
        """
    course = build({"a.mdx": note, "_more.mdx": "## More", "a.png": b"png"}, "a.mdx")
    assert text_of(course, "a.html").replace(" ", "") == "AMindthisAList<String>.Javaintx;More"
    assert (course.title, course.tree(), "a.png" in course.files) == ("A", ["More"], True)


def test_each_deck_is_a_unit_and_a_continued_slide_stands_once(build):
    def deck(*slides):
        return "---\nmarp: true\n---\n" + "\n\n---\n\n".join(slides)

    course = build(
        {
            "a.md": deck("# Lenses\n## Week one", "# Thin\n### Detail", "# Thin (2)\nMore.\n---\n# Thick"),
            "b.md": deck("# Mirrors", "# Flat\n![bg left:40%](gone.png)"),
        }
    )
    assert course.tree() == [("Lenses", ["Thin", "Thick"]), ("Mirrors", ["Flat"])]
    assert "40%" not in text_of(course, "b.html")


def test_a_slidev_slide_shows_one_region_of_a_file(build):
    deck = "---\nmdc: true\n---\n# A <carbon:edit />\n\n---\n\n# B\n\n<<< @/a.js#part {1}\n"
    course = build({"a.md": deck, "a.js": "one\n// #region part\ntwo\n// #endregion\nthree"}, "a.md")
    assert (course.title, course.page("a.html").find(".//pre").text_content()) == ("A", "two\n")


def test_obsidian_finds_attachments_in_a_folder_with_an_underscore(build):
    files = {".obsidian/app.json": "{}", "_files/a.png": b"png", "_files/b.txt": "b", "B.md": "# B"}
    course = build({**files, "A.md": "# A\n\n![[a.png]] [[b.txt]]\n\n> [!note] On $x$ and *y*\n> Text."})
    assert {"_files/a.png", "_files/b.txt"} <= course.files.keys()
    assert course.page("A.html").find_class("title")[0].text_content() == "On x and y"
    assert (course.warnings, course.terms) == ([], [])


@pytest.mark.parametrize("marks", [("$$", "$$"), (r"\[", r"\]")])
def test_a_formulas_lines_are_no_list(build, marks):
    page = build({"a.md": f"# A\nSo\n{marks[0]}\na\n- b\n{marks[1]}\nholds."}).page("a.html")
    assert ([each.text_content() for each in page.iter("math")], page.find(".//li")) == (["a−b"], None)


@pytest.mark.parametrize(
    "table",
    [
        "Kind   Image\n-----  -----\nFlat   Not real",
        "------------\nKind   Image\n-----  -----\nFlat   Not\n       real\n------------",
        "+------+-------+\n| Kind | Image |\n+======+=======+\n| Flat | Not   |\n|      | real  |\n"
        "+------+-------+",
    ],
    ids=["simple", "multiline", "grid"],
)
def test_pandocs_tables_are_tables(build, table):
    course = build({"a.qmd": f"# A\n\n{table}\n\n: Mirrors {{#tbl-m}}\n\nSee @tbl-m."})
    assert course.page("a.html").xpath(".//th/text() | .//td/text()") == ["Kind", "Image", "Flat", "Not real"]
    assert (course.tree(), course.excerpt("A")) == (["A"], "See Table 1.")


def test_bold_type_pairs_up_beside_full_width_punctuation(build):
    course = build({"a.md": "# 力学\n\n这个量叫做**动量（momentum）**的大小。我们称**「冲量」**为积分。"})
    assert (course.terms, course.aliases("动量")) == (["动量", "冲量"], ["momentum"])


@pytest.mark.parametrize(
    "text",
    [
        r"$\def\a{\a\a}\a$",
        "::: a\n" * 200 + "x\n" + ":::\n" * 200,
        "{% if a %}" * 500,
        "{{< a >}}" * 300 + "{{< /a >}}",
        "```{include} a.md\n```",
        "\ufdd07\ufdd1",
    ],
    ids=["macro", "divisions", "conditions", "shortcodes", "include", "reserved characters"],
)
def test_what_never_ends_costs_only_itself(build, text):
    assert build({"a.md": f"# A\n\nText.\n\n{text}"}).excerpt("A").startswith("Text.")


def test_one_of_mysts_substitutions_may_use_another(build):
    settings = """
        parse:
          myst_substitutions:
            task: "Task NAME (STARS)"
            hard: '{{ task | replace("STARS", "hard") }}'
            loop: "{{ loop }}{{ loop }}"
    """
    files = {"_config.yml": settings, "_toc.yml": "root: a\nchapters:\n- file: b\n- file: c", "a.md": "# A"}
    course = build(
        {**files, "b.md": '# B\n\n{{ hard | replace("NAME", "one") }}', "c.md": "# C\n\n{{ loop }}"}
    )
    assert course.excerpt("B") == "Task one (hard)"


def test_a_heading_may_be_unnumbered_and_labelled_without_a_space_between(build):
    course = build({"a.Rmd": "# Overview {-#start}\n\nText.", "b.Rmd": "# B\n\n[Rays](#start)"})
    assert (course.tree(), course.references) == (["Overview", "B"], {("B", "Overview")})


def test_r_code_that_writes_a_heading_for_the_web_gives_that_heading(build):
    course = build({"a.Rmd": "# A\n\n`r if (knitr:::is_html_output()) '\n## Sources {-}\n'`", "b.Rmd": "# B"})
    assert (course.tree(), "knitr" in course.published) == ([("A", ["Sources"]), "B"], False)


def test_the_tags_of_an_mdbooks_own_preprocessor_are_not_shown(build):
    files = {"book.toml": "[book]", "src/SUMMARY.md": "- [A](a.md)\n- [B](b.md)", "src/b.md": "# B"}
    assert "outline" not in build({**files, "src/a.md": "# A\n\n{{%segment outline}}"}).published


def test_a_headings_label_with_a_stray_space_is_not_shown(build):
    assert build({"a.md": "# Lenses\n\n## Focus {# lens-focus}\n\n## Power"}, "a.md").tree() == [
        "Focus",
        "Power",
    ]


def test_a_heading_may_name_an_element(build):
    text = "# HTML\n\n## The <a> element\n\n## <video>, <img>\n\n## <center>Forms\n\n## <a>Lists</a> `<ul>`"
    assert build({"a.md": text}, "a.md").tree() == [
        "The <a> element",
        "<video>, <img>",
        "Forms",
        "Lists <ul>",
    ]


def test_the_lines_for_an_mdbooks_own_preprocessor_are_not_shown(build):
    text = "r[lens.intro]\n# Lenses\n\nr[lens.thin]\nThey bend light.\n\n{{ lens-table }}\n\n```\nr[0]\n```"
    course = build({"book.toml": "[book]", "src/SUMMARY.md": "- [Lenses](a.md)", "src/a.md": text})
    assert text_of(course, "a.html").endswith("Lenses They bend light. r[0]")
    assert "lens.intro" not in text_of(course, "a.html")


def test_of_text_that_r_writes_for_one_format_that_for_the_web_is_shown(build):
    text = "# Rays\n\n`r if (knitr:::is_html_output()) '\nA <b id=\"x\">web</b> page.\n'`\n\n"
    text += "`r if (!knitr:::is_html_output()) '\nA printed page.\n'`\n\nEnd."
    assert text_of(build({"a.Rmd": text}), "a.html").endswith("Rays A web page. End.")


def test_an_element_that_a_heading_names_is_not_in_its_id(build):
    assert "pointers.rc" in build({"a.md": "# Pointers\n\n## Rc<T>", "b.md": "# Traits"}).ids
