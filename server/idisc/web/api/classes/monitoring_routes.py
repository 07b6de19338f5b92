"""The class view's routes. All but the CSV of events are for the viewer alone, and change with it."""

from collections.abc import Iterator
from functools import cache
from itertools import chain

from flask import Blueprint, Response, request

from idisc.classes.monitoring import spreadsheets
from idisc.classes.monitoring.advice import advice, read_searches
from idisc.classes.monitoring.figures import Figures, require_individuals, topic_students
from idisc.classes.monitoring.survey import Survey
from idisc.classes.monitoring.surveys import Surveys
from idisc.classes.record.classes import Class
from idisc.classes.record.times import now_ms
from idisc.errors import QueryError
from idisc.queries import MapQueries, Presentation
from idisc.web.api.classes import access
from idisc.web.api.json_routes import presentation_of, reply

monitoring = Blueprint("monitoring", __name__, url_prefix="/api/maps/<name>/classes/<code>")

surveys = cache(Surveys)
"""A database's own."""


def _survey(class_: Class, queries: MapQueries, presentation: Presentation | None = None) -> Survey:
    return surveys(access.database()).get(
        class_.id, queries, presentation or presentation_of(queries, request)
    )


def _figures(name: str, class_: Class) -> Figures:
    queries = access.queries(name)
    cut = queries.presented(presentation_of(queries, request)).slice(request.args.get("root"))
    return Figures(_survey(class_, queries), cut, queries.revision, class_.totals_only)


def _moment() -> int | None:
    text = request.args.get("at")
    if text and not (text.isascii() and text.removeprefix("-").isdigit() and len(text) < 17):
        raise QueryError("at must be a whole number of milliseconds since 1970.")
    return int(text) if text else None


@monitoring.get("/figures")
def figures(name: str, code: str) -> Response:
    return reply(_figures(name, access.taught(name, code)).at(_moment()))


@monitoring.get("/replay")
def replay(name: str, code: str) -> Response:
    return reply(_figures(name, access.taught(name, code)).replay())


@monitoring.get("/presence")
def presence(name: str, code: str) -> Response:
    return reply(_figures(name, access.taught(name, code)).presence(now_ms()))


@monitoring.get("/states")
def states(name: str, code: str) -> Response:
    require_individuals(class_ := access.taught(name, code))
    return reply(_figures(name, class_).of_student(request.args.get("student", ""), _moment()))


@monitoring.get("/topic-students")
def students(name: str, code: str) -> Response:
    require_individuals(class_ := access.taught(name, code))
    survey = _survey(class_, access.queries(name))
    return reply(topic_students(survey, request.args.get("topic", ""), _moment()))


@monitoring.get("/advice")
def things_to_act_on(name: str, code: str) -> Response:
    class_ = access.taught(name, code)
    with access.database().reading() as connection:
        searches = read_searches(connection, class_.id)
    return reply(advice(_survey(class_, access.queries(name)), searches, _moment(), class_.totals_only))


@monitoring.get("/events")
def events(name: str, code: str) -> Response:
    require_individuals(class_ := access.taught(name, code))
    return _download("events", spreadsheets.events_csv(_survey(class_, access.queries(name), Presentation())))


@monitoring.get("/totals")
def totals(name: str, code: str) -> Response:
    class_ = access.taught(name, code)
    survey = _survey(class_, access.queries(name), Presentation())
    return _download("totals", iter(["".join(spreadsheets.totals_csv(survey, class_.totals_only))]))


def _download(stem: str, parts: Iterator[str]) -> Response:
    # Excel takes a file for UTF-8 only with this mark, which other programs would read as part of the header.
    mark = ["\ufeff"] if request.args.get("spreadsheet") == "1" else []
    return Response(
        (part.encode(errors="replace") for part in chain(mark, parts)),
        mimetype="text/csv",
        headers={"Content-Disposition": f'attachment; filename="class-{stem}.csv"'},
    )
