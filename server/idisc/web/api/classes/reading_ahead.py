"""Reads a class's events while its instructor's browser is still loading the page that will ask for them."""

import threading
from contextlib import suppress

from flask import Response, request

from idisc.classes.record import classes
from idisc.classes.record.database import Away, Database
from idisc.queries import MapQueries, Presentation
from idisc.web.api.classes import access
from idisc.web.api.classes.monitoring_routes import surveys
from idisc.web.context import context
from idisc.web.security import instructors

_one_at_a_time = threading.Lock()


def after_page(response: Response) -> Response:
    """It only fills a cache. The routes that give figures check the instructor's rights for themselves."""
    if request.endpoint == "pages.viewer" and response.status_code == 200 and request.view_args:
        name = request.view_args["name"]
        recording, entry = instructors.recording(name), context().find(name)
        if recording and recording["instructor"] and entry and entry.queries:
            code = recording["course"] or request.args.get("class")
            if _one_at_a_time.acquire(blocking=False):
                work = access.database(), name, code, entry.queries
                threading.Thread(target=_read, args=work, name="reading ahead", daemon=True).start()
    return response


def _read(database: Database, name: str, code: str | None, queries: MapQueries) -> None:
    try:
        with suppress(Away):
            with database.reading() as connection:
                listed = classes.listed(connection, name, None)
            if shown := next((each for each in listed if code in (None, each.code)), None):
                surveys(database).get(shown.id, queries, Presentation()).states()
    finally:
        _one_at_a_time.release()
