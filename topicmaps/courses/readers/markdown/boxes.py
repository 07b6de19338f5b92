"""Admonitions, theorems, tabs and figures: one form on the page for the many ways to write them."""

import re
from html import escape

from topicmaps.courses.readers.markdown.attributes import Attributes, identity, is_hidden, parse_attributes
from topicmaps.courses.readers.markdown.source import Blocks, Inline, Markup, Source

FOLDED = {"solution", "hint", "spoiler", "answer", "details", "dropdown", "toggle", "expand", "collapse"}
THEOREMS = {
    "thm": "theorem",
    "lem": "lemma",
    "cor": "corollary",
    "prp": "proposition",
    "cnj": "conjecture",
    "def": "definition",
    "exm": "example",
    "exr": "exercise",
    "sol": "solution",
    "rem": "remark",
    "alg": "algorithm",
    "hyp": "hypothesis",
}
"""By the prefix of their labels in Quarto and bookdown."""
LABELLED = {
    *THEOREMS.values(),
    *("objectives", "questions", "note", "tip", "warning", "caution", "important", "info", "danger", "error"),
    *("attention", "seealso", "keypoints", "proof", "axiom", "criterion", "observation", "property"),
    "assumption",
}
KINDS = {*FOLDED, *LABELLED, "admonition", "callout", "challenge", "discussion", "prereq", "checklist"}
_SPELLED = {"keypoints": "Key points", "seealso": "See also"}


def label_of(kind: str) -> str:
    return _SPELLED.get(kind) or (
        "Details" if kind in ("dropdown", "toggle", "expand") else kind.capitalize()
    )


def kind_among(names: list[str]) -> str:
    kinds = [re.sub(r"^(callout-|alert-|notice--|rmd)", "", name.lower()) for name in names]
    return next((kind for kind in kinds if kind in FOLDED), "") or next(
        (each for each in kinds if each in KINDS), ""
    )


def box(kind: str, title: str, content: Markup, label: str = "", *, folded: bool = False) -> Markup:
    """A box without a title gets its kind's name later, unless it turns out to start with a heading."""
    if title and kind in THEOREMS.values() and kind != "solution" and not title.lower().startswith(kind):
        title = f"{label_of(kind)} ({title})"
    tag = "details" if folded else "div"
    heading: Markup = ['<p class="title">', Inline(title), "</p>"] if title else []
    return [f'<{tag} class="aside {escape(kind)}"{identity(label)}>', *heading, *content, f"</{tag}>"]


def figure(content: Markup, caption: Markup, label: str = "", kind: str = "Figure") -> Markup:
    captioned: Markup = ["<figcaption>", *caption, "</figcaption>"] if caption else []
    return [f'<figure{identity(label)} data-kind="{kind}">', *content, *captioned, "</figure>"]


def picture(address: str, description: str = "") -> str:
    return f'<img src="{escape(address)}" alt="{escape(description)}">'


def division(info: str, content: str, source: Source) -> Markup:
    """What stands between two lines of colons in Pandoc, Quarto, the Carpentries' lessons and Docusaurus."""
    attributes, title = _division_attributes(info)
    if is_hidden_division(info, source):
        return []
    opening, *rest = _division(attributes, title, info, content)
    # The author's stylesheet may hide it by one of its classes.
    return [f'{str(opening)[:-1]} data-class="{escape(" ".join(attributes.classes))}">', *rest]


def _division(attributes: Attributes, title: str, info: str, content: str) -> Markup:
    title = title or attributes.first("title", "name", "data-title", "summary")
    prefix = attributes.id.partition("-")[0] if "-" in attributes.id else ""
    kind = THEOREMS.get(prefix) or kind_among(attributes.classes)
    if "panel-tabset" in attributes.classes or "tabset" in attributes.classes:
        return ['<div class="tabs">', Blocks(content), "</div>"]
    if prefix in ("fig", "tbl", "lst"):
        body, _, caption = content.rstrip().rpartition("\n\n")
        if (
            re.match(r"\s*(!\[|\||```|:::|<)", caption)
            or not body
            or caption.rstrip().endswith(("```", ":::"))
        ):
            body, caption = content, ""
        kind = {"fig": "Figure", "tbl": "Table", "lst": "Listing"}[prefix]
        return figure([Blocks(body)], [Inline(caption.strip())] if caption else [], attributes.id, kind)
    if not kind and info.startswith("{"):
        return [f"<div{identity(attributes.id)}>", Blocks(content), "</div>"]
    label = attributes.id
    if kind in THEOREMS.values() and label and prefix not in THEOREMS:
        # bookdown refers to a theorem "x" as "thm:x".
        label = next(f"{short}:{label}" for short, name in THEOREMS.items() if name == kind)
    folded = attributes.values.get("collapse") == "true"
    return box(kind, title, [Blocks(content)], label, folded=folded)


def is_hidden_division(info: str, source: Source) -> bool:
    attributes, _ = _division_attributes(info)
    return is_hidden(attributes, source) or not {"notes", "comment"}.isdisjoint(attributes.classes)


def _division_attributes(info: str) -> tuple[Attributes, str]:
    named = re.fullmatch(r"([\w-]+)\s*(?:\[(.*)\]|([^{]*?))\s*(\{.*\})?", info)
    if not named:
        attributes = parse_attributes(info)
        attributes.classes += attributes.words
        return attributes, ""
    attributes = parse_attributes(named[4] or "")
    attributes.classes.insert(0, named[1].lower())
    return attributes, named[2] or named[3] or ""
