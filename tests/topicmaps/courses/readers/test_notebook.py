import json
from base64 import b64encode

import pytest

from topicmaps import TopicMapError

PNG = b64encode(b"\x89PNG\r\n\x1a\n").decode()


def text(source, kind="markdown", **metadata):
    return {"cell_type": kind, "source": source.splitlines(keepends=True), "metadata": metadata}


def code(source, printed="", **metadata):
    outputs = [{"output_type": "stream", "name": "stdout", "text": [printed]}]
    return {**text(source, "code", **metadata), "outputs": outputs}


def notebook(*cells):
    return json.dumps({"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": cells})


def test_a_notebook_is_one_unit_whatever_its_headings(build):
    badge = (
        '<a href="https://colab.research.google.com/x"><img src="https://example.org/colab-badge.svg"></a>'
    )
    first = notebook(
        text(badge),
        text("< [Contents](index.ipynb) | [Mirrors](b.ipynb) >"),
        text('<h1 align="center"><center>Lenses</center></h1>'),
        text('<div class="alert">A **focus** is at $ f $.'),
        text("# Thin\n```\nleft open"),
        code("# No heading"),
        text("# Thick\nSee [there](b.ipynb#2.-Curved-ones)."),
    )
    course = build({"a.ipynb": first, "b.ipynb": notebook(text("# 1. Flat ones"), text("# 2. Curved ones"))})
    assert course.tree() == [
        ("Lenses", ["focus", "Thin", "Thick"]),
        ("B", ["1. Flat ones", "2. Curved ones"]),
    ]
    assert (course.excerpt("Lenses"), course.references) == (
        "A focus is at f.",
        {("Thick", "2. Curved ones")},
    )
    assert (course.page("a.html").find(".//img"), course.warnings) == (None, [])


def test_stored_outputs_and_attachments_are_shown(build):
    outputs = [
        {"output_type": "display_data", "data": {"image/png": PNG + "\n", "text/plain": "<Figure>"}},
        {"output_type": "execute_result", "data": {"text/html": ["<h2>Result</h2><table><tr><td>7"]}},
        {"output_type": "execute_result", "data": {"text/latex": "$x^2$", "text/plain": "x**2"}},
        {"output_type": "stream", "name": "stdout", "text": "\x1b[31m10%\r100%\x1b[0m\n"},
        {"output_type": "error", "ename": "NameError", "evalue": "y", "traceback": ["/home/me"]},
    ]
    drawn = {**text("![ray](attachment:a%20b.png)"), "attachments": {"a b.png": {"image/png": PNG}}}
    course = build(
        {"a.ipynb": notebook(text("# A"), {**code("f()"), "outputs": outputs}, drawn, text("## B"))}
    )
    page = course.page("a.html")
    assert (course.tree(), len(page.findall(".//img")), page.findtext(".//td")) == (["B"], 2, "7")
    assert [each.text_content().strip() for each in page.iter("pre")] == ["f()", "100%", "NameError: y"]
    assert page.find(".//math") is not None
    assert not course.dead_links()


def test_a_script_in_the_percent_format_is_a_notebook(build):
    script = "# ---\n# jupyter: {}\n# ---\n\n# %% [markdown]\n# # Optics\n#\n# Text.\n\n# %%\nx = 1\n"
    course = build({"a.py": script + '# %% tags=["remove-cell"]\nSECRET'})
    assert course.page("a.html").text_content().split() == ["Optics", "Text.", "x", "=", "1"]


def test_format_3_has_worksheets_and_heading_cells(build):
    cells = [
        {"cell_type": "heading", "level": 1, "source": ["Optics"]},
        text("##Lenses"),
        {"cell_type": "code", "input": ["1+1"], "outputs": [{"output_type": "pyout", "text": ["2"]}]},
    ]
    course = build({"a.ipynb": json.dumps({"nbformat": 3, "worksheets": [{"cells": cells}]})})
    assert (course.title, course.tree()) == ("Optics", ["Lenses"])
    assert [each.text_content().strip() for each in course.page("a.html").iter("pre")] == ["1+1", "2"]


@pytest.mark.parametrize(
    "cells",
    [
        [code("SECRET", "SECRET", tags=["remove-cell"]), text("SECRET", tags=["remove_cell"]), text("Shown")],
        [code("SECRET", "Shown", tags=["remove-input"])],
        [code("Shown", "SECRET", tags=["remove-output"])],
        [code("#| echo: false\nSECRET", "Shown"), code("#| include: false\nSECRET", "SECRET")],
        [text("SECRET", slideshow={"slide_type": kind}) for kind in ("notes", "skip")] + [text("Shown")],
        [code("Shown\n### BEGIN SOLUTION\nSECRET\n### END SOLUTION", "SECRET"), code("f()", "SECRET")],
        [code("Shown\n### BEGIN HIDDEN TESTS\nSECRET\n### END HIDDEN TESTS")],
        [text("SECRET", nbgrader={"solution": True}), text("Shown\n=== BEGIN MARK SCHEME ===\nSECRET")],
        [code("Shown = 'SECRET' # SOLUTION", "SECRET"), code("# HIDDEN TEST\nSECRET")],
        [text("# BEGIN SOLUTION", "raw"), text("SECRET"), text("# END SOLUTION", "raw"), text("Shown")],
        [text("::: {.content-hidden}"), code("SECRET", "SECRET"), text(":::"), text("Shown")],
        [text("<!-- SECRET"), text("SECRET", "raw"), text("Shown")],
    ],
)
def test_what_a_notebook_hides_is_nowhere(build, cells):
    course = build({"a.ipynb": notebook(text("# A"), *cells), "b.md": "[download](a.ipynb)"})
    published = b"".join(course.files.values()).decode()
    assert ("Shown" in published, "SECRET" in published + course.excerpt("B")) == (True, False)


@pytest.mark.parametrize("content", ['{"cells": [\n<<<<<<< HEAD', "[]", '{"cells": 3}'])
def test_a_damaged_notebook_is_refused_with_a_remedy(build, content):
    with pytest.raises(TopicMapError, match="Open it in Jupyter"):
        build({"a.ipynb": content}, "a.ipynb")
