"""Markdown to HTML, in the dialects of GitHub, Pandoc, MkDocs, mdBook, Jekyll, MyST and Obsidian."""

import re
from collections.abc import Sequence
from functools import cache
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.gfm_autolink import gfm_autolink_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from topicmaps.courses.pages.formula import formula
from topicmaps.courses.pages.prose import HEADINGS, Element, parse
from topicmaps.courses.pages.site import PICTURE_SUFFIXES

FOLDED_BOXES = {"solution", "hint", "spoiler", "instructor", "answer"}
_LABELLED_BOXES = {
    *(
        "objectives",
        "questions",
        "note",
        "tip",
        "warning",
        "caution",
        "important",
        "info",
        "danger",
        "example",
    ),
    *("definition", "theorem", "exercise", "seealso", "keypoints", "admonition"),
}
_BOXES = {*FOLDED_BOXES, *_LABELLED_BOXES, "callout", "challenge", "discussion", "prereq", "checklist"}
_DIVISION = re.compile(r":{3,}\s*(.*?)[\s:]*")
_DIRECTIVE = re.compile(
    r"\{:.*\}|\{%.*%\}|\{\{[<%].*[>%]\}\}|\[TOC\]|\[\[_?TOC_?\]\]|\\(newpage|pagebreak)", re.I
)
_TARGET = re.compile(r"\(([\w:.-]+)\)=")
_WIKI_LINK = re.compile(r"(!?)\[\[([^\[\]|\n]+?)(?:\\?\|([^\[\]\n]*))?\]\](?![(\[])")
_SPAN = re.compile(r"\[([^\[\]\n]*)\]\{([#.][^{}\n]*)\}")
_ROLE = re.compile(r"\{(term|ref|doc|numref)\}`([^`<]*)(?:<([^`>]*)>)?`")
_ATTRIBUTES = re.compile(r"""\{(?::|\s*[#.]|\s*[\w-]+=)(?:"[^"]*"|'[^']*'(?=[\s}])|[^{}])*\}""")
_HEADING_ATTRIBUTES = re.compile(r"\s*\{:?\s*([#.][^{}]*|-)\}\s*$")
_BRACKETED_FORMULA = re.compile(r"\\\\?\((.+?)\\\\?\)|\\\\\[(.+?)\\\\\]|\\\[(\s.+?\s)\\\]", re.DOTALL)
_ALERT = re.compile(r"\[!([\w-]+)\]([+-]?)[ \t]*(.*)\n?")
_HIGHLIGHT = re.compile(r"(?<![\w=])==([^\s=](?:[^=\n]*[^\s=])?)==(?![\w=])")
_BLOCK_ID = re.compile(r"(?:^|\s)\^([A-Za-z0-9-]{4,})$")
_TAGS = re.compile(r"(#[^\W\d][\w/-]*\s*)+")
_TASK = re.compile(r"\[([ xX])\] ")


def to_html(text: str) -> Element:
    """Blocks carry their line in `data-line`, and wiki links their target in `data-wiki`."""
    # Without scripts there are no tabs, so MkDocs' are shown as boxes, one below the other.
    text = re.sub(r'(?m)^( *)===[+!]* (?=".*" *$)', r"\1!!! tab ", text)
    body = parse(_parser().render(text))
    for title in body.find_class("admonition-title"):
        title.set("class", "title")
    for box in body.find_class("admonition"):
        box.set("class", box.get("class").replace("admonition", "aside", 1))
    for heading in body.iter(*HEADINGS):
        if not heading.get("id") and (anchor := heading.find("a[@name]")) is not None:
            heading.set("id", anchor.attrib.pop("name"))
    for quote in body.iter("blockquote"):
        first = quote.find("p")
        if first is not None and (alert := _ALERT.match(first.text or "")):
            first.text = first.text[alert.end() :]
            quote.set("class", f"aside {alert[1].lower()}")
            quote.insert(0, parse(f'<p class="title">{escape(alert[3] or alert[1].capitalize())}</p>')[0])
            if alert[2] == "-":
                quote.tag, quote[0].tag = "details", "summary"
    for item in body.xpath(".//li | .//li/p[1]"):
        if task := _TASK.match(item.text or ""):
            item.text = ("☐ " if task[1] == " " else "☑ ") + item.text[task.end() :]
    for box in body.find_class("aside"):
        _title_box(box)
    return body


