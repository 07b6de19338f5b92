"""Blocks of code, coloured without a script."""

from functools import cache
from html import escape

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

_OTHER_NAMES = {"ipython": "python", "ipython3": "python", "pyodide": "python", "webr": "r", "ojs": "js"}


def code_block(code: str, language: str = "") -> str:
    lexer = _lexer(language.lower()) if language else None
    return f"<pre><code>{highlight(code, lexer, _formatter()) if lexer else escape(code)}</code></pre>\n"


@cache
def _formatter() -> "HtmlFormatter[str]":
    return HtmlFormatter(nowrap=True)


@cache
def _lexer(language: str) -> Lexer | None:
    try:
        return get_lexer_by_name(_OTHER_NAMES.get(language, language))
    except ClassNotFound:
        return None
