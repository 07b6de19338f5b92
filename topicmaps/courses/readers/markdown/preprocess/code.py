"""Tells code from text, so that code which merely shows a generator's syntax is left as it is."""

import re
from collections.abc import Iterator

from topicmaps.courses.readers.markdown.source import Source

_SIGNS = "{}<%[]\\"
_MASKS = "".join(chr(0xFDD3 + index) for index in range(len(_SIGNS)))
CODE_LINE = "\ufdd2"
"""It leads each masked line of a code block, which therefore matches no pattern for a whole line."""
_FENCE = re.compile(r"[ \t>]*(?:(?:[-*+:]|\d+[.)])[ \t]+)?(?:(`{3,})([^`]*)|(~{3,})(.*))")
_INLINE = re.compile(r"(?<![`\\])(`+)(?!`).+?(?<!`)\1(?!`)")
_HOLDS_INDENTED_TEXT = re.compile(r"\s*([-*+:<]|\d+[.)]|!!!|\?\?\?|===|\[\^|\{[{%]|```|~~~)")
_DIRECTIVE = re.compile(r"\{([A-Za-z][\w:-]*)\}\s*(.*)")
_ENGINES = {
    "r",
    "python",
    "julia",
    "bash",
    "sh",
    "sql",
    "ojs",
    "js",
    "css",
    "stan",
    "rcpp",
    "dot",
    "c",
    "cpp",
}
_ENGINES |= {"webr", "webr-r", "pyodide", "asis", "java", "sas", "stata", "octave", "matlab", "html"}
_VERBATIM = re.compile(
    r"code.*|sourcecode|math|raw.*|eval-rst|mermaid|graphviz|tikz|parsed-literal|.*execute|ipython"
)


def directive_of(info: str, source: Source) -> re.Match[str] | None:
    """The name and argument of a MyST directive, from a fence's first line."""
    match = _DIRECTIVE.fullmatch(info)
    return match if match and "pandoc" not in source.dialects and match[1].lower() not in _ENGINES else None


def masked(text: str) -> str:
    for sign, mask in zip(_SIGNS, _MASKS, strict=True):
        text = text.replace(sign, mask)
    return text


def unmasked(text: str) -> str:
    for sign, mask in zip(_SIGNS, _MASKS, strict=True):
        text = text.replace(mask, sign)
    return text.replace(CODE_LINE, "")


def mask_code(text: str, source: Source, *, blocks: bool = True) -> str:
    lines = []
    for line, in_code, _ in _scan(text, source):
        if in_code and blocks:
            bare = line.lstrip()
            line = line[: len(line) - len(bare)] + CODE_LINE + masked(bare)
        elif not in_code and "`" in line and len(line) < 20_000:
            line = _INLINE.sub(lambda match: masked(match[0]), line)
        lines.append(line)
    return "\n".join(lines)


def closed(text: str, source: Source) -> str:
    """With an end to a code block that has none."""
    *_, (_, _, fence) = _scan(text, source)
    return f"{text}\n{fence}" if fence else text


def _scan(text: str, source: Source) -> Iterator[tuple[str, bool, str]]:
    """Each line, whether it is code, and the fence that is open after it."""
    directives: list[str] = []
    fence, may_indent, indented, after_gap = "", "mdx" not in source.dialects, False, True
    in_comment = False
    for line in text.split("\n"):
        # What a comment holds may be half a block of code.
        if in_comment or (not fence and line.startswith("<!--")):
            in_comment = "-->" not in line
            yield line, False, ""
            continue
        match = _FENCE.fullmatch(line) if "```" in line or "~~~" in line else None
        marks, info = (match[1] or match[3], (match[2] or match[4] or "").strip()) if match else ("", "")
        if fence:
            fence = "" if marks.startswith(fence) and not info else fence
            yield line, bool(fence), fence
            continue
        if not line.strip():
            after_gap = True
            yield line, False, ""
            continue
        deep = line.startswith(("    ", "\t"))
        indented = deep and may_indent and (indented or after_gap)
        if not deep and "mdx" not in source.dialects:
            holds = _HOLDS_INDENTED_TEXT.match(line) and not marks
            may_indent = not holds and (may_indent or (after_gap and line[0] != " "))
        after_gap = False
        indented = indented and not (
            "pandoc" in source.dialects and line.lstrip().startswith(("```{", ":::"))
        )
        if marks and not indented:
            named = directive_of(info, source)
            if directives and not info and marks.startswith(directives[-1]):
                directives.pop()
            elif named and not _VERBATIM.fullmatch(named[1]):
                directives.append(marks)
            else:
                fence = marks
        yield line, indented, fence
