"""Pandoc's tables that are drawn with dashes, rewritten with bars. Their rules would else make headings."""

import re
from itertools import pairwise

_COLUMNS = r" {0,3}-{2,}(?: +-{2,})+ *"
_RULE = r" {0,3}-{3,}[- ]*"
_MULTILINE = re.compile(
    rf"(?<=\n\n){_RULE}\n(?P<head>(?:.+\n){{1,5}}?)(?P<columns>{_COLUMNS})\n(?P<rows>(?:.*\n){{1,300}}?){_RULE}$",
    re.M,
)
_SIMPLE = re.compile(rf"(?<=\n\n)(?P<head>.+\n)?(?P<columns>{_COLUMNS})\n(?P<rows>(?:.+(?:\n|\Z))+)")
_GRID = re.compile(r"(?m)^(?:\+[-=:+]+\+ *\n(?:\|.*\n)+)+\+[-=:+]+\+ *$")


def with_barred_tables(text: str) -> str:
    # A caption right below a table is none of its rows.
    text = re.sub(r"\|\n(?=(?:Table)?: )", "|\n\n", text)
    if "+--" in text:
        text = _GRID.sub(_grid, text)
    if "-- " in text:
        text = _MULTILINE.sub(lambda match: _dashed(match, "\n\n"), text)
        text = _SIMPLE.sub(lambda match: _dashed(match, "\n"), text)
    return text


def _dashed(match: re.Match[str], between_rows: str) -> str:
    starts = [0, *(each.start() for each in re.finditer("-+", match["columns"]))]
    spans = list(pairwise([0, *starts[2:], None]))
    rows = [row for row in match["rows"].split(between_rows) if row.strip("- \n")]
    cut = [
        [[line[start:end] for start, end in spans] for line in row.split("\n")]
        for row in (match["head"] or "", *rows)
    ]
    return _barred(cut, match)


def _grid(match: re.Match[str]) -> str:
    rows = re.split(r"(?m)^\+.*\n?", match[0])[1:-1]
    return _barred([[line.strip()[1:-1].split("|") for line in row.splitlines()] for row in rows], match)


def _barred(rows: list[list[list[str]]], match: re.Match[str]) -> str:
    """Each row is its lines, and each line its cells. The text after the table keeps its line numbers."""
    cells = [
        [" ".join(" ".join(column).split()).replace("|", "\\|") for column in zip(*row, strict=False)]
        for row in rows
    ]
    lines = [f"| {' | '.join(row)} |" for row in (cells[0], ["---"] * len(cells[0]), *cells[1:])]
    return "\n".join(lines) + "\n" * max(match[0].count("\n") - len(lines) + 1, 1)
