"""Mind maps of FreeMind and Freeplane."""

import re
from copy import deepcopy

from lxml import etree

from topicmaps.formats import xml_parsing
from topicmaps.formats.concept_maps.concepts import Concepts, one_line, plain
from topicmaps.formats.xml_parsing import Element
from topicmaps.reading import faults
from topicmaps.reading.builder import Draft
from topicmaps.reading.document import Document


def read(document: Document, text: str) -> None:
    root = xml_parsing.parse(document, text)
    concepts = Concepts(document)
    topics: dict[Element, Draft] = {}
    pending: list[tuple[Element, Draft | None]] = [(node, None) for node in reversed(root.findall("node"))]
    while pending:
        node, parent = pending.pop()
        if node.get("NodeVisibility") == "HIDDEN":
            document.builder.fault(faults.HIDDEN_PART, "a hidden node", node.sourceline)
            continue
        # A node without words only bundles others, or holds a picture.
        if name := _text(node):
            topic = topics[node] = concepts.add(node.get("ID") or name.casefold(), node.sourceline)
            concepts.name(topic, name)
            concepts.place(topic)
            for kind in ("DETAILS", "NOTE"):
                concepts.describe(topic, _rich(node, kind))
            concepts.describe(
                topic, node.findtext("hook[@NAME='accessories/plugins/NodeNote.properties']/text")
            )
            for each in node.iterfind("attribute[@NAME]"):
                concepts.describe(topic, f"{each.get('NAME')}: {each.get('VALUE', '')}")
            if parent:
                concepts.contain(parent, topic, node.sourceline)
        pending += [(child, topics.get(node, parent)) for child in reversed(node.findall("node"))]
    if not topics:
        raise document.error("The mind map has no node with a text.")

    by_id = {node.get("ID"): topic for node, topic in topics.items() if node.get("ID")}
    for node, topic in topics.items():
        address = node.get("LINK", "")
        arrows = [
            (
                each.get("DESTINATION"),
                each.get("MIDDLE_LABEL") or each.get("SOURCE_LABEL") or each.get("TARGET_LABEL"),
            )
            for each in node.iterfind("arrowlink")
        ]
        if address.startswith("#"):
            arrows.append((address[1:], "refers to"))
        elif not re.match("(?i)menuitem:|execute:|freeplaneresource:", address):
            concepts.link(topic, address, node.sourceline)
        for key, wording in arrows:
            if key in by_id:
                concepts.relate(topic, concepts.phrase(wording or ""), by_id[key], node.sourceline)
    concepts.title([(_text(node), None) for node in root.findall("node")[:1] if node in topics])


def _text(node: Element) -> str:
    written = node.get("TEXT") or node.get("LOCALIZED_TEXT") or ""
    return (plain(written) if written.lstrip().startswith("<html") else one_line(written)) or _rich(
        node, "NODE"
    )


def _rich(node: Element, kind: str) -> str:
    for found in node.iterfind("richcontent"):
        if found.get("TYPE", "NODE") == kind:
            content = deepcopy(found)
            etree.strip_elements(content, "{*}head", with_tail=False)
            return plain(etree.tostring(content, encoding="unicode", with_tail=False))
    return ""
