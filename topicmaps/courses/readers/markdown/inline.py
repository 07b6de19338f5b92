"""The parser's rules within a line: wiki links, spans, roles, references, index entries and formulas."""

import re
from collections.abc import Callable
from html import escape

from markdown_it.rules_inline import StateInline, emphasis
from markdown_it.token import Token

from topicmaps.courses.notes.index import mark
from topicmaps.courses.pages.site import PICTURE_SUFFIXES
from topicmaps.courses.readers.markdown import formulas
from topicmaps.courses.readers.markdown.attributes import ATTRIBUTE_LIST, is_hidden, parse_attributes
from topicmaps.courses.readers.markdown.boxes import THEOREMS
from topicmaps.courses.readers.markdown.roles import computed, reference, role
from topicmaps.courses.readers.markdown.source import Source

_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*+)\}"
_LABEL = rf"(?i:sec|fig|tbl|eq|lst|tip|nte|wrn|imp|cau|{'|'.join(THEOREMS)})[-:]\w(?:[\w-]|[.:](?=\w))*"
_CJK = re.compile("[\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff00-\uffef]")
_Maker = Callable[[re.Match[str], Source], str]


def _wiki_link(match: re.Match[str], _: Source) -> str:
    target = match[2].strip()
    if match[1] and target.lower().endswith(PICTURE_SUFFIXES):
        return f'<img data-wiki="{escape(target)}" alt="">'
    text = match[3] or re.sub(r"(?<=.)#(\^|page=).*", "", target).lstrip("#").replace("#", " › ")
    return f'<a data-wiki="{escape(target)}">{escape(text)}</a>'


def _citations(match: re.Match[str], _: Source) -> str:
    labels = re.findall(rf"(-?)@({_LABEL})", match[1])
    if not labels:
        return f'<span class="citation">[{escape(re.sub(r"-?@", "", match[1]))}]</span>'
    lead = match[1].partition("@")[0].rstrip("-")
    return escape(lead) + ", ".join(
        reference(label, form="%s" if lead or bare else "") for bare, label in labels
    )


def _bracketed_formula(match: re.Match[str], source: Source) -> str:
    return (
        formulas.inline(match[1], source)
        if match[1]
        else formulas.displayed(match[2] or match[3], source, tag="span")
    )


def _tex_command(match: re.Match[str], _: Source) -> str:
    """Pandoc leaves TeX out of a web page."""
    tag = {"textbf": "strong", "emph": "em", "textit": "em", "texttt": "code"}.get(match[1])
    return f"<{tag}>{escape(match[2])}</{tag}>" if tag and match[2] else ""


def _index_entry(match: re.Match[str], _: Source) -> str:
    return mark(re.sub(r"\\[A-Za-z]+\{([^{}]*)\}|\\(?=\W|_)|[`$]", lambda each: each[1] or "", match[1]))


