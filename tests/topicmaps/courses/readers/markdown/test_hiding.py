"""In every note here, what is hidden says SECRET, and what is not says Shown."""

import pytest

QUARTO = {"_quarto.yml": "project:\n  type: book\n"}
JEKYLL = {"_config.yml": "title: T\nsolutions: false\nterm: Spring\n"}
HIDDEN = {
    "HTML comment": ("a.md", "Shown <!-- SECRET\n\n## SECRET\n\n```\nSECRET\n```\n--> text"),
    "comment without an end": ("a.md", "Shown\n\n<!-- SECRET\n\nSECRET"),
    "comment around an include": ("a.md", "Shown\n\n<!-- {{#include key.txt}} -->"),
    "link as a comment": ("a.md", "Shown\n[//]: # (SECRET)"),
    "hidden elements": (
        "a.md",
        'Shown\n\n<div hidden>\n\n## SECRET\n\n</div>\n<p style="display:none">SECRET</p>',
    ),
    "Liquid comment": (
        "a.md",
        "Shown\n{% comment %}\nSECRET {% comment %}x{% endcomment %} SECRET\n"
        "{%- endcomment -%}{% # SECRET %}",
    ),
    "Liquid condition": (
        "a.md",
        "{% if page.key %}SECRET{% else %}Shown{% endif %}{% if false %}SECRET{% endif %}",
    ),
    "Liquid capture": ("a.md", "{% capture key %}SECRET{% endcapture %}Shown"),
    "Jinja comment": ("a.md", "Shown {# SECRET #}"),
    "kramdown": (
        "a.md",
        "{::comment}\nSECRET\n{:/comment}\n\nSECRET\n{: .d-none }\n\n{: .hidden }\nSECRET\n\nShown",
    ),
    "MyST comment": ("a.md", "(x)=\nShown\n% SECRET\n\n```{note}\n%SECRET\n```"),
    "MyST only": ("a.md", "```{only} instructor\nSECRET\n```\n\n```{only} html and not latex\nShown\n```"),
    "MyST cells": (
        "a.md",
        "```{code-cell} python\n:tags: [remove-cell]\nSECRET\n```\n```{code-cell}\n---\ntags:\n"
        "- remove-input\n---\n"
        'SECRET\n```\n+++ {"tags": ["remove-cell"]}\nSECRET\n\n+++\nShown',
    ),
    "MyST solutions": (
        "a.md",
        "```{solution} x\n:hidden:\nSECRET\n```\n```{solution-start} x\n:hidden:\n```\nSECRET\n"
        "```{solution-end}\n```\n"
        "```{todo}\nSECRET\n```\nShown",
    ),
    "jupytext": (
        "a.md",
        '<!-- #region tags=["remove-cell"] -->\nSECRET\n<!-- #endregion -->\n\nShown',
    ),
    "MDX": (
        "a.mdx",
        "{/* SECRET\n\n## SECRET */}\n\n<div style={{display: 'none'}}>SECRET</div>\n\n"
        "{false && <p>SECRET</p>}\n\n"
        "export const key = 'SECRET';\n\nShown",
    ),
    "Hugo": (
        "a.md",
        "{{< comment >}}\nSECRET\n{{< /comment >}}\n{{/* SECRET */}}\n"
        "{{% speaker_note %}}SECRET{{% /speaker_note %}}Shown",
    ),
    "Quarto's conditions": (
        "a.qmd",
        "::: {.content-hidden}\n::: {.callout-note}\nSECRET\n:::\n</div>\n\nSECRET\n:::\n\n"
        '::: {.content-visible when-profile="solutions"}\nSECRET\n:::\n\n'
        '::: {.content-visible when-format="pdf"}\nSECRET\n:::\n\n'
        '::: {.content-hidden unless-meta="answers"}\nSECRET\n:::\n\n'
        '::: {.content-hidden when-format="pdf"}\nShown [SECRET [x]]{.content-hidden}\n:::',
    ),
    "hidden section": ("a.qmd", '## SECRET {visibility="hidden"}\n\nSECRET\n\n### SECRET\n\n## B\n\nShown'),
    "footnote of hidden text": ("a.md", "<div hidden>\n\nx[^1]\n\n</div>\n\nShown\n\n[^1]: SECRET"),
    "speaker and instructor": (
        "a.md",
        "::: notes\nSECRET\n:::\n\n:::::: instructor\n## SECRET\n::::::\n\nShown",
    ),
    "chunk options": (
        "a.Rmd",
        "```{r a, include=FALSE}\nSECRET\n```\n```{r, fig.cap='`x`, y', echo = F}\nSECRET\n```\n"
        "```{python}\n#| echo: false\nSECRET\n```\n```{asis, echo=FALSE}\nSECRET\n```\n"
        "```{r, echo=-1}\nf(1,\n  SECRET)\nShown\n```\n`r if (key) 'SECRET'`",
    ),
    "chunk defaults": (
        "a.Rmd",
        "```{r}\nknitr::opts_chunk$set(\n  fig.dim = c(1, 2),\n  echo = FALSE)\n```\n```{r}\nSECRET\n```\n"
        "```{r echo=TRUE}\nShown\n```",
    ),
    "fence below HTML": ("a.qmd", "<p>Shown</p>\n::: notes\nSECRET\n:::\n<br>\n```{r echo=F}\nSECRET\n```"),
    "indented fences": (
        "a.qmd",
        "Shown\n\n    ```{r echo=F}\n    SECRET\n    ```\n\n    ::: notes\n    SECRET\n    :::",
    ),
    "half a code block": ("a.md", "<!--\n```\nSECRET\n-->\n\nShown <!-- SECRET\n\nSECRET -->"),
    "Obsidian outside a vault": ("a.md", "Shown %%SECRET too%%"),
    "style sheet": ("a.md", '<style>.key, p.x {display: none}</style>\n\n<p class="key">SECRET</p>\n\nShown'),
    "mdBook's lines": ("a.md", "```python,hidelines=!!!\n!!!SECRET\nShown\n```"),
}
DECKS = {
    "Marp": "---\nmarp: true\n---\n# A\n\n<!--\nSECRET\n-->\n\n---\n\n# B\n\nNote: Shown",
    "reveal.js": (
        "---\nrevealOptions: {}\n---\n# A\n\nNote: SECRET\n\nSECRET\n\n---\n\n"
        '<!-- .slide: data-visibility="hidden" -->\n# SECRET\n\n---\n\n# B\n\nShown\n'
        '<aside class="notes">SECRET</aside>'
    ),
    "remark": "class: center\n\n# A\n\n???\n\nSECRET\n\n---\nexclude: true\n\n# SECRET\n\n---\n\n# B\n\n"
    ".red[Shown]",
    "Slidev": "---\ndrawings: {}\n---\n# A\n\n<!-- SECRET -->\n\n---\nhide: true\n---\n\n# SECRET\n\n---\n"
    "layout: center\n---\n\n# B\n\nShown",
}


