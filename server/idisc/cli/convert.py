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

    require(source)
    with progress(source.name) as report:
        topic_map = topicmaps.read(source, strict, merge_from=merge_from, progress=report)
    warn(topic_map.warnings)
    topicmaps.write(topic_map, out)
    tell(f"Wrote {out}.")
