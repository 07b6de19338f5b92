"""The unit of each kind of activity. Only the fields named here are read, and none holds users' data."""

import posixpath
from dataclasses import dataclass
from html import escape
from urllib.parse import quote

from topicmaps.courses.outline import Evidence, Mention, Nesting, Outline, Unit
from topicmaps.courses.pages.prose import parse
from topicmaps.courses.pages.site import PICTURE_SUFFIXES, Page
from topicmaps.courses.readers.moodle import hidden
from topicmaps.courses.readers.moodle.files import Area, Files
from topicmaps.courses.readers.moodle.pages import Pages, stem_for
from topicmaps.courses.readers.moodle.text import Texts, field, number
from topicmaps.courses.readers.portals.package import Package, Xml
from topicmaps.courses.readers.portals.pages import WEB, body_of
from topicmaps.courses.text import fold, tidy, title_from_file

_FILLER_CHARACTERS = 30
_CONTENT_PAGE = 20
"""The type of a lesson's page that is neither a question nor a mark in its flow."""


@dataclass
class Activity:
    module: str
    """The id by which sections and links name it."""
    kind: str
    context: str
    fields: Xml
    indent: int

    def area(self, name: str, item: str = "0") -> Area:
        return Area(self.context, f"mod_{self.kind}", name, item)


