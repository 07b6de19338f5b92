import re

import pytest
import requests

import garden
from idisc.maps import loading
from idisc.maps.catalog import Catalog
from idisc.web.server import assemble
from idisc.web.settings import Settings
from instructor import BEARER, KEY, Instructor, op
from portal import CLAIM, Portal
from servers import free_port
from visitor import Visitor, attribute


@pytest.fixture(scope="module")
def portal():
    with Portal(f"http://127.0.0.1:{free_port()}") as started:
        yield started


@pytest.fixture(scope="module")
def server(serve, portal, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    for name in ("open", "ours"):
        garden.plant(folder / "maps", name)
    more = f'[[course]]\nissuer = "{portal.url}"\nid = 42\nmaps = ["ours"]\n'
    settings = portal.write_settings(folder / "lti.toml", [], ["*"], more)
    return serve(
        folder / "maps",
        "--edit",
        "--lti",
        settings,
        "--port",
        portal.tool_url.rpartition(":")[2],
        env={"IDISC_KEY": ""},
    )


@pytest.fixture(scope="module")
def key(server):
    return re.search(r"/instructor#(\S{32})\n", server.log)[1]


def launch(portal, name, role):
    visitor = Visitor()
    return visitor, visitor.launch(
        portal, {CLAIM + "context": {"id": "42"}}, target=f"maps/{name}/", role=role
    )


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def statuses(server, name, **options):
    """Of all the editor's routes."""
    _, app = assemble(Settings(), Catalog([], loading.Options()))
    values = {"name": name, "topic_id": "rose", "action": "undo", "kind": "xtm"}
    rules = [rule for rule in app.url_map.iter_rules() if rule.endpoint.startswith("edits.")]
    assert len(rules) >= 9
    return {
        requests.request(
            "GET" if "GET" in rule.methods else "POST",
            server.url + re.sub(r"<(?:[^>]*:)?(\w+)>", lambda found: values[found[1]], rule.rule),
            **options,
        ).status_code
        for rule in rules
    }


def test_without_the_flag_nobody_may(serve, tmp_path):
    plain = serve(garden.plant(tmp_path / "maps"), env={"IDISC_KEY": KEY})
    assert statuses(plain, "garden", headers=BEARER) == {403}
    assert requests.post(plain.url + "/instructor", headers=BEARER).json()["code"] == "read-only"
    assert KEY not in plain.log


def test_the_key_counts_only_as_a_bearer(server, key):
    for options in ({}, {"headers": bearer("wrong")}, {"params": {"token": key}}, {"auth": ("me", key)}):
        assert statuses(server, "open", **options) == {401}
    Instructor(server, "ours", bearer(key)).edit(op("rename", "rose", name="Briar"))


def test_the_printed_link_gives_pages_a_credential_but_lets_no_other_site_edit(server, key):
    signed_in = requests.post(server.url + "/instructor", headers=bearer(key))
    cookie = signed_in.headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=Lax" in cookie and key not in cookie
    browser = {"Cookie": cookie.partition(";")[0]}
    assert statuses(server, "open", headers=browser) == {401}
    assert not attribute(server.get("/maps/open/", headers=browser | {"Sec-Fetch-Dest": "iframe"}), "editor")
    assert not attribute(server.get("/maps/open/"), "editor")

    assert "maps/ours/" in server.get("/", headers=browser).text
    page = server.get("/maps/ours/", headers=browser)
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    assert "no-store" in page.headers["Cache-Control"] and "Access-Control-Allow-Origin" not in page.headers
    assert key not in page.text and server.log.count(key) == 1
    Instructor(server, "ours", bearer(attribute(page, "editor"))).edit(op("describe", "rose", text="Red"))
    # This one stands in addresses.
    reading = attribute(page, "token")
    assert server.get("/api/maps/ours/layout", params={"token": reading}).ok
    assert statuses(server, "ours", headers=bearer(reading)) == {403}


def test_a_portals_instructor_edits_only_their_own_courses_maps(server, portal):
    visitor, page = launch(portal, "ours", "Instructor")
    credential = bearer(attribute(page, "editor"))
    Instructor(server, "ours", credential).edit(op("hide", "slug"))
    assert statuses(server, "open", headers=credential) == {401}
    assert statuses(server, "ours", cookies=visitor.cookies) == {401}
    for name, role in (("open", "Instructor"), ("ours", "Learner")):
        visitor, page = launch(portal, name, role)
        assert page.ok and not attribute(page, "editor")
        assert statuses(server, name, headers=bearer(visitor.cookies["idisc-pass"])) == {403}
