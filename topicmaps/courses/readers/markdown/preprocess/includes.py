"""The ways to take in another file: of mdBook, MkDocs, Quarto, Hugo, MyST and knitr."""

import re
from pathlib import Path
from typing import Any

from topicmaps.courses.front_matter import split_front_matter
from topicmaps.courses.readers.markdown.project import listed
from topicmaps.courses.readers.markdown.source import RESERVED, Source
from topicmaps.courses.readers.registry import MARKDOWN_SUFFIXES

_MOST_INCLUDED_CHARS = 5_000_000


def read_included(
    name: str,
    source: Source,
    chain: tuple[Path, ...],
    line: int,
    *,
    quiet: bool = False,
    top_first: bool = False,
) -> tuple[Path, str] | None:
    """A file and its text without front matter. A hidden one is passed over without a word."""
    folder, root = source.folder, source.project.root
    if folder is None:
        return None
    extensions = [each for each in listed(source.setting("markdown_extensions")) if isinstance(each, dict)]
    snippets = [
        each["pymdownx.snippets"] for each in extensions if isinstance(each.get("pymdownx.snippets"), dict)
    ]
    bases = [root / str(base) for each in snippets for base in listed(each.get("base_path"))]
    places = [
        chain[-1].parent,
        source.path.parent,
        *bases,
        root,
        folder.root,
        root / "_includes",
        root / "docs",
        root / "content",
    ]
    places = [root / "_includes", *places] if top_first else places[2:] if name.startswith("/") else places
    candidates = [place / name.lstrip("/") for place in dict.fromkeys(places)]
    found = folder.find(candidates)
    if found and found not in chain and source.included_chars < _MOST_INCLUDED_CHARS:
        text = RESERVED.sub("", folder.text(found))
        source.included_chars += len(text) + 1000
        source.included.append(found)
        if found.suffix.lower() in MARKDOWN_SUFFIXES:
            _, head, text = split_front_matter(text, found, folder)
            text = text[head.count("\n") :]
        return found, text
    if found:
        reason = "includes itself" if found in chain else "would make the note too long"
    elif quiet or folder.hides(candidates):
        return None
    else:
        reason = "is not in the course's folder"
    source.warn(f'The included file "{name}" {reason}, and is left out.', line, chain[-1])
    return None


def select(text: str, part: str) -> str:
    """A range of lines such as "2:10", or the lines between two named marks."""
    lines = text.rstrip("\n").split("\n")
    if span := re.fullmatch(r"(\d{0,9})(:?)(\d{0,9})", part):
        first = int(span[1] or 1)
        lines = lines[max(first - 1, 0) : first if span[1] and not span[2] else int(span[3] or len(lines))]
    else:
        mark = re.compile(rf"(ANCHOR(_END)?:\s*|\[(start|end):){re.escape(part)}(?![\w-])")
        marks = [index for index, line in enumerate(lines) if mark.search(line)]
        lines = lines[marks[0] : marks[-1]] if len(marks) > 1 else []
    return "\n".join(line for line in lines if not re.search(r"ANCHOR(_END)?:|8<-+ \[(start|end):", line))


def select_by_options(text: str, options: dict[str, Any]) -> str:
    """The part that the options of MyST's `include` and `literalinclude` choose."""

    def given(key: str) -> str:
        return str(options.get(key, "")).strip("\"'")

    lines = text.split("\n")
    if spans := re.findall(r"(\d{0,9})(-?)(\d{0,9})(?:,\s*|$)", given("lines"))[:-1]:
        text = "\n".join(select(text, f"{first}{':' * bool(dash)}{last}") for first, dash, last in spans)
        lines = text.split("\n")
    start, end = (
        int(given(key)[:9]) if given(key).isdecimal() else None for key in ("start-line", "end-line")
    )
    lines = lines[start:end]
    for key, past in (("start-after", 1), ("start-at", 0), ("end-before", 0), ("end-at", 1)):
        if given(key):
            at = next((index + past for index, line in enumerate(lines) if given(key) in line), None)
            lines = [] if at is None else lines[at:] if key.startswith("start") else lines[:at]
    if name := given("pyobject").rpartition(".")[2]:
        found = re.search(
            rf"(?m)^( *)(?:def|class) {re.escape(name)}\b.*\n(?:(?:\1[ \t)].*)?\n)*", "\n".join(lines) + "\n"
        )
        return found[0] if found else ""
    return "\n".join(lines)
