"""Ranks topics by the words of a query: BM25 from SQLite's FTS5, and more for phrases and whole names."""

from __future__ import annotations

import sqlite3
from collections import defaultdict
from dataclasses import dataclass
from heapq import nlargest
from itertools import pairwise
from math import log
from threading import Lock
from weakref import finalize

from idisc.search.text.documents import Document
from idisc.search.text.words import Vocabulary, Wanted, is_pair, overlap

WEIGHTS = {
    # Beside 1 for a word's BM25, what is added for neighbours that stand together, by their words' rarity and
    # by their own, since "is operator" is rare though neither word is.
    "phrase": 0.5,
    "rarePhrase": 1.0,
    # And for all words in one passage, for a word or pair in emphasis, and for a word in the very form that
    # was typed, since "iterator" and "iteration" share a stem.
    "samePassage": 0.7,
    "emphasis": 0.6,
    "sameForm": 1.5,
    # Factors: for a name or an emphasis that is the whole query, for a term of that name, and for any other
    # term, which has no text to show.
    "wholeName": 3.0,
    "wholeEmphasis": 1.5,
    "term": 0.6,
    "otherTerm": 0.25,
    # What is left of the rarity of a word that is incidental to the query, or of the others' if it is rarer.
    "incidental": 0.15,
    # A hit needs this share of the words that the fullest one has, each weighed by its rarity.
    "leastShare": 0.5,
    # So many of the best get the additions.
    "reranked": 200,
}
"""An export carries them, so that they stand here alone."""
_COLUMNS = """stems, content='', tokenize="ascii tokenchars '+#'" """


@dataclass(frozen=True, slots=True)
class Ranked:
    topics: list[int]
    """The best first."""
    marks: dict[str, float]
    """What a snippet should show, by weight: stems, and pairs of them."""


