"""The Flask application: its routes, its errors and what is done to every reply."""

from flask import Flask, Response, current_app, make_response, render_template, request
from werkzeug.exceptions import HTTPException, RequestedRangeNotSatisfiable
from werkzeug.middleware.proxy_fix import ProxyFix

from idisc.web import urls
from idisc.web.api.edit_routes import edits
from idisc.web.api.frames import frames
from idisc.web.api.json_routes import api, reply
from idisc.web.api.oembed import oembed
from idisc.web.api.upload_routes import uploads
from idisc.web.api.xmlrpc import rpc
from idisc.web.context import ServerContext, context
from idisc.web.errors import HttpError, explain
from idisc.web.pages.assets import assets
from idisc.web.pages.course_files import course_files
from idisc.web.pages.instructor import instructor
from idisc.web.pages.routes import pages
from idisc.web.security import headers
from idisc.web.transport.compression import compress

# A route reaches its map by `context().queries(name, request_token())`, which is the access check.
BLUEPRINTS = (pages, api, frames, course_files, rpc, oembed, assets, instructor, edits, uploads)

_COMPRESSIBLE = ("application/json", "text/html", "text/xml")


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
    app.register_error_handler(RequestedRangeNotSatisfiable, _whole_file)
    app.after_request(headers.apply)
    app.after_request(_compress)
    # The WSGI bridge has dropped these headers unless they come from a trusted proxy.
    app.wsgi_app = ProxyFix(app.wsgi_app, x_for=0, x_proto=1, x_host=1, x_prefix=1)  # type: ignore[method-assign]
    return app


def _explain(error: Exception) -> Response:
    told = explain(error, request.method, request.url_rule)
    if context().settings.record is None and headers.CLASS_ROUTE.match(request.path):
        told = HttpError("This server keeps no record of classes. Start it with --record.", "read-only")
    for_people = "text/html" in request.headers.get("Accept", "") and not request.path.startswith("/api/")
    if for_people:
        response = make_response(render_template("error.html", error=told), told.status)
    else:
        response = reply(told.reply(), told.status)
    if isinstance(error, HTTPException):
        response.headers.extend((key, value) for key, value in error.get_headers() if key != "Content-Type")
    response.headers.extend(told.headers())
    return response


def _whole_file(error: Exception) -> Response:
    """HTTP's answer to several ranges, an unknown unit, or more of a file's end than there is."""
    unit, _, ranges = request.environ.pop("HTTP_RANGE", "bytes=").partition("=")
    if unit == "bytes" and "," not in ranges and not ranges.startswith("-"):
        return _explain(error)
    return make_response(current_app.dispatch_request())


def _compress(response: Response) -> Response:
    if not response.direct_passthrough and response.content_length and response.mimetype in _COMPRESSIBLE:
        response.set_data(compress(response.get_data(), response.headers, request))
    return response
