"""The viewer's scripts, the pages' own files, and trame's client."""

import re
from functools import cache
from importlib.resources import files
from pathlib import Path

from flask import Blueprint, Response, abort, request
from werkzeug.sansio.request import Request
from werkzeug.security import safe_join

from idisc.web.context import ServerContext, context
from idisc.web.errors import HttpError
from idisc.web.transport.compression import CompressedReply
from idisc.web.transport.direct import direct
from idisc.web.transport.reply import Reply
from idisc.web.urls import relative

assets = Blueprint("assets", __name__)

STATIC = Path(__file__).parents[1] / "static"
VIEWER = STATIC / "bundle" / "i-disc.js"
UNBUILT = "The viewer is not built. In the checkout's viewer/, run: npm ci && npm run build"
_TRAME = Path(str(files("trame_client"))) / "module" / "vue3-www"
_FRAME_SANDBOX = "sandbox allow-scripts allow-popups allow-popups-to-escape-sandbox allow-downloads"
_TYPES = {".js": "text/javascript", ".svg": "image/svg+xml"}


def _packed(path: Path, server: ServerContext | None = None) -> CompressedReply:
    return (server or context()).reply_cache.get((path, path.stat().st_mtime_ns), path.read_bytes)


def _send(server: ServerContext, asked: Request, folder: Path, name: str) -> Reply:
    path = Path(safe_join(str(folder), name) or "")
    try:
        mimetype, packed = _TYPES[path.suffix], _packed(path, server)
    except (KeyError, OSError, ValueError):
        abort(404)
    reply = packed.reply(asked, mimetype)
    if asked.args.get("v") == packed.tag:
        reply.headers["Cache-Control"] = "public, max-age=31536000, immutable"
    reply.headers["Access-Control-Allow-Origin"] = "*"
    return reply


@assets.app_template_global()
def viewer_script() -> str:
    if not VIEWER.is_file():
        raise HttpError(UNBUILT, "failed")
    return relative(f"embed.js?v={_packed(VIEWER).tag}")


@assets.app_template_global()
def translation_script() -> str | None:
    """Where the viewer will ask for its words, if they are not English, so that a page can preload them."""
    for tag in (request.args.get("locale", ""), *request.accept_languages.values()):
        language = re.split("[-_]", tag.lower())[0]
        if language == "en":
            break
        path = (
            VIEWER.with_name(f"i-disc-locale-{language}.js") if re.fullmatch("[a-z]{2,3}", language) else None
        )
        if path and path.is_file():
            # The script begins by giving its version, in quotes.
            version = path.read_bytes().split(b'"', 2)[1].decode()
            return relative(f"{path.name}?v={version}")
    return None


@assets.app_template_global()
def static_file(name: str) -> str:
    return relative(f"static/{name}?v={_packed(STATIC / name).tag}")


@assets.app_template_global()
def trame_scripts() -> list[str]:
    """Vue, then the client."""
    return [relative(f"trame/{name}?v={_packed(_TRAME / name).tag}") for name in _trame_script_names()]


@cache
def _trame_script_names() -> list[str]:
    page = (_TRAME / "index.html").read_text(encoding="utf-8")
    return re.findall(r'<script[^>]* src="(?:\./)?([^"]+)"', page)


@assets.get("/embed.js")
@direct
def viewer(server: ServerContext, asked: Request) -> Reply:
    return _send(server, asked, VIEWER.parent, VIEWER.name)


@assets.get("/i-disc-<part>.js")
@direct
def viewer_part(server: ServerContext, asked: Request, part: str) -> Reply:
    return _send(server, asked, VIEWER.parent, f"i-disc-{part}.js")


@assets.get("/i-disc-frame-<any(page, pdf):kind>.html")
def reading_frame(kind: str) -> Response:
    """Its policy is in the page, since exports have it too. The sandbox holds if it is opened by itself."""
    response = _packed(VIEWER.with_name(f"i-disc-frame-{kind}.html")).response("text/html")
    response.headers["Content-Security-Policy"] = _FRAME_SANDBOX
    return response


@assets.get("/static/<path:file>")
@direct
def static(server: ServerContext, asked: Request, file: str) -> Reply:
    return _send(server, asked, STATIC, file)


@assets.get("/trame/<path:file>")
@direct
def trame(server: ServerContext, asked: Request, file: str) -> Reply:
    return _send(server, asked, _TRAME, file)


@assets.get("/favicon.ico")
@direct
def favicon(server: ServerContext, asked: Request) -> Reply:
    return _send(server, asked, STATIC, "icon.svg")
