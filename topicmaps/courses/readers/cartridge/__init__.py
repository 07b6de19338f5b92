"""An IMS Common Cartridge, packed or unpacked, with what Canvas adds about its modules."""

import posixpath
import re
from html import unescape
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Nesting, Outline, Unit
from topicmaps.courses.pages.prose import parse
from topicmaps.courses.pages.site import HTML_SUFFIXES
from topicmaps.courses.readers.cartridge import hidden
from topicmaps.courses.readers.cartridge.material import Materials
from topicmaps.courses.readers.cartridge.resources import Resources
from topicmaps.courses.readers.portals.package import Package, Xml, open_package, text_of
from topicmaps.courses.readers.portals.pages import WEB
from topicmaps.courses.text import excerpt, title_from_file
from topicmaps.errors import TopicMapError


def read(source: Path, folder: Folder) -> Outline:
    with open_package(source, folder, "a Common Cartridge") as package:
        return _Cartridge(package).read()


def _title(element: Xml, path: str) -> str:
    """A title may have been escaped for HTML before it was for XML."""
    return re.sub(r"&(amp|lt|gt|quot|#0?39);", lambda entity: unescape(entity[0]), text_of(element, path))


class _Cartridge:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._resources = resources = Resources(package)
        modules = resources.settings("module_meta.xml")
        self._canvas = {each.get("identifier"): each for each in modules.iter("{*}module", "{*}item")}
        general = "{*}metadata//{*}general/{*}"
        self._outline = Outline(
            _title(resources.manifest, f"{general}title/*") or title_from_file(package.source.stem),
            excerpt(parse(text_of(resources.manifest, f"{general}description/*")).text_content()),
            language=text_of(resources.settings("course_settings.xml"), "{*}locale"),
        )
        self._materials = Materials(package, resources, self._outline)
        self._units: dict[str, Unit] = {}
        self._shown: set[Xml] = set()
        self._withheld: list[Xml] = []

    def read(self) -> Outline:
        outline, resources = self._outline, self._resources
        outline.units = self._items(resources.manifest.findall("{*}organizations/{*}organization/{*}item"))
        for item in (each for top in self._withheld for each in top.iter("{*}item")):
            resource = resources.by_id.get(item.get("identifierref"))
            if resource is not None and resource not in self._shown:
                resources.hide(resource, "its module or item is hidden")
        if not outline.units and not self._withheld:
            outline.units = self._loose_resources()
            self._package.warn(
                "The cartridge has no modules with items, so its pages are shown as they are stored."
            )
        if not outline.units:
            raise TopicMapError(
                "The cartridge has no published modules, items or pages.", str(self._package.source)
            )
        for identifier, module in self._canvas.items():
            for required in module.iterfind("{*}prerequisites/{*}prerequisite/{*}identifierref"):
                if identifier in self._units and required.text in self._units:
                    outline.prerequisites.append((self._units[identifier], self._units[required.text]))
        self._materials.publish(self._units)
        self._package.report_withheld()
        return outline

    def _items(self, items: list[Xml]) -> list[Unit]:
        units: list[Unit] = []
        nesting = Nesting(units)
        for item in items:
            identifier, title = item.get("identifier", ""), _title(item, "{*}title")
            resource = self._resources.by_id.get(item.get("identifierref"))
            canvas = self._canvas.get(identifier, self._canvas.get(item.get("identifierref")))
            reason = hidden.of_module(canvas) or hidden.by_role(item)
            if not reason and resource is not None:
                reason = self._resources.reason(resource)
            if self._package.withholds(title, reason):
                self._withheld.append(item)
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
                self._shown.add(resource)
                self._materials.give(unit, self._materials.of(resource, title))
            elif WEB.match(address := text_of(canvas, "{*}url")):
                unit.link = address
            elif item.get("identifierref") and canvas is None:
                self._package.warn(f'The item "{title}" refers to a resource that is not in the cartridge.')
            indent = text_of(canvas, "{*}indent")
            heads = text_of(canvas, "{*}content_type") == "ContextModuleSubHeader"
            nesting.add(unit, (int(indent) if indent.isdecimal() else 0) - (0.5 if heads else 0))
        return units

    def _loose_resources(self) -> list[Unit]:
        units = []
        for resource in self._resources.by_id.values():
            name = self._resources.file_of(resource)
            readable = re.match("imsdt|imswl|assignment", resource.get("type", ""))
            if (
                name
                and (readable or name.lower().endswith((*HTML_SUFFIXES, ".pdf")))
                and not self._package.withholds(posixpath.basename(name), self._resources.reason(resource))
            ):
                material = self._materials.of(resource, "")
                units.append(Unit(material.page.title if material.page else title_from_file(Path(name).stem)))
                self._materials.give(units[-1], material)
        return units
