"""A skimmed note has the headings of the whole one, and a skimmed course its chapters and sections."""

import random

import pytest

from topicmaps import courses
from topicmaps.courses.notes import loader
from topicmaps.courses.outline import descend
from topicmaps.courses.pages.prose import HEADINGS, plain
from topicmaps.courses.readers.markdown.document import read_text
from topicmaps.courses.readers.markdown.source import Source

PLAIN = [
    "Light *bends* at [glass](a.md).",
    "- One\n- Two",
    "1. One\n\n   More",
    "> Said",
    "Of `Vec<T>`, $a_{1}$.",
]
PLAIN += [
    "```python\n# Comment\n\nx = 1\n```",
    "~~~\n```\n~~~",
    "| a | b |\n|---|---|\n| 1 | 2 |",
    "    # Code",
]
NAMED = [
    "# @",
    "## @",
    "### @ [link]",
    "##@",
    "@\n===",
    "@\n--",
    "> ## @",
    "- ## @",
    "  ## @",
    "1. @\n   ---",
]
NAMED += [
    "## @ {.hidden}",
    "## @ {.tabset}",
    "<h2>@</h2>",
    "A <h3>@</h3>",
    ": ## @",
    "[^a]: ## @",
    "-\n    ## @",
]
NAMED += [
    "- a\n\n  ## @",
    "```ad-note\n## @\n```",
    "```{note}\n## @\n```",
    "!!! note\n    ## @",
    "\n> @\n> =",
]
SIGNS = ["```", "````", "~~~", "  ```", "- ```", "$$", "a $$", "\\begin{align}", "\\end{align}", "`", "a\\`"]
SIGNS += [
    "<div hidden>",
    "</div>",
    "<details>",
    "</details>",
    "a <div hidden>",
    "<pre>",
    "</pre>",
    "<!--",
    "-->",
]
SIGNS += [
    "::: {.hidden}",
    "::: note",
    ":::",
    "/// note",
    "///",
    "{: .hidden}",
    "- a {: .hidden}",
    "---",
    "[TOC]",
]
SIGNS += [
    "[link]: b.md",
    "See[^a].",
    "> [!hidden]",
    "`<div hidden>`{=html}",
    "<style>.a{display:none}</style>",
]
SIGNS += ['<div class="a">', "[link]:", "'", "a `<div hidden>", "[link\n]: b.md", "```{r}", "", "   ", "*"]
DIALECTS = [{""}, {"mkdocs"}, {"mdbook"}, {"pandoc", "quarto"}, {"myst"}, {"mdx"}, {"jekyll"}, {"deck"}]


def headings(text, dialects, is_skimmed):
    body = read_text(text, Source(dialects=dialects, is_skimmed=is_skimmed))
    return [
        (
            each.tag,
            plain(each),
            each.get("id"),
            each.get("data-minor"),
            [holder.tag for holder in each.iterancestors()],
        )
        for each in body.iter(*HEADINGS)
    ]


def a_note(lot):
    kinds, weights = [PLAIN, NAMED[:2], NAMED, SIGNS], lot.choice([[4, 0, 3, 2], [20, 8, 1, 1]])
    blocks = ["# @"] * lot.randrange(2) + [lot.choice(kind) for kind in lot.choices(kinds, weights, k=10)]
    return "".join(
        block.replace("@", f"Title {number}") + lot.choices(["\n\n", "\n"], [3, 1])[0]
        for number, block in enumerate(blocks)
    )


@pytest.mark.parametrize("dialects", DIALECTS, ids=lambda names: "+".join(sorted(names)))
def test_any_mixture_of_blocks_keeps_its_headings(dialects):
    lot = random.Random(str(sorted(dialects)))
    for text in (a_note(lot) for _ in range(60)):
        assert headings(text, dialects, True) == headings(text, dialects, False), text


def test_paragraphs_lists_and_listings_are_passed_over():
    text = "# Rays\n\n" + "\n\n".join(PLAIN[:7]) + "\n\n## Focus\n\nA point."
    for each in (text, text.replace("Focus", "*Focus*")):
        assert "".join(read_text(each, Source(is_skimmed=True)).text_content().split()) == "RaysFocus"


def test_a_skimmed_course_has_the_units_of_the_whole_one_and_is_then_read_whole(tmp_path):
    links = "".join(f"- [The lesson on {name}](rays.md)\n" for name in "abcde")
    notes = {
        "index": "# Optics\n\nA **ray** is a line of light.\n",
        "list": f"# Contents\n\n{links}",
        "rays": "# Rays\n\n## Focus\n\n" + ("Light is bent at the surface. " * 100 + "\n\n") * 140,
        "lenses": "# Lenses\n\nGlass.\n\n<div hidden>\n\nText.\n\n## SECRET\n\n</div>\n\n## Prisms\n",
        "exam": "---\ndraft: true\n---\n# SECRET\n",
    }
    (tmp_path / "docs").mkdir()
    for name, text in notes.items():
        (tmp_path / "docs" / f"{name}.md").write_text(text, encoding="utf-8")
    (tmp_path / "mkdocs.yml").write_text(f"nav: [{'.md, '.join(notes)}.md]", encoding="utf-8")
    told, shares = [], []
    with loader.NoteLoader({}, lambda done, _: shares.append(done), outlined=told.append).in_use():
        course = courses.build(tmp_path, concepts="marked")
    (outline,) = told
    units = [unit for unit, _ in descend(outline.units)]
    assert [unit.title for unit in units] == ["Optics", "Rays", "Focus", "Lenses", "Prisms"]
    assert not units[2].prose
    assert shares == sorted(shares)
    assert course.files == courses.build(tmp_path, concepts="marked").files
