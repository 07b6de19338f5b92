"""Makes terms of \\index entries."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from topicmaps.courses.concepts.names import term_key
from topicmaps.courses.outline import Evidence, Mention, Outline
from topicmaps.courses.readers.latex.tokens import Cursor, Group, Item, Token

_PREPOSITION = re.compile(r"(of|in|on|for|with|by|to|from|as|and|versus|vs\.?) ")


@dataclass
class Entry:
    levels: list[str]
    """The heading and its subentries, as they are printed."""
    style: str
    target: list[str]
    """The levels of the entry that `see` or `seealso` points to."""


def parse_entry(items: list[Item], text: Callable[[list[Item]], str]) -> Entry:
    levels: list[list[Item]] = [[]]
    cursor = Cursor(items)
    while cursor:
        item = cursor.next()
        sign = item.text if isinstance(item, Token) and item.kind == "sign" else ""
        if sign == "|":
            break
        if sign == "!":
            levels.append([])
        elif sign == "@":
            levels[-1] = []
        else:
            levels[-1].append(cursor.next() if sign == '"' and cursor else item)
    rest = cursor.rest()
    style = "".join(item.text for item in rest if isinstance(item, Token)).strip()
    pointer = next((item.items for item in rest if isinstance(item, Group)), None)
    target = parse_entry(pointer, text).levels if pointer and style.startswith("see") else []
    return Entry([name for name in map(text, levels) if name], style, target)


def add_terms(outline: Outline, entries: list[tuple[Entry, Mention]]) -> None:
    """Each mention comes with its place and excerpt, and gets its name here."""
    entries = [(entry, mention) for entry, mention in entries if entry.levels and entry.style != ")"]
    headings = {term_key(entry.levels[0]) for entry, _ in entries if len(entry.levels) == 1}
    words_of = cache(lambda unit: f" {term_key(' '.join(each.text for each in unit.prose))} ")
    phrases = {
        tuple(entry.levels)
        for entry, mention in entries
        if len(entry.levels) > 1 and f" {term_key(_phrase(entry.levels))} " in words_of(mention.unit)
    }

    def name_of(levels: list[str]) -> str:
        """ "tree!binary" is "binary tree" where the author says so anywhere, else "tree, binary"."""
        if len(levels) == 2 and _PREPOSITION.match(levels[1]):
            return " ".join(levels)
        spoken = term_key(_phrase(levels)) in headings or tuple(levels) in phrases
        return _phrase(levels) if spoken else ", ".join(levels)

    placed = {
        term_key(name_of(entry.levels)): name_of(entry.levels) for entry, _ in entries if entry.style != "see"
    }
    placed |= {
        term_key(" ".join(entry.levels)): name_of(entry.levels)
        for entry, _ in entries
        if entry.style != "see"
    }
    synonyms: dict[str, list[str]] = {}
    for entry, mention in entries:
        name = name_of(entry.levels)
        target = placed.get(term_key(" ".join(entry.target))) if entry.target else None
        if entry.style == "see" and target and term_key(name) not in placed:
            synonyms.setdefault(term_key(target), []).append(name)
            continue
        mention.name = name
        mention.aliases = [", ".join(entry.levels)] if len(entry.levels) > 1 else []
        mention.evidence = (
            Evidence.DEFINITION if re.search("bf|bold|main|def", entry.style) else Evidence.LINK
        )
        # The author has marked where a common word such as "list" is meant as a term.
        mention.searchable = bool(re.search(r"\w[ -]\w|[a-z][A-Z]|^[A-Z]{2}", name))
        outline.mentions.append(mention)
        if target:
            outline.references.append((name, target))
        if len(entry.levels) > 1:
            outline.references.append((name, name_of(entry.levels[:-1])))
    for mention in outline.mentions:
        mention.aliases += synonyms.pop(term_key(mention.name), [])


def _phrase(levels: list[str]) -> str:
    return " ".join(reversed(levels)).replace("- ", "-")