def _title_box(box: Element) -> None:
    kind = box.get("class").split()[-1]
    headed = len(box) > 0 and box[0].tag in HEADINGS
    if box.tag == "div" and kind in FOLDED_BOXES:
        box.tag = "details"
        if headed or (len(box) > 0 and "title" in box[0].classes):
            box[0].tag = "summary"
        else:
            box.insert(0, parse(f"<summary>{kind.capitalize()}</summary>")[0])
    elif kind in _LABELLED_BOXES and not headed and not box.find_class("title"):
        label = {"keypoints": "Key points", "seealso": "See also"}.get(kind, kind.capitalize())
        box.insert(0, parse(f'<p class="title">{label}</p>')[0])


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"highlight": _highlight}).enable(["table", "strikethrough"])
    parser.use(deflist_plugin).use(footnote_plugin).use(admon_plugin).use(gfm_autolink_plugin)
    parser.use(
        dollarmath_plugin,
        allow_space=False,
        allow_digits=False,
        double_inline=True,
        renderer=lambda tex, options: formula(tex, options["display_mode"]),
    )
    parser.use(amsmath_plugin, renderer=lambda tex: formula(tex, True))
    interrupts = ["paragraph", "reference", "blockquote", "list"]
    parser.block.ruler.before("fence", "marker", _marker_line, {"alt": interrupts})
    parser.inline.ruler.before("escape", "extension", _extension)
    parser.core.ruler.after("block", "annotate", _annotate)
    parser.add_render_rule("fence", _fence)
    parser.add_render_rule("math_inline_double", lambda _, tokens, at, *__: formula(tokens[at].content, True))
    return parser


@cache
def _lexer(language: str) -> Lexer | None:
    try:
        return get_lexer_by_name(language)
    except ClassNotFound:
        return None


def _highlight(code: str, language: str, _attributes: str) -> str:
    lexer = _lexer(language.strip("{.").split(",")[0].rstrip("}").lower()) if language else None
    return str(highlight(code, lexer, HtmlFormatter(nowrap=True))) if lexer else ""


def _fence(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    """MyST writes boxes and glossaries as fences, and GitHub formulas."""
    token = tokens[index]
    name, _, title = token.info.strip().partition(" ")
    kind = name.strip("{}")
    if kind == "math":
        return formula(token.content, True)
    content = re.sub(r"\A(:[\w-]+:.*\n)+", "", token.content)
    if name == "{glossary}":
        entries = re.sub(r"(?m)^(\S.*)\n[ \t]+", r"\1\n: ", content)
        return f'<div class="glossary">{_parser().render(entries)}</div>'
    if name in ("{figure}", "{image}"):
        caption = f"<figcaption>{_parser().render(content)}</figcaption>"
        return f'<figure><img src="{escape(title)}">{caption}</figure>'
    if name.startswith("{") and kind in _BOXES:
        return f"{_open_box(f'{kind} {title}')}{_parser().render(content)}</div>"
    return str(renderer.fence(tokens, index, options, env))


def _open_box(info: str) -> str:
    words = re.findall(r"[\w-]+", re.sub(r"#[\w:-]+", "", info).lower())
    kinds = [word.removeprefix("callout-") for word in words]
    kind = next((word for word in kinds if word in _BOXES), "")
    anchor = re.search(r"#([\w:-]+)", info)
    identity = f' id="{anchor[1]}"' if anchor else ""
    if not kind and info.startswith("{"):
        return f"<div{identity}>"
    title = re.fullmatch(r"\{?\w+\}?\s+([^{}=]+)", info.strip())
    heading = f'<p class="title">{escape(title[1])}</p>' if title else ""
    return f'<div class="aside {kind}"{identity}>{heading}'


def _marker_line(state: StateBlock, line: int, _end: int, silent: bool) -> bool:
    """A fenced division's first or last line, or a line meant for a site generator."""
    if state.is_code_block(line):
        return False
    text = state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].rstrip()
    if len(text) > 500:
        return False
    division, target = _DIVISION.fullmatch(text), _TARGET.fullmatch(text)
    if not (division or target or _DIRECTIVE.fullmatch(text)):
        return False
    if not silent:
        state.line = line + 1
        if division:
            state.push("html_block", "", 0).content = _open_box(division[1]) if division[1] else "</div>"
        elif target:
            state.push("html_block", "", 0).content = f'<div id="{target[1]}" class="target"></div>'
    return True


