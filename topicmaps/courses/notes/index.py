"""Index entries in notes: empty spans whose `data-index` is written as for makeindex."""

import re
from html import escape
from typing import TYPE_CHECKING

from topicmaps.courses.outline import Evidence, Mention, Outline
from topicmaps.courses.pages.prose import around
from topicmaps.courses.text import sentence_at, tidy

if TYPE_CHECKING:
    from topicmaps.courses.notes.note import Note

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


def add_index_terms(outline: Outline, notes: "list[Note]") -> None:
    # Numbered within its note, so that a page which is read again by itself has the same anchors.
    marks = [
        (note, number, each)
        for note in notes
        for number, each in enumerate(note.page.body.iterfind(".//*[@data-index]"), 1)
        if each in note.units
    ]
    if not marks:
        return
    from topicmaps.courses.readers.latex.index import Entry, add_terms

    entries = []
    for note, number, element in marks:
        written, *rest = re.split(r'(?<!")\|', element.get("data-index"), maxsplit=1)
        style, _, target = "".join(rest).rstrip("}").partition("{")
        unit, holder = note.units[element], element.getparent()
        if holder.get("class") == "target":
            # It stands before what it is about, which may be the next section.
            following = next(
                (each for each in holder.itersiblings() if each.get("class") != "target"), holder
            )
            unit = note.units.get(following, unit)
        element.set("id", element.get("id") or f"index-{number}")
        mention = Mention(
            "", unit, Evidence.LINK, note.page.link(element.get("id")), sentence_at(*around(element))
        )
        entries.append((Entry(_levels(written), style.strip(), _levels(target)), mention))
    add_terms(outline, entries)


def _levels(written: str) -> list[str]:
    """Without the keys that they are sorted by."""
    levels = (re.split(r'(?<!")@', level)[-1] for level in re.split(r'(?<!")!', written))
    return [name for level in levels if (name := tidy(re.sub(r'"([!@|"])', r"\1", level)))]
