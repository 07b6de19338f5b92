"""Finds a PreTeXt book's main file and publication file, and puts its source together."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from lxml import etree

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.xml_trees import replace
from topicmaps.errors import TopicMapError
from topicmaps.limits import INCLUDE_DEPTH, REREAD_BYTES

XML = "{http://www.w3.org/XML/1998/namespace}"
FOR_TEACHERS = re.compile(r"(?i)instructor|teacher|solution|soln|answer|facilitator|private|draft|enseignant")
_SUPPLEMENT = re.compile(r"(?i)syllabus|activit|worksheet|homework|slide|exam(?!ple)|quiz|sample")
_INCLUDE = "{http://www.w3.org/2001/XInclude}include"
_SOURCE_FOLDERS = ("", "source", "src", "ptx", "pretext", "xml", "mbx")


@dataclass
class Target:
    """One edition in project.ptx."""

    name: str
    is_web: bool
    source: Path
    publication: Path
    settings: dict[str, str] = field(default_factory=dict)
    stylesheet: Path | None = None


def parse_file(path: Path, folder: Folder) -> etree._Element:
    data = folder.read(path).lstrip(b" \t\r\n")
    if not re.match(rb"<\?xml[^>]*encoding=.(?i:iso|windows|latin)", data):
        data = re.sub(r"^\s*<\?xml[^>]*>", "", folder.decode(data, path)).encode()
    parser = etree.XMLParser(
        resolve_entities="internal", remove_comments=True, remove_pis=True, collect_ids=False
    )
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        reason = re.sub(r", line \d+.*", "", error.msg)
        raise TopicMapError(
            f"This is not well-formed XML: {reason}. Correct it.", str(path), error.lineno
        ) from None


def targets(directory: Path, folder: Folder) -> list[Target]:
    """The main text for students on the web comes first."""
    if not (manifest := folder.find([directory / "project.ptx"])):
        return []
    project = parse_file(manifest, folder)
    is_old = project.get("ptx-version") is None
    sources, publications = (
        directory / ("" if is_old else project.get(name, name)) for name in ("source", "publication")
    )
    found = []
    for target in project.xpath(".//target[not(@standalone='yes')]") or [etree.Element("target")]:
        value = {
            name: (target.get(name) or target.findtext(name) or "").strip()
            for name in ("format", "source", "publication", "xsl")
        }
        settings = {each.get("key", ""): each.get("value", "") for each in target.iter("stringparam")}
        settings |= {
            str(key): str(text) for each in target.iter("stringparams") for key, text in each.items()
        }
        found.append(
            Target(
                target.get("name", ""),
                value["format"].startswith("html"),
                Path(os.path.normpath(sources / (value["source"] or "source/" * is_old + "main.ptx"))),
                publications / (value["publication"] or "publication/" * is_old + "publication.ptx"),
                settings,
                directory / ("" if is_old else project.get("xsl", "xsl")) / value["xsl"]
                if value["xsl"]
                else None,
            )
        )
    return sorted(
        found,
        key=lambda each: (
            bool(FOR_TEACHERS.search(f"{each.name} {each.source.name} {each.publication.name}")),
            bool(_SUPPLEMENT.search(each.source.stem)),
            "student" not in f"{each.name} {each.publication.name}".lower(),
            not each.is_web,
        ),
    )


def main_file(directory: Path, folder: Folder) -> Path | None:
    """The file that a folder's book begins in, if the folder is a PreTeXt project."""
    if named := folder.find(target.source for target in targets(directory, folder)):
        return named
    places = [directory / name for name in _SOURCE_FOLDERS]
    roots = {
        path: opening.count(b"include ")
        for place in places
        for pattern in ("*.ptx", "*.xml", "*.mbx")
        for path in sorted(place.glob(pattern))
        if path.is_file() and folder.holds(path) and not folder.is_hidden(path)
        for opening in [_opening(path)]
        if re.search(rb"<(pretext|mathbook)[\s>]", opening)
    }
    best = max(
        roots,
        key=lambda path: (not FOR_TEACHERS.search(path.stem), roots[path], path.stem == "main"),
        default=None,
    )
    # Articles that lie side by side, such as worksheets, are a lecture each.
    return best if best and (roots[best] > 1 or len(roots) == 1) else None


def _opening(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(32_000)
    except OSError:
        return b""


class Assembler:
    """Follows xi:include inside the course's folder. A file that cannot be read costs that file only."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._read: set[Path] = set()
        self._reread_bytes = 0

    def expand(self, root: etree._Element, chain: list[Path]) -> None:
        for include in list(root.iter(_INCLUDE)):
            wanted = chain[-1].parent / unquote(include.get("href", ""))
            text = ""
            elements: list[etree._Element] = []
            if path := self._folder.find([wanted]):
                try:
                    text, elements = self._included(include, path, chain)
                except TopicMapError as error:
                    self._folder.warnings.append(error.problem)
            elif not self._folder.hides([wanted]):
                message = f'"{include.get("href")}" is included here but is not in the course\'s folder.'
                self._folder.warn(f"{message} Add it, or correct the name.", chain[-1], include.sourceline)
            replace(include, text, elements)

    def _included(
        self, include: etree._Element, path: Path, chain: list[Path]
    ) -> tuple[str, list[etree._Element]]:
        self._reread_bytes += path.stat().st_size + 1000 if path in self._read else 0
        self._read.add(path)
        if path in chain or len(chain) > INCLUDE_DEPTH or self._reread_bytes > REREAD_BYTES:
            raise TopicMapError(
                "This is included over and over. See that it does not include itself.", str(path)
            )
        if include.get("parse") == "text":
            return self._folder.text(path), []
        holder = etree.Element("included")
        holder.append(parse_file(path, self._folder))
        self.expand(holder, [*chain, path])
        pointer = include.get("xpointer", "")
        if steps := re.fullmatch(r"xpointer\(((?:/(?:[a-z][\w-]*|\*|node\(\))(?:\[\d{1,3}\])?)+)\)", pointer):
            return "", holder.findall("." + steps[1].replace("node()", "*"))
        if re.fullmatch(r"[\w.-]+", pointer):
            return "", [each for each in holder.iter() if each.get(f"{XML}id") == pointer][:1]
        if pointer:
            raise TopicMapError(
                f'The xpointer "{pointer}" is not understood. Name an xml:id.',
                str(chain[-1]),
                include.sourceline,
            )
        return "", list(holder)
