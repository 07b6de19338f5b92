"""What is searched of each topic: its names, its text occurrences, and its share of the files it links to."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize
from urllib.parse import quote, unquote, urlsplit

from idisc.graph.graph import Graph
from idisc.graph.names import Names
from idisc.graph.normalisation import tidy
from topicmaps import psi
from topicmaps.model import Occurrence, Topic

log = logging.getLogger(__name__)

_SHARERS_MOST = 5
"""A passage to which more topics link says little about any of them."""
_QUOTED_CHARS = 30
_TERM_CHARS = 50


class Passage(NamedTuple):
    text: str
    href: str = ""
    """Opens the material here. Empty for a text occurrence, unless that describes a term."""


@dataclass(slots=True)
class Document:
    names: list[str]
    is_term: bool
    passages: tuple[Passage, ...] = ()
    emphasised: tuple[str, ...] = ()
    """What its passages set in italics or bold, as authors do where they introduce a word."""
    excerpt: Passage | None = None
    """Quoted from a passage, so it is shown but not searched a second time."""


def documents(
    graph: Graph,
    names: Names,
    links: Iterable[tuple[Topic, Occurrence, str]],
    content: Callable[[str], Path | bytes],
) -> list[Document]:
    """By the topic's number. `links` are those to published files, with the path that `content` takes."""
    term, descriptions = graph.subject(psi.TERM), graph.subject(psi.DESCRIPTION)
    found = [Document(names.searched(topic), not term.isdisjoint(topic.types)) for topic in graph.topics]
    by_file: dict[str, list[tuple[int, str]]] = defaultdict(list)
    entrances: dict[int, str] = {}
    for topic, occurrence, path in links:
        if (number := graph.number[topic]) < graph.count:
            fragment = unquote(urlsplit(occurrence.value).fragment)
            by_file[path].append((number, fragment))
            entrances.setdefault(number, _href(path, fragment))
    texts = {path: _share(graph, found, path, content, linkers) for path, linkers in by_file.items()}
    sources = {number: texts[path] for path, linkers in reversed(by_file.items()) for number, _ in linkers}

    positions = graph.subject(psi.POSITION)
    for number, (topic, document) in enumerate(zip(graph.topics, found, strict=True)):
        for occurrence in topic.occurrences:
            if occurrence.datatype != psi.STRING or occurrence.type in positions:
                continue
            text = _tidied(occurrence.value)
            if occurrence.type in descriptions and _is_quoted(text, sources.get(number, "")):
                document.excerpt = Passage(text, entrances[number])
            elif text:
                is_term_excerpt = document.is_term and occurrence.type in descriptions
                document.passages += (Passage(text, entrances.get(number, "") if is_term_excerpt else ""),)
    return found


def _share(
    graph: Graph,
    found: list[Document],
    path: str,
    content: Callable[[str], Path | bytes],
    linkers: list[tuple[int, str]],
) -> str:
    """Gives each passage of a file to the topic whose link comes last before it. Returns the whole text."""
    # The readers' libraries are slow to import, and most topic maps have no material.
    from idisc.search.text.material import Stretch, read

    # A term is met within a section, which goes on after it.
    linkers = [each for each in linkers if not found[each[0]].is_term] or linkers
    if graph.is_course:
        # A chapter without text of its own opens at its first section.
        linkers = sorted(linkers, key=lambda each: graph.positions.get(each[0], 0))
    owners: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number, fragment in linkers:
        # Several sections may begin on one page of a PDF, where their headings tell them apart.
        start = fragment, found[number].names[0] if fragment.startswith("page=") else ""
        owners[start] = [number] if graph.is_course else [*owners[start], number][:_SHARERS_MOST]
    # By text, since a slide's overlays repeat what is on it already.
    shares: dict[tuple[str, str], dict[str, Stretch]] = defaultdict(dict)
    try:
        for stretch in read(path, content(path), list(owners)):
            shares[stretch.start].setdefault(_tidied(stretch.text), stretch)
    except Exception as error:  # One damaged file must not end the search in all others.
        log.warning("The text of %s cannot be searched: %s", path, error)
    for start, share in shares.items():
        for document in (found[number] for number in owners[start]):
            own = {text: each for text, each in share.items() if text and text not in document.names}
            document.passages += tuple(
                Passage(text, _href(path, each.fragment)) for text, each in own.items()
            )
            stressed = (text for each in own.values() for text in each.emphasised)
            document.emphasised += tuple(_tidied(text) for text in stressed if len(text) < _TERM_CHARS)
    return " ".join(text for share in shares.values() for text in share)


def _is_quoted(description: str, source: str) -> bool:
    """A heading without text is described by the titles below it, which have hits of their own."""
    return bool(source) and (" · " in description or description.strip("… ")[:_QUOTED_CHARS] in source)


def _href(path: str, fragment: str) -> str:
    return f"files/{quote(path)}" + (f"#{quote(fragment, safe='=&:')}" if fragment else "")


def _tidied(text: str) -> str:
    return normalize("NFC", tidy(text.replace("\xad", "").encode(errors="replace").decode()))
