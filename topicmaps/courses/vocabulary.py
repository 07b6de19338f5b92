"""The topics that give a course map its meaning, made when they are first needed."""

from topicmaps import psi
from topicmaps.courses.text import unused
from topicmaps.model import Name, Topic, TopicMap

ATTACHMENT = psi.COURSE_VOCABULARY + "attachment"
GLOSSARY = psi.COURSE_VOCABULARY + "glossary-entry"
VERSION = psi.COURSE_VOCABULARY + "version"
CURRENT_VERSION = 2
ID_PREFIX = "_"
"""No id made from a title starts with it."""

# Each association type's two role types, with its wording from that role's side.
ROLES = {
    psi.CONTAINS: ((psi.WHOLE, "contains"), (psi.PART, "is part of")),
    psi.REQUIRES: ((psi.DEPENDENT, "requires"), (psi.PREREQUISITE, "is needed for")),
    psi.CROSS_REFERENCE: ((psi.REFERRER, "refers to"), (psi.REFERENT, "is referred to by")),
    psi.USES: ((psi.USER, "uses"), (psi.USED, "is used in")),
    psi.MENTIONS: ((psi.USER, "mentions"), (psi.USED, "is mentioned in")),
    psi.BUILDS_ON: ((psi.LATER, "builds on"), (psi.EARLIER, "is built on by")),
}
# A viewer shows an occurrence type's name as the link's text.
_NAMES = {
    psi.MATERIAL: "Open the material",
    GLOSSARY: "Glossary entry",
    psi.BUILDS_ON: "Builds on",
    psi.FOUND: "Found in the text",
}
_MARKS = {
    psi.CONTAINS: psi.HIERARCHICAL_RELATION_TYPE,
    psi.WHOLE: psi.SUPERORDINATE_ROLE_TYPE,
    psi.PART: psi.SUBORDINATE_ROLE_TYPE,
    psi.MENTIONS: psi.FOUND,
    psi.BUILDS_ON: psi.FOUND,
}


class Vocabulary:
    def __init__(self, topic_map: TopicMap, *, marks: bool = True) -> None:
        """`marks` tell other tools which type gives the hierarchy."""
        self._topic_map = topic_map
        self._marks = _MARKS if marks else {}
        self._topics = {iri: topic for topic in topic_map.topics for iri in topic.subject_identifiers}
        self._ids = {topic.id for topic in topic_map.topics}

    def __contains__(self, identifier: str) -> bool:
        return identifier in self._topics

    def add(self, topic: Topic) -> None:
        """One that the map has gained otherwise."""
        self._topics |= dict.fromkeys(topic.subject_identifiers, topic)

    def __getitem__(self, identifier: str) -> Topic:
        if identifier in self._topics:
            return self._topics[identifier]
        word = identifier.replace("#", ":").replace("/", ":").rpartition(":")[2]
        topic = self._topics[identifier] = Topic(
            unused(ID_PREFIX + word, self._ids), subject_identifiers=[identifier]
        )
        self._topic_map.topics.append(topic)
        if identifier.startswith(psi.COURSE_VOCABULARY):
            topic.declared = True
            topic.item_identifiers = [f"{self._topic_map.base}#{topic.id}"]
            name_type = self[psi.TOPIC_NAME]
            topic.names = [
                Name(_NAMES.get(identifier, word.capitalize()), name_type),
                *(Name(text, name_type, frozenset({self[role]})) for role, text in ROLES.get(identifier, ())),
            ]
        if identifier in self._marks:
            topic.types = [self[_MARKS[identifier]]]
        return topic
