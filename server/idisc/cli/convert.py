from pathlib import Path
from typing import TYPE_CHECKING

import click

from idisc.cli.options import PATH, merge_from, require, strict
from idisc.cli.terminal import progress, tell, warn

if TYPE_CHECKING:
    from idisc.maps.editing import Files
    from topicmaps import TopicMap


@click.command()
@click.argument("source", metavar="IN", type=PATH)
@click.argument("out", metavar="OUT", type=PATH)
@strict
@merge_from
def convert(source: Path, out: Path, strict: bool, merge_from: tuple[Path, ...]) -> None:
    """Write a topic map in another format.

    The format follows OUT's extension: .xtm, .jtm, .cxtm or .graphml.
    """
    import topicmaps
    from idisc.maps.loading import Options, edited
    from topicmaps import courses

    require(source)
    if courses.is_source(source):
        message = "This is lecture material. Make a map of it with `idisc build`, and convert that."
        raise topicmaps.TopicMapError(message, str(source))
    with progress(source.name) as report:
        topic_map = topicmaps.read(source, strict, merge_from=merge_from, progress=report)
    topic_map, files = edited(source, Options(), topic_map)
    warn(topic_map.warnings)
    # Writing keeps the meaning, but not the author's comments, layout and division into files.
    if out.exists() and any(each.exists() and out.samefile(each) for each in (source, *topic_map.files)):
        raise topicmaps.TopicMapError(
            "This is part of the map being converted. Choose another name.", str(out)
        )
    write_map(topic_map, files, out)
    tell(f"Wrote {out}.")


def write_map(topic_map: "TopicMap", files: "Files", out: Path) -> None:
    """With the files that were attached in the editor, which lie nowhere that the map could link to."""
    import topicmaps
    from idisc.edits.material.stored import copy_attached

    try:
        copy_attached(files or {}, out.parent)
    except OSError as error:
        raise topicmaps.TopicMapError(
            f"The attached files cannot be written: {error.strerror}.", str(out)
        ) from None
    topicmaps.write(topic_map, out)