# Each has the characters that it may start with, the dialect that it is confined to, and what it becomes.
_RULES: list[tuple[str, str, str, _Maker]] = [
    ("[!", "", r"(!?)\[\[([^\[\]|\n]+?)(?:\\?\|([^\[\]\n]*))?\]\](?![(\[])", _wiki_link),
    ("[", "", rf"\[([^\[\]@]{{0,40}}(?<!\w)@{_LABEL}[^\[\]]*)\](?![(\[])", _citations),
    ("[", "pandoc", r"\[([^\[\]@]{0,60}(?<!\w)@\w[^\[\]]*)\](?![(\[])", _citations),
    ("[", "myst", r"\[(-?@\w[^\[\]]*)\](?![(\[])", _citations),
    ("@", "", rf"(?<![A-Za-z0-9/])@({_LABEL})", lambda match, _: reference(match[1])),
    ("\\@", "", r"\\?@ref\(([^()\s]+)\)", lambda match, _: reference(match[1], form="%s")),
    ("\\", "", r"\\ref\{([^{}]+)\}", lambda match, _: reference(match[1], form="%s")),
    ("\\", "", r"\\(?:eq|auto|[cC])ref\{([^{}]+)\}", lambda match, _: reference(match[1])),
    ("\\", "", rf"\\index{_GROUP}", _index_entry),
    (
        "\\",
        "",
        r"(?s)\\\\?\(((?:[^\\]|\\(?!\())+?)\\\\?\)|\\\\\[(.+?)\\\\\]|\\\[(\s.+?\s|[^\]]*?[\\^=].*?)\\\]",
        _bracketed_formula,
    ),
    (
        "\\",
        "",
        r"(?s)\\begin\{((?:equation|align|eqnarray|gather|multline|array|cases|[pbv]?matrix)(?:ed|\*)?)\}.*?\\end\{\1\}",
        lambda match, source: formulas.displayed(match[0], source, tag="span"),
    ),
    ("\\", "pandoc", r"(?s)\\begin\{(\w+\*?)\}.*?\\end\{\1\}", lambda *_: ""),
    ("\\", "pandoc", rf"\\([A-Za-z]{{2,}})\*?(?:\[[^\]]*\])?{_GROUP}(?:{_GROUP})*", _tex_command),
    (
        "{",
        "",
        r"(?s)\{([A-Za-z][\w:+-]*)\}(`+)(?!`)(.+?)(?<!`)\2(?!`)",
        lambda match, source: role(match[1], match[3], source),
    ),
    (
        "`",
        "pandoc",
        r"`(?:r|\{(?:r|python|julia)\})[ \n]([^`]+)`(?!`)",
        lambda match, source: computed(match[1], source),
    ),
    ("`", "", r"`([^`]+)`\{=(\w+)\}", lambda match, _: match[1] if match[2].startswith("html") else ""),
    ("`", "mkdocs", r"`#!\w+ ([^`]+)`", lambda match, _: f"<code>{escape(match[1])}</code>"),
    ("$", "", r"\$`([^`]+)`\$", lambda match, source: formulas.inline(match[1], source)),
    (
        "$",
        "",
        # A price holds no command, so the space after the sign need not rule a formula out.
        r"(?<!\$)\$(\s(?=[^$`]*\\[A-Za-z]{2})[^$`]+)\$(?![\d$])",
        lambda match, source: formulas.inline(match[1], source),
    ),
    (":", "", r":(?:material|fontawesome|octicons|simple)-[\w-]+:(?:\{[^{}]*\})?", lambda *_: ""),
    (
        "+",
        "mkdocs",
        r"(?<![\w+])\+\+(\w[\w+-]*?)\+\+",
        lambda match, _: f"<kbd>{escape(match[1].title())}</kbd>",
    ),
    ("^", "pandoc", r"(?<!\[)\^([\w+−-]+)\^", lambda match, _: f"<sup>{escape(match[1])}</sup>"),
    ("~", "pandoc", r"(?<!~)~([\w+−,-]+)~(?!~)", lambda match, _: f"<sub>{escape(match[1])}</sub>"),
]
_BY_START = {
    start: [
        (dialect, re.compile(pattern), make) for starts, dialect, pattern, make in _RULES if start in starts
    ]
    for start in {start for starts, *_ in _RULES for start in starts} | {"="}
}
_HIGHLIGHT = re.compile(r"(?<![\w=])==([^\s=](?:[^=\n]*[^\s=])?)==(?![\w=])")
_HEADING_NAME = re.compile(r"(?<![\w\]])\[([^\W\d][^\[\]\n]{2,80})\](?:\[([^\[\]\n]*)\])?(?![(\[{])")


