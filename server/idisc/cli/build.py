import shlex
from pathlib import Path

import click

from idisc.cli.options import PATH, base_url, require
from idisc.cli.terminal import tell, warn


@click.command()
@click.argument("source", type=PATH)
@click.option("-o", "--output", "out", metavar="OUT.xtm", type=PATH, required=True, help="The map to write.")
@base_url
def build(source: Path, out: Path, base_url: str | None) -> None:
    """Make a topic map from lecture material.

    SOURCE is Markdown (a file or a folder), LaTeX, PDF, PowerPoint, a Common Cartridge or a table.
    The pages that the topics lead to are written beside the map.
    """
    from topicmaps import courses

    require(source)
    course = courses.build(source, base_url=base_url)
    warn(course.topic_map.warnings)
    courses.save(course, out)
    tell(f"Wrote {out}. See it with: idisc serve {shlex.quote(str(out))}")
