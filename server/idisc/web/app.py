"""The Flask application: its routes, its errors and what is done to every reply."""

import gzip
import logging

from flask import Flask, Response, make_response, render_template, request
from werkzeug.exceptions import HTTPException
from werkzeug.middleware.proxy_fix import ProxyFix

from idisc.errors import QueryError
from idisc.web import urls
from idisc.web.api.frames import frames
from idisc.web.api.json_routes import api, reply
from idisc.web.api.oembed import oembed
from idisc.web.api.xmlrpc import rpc
from idisc.web.context import ServerContext
from idisc.web.errors import FAILED, HttpError, Loading
from idisc.web.pages.assets import assets
from idisc.web.pages.course_files import course_files
from idisc.web.pages.routes import pages
from idisc.web.security import headers
from idisc.web.transport.wsgi_bridge import LOADING_HEADER

log = logging.getLogger(__name__)

# A route reaches its map by `context().queries(name, request_token())`, which is the access check.
BLUEPRINTS = (pages, api, frames, course_files, rpc, oembed, assets)

_COMPRESS_FROM_BYTES = 1200
_COMPRESSIBLE = ("application/json", "text/html", "text/xml")
_PLAIN_WORDS = {
    404: "There is nothing at this address.",
    405: "This address does not take that kind of request.",
}


def create_app(context: ServerContext) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["idisc"] = context
    # Merging would redirect to an absolute path, which loses a proxy's prefix.
    app.url_map.merge_slashes = False
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals["urls"] = urls
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    app.register_error_handler(Exception, _explain)
    app.after_request(headers.apply)
    app.after_request(_compress)
    # The WSGI bridge has dropped these headers unless they come from a trusted proxy.
    app.wsgi_app = ProxyFix(app.wsgi_app, x_for=0, x_proto=1, x_host=1, x_prefix=1)  # type: ignore[method-assign]
    return app


def _as_http_error(error: Exception) -> HttpError:
    match error:
        case QueryError():
            return HttpError.of(error)
        case HTTPException(code=int(status)):
            message = _PLAIN_WORDS.get(status, error.description or "")
            return HttpError(message, "not-found" if status == 404 else "bad-request", status)
    # The rule, not the path, which may hold a token.
    log.error("%s %s failed", request.method, request.url_rule, exc_info=error)
    return HttpError(FAILED, "failed")


def _explain(error: Exception) -> Response:
    told = _as_http_error(error)
    for_people = "text/html" in request.headers.get("Accept", "") and not request.path.startswith("/api/")
    if for_people:
        response = make_response(render_template("error.html", error=told), told.status)
    else:
        response = reply(told.reply(), told.status)
    if isinstance(error, HTTPException):
        response.headers.extend((key, value) for key, value in error.get_headers() if key != "Content-Type")
    if isinstance(error, Loading):
        response.headers.extend({LOADING_HEADER: "1", "Retry-After": "5"})
    return response


def _compress(response: Response) -> Response:
    if (
        not response.direct_passthrough
        and (response.content_length or 0) >= _COMPRESS_FROM_BYTES
        and response.mimetype in _COMPRESSIBLE
        and "Content-Encoding" not in response.headers
    ):
        response.vary.add("Accept-Encoding")
        if request.accept_encodings["gzip"]:
            response.set_data(gzip.compress(response.get_data(), 1, mtime=0))
            response.headers["Content-Encoding"] = "gzip"
    return response
