"""Sphinx: the documents that its toctrees list, from the root document down."""

import json
import os
import re
from contextlib import suppress
from pathlib import Path
from textwrap import dedent

from topicmaps.courses.contents.entries import Contents, Entry
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.conditions import only_holds
from topicmaps.courses.readers.restructuredtext import Listing, read_document, split_entry
from topicmaps.courses.readers.restructuredtext.project import Project, project_in
from topicmaps.courses.readers.restructuredtext.roles import GENERATED_PAGES
from topicmaps.errors import TopicMapError

_MYST_TOCTREE = re.compile(
    r"(?ms)^ *(?:(?P<fence>`{3,}|:{3,}|~{3,}) *\{toctree\}[^\n]*\n(?P<fenced>.*?)^ *(?P=fence)"
    r"|\.\. toctree:: *\n(?P<indented>(?:[ \t][^\n]*\n|\n)*))"
)


def find(directory: Path, folder: Folder) -> Contents | None:
    if not any((directory / name).is_file() for name in ("conf.py", "index.rst")):
        return None
    project = project_in(directory, folder)
    root = folder.find(project.root_candidates(project.top))
    if root is None:
        return None
    documents = _documents(project, folder)
    walk = _Walk(project, folder, documents, root)
    entries = walk.below(root)
    if not entries:
        return None
    # A lone caption, such as "Contents:", heads the whole course.
    while len(entries) == 1 and entries[0].path is None:
        entries = entries[0].children
    language = project.text("language").replace("_", "-")
    return Contents(project.top, entries, project.text("project"), language, front_page=root)


def _pattern(glob: str) -> re.Pattern[str]:
    """In Sphinx's patterns, only ** crosses folders."""
    signs = {"**": ".*", "*": "[^/]*", "?": "[^/]"}
    parts = re.findall(r"\*\*|\[!?[\w-]+\]|.", re.sub(r"\*{3,}", "**", glob))
    try:
        return re.compile(
            "".join(
                signs.get(part) or (part.replace("!", "^") if len(part) > 1 else re.escape(part))
                for part in parts
            )
        )
    except re.error:
        return re.compile(re.escape(glob))


def _documents(project: Project, folder: Folder) -> list[Path]:
    """Those that conf.py does not exclude. The others are hidden."""
    excluding = [
        _pattern(each.rstrip("/"))
        for each in project.texts("exclude_patterns") + project.texts("exclude_trees")
    ]
    including = [_pattern(each) for each in project.texts("include_patterns") or ["**"]]
    if "exclude_patterns" in project.doubtful and project.file:
        message = (
            "What exclude_patterns holds depends on how Sphinx is run. All that it plainly names is left out."
        )
        folder.warn(message, project.file)
    found = []
    for place, directories, names in os.walk(project.top):
        directories[:] = [
            name for name in directories if name[0] != "." and name not in ("_build", "node_modules")
        ]
        folder.watched[Path(place)] = None
        for path in (Path(place, name) for name in names if name.endswith(tuple(project.suffixes()))):
            relative = path.relative_to(project.top)
            spellings = [each.as_posix() for each in (relative, *relative.parents[:-1])]
            if not folder.holds(path) or folder.is_hidden(path):
                continue
            if any(pattern.fullmatch(each) for pattern in excluding for each in spellings) or not any(
                pattern.fullmatch(spellings[0]) for pattern in including
            ):
                folder.hide(path, "conf.py excludes it")
                project.excluded.add(path)
            if not folder.is_hidden(path):
                found.append(path)
    return sorted(found, key=lambda path: path.with_suffix("").as_posix())


