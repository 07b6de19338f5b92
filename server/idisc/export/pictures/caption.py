"""The title above a flat picture, and the legend below it."""

from collections import Counter
from dataclasses import dataclass

from idisc.export.pictures.arcs import family
from idisc.export.pictures.marks import Box, Font, Label, Marks, Stroke, at, circle
from idisc.export.pictures.space import Point, clamp
from idisc.export.pictures.subject import Subject
from idisc.export.pictures.text import shortened, tidy, width_of

_SWATCH, _SWATCH_GAP, _ENTRY_GAP = 22, 7, 22
_MOST_LEGEND_SHARE = 0.16


@dataclass(frozen=True, slots=True)
class _Entry:
    text: str
    colour: str
    width: float = 0
    """Of its line. Without one it has a dot."""
    dash: str = ""


class Caption:
    """Leaves the room between `top` and `bottom` to the disc."""

    def __init__(self, subject: Subject, width: float, height: float) -> None:
        self.marks = Marks()
        self.top, self.bottom = 0.0, height
        self._inks, self._width = subject.emphasis.inks, width
        self._margin = clamp(width / 40, 8, 32)
        self._font = Font(clamp(min(width / 50, height / 30), 10, 13))
        if subject.title:
            self._head(subject, Font(clamp(min(width / 28, height / 18), 13, 26), 600))
        self._legend(_entries(subject), height)

    def _write(self, text: str, left: float, middle: float, font: Font, colour: str) -> float:
        """Gives the text's right end."""
        text = shortened(text, font, self._width - self._margin - left)
        width = width_of(text, font)
        box = Box(left + width / 2, middle, width, font.size)
        self.marks.labels.append(Label(box, (text,), font, colour, anchor="start"))
        return left + width

    def _head(self, subject: Subject, font: Font) -> None:
        middle = self._margin * 0.7 + font.size / 2
        self._write(subject.title, self._margin, middle, font, self._inks.text)
        self.top = middle + font.size / 2
        if subject.subtitle:
            small = Font(self._font.size + 1)
            self._write(subject.subtitle, self._margin, self.top + small.size, small, self._inks.faint)
            self.top += 1.5 * small.size

    def _legend(self, entries: list[_Entry], height: float) -> None:
        font, room = self._font, self._width - 2 * self._margin
        line = font.size * 1.7

        def breadth(entry: _Entry) -> float:
            return _SWATCH + _SWATCH_GAP + width_of(entry.text, font) + _ENTRY_GAP

        def arranged(shown: list[_Entry]) -> list[list[_Entry]]:
            rows: list[list[_Entry]] = []
            for entry in shown:
                if not rows or sum(map(breadth, [*rows[-1], entry])) - _ENTRY_GAP > room:
                    rows.append([])
                rows[-1].append(entry)
            return rows

        longest = min(360, room - _SWATCH - _SWATCH_GAP)
        entries = [_Entry(shortened(e.text, font, longest), e.colour, e.width, e.dash) for e in entries]
        rows, kept = arranged(entries), len(entries)
        while len(rows) > max(2, height * _MOST_LEGEND_SHARE // line):
            kept -= 1
            rows = arranged([*entries[:kept], _Entry(f"and {len(entries) - kept} more", "none")])
        if rows:
            self.bottom = height - self._margin / 2 - line * len(rows)
        for number, row in enumerate(rows):
            left = (self._width - sum(map(breadth, row)) + _ENTRY_GAP) / 2
            for entry in row:
                self._entry(entry, left, self.bottom + line * (number + 0.5))
                left += breadth(entry)

    def _entry(self, entry: _Entry, left: float, middle: float) -> None:
        if entry.width:
            swatch = Stroke(
                f"M{at(Point(left, middle))}h{_SWATCH}", entry.colour, entry.width, dash=entry.dash
            )
        else:
            swatch = Stroke(circle(Point(left + _SWATCH - 6, middle), 5.5), fill=entry.colour)
        self.marks.strokes.append(swatch)
        self._write(entry.text, left + _SWATCH + _SWATCH_GAP, middle, self._font, self._inks.text)


def _entries(subject: Subject) -> list[_Entry]:
    emphasis, inks = subject.emphasis, subject.emphasis.inks
    entries = [_Entry(name, inks.locked) for name in subject.selected]
    if subject.search:
        entries.append(_Entry(f"{subject.found:,} found for “{subject.search}”", inks.found))
    counts: Counter[int] = Counter()
    for arc in subject.arcs:
        counts[arc.link.type] += arc.link.count
    for type_, count in counts.most_common():
        name, (colour, dash) = tidy(emphasis.disc.scene["types"][type_]["name"]), inks.line(type_)
        entries.append(_Entry(f"{name} · {count:,}", colour, 2.4, dash))
    if any(family(emphasis)):
        entries.append(_Entry("parent and child", inks.faint, 1))
    return entries
