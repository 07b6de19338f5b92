"""MyST's directives, as Jupyter Book and Sphinx's usual extensions define them."""

import re
from dataclasses import dataclass
from html import escape
from textwrap import dedent
from typing import Any

from topicmaps.courses.notes.conditions import only_holds
from topicmaps.courses.notes.index import sphinx_marks
from topicmaps.courses.readers.markdown import cells
from topicmaps.courses.readers.markdown.attributes import Attributes, identity, is_hidden
from topicmaps.courses.readers.markdown.boxes import KINDS, box, figure, kind_among, picture
from topicmaps.courses.readers.markdown.formulas import displayed
from topicmaps.courses.readers.markdown.project import is_on, listed, lookup, parse_settings
from topicmaps.courses.readers.markdown.source import Blocks, Inline, Markup, Source

_OPTIONS = re.compile(
    r"\A\s*?(?:-{3,}[ \t]*\n(?P<yaml>(?s:.*?))^-{3,}[ \t]*$\n?|(?:[ \t]*:[\w-]+:(?:[ \t].*)?(?:\n|\Z))+)",
    re.M,
)
# What these list, the disc and the pages' own navigation show; or they are for the author alone.
_UNSHOWN = {
    *("toctree", "tableofcontents", "toc", "contents", "bibliography", "footbibliography", "nb-exec-table"),
    *("todo", "todolist", "comment", "meta", "highlight", "show-index", "sectionauthor", "raw-cell", "embed"),
    *(
        "testsetup",
        "testcleanup",
        "instructor-note",
        "instructor",
        "notes",
        "revealjs-notes",
        "currentmodule",
    ),
}
_CODE = {"code", "code-block", "sourcecode", "code-cell", "jupyter-execute", "ipython", "testcode", "doctest"}
_DIAGRAMS = {"mermaid", "graphviz", "tikz", "uml", "plantuml", "parsed-literal", "testoutput", "code-tab"}
_TITLED = {
    "tab-item",
    "tab",
    "tabbed",
    "group-tab",
    "card",
    "grid-item-card",
    "margin",
    "sidebar",
    "topic",
    "aside",
}
_LAYOUTS = {"tab-set", "tabs", "grid", "grid-item", "div", "container", "panels", "card-carousel", "hlist"}


@dataclass
class _Directive:
    name: str
    argument: str
    options: dict[str, Any]
    body: Blocks

    @property
    def label(self) -> str:
        return self.option("label") or self.option("name")

    def option(self, key: str) -> str:
        return " ".join(map(str, listed(self.options.get(key))))


def split_options(content: str) -> tuple[dict[str, Any], Blocks]:
    match = _OPTIONS.match(content)
    if not match:
        return {}, Blocks(content)
    options = parse_settings(match["yaml"]) if match["yaml"] else None
    if not isinstance(options, dict):
        options = dict(re.findall(r"(?m)^[ \t]*:?([\w-]+):[ \t]*(.*?)[ \t]*$", match[0]))
    if isinstance(options.get("tags"), str):
        options["tags"] = re.findall(r"[\w-]+", options["tags"])
    return options, Blocks(content[match.end() :], match[0].count("\n"))


def directive(name: str, argument: str, content: str, source: Source, line: int) -> Markup:
    it = _Directive(name.lower().removeprefix("prf:"), argument.strip(), *split_options(content))
    classes = it.option("class").split() + (it.argument.split() if it.name in ("div", "container") else [])
    hidden = (
        it.name in _UNSHOWN
        or "hidden" in it.options
        or is_hidden(Attributes(classes=classes), source)
        or cells.showing(it.options) == cells.Showing("remove", "remove")
        or (it.name.startswith("solution") and _hides_solutions(source))
    )
    kind, _, gate = it.name.rpartition("-")
    if gate == "end" and kind in KINDS:
        return ['<div data-gate="end"></div>']
    if gate == "start" and kind in KINDS:
        it.name = kind
        return [
            f'<div data-gate="{"hidden" if hidden else "start"}"></div>',
            *([] if hidden else _box(it, classes)),
        ]
    if hidden or (it.name == "only" and not only_holds(it.argument)):
        return []
    if it.name == "ifconfig":
        source.warn_of_guess(it.argument, line)
        return []
    if it.name in _CODE or it.name in _DIAGRAMS:
        return _code(it, source)
    if it.name in KINDS or it.name in _TITLED:
        return _box(it, classes)
    return _other(it, source)


def _hides_solutions(source: Source) -> bool:
    return is_on(source.setting("sphinx.config.hide_solutions"))


def default_metadata(source: Source) -> dict[str, Any]:
    """What a whole book or notebook says of its cells."""
    names = ("remove_code_source", "remove_code_outputs")
    return {
        "mystnb": {
            name: source.setting(f"mystnb.{name}") or source.setting(f"sphinx.config.nb_{name}")
            for name in names
        }
    }


