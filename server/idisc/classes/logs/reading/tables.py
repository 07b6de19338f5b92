"""The one table in a text file or a workbook, with its header found."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from idisc.replies.logs import LogChoice
from topicmaps.courses.encodings import check_encoding
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers import delimited, workbook
from topicmaps.courses.readers.workbook import Record
from topicmaps.courses.text import slug, tidy
from topicmaps.errors import TopicMapError

_HEADER_WITHIN_ROWS = 30
_OPENING_CHARACTERS = 64 * 1024
_SAMPLE_ROWS = 200
_EXAMPLES = 3
_OTHER_FORMATS = re.compile(r"\s*(\[\s*[\[{]|\{\s*\"|<!doctype|<html|<\?xml|%PDF)", re.IGNORECASE)

TOO_WIDE = "This row has more cells than the header. Put quotes around a cell that holds the separator."

IsHeading = Callable[[str], bool]
"""Is given a `label`."""


def label(heading: str) -> str:
    """Equal for "Event.context", "event_context" and "Event context (text)"."""
    text = re.sub(r"\(.*\)", "", heading[:200])
    return slug(text).replace("-", " ") if re.search(r"[^\W_]", text) else ""


@dataclass
class Table:
    file: str
    line: int
    """Of the header."""
    headings: list[str]
    """Empty texts if there is no header."""
    rows: list[Record]

    @cached_property
    def labels(self) -> list[str]:
        return list(map(label, self.headings))

    def column(self, index: int | None, rows: list[Record] | None = None) -> list[str]:
        """Empty texts for no column."""
        rows = self.rows if rows is None else rows
        if index is None:
            return [""] * len(rows)
        cells = [cells[index] if index < len(cells) else "" for _, cells in rows]
        cleaned = {cell: _cleaned(cell) for cell in set(cells)}
        return [cleaned[cell] for cell in cells]

    def is_too_wide(self, row: int) -> bool:
        return bool("".join(self.rows[row][1][len(self.headings) :]).strip())

    def sample(self, index: int) -> list[str]:
        """Filled cells from all along a column."""
        return list(filter(None, self.column(index, self.rows[:: len(self.rows) // _SAMPLE_ROWS + 1])))

    def share(self, index: int, holds: Callable[[str], object]) -> float:
        cells = self.sample(index)
        return sum(bool(holds(cell)) for cell in cells) / max(1, len(cells))

    def name(self, index: int) -> str:
        """By which `find` finds the column."""
        heading = self.headings[index]
        return heading if heading and self.headings.count(heading) == 1 else str(index + 1)

    def find(self, wanted: str) -> int:
        for names, name in ((self.headings, tidy(wanted)), (self.labels, label(wanted))):
            if name and name in names:
                return names.index(name)
        if re.fullmatch("[0-9]{1,4}", wanted) and 0 < int(wanted) <= len(self.headings):
            return int(wanted) - 1
        known = ", ".join(map(self.name, range(len(self.headings))))[:400]
        raise self.fault(f'There is no column "{wanted[:80]}". Choose one of: {known}.')

    def choices(self, indexes: list[int]) -> list[LogChoice]:
        return [
            {
                "value": self.name(index),
                "examples": [cell[:60] for cell in dict.fromkeys(self.sample(index))][:_EXAMPLES],
            }
            for index in indexes
        ]

    def fault(self, message: str, line: int | None = None) -> TopicMapError:
        return TopicMapError(message, self.file, line or self.line)


def read_table(source: Path, folder: Folder, is_heading: IsHeading, is_value: IsHeading) -> Table:
    """A first row in which `is_value` holds for a cell is no header."""
    if source.is_dir():
        raise TopicMapError("This is a folder. Give one file, in CSV or as a workbook.", str(source))
    check_encoding(folder.encoding)
    if workbook.kind_of(source):
        sheets = [sheet.records for sheet in workbook.sheets(source, folder, with_links=False)]
        records = max(sheets, key=lambda each: (_header(each, is_heading)[0], len(each)), default=[])
        known = _header(records, is_heading)[0]
        if known > 1 and sum(_header(each, is_heading)[0] == known for each in sheets) > 1:
            folder.warn(
                "Several sheets have such a table, and only the longest is read. Join them in one.", source
            )
        is_unsplit = bool(records) and len(records[0][1]) == 1
    else:
        records = _delimited(delimited.table_text(source, folder), source, is_heading)
        is_unsplit = bool(records) and all(len(cells) <= 1 for _, cells in records)
    # A table that was opened with the wrong delimiter, and saved again, has each whole row in its first cell.
    if is_unsplit:
        text = "".join(f"{cells[0] if cells else ''}\n" for _, cells in records)
        records = _delimited(text, source, is_heading)
    records = [record for record in records if "".join(record[1]).strip()]
    if not records:
        raise TopicMapError("The table is empty. Download or save it again.", str(source), 1)
    known, _, at = _header(records, is_heading)
    line, cells = records[at]
    headings = list(map(tidy, cells))
    if known < 2 and any(map(is_value, headings)):
        return Table(str(source), line, [""] * len(cells), records[at:])
    # Files that were joined repeat the header.
    return Table(str(source), line, headings, [each for each in records[at + 1 :] if each[1] != cells])


def _delimited(text: str, source: Path, is_heading: IsHeading) -> list[Record]:
    if _OTHER_FORMATS.match(text):
        raise TopicMapError("This is no table. Download it as CSV or for Excel.", str(source), 1)
    delimiter = max(
        delimited.delimiters(source),
        key=lambda each: _header(delimited.split(text[:_OPENING_CHARACTERS], each)[0], is_heading)[:2],
    )
    records, open_line = delimited.split(text, delimiter)
    if open_line:
        raise delimited.unclosed(source, open_line)
    return records


def _header(records: list[Record], is_heading: IsHeading) -> tuple[int, int, int]:
    """How many of its headings are known, how wide the table is, and the header's index."""
    filled = [(at, cells) for at, (_, cells) in enumerate(records[:1000]) if "".join(cells).strip()]
    widths = {at: sum(bool(cell.strip()) for cell in cells) for at, cells in filled[:_SAMPLE_ROWS]}
    width = Counter(widths.values()).most_common(1)[0][0] if widths else 0
    candidates = [
        (sum(is_heading(label(cell)) for cell in cells), at) for at, cells in filled[:_HEADER_WITHIN_ROWS]
    ]
    known, at = max(candidates, key=lambda each: each[0], default=(0, 0))
    if known < 2:
        # One such word may as well be in a title or in a row.
        known, at = next((each for each in candidates if widths[each[1]] >= width), (0, 0))
    return known, width, at


def _cleaned(cell: str) -> str:
    """Without the apostrophe by which a spreadsheet is told that a cell is only text."""
    text = tidy(cell)
    return text[1:] if re.match(r"'[-=+@#'\d]", text) else text
