"""The text of a PowerPoint shape, with its lists, styles, links and equations."""

import re
from collections.abc import Callable, Iterator
from html import escape

from topicmaps.courses.readers.decks.model import MONOSPACED, Run, line, text_body
from topicmaps.courses.readers.decks.xml import Node, kind_of
from topicmaps.courses.readers.powerpoint.equations import mathml
from topicmaps.courses.readers.powerpoint.parts import is_on, number, setting

# The fonts Symbol and Wingdings keep their signs in Unicode's private area, from U+F000.
_SYMBOL = dict(
    zip(
        'abcdefghijklmnopqrstuvwxyzDFGLPQSWXY"$^£³¹»º´¸±¥®¬«ÞÜÛÎÏÇÈÌÍÆÙÚØå¶Ö×·¼¢',
        "αβχδεφγηιϕκλμνοπθρστυϖωξψζΔΦΓΛΠΘΣΩΞΨ∀∃⊥≤≥≠≈≡×÷±∞→←↔⇒⇐⇔∈∉∩∪⊂⊆∅∧∨¬∑∂√⋅•…′",
        strict=True,
    )
)
_WINGDINGS = dict(zip("àèðßçïóáâJLüû", "→→⇨←←⇦⇔↑↓☺☹✓✗", strict=True))
_PRIVATE = re.compile("[\uf020-\uf0ff]")

Link = Callable[[Node | None], str]


def children(element: Node) -> Iterator[Node]:
    """With the version of any alternative that holds text or an equation, rather than a picture of it."""
    for child in element:
        if kind_of(child) != "AlternateContent":
            yield child
        elif len(child):
            readable = ("{*}t", "{*}oMath", "{*}oleObj", "{*}blip")
            chosen = (version for version in child if next(version.iter(*readable), None) is not None)
            yield from children(next(chosen, child[-1]))


def markup_of(body: Node | None, link: Link, *, bulleted: bool = False) -> str:
    lines = []
    for paragraph in () if body is None else children(body):
        if kind_of(paragraph) == "p":
            bullets = {kind_of(each) for each in paragraph.iterfind("{*}pPr/*")}
            is_item = not bullets.isdisjoint(("buChar", "buAutoNum", "buBlip")) or (
                bulleted and "buNone" not in bullets
            )
            depth = min(max(int(number(setting(paragraph, "{*}pPr", "lvl"))), 0), 8) + 1
            lines.append((depth * is_item, line(_run(child, link) for child in children(paragraph))))
    return text_body(lines)


def _run(element: Node, link: Link) -> Run:
    kind = kind_of(element)
    if kind == "br":
        return Run("<br>")
    if kind in ("m", "oMath", "oMathPara"):
        return Run("".join(map(mathml, element)) if kind == "m" else mathml(element))
    text, style = "".join(element.itertext("{*}t")), element.find("{*}rPr")
    signs = _SYMBOL if "Symbol" in setting(style, "{*}sym", "typeface") else None
    text = escape(_PRIVATE.sub(lambda sign: _sign(chr(ord(sign[0]) - 0xF000), signs), text))
    if style is None:
        return Run(text)
    shift = number(style.get("baseline", "").rstrip("%"))
    marks = {
        "strong": is_on(style.get("b")),
        "em": is_on(style.get("i")),
        "u": style.get("u", "none") != "none",
        "s": style.get("strike", "noStrike") != "noStrike",
        "sup": shift > 0,
        "sub": shift < 0,
        "mark": style.find("{*}highlight") is not None,
        "code": bool(MONOSPACED.search(setting(style, "{*}latin", "typeface"))),
    }
    colour = setting(style, "{*}solidFill/*", "val")
    colour = "" if colour in ("tx1", "dk1", "000000", "black") else colour
    return Run(
        text, tuple(tag for tag, holds in marks.items() if holds), link(style.find("{*}hlinkClick")), colour
    )


def _sign(letter: str, symbol: dict[str, str] | None) -> str:
    return _WINGDINGS.get(letter, "") if symbol is None else symbol.get(letter, letter * letter.isascii())
