"""The viewer with a map packed beside it: one HTML file, a folder for a static host, or a SCORM package."""

from pathlib import Path

from idisc.atlas import Atlas
from idisc.errors import QueryError
from idisc.export.offline import folder, scorm, single, site


def write(atlas: Atlas, out: Path, view: str = "") -> list[str]:
    """Export by `out`'s extension, starting with the query string `view`. Returns warnings for the author.

    What is at `out` is replaced only by a complete export, and the same input gives the same bytes.
    """
    sources = [*atlas.files, *map(atlas.material, atlas.materials())]
    if out.is_file() and any(_is_same(out, each) for each in sources if isinstance(each, Path)):
        raise QueryError(f"{out} is part of the map that is being exported. Choose another name.")

    suffix = "" if out.is_dir() else out.suffix.lower()
    if suffix == ".html":
        return single.write(atlas, out, view)
    if suffix == ".zip":
        files, warnings = site.build(atlas, view, scorm=True)
        scorm.write(files, out, atlas.name, atlas.summary()["title"])
    else:
        folder.check(out)
        files, warnings = site.build(atlas, view, scorm=False)
        folder.write(files, out)
    return warnings


def _is_same(one: Path, other: Path) -> bool:
    return other.is_file() and one.samefile(other)
