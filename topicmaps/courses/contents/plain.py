"""A folder without a table of contents: each subfolder is a part, and each lecture a chapter."""

from collections.abc import Callable
from pathlib import Path

from topicmaps.courses.contents import names
from topicmaps.courses.contents.entries import Entry, index_of
from topicmaps.courses.contents.lectures import choose
from topicmaps.courses.contents.numerals import by_number
from topicmaps.courses.contents.obsidian import is_equipment
from topicmaps.courses.contents.order import by_front_matter, by_links, links_in, listings_in, page_with_menu
from topicmaps.courses.contents.repeats import (
    earlier_terms,
    is_built_site,
    is_filled_in,
    is_first_edition,
    is_made_from_readme,
    is_old_version,
    is_second_copy,
    is_translation,
    other_terms,
)
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import front_of
from topicmaps.courses.left_out import (
    COPY,
    EDITION,
    EQUIPMENT,
    GUESSED,
    HOUSEKEEPING,
    OTHER_TERM,
    OUTSIDE,
    SUPERSEDED,
    TRANSLATION,
    UNDERSCORE,
)
from topicmaps.courses.readers.registry import entries, files_below, kind_of, package_of
from topicmaps.courses.text import title_from_file

_LESSON_BYTES = 4000


class Plain:
    """Generators that publish a whole folder build on this, each with its own order."""

    def __init__(
        self, folder: Folder, top: Path, site_in: Callable[[Path], Entry | None] | None = None
    ) -> None:
        self.folder, self.top, self._site_in = folder, top, site_in
        self.places: dict[Entry, Path] = {}
        """The file or the folder that each entry stands for."""

    def below(self, directory: Path) -> list[Entry]:
        self.folder.watched[directory] = None
        paths = [path for path in entries(directory, underscored=True) if self._is_reachable(path)]
        index = self.index(directory)
        found = choose([path for path in paths if path.is_file() and self.takes(path)], self.folder, self.top)
        for entry in [each for each in found if each.path and _is_index(each.path, index)]:
            found.remove(entry)
            for path in filter(None, (entry.path, *entry.copies)):
                self.folder.leave_out(path, COPY)
        self.places |= {entry: entry.path for entry in found if entry.path}
        directories = self._in_one_language([path for path in paths if path.is_dir() and self._enters(path)])
        earlier = earlier_terms(directories)
        latest, others = other_terms(directories)
        others += earlier
        for path in directories:
            if path in others and not self._holds_included(path):
                self.folder.leave_out(path, OTHER_TERM)
                continue
            if part := (self._site_in and self._site_in(path)) or self.part(path):
                self.places[part] = part.directory = path
                is_edition = names.holds_a_language(path) and not part.path and not part.site
                is_edition |= (
                    path == latest
                    and bool(part.children)
                    and not part.site
                    and not self.folder.has_inclusions
                )
                if is_edition and part.path:
                    self.folder.leave_out(part.path, HOUSEKEEPING)
                found += part.children if is_edition else [part]
        self.places |= {entry: directory for entry in found if entry not in self.places}
        found.sort(
            key=lambda entry: by_number(place.name if (place := self.places[entry]).is_dir() else place.stem)
        )
        return self.arrange(found, directory)

    def takes(self, file: Path) -> bool:
        return True

    def index(self, directory: Path) -> Path | None:
        index = index_of(directory)
        return index if index and self.folder.holds(index) else None

    def arrange(self, found: list[Entry], directory: Path) -> list[Entry]:
        if not any(self.places[entry].name[:1].isdecimal() for entry in found):
            found.sort(key=lambda each: names.place_in_teaching(self.places[each]) if each.children else 0)
        found = by_front_matter(found)
        for listing in listings_in(directory) or page_with_menu(found):
            found = by_links(found, listing)
        return found

    def part(self, directory: Path) -> Entry | None:
        own = self.index(directory)
        if own and self.folder.is_hidden(own):
            if own.stem == "index":
                self.folder.hide(directory, "its index is hidden")
            own = None
        children = self.below(directory)
        if own and kind_of(own) == "html" and not choose([own], self.folder, self.top):
            own = None
        namesake = next((each for each in children if each.path and each.path.stem == directory.name), None)
        if (
            namesake
            and not own
            and namesake.path
            and kind_of(namesake.path) == "markdown"
            and not _is_deck(namesake.path)
        ):
            children.remove(namesake)
            own = namesake.path
        if not own and len(children) == 1 and _stands_for(children[0], directory):
            return children[0]
        is_about_code = any(map(names.holds_software, self._folders_to(directory))) or names.holds_figures(
            directory
        )
        if (
            own
            and own.stem.lower() == "readme"
            and not children
            and is_about_code
            and not self._is_lesson(directory)
        ):
            self.folder.leave_out(own, EQUIPMENT)
            return None
        if own or children:
            return Entry(own, "" if own else title_from_file(directory.name), children, is_listed=False)
        return None

    def _is_lesson(self, directory: Path) -> bool:
        """Whatever its name suggests, a folder is one if it has a number, or the README above lists it."""
        if directory.name[0].isdecimal() or self.folder.is_included(directory / "README.md"):
            return True
        index = index_of(directory.parent)
        links = links_in(index, listed_only=True) if index else []
        own = (link.removeprefix("./").partition("/") for link in links)
        return any(first == directory.name and (not rest or kind_of(Path(rest))) for first, _, rest in own)

    def _folders_to(self, directory: Path) -> list[Path]:
        return [each for each in (directory, *directory.parents) if self.top in each.parents]

    def _is_reachable(self, path: Path) -> bool:
        if path.is_symlink() and not self.folder.holds(path):
            if kind_of(path):
                self.folder.leave_out(path, OUTSIDE)
                self.folder.warn(
                    "This is a link that leads out of the course's folder, and is left out.", path
                )
            return False
        if is_second_copy(path) or is_old_version(path):
            self.folder.leave_out(path, EDITION)
            return self.folder.is_included(path)
        if _is_journal_paper(path):
            self.folder.leave_out(path, HOUSEKEEPING)
            return self.folder.is_included(path)
        if _is_reveals_own(path):
            self.folder.leave_out(path, EQUIPMENT)
            return self.folder.is_included(path)
        if is_equipment(path) or (path.stem.startswith("Untitled") and not path.stat().st_size):
            self.folder.hide(path, EQUIPMENT) if path.is_dir() else self.folder.leave_out(path, EQUIPMENT)
            return self.folder.is_included(path)
        return True

    def _holds_included(self, directory: Path) -> bool:
        folder = self.folder
        return folder.has_inclusions and any(
            map(folder.is_included, files_below(directory, underscored=True))
        )

    def _enters(self, directory: Path) -> bool:
        folder = self.folder
        if self._holds_included(directory):
            return True
        if is_filled_in(directory):
            folder.hide(directory, f"{GUESSED} solutions")
        if folder.is_hidden(directory):
            return False
        if directory.name.startswith("_") and not names.says_teaching(directory, directory.parent):
            reason = UNDERSCORE
        elif package_of(directory):
            reason = "it is a portal's export, which is a course by itself"
        elif is_built_site(directory):
            reason = COPY
        elif names.holds_translations(directory) or is_translation(directory):
            reason = TRANSLATION
        elif names.is_superseded(directory) or is_first_edition(directory):
            reason = SUPERSEDED
        elif (names.holds_tooling(directory) and not self._is_chapter(directory)) or (
            _is_library(directory) and directory.parent != self.top and not self._is_lesson(directory)
        ):
            reason = EQUIPMENT
        else:
            return True
        if any(map(kind_of, files_below(directory, underscored=True))):
            folder.leave_out(directory, reason)
        return False

    def _is_chapter(self, directory: Path) -> bool:
        """A course on the web may well have a chapter called "css" or "templates"."""
        if names.says_teaching(directory, directory.parent) or self._is_lesson(directory):
            return True
        own = [path for path in entries(directory) if path.is_file()]
        notes = [path for path in own if kind_of(path) in ("markdown", "notebook", "powerpoint")]
        is_package = any(path.name in ("package.json", "LICENSE", "theme.toml") for path in own)
        is_written_up = 2 * len(notes) >= len(own) or any(
            path.stat().st_size > _LESSON_BYTES for path in notes
        )
        return bool(notes) and is_written_up and not is_package

    def _in_one_language(self, directories: list[Path]) -> list[Path]:
        sizes = {
            path: sum(bool(kind_of(file)) for file in files_below(path))
            for path in directories
            if names.holds_a_language(path)
        }
        if sum(map(bool, sizes.values())) < 2:
            return directories
        most = max(sizes.values())
        wanted = [path for path in sizes if self.folder.is_included(path)] or [
            max(
                sizes,
                key=lambda path: (path.name.lower().startswith("en") and 2 * sizes[path] > most, sizes[path]),
            )
        ]
        for path in sizes.keys() - wanted:
            self.folder.leave_out(path, TRANSLATION)
        return [path for path in directories if path in wanted or path not in sizes]


