"""LaTeX books with an author's index: what the index says, and the book without it."""

import re
import shutil
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from topicmaps.courses.concepts.names import term_key
from topicmaps.courses.course import read_outline
from topicmaps.courses.outline import Outline, Unit, descend

_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
_ENTRY = re.compile(rf"\\(?:index|glsadd)\s*(?:\[\w*\])?{_BRACED}")
_GLOSSARY = re.compile(r"(?s)\\section\*?\{(?:Glossary|Vocabulary)\}.*?(?=\\section|\\chapter|\Z)")


@dataclass(frozen=True)
class Book:
    title: str
    main: str
    """Below the folder of books."""
    is_held_out: bool = False


BOOKS = (
    Book("Open Data Structures", "open-data-structures/ods.tex"),
    Book("Think Python", "ThinkPython2/book/book.tex"),
    Book("Competitive Programmer's Handbook", "cphb/book.tex"),
    Book("OpenIntro Statistics", "openintro-statistics/main.tex"),
    Book("Think Java", "ThinkJava2/thinkjava2.tex"),
    Book("Basic Analysis", "ra/realanal.tex", is_held_out=True),
)


@contextmanager
def without_index(main: Path) -> Iterator[Path]:
    """A copy of the book's sources without index entries and glossaries."""
    with TemporaryDirectory() as scratch:
        copy = Path(scratch, main.parent.name)
        shutil.copytree(main.parent, copy, copy_function=shutil.copyfile)
        for file in (*copy.rglob("*.tex"), *copy.rglob("*.sty")):
            text = file.read_text("latin-1")
            file.write_text(_GLOSSARY.sub("", _ENTRY.sub("", text)), "latin-1")
        yield copy / main.name


def sections(outline: Outline) -> dict[Unit, tuple[str, ...]]:
    """For each unit, the titles of the chapter and the section in which it lies."""
    paths: dict[Unit | None, tuple[str, ...]] = {None: ()}
    for unit, parent in descend(outline.units):
        paths[unit] = () if unit.grouping else (*paths[parent], unit.title)[:2]
    return {unit: path for unit, path in paths.items() if unit}


class Index:
    def __init__(self, outline: Outline) -> None:
        places = sections(outline)
        self.entries: dict[str, set[tuple[str, ...]]] = defaultdict(set)
        """For each entry, the sections that it names."""
        self.names: dict[str, str] = {}
        self._spellings: dict[str, set[str]] = defaultdict(set)
        for mention in outline.mentions:
            if mention.unit in places:
                entry = term_key(mention.name)
                self.entries[entry].add(places[mention.unit])
                self.names.setdefault(entry, mention.name)
                for name in (mention.name, *mention.aliases):
                    for spelling in (name, " ".join(reversed(name.split(", ")))):
                        self._spellings[term_key(re.sub(r"\(.*?\)", "", spelling))].add(entry)

    def matches(self, name: str) -> set[str]:
        """The entries with this name, but for case, number and inversion, as in "tree, binary"."""
        return self._spellings.get(term_key(name), set())


def read(main: Path) -> tuple[Outline, Index]:
    """The book without its index, and the index."""
    with without_index(main) as bare:
        return read_outline(bare)[0], Index(read_outline(main)[0])
