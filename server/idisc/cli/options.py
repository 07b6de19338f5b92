"""The options that several commands share."""

import re
from collections.abc import Callable
from dataclasses import fields
from difflib import get_close_matches
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from idisc.cli.terminal import progress
from idisc.maps.options import Options

if TYPE_CHECKING:
    from idisc.queries import MapQueries

# Without `exists`: a missing file is bad input (status 1), not bad usage (status 2).
PATH = click.Path(path_type=Path, readable=False)


def web_address(_context: click.Context, _parameter: click.Parameter, value: str | None) -> str | None:
    if value is not None and not re.fullmatch(r"https?://[^\s/?#]+(/[^\s?#]*)?", value):
        raise click.BadParameter("Give a whole address, such as https://example.edu/course/.")
    return value and value.rstrip("/") + "/"


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
strict = click.option(
    "--strict", is_flag=True, help="Refuse whatever the standard forbids, instead of warning."
)
merge_from = click.option(
    "--merge-from",
    multiple=True,
    metavar="FOLDER",
    type=click.Path(path_type=Path, exists=True, file_okay=False),
    help="Let maps merge files from this folder too, not only from their own. Repeatable.",
)
base_url = click.option(
    "--base-url",
    metavar="URL",
    callback=web_address,
    help="For lecture material: link to the published site at this address.",
)


_COURSE_OPTIONS = (
    base_url,
    click.option(
        "--folder",
        metavar="FOLDER",
        type=click.Path(path_type=Path, exists=True, file_okay=False),
        help="The course's folder, where the main file lies deeper in it.",
    ),
    click.option(
        "--include",
        multiple=True,
        metavar="PATTERN",
        help="Read these files of a course, though they are hidden or not listed. Repeatable.",
    ),
    click.option(
        "--exclude", multiple=True, metavar="PATTERN", help="Leave these files of a course out. Repeatable."
    ),
    click.option("--encoding", metavar="NAME", help="The encoding of text that is not Unicode, such as gbk."),
    click.option(
        "--concepts",
        type=click.Choice(["auto", "marked"]),
        default="auto",
        help="Add concepts found in the text where few are marked (auto), or keep to the marked ones.",
    ),
)


def course_reading(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that say how a course is read. The command gets them as one `options` argument."""

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        keys = {field.name for field in fields(Options)} & arguments.keys()
        options = Options(**{key: arguments.pop(key) for key in keys})
        command(options=options, **arguments)

    decorated: Callable[..., None] = with_options
    for option in reversed(_COURSE_OPTIONS):
        decorated = option(decorated)
    return decorated


def reading(command: Callable[..., None]) -> Callable[..., None]:
    """As `course_reading`, with the options that say how any map is read."""
    hierarchy = click.option(
        "--hierarchy",
        multiple=True,
        metavar="TYPE[:PARENT_ROLE]",
        help="Take parents from this association type. Repeat it to chain several.",
    )
    requires = click.option(
        "--requires",
        metavar="TYPE[:ROLE]",
        help="Read this association type as a prerequisite. ROLE is that of the prerequisite.",
    )
    no_cache = click.option(
        "--no-cache", is_flag=True, help="Read everything anew, and keep nothing in the cache folder."
    )
    return hierarchy(requires(merge_from(course_reading(no_cache(command)))))


def require(path: Path) -> None:
    if path.exists():
        return
    if path.parts[0] in ("http:", "https:"):
        raise click.ClickException("i-Disc reads nothing from the web. Download the file, and give its path.")
    names = {each.name.lower(): each for each in path.parent.glob("[!.]*")}
    near = [name for name, each in names.items() if each.stem == path.name]
    near = near or get_close_matches(path.name.lower(), names, n=1, cutoff=0.8)
    hint = f" Is {click.format_filename(names[near[0]])} meant?" if near else ""
    raise click.ClickException(f"{click.format_filename(path)}: There is no such file or folder.{hint}")


def load(path: Path, options: Options) -> "MapQueries":
    from idisc.maps import loading

    require(path)
    with progress(path.name) as report:
        return loading.load(path, options, report)
