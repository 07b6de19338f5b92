"""The stretch of a passage that a hit shows."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

Span = tuple[int, int]
Mark = tuple[int, int, str]
"""The start and end of a match, and its stem."""

_LENGTH_CHARS = 160
_LEAD_CHARS = 35
_UNCUT_CHARS = 100
_MARKS_MOST = 50


class Snippet(NamedTuple):
    text: str
    marks: list[Span]


def snippet(text: str, marks: list[Mark], weights: Mapping[str, float]) -> Snippet:
    """Around the marks whose stems weigh most together. The marks come in order."""
    marks = marks[:_MARKS_MOST]

    def worth(first: Mark) -> float:
        reach = first[0] + _LENGTH_CHARS - _LEAD_CHARS
        within = {stem for start, end, stem in marks if first[0] <= start and end <= reach}
        return sum(weight for stem, weight in weights.items() if stem in within)

    at = max(marks, key=worth)[0] if marks and len(text) > _UNCUT_CHARS else 0
    start = 0 if at <= _LEAD_CHARS else text.find(" ", at - _LEAD_CHARS, at) + 1 or at - _LEAD_CHARS // 3
    end = start + _LENGTH_CHARS
    if end < len(text) and (gap := text.rfind(" ", end - _LEAD_CHARS, end)) > 0:
        end = gap
    opening = "…" if start else ""
    spans: list[Span] = []
    for first, last, _ in marks:
        if start <= first < end:
            first, last = (each - start + len(opening) for each in (first, min(last, end)))
            if spans and first <= spans[-1][1]:
                first, last = spans[-1][0], max(last, spans.pop()[1])
            spans.append((first, last))
    return Snippet(opening + text[start:end] + ("…" if end < len(text) else ""), spans)
