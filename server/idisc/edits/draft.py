"""A copy of a map while edits are applied to it, with the tree that its disc shows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from idisc.edits.original import Original
from idisc.errors import QueryError
from idisc.replies import ErrorCode
from topicmaps import psi
from topicmaps.courses.text import unused
from topicmaps.courses.vocabulary import Vocabulary
from topicmaps.model import Association, Name, Occurrence, Role, Topic

_NAME_CHARS = 80


class Refusal(QueryError):
    """An edit does not fit the map as it is, because of the topics with these ids."""

    def __init__(self, message: str, code: ErrorCode = "bad-request", ids: Iterable[str] = ()) -> None:
        super().__init__(message, code)
        self.ids = set(ids)


class Draft:
    def __init__(self, original: Original) -> None:
        self.original = original
        self.map = original.copy()
        self.vocabulary = Vocabulary(self.map, marks=original.is_course)
        self.labels = dict(original.labels)
        self._by_id = by_id = {topic.id: topic for topic in self.map.topics}
        self.parents = {
            by_id[id_]: by_id[above] if above else None for id_, above in original.parents.items()
        }
        """Of the topics that can be edited."""
        self.children: dict[Topic | None, list[Topic]] = defaultdict(list)
        for topic, parent in self.parents.items():
            self.children[parent].append(topic)
        self.is_exact = False
        """Whether the edits to come were made on just this map, so that no detail may be amiss."""
        self.hidden: set[Topic] = set()
        self.gone: dict[str, str] = {}
        """For each topic that was deleted or merged, the id that the edit named."""
        self.deleted: set[Topic] = set()
        self.dropped: set[Association] = set()
        self.dismissed: set[frozenset[str]] = set()
        self.attached: dict[str, str] = {}
        """The stored files, by their paths in the material."""
        self.detached: list[str] = []
        self.described: set[Topic] = set()
        self.arranged: set[Topic | None] = set()
        """The parents whose children an edit has put in order."""
        self.disturbed: set[Topic] = set()
        """The topics that have gained or lost children or associations."""

    def topic(self, id_: str) -> Topic:
        if id_.startswith("~"):
            raise Refusal("This group was made by i-Disc, and is no topic. Add a topic to stand in for it.")
        if (topic := self._by_id.get(id_)) is None or topic not in self.parents:
            message = f"This map has no topic “{self.labels.get(id_, id_)[:_NAME_CHARS]}”."
            raise Refusal(message, "no-such-topic", (id_, self.gone.get(id_, id_)))
        return topic

    def find(self, id_: str) -> Topic | None:
        """Built-in topics too."""
        return None if id_ in self.gone else self._by_id.get(id_)

    def quoted(self, topic: Topic) -> str:
        label = self.labels.get(topic.id) or (topic.names[0].value if topic.names else topic.id)
        return f"“{label if len(label) <= _NAME_CHARS else label[:_NAME_CHARS] + '…'}”"

    def create(self, id_: str, name: str, subject: str | None = None) -> Topic:
        """A topic with a `subject` is vocabulary, and takes another id if this one is in use."""
        id_ = unused(id_, set(self._by_id)) if subject else id_
        names = [Name(name, self.vocabulary[psi.TOPIC_NAME])]
        topic = self._by_id[id_] = Topic(id_, [f"{self.map.base}#{id_}"], names=names, declared=True)
        self.labels[id_] = name
        self.map.topics.append(topic)
        if subject:
            topic.subject_identifiers = [subject]
            self.vocabulary.add(topic)
        return topic

    def is_taken(self, id_: str) -> bool:
        return id_ in self._by_id

    def below(self, topic: Topic | None) -> Iterator[Topic]:
        """In preorder, beginning with the topic itself."""
        pending = [topic] if topic else self.children[None][::-1]
        while pending:
            yield (each := pending.pop())
            pending += reversed(self.children.get(each, ()))

    def above(self, topic: Topic | None) -> Iterator[Topic]:
        """Beginning with the topic itself."""
        while topic:
            yield topic
            topic = self.parents[topic]

    def put(self, topic: Topic, parent: Topic | None, before: Topic | None = None) -> None:
        """In the tree alone. The associations that say so are the caller's to change."""
        self.lift(topic)
        siblings = self.children[parent]
        siblings.insert(siblings.index(before) if before else len(siblings), topic)
        self.parents[topic] = parent
        self.arranged.add(parent)
        self.disturbed.update([parent] if parent else ())

    def lift(self, topic: Topic) -> None:
        if topic in self.parents:
            parent = self.parents.pop(topic)
            self.children[parent].remove(topic)
            self.disturbed.update([parent] if parent else ())

    @cached_property
    def _played(self) -> dict[Topic, list[Association]]:
        played = defaultdict(list)
        for association in self.map.associations:
            for role in association.roles:
                played[role.player].append(association)
        return played

    def associations(self, topic: Topic) -> list[Association]:
        return [each for each in dict.fromkeys(self._played[topic]) if each not in self.dropped]

    def relate(self, type_: Topic, *roles: tuple[Topic, Topic]) -> None:
        self.associate(Association(type_, [Role(*each) for each in roles]))

    def associate(self, association: Association) -> None:
        """Unless the map says so already."""
        if _meaning(association) in map(_meaning, self.associations(association.roles[-1].player)):
            return
        for role in association.roles:
            self._played[role.player].append(association)
            self.disturbed.add(role.player)
        self.map.associations.append(association)

    def drop(self, association: Association) -> None:
        self.dropped.add(association)
        self.disturbed.update(role.player for role in association.roles)

    def occur(self, topic: Topic, type_: Topic, value: str, datatype: str) -> None:
        if not any(each.type is type_ and each.value == value for each in topic.occurrences):
            topic.occurrences = [*topic.occurrences, Occurrence(value, datatype, type_)]


def _meaning(association: Association) -> object:
    return association.type, association.scope, {(role.type, role.player) for role in association.roles}


def means(topic: Topic, identifier: str) -> bool:
    return identifier in topic.subject_identifiers


def is_a(topic: Topic, identifier: str) -> bool:
    return any(means(each, identifier) for each in topic.types)
