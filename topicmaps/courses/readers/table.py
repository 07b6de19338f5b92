"""A table with a row for each topic: CSV, TSV or a workbook."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from urllib.parse import quote, unquote

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Outline, Unit
from topicmaps.courses.pages.site import Site
from topicmaps.courses.readers import delimited
from topicmaps.courses.readers.workbook import Links, Record, Sheet, sheets
from topicmaps.courses.text import Speller, fold, tidy, title_from_file
from topicmaps.errors import TopicMapError

_COLUMNS = {
    "topic": ("topic", "topics", "topic name", "name", "title", "concept"),
    "parent": ("parent", "parents", "parent topic", "part of"),
    "requires": ("requires", "require", "prerequisite", "prerequisites", "depends on"),
    "related": ("related", "related to", "related topics", "see also"),
    "link": ("link", "links", "url"),
    "description": ("description", "summary"),
}
_HEADER_WITHIN_ROWS = 30
_TEXT_SUFFIXES = (".csv", ".tsv", ".tab")
_OPENING_BYTES = 16 * 1024
_FENCE = re.compile(r"\s*(`{3,}|~{3,})[\w ]*")


@dataclass(eq=False)
class _Row:
    line: int
    cells: dict[str, str]
    unit: Unit


def has_topic_column(path: Path, folder: Folder) -> bool:
    """Whether a table that merely lies in a folder is meant as a map. A roster's "Name" is no such sign."""
    # A folder of its own, so that looking leaves no warning, and the file does not count as read.
    aside = Folder(folder.root, encoding=folder.encoding)
    try:
        if path.suffix.lower() in _TEXT_SUFFIXES:
            with path.open("rb") as file:
                text = aside.decode(file.read(_OPENING_BYTES), path)
            rows = [re.split(r"[,;\t|]", line) for line in text.split("\n") if line.strip(",;\t| ")]
            openings = [rows]
        else:
            openings = [[cells for _, cells in sheet.records if any(cells)] for sheet in sheets(path, aside)]
    except (TopicMapError, OSError):
        return False
    labels = (_label(cell) for rows in openings for cells in rows[:_HEADER_WITHIN_ROWS] for cell in cells)
    return not {"topic", "topics", "topic name"}.isdisjoint(labels)


def read(source: Path, folder: Folder) -> Outline:
    text = source.suffix.lower() in _TEXT_SUFFIXES
    readings = list(map(Sheet, _text_readings(source, folder)) if text else sheets(source, folder))
    headers = [(header, sheet) for sheet in readings if (header := _find_header(sheet.records))]
    if not headers:
        line, cells = next(
            (record for sheet in readings for record in sheet.records if any(record[1])), (1, [])
        )
        found = f'The first row reads "{", ".join(cells)[:80]}".' if cells else "The table is empty."
        message = f'No column is headed "Topic". {found} Add a header row with Topic and any of '
        raise TopicMapError(message + "Parent, Requires, Related, Link and Description.", str(source), line)
    (at, columns), sheet = max(headers, key=lambda each: len(each[0][1]))
    records = sheet.records
    outline = Outline(_title(records[:at]) or title_from_file(source.stem))
    rows = _before_fence(records[at + 1 :], source, folder)
    _Table(source, folder, outline).read(records[at], columns, rows, sheet.links)
    return outline


def _before_fence(records: list[Record], source: Path, folder: Folder) -> list[Record]:
    """A table that was copied out of Markdown ends at its closing code fence."""
    for at, (line, cells) in enumerate(records):
        if cells and _FENCE.fullmatch(cells[0]) and not any(map(tidy, cells[1:])):
            if any(tidy(cell) for _, later in records[at + 1 :] for cell in later):
                message = "What follows this code fence is left out. If it holds rows, remove the fence."
                folder.warn(message, source, line)
            return records[:at]
    return records


def _title(above: list[Record]) -> str:
    """A lone cell above the header, unless it is a note such as "Exported: 2021-03-04"."""
    for _, cells in above:
        filled = [tidy(cell).lstrip("# ") for cell in cells if tidy(cell)]
        if len(filled) == 1 and not re.search(r"^```|^~~~|:$|\d+[-./]\d+[-./]\d+", filled[0]):
            return filled[0]
    return ""


def _text_readings(source: Path, folder: Folder) -> Iterator[list[Record]]:
    """The table as each delimiter would have it. The header then shows which is meant."""
    text = delimited.table_text(source, folder)
    for delimiter in delimited.delimiters(source):
        records, open_line = delimited.split(text, delimiter)
        if open_line and _find_header(records):
            raise delimited.unclosed(source, open_line)
        yield records


