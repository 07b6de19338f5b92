from pathlib import Path
from typing import TYPE_CHECKING

import click

from idisc.cli.options import PATH, as_json, load, reading, strict
from idisc.cli.terminal import counted, plain, print_json, warn

if TYPE_CHECKING:
    from idisc.maps.loading import Options


@click.command()
@click.argument("path", metavar="MAP", type=PATH)
@strict
@as_json
@reading
def check(path: Path, as_json: bool, options: "Options") -> None:
    """Count a map's contents, and report what an author should mend.

    MAP is a topic map or lecture material.
    """
    from idisc.maps.check import check as examine
    from topicmaps.errors import Problem

    queries = load(path, options)
    report = examine(queries)
    if as_json:
        print_json(report)
        return
    warnings = report["warnings"]
    warn(Problem(warning["message"], warning["file"], warning["line"]) for warning in warnings)
    counts = ", ".join(
        counted(report[f"{noun}s"], noun) for noun in ("topic", "association", "occurrence", "ring")
    )
    verdict = counted(len(warnings), "warning") if warnings else "No warnings"
    click.echo(plain(f"{queries.summary()['title']}: {counts}. {verdict}."))
