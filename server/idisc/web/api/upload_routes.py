"""Uploading a map, and publishing, withdrawing, replacing and deleting one that was uploaded."""

import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from queue import Empty, SimpleQueue

from flask import Blueprint, Response, request

from idisc.errors import QueryError
from idisc.maps.entry import Entry
from idisc.uploads.uploaded_maps import Progress, UploadedMaps
from idisc.web.api.json_routes import reply
from idisc.web.context import context
from idisc.web.errors import HttpError, explain
from idisc.web.security import instructors
from idisc.web.settings import MAX_BODY_BYTES
from idisc.web.transport.multipart import arriving_files
from idisc.web.transport.reply import to_json
from idisc.web.transport.streamed_body import streams_body
from topicmaps.courses.text import tidy

uploads = Blueprint("uploads", __name__, url_prefix="/api/maps")

_LINES = "application/x-ndjson"
_SILENCE_S = 5
_TITLE_CHARACTERS = 200


@uploads.after_request
def _keep_nothing(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response


def _maps() -> UploadedMaps:
    if not (maps := context().uploads):
        raise HttpError("This server takes no uploads. Start it with --uploads FOLDER.", "read-only")
    return maps


def _uploaded(name: str) -> Entry:
    _maps()
    instructors.require(name)
    entry = context().admit(name, instructors.bearer())
    if not entry.is_uploaded:
        raise HttpError("This map was not uploaded. Only the server's operator can do that.", "read-only")
    return entry


@uploads.post("")
@streams_body
def create() -> Response:
    maps, access, held = _maps(), context().access, instructors.require_any()
    upload = maps.blank(_title()) if request.is_json else _receive()

    def take(progress: Progress) -> dict[str, str]:
        name = maps.take(upload, held.course if held else None, None, progress)
        if not held:
            return {"name": name}
        editor = access.issue(name, held.learner, held.expires_s - time.time(), held.role, held.course)
        return {"name": name, "editor": editor, "token": access.preview(name, held.learner)}

    return _answer(take)


@uploads.post("/<name>/versions")
@streams_body
def replace(name: str) -> Response:
    maps, course = _maps(), _uploaded(name).course
    upload = _receive()
    return _answer(lambda progress: {"name": maps.take(upload, course, name, progress)})


@uploads.get("/<name>/upload")
def state(name: str) -> Response:
    entry = _uploaded(name)
    known = {"name": name, "published": not entry.is_private, "restricted": context().access.restricts(entry)}
    if entry.problem and not entry.queries:
        return reply(known | {"title": name, "read": [], "left_out": [], "warnings": [entry.problem.message]})
    title = context().queries(name, instructors.bearer()).summary()["title"]
    return reply({**known, "title": title, **_maps().report(entry)})


@uploads.post("/<name>/<any(publish, withdraw):action>")
def publish(name: str, action: str) -> Response:
    _maps().set_published(_uploaded(name).name, action == "publish")
    return reply({"published": action == "publish"})


@uploads.delete("/<name>")
def delete(name: str) -> Response:
    _maps().delete(_uploaded(name).name)
    return Response(status=204)


def _title() -> str:
    request.max_content_length = MAX_BODY_BYTES
    match request.get_json(silent=True):
        case {"title": str(title)} if 0 < len(tidy(title)) <= _TITLE_CHARACTERS:
            return tidy(title)
    raise QueryError(f"An empty map needs a title, of at most {_TITLE_CHARACTERS} characters.")


def _receive() -> Path:
    # The files are counted as they are written. This only ends a body that is mostly something else.
    request.max_content_length = 2 * _maps().quota.upload_bytes
    return _maps().receive(arriving_files(), request.content_length or 0)


def _answer(take: Callable[[Progress], dict[str, str]]) -> Response:
    """A client that accepts lines of JSON hears of the progress, and of the result or error in the last."""
    if _LINES not in request.headers.get("Accept", ""):
        return reply(take(lambda _: None))
    news: SimpleQueue[object] = SimpleQueue()
    route = request.url_rule

    def work() -> None:
        try:
            news.put(take(news.put))
        except Exception as error:
            news.put(explain(error, "POST", route).reply())

    def lines() -> Iterator[bytes]:
        latest: object = 0.0
        while not isinstance(latest, dict):
            yield to_json({"progress": latest}) + b"\n"
            try:
                latest = news.get(timeout=_SILENCE_S)
            except Empty:
                continue  # Said again, so that no proxy takes the server for dead.
        yield to_json(latest) + b"\n"

    threading.Thread(target=work, name="upload", daemon=True).start()
    return Response(lines(), mimetype=_LINES, headers={"X-Accel-Buffering": "no"})
