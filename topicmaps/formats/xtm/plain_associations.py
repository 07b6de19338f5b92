"""Find associations that have nothing but a type and typed roles, all of known topics, in a file's text.

Large maps consist mostly of these, and making elements of them would take three times as long. What is
found here is only a candidate: `stream.py` has the parser confirm that it is no comment or other content.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from topicmaps.formats.xtm.elements import ElementReader
from topicmaps.model import Role, Topic

_SPACE = r"[ \t\r\n]*+"
_SHORTEST_RUN = 3


class Run(NamedTuple):
    """Plain associations in a row, with nothing but white space between them."""

    written: list[re.Match[str]]
    topics: list[list[Topic]]
    """For each its type, and then each role's type and player."""


class PlainAssociations:
    def __init__(self, reader: ElementReader) -> None:
        self._reader = reader
        prefix = re.escape(f"{reader.root.prefix}:") if reader.root.prefix else ""

        def element(tag: str, content: str) -> str:
            return f"<{prefix}{tag}>{_SPACE}{content}</{prefix}{tag}>{_SPACE}"

        type_tag, role_tag, role_type_tag, href = reader.PLAIN_NAMES
        # With these characters, XML makes nothing else of a value than what is written.
        start = rf'<{prefix}topicRef {href}="[^"&<\t\r\n]*+" ?'
        reference = f"{start}(?:/>|></{prefix}topicRef>){_SPACE}"
        role = element(role_tag, element(role_type_tag, reference) + reference)
        self._pattern = re.compile(element("association", f"{element(type_tag, reference)}(?:{role})++"))

    def runs(self, text: str) -> Iterator[Run]:
        run, end, known = Run([], []), -1, self._reader.known.__getitem__
        for match in self._pattern.finditer(text):
            try:
                topics: list[Topic] = list(map(known, match[0].split('"')[1::2]))
            except KeyError:
                continue
            if match.start() != end:
                if len(run.written) >= _SHORTEST_RUN:
                    yield run
                run = Run([], [])
            run.written.append(match)
            run.topics.append(topics)
            end = match.end()
        if len(run.written) >= _SHORTEST_RUN:
            yield run

    def add_inner(self, run: Run, line: int) -> None:
        """Adds all but the first and the last to the map. The second begins at `line`."""
        add, themes = self._reader.builder.association, self._reader.document.themes
        for match, topics in zip(run.written[1:-1], run.topics[1:-1], strict=True):
            add(topics[0], list(map(Role, topics[1::2], topics[2::2])), themes, line)
            line += match[0].count("\n")
