"""TeX formulas as MathML, which browsers draw without a script."""

import re
from functools import lru_cache
from html import escape

_LONGEST_CHARS = 5000
_ROWS = re.compile(r"\\(begin|end)\{(aligned|split|gathered|(?:align|eqnarray|gather|multline|flalign)\*?)\}")


@lru_cache(maxsize=8192)
def formula(tex: str, display: bool = False) -> str:
    """Markup for a formula; its source, where it cannot be converted."""
    # Many courses have no formula, and the library takes a while to import.
    from latex2mathml.converter import convert

    source = re.sub(
        r"\\(label|tag)\{[^}]*\}|\\(nonumber|notag|qedhere)\b|\\(begin|end)\{equation\*?\}", "", tex
    )
    source = _ROWS.sub(lambda match: r"\begin{array}{rll}" if match[1] == "begin" else r"\end{array}", source)
    if not source.strip():
        return ""
    try:
        markup = (
            convert(source, display="block" if display else "inline") if len(tex) < _LONGEST_CHARS else ""
        )
    except Exception:  # The converter's errors share no base class.
        markup = ""
    if not markup:
        return f'<code class="tex">{escape(tex.strip())}</code>'
    # The converter leaves a "<" of the formula as it is, and names a command that it does not know.
    markup = re.sub(r"<(?!/?(?:m[a-z]+|none)\b[^<>]*>)", "&lt;", markup)
    markup = re.sub(r"<mi>\\([A-Za-z]+)</mi>", r"<mi>\1</mi>", markup)
    # As in TeX, "log" keeps a thin space from its neighbours, and a slash none.
    markup = re.sub(r"<mi>([a-z]{2,})</mi>", r'<mo lspace="0.1em" rspace="0.15em">\1</mo>', markup)
    return markup.replace("<mo>&#x0002F;</mo>", '<mo lspace="0" rspace="0">/</mo>')
