"""The include directives of mdBook, MkDocs, Quarto and Jekyll."""

import re
from pathlib import Path

from topicmaps.courses.folder import Folder

_MOST_INCLUDED_CHARS = 5_000_000
_INCLUDE = re.compile(
    r"(?<!\\)\{\{\s*#(?:rustdoc_include|include|playground)\s+(?P<mdbook>[^\s}]+)[^}\n]*\}\}"
    r'|^[ \t]*-+8<-+ "(?P<mkdocs>[^"\n]+)"'
    r"|^\{\{< include (?P<quarto>\S+) >\}\}"
    r"|^\{% include (?P<jekyll>\S+\.md) %\}",
    re.MULTILINE,
)


def expand_includes(text: str, path: Path, folder: Folder) -> str:
    budget = _MOST_INCLUDED_CHARS

    def expand(text: str, chain: tuple[Path, ...]) -> str:
        def included(match: re.Match[str]) -> str:
            nonlocal budget
            name, _, part = match[match.lastgroup or 0].partition(":")
            places = (chain[-1].parent, folder.root, folder.root / "_includes")
            found = folder.find(place / name for place in places)
            if found and found not in chain and budget > 0:
                content = folder.text(found)
                budget -= len(content) + 1000
                return expand(_select(content, part), (*chain, found))
            if not found:
                reason = "is not in the course's folder"
            else:
                reason = "includes itself" if found in chain else "would make the note too long"
            line = text.count("\n", 0, match.start()) + 1
            folder.warn(f'The included file "{name}" {reason}, and is left out.', chain[-1], line)
            return ""

        return _INCLUDE.sub(included, text)

    return expand(text, (path,))


def _select(text: str, part: str) -> str:
    """A range of lines such as "2:10", or the lines between two named marks."""
    lines = text.rstrip("\n").split("\n")
    if span := re.fullmatch(r"(\d{0,9})(:?)(\d{0,9})", part):
        first = int(span[1] or 1)
        lines = lines[max(first - 1, 0) : first if span[1] and not span[2] else int(span[3] or len(lines))]
    else:
        mark = re.compile(rf"(ANCHOR(_END)?:\s*|\[(start|end):){re.escape(part)}(?![\w-])")
        marks = [index for index, line in enumerate(lines) if mark.search(line)]
        lines = lines[marks[0] : marks[-1]] if len(marks) > 1 else lines
    return "\n".join(line for line in lines if not re.search(r"ANCHOR(_END)?:|8<-+ \[(start|end):", line))
