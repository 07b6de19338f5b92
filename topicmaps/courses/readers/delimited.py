"""The rows of a table that is saved as text."""

import csv
import io
import re
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.workbook import Record
from topicmaps.errors import TopicMapError


def table_text(source: Path, folder: Folder) -> str:
    """Without the line by which Excel is told the delimiter."""
    return re.sub(r'\A"?sep=."?[ \t]*(?=\n)', "", folder.text(source))


def delimiters(source: Path) -> str:
    """The likeliest first."""
    return ",;\t|" if source.suffix.lower() == ".csv" else "\t,;|"


def split(text: str, delimiter: str) -> tuple[list[Record], int | None]:
    """The records, and the line of one in which a quotation mark is never closed."""
    # The csv module refuses a long cell, and has only this one setting for the whole process.
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    records: list[Record] = []
    line = 1
    try:
        for cells in reader:
            records.append((line, cells))
            line = reader.line_num + 1
    except csv.Error:
        return records, line
    start, cells = records[-1] if records else (1, [])
    # Only a cell that is never closed takes in the file's last line break.
    is_open = cells and cells[-1].count("\n") > 1 and text.endswith(cells[-1][-20:])
    return records, start if is_open else None


def unclosed(source: Path, line: int) -> TopicMapError:
    return TopicMapError(
        'A quotation mark in this row is never closed. Add the closing ".', str(source), line
    )
