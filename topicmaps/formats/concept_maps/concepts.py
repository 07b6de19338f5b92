"""What all kinds of concept map have in common, said in the course vocabulary."""

import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Sequence
from urllib.parse import quote

from lxml import etree, html

from topicmaps import iris, psi
from topicmaps.model import Role, Topic
from topicmaps.reading.builder import Draft, Scope
from topicmaps.reading.document import Document

_NAME_CHARACTERS = 120
_ID_CHARACTERS = 48
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\ud800-\udfff\ufffe\uffff]")
_BREAKS = {"p", "br", "div", "li", "tr", "td", "h1", "h2", "h3", "h4", "h5", "h6"}


def one_line(text: str | None) -> str:
    return unicodedata.normalize("NFC", " ".join(_UNPRINTABLE.sub("", text or "").split()))


def plain(markup: str | None) -> str:
    """The words of a text that may be HTML."""
    if not markup or not re.search(r"</[a-zA-Z]+>|<br\s*/?>|&#?\w+;", markup):
        return one_line(markup)
    try:
        root = html.fromstring(f"<div>{_UNPRINTABLE.sub('', markup)}</div>")
    except etree.ParserError:
        return ""
    etree.strip_elements(root, "head", "style", "script", etree.Comment, with_tail=False)
    for element in root.iter(*_BREAKS):
        element.text, element.tail = f" {element.text or ''}", f" {element.tail or ''}"
    return one_line(root.text_content())


