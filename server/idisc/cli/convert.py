from pathlib import Path

import click

from idisc.cli.options import PATH, merge_from, require, strict
from idisc.cli.terminal import progress, tell, warn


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
    from topicmaps import courses

    require(source)
    if courses.is_source(source):
        message = "This is lecture material. Make a map of it with `idisc build`, and convert that."
        raise topicmaps.TopicMapError(message, str(source))
    with progress(source.name) as report:
        topic_map = topicmaps.read(source, strict, merge_from=merge_from, progress=report)
    warn(topic_map.warnings)
    # Writing keeps the meaning, but not the author's comments, layout and division into files.
    if out.exists() and any(each.exists() and out.samefile(each) for each in (source, *topic_map.files)):
        raise topicmaps.TopicMapError(
            "This is part of the map being converted. Choose another name.", str(out)
        )
    topicmaps.write(topic_map, out)
    tell(f"Wrote {out}.")
