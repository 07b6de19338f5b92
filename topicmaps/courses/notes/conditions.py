"""Decides which of a Sphinx or MyST document's conditional blocks its web edition shows."""

import re

_TAGS = {"html", "format_html", "builder_html", "true"}


def only_holds(expression: str) -> bool:
    """Whether `only` shows its block in an HTML build that is given no tags of the author's."""
    text = re.sub(r"[\w.-]+", _truth, expression.lower()).replace(" ", "")
    while True:
        shorter = text
        for pattern, value in (
            (r"\(1\)|!0", "1"),
            (r"\(0\)|!1", "0"),
            (r"(?<!!)1&1", "1"),
            (r"(?<!!)(0&[01]|1&0)", "0"),
            (r"(?<![!&])(1\|[01]|0\|1)(?!&)", "1"),
            (r"(?<![!&])0\|0(?!&)", "0"),
        ):
            shorter = re.sub(pattern, value, shorter)
        if shorter == text:
            return text == "1"
        text = shorter


def _truth(word: re.Match[str]) -> str:
    return {"and": "&", "or": "|", "not": "!"}.get(word[0]) or str(int(word[0] in _TAGS))
