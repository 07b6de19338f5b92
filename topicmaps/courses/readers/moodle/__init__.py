"""A Moodle backup, packed or unpacked: the course as a student who has just enrolled sees it."""

import posixpath
from html import escape
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Nesting, Outline, Unit
from topicmaps.courses.pages.prose import HEADINGS
from topicmaps.courses.readers.moodle import hidden
from topicmaps.courses.readers.moodle.activities import Activities, Activity
from topicmaps.courses.readers.moodle.files import Area, Files
from topicmaps.courses.readers.moodle.pages import Pages, stem_for
from topicmaps.courses.readers.moodle.text import Texts, field, number
from topicmaps.courses.readers.portals.package import Package, Xml, open_package
from topicmaps.courses.readers.portals.pages import body_of
from topicmaps.courses.text import tidy, title_from_file
from topicmaps.errors import TopicMapError

_HEADING_CHARACTERS = 80


def read(source: Path, folder: Folder) -> Outline:
    with open_package(source, folder, "a Moodle backup") as package:
        return _Backup(package).read()


class _Backup:
    def __init__(self, package: Package) -> None:
        self._package = package
        name = package.top("moodle_backup.xml", "Make the backup with Moodle 2 or later.")
        self._top, backup = posixpath.dirname(name), package.xml(name)
        self._course = self._part("course", "course.xml")
        self._context = field(backup, "information/original_course_contextid")
        self._texts = texts = Texts(field(self._course, "lang"))
        title = texts.title(self._course, "fullname") or texts.title(
            backup, "information/original_course_fullname"
        )
        self._outline = Outline(title or title_from_file(package.source.stem))
        files = Files(package, self._top)
        course = (field(backup, "information/original_course_id"), self._context)
        self._pages = Pages(
            package, files, self._outline, field(backup, "information/original_wwwroot"), course
        )
        self._activities = Activities(package, files, texts, self._pages, self._outline)
        contents = "information/contents"
        self._listed = {
            field(each, "moduleid"): each for each in backup.iterfind(f"{contents}/activities/activity")
        }
        self._sections: dict[Xml, str] = {}
        """Each with its id."""
        for each in backup.iterfind(f"{contents}/sections/section"):
            section = self._needed(each, "section.xml")
            if section is not None:
                self._sections[section] = field(each, "sectionid")
        self._has_sections = backup.find(f"{contents}/sections/section") is not None

    def read(self) -> Outline:
        outline, whole = self._outline, Unit(self._outline.title)
        self._pages.absorb(whole, body_of(self._texts.markup(self._course, "summary")))
        outline.excerpt = whole.excerpt
        if self._has_sections:
            outline.units = self._sections_under(0, "")
        else:
            # The backup of a single activity.
            self._fill(whole, list(self._listed), "", None)
            outline.units = whole.children
        if not outline.units:
            message = "The backup has no section or activity that students can see. Show some in Moodle."
            raise TopicMapError(message, str(self._package.source))
        outline.language = self._texts.language
        self._pages.publish()
        self._package.report_withheld()
        return outline

    def _part(self, directory: str, name: str) -> Xml | None:
        return self._package.optional_xml(posixpath.join(self._top, directory, name))

    def _needed(self, listed: Xml, name: str) -> Xml | None:
        directory = field(listed, "directory")
        if posixpath.join(self._top, directory, name) not in self._package.names:
            self._package.warn(
                f'"{directory}/{name}" is not in the backup, and is left out. Make the backup again.'
            )
        return self._part(directory, name)

    def _sections_under(self, parent: int, place: str) -> list[Unit]:
        """Some course formats nest sections by an option that holds the parent's number."""
        found = [
            each for each in self._sections if not field(each, "component") and self._parent(each) == parent
        ]
        units = (
            self._section(each, place) for each in sorted(found, key=lambda each: number(each, "number"))
        )
        return [unit for unit in units if unit]

    def _parent(self, section: Xml) -> int:
        return number(self._option(section, "parent"), "value")

    def _option(self, section: Xml, name: str) -> Xml | None:
        wanted = (field(self._course, "format"), name)
        options = section.iterfind("course_format_options")
        return next(
            (each for each in options if (field(each, "format"), field(each, "name")) == wanted), None
        )

    def _section(self, section: Xml, place: str, title: str = "") -> Unit | None:
        key, at = self._sections.pop(section), number(section, "number")
        named = self._texts.title(section) or title
        word = "Week" if field(self._course, "format") == "weeks" else "Section"
        unit = Unit(named or (f"{word} {at}" if at else "General"))
        reason = hidden.of_settings(section)
        if not field(section, "component") and 0 < number(self._course, "numsections") < at:
            reason = "it lies beyond the course's number of sections"
        modules = [each for each in field(section, "sequence").split(",") if each in self._listed]
        modules += [module for module, each in self._listed.items() if field(each, "sectionid") == key]
        summary = self._texts.markup(section, "summary")
        below = at and any(self._parent(each) == at for each in self._sections)
        if not (named or modules or below or summary.strip()) or self._package.withholds(unit.title, reason):
            return None
        stem = stem_for(place, unit.title)
        self._fill(
            unit, list(dict.fromkeys(modules)), stem, (summary, Area(self._context, "course", "section", key))
        )
        unit.children += self._sections_under(at, stem) if below else []
        self._pages.units["section", key] = self._pages.units["section number", str(at)] = unit
        return unit if named or unit.children or unit.link else None

    def _fill(self, unit: Unit, modules: list[str], stem: str, summary: tuple[str, Area] | None) -> None:
        """Gives a section its activities and, if it has text between them, a page like that in Moodle."""
        activities = list(filter(None, map(self._activity, modules)))
        nesting = Nesting(unit.children)
        texts = [(*summary, True)] if summary and _has_content(summary[0]) else []
        for at, activity in enumerate(activities):
            if activity.kind == "label":
                markup = self._texts.markup(activity.fields, "intro")
                texts += [(markup, activity.area("intro"), True)] * _has_content(markup)
                self._pages.units["module", activity.module] = unit
                heads = at + 1 < len(activities) and activities[at + 1].kind != "label"
                if heads and (heading := _heading(markup)):
                    nesting.add(Unit(heading), -1)
            elif child := self._child(activity, stem):
                nesting.add(child, activity.indent)
                address = f"$@MODULEVIEWBYID*{activity.module}@$"
                link = f'<p><a class="listed" href="{escape(address)}">{escape(child.title)}</a></p>'
                texts.append((link, activity.area("list"), False))
        if any(is_prose for _, _, is_prose in texts):
            page = self._pages.start(unit, stem or "course")
            parts = [
                (self._pages.write(unit, page, markup, area), is_prose) for markup, area, is_prose in texts
            ]
            self._pages.absorb(unit, *(part for part, is_prose in parts if is_prose))

    def _child(self, activity: Activity, place: str) -> Unit | None:
        if activity.kind != "subsection":
            return self._activities.unit(activity, place)
        for section in self._sections:
            if (field(section, "component"), field(section, "itemid")) == (
                "mod_subsection",
                activity.fields.get("id"),
            ):
                unit = self._section(section, place, self._texts.title(activity.fields))
                if unit:
                    self._pages.units["module", activity.module] = unit
                return unit
        return None

    def _activity(self, module: str) -> Activity | None:
        listed = self._listed[module]
        kind, title = field(listed, "modulename"), self._texts.title(listed, "title")
        settings = self._needed(listed, "module.xml")
        # A question bank is an activity that no student sees.
        if settings is None or kind == "qbank":
            return None
        reason = hidden.of_settings(settings) or hidden.of_roles(
            self._part(field(listed, "directory"), "roles.xml")
        )
        if self._package.withholds(title, reason):
            return None
        root = self._needed(listed, f"{kind}.xml")
        fields = None if root is None else next(root.iterchildren("*"), None)
        if root is None or fields is None:
            return None
        if kind == "lesson" and self._package.withholds(title, hidden.of_lesson(fields)):
            return None
        if kind == "forum" and field(fields, "type") == "news":
            self._package.leave_out(title, "announcements are users' posts")
            return None
        return Activity(module, kind, root.get("contextid", ""), fields, number(settings, "indent"))


def _has_content(markup: str) -> bool:
    body = body_of(markup)
    return bool(tidy(body.text_content()) or body.xpath(".//*[@src]"))


def _heading(markup: str) -> str:
    """The text of a label that is nothing but a heading, as teachers use them to divide a section."""
    body = body_of(markup)
    text = tidy(body.text_content())
    stressed = any(tidy(each.text_content()) == text for each in body.iter(*HEADINGS, "b", "strong"))
    return (
        text.rstrip(" :")
        if stressed and len(text) <= _HEADING_CHARACTERS and not text.endswith((".", "!"))
        else ""
    )
