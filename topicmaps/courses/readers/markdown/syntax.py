"""Markdown to HTML, in the dialects of GitHub, Pandoc, MkDocs, mdBook, Jekyll, MyST and Obsidian."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.gfm_autolink import gfm_autolink_plugin

from topicmaps.courses.pages.prose import Element, parse
from topicmaps.courses.readers.markdown import blocks, embedded_html, formulas, inline, skimming
from topicmaps.courses.readers.markdown.finish import finish
from topicmaps.courses.readers.markdown.source import BACKTICK, Source

_EQUATION_LABEL = re.compile(r"\s*\(([\w:.-]+)\)\s*")


def to_html(text: str, source: Source | None = None) -> Element:
    """Blocks carry their line in `data-line`, and wiki links their target in `data-wiki`."""
    source = source or Source()
    if source.is_skimmed and (markup := skimming.plain_headings(text)):
        return parse(markup)
    parser = _parser(
        indented_code="mdx" not in source.dialects,
        spaced_formulas="notebook" in source.dialects,
        is_skimming=source.is_skimmed,
    )
    body = parse(source.unstash(parser.render(text, {"source": source})).replace(BACKTICK, "`"))
    finish(body, source)
    return body


@cache
def _parser(*, indented_code: bool, spaced_formulas: bool, is_skimming: bool) -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    parser.use(deflist_plugin).use(footnote_plugin).use(admon_plugin).use(gfm_autolink_plugin)
    parser.use(dollarmath_plugin, allow_space=spaced_formulas, allow_digits=False, double_inline=True)
    parser.use(amsmath_plugin)
    parser.disable(["fence"] if indented_code else ["fence", "code"])
    interrupts: Any = {"alt": ["paragraph", "reference", "blockquote", "list"]}
    parser.block.ruler.before("code", "code_fence", blocks.code_fence, interrupts)
    parser.block.ruler.at(
        "html_block", embedded_html.html_until_markdown, {"alt": ["paragraph", "reference", "blockquote"]}
    )
    parser.block.ruler.before("table", "colon_fence", blocks.colon_fence, interrupts)
    parser.block.ruler.before("fence", "marker", blocks.marker_line, interrupts)
    parser.block.ruler.before(
        "fence", "formula_below_text", blocks.formula_below_text, {"alt": ["paragraph"]}
    )
    parser.block.ruler.after("heading", "tight_heading", blocks.tight_heading)
    if is_skimming:
        parser.block.ruler.before(parser.block.ruler.get_all_rules()[0], "pass_over", skimming.pass_over)
    parser.inline.ruler.before("math_inline", "extension", inline.extension)
    parser.inline.ruler.at("emphasis", inline.emphasis_beside_cjk)
    parser.inline.ruler.push("heading_link", inline.heading_link)
    parser.core.ruler.after("block", "annotate", blocks.annotate)
    parser.core.ruler.after("block", "within_html", embedded_html.read_within_html)
    parser.core.ruler.after("inline", "named_elements", embedded_html.show_named_elements)
    for kind in ("math_inline", "math_inline_double", "math_block", "math_block_label", "amsmath"):
        parser.add_render_rule(kind, _formula)
    return parser


def _formula(_renderer: Any, tokens: Sequence[Token], index: int, _options: Any, env: Any) -> str:
    token, source = tokens[index], env["source"]
    if token.type == "math_inline":
        return formulas.inline(token.content, source)
    if token.block:
        return formulas.displayed(token.content, source, token.info)
    if index + 1 < len(tokens) and (label := _EQUATION_LABEL.fullmatch(tokens[index + 1].content)):
        token.info, tokens[index + 1].content = label[1], ""
    # kramdown writes every formula in two dollars, and displays those that stand alone.
    among_words = any(
        each.type == "text" and each.content.strip() for each in tokens[max(index - 1, 0) : index + 2]
    )
    if among_words and "jekyll" in source.dialects:
        return formulas.inline(token.content, source)
    return formulas.displayed(token.content, source, token.info, "span")