def _extension(state: StateInline, silent: bool) -> bool:
    """Wiki links, highlights, spans, roles, attributes after a picture or link, and formulas in brackets."""
    source, at = state.src, state.pos
    if source[at] not in "[!{\\=":
        return False
    markup = ""
    if match := _WIKI_LINK.match(source, at, state.posMax):
        target = match[2].strip()
        if match[1] and target.lower().endswith(PICTURE_SUFFIXES):
            markup = f'<img data-wiki="{escape(target)}" alt="">'
        else:
            text = match[3] or re.sub(r"(?<=.)#(\^|page=).*", "", target).lstrip("#").replace("#", " › ")
            markup = f'<a data-wiki="{escape(target)}">{escape(text)}</a>'
    elif match := _HIGHLIGHT.match(source, at, state.posMax):
        markup = f"<mark>{state.md.renderInline(match[1])}</mark>"
    elif match := _SPAN.match(source, at, state.posMax):
        anchor = re.search(r"#([^\s}]+)", match[2])
        identity = f' id="{escape(anchor[1])}"' if anchor else ""
        markup = f"<span{identity}>{state.md.renderInline(match[1])}</span>"
    elif match := _ROLE.match(source, at, state.posMax):
        kind = "" if match[1] == "term" else " data-optional"
        markup = f'<a data-wiki="{escape(match[3] or match[2])}"{kind}>{escape(match[2].strip())}</a>'
    elif match := _BRACKETED_FORMULA.match(source, at, state.posMax):
        markup = formula(match[1] or match[2] or match[3], not match[1])
    elif (
        state.tokens and not state.pending and state.tokens[-1].type in ("image", "link_close", "code_inline")
    ):
        match = _ATTRIBUTES.match(source, at, state.posMax)
        alt = re.search(r"""alt=(["'])(.*?)\1(?=[\s}])""", match[0], re.DOTALL) if match else None
        if alt and not silent and state.tokens[-1].type == "image" and not state.tokens[-1].children:
            state.tokens[-1].children = [Token("text", "", 0, content=alt[2])]
    if not match:
        return False
    if markup and not silent:
        state.push("html_inline", "", 0).content = markup
    state.pos = match.end()
    return True


def _annotate(state: StateCore) -> None:
    for token, following in zip(state.tokens, state.tokens[1:], strict=False):
        if token.map and token.nesting == 1:
            token.attrSet("data-line", token.map[0] + 1)
        if token.type == "paragraph_open":
            if _TAGS.fullmatch(following.content):
                token.attrSet("class", "tags")
            if block := _BLOCK_ID.search(following.content):
                following.content = f'<span id="{block[1]}"></span>{following.content[: block.start()]}'
        if token.type == "heading_open" and (attributes := _HEADING_ATTRIBUTES.search(following.content)):
            if following.content[: attributes.start()].endswith("]") and attributes[0].startswith("{"):
                continue
            following.content = following.content[: attributes.start()]
            if anchor := re.search(r"#([^\s}]+)", attributes[1]):
                token.attrSet("id", anchor[1])
