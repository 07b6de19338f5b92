"""Blocks of code, coloured without a script."""

from collections.abc import Callable
from functools import cache
from html import escape

_OTHER_NAMES = {"ipython": "python", "ipython3": "python", "pyodide": "python", "webr": "r", "ojs": "js"}


def code_block(code: str, language: str = "") -> str:
    colour = _colouring(language.lower()) if language else escape
    return f"<pre><code>{colour(code)}</code></pre>\n"


@cache
def _colouring(language: str) -> Callable[[str], str]:
    # A course's first disc does not wait for the library.
    from pygments import highlight
    from pygments.formatters import HtmlFormatter
    from pygments.lexers import get_lexer_by_name
    from pygments.util import ClassNotFound

    try:
        lexer, formatter = get_lexer_by_name(_OTHER_NAMES.get(language, language)), HtmlFormatter(nowrap=True)
    except ClassNotFound:
        return escape
    return lambda code: highlight(code, lexer, formatter)
