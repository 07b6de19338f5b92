"""HTML among Markdown. CommonMark leaves it alone up to the next empty line; most generators read on."""

import re
from itertools import pairwise

from markdown_it.common.html_re import close_tag, open_tag
from markdown_it.rules_block import StateBlock, html_block
from markdown_it.rules_core import StateCore

_LENIENT = {"pandoc", "deck", "notebook", "mdx"}
_VERBATIM = re.compile(r"<(pre|script|style|svg|code|textarea|math|iframe)\b|<[!?]", re.I)
_TAG = re.compile(f"{open_tag}|{close_tag}")
_ASKS_FOR_MARKDOWN = re.compile(r"\s*<[^<>]* markdown\b")
_WRAPPER = re.compile(
    r"(?:</?(?:div|details|section|center|aside|figure|br|hr|img)\b[^<>]*>\s*)+|.*</summary>"
)
_LEFT_OPEN = re.compile(
    r"(?i:w?br|hr|center|left|right|font|div|span|strong|em|big|small|su[bp]|h\d|details|summary|code|mark)|[biup]"
)
_FORMULA = re.compile(r"\$\$|\\\(")
_FENCE = re.compile(r"```|~~~|:::|!!! |\?\?\?\+? |\ufdd0")


def html_until_markdown(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A fence always ends it, since the fence may be one that hides something."""
    if not state.src.startswith("<", state.bMarks[start] + state.tShift[start]):
        return False
    dialects, before = state.env["source"].dialects, ""
    for line in () if silent else range(start, end):
        text = state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].rstrip()
        lenient = not dialects.isdisjoint(_LENIENT) or bool(_ASKS_FOR_MARKDOWN.match(before))
        lenient = lenient or (before.startswith(("</", "<br")) and dialects != {""})
        is_prose = lenient and before and not text.startswith("<") and not state.is_code_block(line)
        if _FENCE.match(text) or (is_prose and (_WRAPPER.fullmatch(before[:500]) or re.match("#+ ", text))):
            return html_block(state, start, line, silent)
        if not text or _VERBATIM.search(text):
            break
        before = text
    return html_block(state, start, end, silent)


def show_named_elements(state: StateCore) -> None:
    """A bare tag that a heading never closes is its subject, as in "The <a> element". It makes no id."""
    for token, following in pairwise(state.tokens):
        children = following.children or [] if token.type == "heading_open" else []
        rest = "".join(each.content for each in children if each.type in ("text", "code_inline")).strip()
        for child in children:
            tag = re.fullmatch(r"<(\w+)>", child.content) if child.type == "html_inline" else None
            if (
                tag
                and not _LEFT_OPEN.fullmatch(tag[1])
                and f"</{tag[1].lower()}" not in following.content.lower()
            ):
                child.type = "text"
                token.attrSet("data-id-title", rest)


def read_within_html(state: StateCore) -> None:
    """Finds emphasis and formulas there, where the author's own tool would."""
    lenient = not state.env["source"].dialects.isdisjoint(_LENIENT)
    for token in state.tokens:
        if token.type != "html_block" or not token.map or _VERBATIM.search(token.content):
            continue
        # A tag that only a browser would make sense of must not turn into text.
        is_tidy = not re.search(r"</?[A-Za-z]", _TAG.sub("", token.content))
        if is_tidy and (lenient or _FORMULA.search(token.content) or _ASKS_FOR_MARKDOWN.match(token.content)):
            token.type, token.children = "inline", []
