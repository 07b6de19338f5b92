"""reStructuredText, alone or in a Sphinx project."""

import re
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes

from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.prose import Element, parse, plain
from topicmaps.courses.readers.restructuredtext import parser
from topicmaps.courses.readers.restructuredtext.context import Source, raw
from topicmaps.courses.readers.restructuredtext.directives import Toctree
from topicmaps.courses.readers.restructuredtext.project import project_in
from topicmaps.courses.readers.restructuredtext.roles import GENERATED_PAGES
from topicmaps.courses.readers.restructuredtext.writer import to_markup, with_dashes

_BRIEF_CHARS = 400
_GENERATED = re.compile(rf":ref:`([^`]*<)?({'|'.join(GENERATED_PAGES)})>?`")


@dataclass
class Listing:
    """A toctree."""

    entries: list[str]
    options: dict[str, str]
    sections: list[str]
    """The headings above it that only gather documents."""


@dataclass
class Document:
    front: dict[str, Any]
    body: Element
    listings: list[Listing]


def load(path: Path, folder: Folder) -> tuple[dict[str, Any], str, Element]:
    document = read_document(path, folder)
    del project_in(path.parent, folder).parsed[path]
    return document.front, "", document.body


def fragment(text: str, path: Path, folder: Folder) -> str:
    """The HTML of reStructuredText that stands in another kind of note."""
    source = Source(path, folder, project_in(path.parent, folder))
    return to_markup(_parse(text, source), source)


def read_document(path: Path, folder: Folder) -> Document:
    project = project_in(path.parent, folder)
    if path not in project.parsed:
        source = Source(path, folder, project, project.text("highlight_language") or "python")
        tree = _parse(folder.text(path), source)
        front = _take_fields(tree) | {"lang": project.text("language").replace("_", "-")}
        listings = _take_listings(tree, source)
        project.parsed[path] = Document(front, parse(to_markup(tree, source)), listings)
    document: Document = project.parsed[path]
    return document


def _parse(text: str, source: Source) -> nodes.document:
    project = source.project
    source.roles[""] = project.text("default_role")
    known = "".join(
        f"\n\n.. |{name}| replace:: {value}"
        for name in ("release", "version")
        if (value := project.text(name)) and f".. |{name}|" not in text
    )
    tree = parser.parse(
        text, source, before=project.text("rst_prolog"), after=project.text("rst_epilog") + known
    )
    for mark in list(tree.findall(nodes.comment)):
        following = mark.next_node(descend=False, ascend=True) if mark.get("hides_next") else None
        if following is not None:
            following.parent.remove(following)
    for section in list(tree.findall(nodes.section)):
        items = list(section.findall(nodes.paragraph))
        generated = [each for each in items if _GENERATED.fullmatch(each.rawsource.strip())]
        if generated and len(generated) >= len(items) - 1 and section.next_node(Toctree) is None:
            section.parent.remove(section)
    return tree


def _take_fields(tree: nodes.document) -> dict[str, Any]:
    """Fields before all else are the document's settings."""
    first = next(
        (each for each in tree.children if not isinstance(each, nodes.Invisible | nodes.system_message)), None
    )
    if not isinstance(first, nodes.field_list):
        return {}
    tree.remove(first)
    return {field.children[0].astext().lower(): field.children[1].astext() for field in first.children}


def _take_listings(tree: nodes.document, source: Source) -> list[Listing]:
    """A heading that has a toctree and little else becomes a part of the course, instead of a section."""
    is_root = source.path in source.project.root_candidates(source.project.top)
    title = tree.next_node(nodes.section)
    listings, parts = [], []
    for toctree in list(tree.findall(Toctree)):
        above = []
        holder = toctree.parent
        while holder is not None:
            if isinstance(holder, nodes.section) and holder is not title:
                brief = sum(len(each.astext()) for each in holder.findall(nodes.paragraph)) < _BRIEF_CHARS
                above += [holder] if is_root or brief else []
            holder = holder.parent
        parts += above
        listings.append(Listing(toctree["entries"], toctree["options"], [*map(_title_of, reversed(above))]))
        toctree.parent.replace(toctree, raw(_links(toctree, source)))
    for section in dict.fromkeys(parts):
        section.replace(section[0], nodes.rubric("", "", *section[0].children))
    return listings


def _title_of(section: nodes.section) -> str:
    texts = section.children[0].findall(nodes.Text)
    return plain(
        parse(
            "".join(
                each if isinstance(each.parent, nodes.raw) else escape(with_dashes(each.astext()))
                for each in texts
            )
        )
    )


def split_entry(entry: str) -> tuple[str, str]:
    """The title, if the toctree gives one, and the name."""
    explicit = re.fullmatch(r"(.+?)\s*<([^<]*)>", entry.strip())
    return (explicit[1], explicit[2]) if explicit else ("", entry.strip())


def _links(toctree: Toctree, source: Source) -> str:
    items = []
    for title, name in map(split_entry, [] if "hidden" in toctree["options"] else toctree["entries"]):
        if name and source.has_document(name):
            items.append(f'<li><a href="{quote(source.address(name))}">{escape(title)}</a></li>')
    return f"<ul>{''.join(items)}</ul>" if items else ""
