"""Writes the index entries of Word, OpenDocument, PreTeXt and EPUB in the one syntax that notes use."""

import re
from collections.abc import Iterable

from topicmaps.courses.text import tidy


def index_entry(levels: Iterable[str], *, main: bool = False, see: str = "", also: bool = False) -> str:
    """A value for `data-index`."""
    names = [re.sub(r'(["!@|])', r'"\1', name) for name in map(tidy, levels) if name]
    style = f"|see{'also' * also}{{{tidy(see)}}}" if see else "|textbf" * main
    return "!".join(names) + style if names else ""
