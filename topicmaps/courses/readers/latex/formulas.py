"""Reduces a formula to what the MathML converter understands."""

from collections.abc import Callable
from itertools import groupby
from pathlib import Path

from topicmaps.courses.readers.latex.commands import DRAWINGS, REFERENCES
from topicmaps.courses.readers.latex.tokens import Cursor, Group, Item, Token

_BOXES = {"text", "mbox", "hbox", "textrm", "textnormal", "textup", "intertext"}
_AROUND_FORMULA = {"label", "index", "footnote", *REFERENCES}
_LAYOUT_ONLY = {
    "ensuremath",
    "xspace",
    "protect",
    "pause",
    "allowbreak",
    "displaybreak",
    "relax",
    "alert",
    "structure",
}
_LAYOUT_ONLY |= {
    "smash",
    "lefteqn",
    "mathclap",
    "mathllap",
    "mathrlap",
    "small",
    "tiny",
    "footnotesize",
    "hfill",
}
_UNSEEN = {"phantom", "hphantom", "vphantom", "vspace", "color", "textcolor", "cellcolor", "rowcolor"}
_CODE = str.maketrans({"{": "(", "}": ")", "\\": "∖"})


def simplified(items: list[Item], take_out: Callable[[Token, Cursor], None]) -> list[Item]:
    """`take_out` gets drawings and the commands that belong to the text around the formula."""
    kept: list[Item] = []
    cursor = Cursor(items)
    while cursor:
        item = cursor.next()
        if isinstance(item, Group) and item.name in DRAWINGS:
            take_out(Token("begin", item.name, Path(), 0), cursor)
        elif isinstance(item, Group):
            kept.append(Group("{" if item.name == "$" else item.name, simplified(item.items, take_out)))
        elif item.kind == "code":
            kept.append(item._replace(kind="text", text=f"{{\\texttt{{{item.text.translate(_CODE)}}}}}"))
        elif item.kind != "command":
            kept.append(item)
        elif item.text in _AROUND_FORMULA:
            take_out(item, cursor)
        elif item.text in _UNSEEN:
            cursor.star()
            cursor.options()
            cursor.argument()
        elif item.text in _BOXES:
            # The converter reads no formula within text, so the text is cut around it.
            pieces: list[Item] = []
            for is_words, run in groupby(cursor.argument(), _is_words):
                spaced = [
                    each._replace(text=" ") if isinstance(each, Token) and each.is_sign("~") else each
                    for each in run
                ]
                inner = simplified(spaced, take_out)
                pieces += [item._replace(text="text"), Group("{", inner)] if is_words else inner
            kept.append(Group("{", pieces))
        elif item.text not in _LAYOUT_ONLY:
            kept.append(item)
    return kept


def _is_words(item: Item) -> bool:
    return isinstance(item, Token) and item.kind in ("text", "space", "sign")
