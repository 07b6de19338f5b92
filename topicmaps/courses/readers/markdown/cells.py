"""What a notebook's cell shows its readers, by its tags and by the marks of nbgrader, otter and nbdev."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from topicmaps.courses.readers.markdown.project import is_on, listed, lookup

_SECRET = r"SOLUTIONS?|HIDDEN TESTS?|MARK SCHEME|TESTS|ANSWER|HIDDEN"
# An opening mark that nothing closes hides the rest: too little is better than a solution.
_REGION = re.compile(
    rf"^(?P<indent>[ \t]*)[^\w\n]*(?:BEGIN|START) (?P<kind>{_SECRET})\b(?: NO PROMPT)?[^\w\n]*$"
    r"(?s:.*?)(?:^[^\w\n]*END (?P=kind)\b[^\n]*|\Z)",
    re.M | re.I,
)
_ANSWER_LINE = re.compile(r"(?m)^([ \t]*(?:[\w., ]+(?:=|<-) )?).*?(?:#|//|%) ?SOLUTION( NO PROMPT)?[ \t]*$")
_AUTHOR_LINE = re.compile(r"(?m)^.*(?:# ?SEED|#\| ?hide_line|# ?(?:BEGIN|END) PROMPT)[ \t]*$\n?")
_AUTHOR_CELL = re.compile(
    r"\s*(#+ ?(HIDDEN( TEST)?|IGNORE|ASSIGNMENT CONFIG|TEST)[ #]*$|#\|? ?(?i:hide|hidden test ##)[ \t]*$"
    r"|# ?to_remove\b|\*\*SOLUTION:?\*\*|```\w*\s*BEGIN ASSIGNMENT)",
    re.M,
)


@dataclass
class Showing:
    """For each part of a cell: "show", "fold" or "remove"."""

    input: str = "show"
    output: str = "show"


def showing(metadata: dict[str, Any], tags: Iterable[Any] = ()) -> Showing:
    names = {str(tag).strip().lower().replace("_", "-") for tag in (*listed(metadata.get("tags")), *tags)}

    def marked(*keys: str) -> bool:
        return any(is_on(lookup(metadata, key)) for key in keys)

    if (
        names & {"remove-cell", "remove", "hidden", "instructor", "instructor-only", "teacher", "private"}
        or lookup(metadata, "slideshow.slide_type") in ("skip", "notes")
        or metadata.get("nbsphinx") == "hidden"
        or marked("toc")
    ):
        return Showing("remove", "remove")
    result = Showing()
    if names & {"hide-cell", "solution", "answer"} or "hidden" in (
        metadata.get("solution"),
        metadata.get("solution2"),
    ):
        result = Showing("fold", "fold")
    if names & {"remove-input", "hide-code"} or marked("hide_input", "hideCode", "mystnb.remove_code_source"):
        result.input = "remove"
    elif "hide-input" in names or marked("jupyter.source_hidden") or metadata.get("cellView") == "form":
        result.input = "fold"
    if "remove-output" in names or marked("hide_output", "hideOutput", "mystnb.remove_code_outputs"):
        result.output = "remove"
    elif "hide-output" in names or marked("jupyter.outputs_hidden"):
        result.output = "fold"
    return result


def is_for_authors(text: str) -> bool:
    """Whether a cell's first line keeps it from students."""
    return bool(_AUTHOR_CELL.match(text))


def without_regions(text: str, stand_in: str = "") -> str:
    return _REGION.sub(lambda match: match["indent"] + stand_in, text)


def without_solutions(code: str) -> str:
    code = _AUTHOR_LINE.sub("", without_regions(code, "..."))
    return (
        _ANSWER_LINE.sub(lambda match: "" if match[2] else f"{match[1]}...", code)
        if "SOLUTION" in code
        else code
    )


def folded(markup: str, title: str) -> str:
    return f"<details><summary>{title}</summary>{markup}</details>" if markup else ""


def shown(markup: str, how: str, title: str) -> str:
    return "" if how == "remove" else folded(markup, title) if how == "fold" else markup
