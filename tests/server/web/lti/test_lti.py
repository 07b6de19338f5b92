"""Launches from an independent platform, over HTTP. The tests in a browser are in browser/test_launch.py."""

import os
import re
import time
import xmlrpc.client
from urllib.parse import urljoin

import jwt
import pytest
import requests
from jwcrypto.jwk import JWK
from lxml import html

import garden
from idisc.errors import QueryError
from idisc.maps import loading
from idisc.maps.catalog import Catalog
from idisc.web.errors import HttpError
from idisc.web.lti.settings_file import read_registry
from idisc.web.security.access import Access
from idisc.web.security.rate_limit import RateLimiter
from idisc.web.server import assemble
from idisc.web.settings import Settings
from idisc.web.transport.websocket import WebSocketServer
from portal import CLAIM, Portal, new_keys
from servers import eventually, free_port, run_async
from sockets import Socket
from visitor import Visitor, altered, attribute, fields

SECRET_TITLE = "Next week's exam"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    maps = tmp_path_factory.mktemp("site") / "maps"
    for name in ("garden", "pond"):
        garden.plant(maps, name)
    for name in ("exam", "resit", "staff"):
        garden.plant(maps, name, SECRET_TITLE)
    (maps / "exam.xtm.gz").write_bytes((maps / "exam.xtm").read_bytes())
    return maps


@pytest.fixture(scope="module")
def portal():
    with Portal(f"http://127.0.0.1:{free_port()}") as started:
        yield started


@pytest.fixture(scope="module")
def settings(portal, folder):
    return portal.write_settings(
        folder.parent / "lti.toml", ["exam", "res*", "staff"], ["exam", "resit", "garden"]
    )


@pytest.fixture(scope="module")
def server(serve, folder, settings, portal):
    started = serve(folder, "--lti", settings, "--port", portal.tool_url.rpartition(":")[2])
    yield started
    assert "Traceback" not in started.log


@pytest.fixture(scope="module")
def token(server, portal):
    return attribute(Visitor().launch(portal, target="maps/exam/"), "token")


@pytest.fixture(scope="module")
def wrong_tokens(settings, token):
    access = Access(secret=read_registry(settings).secret)
    return {
        "none": None,
        "expired": access.issue("exam", "someone", -1),
        "for another map": access.issue("garden", "someone", 600),
        "of another server": Access(secret=b"another").issue("exam", "someone", 600),
        "altered": token[:5] + token[5].swapcase() + "A" + token[6:],
        "nonsense": "ü.ü",
    }


def test_a_launch_opens_its_topic_and_keeps_the_pass_out_of_the_address(server, portal):
    page = Visitor().launch(portal, target="maps/exam/?topic=rose")
    assert (page.status_code, page.url) == (200, server.url + "/maps/exam/?topic=rose")
    assert "no-store" in page.headers["Cache-Control"]


def test_a_learner_has_one_opaque_key_of_their_own_on_open_maps_too(server, portal):
    keys = [
        attribute(Visitor().launch(portal, target="maps/garden/", user=user), "learner")
        for user in ("student-1", "student-1", "student-2")
    ]
    assert keys[0] == keys[1] != keys[2]
    assert "student" not in keys[0]


def test_the_cookies_are_partitioned(server, portal):
    login = {"iss": portal.url, "login_hint": "someone"}
    reply = server.get("/lti/login", params=login, cookies={"idisc-probe": "1"}, allow_redirects=False)
    assert reply.headers["Location"].startswith(portal.url + "/auth?")
    assert {"Secure", "HttpOnly", "SameSite=None", "Partitioned"} <= set(
        reply.headers["Set-Cookie"].split("; ")
    )


