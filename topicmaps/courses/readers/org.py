"""Org notes, without what Org's own export leaves out."""

import re
from pathlib import Path
from typing import Any

from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.prose import HEADINGS, Element
from topicmaps.courses.readers import pandoc

_UNSHOWN = {"notes", "drawer", "tag", "todo", "done"}


def load(path: Path, folder: Folder) -> tuple[dict[str, Any], str, Element]:
    text = folder.text(path)
    settings = {key.lower(): value.strip() for key, value in re.findall(r"(?m)^#\+(\w+):(.*)$", text)}
    if outside := re.search(r"(?im)^#\+(include|setupfile):", text):
        message = "Other files are not included in Org notes. Export the notes as HTML to have them."
        folder.warn(message, path, text.count("\n", 0, outside.start()) + 1)
    body = pandoc.to_body(text.encode(), "org", path)
    for element in body.xpath(".//div[@class] | .//span[@class]"):
        if _UNSHOWN.intersection(element.get("class").lower().split()):
            element.drop_tree()
    for heading in list(body.iter(*HEADINGS)) if settings.get("title") else ():
        heading.tag = f"h{min(int(heading.tag[1]) + 1, 6)}"
    return (
        {key: settings[key] for key in ("title", "language", "description", "draft") if key in settings},
        "",
        body,
    )
