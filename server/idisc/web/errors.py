"""Errors as HTTP has them: each code's status, and its title on a page."""

import logging

from werkzeug.exceptions import HTTPException

from idisc.errors import QueryError
from idisc.replies import ErrorCode, Failure

log = logging.getLogger(__name__)

LOADING_HEADER = "X-Still-Loading"

_PLAIN_WORDS = {
    404: "There is nothing at this address.",
    405: "This address does not take that kind of request.",
}

_MEANINGS: dict[ErrorCode, tuple[int, str]] = {
    "bad-request": (400, "That did not work"),
    "unsupported-pattern": (400, "That did not work"),
    "costly-pattern": (400, "That did not work"),
    "launch-refused": (401, "The launch was refused"),
    "restricted": (403, "This map opens from its course"),
    "expired": (403, "Your visit has expired"),
    "preview-only": (403, "This is a preview"),
    "not-found": (404, "Not found"),
    "no-such-map": (404, "No such map"),
    "no-such-topic": (404, "Not found"),
    "no-such-file": (404, "Not found"),
    "timeout": (408, "That took too long"),
    "out-of-date": (409, "Out of date"),
    "too-large": (413, "That is too large"),
    "unreadable-map": (422, "This map cannot be read"),
    "unreadable-log": (422, "This file cannot be read"),
    "no-graphics": (422, "No graphics"),
    "busy": (429, "Busy"),
    "failed": (500, "Something went wrong"),
    "not-offered": (501, "Not offered"),
    "loading": (503, "Still loading"),
    "read-only": (403, "This server is read-only"),
    "instructors-only": (401, "For instructors"),
    "clash": (409, "Somebody else has changed this"),
    "cycle": (422, "That would make a cycle"),
    "not-saved": (507, "That was not saved"),
    "record-away": (503, "The record is away"),
    "no-such-class": (404, "No such class"),
    "not-joined": (403, "You are not in this class"),
    "class-full": (403, "This class is full"),
    "promised": (409, "Students were promised otherwise"),
    "totals-only": (403, "This class shows only totals"),
}


class HttpError(QueryError):
    """`status` overrules the code's usual one."""

    def __init__(self, message: str, code: ErrorCode, status: int | None = None) -> None:
        super().__init__(message, code)
        usual, self.title = _MEANINGS[code]
        self.status = status or usual

    @staticmethod
    def of(error: QueryError) -> "HttpError":
        return error if isinstance(error, HttpError) else HttpError(str(error), error.code)

    def reply(self) -> Failure:
        return {"error": str(self), "code": self.code}

    def headers(self) -> dict[str, str]:
        if self.code == "instructors-only" and self.status == 401:
            return {"WWW-Authenticate": "Bearer"}
        return {"Retry-After": "1"} if self.status == 429 or self.code == "record-away" else {}


class Loading(HttpError):
    """The map is still being read. The WSGI bridge asks again, so that no thread waits for it."""

    def __init__(self, name: str) -> None:
        super().__init__(f"The map {name} is still loading. Try again in a moment.", "loading")

    def headers(self) -> dict[str, str]:
        return {LOADING_HEADER: "1", "Retry-After": "5"}


def explain(error: Exception, method: str, route: object) -> HttpError:
    """What the client is told. A fault of ours is logged with its route, since a path may hold a token."""
    match error:
        case QueryError():
            return HttpError.of(error)
        case HTTPException(code=int(status)):
            message = _PLAIN_WORDS.get(status, error.description or "")
            return HttpError(message, "not-found" if status == 404 else "bad-request", status)
    log.error("%s %s failed", method, route, exc_info=error)
    return HttpError("i-Disc failed on this request. The server's log has the details.", "failed")
