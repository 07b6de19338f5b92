"""The viewer with a map packed beside it: one HTML file, a folder for a static host, or a SCORM package."""

from pathlib import Path

from idisc.errors import QueryError
from idisc.export.offline import folder, scorm, single_file, static_site
from idisc.queries import MapQueries


def write(queries: MapQueries, out: Path, view: str = "", *, score: bool = True) -> list[str]:
    """Export by `out`'s extension, starting with the query string `view`. Returns warnings for the author.

    What is at `out` is replaced only by a complete export, and the same input gives the same bytes.
    `score` is whether a SCORM package reports one.
    """
    sources = [*queries.files, *map(queries.material, queries.materials())]
    if out.is_file() and any(_is_same(out, each) for each in sources if isinstance(each, Path)):
        raise QueryError(f"{out} is part of the map that is being exported. Choose another name.")

    suffix = "" if out.is_dir() else out.suffix.lower()
    if suffix == ".html":
        return single_file.write(queries, out, view)
    if suffix == ".zip":
        files, warnings = static_site.build(queries, view, scorm=True, score=score)
        scorm.write(files, out, queries.name, queries.summary()["title"])
    else:
        folder.check(out)
        files, warnings = static_site.build(queries, view, scorm=False)
        folder.write(files, out)
    return warnings


def _is_same(one: Path, other: Path) -> bool:
    return other.is_file() and one.samefile(other)