class Ranking:
    def __init__(self, documents: list[Document], vocabulary: Vocabulary) -> None:
        self._written = [
            " ".join([*each.names, *(text for text, _ in each.passages)]).lower() for each in documents
        ]
        self._is_term = [each.is_term for each in documents]
        self._names = ["\n".join(map(vocabulary.stemmed, each.names)) for each in documents]
        self.texts = ["\n".join(vocabulary.stemmed(text) for text, _ in each.passages) for each in documents]
        """Each topic's stems, a passage to a line."""
        self._emphasised = ["\n".join(map(vocabulary.stemmed, each.emphasised)) for each in documents]
        self.namesakes = _namesakes(self._names, self._is_term)
        self._lock = Lock()
        self._database = sqlite3.connect(":memory:", check_same_thread=False)
        finalize(self, self._database.close)
        self._sizes = {}
        for table, lines in (("names", self._names), ("texts", self.texts)):
            self._database.execute(f"CREATE VIRTUAL TABLE {table} USING fts5({_COLUMNS})")
            rows = ((number, line) for number, line in enumerate(lines) if line)
            self._database.executemany(f"INSERT INTO {table}(rowid, stems) VALUES (?, ?)", rows)
            self._sizes[table] = sum(map(bool, lines))
        self._database.commit()

    def rank(self, query: list[Wanted]) -> Ranked:
        scores: dict[int, float] = defaultdict(float)
        shares: dict[int, float] = defaultdict(float)
        marks: dict[str, float] = {}
        major = [each for each in query if not each.is_minor]
        distinct = {tuple(each.stems): each for each in major}.values()
        for word in sorted(distinct, key=lambda each: each.is_incidental):
            found = self._scores(word)
            rarity = _rarity(len(found), len(self._names))
            if word.is_incidental:
                rarity = WEIGHTS["incidental"] * min(rarity, max(marks.values(), default=rarity))
            marks |= dict.fromkeys(word.stems, rarity)
            for topic, score in found.items():
                scores[topic] += score * rarity
                shares[topic] += rarity
        # A topic that lacks the query's telling words is no hit, however often it has the others.
        fullest = max(shares.values(), default=0)
        scores = {
            topic: score * shares[topic] / fullest
            for topic, score in scores.items()
            if shares[topic] >= fullest * WEIGHTS["leastShare"]
        }
        phrases = _phrases(query, marks)
        for phrase in phrases:
            users = sum(f" {phrase} " in self.texts[topic] for topic in scores)
            phrases[phrase] += WEIGHTS["rarePhrase"] * _rarity(users, len(self._names))
        marks |= phrases
        subject = [each for each in major if not each.is_incidental] or major
        whole = {_line(query), _line(major), _line(subject)}
        for topic in nlargest(int(WEIGHTS["reranked"]), scores, key=lambda topic: (scores[topic], -topic)):
            scores[topic] += self._additions(topic, subject, phrases, marks)
            scores[topic] *= self._factor(topic, whole)
        for term, section in self.namesakes.items():
            if term in scores and section in scores:
                scores[section] = max(scores[section], scores[term] * 1.001)
        return Ranked(sorted(scores, key=lambda topic: (-scores[topic], topic)), marks)

    def _additions(
        self, topic: int, subject: list[Wanted], phrases: dict[str, float], marks: dict[str, float]
    ) -> float:
        names, text, emphasised = self._names[topic], self.texts[topic], self._emphasised[topic]
        added = 0.0
        for phrase, weight in phrases.items():
            uses = text.count(f" {phrase} ")
            added += weight * (uses / (uses + 1) + (f" {phrase} " in names))
        for stems, weight in marks.items():
            added += WEIGHTS["emphasis"] * weight * (f" {stems} " in emphasised)
        passages = text.split("\n") if len(subject) > 1 else []
        rarities = 0.0
        for word in subject:
            stem = _likeliest(word)
            passages = [each for each in passages if f" {stem} " in each]
            rarities += marks.get(stem, 0)
            added += WEIGHTS["sameForm"] * marks.get(stem, 0) * (word.spelling in self._written[topic])
        return added + WEIGHTS["samePassage"] * rarities * bool(passages)

    def _factor(self, topic: int, whole: set[str]) -> float:
        is_name = not whole.isdisjoint(self._names[topic].split("\n"))
        factor = WEIGHTS["wholeName"] if is_name else 1
        if not whole.isdisjoint(self._emphasised[topic].split("\n")):
            factor *= WEIGHTS["wholeEmphasis"]
        return factor * (WEIGHTS["term" if is_name else "otherTerm"] if self._is_term[topic] else 1)

    def _scores(self, word: Wanted) -> dict[int, float]:
        best: dict[int, float] = {}
        for stem, weight in word.stems.items():
            texts, names = self._bm25("texts", stem), self._bm25("names", stem)
            for topic in texts.keys() | names.keys():
                best[topic] = max(best.get(topic, 0), weight * (texts.get(topic, 0) + names.get(topic, 0)))
        return best

    def _bm25(self, table: str, stem: str) -> dict[int, float]:
        """Without FTS5's factor for rarity, which is all but zero for a word that half the topics have."""
        with self._lock:
            ask = f"SELECT rowid, -bm25({table}) FROM {table} WHERE {table} MATCH ?"
            rows = self._database.execute(ask, ['"{}"'.format(stem.replace('"', '""'))]).fetchall()
        factor = max(log((self._sizes[table] - len(rows) + 0.5) / (len(rows) + 0.5)), 1e-6)
        return {topic: score / factor for topic, score in rows}


def _rarity(found: int, total: int) -> float:
    return log(1 + (total - found + 0.5) / (found + 0.5))


def _likeliest(word: Wanted) -> str:
    return next(iter(word.stems), "?")


def _line(query: list[Wanted]) -> str:
    """As a name of just these words is indexed, which has each character beside its pairs."""
    stems: list[str] = []
    for stem, following in pairwise([*map(_likeliest, query), ""]):
        stems += [stem[0], stem, *stem[1] * (not overlap(stem, following))] if is_pair(stem) else [stem]
    return f" {' '.join(stems)} "


def _phrases(query: list[Wanted], rarities: dict[str, float]) -> dict[str, float]:
    """Neighbours in either order, as an index has "tree, binary"."""
    phrases = {}
    for one, other in pairwise(query):
        first, second = _likeliest(one), _likeliest(other)
        rarity = rarities.get(first, 0) + rarities.get(second, 0)
        if not (one.is_minor or other.is_minor):
            phrases[f"{first} {second}"] = phrases[f"{second} {first}"] = WEIGHTS["phrase"] * rarity
        elif rarity:
            phrases[f"{first} {second}"] = WEIGHTS["phrase"] * rarity
    return phrases


def _namesakes(names: list[str], is_term: list[bool]) -> dict[int, int]:
    """For a term, the first section of the same name."""
    if not any(is_term):
        return {}
    sections: dict[str, int] = {}
    for topic, lines in enumerate(names):
        if not is_term[topic]:
            sections.setdefault(lines.partition("\n")[0].lstrip(" 0123456789"), topic)
    firsts = (
        (topic, lines.partition("\n")[0].lstrip()) for topic, lines in enumerate(names) if is_term[topic]
    )
    return {topic: sections[name] for topic, name in firsts if name in sections}
