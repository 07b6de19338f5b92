"""An IMS Common Cartridge, packed or unpacked, with what Canvas adds about its modules."""

import posixpath
import re
from dataclasses import dataclass
from html import escape, unescape
from pathlib import Path
from typing import TypeAlias
from urllib.parse import quote, unquote

from lxml import etree

from topicmaps.courses.archive import Archive, open_archive
from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Nesting, Outline, Unit
from topicmaps.courses.pages.formula import formula
from topicmaps.courses.pages.prose import Element, absorb, owners, parse
from topicmaps.courses.pages.site import HTML_SUFFIXES, PICTURE_SUFFIXES, Page, Site, show_missing
from topicmaps.courses.readers.registry import files_below
from topicmaps.courses.text import excerpt, fold, tidy, title_from_file
from topicmaps.errors import TopicMapError

Xml: TypeAlias = etree._Element
_WEB = re.compile(r"(?i)https?://[^\s\[\]/]")
_FILE_BASE = re.compile(r"\$IMS[-_]CC[-_]FILEBASE\$/?")
_COURSE_OBJECT = re.compile(r"\$(?:WIKI|CANVAS_OBJECT|CANVAS_COURSE)_REFERENCE\$(?:.*/)?([^/]*)")
_FORMULA = re.compile(r"\\\(([^<>]{1,2000}?)\\\)|\\\[([^<>]{1,2000}?)\\\]|\$\$([^<>]{1,2000}?)\$\$")
_UNTOUCHED = r"(?is:<(?P<tag>pre|code|script|style)\b.*?(?:</(?P=tag)>|\Z))|<[^<>]*>"


@dataclass
class _Material:
    link: str = ""
    page: Page | None = None
    excerpt: str = ""
    unit: Unit | None = None


def read(source: Path, folder: Folder) -> Outline:
    if source.is_dir():
        folder.watched[folder.root] = None
        return _Cartridge(source, folder, None).read()
    with open_archive(source, folder, "a Common Cartridge") as archive:
        return _Cartridge(source, folder, archive).read()


def _text(element: Xml | None, path: str) -> str:
    return "" if element is None else tidy(element.findtext(path) or "")


def _title(element: Xml, path: str) -> str:
    """A title may have been escaped for HTML before it was for XML."""
    return re.sub(r"&(amp|lt|gt|quot|#0?39);", lambda entity: unescape(entity[0]), _text(element, path))


def _with_formulas(markup: str) -> Element:
    """Moodle and Canvas leave TeX in a page for MathJax."""

    def convert(match: re.Match[str]) -> str:
        tex = match[1] or match[2] or match[3]
        return formula(unescape(tex), not match[1]) if tex else match[0]

    return parse(re.sub(f"{_FORMULA.pattern}|{_UNTOUCHED}", convert, markup))


