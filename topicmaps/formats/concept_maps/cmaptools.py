"""CmapTools: its own exchange format, CXL, and its export as XTM."""

import re
from collections import defaultdict

from topicmaps import psi
from topicmaps.formats import xml_parsing
from topicmaps.formats.concept_maps.concepts import Concepts, one_line
from topicmaps.model import Topic
from topicmaps.reading import faults
from topicmaps.reading.builder import Draft
from topicmaps.reading.document import Document


def read(document: Document, text: str) -> None:
    root = xml_parsing.parse(document, text)
    concepts = Concepts(document)
    heights = {each.get("id"): _number(each.get("y")) for each in root.iter("{*}concept-appearance")}
    elements = root.findall(".//{*}concept-list/{*}concept")
    if not elements:
        raise document.error("The concept map has no concepts. Add some, and export it again.")
    topics: dict[str, Draft] = {}
    # The main concept is drawn at the top.
    for element in sorted(elements, key=lambda each: heights.get(each.get("id"), 0)):
        topic = topics[element.get("id", "")] = concepts.add(element.get("id", ""), element.sourceline)
        concepts.name(topic, one_line(element.get("label")) or _nested_names(element))
        for comment in ("short-comment", "long-comment"):
            concepts.describe(topic, element.get(comment))
    for group in root.iter("{*}resource-group"):
        for resource in group.iter("{*}resource") if group.get("parent-id") in topics else ():
            if re.match("(?i)https?://", address := resource.get("resource-url", "")):
                concepts.link(topics[group.get("parent-id")], address, resource.sourceline)

    # A new linking phrase reads "????" until it is typed over.
    phrases = {each.get("id"): _wording(each.get("label", "")) for each in root.iter("{*}linking-phrase")}
    onward: dict[str, list[str]] = defaultdict(list)
    for connection in root.iterfind(".//{*}connection-list/{*}connection"):
        ends = connection.get("from-id", ""), connection.get("to-id", "")
        if all(end in topics or end in phrases for end in ends):
            onward[ends[0]].append(ends[1])
        else:
            document.builder.fault(faults.MISSING_PART, "a connection to nothing", connection.sourceline)
    propositions: list[tuple[Topic, Topic]] = []
    for key, topic in topics.items():
        for wording, target in _propositions(key, onward, phrases):
            concepts.relate(topic, concepts.phrase(wording), topics[target])
            propositions.append((topic, topics[target]))

    nested: set[Topic] = set()
    for element in elements:
        if element.get("parent-id") in topics:
            nested.add(topics[element.get("id", "")])
            concepts.contain(topics[element.get("parent-id")], topics[element.get("id", "")])
    concepts.nest(list(topics.values()), [pair for pair in propositions if pair[1] not in nested])
    title = one_line(root.findtext("{*}res-meta/{*}title"))
    whole = concepts.title([] if re.fullmatch(r"Untitled( \d+)?", title) else [(title, None)])
    concepts.describe(whole, root.findtext("{*}res-meta/{*}description"))


def _nested_names(element: xml_parsing.Element) -> str:
    """A box around other concepts need not have a label."""
    inside = (each for each in element.getparent() if each.get("parent-id", "") == element.get("id"))
    return ", ".join(filter(None, (one_line(each.get("label")) for each in inside))) or "Untitled"


def _wording(label: str) -> str:
    return "" if label.strip() == "????" else label


def _number(text: str | None) -> float:
    return float(text) if text and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text) else 0


def _propositions(start: str, onward: dict[str, list[str]], phrases: dict[str, str]) -> list[tuple[str, str]]:
    """The wording and the concept at the end of each. One linking phrase may lead to another."""
    found, seen = [], set()
    pending = [("", each) for each in onward.get(start, ())]
    for wording, key in pending:
        if key not in phrases:
            found.append((wording, key))
        elif key not in seen:
            seen.add(key)
            pending += [(f"{wording} {phrases[key]}"[-200:], each) for each in onward.get(key, ())]
    return found


def adapt_xtm(document: Document) -> None:
    """The export has one type for all concepts, and an association type for every single arrow."""
    builder, concepts = document.builder, Concepts(document)
    concept, phrase, incoming, outgoing = (
        builder.subjects.get(psi.CMAPTOOLS + word)
        for word in ("concept", "linkingPhrase", "incoming", "outgoing")
    )
    topics = [topic for topic in builder.topics if concept in topic.types]
    phrases = [topic for topic in builder.topics if phrase in topic.types]
    for topic in topics:
        topic.types = [each for each in topic.types if each is not concept]
        for name in topic.names:
            name.value = one_line(name.value)
    kinds: dict[Topic, Topic] = {}
    for topic in phrases:
        kinds[topic] = concepts.phrase(_wording(topic.names[0].value if topic.names else ""))
        topic.types, topic.names = [], []
        builder.merge(topic, kinds[topic])
    propositions: list[tuple[Topic, Topic]] = []
    written, builder.map.associations = builder.map.associations, []
    for association in written:
        ends = [
            [role.player for role in association.roles if role.type is end] for end in (incoming, outgoing)
        ]
        if not all(ends) or len(ends[0] + ends[1]) < len(association.roles):
            builder.map.associations.append(association)
            continue
        builder.marked.pop(association, None)
        kind = kinds.get(association.type) or concepts.phrase("")
        for source in ends[0]:
            for target in ends[1]:
                concepts.relate(source, kind, target, association.line)
                propositions.append((source, target))
    concepts.nest(topics, propositions)
    if builder.map.reifier is None:
        concepts.title([])
    # CmapTools makes the ids up, so the author can do nothing about them.
    builder.report.forget(faults.INVALID_ID)
    _drop_unused(document, {each for each in (concept, phrase, incoming, outgoing) if each})


def _drop_unused(document: Document, words: set[Draft]) -> None:
    builder = document.builder
    used = {
        topic
        for association in builder.map.associations
        for role in association.roles
        for topic in (association.type, role.type, role.player)
    }
    unused = {word for word in words - used if not word.declared and builder.survivor(word) is word}
    builder.topics = [topic for topic in builder.topics if topic not in unused]
