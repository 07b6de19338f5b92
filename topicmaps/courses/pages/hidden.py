"""Takes out of a source's HTML what its readers would not be shown."""

import re
from functools import lru_cache

from lxml import etree

from topicmaps.courses.pages.prose import Element

_INVISIBLE = re.compile(r"(?i)(^|;)\s*(display\s*:\s*none|visibility\s*:\s*(hidden|collapse))")
_HIDING_CLASSES = {"hidden", "hide", "d-none", "is-hidden", "speaker-notes", "instructor-note"}
# Bootstrap and Tailwind hide on small screens by one class, and show on large ones by another.
_SHOWN_WHEN_WIDE = re.compile(r"d-(sm|md|lg|xl|xxl)-(?!none)|(sm|md|lg|xl):(block|flex|inline|grid|table)")
_SELECTOR = re.compile(r"([a-z][a-z0-9]*)?([.#])([\w-]+)")
# A script shows these in turn.
_PAGED = re.compile(r"(?i).*(slide|tab|page|pane|collapse|step|fragment|section|content|chapter).*")
# As ".exercise > .solution". Where the solution stands is not looked at.
_WITHIN = re.compile(r"(?i)[\w.#>\s-]+[\s>](\w*\.(?:solution|answer|instructor|teacher)[\w-]*)")
_PRIVATE = re.compile("(?i)solution|answer|instructor|teacher|note")


def remove_hidden(body: Element) -> None:
    """Comes before units, terms and excerpts are made, so that none of them holds hidden text."""
    etree.strip_elements(body, etree.Comment, "template", with_tail=False)
    for element in body.xpath(
        ".//*[@hidden or @style or (@class and not(parent::code)) or @data-visibility or @display]"
    ):
        if _is_hidden(element):
            element.drop_tree()


def _is_hidden(element: Element) -> bool:
    classes = element.get("class", "").split()
    return (
        element.get("hidden") not in (None, "until-found")
        or element.get("data-visibility") == "hidden"
        or element.get("display") == "none"
        or bool(_INVISIBLE.search(element.get("style", "")))
        or (element.tag == "aside" and "notes" in classes)
        or (not _HIDING_CLASSES.isdisjoint(classes) and not any(map(_SHOWN_WHEN_WIDE.match, classes)))
    )


def obey_styles(body: Element, css: str) -> None:
    """Takes out what plain rules such as `.solution { display: none }` hide.

    `data-class` has the classes that an author wrote, where a reader gives the element others.
    """
    hiding = _hiding_selectors(css)
    for element in body.xpath(".//*[@class or @id or @data-class]") if hiding else ():
        classes = f"{element.get('class', '')} {element.get('data-class', '')}".split()
        names = [f".{name}" for name in classes] + [f"#{element.get('id')}"]
        if not hiding.isdisjoint([*names, *(element.tag + name for name in names)]):
            element.drop_tree()


@lru_cache(maxsize=8)
def _hiding_selectors(css: str) -> set[str]:
    hiding: set[str] = set()
    depth, selectors, screen = 0, "", False
    for text, brace in re.findall(r"([^{}]*+)([{}]|$)", re.sub(r"(?s)/\*.*?(\*/|$)", "", css)):
        if brace == "{":
            selectors = text.rpartition(";")[2].strip()
            screen = bool(re.fullmatch(r"@media +(screen|all)", selectors)) if depth == 0 else screen
            depth += 1
            continue
        shown = re.findall(r"(?:display|visibility)\s*:\s*(\w+)", text)
        for selector in selectors.split(",") if shown else ():
            match = _SELECTOR.fullmatch(selector.strip())
            if not match and "none" in shown and (within := _WITHIN.fullmatch(selector.strip()[:200])):
                match = _SELECTOR.fullmatch(within[1])
            if match and not {"none", "hidden"}.intersection(shown):
                if not _PRIVATE.search(match[3]) or depth == 1:
                    hiding.discard(match[0])
            elif (
                match
                and (depth == 1 or screen)
                and (_PRIVATE.search(match[3]) or not _PAGED.fullmatch(match[3]))
            ):
                hiding.add(match[0])
        depth, selectors = max(depth - 1, 0), ""
    return hiding
