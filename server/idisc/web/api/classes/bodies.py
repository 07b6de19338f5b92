"""Checking what is sent to the routes of classes."""

import json
import re
from typing import Any

from idisc.classes.record.classes import MAX_KEEP_DAYS, MAX_NAME_CHARS
from idisc.classes.record.schema import ACTIONS
from idisc.errors import QueryError
from idisc.replies.record import EventBatch, VainSearch

_BATCH_ITEMS = 500
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def json_object(content: bytes) -> dict[str, Any]:
    try:
        body = json.loads(content or "{}")
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise QueryError("The body must be a JSON object.")
    return body


def printable(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def text(body: dict[str, Any], key: str) -> str:
    value = body.get(key)
    if not isinstance(value, str) or _UNSTORABLE.search(value):
        raise QueryError(f"{key} must be text.")
    return value


def number(body: dict[str, Any], key: str, least: int = 0, most: int = 2**53) -> int:
    value = body.get(key)
    if type(value) is not int or not least <= value <= most:
        raise QueryError(f"{key} must be a whole number from {least:,} to {most:,}.")
    return value


def settings(body: dict[str, Any]) -> tuple[str | None, bool | None, int | None]:
    """A class's name, whether it shows only totals, and how many days it keeps. None where not given."""
    # A misspelt totalsOnly must not quietly make a class that shows individuals.
    if unknown := body.keys() - {"name", "totalsOnly", "keepDays"}:
        raise QueryError(f"A class has a name, totalsOnly and keepDays, but no “{min(unknown)[:50]}”.")
    name = printable(text(body, "name")) if "name" in body else None
    if name is not None and not 0 < len(name) <= MAX_NAME_CHARS:
        raise QueryError(f"A class's name must have from 1 to {MAX_NAME_CHARS} characters.")
    if not isinstance(body.get("totalsOnly", False), bool):
        raise QueryError("totalsOnly must be true or false.")
    keep_days = number(body, "keepDays", 1, MAX_KEEP_DAYS) if "keepDays" in body else None
    return name, body.get("totalsOnly"), keep_days


def _items(body: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = body.get(key)
    if not (isinstance(items, list) and all(isinstance(item, dict) for item in items)):
        raise QueryError(f"{key} must be a list of objects.")
    if len(items) > _BATCH_ITEMS:
        raise QueryError(f"Send at most {_BATCH_ITEMS} {key} at once.", "too-large")
    return items


def events(body: dict[str, Any]) -> EventBatch:
    items = _items(body, "events")
    if any(item.get("action") not in ACTIONS for item in items):
        raise QueryError(f"action must be one of {', '.join(ACTIONS)}.")
    return {
        "epoch": text(body, "epoch"),
        "sent": number(body, "sent"),
        "events": [
            {
                "id": number(item, "id"),
                "topic": text(item, "topic"),
                "action": item["action"],
                "at": number(item, "at"),
            }
            for item in items
        ],
    }


def searches(body: dict[str, Any]) -> list[VainSearch]:
    return [
        {"id": number(item, "id"), "text": printable(text(item, "text"))} for item in _items(body, "searches")
    ]
