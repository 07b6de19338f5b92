"""A cartridge's resources: which files they have, and which of those students may not see."""

import posixpath
import re
from collections import defaultdict
from urllib.parse import unquote

from topicmaps.courses.pages.site import HTML_SUFFIXES
from topicmaps.courses.readers.cartridge import hidden
from topicmaps.courses.readers.portals.package import Package, Xml
from topicmaps.courses.text import fold

DESCRIPTOR_SUFFIXES = (".xml", ".qti")


class Resources:
    def __init__(self, package: Package) -> None:
        self._package = package
        manifest_name = package.top("imsmanifest.xml", "Export the course as a Common Cartridge.")
        self.top = posixpath.dirname(manifest_name)
        self.manifest = package.xml(manifest_name)
        self._names = {key(name): name for key in (_as_on_windows, fold) for name in package.names}
        self.by_id = {
            each.get("identifier"): each for each in self.manifest.iterfind("{*}resources/{*}resource")
        }
        self._holders: dict[str, list[Xml]] = defaultdict(list)
        for resource in self.by_id.values():
            for name in self.files_of(resource):
                self._holders[name].append(resource)
        self._reasons: dict[Xml, str | None] = {}
        self._by_item: dict[Xml, str] = {}
        settings = self.settings("files_meta.xml")
        self._files = {each.get("identifier"): each for each in settings.iter("{*}file")}
        self._folders = {
            fold(posixpath.join(self.top, "web_resources", each.get("path", "").strip("/"), "")): reason
            for each in settings.iter("{*}folder")
            if (reason := hidden.of_file(each))
        }

    def settings(self, file: str) -> Xml:
        """One of Canvas's. It says what is hidden, so a damaged one is not passed over."""
        name = self.find(f"course_settings/{file}", self.top)
        return self._package.xml(name) if name else self.manifest.makeelement("absent")

    def find(self, href: str, *places: str) -> str | None:
        spellings = (href, unquote(href), unquote(href).replace("+", " "))
        names = (
            posixpath.normpath(posixpath.join(place, each.replace("\\", "/")))
            for place in places
            for each in spellings
        )
        keys = (key(name) for name in names for key in (fold, _as_on_windows))
        return next((self._names[key] for key in keys if key in self._names), None)

    def file_of(self, resource: Xml) -> str | None:
        return self.find(next(iter(_hrefs(resource)), ""), self._base(resource))

    def files_of(self, resource: Xml) -> list[str]:
        found = (self.find(href, self._base(resource)) for href in _hrefs(resource))
        return list(dict.fromkeys(filter(None, found)))

    def _base(self, resource: Xml) -> str:
        return posixpath.join(self.top, resource.get("{http://www.w3.org/XML/1998/namespace}base", ""))

    def hide(self, resource: Xml, reason: str) -> None:
        """For a resource that only hidden items hold."""
        self._by_item[resource] = reason

    def reason(self, resource: Xml) -> str | None:
        """Why students cannot see a resource."""
        if resource not in self._reasons:
            settings = self._files.get(resource.get("identifier"))
            self._reasons[resource] = _strongest(
                hidden.by_role(resource),
                None if settings is None else hidden.of_file(settings),
                self._by_place_or_head(self.file_of(resource) or ""),
                *map(self._by_descriptor, self.descriptors(resource)),
            )
        return _strongest(self._reasons[resource], self._by_item.get(resource))

    def reason_for_file(self, name: str) -> str | None:
        """A file that a hidden resource merely shares with a published one is not hidden."""
        holders = self._holders.get(name, [])
        owners = [each for each in holders if self.file_of(each) == name]
        reasons = [self.reason(each) for each in owners or holders]
        return _strongest(self._by_place_or_head(name), *(reasons if all(reasons) else ()))

    def is_internal(self, name: str) -> bool:
        """Whether it describes the course to a portal, as a quiz with its answers does."""
        if name.removeprefix(self.top).lstrip("/").startswith(("course_settings/", "non_cc_assessments/")):
            return name.lower().endswith((*DESCRIPTOR_SUFFIXES, ".txt"))
        kinds = {each.get("type") for each in self._holders.get(name, ())}
        return name.lower().endswith(DESCRIPTOR_SUFFIXES) and "webcontent" not in kinds

    def descriptors(self, resource: Xml) -> list[str]:
        """Canvas puts the settings beside the resource's own file, or in a resource that it depends on."""
        needed = (self.by_id.get(each.get("identifierref")) for each in resource.iterfind("{*}dependency"))
        return [
            name
            for each in (resource, *needed)
            if each is not None and each.get("type") != "webcontent"
            for name in self.files_of(each)
            if name.lower().endswith(".xml")
        ]

    def _by_descriptor(self, name: str) -> str | None:
        root = self._package.optional_xml(name)
        return hidden.UNKNOWN if root is None else hidden.of_activity(root)

    def _by_place_or_head(self, name: str) -> str | None:
        return _strongest(
            *(reason for place, reason in self._folders.items() if fold(name).startswith(place)),
            hidden.of_page(self._package.read(name)) if name.lower().endswith(HTML_SUFFIXES) else None,
        )


def _as_on_windows(name: str) -> str:
    """Unpacking there replaces what a file's name may not hold."""
    return re.sub(r'[<>:"|?*]', "_", fold(name))


def _hrefs(resource: Xml) -> list[str]:
    hrefs = [resource.get("href"), *(file.get("href") for file in resource.iterfind("{*}file"))]
    return [href for href in hrefs if href]


def _strongest(*reasons: str | None) -> str | None:
    return min(filter(None, reasons), key=lambda reason: reason == hidden.LINK_ONLY, default=None)