def _code(it: _Directive, source: Source) -> Markup:
    code, how = it.body.text.strip("\n"), cells.Showing()
    if it.name in ("code-cell", "jupyter-execute"):
        if cells.is_for_authors(code):
            return []
        how = cells.showing(default_metadata(source) | it.options, {"hide-code"} & {*it.options})
        code = cells.without_solutions(code)
    language = it.argument.partition(" ")[0] or str(lookup(source.front, "kernelspec.language") or "")
    markup = cells.shown(source.coloured(code, language) if code else "", how.input, "Code")
    if it.label or it.option("caption"):
        return figure(
            [markup], [Inline(it.option("caption"))] if it.option("caption") else [], it.label, "Listing"
        )
    return [markup]


def _box(it: _Directive, classes: list[str]) -> Markup:
    kind = it.name if it.name in KINDS else "tab"
    kind = (
        kind_among([name for name in classes if name != "dropdown"]) or kind if kind == "admonition" else kind
    )
    title, body = it.argument or it.option("title"), it.body
    if it.name == "solution":
        # Its argument is the label of its exercise.
        title = ""
    elif it.name in ("note", "tip", "warning", "important", "seealso") and title and not body.text.strip():
        title, body = "", Blocks(title)
    if "card" in it.name:
        body = Blocks(re.sub(r"(?m)^(\^{3,}|\+{3,})[ \t]*$", "", body.text), body.offset)
    return box(kind, title, [body], it.label, folded="dropdown" in classes or "toggle" in classes)


def _other(it: _Directive, source: Source) -> Markup:
    text, caption = it.body.text, [Inline(it.argument)] if it.argument else []
    match it.name:
        case "math":
            return [displayed(f"{it.argument}\n{text}", source, it.label)]
        case "figure" | "image" | "glue:figure":
            drawn = it.name == "glue:figure" or it.argument.startswith("#") or not it.argument
            content: Markup = [] if drawn else [picture(it.argument, it.option("alt"))]
            return figure(content, [it.body] if text.strip() else [], it.label)
        case "figure-md":
            return figure([it.body], [], it.label or it.argument)
        case "table":
            return figure([it.body], [*caption], it.label, "Table")
        case "list-table":
            rows = int(it.option("header-rows")[:3]) if it.option("header-rows").isdecimal() else 0
            return figure(
                [f'<div data-list-table="{rows}">', it.body, "</div>"], [*caption], it.label, "Table"
            )
        case "csv-table":
            return figure(_csv_table(it.option("header"), text), [*caption], it.label, "Table")
        case "index":
            return [
                f'<div class="target"{identity(it.label)}>{sphinx_marks(it.argument + chr(10) + text)}</div>'
            ]
        case "glossary":
            return _glossary(text)
        case "raw":
            return [f"<div>{text}</div>"] if "html" in it.argument.split() else []
        case "eval-rst":
            return [_restructured(content=text, source=source)]
        case "epigraph" | "pull-quote" | "highlights" | "blockquote":
            return ["<blockquote>", Blocks(f"{it.argument}\n{text}"), "</blockquote>"]
        case "rubric" | "centered":
            return ['<p class="title">', *caption, "</p>"]
        case "youtube" | "vimeo" | "video" | "iframe" | "button-link":
            site = {"youtube": "https://youtu.be/", "vimeo": "https://vimeo.com/"}.get(it.name, "")
            address = escape(it.argument if "/" in it.argument else site + it.argument)
            return [f'<p><a href="{address}">', Inline(text.strip()) if text.strip() else address, "</a></p>"]
        case "only":
            return [it.body]
    if it.name in _LAYOUTS or not it.argument:
        return [f"<div{identity(it.label)}>", it.body, "</div>"]
    return box("", it.argument, [it.body], it.label)


def _restructured(content: str, source: Source) -> str:
    from topicmaps.courses.readers.restructuredtext import fragment

    return fragment(content, source.path, source.folder) if source.folder else ""


def _glossary(text: str) -> Markup:
    markup: Markup = ['<dl class="glossary">']
    for term, meaning in re.findall(r"(?m)^(\S.*)\n?((?:(?:[ \t:].*)?(?:\n|\Z))*)", dedent(text)):
        markup += ["<dt>", Inline(term.partition(" : ")[0].strip()), "</dt>"]
        if meaning.strip():
            markup += ["<dd>", Blocks(dedent(re.sub(r"(?m)^:", " ", meaning))), "</dd>"]
    return [*markup, "</dl>"]


def _csv_table(header: str, text: str) -> Markup:
    import csv

    markup: Markup = ["<table>"]
    for lines, tag in (([header], "th"), (text.splitlines(), "td")):
        for row in csv.reader((line[:100_000] for line in lines if line.strip()), skipinitialspace=True):
            markup += [
                "<tr>",
                *(part for cell in row for part in (f"<{tag}>", Inline(cell), f"</{tag}>")),
                "</tr>",
            ]
    return [*markup, "</table>"]