class Concepts:
    """Adds concepts, and what is said of them, to the map that a document is read into."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._builder = document.builder
        self._uses: dict[str, int] = {}
        self._count = 0

    def add(self, key: str, line: int | None = None) -> Draft:
        """A new topic whose id is `key`, as far as an id can be, and numbered if that is taken."""
        wanted = "-".join(re.findall(r"[\w.-]+", key))[:_ID_CHARACTERS].strip("._-") or "topic"
        wanted = free = wanted if wanted[0].isalpha() else f"n{wanted}"
        while self._document.identifier(f"#{free}") in self._builder.items:
            self._uses[wanted] = self._uses.get(wanted, 1) + 1
            free = f"{wanted}-{self._uses[wanted]}"
        topic = self._builder.by_item(self._document.identifier(f"#{free}"), line)
        self._builder.declare(topic, line)
        return topic

    def name(self, topic: Draft, text: str, language: str | None = None, *, alias: bool = False) -> None:
        """A whole paragraph is cut short, and kept as the description."""
        text = one_line(text)
        if len(text) > _NAME_CHARACTERS:
            self.describe(topic, text, language)
            text = text[:_NAME_CHARACTERS].rsplit(" ", 1)[0] + " …"
        if text:
            self._builder.name(topic, text, self._word(psi.ALIAS) if alias else None, self._scope(language))

    def describe(self, topic: Draft, text: str | None, language: str | None = None) -> None:
        if text := one_line(text):
            kind = self._word(psi.DESCRIPTION)
            self._builder.occurrence(topic, text, psi.STRING, kind, self._scope(language), None)

    def link(self, topic: Draft, address: str | None, line: int | None = None) -> None:
        if address := one_line(address):
            iri = iris.resolve(self._document.iri, iris.escaped(address.replace("\\", "/")))
            kind = self._word(psi.MATERIAL, "Open the material")
            self._builder.occurrence(topic, iri, psi.ANY_URI, kind, self._scope(None), line)

    def place(self, topic: Draft) -> None:
        """Makes it the next in the author's order."""
        self._count += 1
        kind = self._word(psi.POSITION)
        self._builder.occurrence(topic, str(self._count), psi.INTEGER, kind, self._scope(None), None)

    def title(self, names: Iterable[tuple[str, str | None]]) -> Draft:
        """The topic that stands for the whole map, with these names in their languages."""
        whole = self._builder.by_item(self._document.identifier("#_this-map"))
        self._builder.declare(whole, None)
        self._builder.add_subject(whole, f"{psi.COURSE_VOCABULARY}this-map")
        whole.types.append(self._word(psi.COURSE))
        if self._document.parent is None:
            for text, language in names:
                self.name(whole, text, language)
            self._builder.reify(self._builder.map, whole, None)
        return whole

    def contain(self, whole: Topic, part: Topic, line: int | None = None) -> None:
        if whole is not part:
            roles = [Role(self._word(psi.WHOLE), whole), Role(self._word(psi.PART), part)]
            self._builder.association(self._word(psi.CONTAINS), roles, self._scope(None), line)

    def phrase(self, text: str, *, symmetric: bool = False) -> Draft:
        """The association type for a linking phrase. Equal phrases are one type."""
        text = one_line(text) or "leads to"
        key = quote(text.casefold(), safe="")
        kind = self._word(iris.normal(psi.LINKING_PHRASE + key), text)
        if len(kind.names) == 1 and not symmetric:
            # From its far end, a proposition still reads in its own direction.
            for role, wording in ((psi.SOURCE, text), (psi.TARGET, f"… {text} this")):
                self._builder.name(kind, wording, None, self._builder.scope([self._word(role)]))
        return kind

    def relate(self, source: Topic, kind: Topic, target: Topic, line: int | None = None) -> None:
        roles = [Role(self._word(psi.SOURCE), source), Role(self._word(psi.TARGET), target)]
        self._builder.association(kind, roles, self._scope(None), line)

    def nest(self, topics: Sequence[Topic], propositions: Iterable[tuple[Topic, Topic]]) -> None:
        """Puts each concept under the one through which the shortest chain of propositions reaches it.

        `topics` has the likeliest main concept first.
        """
        onward: dict[Topic, list[Topic]] = {topic: [] for topic in topics}
        backward: dict[Topic, list[Topic]] = {topic: [] for topic in topics}
        for source, target in propositions:
            if source is not target and source in onward and target in onward:
                onward[source].append(target)
                backward[target].append(source)
        placed: set[Topic] = set()
        for root in _roots(topics, onward, backward):
            if root in placed:
                continue
            # What only points into a tree, such as an example, belongs with what it points at.
            if onward[root] and placed.issuperset(onward[root]):
                self.contain(onward[root][0], root)
            placed.add(root)
            waiting = deque([root])
            while waiting:
                parent = waiting.popleft()
                for child in onward[parent]:
                    if child not in placed:
                        placed.add(child)
                        self.contain(parent, child)
                        waiting.append(child)

    def _word(self, identifier: str, name: str = "") -> Draft:
        topic = self._builder.by_subject(identifier)
        if not topic.names:
            self._builder.declare(topic, None)
            self._builder.name(topic, name or identifier.rpartition(":")[2].capitalize(), None, frozenset())
        return topic

    def _scope(self, language: str | None) -> Scope:
        themes: list[Topic] = [self._word(psi.LANGUAGE + language.lower(), language)] if language else []
        return self._builder.scope(themes, self._document.themes)


def _roots(
    topics: Sequence[Topic], onward: dict[Topic, list[Topic]], backward: dict[Topic, list[Topic]]
) -> list[Topic]:
    """Those that reach most concepts first. The rest follow, for a cycle that nothing leads into."""

    def reach(start: Topic) -> int:
        seen, pending = {start}, [start]
        while pending:
            fresh = [each for each in onward[pending.pop()] if each not in seen]
            seen.update(fresh)
            pending += fresh
        return len(seen)

    # The first concept counts even if a proposition leads back to it.
    starts = [topic for at, topic in enumerate(topics) if onward[topic] and (not at or not backward[topic])]
    likely = sorted(starts[:200], key=lambda topic: -reach(topic))
    return [*likely, *starts[200:], *sorted(topics, key=lambda topic: -len(onward[topic]))]
