"""PDF and PowerPoint: one file, or a folder with a file for each lecture."""

from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Outline, Unit
from topicmaps.courses.pages.site import Site
from topicmaps.courses.readers.registry import DOCUMENT_SUFFIXES, entries, remedy_for
from topicmaps.courses.text import title_from_file
from topicmaps.errors import TopicMapError


def read(source: Path, folder: Folder) -> Outline:
    outline, site = Outline(title_from_file(source.name if source.is_dir() else source.stem)), Site()
    if source.is_dir():
        outline.units = _lectures(source, folder, site, outline)
        if not outline.units:
            reasons = " ".join(
                f"{Path(each.file or '').name}: {each.message}" for each in folder.warnings[:1]
            )
            raise TopicMapError(f"None of the documents here can be read. {reasons}", str(source))
    else:
        whole = _document(source, folder, site, outline)
        outline.title, outline.excerpt, outline.link = whole.title, whole.excerpt, whole.link
        outline.units = whole.children or [whole]
    site.publish(outline)
    return outline


def _document(path: Path, folder: Folder, site: Site, outline: Outline) -> Unit:
    if path.suffix.lower() == ".pdf":
        from topicmaps.courses.readers.pdf.document import read_pdf

        return read_pdf(path, folder, site, outline)
    from topicmaps.courses.readers.powerpoint import read_slides

    return read_slides(path, folder, site, outline)


def _lectures(directory: Path, folder: Folder, site: Site, outline: Outline) -> list[Unit]:
    folder.watched[directory] = None
    paths = [path for path in entries(directory) if folder.holds(path)]
    units: dict[Path, Unit] = {}
    for path in paths:
        exported = path.suffix.lower() == ".pptx" and path.with_suffix(".pdf") in paths
        if path.is_dir() and (children := _lectures(path, folder, site, outline)):
            units[path] = Unit(title_from_file(path.name), children=children, grouping=True)
        elif path.is_file() and path.suffix.lower() in DOCUMENT_SUFFIXES and not exported:
            try:
                units[path] = _document(path, folder, site, outline)
            except TopicMapError as error:
                folder.warnings.append(error.problem)
        elif path.is_file() and (remedy := remedy_for(path)):
            converted = any(path.with_suffix(suffix) in paths for suffix in DOCUMENT_SUFFIXES)
            if not converted and path.suffix.lower() not in (".zip", ".txt"):
                folder.warn(f"This is left out. {remedy}", path)
    # Every deck may carry the course's name as its title.
    titles = [unit.title for unit in units.values()]
    for path, unit in units.items():
        if titles.count(unit.title) > 1 and path.is_file():
            unit.title = title_from_file(path.stem)
    return list(units.values())
