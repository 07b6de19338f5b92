"""A site as a SCORM 1.2 package with one sharable content object."""

import re
import shutil
from hashlib import sha256
from pathlib import Path
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from lxml import etree
from lxml.builder import ElementMaker

from idisc.export.offline.static_site import ENTRANCE, Files
from topicmaps.atomic import replacing

_PACKAGING = "http://www.imsproject.org/xsd/imscp_rootv1p1p2"
_ADL = "http://www.adlnet.org/xsd/adlcp_rootv1p2"
_TITLE_MOST = 200
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_UNIX = 3


def write(files: Files, out: Path, name: str, title: str) -> None:
    with replacing(out) as stream, ZipFile(stream, "w") as archive:
        for path, content in {"imsmanifest.xml": _manifest(files, name, title), **files}.items():
            # Its time stays ZIP's earliest, so that the same input gives the same bytes.
            entry = ZipInfo(path)
            entry.compress_type, entry.create_system, entry.external_attr = (
                ZIP_DEFLATED,
                _UNIX,
                0o100644 << 16,
            )
            if isinstance(content, Path):
                entry.file_size = content.stat().st_size
                with content.open("rb") as source, archive.open(entry, "w") as target:
                    shutil.copyfileobj(source, target)
            else:
                archive.writestr(entry, content)


def _manifest(files: Files, name: str, title: str) -> bytes:
    """The identifiers outlast a new export: by them a portal keeps its students' attempts."""
    make = ElementMaker(namespace=_PACKAGING, nsmap={None: _PACKAGING, "adlcp": _ADL})
    title = _NOT_IN_XML.sub(" ", title)[:_TITLE_MOST]
    item = make.item(make.title(title), identifier="disc", identifierref="viewer", isvisible="true")
    resource = make.resource(
        {"identifier": "viewer", "type": "webcontent", f"{{{_ADL}}}scormtype": "sco", "href": ENTRANCE},
        *(make.file(href=quote(path)) for path in files),
    )
    manifest = make.manifest(
        make.metadata(make.schema("ADL SCORM"), make.schemaversion("1.2")),
        make.organizations(make.organization(make.title(title), item, identifier="course"), default="course"),
        make.resources(resource),
        identifier=f"idisc-{sha256(name.encode(errors='replace')).hexdigest()[:12]}",
        version="1.0",
    )
    return bytes(etree.tostring(manifest, encoding="UTF-8", xml_declaration=True, pretty_print=True))