def extension(state: StateInline, silent: bool) -> bool:
    first = state.src[state.pos]
    if first not in _BY_START:
        return False
    source: Source = state.env["source"]
    for dialect, pattern, make in _BY_START[first]:
        if (not dialect or dialect in source.dialects) and (
            match := pattern.match(state.src, state.pos, state.posMax)
        ):
            if not silent:
                state.push("html_inline", "", 0).content = make(match, source)
            state.pos = match.end()
            return True
    if first == "=" and (match := _HIGHLIGHT.match(state.src, state.pos, state.posMax)):
        if not silent:
            _enclose(state, "mark", *match.span(1))
        state.pos = match.end()
        return True
    return _span(state, silent) if first == "[" else first == "{" and _attributes(state, silent)


def _enclose(state: StateInline, tag: str, start: int, end: int) -> Token:
    opening, limit = state.push(f"{tag}_open", tag, 1), state.posMax
    state.pos, state.posMax = start, end
    state.md.inline.tokenize(state)
    state.posMax = limit
    state.push(f"{tag}_close", tag, -1)
    return opening


def _span(state: StateInline, silent: bool) -> bool:
    if silent or state.src.find("]{", state.pos, state.posMax) < 0:
        return False
    end = state.md.helpers.parseLinkLabel(state, state.pos)
    match = ATTRIBUTE_LIST.match(state.src, end + 1, state.posMax) if end > 0 else None
    if not match:
        return False
    attributes = parse_attributes(match[0])
    if not is_hidden(attributes, state.env["source"]) and "notes" not in attributes.classes:
        opening = _enclose(state, "mark" if "mark" in attributes.classes else "span", state.pos + 1, end)
        opening.attrSet("data-class", " ".join(attributes.classes))
        if attributes.id:
            opening.attrSet("id", attributes.id)
    state.pos = match.end()
    return True


def _attributes(state: StateInline, silent: bool) -> bool:
    """Those after a picture, a link, code or emphasis, and a block's own at its end."""
    match = ATTRIBUTE_LIST.match(state.src, state.pos, state.posMax)
    if not match or silent:
        return False
    last = state.tokens[-1] if state.tokens and not state.pending.strip() else None
    attributes = parse_attributes(match[0])
    if last and last.type == "math_inline_double":
        last.info = attributes.id
    elif last and last.type == "image":
        if (alt := attributes.first("alt", "fig-alt")) and not last.children:
            last.children = [Token("text", "", 0, content=alt)]
            last.attrSet("data-uncaptioned", "")
        last.attrSet("data-attributes", match[0])
    elif (
        not state.pending
        and last
        and (last.type in ("link_close", "code_inline") or last.content in ("*", "_"))
    ):
        state.push(
            "html_inline", "", 0
        ).content = f'<span data-attributes="{escape(match[0])}" data-for="previous"></span>'
    elif match.end() == state.posMax and (
        match[0].startswith("{:") or attributes.id.startswith(("tbl-", "fig-"))
    ):
        state.push(
            "html_inline", "", 0
        ).content = f'<span data-attributes="{escape(match[0])}" data-for="parent"></span>'
    else:
        return False
    state.pos = match.end()
    return True


def heading_link(state: StateInline, silent: bool) -> bool:
    """In Pandoc, a heading's text in brackets is a link to it."""
    if silent or state.src[state.pos] != "[" or "pandoc" not in state.env["source"].dialects:
        return False
    match = _HEADING_NAME.match(state.src, state.pos, state.posMax)
    if not match:
        return False
    opening = _enclose(state, "a", *match.span(1))
    opening.attrs = {"data-ref": match[2] or match[1], "data-bracketed": ""}
    state.pos = match.end()
    return True


def emphasis_beside_cjk(state: StateInline, silent: bool) -> bool:
    """CommonMark wants a space between a word and emphasised punctuation. These scripts write no spaces."""
    start = state.pos
    if not emphasis.tokenize(state, silent):
        return False
    before, after = state.src[start - 1 : start] or " ", state.src[state.pos : state.posMax][:1] or " "
    if state.src[start] == "*" and _CJK.search(before + after):
        for delimiter in state.delimiters[start - state.pos :]:
            delimiter.open, delimiter.close = not after.isspace(), not before.isspace()
    return True
