"""Word, OpenDocument and RTF texts."""

import base64
import io
import posixpath
import re
import zipfile
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lxml import html

from topicmaps.courses.archive import Archive, open_archive
from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.pages.site import show_missing
from topicmaps.courses.readers import pandoc
from topicmaps.courses.readers.index_entries import index_entry
from topicmaps.courses.readers.word import docx, odt
from topicmaps.courses.readers.word.parts import MARK, Cleaned
from topicmaps.courses.text import title_from_file
from topicmaps.errors import TopicMapError

_PICTURE_TYPES = {".jpg": "jpeg", ".svg": "svg+xml"} | {
    f".{kind}": kind for kind in ("png", "jpeg", "gif", "webp")
}
_PIXELS = {"in": 96, "cm": 37.8, "mm": 3.78, "pt": 1.33, "px": 1}


def load(path: Path, folder: Folder) -> tuple[dict[str, Any], str, Element]:
    if path.suffix.lower() == ".rtf":
        with zipfile.ZipFile(io.BytesIO(_rtf_as_docx(path, folder))) as zipped:
            return _load(Archive(zipped, path, folder), path, folder)
    with open_archive(path, folder, "a text document") as archive:
        return _load(archive, path, folder)


def is_private(path: Path, folder: Folder) -> bool:
    """Whether the file holds what its page leaves out."""
    if path.suffix.lower() == ".rtf":
        return bool(re.search(rb"\\(v|deleted|annotation)(?![a-z])", folder.read(path)))
    with open_archive(path, folder, "a text document") as archive:
        return bool((odt if "content.xml" in archive.members else docx).clean(archive, path).withheld)


def _rtf_as_docx(path: Path, folder: Folder) -> bytes:
    data = folder.read(path)
    if not data.lstrip().startswith(b"{\\rtf"):
        raise TopicMapError("This is not RTF. Open it, and save it as .docx.", str(path))
    # pandoc leaves hidden text out, but not a tracked deletion.
    data = re.sub(rb"\\\\|\\deleted(?![a-z])", lambda match: rb"\v" if len(match[0]) > 2 else match[0], data)
    return pandoc.convert(data, "rtf", "docx", path)


def _load(archive: Archive, path: Path, folder: Folder) -> tuple[dict[str, Any], str, Element]:
    kind = "odt" if "content.xml" in archive.members else "docx"
    cleaned = (odt if kind == "odt" else docx).clean(archive, path)
    body = pandoc.to_body(cleaned.packed(archive), kind, path)
    _tidy(body)
    _mark_index(body, cleaned)
    _embed_pictures(body, archive, path, folder)
    front: dict[str, Any] = {"lang": cleaned.language}
    headings = list(body.iter(*HEADINGS))
    if cleaned.has_title and (title := body.find("h1")) is not None:
        front["title"] = plain(title)
    elif _opens_with_its_title(body, headings):
        headings[0].tag = "h1"
    else:
        front["title"] = title_from_file(path.stem)
    if "white text" in cleaned.withheld:
        folder.warn("White text is taken to be hidden, and is left out. Give it a colour to show it.", path)
    if not cleaned.withheld and path.suffix.lower() != ".rtf":
        front["original"] = path
    return front, "", body


def _opens_with_its_title(body: Element, headings: list[Element]) -> bool:
    if not headings or any(each.tag <= headings[0].tag for each in headings[1:]):
        return False
    return sum(len(each.text_content()) for each in headings[0].itersiblings(preceding=True)) < 200


def _tidy(body: Element) -> None:
    # pandoc takes every indented paragraph for a quotation.
    for quote in list(body.iter("blockquote")):
        quote.drop_tag()
    for heading in body.iter(*HEADINGS):
        for emphasis in list(heading.iter("strong", "u")):
            emphasis.drop_tag()
        for text in heading.xpath("(.//text())[last()]"):
            setattr(text.getparent(), "tail" if text.is_tail else "text", text.rstrip(":： \xa0"))
    for link in body.iterfind(".//a[@href]"):
        # A path on the author's own computer tells of their folders, and leads nowhere.
        if re.match(r"(?i)file:|[a-z]:[/\\]|\\\\", link.get("href")):
            del link.attrib["href"]


def _mark_index(body: Element, cleaned: Cleaned) -> None:
    for entry in body.find_class("indexref"):
        levels = re.split(r"(?<!\\):", entry.get("data-entry", ""))
        see = re.fullmatch(
            r"(?i)\s*(?:see|siehe|voir|véase|см\.)( also| auch| aussi)?\s+(.+)",
            entry.get("data-crossref", ""),
        )
        written = index_entry(
            [level.partition(";")[0].replace("\\:", ":") for level in levels],
            main=entry.get("data-bold") is not None,
            see=see[2] if see else "",
            also=bool(see and see[1]),
        )
        entry.attrib.clear()
        entry.set("data-index", written)
    pattern = re.compile(MARK.format(r"(\d+)"))
    for text in reversed(body.xpath(f".//text()[contains(., '{MARK[0]}')]")):
        holder, (before, *rest) = text.getparent(), pattern.split(text)
        setattr(holder, "tail" if text.is_tail else "text", before)
        parent = holder.getparent() if text.is_tail else holder
        at = parent.index(holder) + 1 if text.is_tail else 0
        for number, tail in reversed(list(zip(rest[::2], rest[1::2], strict=True))):
            span = html.Element("span", {"data-index": "".join(cleaned.index[int(number) :][:1])})
            span.tail = tail
            parent.insert(at, span)


def _embed_pictures(body: Element, archive: Archive, path: Path, folder: Folder) -> None:
    unshown = 0
    addresses: dict[str, str] = {}
    for picture in list(body.iter("img", "embed")):
        source = unquote(picture.get("src", ""))
        name = next((each for each in (source, f"word/{source}") if each in archive.members), None)
        if name is None:
            continue
        picture.tag = "img"
        if width := re.search(r"width:([\d]+\.?\d*)(in|cm|mm|pt|px)", picture.get("style", "")):
            picture.set("width", str(round(float(width[1]) * _PIXELS[width[2]])))
        if name not in addresses:
            addresses[name] = _address(name, archive.read(name))
        if addresses[name]:
            picture.set("src", addresses[name])
        else:
            unshown += 1
            show_missing(picture, "picture")
    if unshown:
        folder.warn(
            f"Browsers cannot show {unshown} of its pictures, such as WMF drawings or formulas of the old "
            "equation editor. Convert the formulas, or paste the pictures as PNG.",
            path,
        )


def _address(name: str, data: bytes) -> str:
    kind = _PICTURE_TYPES.get(posixpath.splitext(name)[1].lower())
    if kind is None:
        from PIL import Image

        converted = io.BytesIO()
        try:
            Image.open(io.BytesIO(data), formats=("BMP", "TIFF", "PNG", "JPEG")).convert("RGBA").save(
                converted, "PNG"
            )
        except (OSError, ValueError, Image.DecompressionBombError):
            return ""
        kind, data = "png", converted.getvalue()
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
