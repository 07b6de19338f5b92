"""Labels hold for the whole course. A reference without text of its own says what its target is called.

A reference is `<a data-ref="LABEL">`, and a label any `id`. That of a `div.target` is for the next element.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lxml import etree, html

from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.addresses import EXTERNAL, Addresses, Hidden
from topicmaps.courses.notes.note import Note, own_title
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.text import slug

_KIND = re.compile(r"^(sec|fig|tbl|tab|eq|lst|thm|def|lem|exm|exr)[-:]", re.I)


def loose(name: str) -> str:
    """Equal for a heading and for the anchor that any site generator makes of it."""
    return slug(name).replace("-", "")


def marked(element: Element) -> Element:
    """The element that a label stands for."""
    while element.get("class") == "target" and element.getnext() is not None:
        element = element.getnext()
    return element


class Labels:
    def __init__(self, notes: dict[Path, Note], addresses: Addresses) -> None:
        self._notes, self._addresses = notes, addresses
        self._anchors: dict[Note, dict[str, Element]] = {}

    def within(self, note: Note, anchor: str) -> Element | None:
        anchors = self.anchors_of(note)
        return anchors.get(anchor, anchors.get(loose(anchor)))

    def find(self, label: str, note: Note) -> tuple[Note, Element] | None:
        """The author's own goes before a heading that happens to read so, and a near before a far one."""
        holders = self._holders.get(loose(label), [])
        found = [
            (each, element) for each in (note, *holders) if (element := self.within(each, label)) is not None
        ]
        return min(found, key=lambda pair: not _is_written(pair[1], label), default=None)

    def anchors_of(self, note: Note) -> dict[str, Element]:
        if note not in self._anchors:
            anchors = self._anchors[note] = {}
            for name, element in _anchors(note.page.body):
                anchors[name] = element
                anchors.setdefault(loose(name), element)
            for element in note.page.body.xpath(".//*[@id][self::h1 or self::h2 or self::h3 or self::h4]"):
                anchors.setdefault(loose(plain(element)), element)
        return self._anchors[note]

    def forget(self, note: Note) -> None:
        self._anchors.pop(note, None)

    @cached_property
    def _holders(self) -> dict[str, list[Note]]:
        holders: dict[str, list[Note]] = {}
        for note in self._notes.values():
            for anchor in self.anchors_of(note):
                holders.setdefault(anchor, []).append(note)
        return holders

    def name_references(self, note: Note) -> None:
        for link in note.page.body.xpath(
            ".//a[@data-bracketed or ((@data-ref or @href) and not(node()[self::* or normalize-space()]))]"
        ):
            label = link.get("data-ref")
            if link.attrib.pop("data-bracketed", None) is not None:
                found = self.find(label, note)
                if not found or found[1].tag not in HEADINGS:
                    link.text, link.tail = f"[{link.text or ''}", f"]{link.tail or ''}"
                    link.drop_tag()
            elif label is not None:
                found = self.find(label, note)
                link.text = _name(*found, link.get("data-form", "")) if found else _KIND.sub("", label)
            elif (
                not EXTERNAL.match(link.get("href")) and link.get("href").strip("#") and not link.get("class")
            ):
                link.text = self._name_at(unquote(link.get("href")), note)

    def _name_at(self, address: str, note: Note) -> str:
        name, _, anchor = address.partition("#")
        with suppress(Hidden):
            path = self._addresses.file(note, name)
            if other := self._notes.get(path) if path else None:
                element = self.within(other, anchor) if anchor else None
                return own_title(other) if element is None else _name(other, element, "")
            if not path and (found := self.find(anchor or name, note)):
                return _name(*found, "")
        return name.rstrip("/").rpartition("/")[2] or anchor


def name_references(notes: dict[Path, Note], folder: Folder, top: Path) -> None:
    """Comes before the notes are divided, so that titles and excerpts have these words too."""
    labels = Labels(notes, Addresses(notes, folder, top))
    for note in notes.values():
        labels.name_references(note)


def _anchors(body: Element) -> Iterator[tuple[str, Element]]:
    for element in body.xpath(".//*[@id] | .//a[@name]"):
        name = element.get("id") or element.get("name") or ""
        if not re.fullmatch(r"p-\d+", name):
            yield name, element


def labels_in(body: Element) -> list[list[Any]]:
    """As plain data, all that a reference from another note can learn of this one."""
    labels = []
    for name, label in _anchors(body):
        element = marked(label)
        known = {
            "id": name,
            "data-derived": label.get("data-derived"),
            "data-name": label.get("data-name") or element.get("data-name"),
            "data-number": element.get("data-number"),
        }
        tag = label.tag if label.tag in HEADINGS else "dt"
        labels.append([tag, {key: each for key, each in known.items() if each is not None}, _title(element)])
    return labels


def body_with(labels: list[list[Any]]) -> Element:
    """Stands in for the body that they were taken from."""
    body = html.Element("body")
    for tag, attributes, title in labels:
        etree.SubElement(body, tag, attributes).text = title
    return body


def _is_written(element: Element, label: str) -> bool:
    return element.get("data-derived") is None and loose(element.get("id") or element.get("name")) == loose(
        label
    )


def _title(element: Element) -> str:
    titles = (
        [element]
        if element.tag in (*HEADINGS, "dt")
        else element.xpath(
            "figcaption | figcaption/p | caption | summary | p[@class='title'] | h1 | h2 | h3 | h4"
        )
    )
    return next(filter(None, map(plain, titles)), "")


def _name(note: Note, label: Element, form: str) -> str:
    """In `form`, "%s" is the target's number, and "%n" its title."""
    element = marked(label)
    title = _title(element)
    name = label.get("data-name") or element.get("data-name") or title
    if not name:
        before = element.xpath("preceding::*[self::h1 or self::h2 or self::h3 or self::h4][1]")
        name = plain(before[0]) if before else own_title(note)
    return (
        form.replace("%s", element.get("data-number") or name).replace("%n", title or name) if form else name
    )