def assert_keeps_its_secret(course):
    pages = "".join(content.decode() for content in course.files.values() if isinstance(content, bytes))
    statements = [each.value for topic in course.map.topics for each in (*topic.names, *topic.occurrences)]
    assert "Shown" in pages
    assert "SECRET" not in pages + "".join(statements)
    assert all(name.endswith(".html") for name in course.files)


@pytest.mark.parametrize(("name", "text"), HIDDEN.values(), ids=HIDDEN)
def test_what_a_note_hides_is_nowhere(build, name, text):
    course = build({name: f"# A\n\n{text}\n", "key.txt": "--> SECRET"}, name)
    assert_keeps_its_secret(course)
    assert course.warnings == []


@pytest.mark.parametrize("text", DECKS.values(), ids=DECKS)
def test_a_deck_shows_neither_speaker_notes_nor_hidden_slides(build, text):
    course = build({"a.md": text}, "a.md")
    assert_keeps_its_secret(course)
    assert (course.title, course.tree()) == ("A", ["B"])
    assert not {":", "["} & set(course.page("a.html").text_content().replace("Note:", ""))


@pytest.mark.parametrize(("name", "text"), HIDDEN.values(), ids=HIDDEN)
def test_code_that_shows_such_syntax_stays_as_it_is(build, name, text):
    text = text.replace("key.txt", "some.txt")
    course = build({name: f"# A\n\n`````\n{text}\n`````\n\n`{{% comment %}}` and `<!--`, then text"}, name)
    assert course.page("a.html").find(".//pre").text_content() == f"{text}\n"
    assert (course.excerpt("A"), course.warnings) == ("{% comment %} and <!--, then text", [])


