"""Finds the files that \\includegraphics names, and shows them."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.figures import UNSHOWABLE_SUFFIXES, pdf_figure
from topicmaps.courses.pages.prose import Element
from topicmaps.courses.pages.site import PICTURE_SUFFIXES, Page, Site, show_missing
from topicmaps.courses.readers.latex.tokens import Token

_COLUMN_PIXELS = 680
_ENDING = re.compile(r"(?i)\.(pdf|eps|ps|png|jpe?g|svg)$")


class Picture(NamedTuple):
    name: str
    options: str
    token: Token


def find_picture(name: str, places: list[Path], folder: Folder) -> Path | None:
    """A picture of the same name that a browser shows as it is comes before a PDF."""
    stem = _ENDING.sub("", name)
    ready = [name] * name.lower().endswith(PICTURE_SUFFIXES) + [stem + suffix for suffix in PICTURE_SUFFIXES]
    rendered = [f"{stem}.pdf", f"{stem}-eps-converted-to.pdf"]
    others = [name] * name.lower().endswith(UNSHOWABLE_SUFFIXES) + [stem + end for end in UNSHOWABLE_SUFFIXES]
    places = [place for place in places if (place / name).parent.resolve().exists()] or places[:1]
    found = folder.find(_candidates(places, ready + rendered)) or folder.find(_candidates(places, others))
    # Its PDF is no lecture either.
    if found and found.with_suffix(".pdf").is_file():
        folder.use(found.with_suffix(".pdf"))
    return found


def _candidates(places: list[Path], names: list[str]) -> Iterator[Path]:
    return (place / name for place in places for name in names)


def show_picture(
    element: Element, picture: Picture, places: list[Path], page: Page, folder: Folder, site: Site
) -> None:
    name, options, token = picture
    path = find_picture(name, places, folder)
    link = ""
    if path and path.suffix.lower() in PICTURE_SUFFIXES:
        link = site.add_file(folder.name_of(path), path)
    elif path and path.suffix.lower() == ".pdf":
        number = int(stated[1]) if (stated := re.search(r"\bpage\s*=\s*([0-9]{1,6})", options)) else 1
        if figure := pdf_figure(path, number):
            link = site.add_file(folder.name_of(path) + f"-{number}" * (number > 1) + ".png", figure.png)
            element.set("width", str(figure.width))
    if link:
        element.set("src", page.href(link))
        if share := re.search(r"\bwidth\s*=\s*([0-9]*\.[0-9]+)\s*\\(text|line|paper)width", options):
            element.set("width", str(round(_COLUMN_PIXELS * min(float(share[1]), 1))))
        return
    if path:
        folder.cannot_show_picture(name, token.file, token.line)
    elif not folder.hides(_candidates(places, [name, *(name + end for end in (".pdf", *PICTURE_SUFFIXES))])):
        folder.miss_picture(name, token.file, token.line)
    else:
        name = "Picture"
    show_missing(element, name)
