"""The files that a map refers to. None of them can run a script."""

import codecs
import hashlib
from io import BytesIO
from pathlib import Path, PurePosixPath

from flask import Blueprint, Response, send_file

from idisc.errors import NotFound
from idisc.queries import media_types
from idisc.web.context import context, request_token

course_files = Blueprint("course_files", __name__)

_SHOWN_AS_IT_IS = {"text/html", "text/css", "text/vtt", "application/xhtml+xml", "image/svg+xml"}
_SNIFF_BYTES = 4096

# A document gets an origin of its own, and no scripts. Its links open as usual.
_SANDBOX = "sandbox allow-popups allow-popups-to-escape-sandbox allow-downloads; script-src 'none'"


def _is_player(mimetype: str) -> bool:
    """Whether the browser shows it in a viewer of its own, which a sandbox would break."""
    if mimetype in _SHOWN_AS_IT_IS:
        return False
    return mimetype == "application/pdf" or mimetype.startswith(("video/", "audio/", "image/"))


def _content_type(name: str, head: bytes) -> str:
    mimetype = media_types.BY_SUFFIX.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")
    if _is_player(mimetype):
        return mimetype
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
        utf8 = b"\0" not in head
    except UnicodeDecodeError:
        utf8 = False
    if mimetype in _SHOWN_AS_IT_IS:
        declared = b"charset" in head.lower() or b"encoding" in head[:200]
        return f"{mimetype}; charset=utf-8" if utf8 and not declared else mimetype
    if mimetype in ("text/csv", "application/rtf", "application/postscript") or name.endswith(".ipynb"):
        return "application/octet-stream"  # Text, but meant for another program.
    # Source code is there to be read, and as plain text no page can load it as a script.
    if utf8:
        return "text/plain; charset=utf-8"
    return "text/plain" if mimetype.startswith("text/") else "application/octet-stream"


@course_files.get("/maps/<name>/files/<path:file>")
@course_files.get("/maps/<name>/pass/<token>/files/<path:file>")
def file(name: str, file: str, token: str | None = None) -> Response:
    content = context().queries(name, request_token()).material(file)
    try:
        if isinstance(content, Path):
            with content.open("rb") as stream:
                head = stream.read(_SNIFF_BYTES)
            response = send_file(content.absolute(), "application/octet-stream", conditional=True)
        else:
            head, tag = content[:_SNIFF_BYTES], hashlib.sha256(content).hexdigest()[:20]
            response = send_file(BytesIO(content), "application/octet-stream", conditional=True, etag=tag)
    except OSError:
        raise NotFound(f"The map refers to {file}, but the server cannot read it.", "no-such-file") from None
    response.content_type = _content_type(file, head)
    if not _is_player(response.mimetype or ""):
        response.headers["Content-Security-Policy"] = _SANDBOX
    response.headers["Referrer-Policy"] = "no-referrer"
    return response
