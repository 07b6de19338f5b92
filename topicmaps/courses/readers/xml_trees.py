"""Edits XML whose elements stand amid text."""

from lxml import etree


def replace(element: etree._Element, text: str = "", children: list[etree._Element] | None = None) -> None:
    """Puts text and elements in an element's place, and keeps the text that follows it."""
    parent, previous = element.getparent(), element.getprevious()
    if parent is None:
        return
    if children:
        children[-1].tail = (children[-1].tail or "") + (element.tail or "")
    else:
        text += element.tail or ""
    if previous is None:
        parent.text = (parent.text or "") + text
    else:
        previous.tail = (previous.tail or "") + text
    for child in children or ():
        element.addprevious(child)
    parent.remove(element)
