"""The Flask application: its routes, its errors and what is done to every reply."""

import gzip
import logging

from flask import Flask, Response, make_response, render_template, request
from werkzeug.exceptions import HTTPException
from werkzeug.middleware.proxy_fix import ProxyFix

from idisc.errors import NotFound, QueryError
from idisc.web import policy, urls
from idisc.web.api import api, reply
from idisc.web.assets import assets
from idisc.web.frames import frames
from idisc.web.gateway import LOADING_HEADER
from idisc.web.material import material
from idisc.web.oembed import oembed
from idisc.web.pages import pages
from idisc.web.refusal import Loading, Refusal
from idisc.web.rpc import rpc
from idisc.web.site import Site

log = logging.getLogger(__name__)

# A route reaches its map by `site().atlas(name, token())`, which is the access check.
BLUEPRINTS = (pages, api, frames, material, rpc, oembed, assets)

_COMPRESS_FROM_BYTES = 1200
_COMPRESSIBLE = ("application/json", "text/html", "text/xml")
_PLAIN_WORDS = {
    404: "There is nothing at this address.",
    405: "This address does not take that kind of request.",
}


def create_app(site: Site) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["idisc"] = site
    # Merging would redirect to an absolute path, which loses a proxy's prefix.
    app.url_map.merge_slashes = False
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals["urls"] = urls
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    app.register_error_handler(Exception, _explain)
    app.after_request(policy.apply)
    app.after_request(_compress)
    # The gateway has dropped these headers unless they come from a trusted proxy.
    app.wsgi_app = ProxyFix(app.wsgi_app, x_for=0, x_proto=1, x_host=1, x_prefix=1)  # type: ignore[method-assign]
    return app


def _as_refusal(error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case Loading():
            return Refusal(503, "Still loading", str(error))
        case NotFound():
            return Refusal(404, "Not found", str(error))
        case QueryError():
            return Refusal(400, "That did not work", str(error))
        case HTTPException(code=int(status)):
            return Refusal(status, error.name.capitalize(), _PLAIN_WORDS.get(status, error.description or ""))
    # The rule, not the path, which may hold a pass.
    log.error("%s %s failed", request.method, request.url_rule, exc_info=error)
    return Refusal(
        500, "Something went wrong", "i-Disc failed on this request. The server's log has the details."
    )


def _explain(error: Exception) -> Response:
    refusal = _as_refusal(error)
    for_people = "text/html" in request.headers.get("Accept", "") and not request.path.startswith("/api/")
    if for_people:
        response = make_response(render_template("error.html", refusal=refusal), refusal.status)
    else:
        response = reply({"error": str(refusal)}, refusal.status)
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
