"""Environments that consist of rows: lists and tables."""

import re
from collections.abc import Callable
from html import escape

from topicmaps.courses.readers.latex.commands import ITEMS, LISTS
from topicmaps.courses.readers.latex.flow import Block, Flow, inline, paragraphs
from topicmaps.courses.readers.latex.numbering import Numbering
from topicmaps.courses.readers.latex.tokens import Cursor, Item, Token, source_of

Typeset = Callable[[list[Item]], Flow]


def set_list(name: str, items: list[Item], typeset: Typeset, numbering: Numbering) -> Flow:
    tag, openers = LISTS[name], ITEMS.get(name, ("item",))
    before, *rows = _split(items, lambda token: token.kind == "command" and token.text in openers)
    markup = paragraphs(typeset(before)) + f"<{tag}>"
    outer, previous = numbering.current, ""
    for number, row in enumerate(rows, 1):
        cursor = Cursor(row)
        numbering.current = ("Item", str(number)) if tag == "ol" else outer
        lead = inline(typeset(cursor.options() or []))
        # An exam's option is the number of points, and a bibliography's argument its key.
        lead = "" if name in ITEMS else lead
        if name == "thebibliography":
            lead = f"[{escape(source_of(cursor.argument()))}]"
        flow = typeset(cursor.rest())
        # Overlays repeat an item to highlight it.
        written = "".join(piece if isinstance(piece, str) else piece.markup for piece in (lead, *flow))
        words = re.sub(r"</?(em|strong|b|u)>|\s", "", written)
        if words in ("", previous):
            continue
        previous = words
        if tag == "dl":
            markup += f"<dt>{lead}</dt><dd>{paragraphs(flow)}</dd>"
        else:
            markup += f"<li>{paragraphs([f'{lead} ', *flow])}</li>"
    numbering.current = outer
    return [Block(f"{markup}</{tag}>\n")]


def set_table(items: list[Item], typeset: Typeset) -> Flow:
    rows = []
    for row in _split(
        items, lambda token: token.kind == "command" and token.text in ("\\", "tabularnewline")
    ):
        cursor = Cursor(row)
        cursor.optional()
        cells = _split(cursor.rest(), lambda token: token.is_sign("&"))
        spans = [re.search(r"\\multicolumn \{(\d\d?)\}", source_of(cell)) for cell in cells]
        texts = [inline(typeset(cell)).strip() for cell in cells]
        if any(texts):
            pairs = zip(spans, texts, strict=True)
            rows.append(
                "".join(f'<td colspan="{span[1] if span else 1}">{text}</td>' for span, text in pairs)
            )
    return [Block(f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>\n")]


def _split(items: list[Item], separates: Callable[[Token], bool]) -> list[list[Item]]:
    parts: list[list[Item]] = [[]]
    for item in items:
        if isinstance(item, Token) and separates(item):
            parts.append([])
        else:
            parts[-1].append(item)
    return parts