@pytest.mark.parametrize(
    "files",
    [
        {**JEKYLL, "a.md": "---\ntitle: A\n---\n```\n{% if site.solutions %}SECRET{% endif %}\n```\nShown"},
        {**JEKYLL, "a.md": "{% unless site.term == 'Spring' %}SECRET{% else %}Shown{% endunless %}"},
        {"_quarto.yml": "execute:\n  echo: false", "a.qmd": "```{r}\nSECRET\n```\nShown"},
        {
            "_quarto.yml": "profile:\n  group:\n  - [student, teacher]",
            "a.qmd": '[Shown]{.content-visible when-profile="student"} [SECRET]{.content-visible '
            'when-profile="teacher"}',
        },
        {"a.qmd": "---\nformat: revealjs\n---\n## A\n```{r}\nSECRET\n```\nShown"},
        {"a.Rmd": "---\nparams:\n  key: false\n---\n```{r, echo=params$key}\nSECRET\n```\nShown"},
        {"index.Rmd": "# I\n```{r}\nopts_chunk$set(echo=F)\n```", "b.Rmd": "```{r}\nSECRET\n```\nShown"},
        {
            "book.toml": "",
            "src/SUMMARY.md": "[A](a.md)",
            "src/a.md": "# A\n```rust\n# let SECRET;\n#[Shown]\n```",
        },
        {
            "hugo.toml": "",
            "layouts/shortcodes/aside.html": "{{ if .Inner }}{{ end }}",
            "content/a.md": "{{< aside >}}SECRET{{< /aside >}} Shown",
        },
        {"a.md": '---\njupyter: {a: b}\n---\n```python tags=["remove-input"]\nSECRET\n```\nShown'},
    ],
)
def test_a_projects_settings_decide_what_is_hidden(build, files):
    course = build(files)
    assert_keeps_its_secret(course)
    assert course.warnings == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "{% if site.time > page.due %}SECRET{% else %}SECRET{% endif %}"),
        ("a.Rmd", "```{r, echo=show_answers}\nSECRET\n```"),
        ("a.md", "{{% onlyWhen teacher %}}SECRET{{% /onlyWhen %}}"),
        ("a.Rmd", "`r if (!key) '<!--'`\nSECRET\n`r if (!key) '-->'`"),
        ("a.mdx", "{props.teacher && <p>SECRET</p>}"),
    ],
)
def test_a_condition_that_cannot_be_decided_hides_and_warns(build, name, text):
    course = build({name: f"# A\n\nShown\n\n{text}"}, name)
    assert_keeps_its_secret(course)
    [warning] = course.map.warnings
    assert (warning.line, "can decide" in warning.message) == (5, True)


def test_a_link_include_or_embed_does_not_pull_in_what_is_hidden(build):
    note = "# A\n\n[Shown](b.md) [two](b.html) [[b]] ![[b]] {ref}`four <key>` ![](key.png)"
    note += "\n\n{{< include b.md >}}"
    files = {
        "a.md": note,
        "b.md": "---\npublished: false\n---\n(key)=\n# SECRET\n[x](key.txt)",
        "key.txt": "",
        "key.png": "",
        "c.md": "# C",
    }
    course = build({**files, "b.html": "SECRET", ".gitignore": "key.*\n*.html"})
    assert_keeps_its_secret(course)
    assert (course.page("a.html").xpath(".//a/@href"), course.terms, course.warnings) == ([], [], [])
