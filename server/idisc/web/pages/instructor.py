"""The printed link. Its key comes after the `#`, which a browser sends to no server, proxy or other site."""

from flask import Blueprint, Response, render_template

from idisc.web import urls
from idisc.web.context import context
from idisc.web.security import instructors
from idisc.web.security.access import SESSION_S

instructor = Blueprint("instructor", __name__)


@instructor.get("/instructor")
def page() -> str:
    return render_template("instructor.html")


@instructor.post("/instructor")
def sign_in() -> Response:
    instructors.require_key()
    access, response = context().access, Response(status=204)
    # Without a path, the cookie is for the folder of this address, wherever a proxy has put that.
    response.set_cookie(
        access.cookie_name,
        access.session(),
        max_age=SESSION_S,
        path=None,
        secure=urls.absolute().startswith("https:"),
        httponly=True,
        samesite="Lax",
    )
    return response
