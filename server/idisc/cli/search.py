from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from idisc.cli.options import PATH, as_json, load, reading
from idisc.cli.terminal import counted, plain, print_json, tell

if TYPE_CHECKING:
    from idisc.maps.loading import Options


@click.command()
@click.argument("path", metavar="MAP", type=PATH)
@click.argument("pattern")
@click.option(
    "--limit", type=click.IntRange(0), default=50, show_default=True, help="Print at most this many."
)
@click.option("--offset", type=click.IntRange(0), default=0, help="Skip this many.")
@click.option("--text", is_flag=True, help="Search the text for words, or for a /regular expression/.")
@as_json
@reading
def search(
    path: Path, pattern: str, limit: int, offset: int, text: bool, as_json: bool, options: "Options"
) -> None:
    """Find topics by a regular expression over all their names, or with --text by words in their text.

    Case and accents are ignored. Each line has a topic's id, name and path, separated by tabs, and with
    --text a snippet too.
    """
    queries = load(path, options)
    found: Any = (queries.find if text else queries.search)(pattern, limit=limit, offset=offset)
    if as_json:
        print_json(found)
        return
    if found.get("literal"):
        tell("That is no regular expression, so it was looked for as it stands.")
    if corrected := found.get("corrected"):
        tell(f"Searched for “{corrected}”.")
    for hit in found["results"]:
        fields = [hit["id"], hit["name"], " › ".join(hit["path"]), *([hit["snippet"]] if text else [])]
        click.echo("\t".join(plain(field).replace("\n", " ") for field in fields))
    shown = len(found["results"])
    more = f" {shown:,} shown; --limit and --offset give the others." if shown < found["total"] else ""
    if suggestions := found.get("suggestions"):
        more = f" Try: {', '.join(suggestions)}."
    elif not (text or found["total"]):
        more = " With --text, the text is searched too, and typos are forgiven."
    tell(f"{counted(found['total'], 'topic')} found.{more}")
