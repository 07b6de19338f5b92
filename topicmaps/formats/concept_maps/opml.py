"""Outlines in OPML, which most outliners and mind-map editors export."""

from topicmaps.formats import xml_parsing
from topicmaps.formats.concept_maps.concepts import Concepts, plain
from topicmaps.formats.xml_parsing import Element
from topicmaps.reading import faults
from topicmaps.reading.builder import Draft
from topicmaps.reading.document import Document


def read(document: Document, text: str) -> None:
    root = xml_parsing.parse(document, text)
    concepts = Concepts(document)
    tops = root.findall("{*}body/{*}outline")
    pending: list[tuple[Element, Draft | None]] = [(each, None) for each in reversed(tops)]
    names = []
    while pending:
        element, parent = pending.pop()
        if element.get("isComment", "").lower() == "true":
            document.builder.fault(faults.HIDDEN_PART, "a comment", element.sourceline)
            continue
        topic = parent
        if name := plain(element.get("text") or element.get("title")):
            topic = concepts.add(name.casefold(), element.sourceline)
            concepts.name(topic, name)
            concepts.place(topic)
            concepts.describe(topic, plain(element.get("_note") or element.get("description")))
            concepts.link(topic, element.get("url") or element.get("htmlUrl"), element.sourceline)
            if parent:
                concepts.contain(parent, topic, element.sourceline)
            else:
                names.append(name)
        pending += [(child, topic) for child in reversed(element.findall("{*}outline"))]
    if not names:
        raise document.error("The outline has no line with a text.")
    title = plain(root.findtext("{*}head/{*}title"))
    # Some editors put the file's name there.
    if len(names) == 1 and (not title or title.lower().endswith(".opml")):
        title = names[0]
    concepts.title([(title.removesuffix(".opml"), None)])
