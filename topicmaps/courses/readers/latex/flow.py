"""Typeset text on its way to HTML: runs of inline markup between blocks."""

import re
from dataclasses import dataclass

from topicmaps.courses.outline import Unit


@dataclass
class Block:
    markup: str
    opens_page: Unit | None = None


Flow = list[str | Block]
PARAGRAPH_BREAK = Block("")


def inline(flow: Flow) -> str:
    return "".join(piece if isinstance(piece, str) else " " for piece in flow)


def paragraphs(flow: Flow) -> str:
    parts: list[str] = []
    run = ""
    for piece in (*flow, PARAGRAPH_BREAK):
        if isinstance(piece, str):
            run += piece
            continue
        run = re.sub(r"^(\s|<br>)+", "", run).rstrip().removesuffix("<br>")
        parts += [run if is_blank(run) else f"<p>{run}</p>\n", piece.markup]
        run = ""
    return "".join(parts)


def is_blank(markup: str) -> bool:
    """Nothing but anchors."""
    return not re.sub(r"<span [^>]*></span>|<br>", "", markup).strip()


def styled(tag: str, flow: Flow) -> Flow:
    result: Flow = []
    run = ""
    for piece in (*flow, None):
        if isinstance(piece, str):
            run += piece
            continue
        opening, closing = ("“", "”") if tag == "q" else (f"<{tag}>", f"</{tag}>")
        result.append(run if is_blank(run) else opening + run + closing)
        result += [piece] if piece else []
        run = ""
    return result
