"""A Wandora project: a ZIP archive with one map in XTM for each layer."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace

from topicmaps.formats import xml_parsing
from topicmaps.reading import faults, file_bytes
from topicmaps.reading.document import Document

_LAYER = re.compile(r"(?:layer\d+/)*topicmap\.xtm")
_OTHER_LAYER = re.compile(r"(?:layer\d+/)+(?:queries|dboptions|webservice)\.xml")


def layers(document: Document) -> Iterator[tuple[Document, Iterator[bytes]]]:
    """Each visible layer with its bytes. Nothing, if the file is no such project."""
    if not zipfile.is_zipfile(document.path):
        return
    try:
        with zipfile.ZipFile(document.path) as archive:
            names = sorted(archive.namelist(), key=lambda name: (len(name), name))
            if not any(map(_LAYER.fullmatch, names)):
                return
            hidden = tuple(_hidden(document, archive))
            shown = [name for name in names if not name.startswith(hidden)]
            for name in filter(_OTHER_LAYER.fullmatch, shown):
                document.builder.fault(faults.UNREAD_LAYER, posixpath.dirname(name), None)
            if not any(map(_LAYER.fullmatch, shown)):
                raise document.error(
                    "All the project's layers are hidden. Show one in Wandora, and save again."
                )
            for number, name in enumerate(filter(_LAYER.fullmatch, shown)):
                # The layers' ids have nothing to do with each other.
                iri = f"{document.iri}?{posixpath.dirname(name)}" if number else document.iri
                yield replace(document, iri=iri), _bytes(document, archive, name)
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        raise document.error("The ZIP archive is damaged; copy or download it again.") from None


def _bytes(document: Document, archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    return file_bytes.member_pieces(archive, name, document.name, document.budget)


def _hidden(document: Document, archive: zipfile.ZipFile) -> Iterator[str]:
    for name in archive.namelist():
        if re.fullmatch(r"(?:layer\d+/)*options\.xml", name):
            text = b"".join(_bytes(document, archive, name)).decode(errors="replace")
            for layer in xml_parsing.parse(document, text):
                # The spelling is Wandora's.
                if layer.findtext("visiblity") == "false":
                    document.builder.fault(faults.HIDDEN_PART, f"the layer {layer.findtext('name')}", None)
                    yield f"{name.removesuffix('options.xml')}{layer.tag}/"
