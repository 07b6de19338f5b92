"""What a cartridge's items open: pages, files and addresses, and the links between them."""

import posixpath
import re
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from urllib.parse import quote, unquote

from topicmaps.courses.outline import Outline, Paragraph, Unit
from topicmaps.courses.pages.prose import absorb, owners, parse
from topicmaps.courses.pages.site import HTML_SUFFIXES, PICTURE_SUFFIXES, Page, Site, show_missing
from topicmaps.courses.readers.cartridge import hidden
from topicmaps.courses.readers.cartridge.resources import DESCRIPTOR_SUFFIXES, Resources
from topicmaps.courses.readers.portals.documents import Documents
from topicmaps.courses.readers.portals.package import Package, Xml, text_of
from topicmaps.courses.readers.portals.pages import WEB, addresses, body_of, declared_encoding, unlink
from topicmaps.courses.text import tidy, title_from_file

_FILE_BASE = re.compile(r"\$IMS[-_]CC[-_]FILEBASE\$/?")
_COURSE_OBJECT = re.compile(r"\$(?:WIKI|CANVAS_OBJECT|CANVAS_COURSE)_REFERENCE\$(?:.*/)?([^/]*)")


@dataclass
class Material:
    link: str = ""
    page: Page | None = None
    excerpt: str = ""
    prose: list[Paragraph] = field(default_factory=list)
    file: tuple[str, bytes | Path] | None = None
    unit: Unit | None = None


_WITHHELD = Material()


