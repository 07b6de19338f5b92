"""Typeset text on its way to HTML: runs of inline markup between blocks."""

import re
from dataclasses import dataclass

from topicmaps.courses.outline import Unit


@dataclass
class Block:
    markup: str
    opens_page: Unit | None = None
    is_structure: bool = False
    """It is a heading or a frame."""


Flow = list[str | Block]
PARAGRAPH_BREAK = Block("")
ONLY_FRAMES, ALSO_OUTSIDE_FRAMES = Block(""), Block("")


def presented(flow: Flow) -> Flow:
    """Without what Beamer ignores between frames: the text of the article, or the speaker's script."""
    kept: Flow = []
    ignoring = False
    for piece in flow:
        if piece is ONLY_FRAMES or piece is ALSO_OUTSIDE_FRAMES:
            ignoring = piece is ONLY_FRAMES
        elif not ignoring or (piece.is_structure if isinstance(piece, Block) else _is_label(piece)):
            kept.append(piece)
    return kept


def _is_label(markup: str) -> bool:
    return "data-label" in markup and is_blank(markup)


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
