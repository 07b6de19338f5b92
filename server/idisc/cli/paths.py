import json
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from idisc.cli.options import PATH, as_json, load, reading, require
from idisc.cli.terminal import counted, tell, warn

if TYPE_CHECKING:
    from idisc.classes.logs.placing import Placed
    from idisc.classes.logs.reading.events import Events
    from idisc.classes.logs.reading.questions import Answers
    from idisc.classes.paths.log import Log
    from idisc.maps.loading import Options
    from idisc.queries import MapQueries
    from idisc.replies.paths import PathInterval

_DECIMALS = 9


@click.command()
@click.argument("path", metavar="LOG", type=PATH)
@click.option("--map", "map_path", metavar="MAP", type=PATH, help="Otherwise, a map is made from the log.")
@click.option(
    "--interval",
    type=click.Choice(["visit", "day", "week"]),
    default="visit",
    show_default=True,
    help="Topics that are first opened within one count as opened together.",
)
@click.option("--sections", is_flag=True, help="Roll topics up to their chapters.")
@click.option(
    "--until", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="The last day to count."
)
@click.option("--grades", metavar="TABLE", type=PATH, help="A table of the students' grades.")
@click.option(
    "--earlier", metavar="LOG", type=PATH, help="An earlier class's log, for a forecast of coverage."
)
@click.option("-o", "--output", metavar="REPORT.html", type=PATH, help="Write a report that needs no server.")
@as_json
@click.option("--dates", type=click.Choice(["dmy", "mdy", "ymd"]), help="The order of day, month and year.")
@click.option("--year", type=click.IntRange(1990, 2098), help="The log's first year, if its dates have none.")
@click.option("--term", metavar="NUMBER|all", help="The term to take from a log that holds several.")
@click.option("--earlier-term", metavar="NUMBER|all", help="The same, for the log of --earlier.")
@click.option(
    "--zone", metavar="NAME", help="The class's time zone, such as Europe/Berlin, for times in another."
)
@click.option("--student-column", "student", metavar="HEADING", help="The column that names the students.")
@click.option("--topic-column", "topic", metavar="HEADING", help="The column that names the topics.")
@click.option("--time-column", "time", metavar="HEADING", help="The column that holds the times.")
@click.option("--grade-column", "grade", metavar="HEADING", help="The column of --grades to use.")
@click.option("--staff", multiple=True, metavar="NAME", help="Leave out this person's events. Repeatable.")
@reading
def paths(
    path: Path,
    map_path: Path | None,
    interval: "PathInterval",
    sections: bool,
    until: datetime | None,
    grades: Path | None,
    earlier: Path | None,
    earlier_term: str | None,
    output: Path | None,
    as_json: bool,
    options: "Options",
    **answered: Any,
) -> None:
    """Show the paths that a class took through a course.

    LOG is Moodle's log as CSV or for Excel, or any table with the columns student, topic and time.
    """
    from idisc.classes.logs.reading.questions import Answers
    from idisc.classes.paths.analysis import analyse
    from idisc.cli import paths_output as told

    inputs = [each for each in (path, map_path, grades, earlier) if each]
    for each in inputs:
        require(each)
    if output:
        _check_output(output, inputs)
    if answered["grade"] and not grades:
        raise click.UsageError("--grade-column chooses a column of --grades, which is missing.")
    if earlier_term and not earlier:
        raise click.UsageError("--earlier-term chooses a term of --earlier, which is missing.")
    answers = Answers(encoding=options.encoding, **answered)

    with told.asking():
        events, placed, log = _read(path, load(map_path, options) if map_path else None, answers)
        told.how_it_was_read(placed.reading, has_map=bool(map_path))
        if grades:
            log = replace(
                log,
                grades=told.grades(grades, events, Answers(grade=answers.grade, encoding=answers.encoding)),
            )
    with told.asking(term_flag="--earlier-term"):
        served, answers = None if placed.own_topics else placed.queries, replace(answers, term=earlier_term)
        before = _earlier(earlier, served, answers) if earlier else None
    if until:
        log = log.through(until.date())

    if as_json:
        click.echo(json.dumps(_as_data(log, events, interval, sections) | {"reading": placed.reading}))
    if as_json and not output:
        return
    first = analyse(log, interval, roll_up=sections, earlier=before)
    if not as_json:
        told.findings(first, has_report=bool(output))
    if output:
        from idisc.export import report

        report.write(
            placed.queries,
            output,
            first,
            lambda setting: analyse(log, setting["interval"], roll_up=setting["sections"], earlier=before),
            placed.reading,
        )
        tell(f"Wrote {output}.")


def _check_output(output: Path, inputs: list[Path]) -> None:
    if output.suffix.lower() not in (".html", ".htm") or output.is_dir():
        raise click.BadParameter("The report is one file, such as report.html.", param_hint="-o")
    if not output.absolute().parent.is_dir():
        raise click.ClickException(f"{click.format_filename(output.parent)}: There is no such folder.")
    if output.exists() and any(map(output.samefile, inputs)):
        raise click.BadParameter("That file is one of the inputs. Choose another name.", param_hint="-o")


def _read(path: Path, queries: "MapQueries | None", answers: "Answers") -> "tuple[Events, Placed, Log]":
    from random import Random

    from idisc.classes.logs import placing
    from idisc.classes.logs.reading.events import read_events

    events = read_events(path, answers)
    warn(events.warnings)
    placed = placing.place(events, queries, placing.ANY_MATCHED)
    # The same log gives the same report, and only its owner can tell who is who.
    names = placing.pseudonyms_for(events, Random(path.read_bytes()))
    return events, placed, placing.log_of(events, placed, names)


def _earlier(path: Path, queries: "MapQueries | None", answers: "Answers") -> "Log":
    """Its year is of no account, since both classes are compared from their first days on."""
    _, placed, log = _read(path, queries, answers)
    tell(f"The earlier class has {counted(placed.reading['students'], 'student')}.")
    return log


def _as_data(log: "Log", events: "Events", interval: "PathInterval", sections: bool) -> dict[str, Any]:
    from idisc.classes.logs.reading.people import is_code
    from idisc.classes.paths.comparison import compare

    compared = compare(log, interval, roll_up=sections)
    number = {name: index for index, name in enumerate(log.students)}
    numbers = [number[name] for name in compared.log.students]
    given = [names[0] for names in events.students]
    known = given if not events.is_moodle and all(map(is_code, given)) else log.students
    ids = [known[each] for each in numbers]
    return {
        "students": ids,
        "events": int((log.topic >= 0).sum()),
        "distances": compared.distances.astype(float).round(_DECIMALS).tolist(),
        "groups": [[ids[member] for member in group] for group in compared.groups],
        "lines": [events.lines[each] for each in numbers],
    }
