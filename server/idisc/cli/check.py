from pathlib import Path
from typing import TYPE_CHECKING

import click

from idisc.cli.options import PATH, as_json, reading, require, strict
from idisc.cli.terminal import counted, plain, print_json, progress, warn

if TYPE_CHECKING:
    from idisc.maps.loading import Options
    from topicmaps.courses import Course

_NAMES_SHOWN = 6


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
    from idisc.maps.loading import load_with_course
    from topicmaps.courses.left_out import passed_over
    from topicmaps.errors import Problem

    require(path)
    with progress(path.name) as advance:
        queries, course = load_with_course(path, options, advance)
    report = examine(queries, course)
    if as_json:
        print_json(report)
        return
    warnings = report["warnings"]
    warn(Problem(warning["message"], warning["file"], warning["line"]) for warning in warnings)
    counts = ", ".join(
        counted(report[f"{noun}s"], noun) for noun in ("topic", "association", "occurrence", "ring")
    )
    missed = passed_over(course.left_out) if course else []
    if course and (len(course.read) > 1 or course.left_out or path.is_dir()):
        click.echo(plain("\n".join(_account(course))))
    findings = [counted(len(warnings), "warning")] * bool(warnings) + [f"{len(missed)} left out"] * bool(
        missed
    )
    verdict = ", ".join(findings) or "No warnings"
    click.echo(plain(f"{queries.summary()['title']}: {counts}. {verdict}."))


def _account(course: "Course") -> list[str]:
    """A line for each reason, so that a large repository gives a short report. --json has every name."""
    by_reason: dict[str, list[str]] = {}
    for file, reason in course.left_out:
        by_reason.setdefault(reason.rstrip("."), []).append(file)
    lines = [f"Read {counted(len(course.read), 'file')}: {_some(list(course.read))}"] if course.read else []
    lines += ["Left out:"] * bool(by_reason)
    return lines + [f"  {_some(files)}: {reason}." for reason, files in by_reason.items()]


def _some(names: list[str]) -> str:
    rest = len(names) - _NAMES_SHOWN
    return ", ".join(names) if rest < 2 else f"{', '.join(names[:_NAMES_SHOWN])} and {rest} more"
