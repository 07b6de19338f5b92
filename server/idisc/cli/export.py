import math
import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from idisc.cli.options import PATH, load, reading
from idisc.cli.terminal import plain, tell, warn

if TYPE_CHECKING:
    from idisc.disc.colours import Theme
    from idisc.maps.loading import Options

_PICTURES = (".png", ".svg", ".gltf", ".glb", ".wrl")
_PACKAGES = (".html", ".zip")
_SIDES = range(200, 8193)


def _size(_context: click.Context, _parameter: click.Parameter, value: str | None) -> tuple[int, int] | None:
    if value is None:
        return None
    match = re.fullmatch(r"([0-9]{1,9})[xX×]([0-9]{1,9})", value)
    if not match or not all(int(side) in _SIDES for side in match.groups()):
        raise click.BadParameter(
            f"Give width and height from {_SIDES[0]} to {_SIDES[-1]} pixels, such as 1920x1080."
        )
    return int(match[1]), int(match[2])


def _finite(_context: click.Context, _parameter: click.Parameter, value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise click.BadParameter("Give a number of degrees, such as 90.")
    return value


@click.command()
@click.argument("path", metavar="MAP", type=PATH)
@click.option("-o", "--output", required=True, metavar="OUT", help="The file or folder to write.")
@click.option("--topic", "topics", multiple=True, metavar="ID", help="Select this topic. Repeatable.")
@click.option("--search", default="", metavar="PATTERN", help="Show the hits of this search.")
@click.option("--root", metavar="ID", help="Open this branch.")
@click.option("--by", metavar="ID", help="Arrange the disc by this, as the viewer's address spells it.")
@click.option("--lang", metavar="TAG", help="Show names in this language.")
@click.option(
    "--turn",
    type=float,
    callback=_finite,
    metavar="DEGREES",
    help="Turn the disc clockwise. Otherwise a selected topic faces the front.",
)
@click.option(
    "--size", callback=_size, metavar="WxH", help="For .png and .svg: pixels.  [default: 1920x1080]"
)
@click.option("--theme", type=click.Choice(["light", "dark"]), help="For pictures.  [default: light]")
@click.option("--title", metavar="TEXT", help='For pictures: in place of the map\'s title. "" gives none.')
@click.option("--no-score", is_flag=True, help="For .zip: tell the portal of completion, but of no score.")
@reading
def export(
    path: Path,
    output: str,
    topics: tuple[str, ...],
    search: str,
    root: str | None,
    by: str | None,
    lang: str | None,
    turn: float | None,
    size: tuple[int, int] | None,
    theme: "Theme | None",
    title: str | None,
    no_score: bool,
    options: "Options",
) -> None:
    """Write a picture of a map, or a viewer that needs no server.

    OUT's extension decides. A name serves wherever an ID is asked for.

    \b
    .png .svg        a labelled picture, for slides
    .gltf .glb .wrl  a 3D model
    .html            the viewer in one file
    a folder         the viewer and its material, for any web space
    .zip             a SCORM package
    """
    from idisc.export.view import View, identify

    out = Path(output)
    suffix = "" if output.endswith(("/", "\\")) or out.is_dir() else out.suffix.lower()
    if suffix not in ("", *_PICTURES, *_PACKAGES):
        raise click.BadParameter(
            f"i-Disc writes {', '.join(_PICTURES + _PACKAGES)} or a folder, but not {suffix}. "
            "For a folder with a dot in its name, end it with a slash.",
            param_hint="-o",
        )
    if no_score and suffix != ".zip":
        warn(["--no-score is for SCORM packages (.zip). No other export reports a score."])
    if suffix and not out.absolute().parent.is_dir():
        raise click.ClickException(f"{click.format_filename(out.parent)}: There is no such folder.")

    queries = load(path, options)
    warn(queries.warnings)
    presentation = queries.presentation(by, lang)
    if by and not presentation.by:
        offered = [each["id"] for each in queries.scene()["map"]["arrangements"]]
        if by not in offered:
            raise click.BadParameter(f"This map offers {', '.join(offered)}.", param_hint="--by")
    selected = tuple(dict.fromkeys(identify(queries, topic, presentation) for topic in topics))
    view = View(identify(queries, root, presentation) if root else None, selected, search, presentation, turn)

    try:
        if suffix in _PICTURES:
            import idisc.export.pictures as pictures

            warn(pictures.write(queries, out, view, size=size, theme=theme or "light", title=title))
        else:
            import idisc.export.offline as offline

            if size or theme or title is not None:
                warn(
                    ["--size, --theme and --title are for pictures. The viewer follows the reader's screen."]
                )
            if out.suffix and not suffix:
                # The writer would take it for a file's name.
                out.mkdir(exist_ok=True)
            warn(offline.write(queries, out, view.query(), score=not no_score))
    except OSError as error:
        raise click.ClickException(_cannot_write(out, error)) from None
    tell(f"Wrote {out}.")
    if suffix == ".zip" and not no_score:
        tell(
            "Its score is the share of topics that students mark as done themselves. Moodle makes that a "
            "grade by default. --no-score leaves it out."
        )


def _cannot_write(out: Path, error: OSError) -> str:
    """The error itself names no file if the disk is full, and otherwise mostly a hidden draft."""
    culprit = Path(error.filename or out)
    is_draft = any(part.endswith(".part") for part in culprit.parts)
    cause = "" if is_draft or culprit == out else f" ({culprit})"
    return plain(f"{out} cannot be written: {error.strerror or error}{cause}.")
