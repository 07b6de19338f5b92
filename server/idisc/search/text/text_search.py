"""Answers a search in the text: words, or a regular expression between slashes."""

from __future__ import annotations

import re
from functools import partial
from threading import Lock
from typing import Any
from unicodedata import normalize

from cachetools import LRUCache, cached

from idisc import replies
from idisc.cache import Lazy
from idisc.hierarchy.presented import PresentedMap
from idisc.search.patterns import check_length
from idisc.search.text.documents import Document, Passage
from idisc.search.text.pattern_search import PatternSearch
from idisc.search.text.questions import ASKING_UNSPACED, ELIDED, FRAMING
from idisc.search.text.ranking import WEIGHTS, Ranking
from idisc.search.text.snippets import Mark, Snippet, snippet
from idisc.search.text.words import Vocabulary, words

_PATTERN = re.compile("/(.+)/", re.DOTALL)
_SUGGESTED_BRANCHES = 3
_WORDS_KEPT = 20_000

_Shown = tuple[Snippet, str]
"""With the link to its passage."""


class TextSearch:
    def __init__(self, documents: list[Document]) -> None:
        self._documents = documents
        texts = [
            text
            for each in documents
            for text in (*each.names, *each.emphasised, *(text for text, _ in each.passages))
        ]
        self._vocabulary = Vocabulary(texts)
        self._ranking = Ranking(documents, self._vocabulary)
        # Each letter that is typed brings up much the same passages again.
        passages: LRUCache[Any, list[Mark]] = LRUCache(_WORDS_KEPT, getsizeof=lambda marks: len(marks) + 1)
        self._stems_in = cached(passages, lock=Lock())(partial(_stems_in, self._vocabulary))
        self._patterns = Lazy(lambda: PatternSearch(documents))

    def reply(self, query: str, presented: PresentedMap, limit: int, offset: int) -> replies.TextFound:
        check_length(query)
        query, page = (
            normalize("NFC", query.encode(errors="replace").decode()).strip(),
            slice(offset, offset + limit),
        )
        if pattern := _PATTERN.fullmatch(query):
            spans = self._patterns().find(pattern[1])
            topics = sorted(spans, key=presented.tree.order_of.__getitem__)
            results = [_hit(presented, topic, *self._matched(topic, spans[topic])) for topic in topics[page]]
            return {"total": len(topics), "results": results, "corrected": None, "suggestions": []}

        wanted = self._vocabulary.read(query)
        ranked = self._ranking.rank(wanted)
        is_corrected = any(word.is_corrected for word in wanted)
        return {
            "total": len(ranked.topics),
            "results": [
                _hit(presented, each, *self._best(each, ranked.marks)) for each in ranked.topics[page]
            ],
            "corrected": " ".join(word.spelling for word in wanted) if is_corrected else None,
            "suggestions": (self._vocabulary.suggestions(query) or _largest_branches(presented))
            if wanted and not ranked.topics
            else [],
        }

    def table(self) -> dict[str, Any]:
        """For an export, as viewer/src/offline/text/table.ts describes it."""
        vocabulary = self._vocabulary
        return {
            "topics": {
                topic: [each.passages, each.emphasised, each.excerpt]
                for topic, each in enumerate(self._documents)
                if each.passages or each.excerpt
            },
            "terms": [topic for topic, each in enumerate(self._documents) if each.is_term],
            "namesakes": list(self._ranking.namesakes.items()),
            "stems": sorted(
                [word, len(word) - len(stem) if word.startswith(stem) else stem]
                for word, stem in vocabulary.stems.items()
                if word != stem
            ),
            "minor": sorted(vocabulary.minor),
            "asking": ASKING_UNSPACED.pattern,
            "framing": sorted(FRAMING),
            "elided": ELIDED.pattern,
            "hasCompounds": vocabulary.has_compounds,
            "weights": WEIGHTS,
        }

    def _matched(self, topic: int, span: tuple[int, int]) -> _Shown:
        number, start, end = self._patterns().place(topic, span)
        text, href = self._documents[topic].passages[number]
        return snippet(text, [(start, end, "")] if span[0] < span[1] else [], {}), href

    def _best(self, topic: int, marks: dict[str, float]) -> _Shown:
        """The first of the passages that have the most of the query."""
        document = self._documents[topic]
        spaced = [(f" {stems} ", weight) for stems, weight in marks.items()]
        lines = self._ranking.texts[topic].split("\n")
        worths = [sum(weight for stems, weight in spaced if stems in line) for line in lines]
        if best := max(worths):
            passage = document.passages[worths.index(best)]
        else:
            passage = document.excerpt or next(iter(document.passages), Passage(""))
        found = [mark for mark in self._stems_in(passage.text) if mark[2] in marks]
        return snippet(passage.text, found, marks), passage.href


def _stems_in(vocabulary: Vocabulary, text: str) -> list[Mark]:
    return [(at, at + len(word), vocabulary.stem(word)) for word, at in words(text)]


def _hit(presented: PresentedMap, topic: int, shown: Snippet, href: str) -> replies.TextHit:
    tree = presented.tree
    order = int(tree.order_of[topic])
    return {
        **presented.placed(topic),
        "path": tree.path(order),
        "snippet": shown.text,
        "marks": [list(span) for span in shown.marks],
        "href": href or None,
    }


def _largest_branches(presented: PresentedMap) -> list[str]:
    tree, order, branches = presented.tree, 0, []
    while order < len(tree.sizes):
        if tree.kinds[order] == "topic":
            branches.append(order)
        order += tree.sizes[order] if tree.kinds[order] == "topic" else 1
    branches.sort(key=lambda each: -tree.sizes[each])
    return [tree.names[each] for each in branches[:_SUGGESTED_BRANCHES]]
