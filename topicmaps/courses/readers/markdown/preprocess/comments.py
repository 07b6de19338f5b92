"""Comments in all their spellings. They go before anything in them can be taken for Markdown."""

import re

from topicmaps.courses.readers.markdown import cells
from topicmaps.courses.readers.markdown.chunks import cell_metadata
from topicmaps.courses.readers.markdown.source import Source

_ANYWHERE = [
    ("<!--", r"(?<!\\)<!--(?!-?>)(?s:.*?)--!?>|^[ \t]*<!--(?s:.*)"),
    ("{::comment", r"\{::comment\}(?s:.*?)(?:\{:/(?:comment)?\}|\Z)"),
    ("/*", r"\{\{-? ?/\*(?s:.*?)\*/ ?-?\}\}|\{\s*/\*(?s:.*?)\*/\s*\}"),
    ("//", r"^\{\s*(?://.*\n\s*)+\}"),
    ("#}", r"\{#[-\s](?s:.*?)#\}"),
    ("{>>", r"\{>>(?s:.*?)<<\}"),
    ("]:", r"^\[(?://|comment|_?)\]:[ \t]*(?:#|<>)[ \t]*[(\"'].*"),
    ("\\begin{comment}", r"\\begin\{comment\}(?s:.*?)\\end\{comment\}"),
    ("\\iffalse", r"^\\iffalse\b(?s:.*?)^\\fi\b"),
]
_PATTERNS = [(sign, re.compile(pattern, re.M)) for sign, pattern in _ANYWHERE]
_OBSIDIAN = re.compile(r"%%.*?%%|^%%.*", re.S | re.M)
# Outside a vault "%%" within a line is more likely R's remainder, or a format string.
_OBSIDIAN_BLOCK = re.compile(r"^%%(?=\s).*?%%[ \t]*$|(?<!\S)%%\w[^\n%]*[^\s%]%%(?!\w)", re.S | re.M)
_MYST = re.compile(r"(?m)^[ \t]*%.*")
_FORMULA = re.compile(r"(?m)^[ \t]*\\begin\{(\w+\*?)\}.*\n(?:.+\n){1,200}?[ \t]*\\end\{\1\}")
_PERCENT_PARAGRAPH = re.compile(r"(?m)(?<=\n\n)(?:% .*\n?)+")
_LATER_SETTINGS = re.compile(r"(?<=\n\n)---\n(?:[\w-]+:.*\n(?:[ -] .*\n)*)+(?:---|\.\.\.)(?=\n|\Z)")
_JUPYTEXT_REGION = re.compile(r"<!-- #(region|raw|md|markdown)\b(.*?)-->(?s:.*?)<!-- #end\1 -->")
_MYST_CELL = re.compile(r"(?m)^\+\+\+[ \t]*(\{.*\})[ \t]*$((?s:.*?))(?=^\+\+\+|^`{3,}\{(?:code|raw)-cell|\Z)")


def without_comments(text: str, source: Source) -> str:
    if "%%" in text:
        text = (_OBSIDIAN if "obsidian" in source.dialects else _OBSIDIAN_BLOCK).sub(_gap, text)
    if "pandoc" in source.dialects and "deck" not in source.dialects:
        text = _LATER_SETTINGS.sub(_gap, text)
    if "<!-- #" in text:
        text = _JUPYTEXT_REGION.sub(
            lambda match: _gap(match) if match[1] == "raw" or _removes(match[2]) else match[0], text
        )
    if "+++" in text:
        text = _MYST_CELL.sub(lambda match: _gap(match) if _removes(match[1]) else match[2], text)
    if "BEGIN " in text:
        text = cells.without_regions(text)
    for sign, pattern in _PATTERNS:
        if sign in text:
            text = pattern.sub(_gap, text)
    if "myst" in source.dialects:
        # An empty line would end the formula.
        text = _FORMULA.sub(lambda match: _MYST.sub("{}", match[0]), text)
        return _MYST.sub(_gap, text)
    if "%" in text and (first := _PERCENT_PARAGRAPH.search(text)):
        source.warn(
            'A paragraph that starts with "%" is taken for a comment, and left out. Write \\% to show it.',
            text.count("\n", 0, first.start()) + 1,
        )
        return _PERCENT_PARAGRAPH.sub(_gap, text)
    return text


def _removes(metadata: str) -> bool:
    return cells.showing(cell_metadata(metadata)).input == "remove"


def _gap(match: re.Match[str]) -> str:
    """Every line keeps its number, unless that would break a sentence in two."""
    text, start, end = match.string, match.start(), match.end()
    within = (
        text[text.rfind("\n", 0, start) + 1 : start].strip()
        and text[end : end + 200].partition("\n")[0].strip()
    )
    return "" if within else "\n" * match[0].count("\n")
