"""Routes that skip WSGI are guarded like the others, and what is kept of their answers changes none."""

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer
from yarl import URL

import garden
from idisc.effort import Effort, attempt
from idisc.maps import loading
from idisc.maps.catalog import Catalog
from idisc.web.app import create_app
from idisc.web.context import ServerContext
from idisc.web.security.access import Access
from idisc.web.security.rate_limit import RateLimiter
from idisc.web.settings import BURST_S, Settings
from idisc.web.transport.wsgi_bridge import WsgiBridge
from servers import eventually, run_async

PORTAL = "https://portal.example.edu"
ROUTES = [
    *("layout", "scene?lang=auto", "guide", "details", "status", "search?q=r&q=x", "search?q=%FF+%2B&limit="),
    *("find?q=aphid", "topics/rose", "topics/m%C3%B6hre/similar", "topics/rose/prerequisites"),
    *("topics/no%2Fsuch", "search?q=(?=a)", "search?limit=x"),
]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    catalog = Catalog([garden.plant(tmp_path_factory.mktemp("site") / "maps")], loading.Options())
    catalog.open()
    eventually(lambda: catalog.get("garden").queries)
    yield catalog
    catalog.close()


def application(catalog, access=None, **settings):
    return create_app(ServerContext(Settings(**settings), catalog, access or Access()))


def plain(headers):
    return {key.lower(): value for key, value in headers.items() if key not in ("Date", "Server")}


def over_http(app, requests, requests_per_s=1000):
    """The status, headers and body for each method, path and headers."""

    async def ask():
        host, replies = web.Application(), []
        bridge = WsgiBridge(app, Settings(), RateLimiter(requests_per_s, lambda: 0))
        host.router.add_route("*", "/{path:.*}", bridge.handle)
        async with TestClient(TestServer(host), auto_decompress=False) as client:
            for method, path, headers in requests:
                reply = await client.request(method, URL(path, encoded=True), headers=headers)
                own = plain(reply.headers)
                replies.append((reply.status, own, await reply.read()))
        return replies

    return run_async(ask())


@pytest.mark.parametrize("embedders", [(), (PORTAL,)])
def test_a_direct_route_answers_just_as_flask_does_whoever_asked_before(catalog, embedders):
    askers = [
        {"Accept-Encoding": "gzip", "Origin": PORTAL, "Authorization": "Bearer any"},
        {"Accept-Encoding": "identity", "Origin": "https://other.example.org"},
    ]
    paths = ["/healthz", "/favicon.ico", "/static/relay.js", "/static/nothing.js", "/api/maps"]
    paths += [f"/api/maps/garden/{route}" for route in ROUTES]
    requests = [(method, path, asker) for path in paths for asker in askers for method in ("GET", "HEAD")]
    replies = over_http(application(catalog, embed_origins=embedders), requests)
    flask = application(catalog, embed_origins=embedders).test_client()
    for (method, path, headers), reply in zip(requests, replies, strict=True):
        expected = flask.open(path, method=method, headers=headers)
        assert reply == (expected.status_code, plain(expected.headers), expected.data), path


def test_an_answer_that_was_kept_for_a_member_is_not_given_to_a_stranger(catalog):
    access = Access(["garden"], b"secret")
    member = {"Authorization": "Bearer " + access.issue("garden", None, 60)}
    paths = [f"/api/maps/garden/{route}" for route in ROUTES[:11]]
    requests = [("GET", path, headers) for path in paths for headers in (member, {})]
    statuses = [status for status, _, _ in over_http(application(catalog, access), requests)]
    assert statuses == [200, 403] * len(paths)


def test_kept_answers_count_towards_the_rate_limit_and_the_health_check_does_not(catalog):
    paths = ["/api/maps/garden/search?q=rose"] * (BURST_S + 1) + ["/healthz"]
    replies = over_http(application(catalog), [("GET", path, {}) for path in paths], requests_per_s=1)
    assert [status for status, _, _ in replies] == [200] * BURST_S + [429, 200]
    assert replies[-2][1]["retry-after"] == "1"


def least_effort(work):
    work()
    return next(effort for effort in Effort if not isinstance(attempt(work, effort), Effort))


@pytest.mark.parametrize(
    ("method", "query", "effort"),
    [
        ("search", "^ros(e|a)", Effort.NONE),
        ("search", r"\pL{2}", Effort.ORDINARY),
        ("search", "(.{0,40}e){12}", Effort.COSTLY),
        ("search", "rose{,2}x{0}", Effort.COSTLY),
        ("find", "rose", Effort.NONE),
        ("find", "/ro.e/", Effort.COSTLY),
    ],
)
def test_a_search_says_when_it_may_take_long(catalog, method, query, effort):
    assert least_effort(lambda: getattr(catalog.get("garden").queries, method)(query)) == effort
