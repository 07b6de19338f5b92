"""A launch over HTTP, without a browser."""

import html
import re
from urllib.parse import urljoin

import jwt
import requests


class Visitor:
    """Follows a launch as a browser would. requests would keep secure cookies from a loopback address."""

    def __init__(self, keeps_cookies=True):
        self.cookies = {}
        self._keeps_cookies = keeps_cookies

    def go(self, url, form=None, **headers):
        method = "POST" if form else "GET"
        reply = requests.request(
            method, url, data=form, cookies=self.cookies, headers=headers, allow_redirects=False
        )
        for header in reply.raw.headers.getlist("Set-Cookie") if self._keeps_cookies else ():
            name, _, value = header.partition(";")[0].partition("=")
            self.cookies[name] = value
        return self.go(urljoin(url, reply.headers["Location"])) if reply.is_redirect else reply

    def begin(self, portal, **wishes):
        """The form that the portal has the browser post."""
        return fields(self.go(portal.address("start", **wishes)))

    def launch(self, portal, claims=None, **wishes):
        """`claims` replace the portal's own."""
        form = self.begin(portal, **wishes)
        return self.go(portal.tool_url + "/lti/launch", altered(portal, form, claims) if claims else form)


def fields(page):
    return {
        key: html.unescape(value) for key, value in re.findall(r'name="(\w+)" value="([^"]*)"', page.text)
    }


def attribute(page, name):
    found = re.search(rf"""\s{name}=(["'])(.+?)\1""", page.text)
    return found and html.unescape(found[2])


def altered(portal, form, claims, private_key=None):
    body = jwt.decode(form["id_token"], options={"verify_signature": False}) | claims
    body = {key: value for key, value in body.items() if value is not None}
    key = private_key or portal.private_key
    return form | {"id_token": jwt.encode(body, key, "RS256", jwt.get_unverified_header(form["id_token"]))}