class _Cartridge:
    def __init__(self, source: Path, folder: Folder, archive: Archive | None) -> None:
        self._source, self._folder, self._archive = source, folder, archive
        names = (
            archive.members
            if archive
            else [each.relative_to(source).as_posix() for each in files_below(source) if folder.holds(each)]
        )
        manifests = [name for name in names if posixpath.basename(name).lower() == "imsmanifest.xml"]
        if not manifests:
            message = "There is no imsmanifest.xml in it. Export the course as a Common Cartridge."
            raise TopicMapError(message, str(source))
        manifest_name = min(manifests, key=len)
        self._top = posixpath.dirname(manifest_name)
        self._names = {fold(name): name for name in names}
        self._site = Site()
        self._manifest = self._xml(manifest_name)
        self._resources = {
            each.get("identifier"): each for each in self._manifest.iterfind("{*}resources/{*}resource")
        }
        self._materials: dict[str, _Material] = {}
        self._unlinked: list[tuple[str, _Material]] = []
        self._units: dict[str, Unit] = {}
        self._withheld: set[str | None] = set()
        meta = self._find("course_settings/module_meta.xml", self._top)
        modules = self._optional_xml(meta) if meta else None
        self._canvas = (
            {}
            if modules is None
            else {each.get("identifier"): each for each in modules.iter("{*}module", "{*}item")}
        )
        title = _title(self._manifest, "{*}metadata//{*}general/{*}title/*")
        description = _text(self._manifest, "{*}metadata//{*}general/{*}description/*")
        self._outline = Outline(
            title or title_from_file(source.stem), excerpt(parse(description).text_content())
        )

    def read(self) -> Outline:
        outline = self._outline
        items = self._manifest.findall("{*}organizations/{*}organization/{*}item")
        outline.units = self._items(items)
        if self._withheld:
            self._warn(
                f"{len(self._withheld)} unpublished modules or items are left out until you publish them."
            )
        elif not outline.units:
            outline.units = self._loose_resources()
            self._warn("The cartridge has no modules with items, so its pages are shown as they are stored.")
        if not outline.units:
            raise TopicMapError("The cartridge has no published modules, items or pages.", str(self._source))
        for identifier, module in self._canvas.items():
            for required in module.iterfind("{*}prerequisites/{*}prerequisite/{*}identifierref"):
                if identifier in self._units and required.text in self._units:
                    outline.prerequisites.append((self._units[identifier], self._units[required.text]))
        while self._unlinked:
            self._follow(*self._unlinked.pop(0))
        self._site.publish(outline)
        return outline

    def _warn(self, message: str) -> None:
        self._folder.warn(message, self._source)

    def _items(self, items: list[Xml]) -> list[Unit]:
        units: list[Unit] = []
        nesting = Nesting(units)
        for item in items:
            identifier, title = item.get("identifier", ""), _title(item, "{*}title")
            resource = self._resources.get(item.get("identifierref"))
            canvas = self._canvas.get(identifier, self._canvas.get(item.get("identifierref")))
            if _text(canvas, "{*}workflow_state") == "unpublished":
                self._withheld.add(item.get("identifierref") or identifier)
                self._withheld.update(
                    each.get("identifierref") for each in item.iterfind(".//{*}item[@identifierref]")
                )
                continue
            children = self._items(item.findall("{*}item"))
            is_root = item.getparent().tag.endswith("organization") and len(items) == 1
            if resource is None and (not title or (is_root and any(child.children for child in children))):
                units += children
                continue
            # Moodle names an untitled section by its number.
            if title.isdecimal() and resource is None:
                if not children:
                    continue
                title = f"Section {title}"
            unit = self._units[identifier] = Unit(title or "Untitled", children=children)
            if resource is not None:
                self._give(unit, self._resource(resource, title))
            elif _WEB.match(address := _text(canvas, "{*}url")):
                unit.link = address
            elif item.get("identifierref") and canvas is None:
                self._warn(f'The item "{title}" refers to a resource that is not in the cartridge.')
            indent = _text(canvas, "{*}indent")
            heads = _text(canvas, "{*}content_type") == "ContextModuleSubHeader"
            nesting.add(unit, (int(indent) if indent.isdecimal() else 0) - (0.5 if heads else 0))
        return units

    def _loose_resources(self) -> list[Unit]:
        units = []
        for resource in self._resources.values():
            name = self._file_of(resource)
            readable = re.match("imsdt|imswl|assignment", resource.get("type", ""))
            if (
                name
                and (readable or name.lower().endswith((*HTML_SUFFIXES, ".pdf")))
                and not self._is_draft(name)
            ):
                material = self._resource(resource, "")
                units.append(Unit(material.page.title if material.page else title_from_file(Path(name).stem)))
                self._give(units[-1], material)
        return units

    @staticmethod
    def _give(unit: Unit, material: _Material) -> None:
        unit.link, unit.excerpt = material.link, material.excerpt
        material.unit = material.unit or unit

    # Files

    def _find(self, href: str, *places: str) -> str | None:
        spellings = (href, unquote(href), unquote(href).replace("+", " "))
        names = (
            posixpath.normpath(posixpath.join(place, each.replace("\\", "/")))
            for place in places
            for each in spellings
        )
        return next((self._names[fold(name)] for name in names if fold(name) in self._names), None)

    def _file_of(self, resource: Xml) -> str | None:
        base = posixpath.join(self._top, resource.get("{http://www.w3.org/XML/1998/namespace}base", ""))
        hrefs = [resource.get("href"), *(file.get("href") for file in resource.iterfind("{*}file"))]
        return self._find(next((href for href in hrefs if href), ""), base)

    def _bytes(self, name: str) -> bytes:
        return self._archive.read(name) if self._archive else self._folder.read(self._source / name)

    def _xml(self, name: str) -> Xml:
        try:
            return etree.fromstring(
                self._bytes(name).lstrip(b" \r\n\t"), etree.XMLParser(resolve_entities=False)
            )
        except etree.XMLSyntaxError as error:
            message = f'"{name}" is not well-formed XML: {error.msg}. Export the course again.'
            raise TopicMapError(message, str(self._source)) from None

    def _optional_xml(self, name: str) -> Xml | None:
        try:
            return self._xml(name)
        except TopicMapError as error:
            if "well-formed" not in error.problem.message:
                raise
            self._folder.warnings.append(error.problem)
            return None

    def _html(self, name: str) -> str:
        data = self._bytes(name)
        declared = re.search(
            rb"charset=[\"']?(iso-8859-\d\b|windows-125\d|shift_jis|gbk|big5|euc-kr)", data[:2000], re.I
        )
        return self._folder.decode(data, self._source, declared[1].decode() if declared else None)

    def _is_draft(self, name: str) -> bool:
        return name.lower().endswith(
            HTML_SUFFIXES
        ) and 'name="workflow_state" content="unpublished"' in self._html(name)

    # Material

    def _resource(self, resource: Xml, title: str) -> _Material:
        name, kind = self._file_of(resource), resource.get("type", "")
        if name is None:
            if _WEB.match(address := resource.get("href", "")):
                return _Material(address)
            self._warn(f'The file of "{title or resource.get("identifier")}" is not in the cartridge.')
            return _Material()
        if name not in self._materials and name.lower().endswith((".xml", ".qti")) and kind != "webcontent":
            self._materials[name] = self._described(name, kind, title)
        return self._file(name, title)

    def _described(self, name: str, kind: str, title: str) -> _Material:
        """A link, discussion, assignment, quiz or tool. A quiz's questions and answers are not published."""
        root = self._optional_xml(name)
        if root is None:
            return _Material()
        if (url := root.find("{*}url")) is not None and _WEB.match(address := tidy(url.get("href", ""))):
            return _Material(address, excerpt=f"A link to {address.split('/')[2]}.")
        text = root.find("{*}text")
        markup = (root.findtext("{*}description") if text is None else text.text) or ""
        if text is not None and text.get("texttype") == "text/plain":
            markup = escape(markup)
        if "qti" in kind or "basiclti" in kind:
            what = "quiz is taken" if "qti" in kind else "external tool is opened"
            markup += f"<p>This {what} in the course's learning platform.</p>"
        for attachment in root.iterfind(".//{*}attachment[@href]"):
            href = attachment.get("href", "")
            markup += f'<p><a href="{escape(href)}">{escape(posixpath.basename(unquote(href)))}</a></p>'
        return self._page(name, title or _text(root, "{*}title"), markup)

    def _file(self, name: str, title: str = "") -> _Material:
        if name not in self._materials:
            if name.lower().endswith(HTML_SUFFIXES):
                markup = self._html(name)
                stated = re.search(r"(?is)<title>(.{1,300}?)</title>", markup)
                self._materials[name] = self._page(
                    name, title or (tidy(parse(stated[1]).text_content()) if stated else ""), markup
                )
            elif self._archive and self._archive.members[name].compress_size > self._archive.room_bytes * 0.8:
                self._warn(
                    f'"{name}" exceeds the limit for unpacking. To have it, build from the unpacked folder.'
                )
                self._materials[name] = _Material()
            else:
                content = self._archive.read(name) if self._archive else self._source / name
                self._materials[name] = _Material(
                    self._site.add_file(name, content), excerpt=posixpath.basename(name)
                )
        return self._materials[name]

    def _page(self, name: str, title: str, markup: str) -> _Material:
        stem = posixpath.splitext(name)[0]
        page = self._site.add_page(
            stem, title or title_from_file(posixpath.basename(stem)), _with_formulas(markup)
        )
        whole = Unit("")
        absorb(owners(page.body, whole, {}))
        material = _Material(page.link(), page, whole.excerpt)
        self._unlinked.append((name, material))
        return material

    def _follow(self, name: str, material: _Material) -> None:
        page, unit = material.page, material.unit
        for element in (
            page.body.xpath(".//*[@href or @src][not(self::script or self::link)]") if page else ()
        ):
            attribute = "href" if element.get("href") is not None else "src"
            written = element.get(attribute).strip()
            if not page or re.match(r"[a-zA-Z][\w+.-]*:|//|#", written):
                continue
            address, _, anchor = written.partition("#")
            target = self._target(address.partition("?")[0], posixpath.dirname(name))
            if target and target.link:
                link = target.link if _WEB.match(target.link) else page.href(target.link)
                element.set(
                    attribute, link + (f"#{quote(anchor, safe='%=')}" if anchor and "#" not in link else "")
                )
                if unit and target.unit:
                    self._outline.references.append((unit, target.unit))
                elif (
                    unit
                    and attribute == "href"
                    and not target.page
                    and not link.lower().endswith(PICTURE_SUFFIXES)
                ):
                    unit.more_links.append(target.link)
            elif element.tag == "img":
                self._folder.miss_picture(
                    _FILE_BASE.sub("", unquote(address.partition("?")[0])), self._source
                )
                show_missing(element, address.partition("?")[0])
            else:
                del element.attrib[attribute]

    def _target(self, address: str, place: str) -> _Material | None:
        if reference := _COURSE_OBJECT.match(unquote(address)):
            key = reference[1]
            if key in self._units:
                unit = self._units[key]
                return _Material(
                    unit.link or next((each.link for each in unit.children if each.link), ""), unit=unit
                )
            resource = self._resources.get(key)
            name = (
                self._file_of(resource)
                if resource is not None
                else self._find(f"wiki_content/{key}.html", self._top)
            )
        else:
            relative = _FILE_BASE.sub("", address.replace("%24", "$"))
            places = (place, posixpath.join(self._top, "web_resources"), self._top)
            name = self._find(relative, *places) or self._find(relative.lstrip("./"), *places)
            resource = None
        if name is None or name in self._materials:
            return self._materials.get(name or "")
        withheld = any(
            self._file_of(self._resources[key]) == name for key in self._withheld & self._resources.keys()
        )
        if withheld or self._is_draft(name):
            return None
        return self._file(name) if resource is None else self._resource(resource, "")
