"""What students may not read: the text of hidden and deleted topics, and all that only this leads to."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from idisc.edits.draft import Draft, is_a, means
from idisc.edits.material.files import Address, is_page, references
from topicmaps import iris, psi
from topicmaps.courses.vocabulary import ATTACHMENT
from topicmaps.model import Occurrence, Topic

_QUOTED_CHARS = 30
_TITLES = " · "
"""A unit without text is described by the titles below it."""


class _Link(NamedTuple):
    topic: Topic
    occurrence: Occurrence
    fragment: str


def withhold(draft: Draft) -> dict[str, bytes | Path]:
    """The material that is left. The map loses its links to the rest, and its quotations from it."""
    material = draft.original.material
    gone = [topic for topic in draft.deleted if not is_a(topic, psi.FOUND)]
    _forget_titles(draft, gone)
    if not (material.files and (gone or draft.detached)):
        return dict(material.files)
    withholding = _Withholding(draft)
    withholding.cut()
    withholding.follow_references()
    withholding.mend_pages()
    withholding.mend_map()
    return withholding.files


def _forget_titles(draft: Draft, gone: list[Topic]) -> None:
    original = draft.original
    titles: dict[str | None, set[str]] = defaultdict(set)
    for topic in gone:
        titles[original.parents.get(topic.id)].add(original.labels.get(topic.id, ""))
    for id_, names in titles.items():
        if (parent := draft.find(id_ or "")) and parent not in draft.described:
            for each in [each for each in parent.occurrences if means(each.type, psi.DESCRIPTION)]:
                if not names.isdisjoint(listed := each.value.removesuffix(" …").split(_TITLES)):
                    each.value = _TITLES.join(title for title in listed if title not in names)
                    parent.occurrences = [one for one in parent.occurrences if one.value or one is not each]


class _Withholding:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._material = draft, draft.original.material
        self.files = dict(self._material.files)
        self._order = {id_: at for at, id_ in enumerate(draft.original.parents)}
        self._links: dict[str, list[_Link]] = defaultdict(list)
        for topic in draft.map.topics:
            for each in topic.occurrences:
                if each.datatype == psi.ANY_URI and not means(each.type, psi.ASSET):
                    self._links[self._path(each.value)].append(
                        _Link(topic, each, unquote(each.value.partition("#")[2]))
                    )
        self._dead: set[Address] = set()
        self._texts: dict[str, str] = {}
        """What was cut from each file. Empty where that is not known."""
        self._suspects = {self._path(iri) for iri in draft.detached}
        """The files that go unless something still leads to them."""
        self._barred: set[str] = set()
        """Those that go even so."""

    def _path(self, iri: str) -> str:
        name, base = iri.partition("#")[0], self._draft.map.base
        return self._material.kept("path", name, partial(iris.relative_path, base, name)) or ""

    def _stays(self, link: _Link) -> bool:
        return link.topic not in self._draft.deleted

    def _is_within(self, topic: Topic, whole: Topic) -> bool:
        """In the sources, where the text has stayed whatever was moved."""
        id_: str | None = topic.id
        while id_ := self._draft.original.parents.get(id_ or ""):
            if id_ == whole.id:
                return True
        return whole is self._draft.map.reifier

    def cut(self) -> None:
        for path, links in self._links.items():
            if path not in self.files or all(map(self._stays, links)):
                continue
            # A term is met within a section, whose text goes on after it.
            owners = [each for each in links if not is_a(each.topic, psi.TERM)]
            owners = owners or [each for each in links if not is_a(each.topic, psi.FOUND)]
            owners.sort(key=lambda each: self._order.get(each.topic.id, -1))
            # A chapter without text of its own opens at its first section.
            starts = [each for each in owners if not self._is_borrowed(each, owners)]
            if all(map(self._stays, starts)):
                continue
            self._texts[path] = ""
            if not any(map(self._stays, starts)):
                is_text = any(means(each.occurrence.type, psi.MATERIAL) for each in starts)
                (self._barred if is_text else self._suspects).add(path)
            elif is_page(path):
                self._cut_page(path, starts)
            elif path.lower().endswith(".pdf"):
                self._cut_pdf(path, starts)
            self._bar_copies(path, owners)

    def _is_borrowed(self, link: _Link, links: list[_Link]) -> bool:
        # On one page of a PDF, their headings tell them apart.
        if link.fragment.startswith("page=") or not self._draft.original.is_course:
            return False
        return any(
            each.fragment == link.fragment and self._is_within(each.topic, link.topic) for each in links
        )

    def _cut_page(self, path: str, starts: list[_Link]) -> None:
        from idisc.edits.material import pages

        shown = {each.fragment for each in starts if self._stays(each)}
        withheld = {each.fragment: each.fragment not in shown for each in starts}
        if any(withheld.values()):
            cut = self._material.kept(
                "cut", path, lambda: pages.cut(self._material.read(path), withheld), withheld
            )
            self.files[path], self._texts[path] = cut.content, cut.text
            self._dead |= {(path, anchor) for anchor in cut.anchors}
            self._suspects |= {target for target, _ in self._material.references(path)}

    def _cut_pdf(self, path: str, starts: list[_Link]) -> None:
        from idisc.edits.material import pdfs

        labels = self._draft.original.labels
        numbered = [(re.match(r"page=(\d{1,9})", each.fragment), each) for each in starts]
        marks = tuple(
            pdfs.Start(
                int(page[1]) - 1 if page else 0,
                labels.get(each.topic.id, "") if page else "",
                not self._stays(each),
            )
            for page, each in numbered
        )
        if content := self._material.kept(
            "cut", path, lambda: pdfs.cut(self._material.read(path), marks), marks
        ):
            self.files[path] = content
        else:
            self._barred.add(path)

    def _bar_copies(self, path: str, owners: list[_Link]) -> None:
        """What the sources offer beside a lecture, such as its slides as a download, holds all its parts."""
        parts = [each.topic for each in owners if not self._stays(each)]
        for whole, _, _ in filter(self._stays, owners):
            if any(self._is_within(part, whole) for part in parts):
                copies = (
                    self._path(each.value) for each in whole.occurrences if means(each.type, ATTACHMENT)
                )
                self._barred.update(copy for copy in copies if copy != path)

    def _references(self, path: str) -> set[Address]:
        content = self.files[path]
        if content is self._material.files[path] or not (is_page(path) and isinstance(content, bytes)):
            return self._material.references(path)
        return self._material.kept("scan what is left", path, partial(references, path, content), content)

    def follow_references(self) -> None:
        """A picture or download goes with the last text that shows it."""
        self._barred &= self.files.keys()
        linked = {path for path, links in self._links.items() if any(map(self._stays, links))} - self._barred
        suspects = self._reach((self._suspects | self._barred) & self.files.keys(), linked)
        shown = self._reach(
            self.files.keys() - suspects - self._barred | (linked & self.files.keys()), self._barred
        )
        for path in self.files.keys() - shown:
            del self.files[path]

    def _reach(self, starts: set[str], ends: set[str]) -> set[str]:
        reached = set(starts)
        for path in (pending := list(starts)):
            fresh = ({target for target, _ in self._references(path)} & self.files.keys()) - reached - ends
            reached |= fresh
            pending += fresh
        return reached

    def _is_dead(self, address: Address) -> bool:
        return address in self._dead or (address[0] in self._material.files and address[0] not in self.files)

    def mend_pages(self) -> None:
        from idisc.edits.material import pages

        # A table of contents lists a PDF's sections too.
        places = {
            (path, each.fragment): False
            for path in self._texts
            for each in self._links[path]
            if each.fragment
        }
        places |= {
            (path, each.fragment): True
            for path in self._texts
            for each in self._links[path]
            if self._stays(each)
        }
        unlisted = {place for place, stays in places.items() if not stays and not is_page(place[0])}
        for path, content in self.files.items():
            if dead := frozenset(
                each for each in self._references(path) if self._is_dead(each) or each in unlisted
            ):
                markup = content if isinstance(content, bytes) else self._material.read(path)
                self.files[path] = self._material.kept(
                    "unlink", path, partial(pages.unlink, path, markup, dead), (markup, dead)
                )

    def mend_map(self) -> None:
        for path, links in self._links.items():
            if path in self._texts or self._is_dead((path, "")):
                for link in filter(self._stays, links):
                    self._mend_topic(link, path)
        if reifier := self._draft.map.reifier:
            reifier.occurrences = [
                each
                for each in reifier.occurrences
                if not (means(each.type, psi.ASSET) and self._is_dead((self._path(each.value), "")))
            ]

    def _mend_topic(self, link: _Link, path: str) -> None:
        topic, is_dead = link.topic, self._is_dead((path, link.fragment))
        is_own_text = means(link.occurrence.type, psi.MATERIAL)
        if is_own_text and topic not in self._draft.described:
            topic.occurrences = [each for each in topic.occurrences if not self._is_quoted(each, link, path)]
        if is_dead:
            if is_own_text and (onward := next(self._openings(topic), None)):
                link.occurrence.value = onward
            else:
                topic.occurrences = [each for each in topic.occurrences if each is not link.occurrence]

    def _is_quoted(self, occurrence: Occurrence, link: _Link, path: str) -> bool:
        if not means(occurrence.type, psi.DESCRIPTION):
            return False
        # A term that was moved out of a hidden section still has a sentence of that section.
        home = self._draft.original.parents.get(link.topic.id)
        if is_a(link.topic, psi.TERM) and home in self._draft.gone:
            return True
        return occurrence.value.strip("… ")[:_QUOTED_CHARS] in self._texts.get(path, "")

    def _openings(self, topic: Topic) -> Iterator[str]:
        for each in self._draft.below(topic) if topic in self._draft.parents else ():
            for link in each.occurrences:
                place = self._path(link.value), unquote(link.value.partition("#")[2])
                if means(link.type, psi.MATERIAL) and not self._is_dead(place):
                    yield link.value
