"""What Word's and OpenDocument's files have in common: XML parts in an archive, cleaned for pandoc."""

import io
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from topicmaps.courses.archive import Archive
from topicmaps.errors import TopicMapError

MARK = "\ue001{}\ue002"
"""Stands in the text for an index entry, by its number, while pandoc converts it."""


@dataclass
class Cleaned:
    parts: dict[str, etree._Element]
    language: str = ""
    has_title: bool = False
    """The only heading of level 1 is the title. Without one, headings begin at level 2."""
    withheld: set[str] = field(default_factory=set)
    """The kinds of thing that the file holds and the page does not show."""
    index: list[str] = field(default_factory=list)

    def packed(self, archive: Archive) -> bytes:
        """The archive with these parts. Pictures are there by name only, and are added to the page later."""
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as zipped:
            for name in archive.members:
                if name in self.parts:
                    zipped.writestr(name, etree.tostring(self.parts[name], encoding="utf-8"))
                else:
                    zipped.writestr(name, archive.read(name) if name.endswith((".xml", ".rels")) else b"")
        return data.getvalue()


def read_part(archive: Archive, name: str, file: Path) -> etree._Element:
    """An absent part is an empty one."""
    if name not in archive.members:
        return etree.Element("absent")
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True, huge_tree=True)
    try:
        return etree.fromstring(archive.read(name), parser)
    except etree.XMLSyntaxError:
        message = f'"{name}" is damaged or protected by a password. Save the document again, without one.'
        raise TopicMapError(message, str(file)) from None
