"""Attached files. They lie in a hidden folder beside the edits, where no reader takes them for lectures."""

import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path

from idisc.edits.log import sync_folder
from idisc.errors import QueryError
from topicmaps import iris, psi
from topicmaps.courses.readers.registry import MATERIAL_SUFFIX
from topicmaps.courses.text import portable, tidy
from topicmaps.model import TopicMap

FOLDER = ".idisc-attachments"
PUBLISHED = f"attached{MATERIAL_SUFFIX}/"
"""Their folder in the material."""
_STEM_BYTES = 120


def store(edits_file: Path, name: str, chunks: Iterable[bytes]) -> str:
    """Gives what `attach` takes as its file. That follows from the content, so nothing is overwritten."""
    name = portable(tidy(name).replace("\\", "/").rpartition("/")[2].lstrip(". "))
    if not name:
        raise QueryError("Give the file's name, as ?name=notes.pdf.")
    name = Path(name).stem.encode()[:_STEM_BYTES].decode(errors="ignore") + Path(name).suffix[:16]
    folder, digest = edits_file.with_name(FOLDER), sha256()
    folder.mkdir(exist_ok=True)
    draft = folder / f".{secrets.token_hex(8)}.part"
    try:
        with draft.open("xb") as out:
            for chunk in chunks:
                digest.update(chunk)
                out.write(chunk)
            out.flush()
            os.fsync(out.fileno())
        file = f"{digest.hexdigest()[:16]}/{name}"
        (folder / file).parent.mkdir(exist_ok=True)
        draft.replace(folder / file)
    finally:
        draft.unlink(missing_ok=True)
    for each in (folder / file).parents[:3]:
        sync_folder(each)
    return file


def locate(edits_file: Path, file: str) -> Path | None:
    """An edits file may have come with somebody's course, so no symbolic link is followed."""
    path = edits_file.parent.resolve() / FOLDER / file
    return path if os.path.isfile(path) and path.resolve() == path else None  # noqa: PTH113 (it never raises)


def in_use(topic_map: TopicMap, attached: Mapping[str, str], edits_file: Path) -> dict[str, bytes | Path]:
    """Those that a topic still links to, by their paths in the material."""
    links = (each for topic in topic_map.topics for each in topic.occurrences) if attached else ()
    own = (each.value for each in links if each.datatype == psi.ANY_URI and PUBLISHED in each.value)
    paths = {iris.relative_path(topic_map.base, iri) for iri in own}
    return {
        path: found
        for path, file in attached.items()
        if path in paths and (found := locate(edits_file, file))
    }


def copy_attached(files: Mapping[str, bytes | Path], folder: Path) -> None:
    for path, content in files.items():
        if path.startswith(PUBLISHED) and isinstance(content, Path) and FOLDER in content.parts:
            (folder / path).parent.mkdir(exist_ok=True, parents=True)
            shutil.copyfile(content, folder / path)
