"""Whether a copy of an author's file would give away what reading it leaves out."""

import re
from pathlib import Path

from topicmaps.courses.contents.names import PICTURES
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import DECKS, kind_of, opening, package_of, reader_of

_MOST_BYTES = 64_000_000
_TEX = (
    r"(?<!\\)%(?!\s*!)[^\n]*\w|\\(if[a-z]*|note|todo|fxnote|CorrectChoice|correctchoice|fillin)\b(?<!\\iff)"
    r"|\\(begin\{)?(?i:comment|sol|answer|l(ö|oe)sung|corrig|instructor|teacher)|\\end\{document\}\s*\S"
)
_MARKUP = (
    r"<!--|\{%|\{#\s|\{::comment|\{\{[<%/]|\{/\*|%%|^% |^\[(//|comment)\]:|^\?\?\?$|^notes?:|^#\| ?hide"
    r"|hidden|display: ?none|content-visible|instructor|\{only\}|^:::.*notes|remove[-_](cell|input|output)"
    r"|(include|echo) ?[=:] ?f|nbgrader|\"slide_type\": ?\"(skip|notes)"
)
_SOLUTION = r"^[^\w\n]*(BEGIN|START) (SOLUTIONS?|HIDDEN TESTS?)\b|(#|//|%) ?SOLUTION( NO PROMPT)?[ \t]*$"
_IN_NOTEBOOK = "|(BEGIN|START) (SOLUTION|HIDDEN)|# ?SOLUTION"
# A source that merely might hide something counts too, since nothing is lost by a warning.
_SIGNS = {
    "latex": _TEX,
    "markdown": f"(?i){_MARKUP}",
    "notebook": "(?i)" + _MARKUP.replace("|%%", "") + _IN_NOTEBOOK,
    "restructuredtext": r"^\s*\.\.(?! [_|\[]| [\w:-]+::)|\.\. (only|ifconfig|todo|solution)::|hidden",
    "pretext": r"<!--|<(solution|answer|hint|commentary)\b|\b(component|correct)=",
    "org": r"(?i)^\s*# |comment|:noexport:|begin_notes",
}


def holds_hidden(path: Path, folder: Folder) -> bool:
    if path in folder.withheld:
        return True
    if folder.is_included(path):
        return False
    reader, kind = reader_of(path), "latex" if path.suffix.lower() == ".rnw" else kind_of(path)
    # A portal's export has what students may not see, and often their own data.
    if (package := package_of(path)) and package.manifest:
        return True
    if reader and kind in (*DECKS, "word"):
        try:
            return bool(reader.imported().is_private(path, folder))
        except Exception:  # What cannot be looked into, such as a file with a password, may hold anything.
            return True
    if kind in ("pdf", "epub", "html") or path.suffix.lower() in PICTURES or b"\0\0\0" in opening(path):
        return False
    text = opening(path, _MOST_BYTES).replace(b"\0", b"").decode(errors="replace").replace("\r", "")
    if kind in _SIGNS and re.search(_SIGNS[kind], text, re.M):
        return True
    return bool(re.search(_SOLUTION, text, re.M))
