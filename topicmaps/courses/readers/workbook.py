"""The sheets of an XLSX, XLS or ODS workbook, as text."""

import io
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from pathlib import Path
from typing import Literal

from lxml import etree

from topicmaps.courses.archive import Archive, open_archive
from topicmaps.courses.folder import Folder
from topicmaps.errors import TopicMapError

_MOST_CELLS = 5_000_000
_MOST_ROWS_PER_LINK = 100
_CELLS = re.compile(r"([A-Z]{1,3})([0-9]{1,7})(?::[A-Z]{1,3}([0-9]{1,7}))?")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_FORMULA = re.compile(r'(?i)\s*HYPERLINK\(\s*"([^"]+)"\s*[,)]')

Record = tuple[int, list[str]]
"""The line that a row starts on, and its cells."""
Links = dict[tuple[int, int], str]
"""The addresses behind cells, by line and index in the row."""


@dataclass
class Sheet:
    records: list[Record]
    links: Links = field(default_factory=dict)


def kind_of(source: Path) -> Literal["zipped", "xls"] | None:
    """By its content, since portals also give text the extension .xls."""
    with source.open("rb") as file:
        mark = file.read(4)
    return "zipped" if mark == b"PK\3\4" else "xls" if mark == b"\xd0\xcf\x11\xe0" else None


def sheets(source: Path, folder: Folder, *, with_links: bool = True) -> Iterator[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        if (kind := kind_of(source)) == "zipped" or (not kind and source.suffix.lower() != ".xls"):
            _refuse_far_cells(source, folder)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(folder.read(source)))
        links = _links(source, folder) if with_links and source.suffix.lower() in (".xlsx", ".xlsm") else {}
        for name in (
            each.name for each in workbook.sheets_metadata if each.visible == SheetVisibleEnum.Visible
        ):
            sheet = workbook.get_sheet_by_name(name)
            if sheet.total_height * sheet.total_width > _MOST_CELLS:
                raise TopicMapError(f'The sheet "{name}" spans more than {_MOST_CELLS:,} cells.', str(source))
            rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
            yield Sheet([(line, [_text(value) for value in row]) for line, row in rows], links.get(name, {}))
    except (CalamineError, etree.XMLSyntaxError) as error:
        raise TopicMapError(
            f"This cannot be read as a workbook ({error}). Save it again.", str(source)
        ) from None


def _refuse_far_cells(source: Path, folder: Folder) -> None:
    """Calamine allocates the whole rectangle between a sheet's filled cells."""
    with open_archive(source, folder, "a workbook") as archive:
        if _most_spanned(archive) <= _MOST_CELLS:
            return
        for name, cells in (*_filled_in_xlsx(archive), *_filled_in_ods(archive)):
            if cells and max(line for line, _ in cells) * max(column for _, column in cells) > _MOST_CELLS:
                line, column = max(cells, key=lambda cell: cell[0] * cell[1])
                raise TopicMapError(
                    f'The sheet "{name}" reaches as far as the cell {_letters(column)}{line}, and so spans '
                    f"more than {_MOST_CELLS:,} cells. Delete that cell, and others outside the table.",
                    str(source),
                )


def _most_spanned(archive: Archive) -> float:
    """No sheet spans more cells. A long table's XML is too large to be parsed for that."""
    most = inf if "content.xml" in archive.members else 0
    for name in archive.members:
        # Reading each part also holds it to the archive's limits, which Calamine knows nothing of.
        content = archive.read(name, is_parsed=False)
        lines = re.findall(rb"""r\s*=\s*["'][A-Za-z]+([0-9]{1,18})""", content)
        columns = set(re.findall(rb"""r\s*=\s*["']([A-Za-z]{1,9})[0-9]""", content))
        width = max((_column(each.decode().upper()) for each in columns), default=0)
        most = max(most, width * max(map(int, set(lines)), default=0))
    return most


def _filled_in_xlsx(archive: Archive) -> Iterator[tuple[str, list[tuple[int, int]]]]:
    """Each visible sheet's name, with the line and the column of its filled cells."""
    for sheet, name in _sheet_parts(archive):
        if sheet.get("state", "visible") == "visible":
            filled = (each for each in _part(archive, name).iterfind("{*}sheetData/{*}row/{*}c") if len(each))
            matches = (_CELLS.fullmatch(each.get("r", "")) for each in filled)
            yield sheet.get("name", ""), [(int(each[2]), _column(each[1])) for each in matches if each]


def _filled_in_ods(archive: Archive) -> Iterator[tuple[str, list[tuple[int, int]]]]:
    def repeats(element: etree._Element, what: str) -> int:
        written = element.get(f"{_ODS}number-{what}-repeated", "")
        return int(written) if re.fullmatch("[0-9]{1,18}", written) else 1

    for sheet in _part(archive, "content.xml").iter(f"{_ODS}table"):
        cells, line = [], 0
        for row in sheet.iter(f"{_ODS}table-row"):
            line, column = line + repeats(row, "rows"), 0
            for cell in row:
                column += repeats(cell, "columns")
                cells += [(line, column)] * bool(len(cell))
        yield sheet.get(f"{_ODS}name", ""), cells


def _column(letters: str) -> int:
    return sum((ord(letter) - ord("@")) * int(26**at) for at, letter in enumerate(reversed(letters)))


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def _sheet_parts(archive: Archive) -> Iterator[tuple[etree._Element, str]]:
    parts = _relations(archive, "xl/workbook.xml")
    for sheet in _part(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        yield sheet, posixpath.join("/xl", parts.get(_key(sheet), ""))[1:]


def _text(value: object) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _links(source: Path, folder: Folder) -> dict[str, Links]:
    """By the sheet's name. Calamine gives only the text that a cell shows."""
    with open_archive(source, folder, "a workbook") as archive:
        return {
            sheet.get("name", ""): dict(_links_in(archive, name)) for sheet, name in _sheet_parts(archive)
        }


def _links_in(archive: Archive, name: str) -> Iterator[tuple[tuple[int, int], str]]:
    sheet, targets = _part(archive, name), _relations(archive, name)
    found = [
        (cell.get("r", ""), match[1])
        for cell in sheet.iterfind("{*}sheetData/{*}row/{*}c[{*}f]")
        if (match := _FORMULA.match(cell.findtext("{*}f") or ""))
    ]
    for link in sheet.iterfind("{*}hyperlinks/{*}hyperlink"):
        if address := targets.get(_key(link)):
            anchor = link.get("location")
            found.append((link.get("ref", ""), f"{address}#{anchor}" if anchor else address))
    for cells, address in found:
        if match := _CELLS.fullmatch(cells):
            for line in range(int(match[2]), int(match[3] or match[2]) + 1)[:_MOST_ROWS_PER_LINK]:
                yield (line, _column(match[1]) - 1), address


def _part(archive: Archive, name: str) -> etree._Element:
    data = archive.read(name) if name in archive.members else b"<absent/>"
    return etree.fromstring(data, etree.XMLParser(resolve_entities=False))


def _relations(archive: Archive, name: str) -> dict[str, str]:
    place, file = posixpath.split(name)
    relations = _part(archive, f"{place}/_rels/{file}.rels").iterfind("{*}Relationship[@Id]")
    return {each.get("Id", ""): each.get("Target", "") for each in relations}


def _key(element: etree._Element) -> str:
    return next((str(value) for name, value in element.items() if str(name).endswith("}id")), "")
