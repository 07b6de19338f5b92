"""The parser's rules for blocks beyond CommonMark: fences of every kind, targets and attribute lines."""

import re
from html import escape

from markdown_it.rules_block import StateBlock, fence
from markdown_it.rules_core import StateCore

from topicmaps.courses.readers.markdown.attributes import (
    ATTRIBUTE_LIST,
    identity,
    is_hidden,
    parse_attributes,
)
from topicmaps.courses.readers.markdown.boxes import box, division, is_hidden_division
from topicmaps.courses.readers.markdown.chunks import CHUNK, chunk, listing
from topicmaps.courses.readers.markdown.directives import directive
from topicmaps.courses.readers.markdown.formulas import displayed
from topicmaps.courses.readers.markdown.preprocess.code import directive_of
from topicmaps.courses.readers.markdown.source import BACKTICK, STASHED, Blocks, Inline, Markup, Source

_DEEPEST = 30
_COLONS = re.compile(r":{3,}\s*(.*?)[\s:]*")
_SLASHES = re.compile(r"/{3,}[ \t]*(?:([\w-]+)[ \t]*(?:\|[ \t]*(.*))?)?")
_CODE_FENCE = re.compile(r"(`{3,})[^`]*|(~{3,}).*")
_UNSHOWN = re.compile(r"\[TOC\]|\[\[_?TOC_?\]\]|\\(newpage|pagebreak)|\*\[[^\]]+\]:.*|\+\+\+|\. \. \.", re.I)
_TEX_LINE = re.compile(
    r"(\\(?!index|begin|end|ref|eqref|text|emph)[A-Za-z]{3,}\*?(\[[^\]]*\]|\{[^{}]*\})*\s*)+"
)
_TARGET = re.compile(r"\(([^()\n]+)\)=")
_HEADING_ATTRIBUTES = re.compile(
    rf"(?<!\])\s*(?:{ATTRIBUTE_LIST.pattern})\s*$|\s+\\\{{#[^{{}}]*\}}$|\s+\{{# [\w-]+\}}$"
)
_BLOCK_ID = re.compile(r"(?:^|\s)\^([A-Za-z0-9-]{4,})$")
_TAGS = re.compile(r"(#[^\W\d][\w/-]*\s*)+")
_TIGHT_HEADING = re.compile(r"(#{1,6})(?=[^\s#!])(.*?)#*")


def _line(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].rstrip()


def _emit(state: StateBlock, markup: Markup, line: int) -> None:
    for part in markup:
        if isinstance(part, Inline):
            token = state.push("inline", "", 0)
            token.content, token.children = part.text, []
        elif isinstance(part, Blocks):
            outer = state.env.get("place", (0, 0))
            if outer[0] >= _DEEPEST:
                continue
            start, state.env["place"] = len(state.tokens), (outer[0] + 1, outer[1] + line + 1 + part.offset)
            state.md.block.parse(part.text, state.md, state.env, state.tokens)
            state.env["place"] = outer
            for token in state.tokens[start:]:
                token.level += state.level + 1
                token.map = token.map and [each + line + 1 + part.offset for each in token.map]
        else:
            # A box or figure tells its line, for the warnings about what it holds.
            numbered = re.sub(r"^<(figure|div|p)\b", rf'<\1 data-line="{_number(state, line)}"', part)
            state.push("html_block", "", 0).content = numbered


def _number(state: StateBlock, line: int) -> int:
    return int(state.env.get("place", (0, 0))[1]) + line + 1


def code_fence(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    start, source = state.bMarks[line] + state.tShift[line], state.env["source"]
    if not state.src.startswith(("```", "~~~"), start):
        return False
    # knitr runs a chunk however its lines are indented.
    is_chunk = "pandoc" in source.dialects and CHUNK.fullmatch(info := _line(state, line)[3:].strip())
    if not (is_chunk or fence(state, line, end, silent)):
        return False
    if silent:
        return True
    if is_chunk:
        last = next((at for at in range(line + 1, end) if re.fullmatch("`{3,}", _line(state, at))), end)
        content, state.line = state.getLines(line + 1, last, state.sCount[line], True), min(last + 1, end)
    else:
        token = state.tokens.pop()
        info, content = token.info.strip(), token.content
    info, content = info.replace(BACKTICK, "`"), content.replace(BACKTICK, "`")
    markup: Markup
    if named := directive_of(info, source):
        markup = directive(named[1], named[2], content, source, _number(state, line))
    elif info in ("math", "{math}"):
        markup = [displayed(content, source)]
    elif info.startswith("{="):
        markup = [content] if info.startswith("{=html") else []
    elif match := CHUNK.fullmatch(info):
        markup = chunk(match, content, source, _number(state, line))
    elif info.startswith("ad-"):
        title = re.match(r"title: *(.*)\n", content)
        markup = box(
            info[3:],
            title[1] if title else "",
            [Blocks(re.sub(r"\A((title|collapse|icon|color):.*\n)+", "", content))],
        )
    elif info in ("dataview", "dataviewjs", "query", "table-of-contents") and "obsidian" in source.dialects:
        markup = []
    else:
        markup = listing(info, content, source)
    _emit(state, markup, line)
    return True


def colon_fence(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """A fenced division, a MyST directive in colons, or one of PyMdown's blocks in slashes."""
    first = state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]][:1]
    source: Source = state.env["source"]
    if first not in (":", "/") or (state.is_code_block(line) and "pandoc" not in source.dialects):
        return False
    pattern = _COLONS if first == ":" else _SLASHES
    match = pattern.fullmatch(_line(state, line)[:1000])
    if not match or (first == "/" and "mkdocs" not in source.dialects):
        return False
    if silent:
        return True
    state.line = line + 1
    if not match[1]:
        return True
    info = match[1] if first == ":" else f"{match[1]} {match[2] or ''}".strip()
    named = directive_of(info, source)
    last = _closing_line(state, line, end, pattern)
    # Without an end it is more likely a slip, or mkdocstrings' line, than a box around all that follows.
    if last is None and not named and not is_hidden_division(info, source):
        return True
    last = end if last is None else last
    content = state.getLines(line + 1, last, state.sCount[line], True)
    state.line = min(last + 1, end)
    if named:
        _emit(state, directive(named[1], named[2], content, source, _number(state, line)), line)
    else:
        _emit(state, division(info, content, source), line)
    return True


