"""Building a course from its source."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal
from urllib.parse import quote

from topicmaps.courses.archive import unpack
from topicmaps.courses.concepts.terms import link_to_units
from topicmaps.courses.contents.generators import is_contents_file
from topicmaps.courses.encodings import check_encoding
from topicmaps.courses.folder import Folder, LeftOut
from topicmaps.courses.left_out import account_for_the_rest, left_out, warn_of_guesses
from topicmaps.courses.notes import loader
from topicmaps.courses.outline import Outline
from topicmaps.courses.readers.registry import MATERIAL_SUFFIX, files_below, package_of, remedy_for
from topicmaps.courses.sources import is_source, not_one_course, sole_package
from topicmaps.courses.text import slug
from topicmaps.courses.to_topic_map import to_topic_map
from topicmaps.errors import TopicMapError
from topicmaps.model import TopicMap


@dataclass(frozen=True)
class Course:
    topic_map: TopicMap
    files: Mapping[str, bytes | Path]
    """The material, by POSIX path relative to the folder of the map's base."""
    read: tuple[str, ...] = ()
    """The files that are on the disc, by POSIX path in the course's folder."""
    left_out: tuple[LeftOut, ...] = ()


def build(
    path: str | os.PathLike[str],
    *,
    base_url: str | None = None,
    folder: str | os.PathLike[str] | None = None,
    include: Iterable[str] = (),
    exclude: Iterable[str] = (),
    encoding: str | None = None,
    concepts: Literal["auto", "marked"] = "auto",
) -> Course:
    """Reads lecture material. With `base_url`, links lead to the site published there.

    `folder` is the course's folder, where the source lies deeper in it. `include` and `exclude` are patterns
    as in .gitignore, and `encoding` is that of text which is not Unicode.
    """
    return Build(
        path, base_url, concepts, root=folder, include=include, exclude=exclude, encoding=encoding
    ).course()


class Build:
    """A course that has been read."""

    def __init__(
        self, path: str | os.PathLike[str], base_url: str | None, concepts: str, **options: Any
    ) -> None:
        self._source = source = Path(path).resolve()
        self._base_url = base_url
        if base_url and not base_url.lower().startswith(("http://", "https://")):
            raise TopicMapError(f'The base URL "{base_url}" must start with https:// or http://.')
        self.outline, self._folder = outline, folder = read_outline(
            source, is_published=bool(base_url), **options
        )
        # Finding concepts imports libraries that telling a map from a course does not need.
        from topicmaps.courses.concepts.collect import collect

        loader.current().report(0.75)
        self._found = collect(
            outline,
            find=concepts == "auto",
            warn=lambda message: folder.warn(message, source, code="no-concepts"),
        )
        loader.current().report(0.95)
        if base_url and outline.on_site:
            link_to_units(self._found.terms.values())
        self._warnings, self._left_out = folder.problems(), tuple(left_out(folder))

        # Named after the course and not the output, so that the map's bytes depend on the input alone.
        self._material = f"{slug(outline.title)}{MATERIAL_SUFFIX}/"
        self._base = ((folder.root if folder.root.is_dir() else source.parent) / "course.xtm").as_uri()
        self._local = f"{self._base.rpartition('/')[0]}/{quote(self._material)}"
        self._has_files = not (base_url and outline.on_site)

    def _locate(self, link: str) -> str:
        if re.match(r"(?i)https?://|mailto:", link):
            return link
        if not self._base_url:
            return self._local + link
        site, on_site = self._base_url.rstrip("/"), self.outline.on_site
        if site.lower().endswith(".pdf") and self._source.suffix.lower() == ".pdf":
            return site + "".join(link.partition("#")[1:])
        return f"{site}/{on_site(link) if on_site else link}"

    def skeleton(self) -> dict[str, Any] | None:
        """After `course`: all that it takes to show a saved note without reading the others again."""
        material = {"material": self._material if self._has_files else ""}
        return self.outline.skeleton(self._locate) | material if self.outline.skeleton else None

    def course(self) -> Course:
        source, outline, folder = self._source, self.outline, self._folder
        files = outline.files if self._has_files else {}
        assets = [] if self._base_url else [self._local + quote(name) for name in files]
        topic_map = to_topic_map(outline, self._found, self._base, self._locate, assets)
        topic_map.warnings = list(self._warnings)
        topic_map.files = list(dict.fromkeys([source, *folder.watched]))
        return Course(
            topic_map,
            {self._material + name: content for name, content in sorted(files.items())},
            tuple(map(folder.name_of, folder.lectures)),
            self._left_out,
        )


