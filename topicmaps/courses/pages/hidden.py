"""Takes out of a source's HTML what its readers would not be shown."""

import re

from lxml import etree

from topicmaps.courses.pages.prose import Element

_INVISIBLE = re.compile(r"(?i)(^|;)\s*(display\s*:\s*none|visibility\s*:\s*(hidden|collapse))")
_HIDING_CLASSES = {"hidden", "hide", "d-none", "is-hidden", "speaker-notes", "instructor-note"}
# Bootstrap and Tailwind hide on small screens by one class, and show on large ones by another.
_SHOWN_WHEN_WIDE = re.compile(r"d-(sm|md|lg|xl|xxl)-(?!none)|(sm|md|lg|xl):(block|flex|inline|grid|table)")


def remove_hidden(body: Element) -> None:
    """Comes before units, terms and excerpts are made, so that none of them holds hidden text."""
    etree.strip_elements(body, etree.Comment, "template", with_tail=False)
    for element in body.xpath(
        ".//*[@hidden or @style or (@class and not(parent::code)) or @data-visibility]"
    ):
        if _is_hidden(element):
            element.drop_tree()


def _is_hidden(element: Element) -> bool:
    classes = element.get("class", "").split()
    return (
        element.get("hidden") not in (None, "until-found")
        or element.get("data-visibility") == "hidden"
        or bool(_INVISIBLE.search(element.get("style", "")))
        or (element.tag == "aside" and "notes" in classes)
        or (not _HIDING_CLASSES.isdisjoint(classes) and not any(map(_SHOWN_WHEN_WIDE.match, classes)))
    )
