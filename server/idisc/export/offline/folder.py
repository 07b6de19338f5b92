"""Puts a site in a folder. Only files that an earlier export listed are ever replaced or removed."""

import json
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from idisc.errors import QueryError
from idisc.export.offline.static_site import ENTRANCE, Files

_LIST = "idisc-export.json"
_LIST_FORMAT = 1


def check(out: Path) -> set[str]:
    """The files of the export that is there. Refuses a place that holds something else."""
    if not out.exists():
        return set()
    if not out.is_dir():
        raise QueryError(f"{out} is a file. Choose another name for the folder.")
    # Hidden files are such as .git and .DS_Store, which an empty site may well have.
    if all(each.name.startswith(".") for each in out.iterdir()):
        return set()
    try:
        listed = json.loads((out / _LIST).read_bytes())
        return {path for path in listed["files"] if _is_plainly_inside(out, path)}
    except (FileNotFoundError, ValueError, LookupError, TypeError):
        raise QueryError(
            f"{out} is not empty and holds no earlier export. Choose a new or an empty folder."
        ) from None


def write(files: Files, out: Path) -> None:
    earlier = check(out)
    for path in files:
        if not _is_plainly_inside(out, path) or (path not in earlier and (out / path).exists()):
            raise QueryError(f"{out / path} is in the way, and no export wrote it. Move it, then try again.")

    fresh = not out.exists()
    out.mkdir(parents=True, exist_ok=True)
    try:
        with TemporaryDirectory(prefix=".", suffix=".part", dir=out) as name:
            _replace(files, earlier, out, Path(name))
    finally:
        if fresh and not any(out.iterdir()):
            out.rmdir()


def _replace(files: Files, earlier: set[str], out: Path, drafts: Path) -> None:
    # The page comes last: until then, the old one still finds all of its data.
    paths = sorted(files, key=lambda path: path == ENTRANCE)
    for number, path in enumerate(paths):
        if isinstance(content := files[path], Path):
            shutil.copyfile(content, drafts / str(number))
        else:
            (drafts / str(number)).write_bytes(content)

    def record(listed: set[str]) -> None:
        (drafts / _LIST).write_bytes(json.dumps({"format": _LIST_FORMAT, "files": sorted(listed)}).encode())
        (drafts / _LIST).replace(out / _LIST)

    # Should this be cut short, the next export knows the files of both.
    record(earlier | set(files))
    for number, path in enumerate(paths):
        (out / path).parent.mkdir(parents=True, exist_ok=True)
        (drafts / str(number)).replace(out / path)
    # Where the file system ignores case, an old name may be a new file's.
    by_case = {path.casefold(): out / path for path in files}
    for path in earlier - set(files):
        twin = by_case.get(path.casefold())
        with suppress(FileNotFoundError):
            if not (twin and twin.samefile(out / path)):
                (out / path).unlink()
        with suppress(OSError):
            for parent in Path(path).parents[:-1]:
                (out / parent).rmdir()
    record(set(files))


def _is_plainly_inside(out: Path, path: str) -> bool:
    """Not by way of `..` or of a symbolic link."""
    inside = out.resolve() / path
    return inside.is_relative_to(out.resolve()) and inside.resolve() == inside
