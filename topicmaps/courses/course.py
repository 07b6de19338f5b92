"""Building a course from its source, and saving it with its material."""

import os
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import topicmaps
from topicmaps.atomic import replacing
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import MATERIAL_SUFFIX, reader_for
from topicmaps.courses.text import slug
from topicmaps.courses.to_topic_map import to_topic_map
from topicmaps.errors import TopicMapError
from topicmaps.model import TopicMap


@dataclass(frozen=True)
class Course:
    topic_map: TopicMap
    files: Mapping[str, bytes | Path]
    """The material, by POSIX path relative to the folder of the map's base."""


def build(path: str | os.PathLike[str], *, base_url: str | None = None) -> Course:
    """Reads lecture material. With `base_url`, links lead to the site published there."""
    source = Path(path).resolve()
    read = reader_for(source)
    if base_url and not base_url.lower().startswith(("http://", "https://")):
        raise TopicMapError(f'The base URL "{base_url}" must start with https:// or http://.')
    folder = Folder(source if source.is_dir() else source.parent, is_published=bool(base_url))
    try:
        outline = read(source, folder)
    except RecursionError:
        raise TopicMapError("The material is nested too deeply to be read.", str(source)) from None

    # Named after the course and not the output, so that the map's bytes depend on the input alone.
    material_folder = slug(outline.title) + MATERIAL_SUFFIX
    base = (folder.root / "course.xtm").as_uri()
    local = f"{base.rpartition('/')[0]}/{quote(material_folder)}/"

    def locate(link: str) -> str:
        if re.match(r"(?i)https?://|mailto:", link):
            return link
        if not base_url:
            return local + link
        site = base_url.rstrip("/")
        if site.lower().endswith(".pdf") and source.suffix.lower() == ".pdf":
            return site + "".join(link.partition("#")[1:])
        return f"{site}/{outline.on_site(link) if outline.on_site else link}"

    files = {} if base_url and outline.on_site else outline.files
    topic_map = to_topic_map(
        outline, base, locate, [] if base_url else [local + quote(name) for name in files]
    )
    topic_map.warnings = folder.problems()
    topic_map.files = list(dict.fromkeys([source, *folder.watched]))
    return Course(
        topic_map, {f"{material_folder}/{name}": content for name, content in sorted(files.items())}
    )


def save(course: Course, out: str | os.PathLike[str]) -> None:
    """Writes the map to `out`, and its material to a folder beside it.

    The map comes last, so that it never refers to a file that is not there yet.
    """
    out = Path(out)
    if out.resolve() in course.topic_map.files or not out.name.lower().endswith((".xtm", ".xtm.gz")):
        raise TopicMapError("A course is saved as XTM. Choose a name that ends in .xtm.", str(out))
    if out.is_dir():
        raise TopicMapError("This is a folder. Give the name of a file.", str(out))
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        for name, content in course.files.items():
            target = out.parent / name
            target.parent.mkdir(parents=True, exist_ok=True)
            with replacing(target) as file:
                if isinstance(content, bytes):
                    file.write(content)
                else:
                    with content.open("rb") as original:
                        shutil.copyfileobj(original, file)
    except OSError as error:
        reason = "this is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror
        message = f"The course cannot be saved: {reason}. Choose another place."
        raise TopicMapError(message, str(error.filename or out)) from None
    topicmaps.write(course.topic_map, out)
