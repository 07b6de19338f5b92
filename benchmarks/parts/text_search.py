"""Search in the text: how often it finds an index entry's section, beside plain BM25, and how fast."""

import random
import re
import sqlite3
import string
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from statistics import quantiles
from tempfile import TemporaryDirectory

from benchmarks.concepts.books import BOOKS, Index, without_index
from benchmarks.options import CannotMeasure, Options
from benchmarks.table import Peer, Row, Target
from idisc.maps.loading import load
from idisc.queries import MapQueries
from topicmaps.courses.course import read_outline
from topicmaps.courses.outline import descend

_PEER = "plain BM25"
_COURSE_WORDS = 400_000
"""A thousand pages."""
_LESSON_WORDS = 400

_Place = tuple[str, ...]
_Entries = list[tuple[str, set[_Place]]]


def with_typo(entry: str, chance: random.Random) -> str:
    """One letter of one word left out, added, replaced, or swapped with the next."""
    words = list(re.finditer(r"[^\W\d_]{4,}", entry))
    if not words:
        return entry
    word, letter = chance.choice(words), chance.choice(string.ascii_lowercase)
    at = chance.randrange(word.start(), word.end() - 1)
    here, after = entry[at], entry[at + 1]
    return (
        entry[:at]
        + chance.choice((after, letter + here + after, letter + after, after + here))
        + entry[at + 2 :]
    )


class _Book:
    def __init__(self, queries: MapQueries, parts: set[str]) -> None:
        self._queries = queries
        table, ids = queries.text_table(), queries.tables().ids()
        terms = {ids[topic] for topic in table["terms"]}
        hits = queries.search(".", limit=len(ids))["results"]
        self._names = {hit["id"]: hit["name"] for hit in hits if hit["id"] not in terms}
        self.texts = {
            ids[topic]: " ".join(text for text, _ in own[0]) for topic, own in table["topics"].items()
        }
        self.places = {
            hit["id"]: tuple(
                title for title in (*hit["path"], self._names.get(hit["id"])) if title and title not in parts
            )[:2]
            for hit in hits
        }
        """Each topic's chapter and section."""

    def ours(self, words: str) -> list[str]:
        return [hit["id"] for hit in self._queries.find(words, limit=3)["results"]]

    def plain(self, database: sqlite3.Connection) -> Callable[[str], list[str]]:
        """FTS5 on the same sections and text, with Porter's stems and headings weighted 5."""
        database.execute("CREATE VIRTUAL TABLE t USING fts5(id UNINDEXED, name, text, tokenize=porter)")
        rows = ((id_, name, self.texts.get(id_, "")) for id_, name in self._names.items())
        database.executemany("INSERT INTO t VALUES (?, ?, ?)", rows)

        def ask(words: str) -> list[str]:
            any_word = " OR ".join(f'"{word}"' for word in re.findall(r"\w+", words)) or '""'
            best = "SELECT id FROM t WHERE t MATCH ? ORDER BY bm25(t, 0, 5, 1) LIMIT 3"
            return [id_ for (id_,) in database.execute(best, [any_word])]

        return ask

    def percent(self, ask: Callable[[str], list[str]], entries: _Entries) -> float:
        found = sum(any(self.places[id_] in places for id_ in ask(words)) for words, places in entries)
        return 100 * found / len(entries)


def measure(options: Options) -> Iterator[Row]:
    text, asked = "", []
    for each in BOOKS[:1] if options.quick else BOOKS:
        if not (main := options.books / each.main).is_file():
            raise CannotMeasure(f"{options.books} has no {each.main}. Name the folder of books with --books.")
        outline = read_outline(main)[0]
        index, parts = Index(outline), {unit.title for unit, _ in descend(outline.units) if unit.grouping}
        with without_index(main) as bare:
            book = _Book(load(bare), parts)
        # An entry for a glossary alone has gone with that.
        there, chance = set(book.places.values()), random.Random(0)
        entries = [(index.names[key], places) for key, places in index.entries.items() if places & there]
        mistyped = [(with_typo(words, chance), places) for words, places in entries]
        with closing(sqlite3.connect(":memory:")) as database:
            plain = book.plain(database)
            for kind, sample, least in (("", entries, 90), (" with a typo", mistyped, 80)):
                what = (
                    f"Top three, {each.title}{' (held out)' * each.is_held_out}, {len(sample)} entries{kind}"
                )
                peer = Peer(_PEER, book.percent(plain, sample))
                yield Row(what, book.percent(book.ours, sample), "%", peer, Target("≥", least))
        text += " ".join(book.texts.values()) + " "
        asked += [words for words, _ in (*entries[::10], *mistyped[::10])]
    yield from _speed(text, [*asked, *(f"how do I use a {words}" for words in asked[::4])])


def _speed(text: str, asked: list[str]) -> Iterator[Row]:
    """On the books' text, repeated if need be, as a course with a lesson for each page."""
    words = re.findall(r"\w+[.,]?", text)
    words *= 1 + _COURSE_WORDS // len(words)
    with TemporaryDirectory() as folder:
        for page, start in enumerate(range(0, _COURSE_WORDS, _LESSON_WORDS)):
            lines = (" ".join(words[at : at + 50]) for at in range(start, start + _LESSON_WORDS, 50))
            with Path(folder, f"{page // 25:02}.md").open("a", encoding="utf-8") as chapter:
                chapter.write(f"## {' '.join(words[start : start + 3])}\n\n" + "\n\n".join(lines) + "\n\n")
        queries = load(folder)

    def spent_ms(ask: Callable[[str], object], words: str) -> float:
        began_s = time.thread_time()
        ask(words)
        return 1000 * (time.thread_time() - began_s)

    yield Row("Indexing the text, 1,000 pages", spent_ms(queries.find, ""), "ms")
    with closing(sqlite3.connect(":memory:")) as database:
        plain = _Book(queries, set()).plain(database)
        ours, peer = ([spent_ms(ask, words) for words in asked] for ask in (queries.find, plain))
    for name, pick in (("median", lambda times: quantiles(times, n=2)[0]), ("slowest", max)):
        what = f"Search in the text, 1,000 pages, {name} of {len(asked)}"
        yield Row(what, pick(ours), "ms", Peer(_PEER, pick(peer)), Target("<", 50))