def _closing_line(state: StateBlock, start: int, end: int, pattern: re.Pattern[str]) -> int | None:
    # Remembered, or many fences without an end would each be followed to the end of the text.
    unclosed: set[int] = vars(state).setdefault("unclosed", set())
    opened, code, indent = [start], "", 0
    for line in () if start in unclosed else range(start + 1, end):
        text = _line(state, line)
        # An indented block of code ends with its indentation, even if nothing closes it.
        if code and not (text.startswith(":::") and state.sCount[line] <= indent - 4):
            code = "" if text.startswith(code) and not text.strip(code[0]) else code
        elif opening := _CODE_FENCE.fullmatch(text):
            code, indent = opening[1] or opening[2], state.sCount[line]
        elif match := pattern.fullmatch(text[:1000]):
            code = ""
            if match[1]:
                opened.append(line)
            elif opened.pop() == start:
                return line
    unclosed.update(opened)
    return None


def formula_below_text(state: StateBlock, line: int, _end: int, silent: bool) -> bool:
    """Ends a paragraph where a displayed formula begins, whose lines might else be taken for a list."""
    start = state.bMarks[line] + state.tShift[line]
    if not silent or not state.src.startswith("$$", start) or _line(state, line).count("$$") != 1:
        return False
    return state.src.count("$$", state.src.rfind("\n\n", 0, start) + 1, start) % 2 == 0


def marker_line(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """A line that is no text: a target, attributes for a block, or something meant for a site generator."""
    start = state.bMarks[line] + state.tShift[line]
    if state.src[start : start + 1] not in "({[\\*+.\ufdd0" or state.is_code_block(line):
        return False
    text, source = _line(state, line), state.env["source"]
    if len(text) > 500:
        return False
    if target := _TARGET.fullmatch(text):
        markup = f'<div{identity(target[1])} class="target"></div>'
    elif ATTRIBUTE_LIST.fullmatch(text) and not text.startswith("{="):
        follows = line > 0 and not state.isEmpty(line - 1)
        whose = "previous" if follows else "next"
        markup = f'<div data-attributes="{escape(text)}" data-for="{whose}"></div>'
    elif text[:1] == "\ufdd0" and not STASHED.sub("", text).strip():
        markup = text
    elif _UNSHOWN.fullmatch(text) or (
        "pandoc" in source.dialects and not silent and _TEX_LINE.fullmatch(text)
    ):
        markup = ""
    else:
        return False
    if not silent:
        state.line = line + 1
        state.push("html_block", "", 0).content = markup
    return True


def tight_heading(state: StateBlock, line: int, _end: int, silent: bool) -> bool:
    """ "##Title", which Python-Markdown and the early notebooks take for a heading."""
    if state.src[state.bMarks[line] : state.bMarks[line] + 1] != "#":
        return False
    match = _TIGHT_HEADING.fullmatch(_line(state, line))
    if not match or state.env["source"].dialects.isdisjoint({"mkdocs", "early notebook"}):
        return False
    if not silent:
        state.line, tag = line + 1, f"h{len(match[1])}"
        state.push("heading_open", tag, 1).map = [line, line + 1]
        _emit(state, [Inline(match[2].strip())], line)
        state.push("heading_close", tag, -1)
    return True


def annotate(state: StateCore) -> None:
    for token, following in zip(state.tokens, state.tokens[1:], strict=False):
        if token.map and token.nesting == 1:
            token.attrSet("data-line", token.map[0] + 1)
        if token.type == "paragraph_open":
            if _TAGS.fullmatch(following.content):
                token.attrSet("class", "tags")
            if "^" in following.content and (block := _BLOCK_ID.search(following.content)):
                following.content = f'<span id="{block[1]}"></span>{following.content[: block.start()]}'
        elif token.type == "heading_open" and (
            written := _HEADING_ATTRIBUTES.search(following.content[:1000])
        ):
            following.content = re.sub(r" #+$", "", following.content[: written.start()])
            attributes = parse_attributes(written[0].strip().lstrip("\\"))
            if attributes.id:
                token.attrSet("id", attributes.id)
            if is_hidden(attributes, state.env["source"]):
                token.attrSet("data-hidden-section", "")
            elif "tabset" in attributes.classes:
                token.attrSet("data-tabset", "")
