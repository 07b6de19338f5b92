"""A regular expression over the text, which is folded as names are, a passage to a line."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import accumulate
from time import thread_time

from idisc.graph.normalisation import fold
from idisc.search.patterns import TIME_LIMIT_S, first_match, too_slow
from idisc.search.text.documents import Document

_CHUNK_BYTES = 8192


class PatternSearch:
    def __init__(self, documents: list[Document]) -> None:
        self._documents = documents
        self._texts = {
            topic: "\n".join(fold(text) for text, _ in document.passages).encode()
            for topic, document in enumerate(documents)
            if document.passages
        }

    def find(self, typed: str) -> dict[int, tuple[int, int]]:
        """By topic, its first match, as `place` takes it."""
        search, deadline = first_match(typed), thread_time() + TIME_LIMIT_S
        found = {}
        for topic, text in self._texts.items():
            start = 0
            # Linear time can still be long with a large pattern, so the clock is read between chunks.
            while start < len(text) and topic not in found:
                end = text.find(b"\n", start + _CHUNK_BYTES) % (len(text) + 1)
                if match := search(text, start, end):
                    found[topic] = match.span()
                start = end + 1
                if thread_time() > deadline:
                    raise too_slow()
        return found

    def place(self, topic: int, span: tuple[int, int]) -> tuple[int, int, int]:
        """The number of the passage, and the match's start and end in it as it is written."""
        folded = self._texts[topic]
        passage, line = folded.count(b"\n", 0, span[0]), folded.rfind(b"\n", 0, span[0]) + 1
        ends = list(
            accumulate(len(fold(each).encode()) for each in self._documents[topic].passages[passage].text)
        )
        return passage, bisect_right(ends, span[0] - line), bisect_left(ends, span[1] - line) + 1