@pytest.mark.parametrize(
    ("target", "custom", "page"),
    [
        ("lti/launch", {"map": "resit", "topic": "slug"}, "resit/?topic=slug"),
        ("maps/resit/", {"topic": "slug"}, "resit/?topic=slug"),
        ("maps/resit/", {"map": "exam", "topic": "slug"}, "resit/"),
    ],
)
def test_custom_parameters_fill_in_what_a_links_address_leaves_open(server, portal, target, custom, page):
    visitor = Visitor()
    form = altered(portal, visitor.begin(portal, target=target), {CLAIM + "custom": custom})
    assert visitor.go(server.url + "/lti/launch", form).url == f"{server.url}/maps/{page}"


@pytest.mark.parametrize(
    ("claims", "remedy"),
    [
        ({"exp": int(time.time()) - 120}, "compare the clocks"),
        ({"nbf": int(time.time()) + 7200}, "compare the clocks"),
        ({"exp": None}, '"exp"'),
        ({"aud": "another-tool"}, "Compare client_id"),
        ({"aud": ["disc-client", "another-tool"], "azp": "another-tool"}, "Compare client_id"),
        ({"aud": ["another-tool"], "azp": "disc-client"}, "Compare client_id"),
        ({"aud": ["another-tool", "disc-client"], "azp": None}, "Compare client_id"),
        ({CLAIM + "roles": "Instructor"}, "list of roles"),
        ({CLAIM + "message_type": "LtiStartProctoring"}, "no other message"),
        ({"aud": None, "azp": None}, "Compare client_id"),
        ({"iss": "https://other.example"}, "Add a [[platform]]"),
        ({"nonce": "another"}, "nonce"),
        ({"nonce": None}, "nonce"),
        ({CLAIM + "deployment_id": "8"}, "Add it to deployment_ids"),
        ({CLAIM + "target_link_uri": "https://other.example/maps/exam/"}, "Correct the tool's URL"),
        ({CLAIM + "version": "1.1"}, "not valid LTI 1.3"),
        ({CLAIM + "resource_link": "one"}, "not valid LTI 1.3"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_launch_is_refused_with_its_remedy(server, portal, claims, remedy):
    visitor = Visitor()
    form = altered(portal, visitor.begin(portal, target="maps/exam/"), claims)
    reply = visitor.go(server.url + "/lti/launch", form)
    assert reply.status_code == 401
    assert remedy in reply.json()["error"]
    assert "idisc-pass" not in visitor.cookies


def test_a_wrongly_signed_or_unsigned_launch_is_refused(server, portal):
    visitor = Visitor()
    form = altered(portal, visitor.begin(portal, target="maps/exam/"), {}, new_keys()[0])
    claims = jwt.decode(form["id_token"], options={"verify_signature": False})
    header = {"kid": jwt.get_unverified_header(form["id_token"])["kid"]}
    for token in (form["id_token"], jwt.encode(claims, None, "none", header)):
        reply = visitor.go(server.url + "/lti/launch", form | {"id_token": token})
        assert "Check key_set_url" in reply.json()["error"]


def test_a_launch_cannot_be_replayed_even_with_its_cookie(server, portal):
    visitor, copy = Visitor(), Visitor()
    form = visitor.begin(portal, target="maps/exam/")
    copy.cookies = dict(visitor.cookies)
    assert visitor.go(server.url + "/lti/launch", form).ok
    assert "used before" in copy.go(server.url + "/lti/launch", form).json()["error"]


def test_a_launch_begun_in_another_browser_is_refused(server, portal):
    form, other = Visitor().begin(portal, target="maps/exam/"), Visitor()
    other.cookies["idisc-" + form["state"]] = form["state"]
    assert "state cookie is missing" in other.go(server.url + "/lti/launch", form).json()["error"]


@pytest.mark.parametrize(
    ("target", "remedy"), [("maps/staff/", "this portal's maps"), ("lti/launch", "map=NAME")]
)
def test_a_portal_launches_only_a_named_map_of_its_own(server, portal, target, remedy):
    assert remedy in Visitor().launch(portal, target=target).json()["error"]


def test_a_launch_can_end_on_another_replica(server, serve, portal, folder, settings, token):
    replica, visitor = serve(folder, "--lti", settings), Visitor()
    assert visitor.go(replica.url + "/lti/launch", visitor.begin(portal, target="maps/exam/")).ok
    assert replica.get("/api/maps/exam/layout", params={"token": token}).ok


def test_the_portals_keys_are_fetched_once_and_again_when_they_change(server, portal, token):
    fetched = portal.asked.count("keys")
    assert Visitor().launch(portal, target="maps/exam/").ok
    assert portal.asked.count("keys") == fetched
    portal.change_keys()
    eventually(lambda: Visitor().launch(portal, target="maps/exam/").ok)
    assert portal.asked.count("keys") == fetched + 1


def test_an_instructor_links_to_a_topic_of_one_of_the_portals_maps(server, portal):
    visitor = Visitor()
    picker = visitor.launch(portal, pick=1, role="Instructor")
    assert re.findall(r'<option value="([^"]+)"', picker.text) == ["exam", "exam-xtm-gz", "garden", "resit"]
    choice = fields(picker) | {"map": "exam", "topic": "möhre"}
    answer = fields(visitor.go(server.url + "/lti/link", choice))
    assert visitor.go(portal.url + "/linked", answer).ok
    assert portal.links[-1]["url"] == server.url + "/maps/exam/?topic=m%C3%B6hre"
    assert portal.links[-1]["title"] == f"{SECRET_TITLE}: Möhre"
    claims = jwt.decode(answer["JWT"], options={"verify_signature": False})
    assert claims["https://purl.imsglobal.org/spec/lti-dl/claim/data"] == {"module": 3}
    assert visitor.go(server.url + "/lti/link", choice | {"map": "staff"}).status_code == 403
    assert visitor.go(server.url + "/lti/link", choice | {"ticket": "mine"}).status_code == 401


def test_a_learner_cannot_pick(server, portal):
    assert Visitor().launch(portal, pick=1).status_code == 403


# Every route is either about one map, and then walked below, or listed here with the reason why not.
WITHOUT_MAP = {"pages.health", "pages.shortened", "pages.live_frame", "pages.without_slash"}
TESTED_ON_THEIR_OWN = {"pages.index", "api.maps", "rpc.endpoint", "oembed.describe", "lti.launch", "lti.link"}
WITHOUT_MAP |= {"lti.keys", "lti.canvas", "lti.login", "lti.registration"}
WITHOUT_MAP |= {"instructor.page", "instructor.sign_in"}
FOR_INSTRUCTORS = ("edits.", "uploads.")
"""These take no student's pass at all, as the tests of edits and uploads show."""


def test_every_route_to_a_restricted_map_needs_a_valid_launch_for_it(
    server, folder, settings, token, wrong_tokens
):
    _, app = assemble(Settings(lti=settings), Catalog([folder], loading.Options()))
    values = {"name": "exam", "topic_id": "rose", "file": "slides.pdf"}

    def ask(rule, held):
        path = re.sub(r"<(?:\w+:)?(\w+)>", lambda found: values.get(found[1], held or "none"), rule.rule)
        method = "GET" if "GET" in rule.methods else "POST"
        return requests.request(method, server.url + path, params={"token": held, "topics": "rose"})

    rules = [
        rule
        for rule in app.url_map.iter_rules()
        if rule.endpoint not in WITHOUT_MAP | TESTED_ON_THEIR_OWN
        and not rule.endpoint.startswith(("assets.", *FOR_INSTRUCTORS))
    ]
    assert len(rules) >= 12
    for rule in rules:
        assert "name" in rule.arguments, f"say how {rule} keeps restricted maps to itself"
        for kind, held in wrong_tokens.items():
            assert ask(rule, held).status_code == 403, (rule, kind)
        allowed = ask(rule, token)
        # A route that wants a body has still let the pass through when it misses that.
        assert allowed.status_code in ((200,) if "GET" in rule.methods else (200, 400)), rule
        assert "private" in allowed.headers["Cache-Control"]


def test_another_edition_of_a_restricted_map_is_restricted_too(server):
    assert server.get("/api/maps/exam-xtm-gz/layout").status_code == 403


def test_lists_and_oembed_show_a_restricted_map_only_to_its_launch(server, token, wrong_tokens):
    def names(held):
        reply = server.get("/api/maps", headers={"Authorization": f"Bearer {held}".encode()})
        return [entry["name"] for entry in reply.json()["maps"]]

    for held in wrong_tokens.values():
        assert names(held) == ["garden", "pond"]
        assert "exam" not in server.get("/", params={"token": held}).text
        assert (
            server.get("/oembed", params={"url": server.url + "/maps/exam/", "token": held}).status_code
            == 401
        )
    assert names(token) == ["exam", "garden", "pond"]


def test_every_xml_rpc_method_needs_the_launch(server, token):
    with (
        xmlrpc.client.ServerProxy(f"{server.url}/RPC2") as stranger,
        xmlrpc.client.ServerProxy(f"{server.url}/RPC2?token={token}") as member,
    ):
        assert "exam" not in str(stranger.idisc.maps())
        methods = {name for name in stranger.system.listMethods() if name.startswith("idisc.")} - {
            "idisc.maps"
        }
        calls = [{"methodName": name, "params": ["exam", "rose"]} for name in methods]
        assert [fault["faultCode"] for fault in stranger.system.multicall(calls)] == [403] * len(methods)
        assert all(isinstance(result, list) for result in member.system.multicall(calls))


def test_the_socket_needs_the_launch(server, token, wrong_tokens):
    with Socket(server.url) as socket:
        for held in wrong_tokens.values():
            assert list(socket.trigger("status", "exam", held)) == ["error", "code"]
            assert "course" in socket.trigger("frame", "exam", held, {})["error"]
        assert socket.trigger("status", "exam", token)["result"]["revision"]


def test_a_trigger_runs_only_after_the_access_check(folder, settings, token, wrong_tokens, monkeypatch):
    monkeypatch.setattr(os, "environ", dict(os.environ))
    context, _ = assemble(Settings(lti=settings), Catalog([folder], loading.Options()))
    context.catalog.get("exam").queries = loading.load(folder / "exam.xtm")

    async def register():
        socket = WebSocketServer(context, RateLimiter(1))
        socket.trigger("name", lambda queries, topic_id: queries.topic(topic_id)["name"])
        return socket.trame.controller.trigger_fn("name")

    trigger = run_async(register())
    assert trigger("exam", token, "slug") == "Slug"
    with pytest.raises(QueryError, match="other arguments"):
        trigger("exam", token)
    for held in wrong_tokens.values():
        with pytest.raises(HttpError):
            trigger("exam", held, "slug")


def test_an_expired_visit_is_told_what_to_do(server, wrong_tokens):
    page = server.get(
        "/maps/exam/", cookies={"idisc-pass": wrong_tokens["expired"]}, headers={"Accept": "text/html"}
    )
    assert "Open the map again" in page.text


def test_the_tools_key_keeps_the_id_under_which_portals_have_stored_it(server, settings):
    (key,) = server.get("/lti/keys").json()["keys"]
    assert key["kid"] == JWK.from_pem(read_registry(settings).public_key.encode()).thumbprint()
    assert set(key) == {"kty", "n", "e", "kid", "alg", "use"}


def test_without_scripts_and_cookies_the_outlines_links_carry_the_pass(server, token):
    page = server.get("/maps/exam/", params={"token": token, "topic": "rose"})
    addresses = html.fromstring(page.text).xpath("//noscript//@href | //noscript//@src")
    assert len(addresses) > 5
    assert all(requests.get(urljoin(page.url, address)).ok for address in addresses)
