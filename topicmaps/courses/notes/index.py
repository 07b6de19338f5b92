"""Index entries in notes: empty spans whose `data-index` is written as for makeindex."""

import re
from html import escape

_KINDS = re.compile(
    r"(single|pair|triple|see|seealso|module|keyword|operator|object|exception|statement|builtin):"
)


def mark(entry: str) -> str:
    return f'<span data-index="{escape(entry)}"></span>'


def sphinx_marks(text: str) -> str:
    """The markup for entries in Sphinx's syntax, a line each."""
    marks = []
    for line in text.splitlines():
        line = line.strip()
        style = "|textbf" if line.startswith("!") else ""
        line = line.lstrip("! ")
        kind = _KINDS.match(line)
        for entry in [line[kind.end() :]] if kind else line.split(","):
            main = "|textbf" if entry.strip().startswith("!") else style
            levels = [re.sub(r'(["!@|])', r'"\1', each.strip()) for each in entry.lstrip("! ").split(";")]
            if kind and kind[1].startswith("see") and len(levels) == 2:
                marks.append(mark(f"{levels[0]}|{kind[1]}{{{levels[1]}}}"))
            elif levels[0]:
                marks.append(mark("!".join(filter(None, levels)) + main))
    return "".join(marks)
