"""The XML in a deck's file."""

import re
from pathlib import Path
from typing import TypeAlias

from lxml import etree

from topicmaps.errors import TopicMapError

Node: TypeAlias = etree._Element
# Text that was pasted into a slide may hold these, which XML forbids.
_CONTROLS = re.compile(
    rb"[\x01-\x08\x0b\x0c\x0e-\x1f]|&#(x0*([1-8bcef]|1[0-9a-f])|0*([1-8]|1[124-9]|2\d|3[01]));", re.I
)


def read_xml(data: bytes | None, name: str, file: Path) -> Node:
    """An absent part is an empty one."""
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True, huge_tree=True)
    try:
        return etree.fromstring(data or b"<absent/>", parser)
    except etree.XMLSyntaxError:
        if data and (mended := _CONTROLS.sub(b"", data)) != data:
            return read_xml(mended, name, file)
        message = f'"{name}" is damaged or protected by a password. Save the slides again, without one.'
        raise TopicMapError(message, str(file)) from None


def kind_of(element: Node) -> str:
    return str(element.tag).rpartition("}")[2]