class Materials:
    def __init__(self, package: Package, resources: Resources, outline: Outline) -> None:
        self._package, self._resources, self._outline = package, resources, outline
        self._site = Site(outline.language)
        self._documents = Documents(package, self._site, outline)
        self._materials: dict[str, Material] = {}
        self._unlinked: list[tuple[str, Page, Material]] = []

    def give(self, unit: Unit, material: Material) -> None:
        unit.link, unit.excerpt = material.link, material.excerpt
        if material.unit is None:
            material.unit, unit.prose = unit, material.prose
            if material.file:
                self._documents.add(unit, *material.file)

    def publish(self, units: dict[str, Unit]) -> None:
        """`units` has those of the items and modules, by identifier."""
        while self._unlinked:
            self._follow(*self._unlinked.pop(0), units)
        self._documents.read()
        self._site.publish(self._outline)
        self._documents.settle()

    def of(self, resource: Xml, title: str) -> Material:
        name, kind = self._resources.file_of(resource), resource.get("type", "")
        if name is None:
            if WEB.match(address := resource.get("href", "")):
                return Material(address)
            self._package.warn(
                f'The file of "{title or resource.get("identifier")}" is not in the cartridge.'
            )
            return Material()
        if (
            name not in self._materials
            and name.lower().endswith(DESCRIPTOR_SUFFIXES)
            and kind != "webcontent"
        ):
            self._materials[name] = self._described(name, kind, title)
        return self._file(name, title)

    def _described(self, name: str, kind: str, title: str) -> Material:
        """A link, discussion, assignment, quiz or tool. A quiz's questions and answers are not published."""
        root = self._package.optional_xml(name)
        if root is None:
            return Material()
        if (url := root.find("{*}url")) is not None and WEB.match(address := tidy(url.get("href", ""))):
            return Material(address, excerpt=f"A link to {address.split('/')[2]}.")
        text = root.find("{*}text")
        markup = (root.findtext("{*}description") if text is None else text.text) or ""
        if text is not None and text.get("texttype") == "text/plain":
            markup = escape(markup)
        for attachment in root.iterfind(".//{*}attachment[@href]"):
            if attachment.get("role", "Learner") in ("Learner", "All"):
                href = attachment.get("href", "")
                markup += f'<p><a href="{escape(href)}">{escape(posixpath.basename(unquote(href)))}</a></p>'
        elsewhere = "qti" in kind or "basiclti" in kind
        if elsewhere:
            what = "quiz is taken" if "qti" in kind else "external tool is opened"
            markup += f"<p>This {what} in the course's learning platform.</p>"
        material = self._page(name, title or text_of(root, "{*}title"), markup)
        # The notice is not the author's text.
        material.prose = material.prose[:-1] if elsewhere else material.prose
        return material

    def _file(self, name: str, title: str = "") -> Material:
        if name in self._materials:
            return self._materials[name]
        if name.lower().endswith(HTML_SUFFIXES):
            data = self._package.read(name)
            markup = self._package.folder.decode(data, self._package.source, declared_encoding(data))
            stated = re.search(r"(?is)<title>(.{1,300}?)</title>", markup)
            material = self._page(
                name, title or (tidy(parse(stated[1]).text_content()) if stated else ""), markup
            )
        elif (content := self._package.content(name, name)) is None:
            material = Material()
        else:
            link = self._site.add_file(name, content)
            material = Material(link, excerpt=posixpath.basename(name), file=(name, content))
        self._materials[name] = material
        return material

    def _page(self, name: str, title: str, markup: str) -> Material:
        stem = posixpath.splitext(name)[0]
        page = self._site.add_page(stem, title or title_from_file(posixpath.basename(stem)), body_of(markup))
        whole = Unit("")
        absorb(owners(page.body, whole, {}))
        material = Material(page.link(), page, whole.excerpt, whole.prose)
        self._unlinked.append((name, page, material))
        return material

    def _follow(self, name: str, page: Page, material: Material, units: dict[str, Unit]) -> None:
        unit = material.unit
        for element, attribute in addresses(page.body):
            written = element.get(attribute).strip()
            if re.match(r"[a-zA-Z][\w+.-]*:|//|#", written):
                continue
            address, _, anchor = written.partition("#")
            address = address.partition("?")[0]
            shown = element.tag in ("img", "video", "audio", "source")
            target = self._target(address, posixpath.dirname(name), units, shown)
            if target and target.link:
                link = target.link if WEB.match(target.link) else page.href(target.link)
                element.set(
                    attribute, link + (f"#{quote(anchor, safe='%=')}" if anchor and "#" not in link else "")
                )
                download = (
                    attribute == "href" and not target.page and not link.lower().endswith(PICTURE_SUFFIXES)
                )
                if unit and target.unit:
                    self._outline.references.append((unit, target.unit))
                elif unit and download:
                    unit.more_links.append(target.link)
            elif element.tag == "img" and target is not _WITHHELD:
                self._package.folder.miss_picture(_FILE_BASE.sub("", unquote(address)), self._package.source)
                show_missing(element, address)
            else:
                unlink(element, attribute)

    def _target(self, address: str, place: str, units: dict[str, Unit], shown: bool) -> Material | None:
        resources, resource = self._resources, None
        if reference := _COURSE_OBJECT.match(unquote(address)):
            key = reference[1]
            if unit := units.get(key):
                return Material(
                    unit.link or next((each.link for each in unit.children if each.link), ""), unit=unit
                )
            resource = resources.by_id.get(key)
            wiki_page = resources.find(f"wiki_content/{key}.html", resources.top)
            name = wiki_page if resource is None else resources.file_of(resource)
        else:
            relative = _FILE_BASE.sub("", address.replace("%24", "$"))
            places = (place, posixpath.join(resources.top, "web_resources"), resources.top)
            name = resources.find(relative, *places) or resources.find(relative.lstrip("./"), *places)
        if name is None:
            return None
        known = self._materials.get(name)
        if known and (known.unit or known.page):
            return known
        reason = resources.reason_for_file(name) if resource is None else resources.reason(resource)
        if self._package.withholds(
            posixpath.basename(name), None if shown and reason == hidden.LINK_ONLY else reason
        ):
            return _WITHHELD
        if resource is not None:
            return self.of(resource, "")
        return _WITHHELD if resources.is_internal(name) else self._file(name)