def _is_index(path: Path, index: Path | None) -> bool:
    return index is not None and (path.stem == index.stem or is_made_from_readme(path, index))


def _is_reveals_own(path: Path) -> bool:
    """Courses are often written in a copy of reveal.js, beside its examples."""
    return path.name in ("demo.html", "test", "examples", "plugin") and any(
        (path.parent / place / "reveal.js").is_file() for place in ("js", "dist")
    )


def _is_library(directory: Path) -> bool:
    """Somebody's program, with its own licence and manual, that an example needs."""
    is_licensed = any(path.name.lower().startswith(("license", "copying")) for path in entries(directory))
    return is_licensed and names.builds_a_program(directory)


def _is_journal_paper(path: Path) -> bool:
    """Journals of open education and software want their article kept with the course."""
    return path.name.lower() == "paper.md" and "affiliations" in front_of(path)


def _is_deck(path: Path) -> bool:
    return "marp" in front_of(path)


def _stands_for(entry: Entry, directory: Path) -> bool:
    """A folder that holds one document and its figures is that document."""
    if entry.path is None or entry.children or entry.path.parent != directory:
        return False
    return kind_of(entry.path) in ("latex", "pretext") or (
        kind_of(entry.path) not in ("markdown", "pdf", "powerpoint") and entry.path.stem == directory.name
    )