class Activities:
    def __init__(self, package: Package, files: Files, texts: Texts, pages: Pages, outline: Outline) -> None:
        self._package, self._files, self._texts, self._pages = package, files, texts, pages
        self._outline = outline

    def unit(self, activity: Activity, place: str) -> Unit:
        unit = Unit(self._texts.title(activity.fields) or activity.kind.capitalize())
        self._pages.units["module", activity.module] = unit
        self._pages.units[activity.kind, activity.fields.get("id", "")] = unit
        readers = {
            "page": self._page,
            "book": self._book,
            "lesson": self._lesson,
            "resource": self._resource,
            "folder": self._folder,
            "url": self._url,
            "glossary": self._glossary,
            "assign": self._assignment,
        }
        readers.get(activity.kind, self._elsewhere)(activity, unit, stem_for(place, unit.title))
        return unit

    def _introduction(self, activity: Activity) -> tuple[str, Area]:
        return self._texts.markup(activity.fields, "intro"), activity.area("intro")

    def _show(self, unit: Unit, stem: str, *texts: tuple[str, Area]) -> Page:
        page = self._pages.start(unit, stem)
        self._pages.absorb(unit, *(self._pages.write(unit, page, *text) for text in texts if text[0].strip()))
        return page

    def _summarise(self, activity: Activity, unit: Unit) -> None:
        """For a unit that opens something else than its introduction."""
        self._pages.absorb(unit, body_of(self._introduction(activity)[0]))
        unit.prose = [paragraph._replace(anchor="") for paragraph in unit.prose]

    def _page(self, activity: Activity, unit: Unit, stem: str) -> None:
        texts = [(self._texts.markup(activity.fields, "content"), activity.area("content"))]
        # The description is on the page only if this option says so.
        printed = '"printintro";s:1:"1"' in (options := field(activity.fields, "displayoptions"))
        if printed or '"printintro";i:1' in options or not texts[0][0].strip():
            texts.insert(0, self._introduction(activity))
        self._show(unit, stem, *texts)

    def _book(self, activity: Activity, unit: Unit, stem: str) -> None:
        chapters, under_hidden = [], False
        for chapter in sorted(
            activity.fields.iterfind("chapters/chapter"), key=lambda each: number(each, "pagenum")
        ):
            inner = number(chapter, "subchapter")
            reason = "it is hidden" if number(chapter, "hidden") or (inner and under_hidden) else None
            withheld = self._package.withholds(self._texts.title(chapter, "title"), reason)
            under_hidden = under_hidden if inner else withheld
            if not withheld:
                chapters.append((chapter, inner))
        self._parts(activity, unit, stem, chapters, "content", "chapter")

    def _lesson(self, activity: Activity, unit: Unit, stem: str) -> None:
        by_id = {each.get("id"): each for each in activity.fields.iterfind("pages/page")}
        ordered = []
        key = next((key for key, each in by_id.items() if not number(each, "prevpageid")), None)
        while key in by_id:
            ordered.append(by_id.pop(key))
            key = field(ordered[-1], "nextpageid")
        pages = [(each, 0) for each in (*ordered, *by_id.values()) if number(each, "qtype") == _CONTENT_PAGE]
        if len(pages) < len(ordered) + len(by_id):
            self._package.leave_out(
                f"The questions of {unit.title}", "questions and answers are not published"
            )
        self._parts(activity, unit, stem, pages, "contents", "page_contents")

    def _parts(
        self, activity: Activity, unit: Unit, stem: str, parts: list[tuple[Xml, int]], text: str, area: str
    ) -> None:
        """A book's chapters or a lesson's pages, each with its level."""
        if not parts:
            return self._elsewhere(activity, unit, stem)
        nesting = Nesting(unit.children)
        markup, place = self._introduction(activity)
        # Moodle used to demand a description, so many are a mere word or the title again.
        words = fold(parse(markup).text_content())
        says_something = "<img" in markup or (len(words) > _FILLER_CHARACTERS and words != fold(unit.title))
        opening = [(markup, place)] * says_something
        for part, level in parts:
            own = unit if len(parts) == 1 else Unit(self._texts.title(part, "title") or "Untitled")
            self._pages.units[f"part of {activity.module}", part.get("id", "")] = own
            content = (self._texts.markup(part, text), activity.area(area, part.get("id", "")))
            if own is unit:
                self._show(unit, stem, *opening, content)
            else:
                self._show(own, stem_for(stem, own.title), content)
                nesting.add(own, level)
        if unit.children and opening:
            self._show(unit, stem, *opening)
        return None

    def _resource(self, activity: Activity, unit: Unit, stem: str) -> None:
        area = activity.area("content")
        self._pages.open(area, stem)
        self._summarise(activity, unit)
        if main := max(self._files.of(area), key=lambda file: file.is_main, default=None):
            unit.link = self._pages.file(area, main, unit)
            unit.excerpt = unit.excerpt or posixpath.basename(main.path)

    def _folder(self, activity: Activity, unit: Unit, stem: str) -> None:
        area = activity.area("content")
        self._pages.open(area, stem)
        page = self._show(unit, stem, self._introduction(activity))
        folders, listed = {"": unit}, []
        for file in self._files.of(area):
            place, name = posixpath.split(file.path)
            child = Unit(title_from_file(posixpath.splitext(name)[0]), excerpt=name)
            child.link = self._pages.file(area, file, child)
            if child.link:
                listed.append(file.path)
            if child.link and not name.lower().endswith(PICTURE_SUFFIXES):
                _subfolder(folders, place).children.append(child)
        self._pages.write(unit, page, _list(listed, "listed"), area)

    def _url(self, activity: Activity, unit: Unit, stem: str) -> None:
        self._summarise(activity, unit)
        address = tidy(field(activity.fields, "externalurl"))
        self._pages.lead(unit, quote(address, safe="%/:?#[]@!$&'()*+,;=~"))
        if WEB.match(address):
            unit.excerpt = unit.excerpt or f"A link to {address.split('/')[2]}."

    def _glossary(self, activity: Activity, unit: Unit, stem: str) -> None:
        page = self._show(unit, stem, self._introduction(activity))
        entries = activity.fields.findall("entries/entry")
        own = [each for each in entries if number(each, "teacherentry") and field(each, "approved") != "0"]
        if len(own) < len(entries):
            self._package.leave_out(f"Students' entries in {unit.title}", "they are users' data")
        elif not entries:
            self._package.leave_out(f"The entries of {unit.title}", "a backup has them only with users' data")
        unit.glossary = True
        for entry in sorted(own, key=lambda each: fold(self._texts.title(each, "concept"))):
            name, key = self._texts.title(entry, "concept"), entry.get("id", "")
            page.body.extend(parse(f'<h2 id="entry-{escape(key)}">{escape(name)}</h2>'))
            said = self._pages.units["entry", key] = Unit(name, link=page.link(f"entry-{key}"))
            definition = self._texts.markup(entry, "definition")
            self._pages.absorb(said, self._pages.write(unit, page, definition, activity.area("entry", key)))
            self._attach(unit, page, activity.area("attachment", key))
            aliases = [self._texts.title(each, "alias_text") for each in entry.iterfind("aliases/alias")]
            unit.prose += said.prose
            self._outline.mentions.append(
                Mention(name, unit, Evidence.GLOSSARY, said.link, said.excerpt, aliases)
            )
        if not own:
            _add_notice(page)

    def _assignment(self, activity: Activity, unit: Unit, stem: str) -> None:
        fields = activity.fields
        if hidden.is_ahead(fields, "allowsubmissionsfromdate") and not number(
            fields, "alwaysshowdescription"
        ):
            self._package.leave_out(
                f"The description of {unit.title}", "it is hidden until the assignment opens"
            )
            page = self._show(unit, stem)
        else:
            page = self._show(unit, stem, self._introduction(activity))
            if not number(fields, "submissionattachments"):
                self._attach(unit, page, activity.area("introattachment"))
        _add_notice(page)

    def _attach(self, unit: Unit, page: Page, area: Area) -> None:
        if files := self._files.of(area):
            self._pages.write(unit, page, _list([file.path for file in files], "attached"), area)

    def _elsewhere(self, activity: Activity, unit: Unit, stem: str) -> None:
        """A quiz, a forum and whatever else needs Moodle to work."""
        _add_notice(self._show(unit, stem, self._introduction(activity)))


def _add_notice(page: Page) -> None:
    page.body.extend(parse('<p lang="en"><em>Take part in this in the course\'s Moodle.</em></p>'))


def _list(paths: list[str], kind: str) -> str:
    items = (
        f'<li><a class="{kind}" href="@@PLUGINFILE@@/{quote(path)}">{escape(path)}</a></li>' for path in paths
    )
    return f"<ul>{''.join(items)}</ul>"


def _subfolder(folders: dict[str, Unit], place: str) -> Unit:
    if place not in folders:
        above, name = posixpath.split(place)
        folders[place] = Unit(title_from_file(name))
        _subfolder(folders, above).children.append(folders[place])
    return folders[place]
