"""Finds topics by their names, which lie folded in one buffer, one to a line."""

from __future__ import annotations

from itertools import pairwise
from time import thread_time

import numpy as np
from numpy.typing import NDArray

from idisc import replies
from idisc.effort import Effort, need, need_for_listing
from idisc.graph.graph import Graph, Numbers, distinct, numbers
from idisc.graph.names import Names
from idisc.graph.normalisation import fold
from idisc.hierarchy.folding import Slice
from idisc.hierarchy.presented import PresentedMap
from idisc.search.bit_parallel import Bitstreams
from idisc.search.patterns import TIME_LIMIT_S, Pattern, compile_pattern, too_slow

_CHUNK_BYTES = 8192
"""Linear time can still be long with a large pattern, so the clock is read between chunks."""
_EXACT, _PREFIX, _ELSEWHERE, _NO_MATCH = range(4)
_NO_RANK = 255


class NameSearch:
    def __init__(self, graph: Graph, names: Names, terms: set[int]) -> None:
        self._is_term = np.zeros(graph.count, bool)
        self._is_term[numbers(terms)] = True
        self._graph = graph
        self._names = names
        lines: list[str] = []
        counts = []
        for topic in graph.topics:
            own = dict.fromkeys(map(fold, names.searched(topic)))
            lines += own
            counts.append(len(own))
        self._first_name = np.concatenate(([0], np.cumsum(numbers(counts))))
        """Of each topic, and after the last."""
        owners = np.repeat(np.arange(graph.count), numbers(counts))
        # All first names, then all second ones: like lines match alike, and a run of hits costs one call.
        by_line = np.argsort(np.arange(len(lines)) - self._first_name[owners], kind="stable")
        self._owners, self._line_of_name = owners[by_line], np.argsort(by_line)
        self._buffer = "\n".join([*map(lines.__getitem__, by_line.tolist()), ""]).encode(errors="replace")
        del lines
        self._bitstreams = Bitstreams(self._buffer.decode())
        self._frequency = np.bincount(self._bytes[::7], minlength=256)
        self._starts = np.concatenate(([0], np.flatnonzero(self._bytes == ord("\n")) + 1))
        """Of each line, and after the last."""
        cuts = np.searchsorted(self._starts, np.arange(0, len(self._buffer), _CHUNK_BYTES))
        self._chunk_edges = distinct(np.append(self._starts[cuts], len(self._buffer))).tolist()

    @property
    def _bytes(self) -> NDArray[np.uint8]:
        """Not a field, which would be stored as a second copy of the buffer."""
        return np.frombuffer(self._buffer, np.uint8)

    def reply(
        self, typed: str, presented: PresentedMap, cut: Slice, limit: int, offset: int
    ) -> replies.Found:
        pattern = compile_pattern(typed)
        tree = presented.tree
        if pattern.text is None:
            grades = self._match(pattern)
        else:
            grades = self._find(pattern.text if pattern.text.strip() else b"")

        # Whole names come first, then beginnings, each in the disc's order.
        lines = (grades != _NO_MATCH).nonzero()[0]
        owners, own = self._owners[lines], grades[lines]
        # But a section comes before a term of its name.
        ranks = own + ((own != _EXACT) | self._is_term[owners])
        best = np.full(len(tree.nodes), _NO_RANK, np.uint8)
        np.minimum.at(best, tree.order_of[owners], ranks)
        is_hit = best != _NO_RANK
        hits = is_hit.nonzero()[0]
        hits = hits[best[hits].argsort(kind="stable")]
        page = hits[offset : offset + limit].tolist()
        need_for_listing(len(page))
        counts = np.add.reduceat(is_hit[: cut.end], cut.orders, dtype=np.intp) if cut.end else hits
        lit, drawn = counts.nonzero()[0], cut.drawing.nodes
        return {
            "total": len(hits),
            "results": [self._hit(presented, order, grades) for order in page],
            "literal": pattern.literal,
            "counts": dict(zip([drawn[each].id for each in lit.tolist()], counts[lit].tolist(), strict=True)),
        }

    def _hit(self, presented: PresentedMap, order: int, grades: np.ndarray) -> replies.Hit:
        tree = presented.tree
        number, name = tree.nodes[order], tree.names[order]
        hit: replies.Hit = {"id": tree.ids[order], "name": name, "path": tree.path(order), "order": order}
        if order in tree.found:
            hit["found"] = True
        searched = self._names.searched(self._graph.topics[number])
        if searched == [name]:
            return hit
        own = {fold(each): each for each in searched}
        its = grades[self._line_of_name[self._first_name[number] : self._first_name[number + 1]]].tolist()
        matching = [folded for folded, grade in zip(own, its, strict=True) if grade != _NO_MATCH]
        if fold(name) not in matching:
            hit["matched"] = own[matching[0]]
        return hit

    def _find(self, text: bytes) -> np.ndarray:
        """Each line's grade for plain text. Comparing arrays spares a call for each of many hits."""
        grades = np.full(len(self._owners), _NO_MATCH, np.uint8)
        letters = self._bytes
        room = len(letters) - len(text) + 1
        if not text or room <= 0:
            return grades
        rarest = sorted(range(len(text)), key=lambda index: self._frequency[text[index]])
        found = letters[rarest[0] :][:room] == text[rarest[0]]
        for index in rarest[1:2]:
            found &= letters[index:][:room] == text[index]
        places = np.flatnonzero(found)
        for index in rarest[2:]:
            places = places[letters[places + index] == text[index]]
        if not len(places):
            return grades
        firsts = np.searchsorted(places, self._starts)
        lines = np.flatnonzero(np.diff(firsts))
        begins = places[firsts[lines]] == self._starts[lines]
        fills = self._starts[lines + 1] - self._starts[lines] == len(text) + 1
        grades[lines] = _ELSEWHERE - begins.astype(np.uint8) - fills
        return grades

    def _match(self, pattern: Pattern) -> np.ndarray:
        lines = self._bitstreams.lines(pattern.source)
        hits = self._scan(pattern) if lines is None else lines
        return np.where(hits, np.uint8(_ELSEWHERE), np.uint8(_NO_MATCH))

    def _scan(self, pattern: Pattern) -> np.ndarray:
        """Which lines match, by RE2."""
        need(Effort.COSTLY)
        deadline = thread_time() + TIME_LIMIT_S
        edges: list[int] = []
        for start, end in pairwise(self._chunk_edges):
            for run in pattern.runs.finditer(self._buffer, start, end):
                edges += run.span()
            if thread_time() > deadline:
                raise too_slow()
        lines: Numbers = np.searchsorted(self._starts, numbers(edges))
        size = len(self._starts)
        inside = np.cumsum(np.bincount(lines[::2], minlength=size) - np.bincount(lines[1::2], minlength=size))
        return inside[:-1] > 0