def read_outline(
    path: str | os.PathLike[str], *, root: str | os.PathLike[str] | None = None, **options: Any
) -> tuple[Outline, Folder]:
    """`options` are those of `Folder`."""
    source = Path(path).resolve()
    _check(source, options.get("encoding"))
    if source.suffix.lower() == ".zip" and source.is_file() and not package_of(source):
        return _read_archive(source, options)
    top = Path(root).resolve() if root else source if source.is_dir() else source.parent
    if not (top.is_dir() and source.is_relative_to(top)):
        raise TopicMapError(f"The course's folder must hold {source.name}. Correct --folder.", str(top))
    try:
        with suppress(loader.Skimmed):
            return _read(source, folder := Folder(top, **options)), folder
        return _read(source, folder := Folder(top, **options)), folder
    except RecursionError:
        raise TopicMapError("The material is nested too deeply to be read.", str(source)) from None
    except OSError as error:
        raise TopicMapError(
            f"This cannot be read: {error.strerror}.", str(error.filename or source)
        ) from None


def _check(source: Path, encoding: str | None) -> None:
    if not source.exists():
        raise TopicMapError("There is no such file or folder.", str(source))
    check_encoding(encoding)
    if is_source(source):
        return
    if source.is_dir():
        raise not_one_course(source)
    remedy = (
        remedy_for(source) or "Give notes, slides, a book, a portal's export or a table, or a folder of them."
    )
    raise TopicMapError(f"No lecture material can be read here. {remedy}", str(source))


def _read(source: Path, folder: Folder) -> Outline:
    # These import the readers' libraries, which telling a map from a course does not need.
    from topicmaps.courses.contents.entries import Contents, Entry
    from topicmaps.courses.contents.find import find_contents
    from topicmaps.courses.hiding import obey_hiding
    from topicmaps.courses.notes.reader import read

    package = (sole_package(source) if source.is_dir() else None) or source
    if reader := package_of(package):
        if package.is_dir():
            folder.root = package
        else:
            obey_hiding(folder)
            folder.lectures[package] = None
        outline: Outline = reader.imported().read(package, folder)
        return outline
    obey_hiding(folder)
    if source.is_file() and not is_contents_file(source):
        folder.declared.add(source)
        outline = read(source, Contents(folder.root, [Entry(source)]), folder)
    else:
        directory = source if source.is_dir() else source.parent
        folder.watched[directory] = None
        outline = read(directory, find_contents(directory, folder), folder)
        account_for_the_rest(directory, folder)
    warn_of_guesses(folder)
    return outline


def _read_archive(source: Path, options: dict[str, Any]) -> tuple[Outline, Folder]:
    """As the folder that it would unpack to, whose files are then called ARCHIVE/NAME."""
    with TemporaryDirectory(prefix="idisc-") as scratch:
        outer = Folder(source.parent, encoding=options.get("encoding"))
        top = unpack(source, Path(scratch).resolve() / (source.stem.strip(". ") or "course"), outer)

        def renamed(file: str | None) -> str | None:
            return file and file.replace(str(top), str(source), 1)

        try:
            outline, folder = read_outline(top, **options)
        except TopicMapError as error:
            # Where nothing could be unpacked, the reason for that is the one to give.
            problem = outer.warnings[0] if outer.warnings and not any(files_below(top)) else error.problem
            raise TopicMapError(problem.message, renamed(problem.file), problem.line, problem.code) from None
        outline.files = {
            name: content.read_bytes() if isinstance(content, Path) else content
            for name, content in outline.files.items()
        }
        problems = [replace(each, file=renamed(each.file)) for each in folder.problems()]
        folder.restate([*outer.warnings, *problems])
        folder.watched.clear()
    return outline, folder
