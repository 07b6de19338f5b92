"""What an edit may say. Requests and the edits file are held to the same rules."""

import re
from collections.abc import Callable
from typing import Any

from idisc.errors import QueryError
from topicmaps.courses.text import printable, tidy

Edit = dict[str, Any]
"""`op`, and that operation's fields. Optional ones that are null are left out."""

_FIELDS = {
    "add": ("name", "id parent before"),
    "rename": ("id name", ""),
    "describe": ("id text", ""),
    "move": ("id", "parent before"),
    "reorder": ("id", "before"),
    "merge": ("id into", ""),
    "hide": ("id", ""),
    "show": ("id", ""),
    "delete": ("id", ""),
    "keep": ("id", ""),
    "attach": ("id", "url file name"),
    "detach": ("id key", ""),
    "link": ("from to", "type name"),
    "unlink": ("from to type", ""),
    "dismiss": ("from to", ""),
    "title": ("name", ""),
}
"""The fields that each operation needs, and those that it may have."""
_EITHER = {"attach": ("url", "file"), "link": ("type", "name")}
_MOST_CHARS = {"name": 300, "text": 20_000}
_OTHER_MOST_CHARS = 4000
_CLEANED: dict[str, Callable[[str], str]] = {
    "name": tidy,
    "text": lambda text: printable(text).strip(),
    "url": lambda url: tidy(url).replace(" ", "%20"),
}
_NEW_ID = re.compile(r"(?a)[A-Za-z][\w.-]{0,199}")
_URL = re.compile(r"(?i)(https?://[^/?#\[\]]+([/?#].*)?|mailto:.+)")
STORED_FILE = re.compile(r"[0-9a-f]{16}/[^./\\:][^/\\:]*")


def checked(edit: object) -> Edit:
    op = edit.get("op") if isinstance(edit, dict) else None
    if not isinstance(edit, dict) or not isinstance(op, str) or op not in _FIELDS:
        raise QueryError(f"An edit is an object whose op is one of {', '.join(_FIELDS)}.")
    needed, optional = (each.split() for each in _FIELDS[op])
    if unknown := edit.keys() - {"op", *needed, *optional}:
        raise QueryError(f"{op} takes {', '.join(needed + optional)}, but not “{tidy(min(unknown))[:40]}”.")
    clean: Edit = {"op": op}
    for key in (*needed, *optional):
        if edit.get(key) is not None or key in needed:
            clean[key] = _text(op, key, edit.get(key))
    if op in _EITHER and sum(key in clean for key in _EITHER[op]) != 1:
        raise QueryError(f"{op} needs either {' or '.join(_EITHER[op])}.")
    if op == "add" and not _NEW_ID.fullmatch(clean.get("id", "a")):
        raise QueryError("A new id begins with a letter, and goes on with letters, digits, dots and hyphens.")
    if "url" in clean and not _URL.fullmatch(clean["url"]):
        raise QueryError("A link must begin with https://, http:// or mailto:.")
    if "file" in clean and not STORED_FILE.fullmatch(clean["file"]):
        raise QueryError("file must be what the server answered when the file was sent to it.")
    return clean


def _text(op: str, key: str, value: object) -> str:
    if not isinstance(value, str):
        raise QueryError(f"{op} needs {key}, as text.")
    if len(value) > (most := _MOST_CHARS.get(key, _OTHER_MOST_CHARS)):
        raise QueryError(f"The {key} is too long. It may have {most:,} characters.")
    text = _CLEANED.get(key, printable)(value)
    if not text and key != "text":
        raise QueryError(f"The {key} cannot be empty.")
    return text


def topics_of(edit: Edit) -> set[str]:
    """The ids of the topics without which an edit makes no sense."""
    return {edit[key] for key in ("id", "parent", "into", "from", "to") if key in edit}
