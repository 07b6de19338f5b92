"""Office's equations (OMML) as MathML."""

import re
import unicodedata
from html import escape

from topicmaps.courses.readers.decks.xml import Node, kind_of
from topicmaps.courses.readers.powerpoint.parts import is_on, setting

# The MathML element of each construct that needs nothing but its parts in order.
_PLAIN = {
    "sSub": ("msub", "e", "sub"),
    "sSup": ("msup", "e", "sup"),
    "sSubSup": ("msubsup", "e", "sub", "sup"),
    "limLow": ("munder", "e", "lim"),
    "limUpp": ("mover", "e", "lim"),
}
_TOKEN = re.compile(r"(?P<mn>\d+(?:\.\d+)?)|(?P<mi>[^\W\d_]+)|(?P<mo>\S)")
_ITALIC = re.compile("[\U0001d434-\U0001d467\U0001d6e2-\U0001d71b\u210e]")


def mathml(equation: Node) -> str:
    display = "block" if kind_of(equation) == "oMathPara" else "inline"
    return "".join(f'<math display="{display}">{_row(each)}</math>' for each in equation.iter("{*}oMath"))


def _row(element: Node | None) -> str:
    return f"<mrow>{''.join(map(_convert, () if element is None else element))}</mrow>"


def _sign(text: str) -> str:
    return f"<mo>{escape(text)}</mo>" if text else ""


def _convert(element: Node) -> str:
    kind = kind_of(element)

    def part(name: str) -> str:
        return _row(element.find(f"{{*}}{name}"))

    def option(name: str, default: str = "") -> str:
        return setting(element, f"{{*}}{kind}Pr/{{*}}{name}", "val", default)

    if kind == "r":
        return _run(element)
    if kind in _PLAIN:
        tag, *names = _PLAIN[kind]
        return f"<{tag}>{''.join(map(part, names))}</{tag}>"
    if kind == "f" and option("type") in ("lin", "skw"):
        return f"{part('num')}<mo>/</mo>{part('den')}"
    if kind == "f":
        bar = ' linethickness="0"' * (option("type") == "noBar")
        return f"<mfrac{bar}>{part('num')}{part('den')}</mfrac>"
    if kind == "rad":
        has_degree = part("deg") != _row(None)
        return f"<mroot>{part('e')}{part('deg')}</mroot>" if has_degree else f"<msqrt>{part('e')}</msqrt>"
    if kind == "d":
        inner = _sign(option("sepChr", "|")).join(map(_row, element.iterfind("{*}e")))
        return f"<mrow>{_sign(option('begChr', '('))}{inner}{_sign(option('endChr', ')'))}</mrow>"
    if kind == "nary":
        sign = option("chr", "∫") or "∫"
        tag = (
            "munderover"
            if option("limLoc", "subSup" if sign in "∫∬∭∮" else "undOvr") == "undOvr"
            else "msubsup"
        )
        return f"<{tag}>{_sign(sign)}{part('sub')}{part('sup')}</{tag}>{part('e')}"
    if kind in ("acc", "bar", "groupChr"):
        sign = option("chr", {"acc": "^", "bar": "‾", "groupChr": "⏟"}[kind])
        sign = {"\u0302": "^", "\u0303": "~", "\u0305": "‾", "\u0307": "˙", "\u0308": "¨", "\u20d7": "→"}.get(
            sign, sign
        )
        tag = "mover" if kind == "acc" or option("pos") == "top" else "munder"
        return f'<{tag} accent="true">{part("e")}{_sign(sign) or _row(None)}</{tag}>'
    if kind == "sPre":
        return (
            f"<mmultiscripts>{part('e')}<mprescripts></mprescripts>{part('sub')}{part('sup')}</mmultiscripts>"
        )
    if kind == "func":
        return f'{part("fName")}<mspace width="0.17em"></mspace>{part("e")}'
    if kind in ("m", "eqArr"):
        rows = [row.findall("{*}e") for row in element.iterfind("{*}mr")] or [
            [e] for e in element.iterfind("{*}e")
        ]
        cells = ("".join(f"<mtd>{_row(cell)}</mtd>" for cell in row) for row in rows)
        return f"<mtable>{''.join(f'<mtr>{row}</mtr>' for row in cells)}</mtable>"
    if kind == "phant" and not is_on(option("show", "1")):
        return ""
    return "" if kind.endswith("Pr") else _row(element)


def _run(run: Node) -> str:
    text = "".join(run.itertext("{*}t"))
    if run.find("{*}rPr/{*}nor") is not None:
        return f"<mtext>{escape(text).replace(' ', '&nbsp;')}</mtext>"
    is_upright = setting(run, "{*}rPr/{*}sty", "val") in ("p", "b")
    # PowerPoint stores variables as Unicode's italic letters, which no search would find.
    text = _ITALIC.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text).replace("&", "")
    tokens = []
    for match in _TOKEN.finditer(text):
        tag = match.lastgroup
        pieces = list(match[0]) if tag == "mi" and not is_upright else [match[0]]
        tokens += [f"<{tag}>{escape(piece)}</{tag}>" for piece in pieces]
    return "".join(tokens)
