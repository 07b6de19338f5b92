"""Ids do not depend on how a site presents its notes, or on what lies beside them."""

import json

import pytest


def note(title, front=""):
    return f"---\n{front}\n---\n# {title}\n\nText.\n\n## Rays\n\nMore.\n"


NOTES = {"a.md": note("Lenses"), "b.md": note("Thin lenses"), "c.md": note("Mirrors")}
IDS = {f"{name}{section}" for name in ("lenses", "thin-lenses", "mirrors") for section in ("", ".rays")}
SITES = {
    "docsify": {"_sidebar.md": "- [One](a.md)\n  - [Two](b.md)\n- [Three](c.md)"},
    "myst": {
        "i.md": "# Optics",
        "myst.yml": "project:\n toc:\n - file: i.md\n - {file: a.md, title: One, children: [{file: b.md}]}\n"
        " - file: c.md",
    },
    "jekyll": {
        "_config.yml": "title: Optics",
        "b.md": note("Thin lenses", "parent: Lenses"),
        "a.md": note("Lenses", "title: Lenses"),
    },
    "sphinx": {"conf.py": "", "index.md": "# Optics\n```{toctree}\nOne <a>\nb\nc\n```"},
}


@pytest.mark.parametrize("site", SITES)
def test_a_sidebar_that_renames_or_nests_a_note_leaves_its_id(build, site):
    assert set(build(NOTES | SITES[site]).ids) >= IDS


def test_a_books_table_of_contents_makes_the_id(build):
    assert build(NOTES | {"SUMMARY.md": "- [One](a.md)\n- [Two](b.md)"}).ids[:2] == ["one", "one.rays"]


def test_a_folder_that_a_site_renames_keeps_its_id(build):
    site = {"docusaurus.config.js": "", "docs/w/_category_.json": '{"label": "Week one"}'}
    course = build(site | {"docs/w/a.md": note("Lenses"), "docs/c.md": note("Mirrors")})
    assert course.topic("Week one").id == "w"


def test_a_part_of_bookdown_moves_no_id_and_has_its_own_introduction(build):
    course = build(
        {
            "_bookdown.yml": "",
            "1.Rmd": "# (PART) Basics {-}\n\n# Introduction\n\nText.",
            "2.Rmd": note("Rays"),
            "3.Rmd": "# (PART) More {-}\n\n# Introduction\n\nText.",
            "4.Rmd": note("Mirrors"),
        }
    )
    assert course.tree() == [
        ("Basics", ["Introduction", ("Rays", ["Rays"])]),
        ("More", ["Introduction", ("Mirrors", ["Rays"])]),
    ]
    assert {"rays", "rays.rays"} <= set(course.ids)


def test_a_notebook_beside_the_notes_takes_no_id_of_theirs(build):
    lab = {"0.ipynb": json.dumps({"cells": [{"cell_type": "markdown", "source": "# Lenses\n\nTry."}]})}
    assert set(build({"a.md": NOTES["a.md"]} | lab).ids) == {"lenses-ipynb", "lenses", "rays"}
    assert set(build(NOTES).ids) == IDS | {"lenses-ipynb"}


def test_a_slide_with_a_first_level_heading_has_a_chapters_id(build):
    deck = "---\nmarp: true\n---\n# Waves\n\nText.\n\n---\n\n# Sound\n\nText.\n"
    assert build(NOTES | {"d.md": deck}).ids[-2:] == ["waves", "sound"]


def test_an_everyday_word_with_its_english_name_is_a_term(build):
    course = build(
        {"a.md": "# 控制\n\n## 系统\n\n系统有一个**状态（state）**，很重要。\n\n## 目标\n\n文字。"}
    )
    assert course.topic("状态").id == "term-状态-state"
