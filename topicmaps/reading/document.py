"""One file being read: what a syntax's reader needs beside the builder."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from topicmaps import iris, limits
from topicmaps.errors import TopicMapError
from topicmaps.reading.builder import UNSCOPED, Builder, Scope


class Loader(Protocol):
    """Finds and reads the other files that a document names."""

    def merge(self, source: "Document", iri: str, line: int | None, themes: Scope = UNSCOPED) -> None: ...

    def merge_if_present(self, source: "Document", iri: str) -> None: ...

    def include(
        self, source: "Document", iri: str, line: int | None, read: Callable[["Document", str], None]
    ) -> bool:
        """Whether the file was read."""


@dataclass
class Document:
    loader: Loader
    builder: Builder
    budget: limits.Budget
    path: Path
    name: str
    """The path as messages show it."""
    iri: str
    themes: Scope = UNSCOPED
    """Added to the scope of every statement, at the wish of the map that merges this one."""
    parent: "Document | None" = None
    """The document that merges or includes this one."""

    def identifier(self, reference: str) -> str:
        return iris.normal(iris.resolve(self.iri, reference))

    def stem(self, iri: str, line: int | None) -> str:
        """`iri`, if it is short enough to be a base address or a prefix."""
        if len(iri) > limits.STEM_CHARACTERS:
            limit = f"{limits.STEM_CHARACTERS:,} characters"
            raise self.error(f"A base address or prefix is longer than the limit of {limit}.", line)
        return iri

    def error(self, message: str, line: int | None = None) -> TopicMapError:
        return TopicMapError(message, self.name, line)

    def lineage(self) -> list["Document"]:
        """This document and those that led to it."""
        documents = [self]
        while parent := documents[-1].parent:
            documents.append(parent)
        return documents