def _label(cell: str) -> str:
    return re.sub(r"[\W_]+", " ", re.sub(r"\(.*\)", "", fold(cell[:200]))).strip()


def _find_header(records: list[Record]) -> tuple[int, dict[str, list[int]]] | None:
    """The first of the rows that name the most columns."""
    candidates = []
    filled = [(at, cells) for at, (_, cells) in enumerate(records) if any(cells)]
    for at, cells in filled[:_HEADER_WITHIN_ROWS]:
        labels = list(map(_label, cells))
        columns = {}
        for column, spellings in _COLUMNS.items():
            if spelling := next((each for each in spellings if each in labels), None):
                columns[column] = [
                    index for index, label in enumerate(labels) if re.fullmatch(rf"{spelling}( ?\d+)?", label)
                ]
        if "topic" in columns:
            candidates.append((len(columns), "topic" in labels, -at, columns))
    best = max(candidates, key=lambda each: each[:3], default=None)
    return (-best[2], best[3]) if best else None


class _Table:
    def __init__(self, source: Path, folder: Folder, outline: Outline) -> None:
        self._source, self._folder, self._outline = source, folder, outline
        self._site = Site()
        self._rows: list[_Row] = []
        self._named: dict[str, list[_Row]] = defaultdict(list)

    @cached_property
    def _speller(self) -> Speller:
        return Speller(row.unit.title for row in self._rows)

    def read(
        self, header: Record, columns: dict[str, list[int]], records: list[Record], behind: Links
    ) -> None:
        self._check_header(header, columns)
        for line, cells in records:
            values = {
                column: "\n".join(cells[index] for index in indexes if index < len(cells)).strip()
                for column, indexes in columns.items()
            }
            addresses = [
                behind.get((line, index), cells[index])
                for index in columns.get("link", ())
                if index < len(cells)
            ]
            addresses.append(behind.get((line, columns["topic"][0]), ""))
            values["link"] = "\n".join(dict.fromkeys(addresses)).strip()
            if any(tidy(cell) for cell in cells[len(header[1]) :]):
                self._warn(
                    line, "has more cells than the header. Put quotes around a cell that holds the separator."
                )
            if list(map(fold, cells)) != list(map(fold, header[1])):
                self._add(line, defaultdict(str, values))
        if not self._rows:
            raise TopicMapError(
                "There are no topics below the header. Add a row for each.", str(self._source), header[0]
            )
        self._nest()
        for row in self._rows:
            self._outline.prerequisites += [(row.unit, other.unit) for other in self._listed(row, "requires")]
            self._outline.references += [(row.unit, other.unit) for other in self._listed(row, "related")]
            links = [
                self._link(row, each) for each in re.split(r"\n|[;,]?\s+(?=https?://)", row.cells["link"])
            ]
            row.unit.link, *row.unit.more_links = [link for link in links if link] or [""]
        self._outline.ordered = not self._is_alphabetical()
        self._site.publish(self._outline)

    def _warn(self, line: int, message: str) -> None:
        self._folder.warn(f"Row {line} {message}", self._source, line)

    def _check_header(self, header: Record, columns: dict[str, list[int]]) -> None:
        used = {index for indexes in columns.values() for index in indexes}
        for index, cell in enumerate(header[1]):
            near = get_close_matches(fold(cell), _COLUMNS.keys() - columns.keys(), n=1, cutoff=0.8)
            if index not in used and near:
                self._warn(
                    header[0],
                    f'has a column "{tidy(cell)}", which is passed over. Is "{near[0].title()}" meant?',
                )

    def _add(self, line: int, cells: dict[str, str]) -> None:
        name = tidy(cells["topic"])
        if not name:
            if any(map(tidy, cells.values())):
                self._warn(line, "has no Topic, and is left out.")
            return
        namesakes = self._named[fold(name)]
        parent = fold(cells["parent"])
        twin = next(
            (
                row
                for row in namesakes
                if parent in ("", fold(row.cells["parent"])) or not row.cells["parent"]
            ),
            None,
        )
        if twin:
            self._warn(line, f'repeats "{name}" from row {twin.line}. The two are taken as one topic.')
            twin.cells["parent"] = twin.cells["parent"] or cells["parent"]
            twin.unit.excerpt = twin.unit.excerpt or cells["description"]
            for column in ("requires", "related", "link"):
                twin.cells[column] += f"\n{cells[column]}"
            return
        label = f"{cells['parent']} {name}" if namesakes else name
        self._rows.append(_Row(line, cells, Unit(name, label=label, excerpt=cells["description"])))
        namesakes.append(self._rows[-1])

    def _find(self, row: _Row, name: str) -> _Row | None:
        """Among namesakes, a sibling, or else the nearest one above."""
        rows = [other for other in self._named.get(fold(name), ()) if other is not row] or self._named.get(
            fold(name)
        )
        return min(
            rows or (),
            key=lambda other: (
                other.cells["parent"] != row.cells["parent"],
                other.line > row.line,
                abs(other.line - row.line),
            ),
            default=None,
        )

    def _report(self, row: _Row, column: str, name: str) -> None:
        hint = self._speller.hint(name)
        self._warn(
            row.line,
            f'names "{tidy(name)}" under {column.title()}, but no row has that Topic. {hint}',
        )

    def _listed(self, row: _Row, column: str) -> Iterator[_Row]:
        """Names may hold the separators themselves, so the longest known name is taken first."""
        for text in row.cells[column].split("\n"):
            parts = re.split(r"([;,|])", text)
            commas_separate = not re.search("[;|]", text)
            start = 0
            while start < len(parts):
                ends = range(min(len(parts), start + 15), start, -2)
                end = next((end for end in ends if fold("".join(parts[start:end])) in self._named), None)
                if end is None:
                    end = start + 1
                    while not commas_separate and parts[end : end + 1] == [","]:
                        end += 2
                name = "".join(parts[start:end])
                if other := self._find(row, name):
                    yield other
                elif fold(name) not in ("", "-", "–", "—", "none", "n/a"):
                    self._report(row, column, name)
                start = end + 1

    def _nest(self) -> None:
        parents: dict[_Row, _Row] = {}
        wanted = Counter(fold(row.cells["parent"]) for row in self._rows)
        # Leads from a row towards the top of its tree, with shortcuts, so that a long chain stays cheap.
        upwards: dict[_Row, _Row] = {}
        ordered = []
        for row in list(self._rows):
            name = tidy(row.cells["parent"])
            parent = self._find(row, name)
            if parent is None and fold(name) not in ("", "-", "–", "—", "none", "n/a"):
                self._report(row, "parent", name)
                # What several rows agree on is a heading that lacks its own row, not a slip.
                if wanted[fold(name)] > 1:
                    parent = _Row(row.line, defaultdict(str), Unit(name, label=name))
                    ordered.append(parent)
                    self._named[fold(name)].append(parent)
            ordered.append(row)
            top = parent
            while top is not None and top in upwards:
                upwards[top] = upwards.get(upwards[top], upwards[top])
                top = upwards[top]
            if top is row:
                self._warn(
                    row.line,
                    f'closes a cycle: "{row.unit.title}" would lie within itself. Its Parent is ignored.',
                )
            elif parent:
                parents[row] = upwards[row] = parent
        self._rows = ordered
        for row in self._rows:
            (parents[row].unit.children if row in parents else self._outline.units).append(row.unit)
        for row in self._rows:
            row.unit.concept = not row.unit.children and (row in parents or not parents)

    def _link(self, row: _Row, written: str) -> str:
        written = tidy(written)
        if re.match(r"(?i)https?://[^\s\[\]/]|mailto:|www\.", written):
            address = f"https://{written}" if written.lower().startswith("www.") else written
            return quote(address, safe="%/:?#[]@!$&'()*+,;=~")
        name, mark, anchor = written.partition("#")
        name = unquote(name).replace("\\", "/")
        candidates = [self._source.parent / name] if name else []
        if path := self._folder.find(candidates):
            link = self._site.attach(path, self._folder.root, self._folder)
            return link and link + mark + quote(anchor, safe="=&")
        if self._folder.hides(candidates):
            self._warn(row.line, "links to a file that is left out. `idisc check` says why.")
            return ""
        if self._folder.is_published and name and ":" not in name:
            return quote(name.lstrip("/")) + mark + quote(anchor, safe="=&")
        if written:
            self._warn(
                row.line,
                f'links to "{written}", which is neither a web address nor a file beside the table.',
            )
        return ""

    def _is_alphabetical(self) -> bool:
        """A sorted list that runs against its prerequisites was not meant as a teaching order."""
        names = [fold(row.unit.title) for row in self._rows]
        rising = sum(first <= second for first, second in pairwise(names))
        lines = {row.unit: row.line for row in self._rows}
        late = sum(
            lines[first] < lines[second]
            for first, second in self._outline.prerequisites
            if isinstance(first, Unit) and isinstance(second, Unit)
        )
        return len(names) >= 12 and rising >= len(names) * 0.8 and late > len(self._outline.prerequisites) / 5
