"""A whole reply, in a form that both Flask and aiohttp can send."""

import json
from dataclasses import dataclass
from typing import Protocol

import orjson
from flask import Response

JSON = "application/json"


class Headers(Protocol):
    """What a dictionary has in common with Flask's headers."""

    def get(self, key: str, /) -> str | None: ...
    def __setitem__(self, key: str, value: str, /) -> None: ...
    def setdefault(self, key: str, value: str, /) -> str: ...


@dataclass(frozen=True, slots=True)
class Reply:
    body: bytes
    headers: dict[str, str]
    status: int = 200

    def for_flask(self) -> Response:
        return Response(self.body, self.status, self.headers)


def json_reply(content: object, status: int = 200) -> Reply:
    return Reply(to_json(content), {"Content-Type": JSON}, status)


def to_json(content: object) -> bytes:
    try:
        return orjson.dumps(content)
    except TypeError:
        # orjson is several times faster, but refuses what is unusual, such as half a surrogate pair.
        return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def vary(headers: Headers, name: str) -> None:
    """Tell caches that the reply depends on this header of the request."""
    before = headers.get("Vary")
    if name not in (before or ""):
        headers["Vary"] = f"{before}, {name}" if before else name
