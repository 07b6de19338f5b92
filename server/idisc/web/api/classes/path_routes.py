"""Importing a log and its grades, and the paths that a class takes."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, date, tzinfo
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any, get_args

from flask import Blueprint, Response, request

from idisc.classes.logs import placing, stored, worker
from idisc.classes.logs.reading.questions import Answers, Unclear
from idisc.classes.logs.reading.times import YEARS, zone_named
from idisc.classes.record.classes import MAX_NAME_CHARS, Class
from idisc.errors import NotFound, QueryError
from idisc.maps.limits import Limits
from idisc.replies.logs import DateOrder, ImportedLog, LogQuestions, LogReading
from idisc.replies.paths import PathInterval
from idisc.uploads.files import FileWriter
from idisc.web.api.classes import access, bodies
from idisc.web.api.json_routes import reply
from idisc.web.errors import HttpError
from idisc.web.security.access import served_name
from idisc.web.settings import MAX_LOG_BYTES, MAX_LOG_READING_S, MAX_UPLOAD_MEMORY_BYTES
from idisc.web.transport.compression import compressed_json
from idisc.web.transport.multipart import arriving_files
from idisc.web.transport.streamed_body import streams_body
from topicmaps.courses.text import portable
from topicmaps.errors import TopicMapError

paths = Blueprint("paths", __name__, url_prefix="/api/maps/<name>/classes")

_LIMITS = Limits(MAX_LOG_READING_S, MAX_UPLOAD_MEMORY_BYTES)
_DATABASE_S = 120
_LEAST_MATCHED = {None: placing.LEAST_MATCHED, "served": placing.ANY_MATCHED, "own": 2.0}
# Students' events need the same threads, so few may work at a time, and few may wait.
_working, _admitted = threading.Semaphore(2), threading.Semaphore(4)


@paths.errorhandler(Unclear)
def _ask(unclear: Unclear) -> Response:
    return reply(LogQuestions(questions=unclear.questions))


@paths.post("/import")
@streams_body
def import_log(name: str) -> Response:
    course, answers = access.instructor(name).course, _answers()
    least_matched, served = (
        _LEAST_MATCHED[_chosen("map", ("served", "own"))],
        access.queries(served_name(name)),
    )
    # Names stay out of the address, which a proxy may log.
    fields = {"staff": ""}
    with _received(fields) as file, _turn():
        staff = tuple(filter(None, map(str.strip, fields["staff"].splitlines())))
        events = worker.events_in(file, replace(answers, staff=staff), _LIMITS)
        # Not at the top, since it brings scikit-learn.
        from idisc.classes.paths.comparison import within_limits

        placed = placing.place(events, served, least_matched)
        within_limits(placing.log_of(events, placed, [""] * len(events.students)).active(), False)
        title = (bodies.printable(request.args.get("name", "")) or events.title)[:MAX_NAME_CHARS]
        with access.database().writing(_DATABASE_S) as connection:
            class_ = stored.keep(connection, events, placed, served_name(name), title, course)
    warnings = [_located(file.name, each.line, each.message) for each in events.warnings]
    return reply({**_imported(class_, placed.reading), "warnings": warnings})


@paths.get("/<code>/import")
def imported(name: str, code: str) -> Response:
    class_ = access.taught(name, code)
    with access.database().reading() as connection:
        if not (reading := stored.details(connection, class_).reading):
            raise NotFound("This class was not imported from a log.")
    # An entry may have been opened by one student alone.
    return reply(_imported(class_, {**reading, "unmatched": []} if class_.totals_only else reading))


@paths.post("/<code>/grades")
@streams_body
def add_grades(name: str, code: str) -> Response:
    class_, answers = access.taught(name, code), _answers()
    if class_.totals_only and class_.kind != "imported":
        # Grades that are chosen for the purpose would single a student out.
        raise HttpError(
            "This class shows only totals, so its students cannot be given grades.", "totals-only"
        )
    with _received() as file, _turn():
        with access.database().reading() as connection:
            roster = stored.roster(connection, class_)
        graded = worker.grades_in(file, answers, roster, _LIMITS)
    with access.database().writing() as connection:
        stored.set_grades(connection, class_, graded)
    return reply(graded.reply)


@paths.delete("/<code>/grades")
def remove_grades(name: str, code: str) -> Response:
    class_ = access.taught(name, code)
    with access.database().writing() as connection:
        stored.set_grades(connection, class_, None)
    return Response(status=204)


@paths.get("/<code>/paths")
def show(name: str, code: str) -> Response:
    class_, served = access.taught(name, code), access.queries(served_name(name))
    other = access.taught(name, given) if (given := request.args.get("earlier")) else None
    if other and other.id == class_.id:
        raise QueryError("The earlier class must be another one.")
    interval: PathInterval = _chosen("interval", get_args(PathInterval)) or "visit"
    roll_up, last_day, zone = _chosen("sections", ("0", "1")) == "1", _last_day(), _zone()
    with _turn():
        from idisc.classes.paths.analysis import analyse

        with access.database().reading(_DATABASE_S) as connection:
            log = stored.log_of(connection, class_, served, zone)
            earlier = stored.log_of(connection, other, served, zone) if other else None
        log = log.through(last_day) if last_day else log
        try:
            found = analyse(log, interval, roll_up=roll_up, earlier=earlier, totals_only=class_.totals_only)
        except TopicMapError as error:
            raise HttpError(str(error), "bad-request", 422) from None
    return compressed_json(found, request).for_flask()


def _imported(class_: Class, reading: LogReading) -> ImportedLog:
    return {"id": class_.code, "name": class_.name, "map": stored.map_of(class_), "reading": reading}


@contextmanager
def _turn() -> Iterator[None]:
    if not _admitted.acquire(blocking=False):
        raise HttpError("The server is busy with other classes' paths. Try again in a moment.", "busy")
    try:
        with _working:
            yield
    finally:
        _admitted.release()


@contextmanager
def _received(fields: dict[str, str] | None = None) -> Iterator[Path]:
    """The request's file, which is gone when the block ends. Its faults are told by its own name."""
    refusal = f"A log may hold at most {MAX_LOG_BYTES >> 20} MB. Download that of one course and one term."
    if (request.content_length or 0) > MAX_LOG_BYTES * 1.01:
        raise QueryError(refusal, "too-large")
    request.max_content_length = 2 * MAX_LOG_BYTES
    with TemporaryDirectory(prefix="idisc-log-") as folder:
        writer, names = FileWriter(Path(folder), MAX_LOG_BYTES, refusal), []
        for sent, chunks in arriving_files(fields):
            names.append(portable(PurePosixPath(sent.replace("\\", "/")).name.lstrip(".")))
            if len(names) > 1:
                break
            writer.write(names[0], chunks)
        if len(names) != 1 or not Path(folder, names[0]).is_file():
            raise QueryError("Send one file, in a field called file.")
        try:
            yield Path(folder, names[0])
        except TopicMapError as error:
            message = _located(names[0], error.problem.line, error.problem.message)
            raise HttpError(message, "unreadable-log") from None


def _located(file: str, line: int | None, message: str) -> str:
    return f"{file}, line {line}: {message}" if line else f"{file}: {message}"


def _chosen(option: str, choices: tuple[str, ...]) -> Any:
    """None where the request leaves it out."""
    if (given := request.args.get(option) or None) not in (None, *choices):
        raise QueryError(f"{option} must be one of {', '.join(choices)}.")
    return given


def _zone() -> tzinfo:
    return zone_named(given) if (given := request.args.get("zone")) else UTC


def _last_day() -> date | None:
    if not (given := request.args.get("until")):
        return None
    try:
        return date.fromisoformat(given)
    except ValueError:
        raise QueryError("until must be a date, such as 2026-10-26.") from None


def _answers() -> Answers:
    year = request.args.get("year")
    if year and year not in map(str, YEARS):
        raise QueryError(f"year must be from {YEARS[0]} to {YEARS[-1]}.")
    _zone()
    texts = ("term", "zone", "student", "topic", "time", "grade", "encoding")
    return Answers(
        dates=_chosen("dates", get_args(DateOrder)),
        year=int(year) if year else None,
        staff=(),
        **{key: request.args.get(key) or None for key in texts},
    )
