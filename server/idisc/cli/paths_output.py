"""What `idisc paths` says: how it read the log, what it has to ask, and the first findings."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from idisc.classes.logs import placing
from idisc.classes.logs.reading.events import Events
from idisc.classes.logs.reading.grades import match_grades, read_grade_table
from idisc.classes.logs.reading.people import Roster
from idisc.classes.logs.reading.questions import Answers, Unclear
from idisc.classes.logs.reading.times import ORDERS
from idisc.classes.paths.log import Grades
from idisc.cli.terminal import counted, plain, tell, warn
from idisc.replies.logs import LogQuestion, LogReading
from idisc.replies.paths import Paths
from topicmaps.errors import TopicMapError

_REASONS = {
    "staff": "by staff",
    "system": "by the system",
    "course": "on the course's front page or otherwise outside its activities",
    "unreadable": "that cannot be read",
    "unmatched": "on entries that the map does not have",
    "term": "of other terms",
}
_LISTED_MOST = 20


@contextmanager
def asking(term_flag: str = "--term") -> Iterator[None]:
    try:
        yield
    except Unclear as unclear:
        message = " ".join(_question(each, term_flag) for each in unclear.questions)
        raise TopicMapError(message, unclear.file, unclear.line) from None


def _question(question: LogQuestion, term_flag: str) -> str:
    option, example, choices = question["option"], question["example"], question["choices"]
    flag = term_flag if option == "term" else f"--{option}"
    ways = (f"{flag} {each['value']} ({' to '.join(each['examples'])})" for each in choices)
    if option == "term":
        return f"The log holds the classes of several terms. Give {' or '.join(ways)}."
    if option == "dates":
        return f'The order of day, month and year in "{example}" is ambiguous. Give {" or ".join(ways)}.'
    if option == "year":
        return f'"{example}" has no year. Give that of the first event, as in --year {choices[0]["value"]}.'
    headings = ", ".join(f'"{each["value"]}"' for each in choices[:_LISTED_MOST])
    return f"It is unclear which column holds the {option}. Give --{option}-column with one of {headings}."


def how_it_was_read(reading: LogReading, *, has_map: bool) -> None:
    events, students, topics = (counted(reading[key], key[:-1]) for key in ("events", "students", "topics"))
    tell(f"Read {events} of {students} on {topics}, from {counted(reading['rows'], 'row')}.")
    if order := reading.get("dates"):
        tell(f"Dates were read as {ORDERS[order]}.")
    for each in reading["left_out"]:
        people = f" ({reading['staff']:,} in all)" if each["reason"] == "staff" and reading["staff"] else ""
        tell(f"Left out {counted(each['events'], 'event')} {_REASONS[each['reason']]}{people}.")
    if unmatched := reading["entries"] - reading["matched"] if has_map else 0:
        tell(f"{unmatched:,} of {reading['entries']:,} entries did not match a topic of the map:")
        for entry in reading["unmatched"][:_LISTED_MOST]:
            tell(f"  {entry['name']} ({counted(entry['events'], 'event')})")
        if unmatched > _LISTED_MOST:
            tell(f"  and {unmatched - _LISTED_MOST:,} more, which --json and the report list")
    if has_map and reading["own_map"]:
        warn(["The log seems to be of another course, so a map was made from the log itself."])
    elif has_map and reading["matched"] < placing.LEAST_MATCHED * reading["entries"]:
        warn(["Little of the log matches the map. Without --map, one is made from the log."])


def grades(path: Path, events: Events, answers: Answers) -> Grades:
    graded = match_grades(read_grade_table(path, answers), Roster.of(events.students), answers)
    reply, count = graded.reply, len(events.students)
    others = " --grade-column chooses another." if len(reply["columns"]) > 1 else ""
    tell(f'{reply["graded"]:,} of {counted(count, "student")} have a grade in "{reply["column"]}".{others}')
    if reply["strangers"]:
        tell(f"Left out {counted(reply['strangers'], 'row')} of grades whose student is not in the log.")
    return placing.grades_of(reply["column"], graded.values, count)


def findings(paths: Paths, *, has_report: bool) -> None:
    for line in _findings(paths):
        click.echo(plain(line))
    if not has_report:
        tell("-o REPORT.html writes a report with the charts.")


def _findings(paths: Paths) -> Iterator[str]:
    if not (analysis := paths["analysis"]):
        what = "students who opened a topic" if paths["lacking"] == "students" else "opened topics"
        yield f"There is too little to compare. That takes at least {paths['needed']} {what}."
        return
    summary, things = analysis["summary"], "chapter" if paths["rolled_up"] else "topic"
    yield (
        f"From {paths['first']} to {paths['last']}, {counted(paths['n'] or 0, 'student')} opened on average "
        f"{summary['coverage']:.0%} of {counted(len(paths['topics']), things)}."
    )
    order = "teaching order" if paths["taught_order"] else "class's usual order"
    yield f"{summary['in_order']['count']:,} of them mostly kept to the {order}."
    if quiet := summary["quiet"]:
        count, days, ended = quiet["count"], summary["quiet_days"], summary["ended"]
        yield (
            f"Half had stopped by {ended}. {count:,} with topics left did so {days} or more days before."
            if ended
            else f"{count:,} had topics left, and opened nothing in the last {days} days."
        )
    if not analysis["groups"]:
        yield (
            "The class does not fall into groups."
            if analysis["enough_for_groups"]
            else "The class is too small for groups."
        )
    for number, group in enumerate(analysis["groups"]):
        letter = chr(ord("A") + number % 26) + (str(number // 26 + 1) if number >= 26 else "")
        yield f"Group {letter}: {counted(group['count'], 'student')}, who opened {group['coverage']:.0%}."
    if forecast := analysis["forecast"]:
        coverage, error, guess = (forecast[key] or 0 for key in ("coverage", "error", "guess_error"))
        errors = f"(mean error {error:.1%}, against {guess:.1%} for guessing the mean)"
        yield {
            "better": f"Going by the earlier class, they will end at {coverage:.0%} {errors}.",
            "no-better": f"The earlier class gives no forecast that is better than a guess {errors}.",
            "finished": "There is no forecast, since this class has run as long as the earlier one.",
            "too-few": "There is no forecast, since the earlier class is too small.",
            "other-topics": "There is no forecast, since the earlier class shares too few topics.",
        }[forecast["verdict"]]
