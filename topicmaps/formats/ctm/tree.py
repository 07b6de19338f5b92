"""What a CTM file says, before its templates are expanded."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(slots=True)
class Literal:
    """A value. An IRI can also stand for the topic that has it as subject identifier."""

    value: str
    datatype: str


@dataclass(slots=True)
class Variable:
    name: str


@dataclass(slots=True)
class Id:
    name: str


@dataclass(slots=True)
class Wildcard:
    name: str
    """Empty for a wildcard that is a new topic each time."""


@dataclass(slots=True)
class Address:
    """A subject locator or an item identifier."""

    is_locator: bool
    iri: Literal | Variable


@dataclass(slots=True)
class Embedded:
    properties: list[Property]


Term = Literal | Variable | Id | Wildcard | Address | Embedded


@dataclass(slots=True)
class Characteristic:
    """The parts that names, variants and occurrences have in common."""

    value: Term
    themes: list[Term]
    reifier: Term | None
    line: int


@dataclass(slots=True)
class Occurrence:
    type: Term
    parts: Characteristic


@dataclass(slots=True)
class Name:
    type: Term | None
    parts: Characteristic
    variants: list[Characteristic]


@dataclass(slots=True)
class Kinship:
    keyword: str
    """Either isa or ako."""
    parent: Term


@dataclass(slots=True)
class Call:
    name: str
    arguments: list[Term]
    line: int


Property = Name | Occurrence | Kinship | Call | Address | Literal | Variable


@dataclass(slots=True)
class Block:
    topic: Term
    properties: list[Property]
    line: int


@dataclass(slots=True)
class Association:
    type: Term
    roles: list[tuple[Term, Term, Term | None]]
    """Type, player and reifier."""
    themes: list[Term]
    reifier: Term | None
    line: int


@dataclass(slots=True)
class Template:
    name: str
    parameters: list[str]
    body: list[Block | Association | Call]
    line: int


@dataclass(slots=True)
class Include:
    iri: str
    line: int


@dataclass(slots=True)
class Merge:
    iri: str
    syntax: str
    line: int


@dataclass(slots=True)
class MapReifier:
    topic: Term
    line: int


Statement = Block | Association | Call | Template | Include | Merge | MapReifier
