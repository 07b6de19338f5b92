"""LaTeX's counters: the numbers of sections, theorems, figures and equations."""

from collections import Counter


class Numbering:
    def __init__(self, top_level: int) -> None:
        self.top_level = top_level
        """0 in a document with chapters, else 1."""
        self.is_on = True
        """Front and back matter have no numbers."""
        self.current = ("", "")
        """The kind and the number of what a label at this place refers to."""
        self._counters: Counter[str] = Counter()
        self._sections = [0] * 5
        self._appendix = False

    def start_appendix(self) -> None:
        self._appendix, self.is_on, self._sections = True, True, [0] * 5

    def step_section(self, level: int) -> str:
        self._sections[level:] = [self._sections[level] + 1, *[0] * (4 - level)]
        if level == self.top_level:
            self._counters = Counter({key: count for key, count in self._counters.items() if key[0] != "."})
        return ".".join([self._top_number(), *map(str, self._sections[self.top_level + 1 : level + 1])])

    def step(self, kind: str, counter: str, nested: bool) -> str:
        """A nested counter starts again in each chapter, whose number it follows."""
        key = f".{counter}" if nested else counter
        self._counters[key] += 1
        number = f"{self._top_number()}.{self._counters[key]}" if nested else str(self._counters[key])
        self.current = kind, number
        return number

    def _top_number(self) -> str:
        count = self._sections[self.top_level]
        return chr(ord("A") + (count - 1) % 26) if self._appendix else str(count)
