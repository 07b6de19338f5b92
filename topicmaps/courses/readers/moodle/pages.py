"""A backup's texts as pages, with their files and with links to what is published."""

import posixpath
import re
from pathlib import Path
from urllib.parse import parse_qs, quote, unquote

from topicmaps.courses.outline import Outline, Unit
from topicmaps.courses.pages.prose import Element, absorb, owners, parse
from topicmaps.courses.pages.site import HTML_SUFFIXES, PICTURE_SUFFIXES, Page, Site, show_missing
from topicmaps.courses.readers.moodle.files import Area, File, Files
from topicmaps.courses.readers.portals.documents import Documents
from topicmaps.courses.readers.portals.package import Package
from topicmaps.courses.readers.portals.pages import WEB, addresses, body_of, declared_encoding, unlink
from topicmaps.courses.text import slug

_TOKEN = re.compile(r"\$@([A-Z0-9_]+)((?:\*\d+)*)@\$")
_BY_MODULE = re.compile(r"(?!COURSE)\w+(VIEWBYID|EMBEDBYID|VIEWBYIDCH|VIEWPAGE|START)")

Key = tuple[str, str]
"""What a link can name, such as a "module" or a "chapter", and its id in the backup."""


class Pages:
    def __init__(self, package: Package, files: Files, outline: Outline, portal: str, course: Key) -> None:
        """`portal` is the address of the Moodle, and `course` the course's id and that of its context."""
        self.site = Site()
        self.units: dict[Key, Unit] = {}
        self.documents = Documents(package, self.site, outline)
        self._package, self._files, self._outline = package, files, outline
        self._portal, (self._course, context) = portal.rstrip("/"), course
        self._legacy = Area(context, "course", "legacy")
        self._places: dict[Area, str] = {self._legacy: "files"}
        """The areas that are published, and their folders in the material."""
        self._unlinked: list[tuple[Unit, Page, list[tuple[Element, str]], Area, str]] = []
        self._links: dict[tuple[Area, File], str] = {}
        self._absent: dict[str, None] = {}
        self._waiting: list[tuple[Unit, str]] = []

    def start(self, unit: Unit, stem: str) -> Page:
        page = self.site.add_page(stem, unit.title, parse(""))
        unit.link = page.link()
        return page

    def write(self, unit: Unit, page: Page, markup: str, area: Area, within: str = "") -> Element:
        """Adds a text, whose files lie in `area`, to a unit's page."""
        part = body_of(markup)
        for element in part.iter():
            element.text, element.tail = (
                text and _TOKEN.sub("", text) for text in (element.text, element.tail)
            )
        self.open(area, page.name.removesuffix(".html"))
        self._unlinked.append((unit, page, addresses(part), area, within))
        part.tag = "div"
        part.attrib.clear()
        page.body.append(part)
        return part

    def absorb(self, unit: Unit, *parts: Element) -> None:
        absorb({element: owner for part in parts for element, owner in owners(part, unit, {}).items()})

    def open(self, area: Area, place: str) -> None:
        """Lets links lead to an area's files."""
        if area not in self._places and self._files.of(area):
            shared = place in self._places.values()
            self._places[area] = f"{place}/{area.name}-{area.context}-{area.item}" if shared else place

    def file(self, area: Area, file: File, unit: Unit | None = None) -> str:
        """The link to a file, or "". With a unit, the file is that unit's material, and its text is read."""
        if (area, file) not in self._links or unit:
            self._links[area, file] = self._stored(area, file, unit)
        return self._links[area, file]

    def _stored(self, area: Area, file: File, unit: Unit | None) -> str:
        if self._package.withholds(posixpath.basename(file.path), None):
            return ""
        content, name = self._files.content(file), f"{self._places[area]}/{file.path}"
        if not self._files.is_present(file):
            self._absent[file.path] = None
        if content is None:
            return ""
        if not name.lower().endswith(HTML_SUFFIXES):
            if unit:
                self.documents.add(unit, name, content)
            return self.site.add_file(name, content)
        data = content.read_bytes() if isinstance(content, Path) else content
        markup = self._package.folder.decode(data, self._package.source, declared_encoding(data))
        unit = unit or Unit(Path(file.path).stem)
        page = self.start(unit, posixpath.splitext(name)[0])
        self.absorb(unit, self.write(unit, page, markup, area, posixpath.dirname(file.path)))
        return page.link()

    def lead(self, unit: Unit, address: str) -> None:
        """Gives a unit an address that may lead into the course, and so is known only at the end."""
        self._waiting.append((unit, address))

    def publish(self) -> None:
        for unit, address in self._waiting:
            if self._is_outside(address):
                unit.link = address
            elif target := self._unit_at(address):
                unit.link = target.link
                self._outline.references.append((unit, target))
        while self._unlinked:
            unit, page, found, area, within = self._unlinked.pop()
            for element, attribute in found:
                self._follow(unit, page, element, attribute, area, within)
        if self._absent:
            first, others = next(iter(self._absent)), len(self._absent) - 1
            subject = f'The file "{first}" ' + (f"and {others} more are" if others else "is")
            self._package.warn(
                f'{subject} not in the backup. Make it again with "Include files".', "missing-file"
            )
        self.documents.read()
        self.site.publish(self._outline)
        self.documents.settle()

    def _is_outside(self, address: str) -> bool:
        inside = (f"{self._portal}/{path}" for path in ("pluginfile.php/", "draftfile.php/", "mod/"))
        return bool(WEB.match(address)) and not address.startswith(tuple(inside))

    def _follow(
        self, unit: Unit, page: Page, element: Element, attribute: str, area: Area, within: str
    ) -> None:
        written = element.get(attribute).strip().replace("$@SLASH@$", "/").replace("$@FORCEDOWNLOAD@$", "")
        if self._is_outside(written) or re.match(r"#|//|(?!https?:)[a-zA-Z][\w+.-]*:", written):
            return
        anchor = "" if "$@COURSE" in written else written.partition("#")[2]
        link, missing = "", ""
        if target := self._unit_at(written):
            link = _opening(target) if attribute == "href" else ""
            if "listed" not in element.classes:
                self._outline.references.append((unit, target))
        elif place := self._place_of(unquote(re.split("[?#]", written)[0]), area, within):
            file = self._files.find(*place)
            link, missing = self.file(place[0], file) if file else "", "" if file else place[1]
            if link and attribute == "href" and not link.lower().endswith((*PICTURE_SUFFIXES, ".html")):
                unit.more_links += [link] * ("listed" not in element.classes)
        if link:
            fragment = f"#{quote(anchor, safe='%=')}" if anchor and "#" not in link else ""
            element.set(attribute, link if WEB.match(link) else page.href(link) + fragment)
        elif element.tag == "img" and missing:
            self._package.folder.miss_picture(missing, self._package.source)
            show_missing(element, missing)
        else:
            unlink(element, attribute)

    def _place_of(self, address: str, area: Area, within: str) -> tuple[Area, str] | None:
        """The published area that an address leads into, and the path there."""
        if address.startswith("@@PLUGINFILE@@"):
            return area, address.removeprefix("@@PLUGINFILE@@").lstrip("/")
        if address.startswith("$@FILEPHP@$"):
            return self._legacy, address.removeprefix("$@FILEPHP@$").lstrip("/")
        if match := re.match(
            r"(?:\$@PLUGINFILEBYCONTEXT\*|.*/pluginfile\.php/)(\d+)(?:@\$)?/(\w+)/(\w+)/(.+)", address
        ):
            context, component, name, path = match.groups()
            item, _, rest = path.partition("/")
            # The number after the area is an item's id, or a revision that means nothing.
            for key, inner in ((item, rest), ("0", rest if item.isdecimal() and rest else path)):
                if (other := Area(context, component, name, key)) in self._places:
                    return other, inner
            return None
        return None if "$@" in address or WEB.match(address) else (area, posixpath.join(within, address))

    def _unit_at(self, address: str) -> Unit | None:
        address = re.sub(r".*/mod/\w+/view\.php\?id=(\d+)", r"$@MODULEVIEWBYID*\1@$", address)
        token = _TOKEN.match(unquote(address))
        if not token:
            return None
        name, (first, second) = token[1], [*token[2].split("*")[1:], "", ""][:2]
        rest, _, anchor = unquote(address)[token.end() :].partition("#")
        query = {key: values[0] for key, values in parse_qs(rest.lstrip("&?")).items()}
        if _BY_MODULE.fullmatch(name):
            part = second or query.get("chapterid") or query.get("pageid")
            return self.units.get((f"part of {first}", part) if part else ("module", first))
        if name == "COURSEVIEWBYID" and first == self._course:
            return self.units.get(("section number", query.get("section") or anchor.removeprefix("section-")))
        if name == "GLOSSARYSHOWENTRY":
            return self.units.get(("entry", second))
        kinds = {
            "COURSESECTIONBYID": "section",
            "BOOKVIEWBYB": "book",
            "FORUMVIEWBYF": "forum",
            "QUIZVIEWBYQ": "quiz",
        }
        return self.units.get((kinds.get(name, ""), first))


def _opening(unit: Unit) -> str:
    return unit.link or next(filter(None, map(_opening, unit.children)), "")


def stem_for(place: str, title: str) -> str:
    return posixpath.join(place, slug(title)[:40].rstrip("-"))
