"""A web page as a note."""

import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import split_front_matter
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.readers.html.decks import deck_of
from topicmaps.courses.readers.html.document import language_of, parse_page, remove_styled_away, title_of
from topicmaps.courses.readers.html.formulas import set_formulas
from topicmaps.courses.readers.html.navigation import content_of
from topicmaps.courses.readers.markdown.document import open_source
from topicmaps.courses.readers.markdown.preprocess.steps import preprocess
from topicmaps.courses.text import is_placeholder

_LEAD_CHARS = 300


def load(path: Path, folder: Folder) -> tuple[dict[str, Any], str, Element]:
    def read(address: str) -> str:
        file = folder.find([path.parent / unquote(re.sub(r"[?#].*", "", address))])
        if file and file.suffix != ".css":
            # Its speaker's notes are in it.
            folder.withhold(file)
        return folder.read(file).decode(errors="replace").replace("\r", "") if file else ""

    data = folder.read(path)
    front: dict[str, Any] = {}
    head = ""
    if re.match(rb"(---|\+\+\+)\s*\n", data):
        # The source of a generated site, with the same tags and shortcodes as its Markdown.
        front, head, text = split_front_matter(folder.decode(data, path), path, folder)
        source = open_source(path, folder, front, text)
        data = source.unstash(preprocess(text, source)).encode()
    root = parse_page(data, path, folder)
    front.setdefault("lang", language_of(root))
    set_formulas(root)
    if (body := deck_of(root, read)) is not None:
        front["slides"] = True
    else:
        remove_styled_away(root, read)
        body = content_of(root.find("body"))
    if not _mark_title(body, is_stated="title" in front) and not is_placeholder(title := title_of(root)):
        front.setdefault("title", title)
    return front, head, body


def _mark_title(body: Element, *, is_stated: bool) -> bool:
    """A page is one unit, named by the heading that it opens with unless that is one of several alike."""
    headings = [each for each in body.iter(*HEADINGS) if plain(each)]
    if not headings or is_stated:
        return False
    first = headings[0]
    is_highest = all(each.tag > first.tag for each in headings[1:]) or first.tag == "h1"
    lead = sum(len(text.strip()) for text in first.xpath("preceding::text()"))
    if not is_highest or (lead > _LEAD_CHARS and first.tag != "h1"):
        return False
    first.tag = "h1"
    first.set("data-title", "")
    return True