class _Walk:
    def __init__(self, project: Project, folder: Folder, documents: list[Path], root: Path) -> None:
        self._project, self._folder, self._documents = project, folder, documents
        self.seen = {root}

    def below(self, path: Path) -> list[Entry]:
        found: list[Entry] = []
        listings = self._listings(path)
        captions = [listing.options.get("caption", "").strip("\"' :：") for listing in listings]
        # Captions that tell the lists apart head the site's sidebar, whatever section a list stands in.
        are_parts = len(set(filter(None, captions))) == len(listings)
        for listing, caption in zip(listings, captions, strict=True):
            siblings = found
            is_part = caption and len(listings) > 1 and (are_parts or not listing.sections)
            for title in [caption] if is_part else listing.sections:
                if not siblings or siblings[-1].path or siblings[-1].title != title:
                    siblings.append(Entry(None, title))
                siblings = siblings[-1].children
            listed = [each for entry in listing.entries for each in self._listed(entry, listing, path)]
            siblings += listed[::-1] if "reversed" in listing.options else listed
        for entry in _leaves(found):
            entry.children = self.below(entry.path) if entry.path else []
        return found

    def _listed(self, entry: str, listing: Listing, file: Path) -> list[Entry]:
        title, name = split_entry(entry)
        if not name or name in ("self", *GENERATED_PAGES) or re.match(r"\w+://|mailto:|\.\.( |$)|[%#]", name):
            return []
        wanted = Path(
            os.path.normpath((self._project.top if name[0] == "/" else file.parent) / name.lstrip("/"))
        )
        if "glob" in listing.options and re.search(r"[*?[]", name) and not title:
            pattern = _pattern(Path(os.path.relpath(wanted, self._project.top)).as_posix())
            names = {
                path: path.relative_to(self._project.top).with_suffix("").as_posix()
                for path in self._documents
            }
            paths = [path for path, each in names.items() if pattern.fullmatch(each)]
        else:
            candidates = [Path(f"{wanted}{ending}") for ending in (*self._project.suffixes(), "")]
            self._folder.declared.update(candidates)
            paths = [path] if (path := self._folder.find(candidates)) else []
            if not paths and not self._folder.hides(candidates):
                self._folder.warn(
                    f'"{name}" is in a toctree here but not in the course\'s folder, and is left out.', file
                )
        paths = [path for path in paths if path not in self.seen]
        self.seen.update(paths)
        return [Entry(path, title) for path in paths]

    def _listings(self, path: Path) -> list[Listing]:
        # A file that cannot be read is reported when its page is made.
        with suppress(TopicMapError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
            if path.suffix == ".ipynb":
                return _in_notebook(self._folder.text(path))
            if path.suffix in (".md", ".markdown", ".myst"):
                return _in_markdown(self._folder.text(path))
            return read_document(path, self._folder).listings
        return []


def _leaves(entries: list[Entry]) -> list[Entry]:
    return [leaf for entry in entries for leaf in ([entry] if entry.path else _leaves(entry.children))]


def _in_markdown(text: str) -> list[Listing]:
    text = re.sub(r"(?s)<!--.*?-->", "", text)
    for block in re.finditer(r"(?ms)^(`{4,}|:{4,}) *(?:\{only\} *([^\n]*)|md|markdown|text)?\n.*?^\1", text):
        if not only_holds(block[2] or ""):
            text = text.replace(block[0], "")
    listings = []
    for match in _MYST_TOCTREE.finditer(text):
        body = dedent(match["fenced"] or match["indented"] or "")
        head = re.match(r"(?s)\s*---\n.*?---\n|(\s*:[\w-]+:[^\n]*\n)*", body)
        end = head.end() if head else 0
        options = dict(re.findall(r"(?m)^ *:?([\w-]+): *(.*)$", body[:end]))
        listings.append(Listing(body[end:].split("\n"), options, []))
    return listings


def _in_notebook(text: str) -> list[Listing]:
    """nbsphinx makes a toctree of the links in a cell that is marked as one."""
    listings = []
    for cell in json.loads(text)["cells"] if "toctree" in text or "nbsphinx-gallery" in text else ():
        written, marks = "".join(cell.get("source", "")), cell.get("metadata", {})
        if {"nbsphinx-toctree", "nbsphinx-gallery"}.intersection([*marks, *marks.get("tags", ())]):
            links = re.findall(r"\[([^\]]*)\]\(([^)]+)\)", written)
            listings.append(Listing([f"{title} <{name}>" for title, name in links], {}, []))
        elif cell.get("cell_type") != "code":
            listings += _in_markdown(written + "\n")
    return listings
